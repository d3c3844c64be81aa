import { describe, expect, test } from 'vitest';
import { datepipe, scratch } from '../support/command.js';
import { DATE, INT, LONG, metadataOf, parquetOf, rowsOf, STRING, times, written } from './support.js';

const typesIn = (cwd: string) =>
  datepipe(['out.parquet', '--schema', '--output-format', 'jsonl'], { cwd })
    .stdout.trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line).type);

describe('from CSV', () => {
  test('a column gets a type only when every value fits it', () => {
    const cases = [
      ['1', 'NA', 'bigint'],
      ['9223372036854775807', '-9223372036854775808', 'bigint'],
      ['9223372036854775808', '1', 'decimal(38,0)'],
      ['1.5', '-22.25', 'decimal(18,2)'],
      ['1.5e+300', '0.1', 'double'],
      ['true', 'FALSE', 'boolean'],
      ['2024-01-05', '', 'date'],
      ['2024-01-05', '2024-01-05 10:00:00', 'timestamp_ntz'],
      ['2024-01-05T10:00:00Z', '2024-01-05 10:00:00+02:00', 'timestamp'],
      ['2024-01-05T10:00:00Z', '2024-01-05 10:00:00', 'string'],
      ['2024-01-05 10:00:00.123456789', '', 'string'],
      ['2024-02-30', '2024-01-05', 'string'],
      ['00501', '10001', 'string'],
      ['+5', '5', 'string'],
      ['12E3', '5', 'string'],
      ['1e+400', '5', 'string'],
      ['', '', 'string'],
    ];
    const cwd = scratch();
    const lines = [cases.map((_, index) => `c${index}`), cases.map(([a]) => a), cases.map(([, b]) => b)];
    written(cwd, [], `${lines.join('\n')}\n`);
    expect(typesIn(cwd)).toEqual(cases.map(([, , type]) => type));
  });

  test('a misfit in the last row changes the type, whatever the way in and out', async () => {
    const csv = `id,price,late,day\n${times(200_000, (row) => `${row},${row},,2024-01-05\n`).join('')}007,0.5,3,soon\n`;
    const cwd = scratch({ 'in.csv': csv });
    const bytes = written(cwd, ['in.csv', '--threads', '1']);
    expect(typesIn(cwd)).toEqual(['string', 'decimal(18,1)', 'bigint', 'string']);
    const rows = await rowsOf(bytes);
    expect([rows.length, rows[1], rows.at(-1)]).toEqual([
      200_001,
      { id: '1', price: 1, late: null, day: '2024-01-05' },
      { id: '007', price: 0.5, late: 3n, day: 'soon' },
    ]);
    expect(written(cwd, ['--threads', '2'], csv).equals(bytes)).toBe(true);
    expect(datepipe(['in.csv', '--output-format', 'parquet'], { cwd }).bytes.equals(bytes)).toBe(true);
  });

  test('a late misfit does not repeat the rejects on a device', () => {
    const csv = `n,day\n1,never\n${'1,2024-01-05\n'.repeat(900_000)}x,2024-01-05\n`;
    const args = ['in.csv', '-c', 'day', '--last-day', '--rejects', '/dev/stdout', '-o', 'out.parquet'];
    const { stdout } = datepipe(args, { cwd: scratch({ 'in.csv': csv }) });
    expect(stdout.match(/^(?:file|in\.csv),\w+/gm)).toEqual(['file,line', 'in.csv,2']);
  });

  test('--types overrides, and a value that does not fit it is bad', () => {
    const cwd = scratch();
    written(cwd, ['--types', 'qty:int,price:float,*:string'], 'qty,price,zip\n1,2.5,10001\n');
    expect(typesIn(cwd)).toEqual(['int', 'float', 'string']);
    const { status, stderr } = datepipe(['--types', 'n:tinyint', '-o', 'x.parquet'], {
      cwd,
      input: 'n\n1\n128\n',
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining(':3: column "n"')]);
  });
});

describe('of several files', () => {
  const decimal = { type: 'INT32', converted_type: 'DECIMAL', precision: 5, scale: 2 };
  const files = {
    'int.parquet': parquetOf({ n: [INT, [1]], s: [STRING, ['a']] }),
    'long.parquet': parquetOf({ s: [STRING, ['b']], n: [LONG, [2n ** 60n]] }),
    'decimal.parquet': parquetOf({ n: [decimal, [1.25]], s: [STRING, [null]] }),
    'text.parquet': parquetOf({ n: [STRING, ['x']], s: [STRING, ['c']] }),
  };

  test('are widened without loss', () => {
    const cwd = scratch(files);
    written(cwd, ['int.parquet', 'long.parquet', 'decimal.parquet']);
    expect(typesIn(cwd)).toEqual(['decimal(21,2)', 'string']);
    expect(datepipe(['out.parquet'], { cwd }).stdout).toBe('n,s\n1.00,a\n1152921504606846976.00,b\n1.25,\n');
  });

  test('that differ only in being required keep their type', async () => {
    const at = { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'NANOS' } };
    const cwd = scratch({
      'required.parquet': parquetOf({ at: [{ ...at, repetition_type: 'REQUIRED' }, [-1n, 1n]] }),
      'optional.parquet': parquetOf({ at: [at, [null, 2n]] }),
    });
    const stored = async (...args: string[]) =>
      (await rowsOf(written(cwd, ['required.parquet', 'optional.parquet', ...args]))).map((row) => row.at);
    expect(await stored()).toEqual([-1n, 1n, null, 2n]);
    expect(await stored('--since', '1970-01-01')).toEqual([1n, 2n]);
  });

  test('that nothing holds are refused, at the first file that differs', () => {
    const cwd = scratch({ ...files, 'later.parquet': files['text.parquet'] });
    expect(datepipe(['int.parquet', 'text.parquet', 'later.parquet'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('text.parquet: has "n" as string, and int.parquet has it as int'),
    });
  });
});

test.each([
  ['a header alone', 'day\n'],
  ['CSV that is filtered away', 'day\n2020-01-01\n'],
  ['Parquet that is filtered away', parquetOf({ day: [DATE, [1]] })],
])('%s gives a file with columns and no rows', (_, input) => {
  const cwd = scratch();
  expect(metadataOf(written(cwd, ['--since', '2024-01-01', '--last-day'], input)).num_rows).toBe(0n);
  written(cwd, ['out.parquet', '-c', 'last_day', '--day-of-week']);
  expect(datepipe(['out.parquet'], { cwd }).stdout).toBe('day,last_day,day_of_week\n');
});
