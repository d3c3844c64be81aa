import { expect, test } from 'vitest';
import { GroupTable } from '../../src/grouping/groups.js';
import { orderOf } from '../../src/grouping/order.js';
import { buildSpans } from '../../src/grouping/spans.js';
import { slicesIn } from '../../src/grouping/spill/ranges.js';
import { keyText, Runs } from '../../src/grouping/spill/runs.js';
import { Spill } from '../../src/storage/spill.js';

/** A column for each width that a record's field can have, and for the values just past it. */
const COLUMNS = [
  [7],
  [0, 255],
  [0, 256],
  [65_535, 3],
  [65_536, 3],
  [-1, 1],
  [2 ** 31, 0],
  [-0, 0],
  [0.5, NaN],
];

function groupsOf(keys: string[], count: number) {
  const each = (make: (at: number) => number) => Float64Array.from({ length: count }, (_, at) => make(at));
  return {
    periods: each((at) => (at % 50 === 0 ? -Infinity : 19_000 + ((at * 7) % 31))),
    series: Int32Array.from(each((at) => (at * 13) % keys.length)),
    keys: buildSpans(keys.length, (code, out) => out.appendText(keys[code])),
    states: [
      { numbers: COLUMNS.map(([usual, last = usual]) => each((at) => (at === count - 1 ? last : usual))) },
    ],
  };
}

const listed = ({ periods, series, keys, states }, order = [...series.keys()]) =>
  Array.from(order, (at) => [
    periods[at],
    keyText(keys, series[at]),
    ...states[0].numbers.map((own) => own[at]),
  ]);
const keysOf = (count: number, prefix = 'k') =>
  Array.from({ length: count }, (_, at) => (at ? `${prefix}${count - at}` : ''));

test.each([
  [5, 999, true],
  [300, 2400, true],
  [300, 2399, false],
  [4097, 40_000, false],
])('a run of %i keys and %i groups reads back, whole and in a range', (keyCount, count, sharesKeys) => {
  const spill = Spill.create();
  const groups = groupsOf(keysOf(keyCount), count);
  const order = orderOf(groups).slice();
  const run = new Runs(spill).write(groups, order);
  const [reader, all] = [new Runs(spill), listed(groups, [...order])];
  const whole = reader.read(slicesIn({}, [run]).slices[0]);
  expect([whole.sharesKeys, listed(whole)]).toEqual([sharesKeys, all]);

  const range = { lower: { period: 19_003, key: 'k2' }, upper: { period: 19_020, key: 'k3' } };
  const isBefore = ([period, key], limit) =>
    period < limit.period || (period === limit.period && key < limit.key);
  expect(listed(reader.read(slicesIn(range, [run]).slices[0], range))).toEqual(
    all.filter((group) => !isBefore(group, range.lower) && isBefore(group, range.upper)),
  );
});

test("a table tells runs' listed keys apart, from one range to the next", () => {
  const runs = new Runs(Spill.create());
  const parts = [keysOf(20), keysOf(30).reverse(), keysOf(9000, 'x')].map((keys) => groupsOf(keys, 9000));
  const slices = parts.map((groups) => slicesIn({}, [runs.write(groups, orderOf(groups))]).slices[0]);
  const table = new GroupTable({ by: [], aggregates: [] } as never);
  const pairsOf = ({ periods, series, keys }) =>
    Array.from(series, (code, at) => `${periods[at]} ${keyText(keys, code)}`);
  for (const chosen of [[0, 1], [1], [2, 0], [1, 0]]) {
    for (const at of chosen) table.merge(runs.read(slices[at]));
    expect(pairsOf(table.save(false)).sort()).toEqual(
      [...new Set(chosen.flatMap((at) => pairsOf(parts[at])))].sort(),
    );
    table.clear();
  }
});
