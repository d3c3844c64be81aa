// What is known of a column or a date must hold further down the chain, and only for that column or date.
import { expect, test } from 'vitest';
import { datepipe, scratch } from '../support/command.js';

const on = (input: string, line: string) => datepipe(line.split(' '), { input });
const TWICE = '--group-by-day count --by k --key start --group-by-year';

test.each([
  ['d,k\n2024-01-01,9\n2024-01-02,100\n', `${TWICE} min:k,max:k`, 'year,min_k,max_k\n2024,9,100\n'],
  ['d;k\n2024-01-01;1,234\n2024-01-02;2,500\n', `${TWICE} sum:k`, 'year;sum_k\n2024;3,734\n'],
  ['d,k\n2024-01-01,NA\n2024-01-02,3\n', `${TWICE} count:k`, 'year,cnt_k\n2024,1\n'],
  [
    'd,k\n2024-01-01,31/01/2024\n2024-01-02,01/02/2024\n',
    `-c d ${TWICE} max:k`,
    'year,max_k\n2024,2024-02-01\n',
  ],
  [
    'd,k\n2024-01-01,01/02/2024\n',
    '-c k --parse MM/dd/yyyy -c d --group-by-year count --by k -c k --last-day --select last_day',
    'last_day\n2024-01-31\n',
  ],
])('a --by column is read as before its grouping: %j', (input, line, stdout) => {
  expect(on(input, line)).toMatchObject({ status: 0, stdout, stderr: '' });
});

test.each([
  ['-c d --since 2024-02 --add-months 3', '2024-06,1\n'],
  ['-c d --until 2024-04 --date-sub 60', '2024-01,1\n'],
  ['-c d --since 2024-02 -c e', '2024-07,1\n'],
  ['-c d --since 2024-02 -c D', '2024-02,0\n2024-03,1\n'],
  ['-c d --since 2024-02 -c e --until 2024-12 -c d', '2024-02,0\n2024-03,1\n'],
  ['-c d --since 2024-02 --to-date --trunc month', '2024-02,0\n2024-03,1\n'],
  ['-c d --since 2024-02 --group-by-day count --key start', '2024-02,0\n2024-03,1\n'],
])('--fill takes the bounds of the grouped date alone: %s', (line, rows) => {
  const result = on('d,e\n2024-03-15,2024-07-01\n', `${line} --group-by-month count --fill`);
  expect(result).toMatchObject({ status: 0, stdout: `month,cnt\n${rows}` });
});

test.each([
  ['2024-01-01T10:00+02:00', '--to-timestamp --to-utc Europe/Berlin', 'its own offset has already moved'],
  ['2024-01-01', '--to-timestamp --from-utc Europe/Berlin', 'a date with no time'],
  ['2024-01-01', '--since 2024-01-01T10:00:00IST', 'IST means several zones'],
  ['2024-01-01', '--seconds-since 2024-01-01T10:00:00CST', 'CST means several zones'],
  ['2024-01-01', '--extract year --group-by-week count --by YEAR', 'use --extract week_year'],
])('%s %s warns', (cell, line, warning) => {
  expect(on(`d\n${cell}\n`, line)).toMatchObject({ status: 0, stderr: expect.stringContaining(warning) });
});

test('a pattern that only --types reads with is not called unused', () => {
  const result = on('d\n01/02/2024\n', '-c d --parse MM/dd/yyyy --types d:timestamp_ntz');
  expect(result).toMatchObject({ status: 0, stdout: 'd\n2024-01-02 00:00:00\n', stderr: '' });
});

test('Spark is not left to guess whether the dates of a key have times', () => {
  const cwd = scratch({ 'in.csv': 'd,k\n2024-01-01,2024-01-01 10:00\n' });
  const result = datepipe(`in.csv -c d ${TWICE} max:k --emit sql`.split(' '), { cwd });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('dates in text after') });
});

test('a step after a grouping sees that the max of text is a number', () => {
  const result = on('d,v\n2024-01-15,10\n2024-02-15,9\n', '--group-by-month max:v --rolling 2:max:max_v');
  expect(result).toMatchObject({
    status: 0,
    stdout: 'month,max_v,max2_max_v\n2024-01,10,10\n2024-02,9,10\n',
  });
  expect(on('d,v\n2024-01-15,x\n', '--group-by-month max:v --rolling 2:max:max_v').status).toBe(2);
});
