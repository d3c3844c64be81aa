import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { datepipe, scratch, shell } from '../support/command.js';

/** Every file beneath the folder, with its text. */
function contents(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map((file) => join(file.parentPath, file.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'utf8')]));
}

const sortedLines = (text: string) => text.split('\n').sort();

test.each([
  ['csv', 200],
  ['parquet', 1500],
])('%s in %i partitions needs few handles, and gets a file in each', (format, count) => {
  const csv = `n,key\n${Array.from({ length: 30_000 }, (_, row) => `${row},${row % count}\n`).join('')}`;
  const cwd = scratch({ 'in.csv': csv });
  const line = `ulimit -n 64; datepipe in.csv --partition-by key --output-format ${format} -o out && datepipe out`;
  const { stdout, stderr } = shell(line, { cwd });
  expect(stderr).toBe('');
  expect(sortedLines(stdout).join() === sortedLines(csv).join()).toBe(true);
  expect(Object.keys(contents(join(cwd, 'out'))).length).toBe(count);
});

test('awkward values stay inside the folder, and read back', () => {
  const names = {
    '..': '..',
    '../../x': '..%2F..%2Fx',
    '/': '%2F',
    'a\\b': 'a%5Cb',
    'a=b:c': 'a%3Db%3Ac',
    '%41': '%2541',
    a: 'a',
    'a ': 'a ',
    東京: '東京',
    '': '__HIVE_DEFAULT_PARTITION__',
    __HIVE_DEFAULT_PARTITION__: '%5F_HIVE_DEFAULT_PARTITION__',
  };
  const input = `n,key\n${Object.keys(names)
    .map((value, row) => `${row},${value}\n`)
    .join('')}`;
  const cwd = scratch();
  datepipe(['--partition-by', 'key', '-o', 'out'], { cwd, input });
  expect(contents(cwd)).toEqual(
    Object.fromEntries(
      Object.values(names).map((name, row) => [`out/key=${name}/part-00000.csv`, `n\n${row}\n`]),
    ),
  );
  expect(sortedLines(datepipe(['out'], { cwd }).stdout)).toEqual(sortedLines(input));
});

test('a value too long for a name fails, and leaves nothing', () => {
  const cwd = scratch();
  const { status, stderr } = datepipe(['--partition-by', 'key', '-o', 'out'], {
    cwd,
    input: `n,key\n1,${'é'.repeat(130)}\n`,
  });
  expect([status, stderr, readdirSync(cwd)]).toEqual([1, expect.stringContaining('too long'), []]);
});

test("other writers' names are read: escaped UTF-8, markers and leading zeros", () => {
  const cwd = scratch({
    'in/city=K%C3%B6ln%20Ost/month=03/data_0.csv': 'n\n1\n',
    'in/_SUCCESS': '',
    'in/.part.crc': 'x',
  });
  expect(datepipe(['in'], { cwd }).stdout).toBe('n,city,month\n1,Köln Ost,03\n');
});

test('--since and --until do not read the rows of a partition outside them', () => {
  const cwd = scratch({
    'in/day=2024-01-01/a.csv': 'n\nbad\n',
    'in/day=2024-01-02/a.csv': 'n\n2\n',
    'in/day=__HIVE_DEFAULT_PARTITION__/a.csv': 'n\n3\n3\n3,too long\n',
  });
  expect(datepipe(['in', '--since', '2024-01-02', '--until', '2024-01-02'], { cwd })).toMatchObject({
    stdout: 'n,day\n2,2024-01-02\n',
    stderr: '',
  });
});

const OLD = { 'out/key=a/part-00000.csv': 'n\n1\n', 'out/key=b/part-00007.csv': 'n\n2\n' };
const NEW = { 'out/key=b/part-00000.csv': 'n\n3\n', 'out/key=c/part-00000.csv': 'n\n4\n' };
const MERGED = { 'out/key=a/part-00000.csv': 'n\n1\n', ...NEW };
const input = 'n,key\n3,b\n4,c\n';
const JOB = ['--partition-by', 'key', '-o', 'out'];

