/**
 * Adds a batch, or the totals of other groups, to totals in the heap. A function that returns positions has left those
 * to its caller, since they need more digits than the kernel has.
 */
import { NO_NULLS, type DecimalVector, type DoubleVector } from '../columns/vectors.js';
import type { HeapDoubles } from './heap-doubles.js';
import { borrowHeap, heapKernel } from './heap.js';
import { PADDING, sharedKernel, SLOTS } from './kernel.js';

const [GROUPS, ROWS, NULLS, MAJORS, MINORS, LEFT] = SLOTS;
const NONE: Int32Array = new Int32Array(0);

/** `groups[i]` is the group of `rows[i]`. There is at least one row. */
export interface GroupedRows {
  readonly rows: Int32Array;
  readonly groups: Int32Array;
}

/** A safe integer for each group, all at one scale. */
interface Units {
  readonly scale: number;
  readonly units: HeapDoubles;
}

/** For each group, three doubles that add up to its exact sum. */
export type SumParts = readonly [HeapDoubles, HeapDoubles, HeapDoubles];

/** It may not use the heap. */
export type Carry = (group: number, amount: number) => void;

/** For each group: the number that lies furthest in `direction`, 1 if there is one, and for a time its nanoseconds. */
export interface Best {
  readonly direction: number;
  readonly values: HeapDoubles;
  readonly seen: HeapDoubles;
  readonly nanos?: HeapDoubles;
}

export function addCounts(own: GroupedRows, nulls: Uint8Array, counts: HeapDoubles): void {
  heapKernel().exports.addOnes(GROUPS, placeCells(own, nulls), counts.address);
}

/** It counts all cells, also those that it leaves. */
export function addUnits(
  own: GroupedRows,
  { nulls, units, scales }: DecimalVector,
  sums: Units,
  counts: HeapDoubles,
): Int32Array {
  const { exports } = heapKernel();
  const count = placeCells(own, nulls, units, scales);
  exports.addOnes(GROUPS, count, counts.address);
  exports.alignUnits(MAJORS, MINORS, count, sums.scale);
  const left = exports.addUnits(GROUPS, count, MAJORS, sums.units.address, LEFT);
  if (count < own.rows.length) exports.translateCodes(LEFT, left, ROWS);
  return listed(LEFT, left);
}

/** It counts all cells. `carry` is given the amounts that the parts cannot hold. */
export function addDoubles(
  own: GroupedRows,
  { nulls, values }: DoubleVector,
  parts: SumParts,
  counts: HeapDoubles,
  carry: Carry,
): void {
  const { exports } = heapKernel();
  const count = placeCells(own, nulls, values);
  exports.addOnes(GROUPS, count, counts.address);
  addToParts(GROUPS, exports.condenseDoubles(GROUPS, count, MAJORS, MINORS), MAJORS, LEFT, parts, carry);
}

/** False, with nothing changed, when a decimal is no safe integer at `scale`. */
export function keepUnits(
  own: GroupedRows,
  { nulls, units, scales }: DecimalVector,
  scale: number,
  best: Best,
): boolean {
  const { exports } = heapKernel();
  const count = placeCells(own, nulls, units, scales);
  exports.alignUnits(MAJORS, MINORS, count, scale);
  if (exports.hasNaN(MAJORS, count)) return false;
  exports.keepNumbers(GROUPS, count, MAJORS, MINORS, ...argumentsOf(best));
  return true;
}

export function keepNumbers(
  own: GroupedRows,
  { nulls, values, nanos }: { nulls: Uint8Array; values: Float64Array; nanos?: Int32Array },
  best: Best,
): void {
  const count = placeCells(own, nulls, values, nanos);
  heapKernel().exports.keepNumbers(GROUPS, count, MAJORS, MINORS, ...argumentsOf(best));
}

/** Adds `addends[i]`, which is a safe integer or NaN, to the total of `groups[i]`. */
export function mergeUnits(groups: Int32Array, addends: Float64Array, totals: HeapDoubles): Int32Array {
  const [ids, own, left] = placeColumns(groups, [addends]);
  return listed(left, heapKernel().exports.addUnits(ids, groups.length, own, totals.address, left));
}

export function mergeDoubles(groups: Int32Array, addends: Float64Array, parts: SumParts, carry: Carry): void {
  const [ids, own, left] = placeColumns(groups, [addends]);
  // Groups of one row have lost nothing.
  if (!heapKernel().exports.areAll(own, groups.length * 2, 0))
    addToParts(ids, groups.length, own, left, parts, carry);
}

/** `columns` are the `values`, `seen` and any `nanos` of other groups. */
export function mergeNumbers(groups: Int32Array, columns: readonly Float64Array[], best: Best): void {
  const [ids, values, seen, nanos] = placeColumns(groups, columns);
  heapKernel().exports.mergeNumbers(ids, groups.length, values, seen, nanos, ...argumentsOf(best));
}

/** Sets each of `values` to the nearest double. False when a decimal is wide or has very many digits after its point. */
export function divideUnits(
  { units, scales, nulls }: DecimalVector,
  count: number,
  values: Float64Array,
): boolean {
  const kernel = sharedKernel();
  kernel.put(MAJORS, units, count);
  kernel.put(MINORS, scales, count);
  if (!kernel.exports.divideUnits(MAJORS, MINORS, kernel.put(NULLS, nulls, count), count)) return false;
  kernel.take(MAJORS, values, count);
  return true;
}

function argumentsOf({ direction, values, seen, nanos }: Best): number[] {
  return [direction, values.address, seen.address, nanos?.address ?? 0];
}

/** Puts the cells that are selected and not empty side by side, in the slots of their names. Returns how many they are. */
function placeCells(
  { rows, groups }: GroupedRows,
  nulls: Uint8Array,
  majors?: Float64Array,
  minors?: Int32Array,
): number {
  const kernel = heapKernel();
  const [count, rowCount] = [rows.length, rows[rows.length - 1] + 1];
  kernel.put(GROUPS, groups, count);
  if (majors) kernel.put(MAJORS, majors, rowCount);
  if (minors) kernel.put(MINORS, minors, rowCount);
  if (count === rowCount && nulls === NO_NULLS) return count;
  kernel.put(ROWS, rows, count);
  return kernel.exports.keepPresent(GROUPS, ROWS, count, kernel.put(NULLS, nulls, rowCount), MAJORS, MINORS);
}

/** Returns the address of the groups, of each column, and of room for as many ints. */
function placeColumns(groups: Int32Array, columns: readonly Float64Array[]): number[] {
  const [kernel, count] = [heapKernel(), groups.length];
  const room = count * 8 + PADDING;
  const start = borrowHeap(room * (columns.length + 2));
  const addresses = [groups, ...columns].map((column, index) =>
    kernel.put(start + room * index, column, count),
  );
  return [...addresses, start + room * addresses.length];
}

function addToParts(
  groups: number,
  count: number,
  addends: number,
  left: number,
  parts: SumParts,
  carry: Carry,
): void {
  const { exports, ints, doubles } = heapKernel();
  const leftCount = exports.addDoubles(
    groups,
    count,
    addends,
    parts[0].address,
    parts[1].address,
    parts[2].address,
    left,
  );
  for (const index of listed(left, leftCount)) carry(ints[groups / 4 + index], doubles[addends / 8 + index]);
}

function listed(address: number, count: number): Int32Array {
  return count === 0 ? NONE : heapKernel().take(address, new Int32Array(count), count);
}
