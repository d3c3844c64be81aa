import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DATE, parquetOf, STRING } from '../parquet/support.js';
import { datepipe, ROOT, scratch, shell } from '../support/command.js';

const printed = (input: string, line: string) => {
  const { status, stdout, stderr } = datepipe(line.split(' '), { input });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout.trimEnd().split('\n').slice(1);
};

test.each([
  // Clocks in Berlin went forward on 31 March and back on 27 October 2024.
  [
    'd,n\n2024-03-30,1\n2024-03-31,2\n2024-04-01,4\n',
    '--tz Europe/Berlin --rolling 1d:sum:n --gap=d --gap=h --drop d,n',
    ['1,,', '2,1,24', '4,1,23'],
  ],
  ['d\n2024-10-27\n2024-10-28\n2024-10-30\n', '--tz Europe/Berlin --session 1d --drop d', ['1', '1', '2']],
  [
    'd,n\n2024-01-01,0.1\n2024-01-02,0.25\n2024-01-03,3\n',
    '--running sum:n --change n --drop d,n',
    ['0.10,', '0.35,0.15', '3.35,2.75'],
  ],
  [
    'd,n\n2024-01-01,9223372036854775807\n2024-01-02,9223372036854775807.5\n',
    '--running sum:n --change n --drop d,n',
    ['9223372036854775807.0,', '18446744073709551614.5,0.5'],
  ],
  [
    'd,n\n2024-01-01,0\n2024-01-02,8\n2024-01-03,10\n',
    '--percent-change n --drop d',
    ['0,', '8,', '10,25.0'],
  ],
  [
    'd,n\n2024-01-01,NA\n2024-01-02,5\n2024-01-03,NA\n2024-01-04, \n',
    '--fill-forward n --drop d',
    ['NA', '5', '5', '5'],
  ],
  [
    'd,e\n2024-01-01,9 Feb 2024\n2024-01-02,10 Jan 2024\n',
    '-c d --running min:e --drop d,e',
    ['9 Feb 2024', '10 Jan 2024'],
  ],
  ['d\n13/01/2024\n02/03/2024\n', '--lag d -c lag_d --format MMMM --drop d', [',', '13/01/2024,January']],
  [
    'd,n\n2024-01-02,1\n2024-01-01,2\n2024-01-03,4\n',
    '--running sum:n --change running_sum_n --sort=desc --lag n --drop d',
    ['4,7,4,1', '1,3,1,2', '2,2,,'],
  ],
  [
    'd,n\n2023-01-05,1\n2023-02-05,2\n2024-01-05,4\n2024-03-05,8\n',
    '--group-by-month sum:n --change 12:sum_n --lead sum_n',
    ['2023-01,1,,2', '2023-02,2,,', '2024-01,4,3,', '2024-03,8,,'],
  ],
  [
    'd,n\n2024-01-05,1\n2024-02-05,2\n',
    '--group-by-month sum:n --key start --sort=desc --running sum:sum_n',
    ['2024-02-01,2,3', '2024-01-01,1,1'],
  ],
])('%j %s', (input, line, rows) => expect(printed(input, line)).toEqual(rows));