describe('--overwrite', () => {
  test.each([
    ['partitions', MERGED],
    ['all', NEW],
  ])('%s', (mode, expected) => {
    const cwd = scratch(OLD);
    expect(datepipe([...JOB, `--overwrite=${mode}`], { cwd, input }).status).toBe(0);
    expect(contents(cwd)).toEqual(expected);
  });

  test.each([
    ['is missing', [], OLD, 'the folder exists'],
    ['meets a stranger', ['--overwrite=all'], { ...OLD, 'out/key=a/notes.txt': 'x' }, 'would delete'],
    ['would replace one', ['--overwrite=partitions'], { ...OLD, 'out/key=b/notes.txt': 'x' }, 'would delete'],
    [
      'meets other columns',
      ['--overwrite=partitions'],
      { 'out/x=1/part-0.csv': 'n\n' },
      'not partitioned by key',
    ],
    [
      'meets another format',
      ['--overwrite=partitions'],
      { 'out/key=a/part-0.parquet': 'x' },
      '--output-format',
    ],
    ['meets a file', ['--overwrite=all'], { out: 'x' }, 'is a file'],
  ])('that %s changes nothing', (_, args, files, reason) => {
    const cwd = scratch(files);
    const { status, stderr } = datepipe([...JOB, ...args], { cwd, input });
    expect([status, stderr, contents(cwd)]).toEqual([2, expect.stringContaining(reason), files]);
  });
});

describe('a swap', () => {
  /** Runs the job, and does `action` in it just before its rename numbered `at`. The first is of the journal. */
  function swapWith(at: number, action: string) {
    const preload = `const fs = require('node:fs');
      const { renameSync } = fs;
      let count = 0;
      fs.renameSync = (...args) => {
        if (++count === ${at}) ${action};
        renameSync(...args);
      };`;
    const [cwd, tools] = [scratch(OLD), scratch({ 'preload.cjs': preload })];
    const env = { NODE_OPTIONS: `--require ${join(tools, 'preload.cjs')}` };
    return { cwd, ...datepipe([...JOB, '--overwrite=partitions'], { cwd, input, env }) };
  }

  test.each([2, 3, 4])('that is killed before rename %i is finished by the next reader', (at) => {
    const { cwd, status } = swapWith(at, "process.kill(process.pid, 'SIGKILL')");
    expect(status).toBe(null);
    expect(datepipe(['out'], { cwd }).stdout).toBe('n,key\n1,a\n3,b\n4,c\n');
    expect(contents(cwd)).toEqual(MERGED);
  });

  test('that is killed before it begins leaves the old partitions', () => {
    const { cwd } = swapWith(1, "process.kill(process.pid, 'SIGKILL')");
    expect(datepipe(['out'], { cwd }).stdout).toBe('n,key\n1,a\n2,b\n');
    expect(datepipe([...JOB, '--overwrite=partitions'], { cwd, input }).status).toBe(0);
    expect(contents(cwd)).toEqual(MERGED);
  });

  test('that stalls and is finished by a reader does not then discard the new partitions', () => {
    const reader = `require('node:child_process').execFileSync(process.execPath, [process.argv[1], 'out'], { env: {} })`;
    const { cwd, status } = swapWith(2, reader);
    expect([status, contents(cwd)]).toEqual([0, MERGED]);
  });
});

test('keys that the files hold too are read from the files, unless only some are there', () => {
  const cwd = scratch({ 'all/k=7/0.csv': 'k,n\n007,1\n', 'some/j=1/k=7/0.csv': 'k,n\n007,1\n' });
  expect(datepipe(['all'], { cwd })).toMatchObject({
    status: 0,
    stdout: 'k,n\n007,1\n',
    stderr: expect.stringContaining('holds "k" itself'),
  });
  expect(datepipe(['some'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('has a column "k"'),
  });
});

test.each(['csv', 'parquet', 'delta'])(
  'large and small pieces of %s keep their order in any threads',
  (format) => {
    // The keys of many rows fill pieces that their thread spills, and the rare ones go through the main thread.
    const keyOf = (row: number) =>
      row % 1000 === 0 ? `rare${row % 7}` : row > 100_000 && row < 200_000 ? 'b' : `a${row % 6}`;
    const rows = Array.from({ length: 400_000 }, (_, row) => `${row},text-${row * 31},${keyOf(row)}`);
    const cwd = scratch({ 'in.csv': `n,text,key\n${rows.join('\n')}\n` });
    const keys = [...new Set(rows.map((_, row) => keyOf(row)))].sort();
    const expected = keys.flatMap((key) => rows.filter((_, row) => keyOf(row) === key));
    for (const threads of [1, 3]) {
      const write = `datepipe in.csv --partition-by key --output-format ${format} --threads ${threads} -o out${threads}`;
      const { stdout, stderr } = shell(`${write} && datepipe out${threads}`, { cwd });
      expect([stderr, stdout === `n,text,key\n${expected.join('\n')}\n`]).toEqual(['', true]);
    }
  },
);
