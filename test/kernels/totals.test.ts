import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decimalVector, doubleVector } from '../../src/columns/vectors.js';
import {
  addCounts,
  addDoubles,
  addUnits,
  divideUnits,
  keepNumbers,
  keepUnits,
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
        byGroup: (count = rows.length) =>
          Array.from({ length: GROUPS }, (_, group) =>
            Array.from(rows.subarray(0, count), (row) => cells[row]).filter(
              (cell) => cell.group === group && cell.state === 0,
            ),
          ),
      };
    });
const zeros = (stride = 1) => new Float64Array(GROUPS * stride);
const sumOf = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const directions = fc.constantFrom(1, -1);

test('decimals are added and compared up to the first with too many decimals, and all cells are counted', () => {
  const agrees = fc.property(
    batchOf(fc.integer()),
    fc.constantFrom(2, 3),
    directions,
    (batch, scale, direction) => {
      const { grouped, values, minors, nulls, byGroup } = batch;
      const vector = decimalVector(values, minors, nulls);
      const [sums, counts, best, seen, all] = [zeros(), zeros(), zeros(), zeros(), zeros()];
      const stop = grouped.rows.findIndex((row) => !nulls[row] && minors[row] > scale);
      const taken = stop < 0 ? grouped.rows.length : stop;
      const units = byGroup(taken).map((cells) =>
        cells.map(({ value, minor }) => value * 10 ** (scale - minor)),
      );
      expect(addUnits(grouped, vector, { scale, units: sums }, counts)).toBe(taken);
      expect([[...sums], [...counts]]).toEqual([units.map(sumOf), units.map(({ length }) => length)]);
      expect(keepUnits(grouped, vector, direction, { scale, units: best }, seen)).toBe(taken);
      expect([...best]).toEqual(units.map((own) => own.toSorted((a, b) => (b - a) * direction)[0] ?? 0));
      addCounts(grouped, nulls, all);
      expect([...all]).toEqual(byGroup().map(({ length }) => length));
    },
  );
  fc.assert(agrees, SEEDED);
});

test('a sum stops before it would lose a digit', () => {
  const vector = decimalVector(Float64Array.of(2 ** 53 - 2, 1, 1, 1), new Int32Array(4), new Uint8Array(4));
  for (const groups of [Int32Array.of(0, 0, 0, 0), Int32Array.of(0, 0, 0, 1)]) {
    const units = zeros();
    expect(addUnits({ rows: Int32Array.of(0, 1, 2, 3), groups }, vector, { scale: 0, units }, zeros())).toBe(
      2,
    );
    expect(units[0]).toBe(2 ** 53 - 1);
  }
});

test('a sum of doubles keeps exactly what rounding takes from it', () => {
  const value = fc.tuple(fc.integer(), fc.constantFrom(1, 2 ** 30)).map(([int, factor]) => int * factor);
  const agrees = fc.property(batchOf(value), ({ grouped, values, nulls, byGroup }) => {
    const states = zeros(3);
    addDoubles(grouped, doubleVector(values, nulls), states);
    for (const [group, cells] of byGroup().entries()) {
      const [sum, lost, count] = states.subarray(group * 3);
      const exact = cells.reduce((total, cell) => total + BigInt(cell.value), 0n);
      expect([BigInt(sum) + BigInt(lost), count]).toEqual([exact, cells.length]);
    }
  });
  fc.assert(agrees, SEEDED);
});

test('the least and greatest number go by their nanoseconds in a tie, with NaN above all and no -0', () => {
  const ORDER = [-Infinity, -1.5, 0, 2, Infinity, NaN];
  const rankOf = ({ value, minor }) => (Number.isNaN(value) ? 99 : ORDER.indexOf(value) * 4 + minor);
  const agrees = fc.property(batchOf(fc.constantFrom(...ORDER, -0)), directions, (batch, direction) => {
    const { grouped, values, minors: nanos, nulls, byGroup } = batch;
    const best = [zeros(), zeros(), zeros()];
    keepNumbers(grouped, { values, nanos, nulls }, direction, best);
    for (const [group, cells] of byGroup().entries()) {
      const [first] = cells.toSorted((a, b) => (rankOf(b) - rankOf(a)) * direction);
      expect([best[0][group], best[2][group]]).toEqual(first ? [first.value + 0, 1] : [0, 0]);
      if (first && !Number.isNaN(first.value)) expect(best[1][group]).toBe(first.minor);
    }
  });
  fc.assert(agrees, SEEDED);
});

test('groups that lie far apart are left to the caller', () => {
  const counts = new Float64Array(100_000);
  const grouped = { rows: Int32Array.of(0, 1), groups: Int32Array.of(0, 99_999) };
  expect([addCounts(grouped, new Uint8Array(2), counts), sumOf(counts)]).toEqual([0, 0]);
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
  expect(divideUnits(wide, 1, zeros())).toBe(false);
});
