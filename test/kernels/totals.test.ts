import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decimalVector } from '../../src/columns/vectors.js';
import { HeapDoubles } from '../../src/kernels/heap-doubles.js';
import {
  addCounts,
  addUnits,
  divideUnits,
  keepNumbers,
  keepUnits,
  mergeNumbers,
  mergeUnits,
} from '../../src/kernels/totals.js';

const SEEDED = { seed: 1, numRuns: 500 };
const GROUPS = 9;

/** Cells of which some are empty or not selected, in one group or in several. */
const batchOf = (value) =>
  fc
    .constantFrom([4, 4], [2, GROUPS - 1])
    .chain(([min, max]) =>
      fc.array(
        fc.record({
          value,
          minor: fc.nat(3),
          group: fc.integer({ min, max }),
          state: fc.constantFrom(0, 0, 0, 1, 2),
        }),
        { minLength: 1, size: 'medium' },
      ),
    )
    .filter((cells) => cells.some(({ state }) => state < 2))
    .map((cells) => {
      const rows = Int32Array.from(cells.keys()).filter((row) => cells[row].state < 2);
      return {
        grouped: { rows, groups: rows.map((row) => cells[row].group) },
        values: Float64Array.from(cells, (cell) => cell.value),
        minors: Int32Array.from(cells, (cell) => cell.minor),
        nulls: Uint8Array.from(cells, (cell) => cell.state & 1),
        byGroup: (left: number[] = []) =>
          Array.from({ length: GROUPS }, (_, group) =>
            Array.from(rows, (row) => cells[row]).filter(
              (cell, index) => cell.group === group && cell.state === 0 && !left.includes(index),
            ),
          ),
      };
    });
function zeros() {
  const totals = new HeapDoubles();
  totals.reserve(GROUPS);
  return totals;
}
const listed = (totals) => [...totals.copy(GROUPS)];
const sumOf = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const directions = fc.constantFrom(1, -1);

test('decimals are added and compared, but for those with too many decimals, and all cells are counted', () => {
  const agrees = fc.property(
    batchOf(fc.integer()),
    fc.constantFrom(2, 3),
    directions,
    (batch, scale, direction) => {
      const { grouped, values, minors, nulls, byGroup } = batch;
      const vector = decimalVector(values, minors, nulls);
      const [sums, counts, best, seen, all] = [zeros(), zeros(), zeros(), zeros(), zeros()];
      const left = [...grouped.rows].flatMap((row, index) =>
        !nulls[row] && minors[row] > scale ? index : [],
      );
      const units = byGroup(left).map((cells) =>
        cells.map(({ value, minor }) => value * 10 ** (scale - minor)),
      );
      expect([...addUnits(grouped, vector, { scale, units: sums }, counts)]).toEqual(left);
      expect(listed(sums)).toEqual(units.map(sumOf));
      expect(keepUnits(grouped, vector, scale, { direction, values: best, seen })).toBe(left.length === 0);
      const bestOf = (own) => (left.length > 0 ? 0 : (own.toSorted((a, b) => (b - a) * direction)[0] ?? 0));
      expect(listed(best)).toEqual(units.map(bestOf));
      addCounts(grouped, nulls, all);
      for (const own of [all, counts]) expect(listed(own)).toEqual(byGroup().map(({ length }) => length));
    },
  );
  fc.assert(agrees, SEEDED);
});

test('a sum leaves what would lose a digit', () => {
  const addends = Float64Array.of(2 ** 53 - 2, 1, 1, -5);
  const vector = decimalVector(addends, new Int32Array(4), new Uint8Array(4));
  for (const groups of [Int32Array.of(0, 0, 0, 0), Int32Array.of(0, 0, 0, 1)]) {
    const [units, merged] = [zeros(), zeros()];
    const rows = Int32Array.of(0, 1, 2, 3);
    expect([...addUnits({ rows, groups }, vector, { scale: 0, units }, zeros())]).toEqual([2]);
    expect([...mergeUnits(groups, addends, merged)]).toEqual([2]);
    for (const own of [units, merged]) expect(sumOf(listed(own))).toBe(2 ** 53 - 6);
  }
});

test('the least and greatest number go by their nanoseconds in a tie, with NaN above all and no -0', () => {
  const ORDER = [-Infinity, -1.5, 0, 2, Infinity, NaN];
  const rankOf = ({ value, minor }) => (Number.isNaN(value) ? 99 : ORDER.indexOf(value) * 4 + minor);
  const numbers = () => batchOf(fc.constantFrom(...ORDER, -0));
  const agrees = fc.property(numbers(), numbers(), directions, (one, other, direction) => {
    const [best, more] = [one, other].map(({ grouped, values, minors: nanos, nulls }) => {
      const own = { direction, values: zeros(), seen: zeros(), nanos: zeros() };
      keepNumbers(grouped, { values, nanos, nulls }, own);
      return own;
    });
    const columns = [more.values, more.seen, more.nanos].map((column) => column.copy(GROUPS));
    mergeNumbers(Int32Array.from(columns[0].keys()), columns, best);
    for (const [group, cells] of one.byGroup().entries()) {
      const [first] = [...cells, ...other.byGroup()[group]].sort(
        (a, b) => (rankOf(b) - rankOf(a)) * direction,
      );
      expect([best.values.at(group), best.seen.at(group)]).toEqual(first ? [first.value + 0, 1] : [0, 0]);
      if (first && Number.isFinite(first.value)) expect(best.nanos.at(group)).toBe(first.minor);
    }
  });
  fc.assert(agrees, SEEDED);
});

test('decimals become the doubles that their text would', () => {
  const agrees = fc.property(batchOf(fc.maxSafeInteger()), ({ values, minors, nulls }) => {
    const doubles = new Float64Array(values.length);
    expect(divideUnits(decimalVector(values, minors, nulls), values.length, doubles)).toBe(true);
    expect(doubles).toEqual(
      values.map((units, row) => (nulls[row] ? 0 : Number(`${units}e-${minors[row]}`))),
    );
  });
  fc.assert(agrees, SEEDED);
  const wide = decimalVector(Float64Array.of(NaN), Int32Array.of(0), Uint8Array.of(0));
  expect(divideUnits(wide, 1, new Float64Array(1))).toBe(false);
});