test('a bad value after a sort is reported at its own file and line', () => {
  const cwd = scratch({
    'a.csv': 'd,e\n2024-03-01,2024-01-01\n',
    'b.csv': 'e,d\n\n2024-01-01,2024-02-01\n2024-02-31,2024-01-01\n',
  });
  const line = 'datepipe a.csv b.csv -c d --sort --date-diff @e';
  expect(shell(line, { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('b.csv:4: column "e"'),
  });
  expect(shell(`${line} --rejects bad.csv --select d`, { cwd }).stdout).toBe('d\n2024-02-01\n2024-03-01\n');
  expect(readFileSync(join(cwd, 'bad.csv'), 'utf8')).toMatch(/\nb\.csv,4,e,/);
});

test('a bad row is counted once, though a series step reads it twice', () => {
  const input = 'd,n\n2024-01-01,1\n2024-01-02,x\n2024-01-03,2\n';
  const { stdout, stderr } = datepipe(['--running', 'count', '--change', 'n', '--on-error', 'skip'], {
    input,
  });
  expect(stdout).toBe('d,n,running_cnt,change_n\n2024-01-01,1,1,\n2024-01-03,2,3,1\n');
  expect(stderr).toContain('1 bad row was skipped');
});

test('a sort takes files of different dialects and their partitions', () => {
  const cwd = scratch({ 'in/k=1/a.csv': 'd,t\n2024-01-02,"a"\n', 'in/k=2/a.csv': 't;d\nb,c;2024-01-01\n' });
  expect(shell('datepipe in --sort', { cwd }).stdout).toBe('d,t,k\n2024-01-01,"b,c",2\n2024-01-02,"a",1\n');
});

test('--since after a series step does not skip the files that it must see', () => {
  const cwd = scratch({ 'in/d=2024-01-01/a.csv': 'n\n1\n', 'in/d=2024-01-03/a.csv': 'n\n2\n' });
  expect(shell('datepipe in -c d --gap=d --since 2024-01-02', { cwd }).stdout).toBe(
    'n,d,gap\n2,2024-01-03,2\n',
  );
});

test('results keep their types in Parquet', () => {
  const cwd = scratch({ 'in.csv': 'd,n\n2024-01-02,1.5\n2024-01-01,2.25\n' });
  const line =
    'datepipe in.csv --lag n --running sum:n --sort -o out.parquet && datepipe out.parquet --output-format jsonl --drop d,n';
  expect(shell(line, { cwd }).stdout).toBe(
    '{"lag_n":null,"running_sum_n":2.25}\n{"lag_n":2.25,"running_sum_n":3.75}\n',
  );
});

const PARQUET = join(ROOT, 'test/cases/parquet');
const PARQUET_FILES = readdirSync(PARQUET).filter((name) => name.endsWith('.parquet'));

test.each(PARQUET_FILES)('a sort keeps all that %s stores', (name) => {
  const cwd = scratch();
  const file = join(PARQUET, name);
  const plain = shell(
    `datepipe ${file} --current-date --as now -o plain.parquet && datepipe plain.parquet --output-format jsonl`,
    { cwd },
  );
  const sorted = shell(
    `datepipe ${file} --current-date --as now --sort -o sorted.parquet && datepipe sorted.parquet --output-format jsonl`,
    { cwd },
  );
  expect({ status: sorted.status, rows: sorted.stdout }).toEqual({
    status: plain.status,
    rows: plain.stdout,
  });
  if (plain.status === 0)
    expect(shell('datepipe sorted.parquet --schema', { cwd }).stdout).toBe(
      shell('datepipe plain.parquet --schema', { cwd }).stdout,
    );
});

test.each(PARQUET_FILES)('every copy that a sequence makes of a row of %s is the same', (name) => {
  const cwd = scratch();
  const printed = (flags: string) =>
    shell(
      `datepipe ${join(PARQUET, name)} --now 2024-01-01 --current-date --as now ${flags} -o out.parquet && datepipe out.parquet --output-format jsonl`,
      { cwd },
    )
      .stdout.split('\n')
      .slice(0, -1);
  const rows = printed('');
  expect(rows).not.toEqual([]);
  expect(printed('-c now --sequence 2024-02-29 --as copy --drop copy')).toEqual(
    rows.flatMap((row) => Array(60).fill(row)),
  );
});

test.each(['csv', 'jsonl', 'parquet'])('copies of a long row of %s are made a few at a time', (format) => {
  const cwd = scratch({ 'rows.csv': `day,note\n1970-01-01,${'x'.repeat(270_000)}\n1992-06-05,short\n` });
  const line = `datepipe rows.csv -o in.${format} && datepipe in.${format} --sequence 1992-06-06 --as copy --select copy --output-format csv`;
  const days = Array.from({ length: 8193 }, (_, day) => new Date(day * 864e5).toISOString().slice(0, 10));
  expect(shell(line, { cwd }).stdout.split('\n').slice(1, -1)).toEqual([...days, ...days.slice(-2)]);
});

test.each([
  ['in order', (row: number) => row],
  ['in order only within each half', (row: number) => (row + 20_000) % 40_000],
])('a row group of more than one part of records, %s, gives each row the one before it', (_, dayOf) => {
  const days = Array.from({ length: 40_000 }, (_, row) => dayOf(row));
  const notes = days.map((day) => String(day).padEnd(2000, '.'));
  const cwd = scratch({
    'in.parquet': parquetOf({ day: [DATE, days], note: [STRING, notes] }, { rowGroupSize: days.length }),
  });
  const line = "datepipe in.parquet -c day --lag note --drop day,note | cut -d . -f 1 | tr -d '\"'";
  expect(shell(line, { cwd }).stdout.split('\n').slice(1, -1)).toEqual(
    days.map((day) => (day === 0 ? '' : String(day - 1))),
  );
});
