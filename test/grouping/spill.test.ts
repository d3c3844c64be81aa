import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { datepipe, scratch } from '../support/command.js';

// More groups than a thread holds, in several blocks, so that they are merged by ranges from the spill.
const ROWS = 240_000;
const DAY = 86_400_000;

interface Row {
  day: string;
  user: string;
  size: number;
  /** In thousandths. */
  amount: bigint;
  text: string;
}

let seed = 1;
const random = (bound: number): number => (seed = (seed * 48_271) % 0x7fffffff) % bound;

const rows = Array.from({ length: ROWS }, (_, index): Row => {
  const number = random(50_000);
  // Two spellings of one accent, a key that is the start of others, and bytes that the joining of keys escapes.
  const user =
    ['', `é${number % 99}`, `e\u0301${number % 99}`, 'u', `u\u0001${number % 9}`][random(60)] ?? `u${number}`;
  // Only a late block has three decimals, and only one group needs more than a double.
  const amount =
    index === ROWS - 9 ? 1n : index === 99 ? 10n ** 45n : BigInt(random(200_000) - 100_000) * 10n;
  const day =
    random(500) === 0
      ? ''
      : new Date(Date.UTC(2023, 11, 28) + random(3) * 2 * DAY).toISOString().slice(0, 10);
  return { day, user, size: random(2), amount, text: 'x'.repeat(random(400) === 0 ? 300 : 20) + random(3) };
});

function decimal(thousandths: bigint): string {
  const digits = String(thousandths < 0n ? -thousandths : thousandths).padStart(4, '0');
  return `${thousandths < 0n ? '-' : ''}${digits.slice(0, -3)}.${digits.slice(-3)}`;
}

const cellOf = ({ amount }: Row): string => decimal(amount).replace(/0$/, '');
const lines = rows.map((row) => `${row.day},${row.user},${row.size},${cellOf(row)},${row.text}\n`);

function grouped(flags: string, threads = 2): string[] {
  const cwd = scratch({ 'big.csv': `d,user,size,n,text\n${lines.join('')}` });
  const run = datepipe(
    ['big.csv', '-c', 'd', ...flags.split(' '), '--threads', `${threads}`, '-o', 'out.csv'],
    { cwd },
  );
  expect(run).toMatchObject({ status: 0 });
  return readFileSync(join(cwd, 'out.csv'), 'utf8').split('\n').slice(1, -1);
}

/** The groups in the order of their keys, which here is also that of their UTF-16. */
function groupsBy(keyOf: (row: Row) => unknown[]): [string, Row[]][] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = keyOf(row).join('\0').normalize();
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(row);
  }
  return [...groups.keys()].sort().map((key) => [key.replaceAll('\0', ','), groups.get(key)!]);
}

/** Names the first line that differs, since a diff of them all would take minutes. */
function expectLines(actual: string[], expected: string[]): void {
  const first = expected.findIndex((line, index) => line !== actual[index]);
  expect([actual[first], actual.length]).toEqual([expected[first], expected.length]);
}

const sumOf = (group: Row[]): string => decimal(group.reduce((sum, { amount }) => sum + amount, 0n));
const distinctOf = (values: string[]): number =>
  new Set(values.filter(Boolean).map((text) => text.normalize())).size;

test('many groups agree with a plain grouping', () => {
  const aggregates = 'count,sum:n,min:n,max:text,distinct:text,first:n,last:n,p100:size';
  const expected = groupsBy(({ day, user, size }) => [day, user, size]).map(([key, group]) => {
    const texts = group.map(({ text }) => text).sort();
    const least = group.reduce((best, row) => (row.amount < best.amount ? row : best));
    const ends = [group[0], group.at(-1)!].map((row) => (row.day ? cellOf(row) : ''));
    const results = [sumOf(group), decimal(least.amount), texts.at(-1), distinctOf(texts), ...ends];
    return [key, group.length, ...results, `${group[0].size}.0`].join();
  });
  expect(expected.length).toBeGreaterThan(150_000);
  expectLines(grouped(`--group-by-day ${aggregates} --by user,size`), expected);
});

test('many groups are filled, and rolled in order', () => {
  const found = new Map(groupsBy(({ day, user, size }) => [day, user, size]));
  const series = groupsBy(({ user, size }) => [user, size]).map(([key]) => key);
  const undated = [...found]
    .filter(([key]) => key.startsWith(','))
    .map(([key, group]) => `${key},${sumOf(group)}`);
  const days = ['2023-12-28', '2023-12-29', '2023-12-30', '2023-12-31', '2024-01-01'];
  const sumIn = (from: number, to: number, key: string): string =>
    sumOf(days.slice(Math.max(0, from), to + 1).flatMap((day) => found.get(`${day},${key}`) ?? []));
  const filled = days.flatMap((day, at) => series.map((key) => `${day},${key},${sumIn(at, at, key)}`));
  expectLines(grouped('--group-by-day sum:n --by user,size --fill'), [...undated, ...filled]);
  expectLines(
    grouped('--group-by-day sum:n --by user,size --fill --rolling 3:sum:sum_n --select sum3_sum_n').slice(
      undated.length,
    ),
    days.flatMap((_, at) => series.map((key) => sumIn(at - 2, at, key))),
  );
});

