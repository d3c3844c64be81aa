import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { INT, parquetOf, rowsOf, times, written } from '../parquet/support.js';
import { datepipe, scratch } from '../support/command.js';

const DOUBLE = { type: 'DOUBLE' } as const;

test('many aggregates of many groups fit in memory', () => {
  const [keys, columns] = [times(150_000, (key) => key), times(60, (at) => `c${at}`)];
  const own = columns.map((name, at) => [name, [DOUBLE, keys.map((key) => (key % 7) + at)]]);
  const cwd = scratch({ 'in.parquet': parquetOf({ k: [INT, keys], ...Object.fromEntries(own) }) });
  const aggregates = columns.map((name) => `sum:${name},avg:${name}`).join();
  const job = ['in.parquet', '--aggregate', aggregates, '--by', 'k', '--where', 'k>=149999'];
  const totals = columns.flatMap((_, at) => [`${3 + at}.0`, `${3 + at}.0`]);
  expect(datepipe(job, { cwd }).stdout.split('\n').slice(1)).toEqual([`149999,${totals}`, '']);
});

test.each(['sum', 'avg', 'min', 'max'])('a %s that is NaN has the same bits in any order', (aggregate) => {
  const nans = new Float64Array(BigUint64Array.of(0xfff8n << 48n, (0x7ff8n << 48n) + 1n).buffer);
  const values = aggregate.startsWith('m') ? [...nans] : [Infinity, -Infinity, nans[1]];
  const [forwards, backwards] = [values, values.toReversed()].map((own) => {
    const cwd = scratch({ 'in.parquet': parquetOf({ x: [DOUBLE, own] }) });
    const job = ['in.parquet', '--aggregate', `${aggregate}:x`, '--compression', 'none'];
    expect(datepipe([...job, '-o', 'out.parquet'], { cwd }).status).toBe(0);
    return readFileSync(join(cwd, 'out.parquet'));
  });
  expect(forwards.includes(Buffer.from('000000000000f87f', 'hex'))).toBe(true);
  expect(forwards).toEqual(backwards);
});

test.each([
  ['1.5e-40', 0, '"sum_x" has 42 digits, and Spark and Polars read only 38'],
  ['1.5e-100', 1, 'has 102 digits, more than other programs read from Parquet'],
])('a total of %s says how to be read from Parquet elsewhere', async (tiny, status, reason) => {
  const cwd = scratch({ 'in.csv': `x\n${tiny}\n2.5\n` });
  const job = ['in.csv', '--aggregate', 'sum:x'];
  const run = datepipe([...job, '-o', 'wide.parquet'], { cwd });
  expect(run.status).toBe(status);
  expect(run.stderr).toContain(reason);
  expect(run.stderr).toContain('--types "sum_x:double"');
  expect(await rowsOf(written(cwd, [...job, '--types', 'sum_x:double']))).toEqual([{ sum_x: 2.5 }]);
});
