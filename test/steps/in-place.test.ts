import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { datepipe, scratch } from '../support/command.js';

function inPlace(content: string, line: string) {
  const cwd = scratch({ 'in.csv': content });
  const { status, stderr } = datepipe(`in.csv ${line} --on-error null -o in.csv`.split(' '), { cwd });
  return { status, stderr, file: readFileSync(join(cwd, 'in.csv'), 'utf8') };
}

test.each([
  ['a,b\nx,y\n', '-c a --to-date -c b --to-date --as b'],
  ['a,b\n2024-01-01,x\n', '-c a --date-add @b --as a'],
  ['a,b\n2024-01-01,x\n', '-c a --date-add 2147483647 --as a'],
])('a bad row may not empty a cell of the only copy: %j %s', (file, line) => {
  expect(inPlace(file, line)).toEqual({ status: 1, file, stderr: expect.stringContaining('would be lost') });
});

test('a bad row may replace cells that it leaves filled or that were empty', () => {
  expect(
    inPlace('a,b\nx,2024-01-01 10:00\nx,NA\nx,\n', '-c a --to-date -c b --to-date --as b'),
  ).toMatchObject({
    status: 0,
    file: 'a,b,new_date\nx,2024-01-01,\nx,,\nx,,\n',
  });
});