test('a few groups of many values agree with a plain grouping', () => {
  const expected = groupsBy(({ size }) => [size]).map(([key, group]) => {
    const sorted = Float64Array.from(group, (row) => Number(cellOf(row))).sort();
    const percentiles = [0.5, 0.99].map((share) => {
      const position = (sorted.length - 1) * share;
      const [low, high] = [Math.floor(position), Math.ceil(position)];
      const between = (high - position) * sorted[low] + (position - low) * sorted[high];
      return sorted[low] === sorted[high] ? sorted[low] : between;
    });
    return [
      Number(key),
      distinctOf(group.map(({ user }) => user)),
      distinctOf(group.map(cellOf)),
      ...percentiles,
    ];
  });
  const actual = grouped('--aggregate distinct:user,distinct:n,median:n,p99:n --by size');
  expect(actual.map((line) => line.split(',').map(Number))).toEqual(expected);
});

test('doubles of spilled groups do not depend on the number of threads', () => {
  const flags = '--group-by-day stddev:n,avg:n --by user,size';
  expectLines(grouped(flags, 3), grouped(flags, 1));
});

test('groups that threads hold across blocks are exact, whatever the number of threads', () => {
  const expected = groupsBy(({ day, user, size }) => [day, user, size]).map(([key, group]) => {
    const greatest = group.reduce((best, row) => (row.amount > best.amount ? row : best));
    return [
      key,
      group.length,
      sumOf(group),
      decimal(greatest.amount),
      group.map(({ text }) => text).sort()[0],
    ].join();
  });
  for (const threads of [1, 3])
    expectLines(grouped('--group-by-day count,sum:n,max:n,min:text --by user,size', threads), expected);
});

test('groups that fill a thread before they come again are still added up', () => {
  const count = 150_000;
  const ids = Array.from({ length: count }, (_, id) => String(id));
  const again = ids.filter((_, id) => id % 3 === 0);
  const input = `id,n\n${ids.join(',0.1\n')},0.1\n${again.join(',0.25\n')},0.25\n`;
  const expected = ids.toSorted().map((id) => (Number(id) % 3 === 0 ? `${id},2,0.35` : `${id},1,0.10`));
  const cwd = scratch({ 'ids.csv': input });
  const run = datepipe('ids.csv --aggregate count,sum:n --by id --threads 1 -o out.csv'.split(' '), { cwd });
  expect(run).toMatchObject({ status: 0 });
  expectLines(readFileSync(join(cwd, 'out.csv'), 'utf8').split('\n').slice(1, -1).sort(), expected);
});

test('not a byte of a Parquet result depends on the number of threads', () => {
  const input = `id\n${Array.from({ length: 900_000 }, (_, row) => `user-${(row * 7919) % 200_003}\n`).join('')}`;
  const args = ['--aggregate', 'count', '--by', 'id', '--output-format', 'parquet', '--threads'];
  const cwd = scratch({ 'in.csv': input });
  const [one, three] = ['1', '3'].map((threads) => datepipe(['in.csv', ...args, threads], { cwd }));
  expect([one.status, one.bytes.equals(three.bytes)]).toEqual([0, true]);
});

test('keys that hardly repeat are merged too, with their spellings in NFC', () => {
  const count = 300_000;
  const ids = Array.from({ length: count }, (_, id) => (id % 1000 === 0 ? `\u00e9${id}` : `k${id}`));
  const again = ids.filter((_, id) => id % 500 === 0).map((id) => id.normalize('NFD'));
  const input = `id,n\n${ids.join(',1\n')},1\n${again.join(',2\n')},2\n`;
  const expected = ids.map((id, at) => (at % 500 === 0 ? `${id},2,3,2` : `${id},1,1,1`)).sort();
  const cwd = scratch({ 'ids.csv': input });
  const args = 'ids.csv --aggregate count,sum:n,max:n --by id --threads 1 -o out.csv'.split(' ');
  expect(datepipe(args, { cwd })).toMatchObject({ status: 0 });
  expectLines(readFileSync(join(cwd, 'out.csv'), 'utf8').split('\n').slice(1, -1), expected);
});
