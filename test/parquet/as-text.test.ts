import { expect, test } from 'vitest';
import { datepipe, scratch } from '../support/command.js';
import { DATE, INT, LONG, parquetOf, STRING, times } from './support.js';

const ROWS = 20_000;

test.each([
  ['epoch-s', INT, (row) => 1_700_000_000 + row * 977],
  ['epoch-ms', LONG, (row) => 1_700_000_000_000n + BigInt(row) * 977_001n],
  ['epoch-us', LONG, (row) => 8_999_999_999_999_999n - BigInt(row) * 977_000_000n],
  ['epoch-ns', LONG, (row) => 1_700_000_000_000_000_000n + BigInt(row) * 977_000_000_001n],
])(
  'stored counts of %s are read as their text is, whether or not a batch has odd ones',
  (unit, type, countOf) => {
    const odd = [-1, 0, 86_400].map((count) => (type === INT ? count : BigInt(count)));
    const counts = times(ROWS, (row) => (row % 100 === 7 ? null : (odd[row - 9000] ?? countOf(row))));
    const cwd = scratch({
      'in.parquet': parquetOf({ id: [INT, times(ROWS, (row) => row)], t: [type, counts] }),
      'in.csv': `id,t\n${counts.map((count, row) => `${row},${count ?? ''}\n`).join('')}`,
    });
    const flags = [
      '-c',
      't',
      '--parse',
      unit,
      '--tz',
      'Asia/Kolkata',
      '--format',
      'yyyy-MM-dd HH:mm:ss.SSSSSS',
    ];
    const [stored, text] = ['in.parquet', 'in.csv'].map((name) => datepipe([name, ...flags], { cwd }));
    expect([stored.status, stored.stderr]).toEqual([0, text.stderr]);
    expect(stored.stdout === text.stdout).toBe(true);
  },
);

test('the cells of a large dictionary are quoted where they need it', () => {
  const cells = times(ROWS * 4, (row) =>
    row % 9 ? `${['a', 'a,', '"a', '\n'][row % 4]}${row % ROWS}` : null,
  );
  const days = cells.map(() => new Date(0));
  const input = parquetOf({ d: [DATE, days], t: [STRING, cells] });
  const quoted = (cell) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const { stdout } = datepipe(['--output-format', 'csv'], { input });
  expect(stdout === `d,t\n${cells.map((cell) => `1970-01-01,${quoted(cell ?? '')}\n`).join('')}`).toBe(true);
});

test('empty cells take no room, though the first value is long', () => {
  const long = 'a,b '.repeat(75_000);
  const cwd = scratch({
    'in.parquet': parquetOf({
      d: [DATE, times(8192, () => 0)],
      t: [STRING, times(8192, (row) => (row ? null : long))],
    }),
  });
  const { stdout } = datepipe(['in.parquet', '--sort', '--output-format', 'csv'], { cwd });
  expect(stdout === `d,t\n1970-01-01,"${long}"\n${'1970-01-01,\n'.repeat(8191)}`).toBe(true);
});
