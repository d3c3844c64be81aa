/**
 * Adds a batch to the totals of its groups, which are copied into the kernel and out again. That pays only while they
 * lie close together, so each function returns how many of `rows` it has added, and leaves the rest to its caller.
 */
import type { DecimalVector, DoubleVector } from '../columns/vectors.js';
import { FREE_START, sharedKernel, SLOTS, type Kernel } from './kernel.js';

const [GROUPS, ROWS, NULLS, MAJORS, MINORS] = SLOTS;
const MAX_TOTALS = { always: 1024, forEachRow: 8 };

/** `groups[i]` is the group of `rows[i]`. */
export interface GroupedRows {
  readonly rows: Int32Array;
  readonly groups: Int32Array;
}

/** A column's arrays, each of which goes to the slot of its name. */
interface Cells {
  readonly nulls: Uint8Array;
  readonly majors?: Float64Array;
  readonly minors?: Int32Array;
}

/** A number for each group, all at one scale. */
interface Units {
  readonly scale: number;
  readonly units: Float64Array;
}

export function addCounts(own: GroupedRows, nulls: Uint8Array, counts: Float64Array): number {
  return withTotals(own, { nulls }, [counts], 1, ({ exports }, [countsAt]) =>
    exports.addCounts(GROUPS, ROWS, own.rows.length, NULLS, countsAt),
  );
}

export function addUnits(own: GroupedRows, vector: DecimalVector, sums: Units, counts: Float64Array): number {
  return withTotals(own, cellsOf(vector), [sums.units, counts], 1, (kernel, [sumsAt, countsAt]) => {
    return kernel.exports.addUnits(
      GROUPS,
      ROWS,
      own.rows.length,
      NULLS,
      MAJORS,
      MINORS,
      sums.scale,
      sumsAt,
      countsAt,
    );
  });
}

export function addDoubles(own: GroupedRows, { values, nulls }: DoubleVector, states: Float64Array): number {
  return withTotals(own, { nulls, majors: values }, [states], 3, (kernel, [statesAt]) =>
    kernel.exports.addDoubles(GROUPS, ROWS, own.rows.length, NULLS, MAJORS, statesAt),
  );
}

/** Keeps each group's greatest decimal, or with a `direction` of -1 its least. */
export function keepUnits(
  own: GroupedRows,
  vector: DecimalVector,
  direction: number,
  best: Units,
  seen: Float64Array,
): number {
  return withTotals(own, cellsOf(vector), [best.units, seen], 1, (kernel, [bestAt, seenAt]) => {
    return kernel.exports.keepUnits(
      GROUPS,
      ROWS,
      own.rows.length,
      NULLS,
      MAJORS,
      MINORS,
      best.scale,
      direction,
      bestAt,
      seenAt,
    );
  });
}

/** The same for numbers, whose ties go by their nanoseconds. `best` is the values, their nanoseconds and whether there is one. */
export function keepNumbers(
  own: GroupedRows,
  { values, nanos, nulls }: { values: Float64Array; nanos: Int32Array; nulls: Uint8Array },
  direction: number,
  best: Float64Array[],
): number {
  return withTotals(own, { nulls, majors: values, minors: nanos }, best, 1, (kernel, addresses) => {
    return kernel.exports.keepNumbers(
      GROUPS,
      ROWS,
      own.rows.length,
      NULLS,
      MAJORS,
      MINORS,
      direction,
      ...addresses,
    );
  });
}

function cellsOf({ nulls, units, scales }: DecimalVector): Cells {
  return { nulls, majors: units, minors: scales };
}

/** Each of `totals` has `stride` numbers for a group. `add` is given where those of group 0 would lie. */
function withTotals(
  { rows, groups }: GroupedRows,
  { nulls, majors, minors }: Cells,
  totals: Float64Array[],
  stride: number,
  add: (kernel: Kernel, addresses: number[]) => number,
): number {
  const kernel = sharedKernel();
  const count = rows.length;
  const first = kernel.exports.firstGroup(kernel.put(GROUPS, groups, count), count) * stride;
  const length = (kernel.exports.lastGroup.value + 1) * stride - first;
  if (length * totals.length > MAX_TOTALS.always + count * MAX_TOTALS.forEachRow) return 0;
  const rowCount = rows[count - 1] + 1;
  kernel.reserve(FREE_START + totals.length * length * 8);
  kernel.put(ROWS, rows, count);
  kernel.put(NULLS, nulls, rowCount);
  if (majors) kernel.put(MAJORS, majors, rowCount);
  if (minors) kernel.put(MINORS, minors, rowCount);
  const stretches = totals.map((array) => array.subarray(first));
  const addresses = stretches.map(
    (array, index) => kernel.put(FREE_START + index * length * 8, array, length) - first * 8,
  );
  const added = add(kernel, addresses);
  stretches.forEach((array, index) => kernel.take(addresses[index] + first * 8, array, length));
  return added;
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
