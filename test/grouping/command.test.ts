import { expect, test } from 'vitest';
import { datepipe, scratch } from '../support/command.js';

const input = 'd\n2024-01-01\n9999-12-31\n';

test.each(['minute', 'day', 'week', 'year'])('--fill by %s refuses to reach a placeholder', (unit) => {
  expect(datepipe([`--group-by-${unit}`, 'count', '--fill'], { input })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/to 9999-12-31 would add .*\n.*--until/),
  });
});

test('--until leaves the placeholder out, and is where --fill ends', () => {
  expect(datepipe(['--until', '2024-03', '--group-by-month', 'count', '--fill'], { input }).stdout).toBe(
    'month,cnt\n2024-01,1\n2024-02,0\n2024-03,0\n',
  );
});

test('not even the last digit of a double depends on the number of threads', () => {
  const rows = Array.from(
    { length: 500_000 },
    (_, n) => `2024-0${1 + (n % 3)}-15,s${n % 5},${((n * 7919) % 100_003) / 100}\n`,
  );
  const cwd = scratch({ 'big.csv': `d,shop,n\n${rows.join('')}` });
  const [one, three] = ['1', '3'].map(
    (threads) =>
      datepipe(
        [
          'big.csv',
          '--group-by-month',
          'sum:n,avg:n,stddev:n,median:n,distinct:n',
          '--by',
          'shop',
          '--threads',
          threads,
        ],
        { cwd },
      ).stdout,
  );
  expect(one.trim().split('\n')).toHaveLength(16);
  expect(three).toBe(one);
});
