/**
 * Adds a batch, or the totals of other groups, to totals in the heap. A function that returns positions has left those
 * to its caller, since they need more digits than the kernel has.
 */
import type { DecimalVector, DoubleVector } from '../columns/vectors.js';
import type { HeapDoubles } from './heap-doubles.js';
import { borrowHeap, heapKernel } from './heap.js';
import { sharedKernel, SLOTS } from './kernel.js';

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

/** For each group: the number that lies furthest in `direction`, 1 if there is one, and for a time its nanoseconds. */
export interface Best {
  readonly direction: number;
  readonly values: HeapDoubles;
  readonly seen: HeapDoubles;
  readonly nanos?: HeapDoubles;
}

export function addCounts(own: GroupedRows, nulls: Uint8Array, counts: HeapDoubles): void {
  heapKernel().exports.addCounts(GROUPS, ROWS, placeRows(own, nulls), NULLS, counts.address);
}

/** It counts all cells, also those that it leaves. */
export function addUnits(
  own: GroupedRows,
  { nulls, units, scales }: DecimalVector,
  sums: Units,
  counts: HeapDoubles,
): Int32Array {
  const count = placeRows(own, nulls, units, scales);
  const totals = [sums.scale, sums.units.address, counts.address];
  return listed(
    LEFT,
    heapKernel().exports.addUnits(GROUPS, ROWS, count, NULLS, MAJORS, MINORS, ...totals, LEFT),
  );
}

/** As `addUnits`. */
export function addDoubles(
  own: GroupedRows,
  { nulls, values }: DoubleVector,
  parts: SumParts,
  counts: HeapDoubles,
): Int32Array {
  const count = placeRows(own, nulls, values);
  const totals = [parts[0].address, parts[1].address, parts[2].address, counts.address];
  return listed(LEFT, heapKernel().exports.addDoubles(GROUPS, ROWS, count, NULLS, MAJORS, ...totals, LEFT));
}

export function keepUnits(
  own: GroupedRows,
  { nulls, units, scales }: DecimalVector,
  scale: number,
  best: Best,
): Int32Array {
  const count = placeRows(own, nulls, units, scales);
  const totals = [scale, best.direction, best.values.address, best.seen.address];
  return listed(
    LEFT,
    heapKernel().exports.keepUnits(GROUPS, ROWS, count, NULLS, MAJORS, MINORS, ...totals, LEFT),
  );
}

export function keepNumbers(
  own: GroupedRows,
  { nulls, values, nanos }: { nulls: Uint8Array; values: Float64Array; nanos?: Int32Array },
  best: Best,
): void {
  const count = placeRows(own, nulls, values, nanos);
  heapKernel().exports.keepNumbers(GROUPS, ROWS, count, NULLS, MAJORS, MINORS, ...argumentsOf(best));
}

/** Adds `addends[i]`, which is a safe integer, times `factor` to the total of `groups[i]`. */
export function mergeUnits(
  groups: Int32Array,
  addends: Float64Array,
  totals: HeapDoubles,
  factor = 1,
): Int32Array {
  const [ids, own] = placeColumns(groups, [addends]);
  return listed(ids, heapKernel().exports.mergeUnits(ids, groups.length, own, factor, totals.address, ids));
}

export function mergeDoubles(groups: Int32Array, addends: Float64Array, parts: SumParts): Int32Array {
  const [ids, own] = placeColumns(groups, [addends]);
  const totals = [parts[0].address, parts[1].address, parts[2].address];
  return listed(ids, heapKernel().exports.mergeDoubles(ids, groups.length, own, ...totals, ids));
}

/** `columns` are the `values`, `seen` and any `nanos` of other groups. */
export function mergeNumbers(groups: Int32Array, columns: readonly Float64Array[], best: Best): void {
  const [ids, values, seen, nanos = 0] = placeColumns(groups, columns);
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

/** Each array goes to the slot of its name. Returns how many rows are selected. */
function placeRows(
  { rows, groups }: GroupedRows,
  nulls: Uint8Array,
  majors?: Float64Array,
  minors?: Int32Array,
): number {
  const kernel = heapKernel();
  const rowCount = rows[rows.length - 1] + 1;
  kernel.put(GROUPS, groups, rows.length);
  kernel.put(ROWS, rows, rows.length);
  kernel.put(NULLS, nulls, rowCount);
  if (majors) kernel.put(MAJORS, majors, rowCount);
  if (minors) kernel.put(MINORS, minors, rowCount);
  return rows.length;
}

/** Returns the address of the groups, over which the kernel may list what it leaves, and then that of each column. */
function placeColumns(groups: Int32Array, columns: readonly Float64Array[]): number[] {
  const [kernel, count] = [heapKernel(), groups.length];
  const start = borrowHeap(count * 8 * (columns.length + 1));
  const addresses = columns.map((column, index) =>
    kernel.put(start + count * 8 * (index + 1), column, count),
  );
  return [kernel.put(start, groups, count), ...addresses];
}

function listed(address: number, count: number): Int32Array {
  return count === 0 ? NONE : heapKernel().take(address, new Int32Array(count), count);
}
