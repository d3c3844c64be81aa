import fc from 'fast-check';
import { expect, test } from 'vitest';
import { orderOf } from '../../src/grouping/order.js';
import { PairTable } from '../../src/grouping/pair-table.js';
import { SpanTable } from '../../src/grouping/span-table.js';
import { buildSpans, entriesOf } from '../../src/grouping/spans.js';
import { sortedSpans } from '../../src/kernels/sort-spans.js';

const SEEDED = { seed: 14, numRuns: 25 };

function randomOf(seed: number): (bound: number) => number {
  return (bound) => (seed = (seed * 48_271) % 0x7fffffff) % bound;
}

/** Strings of a few kinds of byte after a common start, so that many are equal, or the start of others. */
const byteStrings = fc
  .tuple(fc.integer({ min: 1, max: 1e6 }), fc.constantFrom(0, 1, 30, 3000, 20_000), fc.nat(16), fc.nat(20))
  .map(([seed, count, shared, longest]) => {
    const random = randomOf(seed);
    const tail = () => Array.from({ length: random(longest + 1) }, () => [0, 1, 0x61, 0x80, 0xff][random(5)]);
    return Array.from({ length: count }, () =>
      Buffer.from([...Array(random(9) ? shared : 0).fill(0), ...tail()]),
    );
  });

const spansOf = (strings: Buffer[]) => buildSpans(strings.length, (index, out) => out.append(strings[index]));

function numbered(values: string[]): number[] {
  const numbers = new Map<string, number>();
  return values.map((value) => numbers.get(value) ?? numbers.set(value, numbers.size).size - 1);
}

test('spans are sorted by their bytes, and numbered as they are first met', () => {
  fc.assert(
    fc.property(byteStrings, (strings) => {
      const [spans, texts] = [spansOf(strings), strings.map((bytes) => bytes.toString('hex'))];
      expect(Array.from(sortedSpans(spans), (span) => texts[span]).join()).toBe(texts.toSorted().join());
      expect(new SpanTable().numberEntries(entriesOf(spans)).join()).toBe(numbered(texts).join());
    }),
    SEEDED,
  );
});

/** Periods that lie close together or far apart, and that may drift as the rows go on. */
const pairs = fc
  .tuple(
    fc.integer({ min: 1, max: 1e6 }),
    fc.constantFrom(1, 40, 2e9),
    fc.constantFrom(1, 7, 3000),
    fc.constantFrom(0, 1, -300),
  )
  .map(([seed, reach, width, drift]) => {
    const random = randomOf(seed);
    const periods = Float64Array.from({ length: 3000 }, (_, row) =>
      random(50) ? (random(reach) - 5) * (reach > 1e9 ? 4 : 1) + drift * (row >> 4) : -Infinity,
    );
    return { periods, series: Int32Array.from(periods, () => random(width)), width };
  });

test('pairs are numbered as they are first met, in a grid or by their hash', () => {
  const table = new PairTable();
  fc.assert(
    fc.property(pairs, ({ periods, series }) => {
      table.clear();
      const ids = series.slice();
      for (let from = 0; from < ids.length; from += 100)
        table.idsOf(periods.subarray(from), ids.subarray(from), 100, ids.subarray(from));
      expect(ids.join()).toBe(
        numbered(Array.from(periods, (period, row) => `${period} ${series[row]}`)).join(),
      );
    }),
    SEEDED,
  );
});

test('pairs that a small grid holds keep their ids beside new ones on every side of it', () => {
  const first = fc.oneof(
    { arbitrary: fc.integer({ min: -2, max: 2 }), weight: 200 },
    { arbitrary: fc.constantFrom(-9, 9, 2 ** 32, -Infinity), weight: 1 },
  );
  const second = fc.oneof({ arbitrary: fc.nat(2), weight: 200 }, { arbitrary: fc.nat(9), weight: 1 });
  for (let seed = 0; seed < 50; seed++) {
    const own = fc.sample(fc.noBias(fc.tuple(first, second)), { seed, numRuns: 1000 });
    const [firsts, ids] = [
      Float64Array.from(own, (pair) => pair[0]),
      Int32Array.from(own, (pair) => pair[1]),
    ];
    const table = new PairTable();
    for (let from = 0; from < own.length; from += 50)
      table.idsOf(firsts.subarray(from), ids.subarray(from), 50, ids.subarray(from));
    expect([...ids]).toEqual(numbered(own.map(String)));
  }
});

test('groups are ordered by period and key, and ties keep their order', () => {
  fc.assert(
    fc.property(pairs, ({ periods, series, width }) => {
      const keys = Array.from({ length: width }, (_, code) => Buffer.from(String(code * 7)));
      const expected = [...periods.keys()].sort(
        (a, b) => periods[a] - periods[b] || keys[series[a]].compare(keys[series[b]]),
      );
      expect(orderOf({ periods, series, keys: spansOf(keys), states: [] }).join()).toBe(expected.join());
    }),
    SEEDED,
  );
});
