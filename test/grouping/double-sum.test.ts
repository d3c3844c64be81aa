import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Scratch } from '../../src/columns/scratch.js';
import { doubleVector, EACH_ROW, NO_NULLS } from '../../src/columns/vectors.js';
import { DoubleSum } from '../../src/grouping/aggregates/double-sum.js';

/** Each part is added up alone and then merged. With two groups, the second takes a 1 after each value. */
function sumOf(parts: number[][], groupCount = 1): number {
  const create = () => {
    const sum = new DoubleSum({} as never, 'sum');
    sum.reserve(groupCount);
    return sum;
  };
  const [all, ids] = [create(), EACH_ROW.slice(0, groupCount)];
  for (const part of parts.filter(({ length }) => length > 0)) {
    const values = Float64Array.from(part.flatMap((value) => [value, 1].slice(0, groupCount)));
    const selected = EACH_ROW.slice(0, values.length);
    const own = create();
    own.add(
      { selected, doubles: () => doubleVector(values, NO_NULLS) } as never,
      selected.map((row) => row % groupCount),
    );
    all.merge(own.save(groupCount), ids);
  }
  return all.finish(groupCount).read(ids, new Scratch()).values[0];
}

/** In decimal, which holds every double exactly, and which `Number` rounds to the nearest. */
function exactSumOf(values: number[]): number {
  const digits = values.map((value) => {
    let halvings = 0n;
    for (; !Number.isInteger(value); halvings++) value *= 2;
    return (BigInt(value) * 10n ** 1074n) / 2n ** halvings;
  });
  return Number(`${digits.reduce((sum, own) => sum + own, 0n)}e-1074`);
}

test('a sum of doubles is the exact one, rounded once, however the rows are split', () => {
  const scaled = (reach: number) =>
    fc
      .tuple(fc.maxSafeInteger(), fc.integer({ min: -reach, max: reach }))
      .map(([int, power]) => int * 2 ** power);
  const kinds = [
    fc.nat(99_999).map((cents) => cents / 100),
    scaled(20),
    scaled(60),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  ];
  const parts = fc
    .constantFrom(...kinds)
    .chain((value) => fc.array(fc.array(value, { size: 'medium', maxLength: 30 })));
  const agrees = fc.property(parts, fc.constantFrom(1, 2), fc.boolean(), (own, groupCount, cancels) => {
    // Taking the large values away again leaves only what a plain sum loses.
    const all = cancels ? [...own, own.flat().map((value, index) => (index > 0 ? -value : 0))] : own;
    expect(sumOf(all, groupCount)).toBe(exactSumOf(all.flat()));
  });
  fc.assert(agrees, { seed: 1, numRuns: 600 });
});

test.each([
  [[[0.1, 0.2], [0.3]], 0.6],
  [[[1, 2 ** -53]], 1],
  [[[1, 2 ** -53], [2 ** -200]], 1 + 2 ** -52],
  [[[1, 2 ** -53, 2 ** -120, -(2 ** -120), 5e-324]], 1 + 2 ** -52],
  [[[1e308, 1e308], [-1e308]], 1e308],
  [[[-1e308], [-1e308]], -Infinity],
  [
    [
      [0.1, Infinity, 0.2],
      [1e308, 1e308],
    ],
    Infinity,
  ],
  [[[Infinity], [1, -Infinity]], NaN],
  [[[1], [NaN, 1]], NaN],
  [[[-0]], 0],
])('%j add up to %d', (parts, sum) => {
  expect([sumOf(parts), sumOf(parts.toReversed(), 2)]).toEqual([sum, sum]);
});

test('a full batch is exact at the edge of the sizes that are added in halves', () => {
  const odd = (power: number) => (2 - 2 ** -52) * 2 ** power;
  for (const [top, spread] of [0, 1008, 1009, -1000].flatMap((own) =>
    [25, 26, 27, 28].map((bits) => [own, bits]),
  )) {
    // The low half of the middle value is the largest that there can be, and the last has the finest bit.
    const middle = 2 ** top + 2 ** (top - 38) - 2 ** (top - 52);
    const values = [odd(top), ...Array(8189).fill(middle), odd(top - spread)];
    const opposite = values.slice(0, -1).map((value) => -value);
    expect(sumOf([values, opposite])).toBe(odd(top - spread));
  }
});
