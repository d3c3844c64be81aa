// Each folder in cases/ has a cases.json that lists: name; args, or a bash line in `shell`; and optionally
// env, status (default 0), stderr (texts that it must hold, in any case; [] means silence) and close
// (columns compared as numbers). Standard output must equal expected/NAME, where that file exists.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { datepipe, scratch, shell } from './support/command.js';

const CASES = join(import.meta.dirname, 'cases');
const COMMA_OUTSIDE_QUOTES = /,(?=(?:[^"]*"[^"]*")*[^"]*$)/;

/** `actual`, with each cell of the `close` columns that agrees to rounding replaced by the expected one. */
function rounded(actual: string, expected: string, close: string[]) {
  const wanted = expected.split('\n').map((line) => line.split(COMMA_OUTSIDE_QUOTES));
  const settle = (cell: string, row: number, column: number) => {
    const want = wanted[row]?.[column];
    if (!cell || !want || !close.includes(wanted[0][column])) return cell;
    return Math.abs(+cell - +want) <= 1e-9 * Math.max(1, Math.abs(+want)) ? want : cell;
  };
  return actual
    .split('\n')
    .map((line, row) =>
      line
        .split(COMMA_OUTSIDE_QUOTES)
        .map((cell, column) => settle(cell, row, column))
        .join(','),
    )
    .join('\n');
}

describe.each(readdirSync(CASES))('%s', (group) => {
  const cwd = join(CASES, group);
  for (const one of JSON.parse(readFileSync(join(cwd, 'cases.json'), 'utf8'))) {
    test(one.name, () => {
      const setting = { cwd, env: { OUT: scratch(), ...one.env } };
      const { status, bytes, stderr } = one.shell ? shell(one.shell, setting) : datepipe(one.args, setting);

      expect(status, stderr).toBe(one.status ?? 0);
      expect(stderr).not.toMatch(/^\s+at .*:\d+:\d+\)?$/m);
      if (one.stderr?.length === 0) expect(stderr).toBe('');
      for (const text of one.stderr ?? []) expect(stderr.toLowerCase()).toContain(text.toLowerCase());

      const path = join(cwd, 'expected', one.name);
      if (!existsSync(path)) return;
      // latin1 keeps every byte apart.
      const [actual, expected] = [bytes.toString('latin1'), readFileSync(path, 'latin1')];
      expect(one.close ? rounded(actual, expected, one.close) : actual).toBe(expected);
    });
  }
});
