// A grouping starts on a folder's rows before it has seen every footer.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { datepipe, scratch, shell } from '../support/command.js';
import { DATE, INT, LONG, parquetOf, rowsOf, STRING, times, written } from './support.js';

const DAY = 19_723;
const FILES = 70;
/** No sample of the files includes this one. */
const ODD = 'in/41.parquet';
const SUM = ['in', '-c', 'day', '--group-by-year', 'sum:x,count'];

const usual = parquetOf({ day: [DATE, [DAY, DAY + 1]], x: [INT, [1, 2]] });
const folderWith = (odd: Buffer, others = usual, name = ODD) =>
  scratch({ ...Object.fromEntries(times(FILES, (at) => [`in/${at + 10}.parquet`, others])), [name]: odd });

test.each([
  ['is like the others', usual, '210'],
  ['has wider integers', parquetOf({ day: [DATE, [DAY, DAY]], x: [LONG, [2n ** 40n, 0n]] }), '1099511627983'],
  ['has doubles', parquetOf({ day: [DATE, [DAY, DAY]], x: [{ type: 'DOUBLE' }, [1, 2]] }), '210.0'],
  ['has another order', parquetOf({ x: [INT, [5, 5]], day: [DATE, [DAY, DAY]] }), '217'],
  [
    'has another codec',
    parquetOf({ day: [DATE, [DAY, DAY]], x: [INT, [5, 5]] }, { codec: 'UNCOMPRESSED' }),
    '217',
  ],
  ['is packed', gzipSync(usual), '210'],
])('a file that %s counts once, with its own type', (_, odd, sum) => {
  const cwd = folderWith(odd);
  for (const threads of ['1', '3']) {
    expect(datepipe([...SUM, '--threads', threads, '--report', 'report.json'], { cwd })).toMatchObject({
      status: 0,
      stdout: `year,sum_x,cnt\n2024,${sum},140\n`,
      stderr: '',
    });
    expect(JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8')).rows).toMatchObject({
      read: 140,
      written: 1,
    });
  }
});

test('a Parquet result has the type that the odd file calls for', async () => {
  const cwd = folderWith(parquetOf({ day: [DATE, [DAY]], x: [{ type: 'DOUBLE' }, [0.5]] }));
  expect(await rowsOf(written(cwd, SUM))).toEqual([{ year: '2024', sum_x: 207.5, cnt: 139n }]);
});

test("a file in Spark's legacy calendar is read by that", () => {
  const kvMetadata = [{ key: 'org.apache.spark.version', value: '2.4.8' }];
  const cwd = folderWith(parquetOf({ day: [DATE, [-719_164]], x: [INT, [1]] }, { kvMetadata }));
  const { stdout } = datepipe(['in', '--aggregate', 'min:day'], { cwd });
  expect(stdout).toBe('min_day\n0001-01-01\n');
});

test('a column that only the odd file fills gets its type', () => {
  const empty = parquetOf({
    day: [{ type: 'INT32', logical_type: { type: 'NULL' } }, [null]],
    x: [INT, [1]],
  });
  const { status, stdout } = datepipe(SUM, { cwd: folderWith(usual, empty) });
  expect([status, stdout]).toEqual([0, 'year,sum_x,cnt\n,69,69\n2024,3,2\n']);
});

test('the type of a partition that is passed over counts too', () => {
  const files = times(FILES, (at) => [`in/p=${at + 10}/a.parquet`, usual]);
  const cwd = scratch(Object.fromEntries(files));
  writeFileSync(
    join(cwd, 'in/p=41/a.parquet'),
    parquetOf({ day: [DATE, [DAY]], x: [{ type: 'DOUBLE' }, [1]] }),
  );
  const { stdout } = datepipe(['in', '--where', 'p=12', '--group-by-year', 'sum:x'], { cwd });
  expect(stdout).toBe('year,sum_x\n2024,3.0\n');
});

test.each([
  [Buffer.from('day,x\n2024-01-01,1\n'), 'is not Parquet, unlike in/10.parquet'],
  [Buffer.concat([Buffer.from('text'), usual.subarray(4)]), 'is not Parquet, unlike in/10.parquet'],
  [Buffer.alloc(0), 'is empty'],
  [usual.subarray(0, -3), 'the Parquet file is cut short'],
  [parquetOf({ day: [DATE, [DAY]], x: [STRING, ['1']] }), 'has "x" as string'],
  [parquetOf({ day: [DATE, [3_000_000]], x: [INT, [1]] }), 'is outside the years 0001 to 9999'],
])('a file that does not belong is refused as ever: %#', (odd, reason) => {
  const cwd = folderWith(odd);
  for (const args of [SUM, ['in', '-c', 'day', '--sort']]) {
    const { status, stdout, stderr } = datepipe(args, { cwd });
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toContain(ODD);
    expect(stderr).toContain(reason);
  }
});

test('a pipe before the folder is read once', () => {
  const cwd = folderWith(parquetOf({ day: [DATE, [DAY]], x: [{ type: 'DOUBLE' }, [0.5]] }));
  const { stdout } = shell(`cat in/10.parquet | datepipe - ${SUM.join(' ')}`, { cwd });
  expect(stdout).toBe('year,sum_x,cnt\n2024,210.5,141\n');
});

test('no warning rests on the type that most files have', () => {
  const job = ['in', '-c', 'day', '--group-by-hour', 'count'];
  expect(datepipe(job, { cwd: folderWith(usual) }).stderr).toContain('has only dates');
  const cwd = folderWith(parquetOf({ day: [STRING, ['2024-01-01 10:00']], x: [INT, [1]] }));
  const { status, stderr } = datepipe([...job, '--strict'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toContain(ODD);
  expect(stderr).not.toContain('has only dates');
});
