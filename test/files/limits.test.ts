import { expect, test } from 'vitest';
import { datepipe, shell } from '../support/command.js';

const refused = (message: string) => ({ status: 1, stderr: expect.stringContaining(message) });
const numbered = (count: number, text: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, index) => text(index));

test('a quote that is never closed ends the run, though the pipe never does', () => {
  expect(shell(`datepipe --to-date < <(printf 'd,n\\n2024-01-01,"'; yes 2024-01-01,b)`)).toMatchObject(
    refused('standard input:2: the row is longer than 64 MB'),
  );
});

test('so does a header without an end', () => {
  expect(shell(`datepipe --to-date < <(yes | tr -d '\\n')`)).toMatchObject(
    refused('no whole row in its first 16 MB'),
  );
});

test('a row may be just as long as --max-row-size', () => {
  const input = `d,n\n2024-01-01,${'x'.repeat(3 * 2 ** 20 - 11)}\n`;
  expect(datepipe(['--max-row-size', '3MB', '--select', 'd'], { input }).stdout).toBe('d\n2024-01-01\n');
  expect(
    datepipe(['--max-row-size', String(3 * 2 ** 20 - 1), '--select', 'd', '--on-error', 'skip'], { input }),
  ).toMatchObject(refused('raise --max-row-size'));
});

test('a table may have 100,000 columns', () => {
  const tableOf = (count: number): string =>
    `${numbered(count, (n) => `c${n}`).join()}\n2024-01-01${',x'.repeat(count - 1)}\n`;
  const args = ['-c', 'c0', '--last-day', '--select', 'c99999,last_day'];
  expect(datepipe(args, { input: tableOf(100_000) }).stdout).toBe('c99999,last_day\nx,2024-01-31\n');
  expect(datepipe(args, { input: tableOf(100_001) })).toMatchObject(refused('more than 100000 fields'));
});

test('a million groups', () => {
  const rows = numbered(1_000_000, (n) => `2024-01-01,k${String(n).padStart(6, '0')}`);
  const input = `d,k\n${rows.toReversed().join('\n')}\n`;
  const { stdout } = datepipe(['--group-by-day', 'count', '--by', 'k'], { input });
  expect(stdout === `day,k,cnt\n${rows.join(',1\n')},1\n`, stdout.slice(0, 200)).toBe(true);
});
