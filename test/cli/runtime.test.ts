import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BIN, ROOT, scratch, shell } from '../support/command.js';

test('the code cache is used by the Node that made it, and by no other', () => {
  const cwd = scratch();
  for (const name of ['bin', 'dist', 'package.json'])
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  const usesCache = () =>
    shell(`"${process.execPath}" -p "require('./bin/load.cjs').usesCache"`, { cwd }).stdout;
  expect(usesCache()).toBe('true\n');

  const path = join(cwd, 'dist/datepipe.cjs.cache');
  const { node } = process.versions;
  const stamped = readFileSync(path, 'latin1').replace(
    `"node":"${node}"`,
    `"node":"${node.replace(/\d/g, '9')}"`,
  );
  writeFileSync(path, stamped, 'latin1');
  expect(usesCache()).toBe('false\n');
});

test('a finished run ends without process.exit, which can deadlock', () => {
  const cwd = scratch({
    'in.csv': 'd\n2024-03-05\n',
    'spy.cjs': 'process.exit = () => process.reallyExit(99);',
  });
  const env = { NODE_OPTIONS: '--require ./spy.cjs' };
  expect(shell('datepipe in.csv --last-day', { cwd, env }).status).toBe(0);
  expect(shell('datepipe in.csv --last-dya', { cwd, env }).status).toBe(2);
});

describe.runIf(process.platform === 'linux')('under a limit of 4 GB on address space', () => {
  const LIMIT = 'ulimit -v 4000000';

  test('many threads convert to Parquet and group it', () => {
    const cwd = scratch({ 'in.csv': `d,n\n${'2024-03-05,2\n'.repeat(1_500_000)}` });
    const line = `${LIMIT}; datepipe in.csv --last-day --threads 16 --compression zstd -o out.parquet &&
      datepipe out.parquet -c d --group-by-year sum:n --threads 16`;
    expect(shell(line, { cwd })).toMatchObject({
      status: 0,
      stdout: 'year,sum_n\n2024,3000000\n',
      stderr: '',
    });
  });

  test("a shell's descriptors and the exit status are passed on", () => {
    const { status, stderr } = shell(`${LIMIT}; datepipe <(printf 'd\\n2024-02-30\\n') -c d --last-day`);
    expect(stderr).toContain('"2024-02-30" is not a date');
    expect(status).toBe(1);
  });

  test.each([
    ['SIGTERM', [143, null]],
    ['SIGKILL', [null, 'SIGKILL']],
  ] as const)('%s ends the whole run', async (signal, ending) => {
    const child = spawn('bash', ['-c', `${LIMIT}; exec "$@"`, '-', process.execPath, BIN, '--last-day']);
    onTestFinished(() => void child.kill('SIGKILL'));
    child.stdin.on('error', () => {}).write(`d\n${'2024-03-05\n'.repeat(500_000)}`);
    await once(child.stdout, 'readable');
    child.kill(signal);
    // Standard output closes only when no process is left that could write to it.
    const [closed] = await Promise.all([once(child, 'close'), text(child.stdout)]);
    expect(closed).toEqual(ending);
  });
});

describe('with an input that is large enough for workers', () => {
  const LARGE = `d\n${'2024-03-05\n'.repeat(1_000_000)}`;
  const NO_WORKERS = `require('node:worker_threads').Worker = function () { throw new Error('no threads left'); };`;
  const env = { NODE_OPTIONS: '--require ./refuse.cjs' };

  test('a command that needs none ends as usual', () => {
    const cwd = scratch({ 'in.csv': LARGE, 'refuse.cjs': NO_WORKERS });
    for (const setting of [{ cwd }, { cwd, env }]) {
      expect(shell('datepipe in.csv --version', setting)).toMatchObject({ status: 0, stderr: '' });
      expect(shell('datepipe in.csv --last-dya', setting).status).toBe(2);
      expect(shell('datepipe in.csv --aggregate count --threads 1', setting).stdout).toBe('cnt\n1000000\n');
    }
  });

  test('a worker that cannot start fails the command, or the promise of the library', () => {
    const cwd = scratch({ 'in.csv': LARGE, 'refuse.cjs': NO_WORKERS });
    const { status, stderr } = shell('datepipe in.csv --last-day --threads 2 -o out.csv', { cwd, env });
    expect([status, stderr]).toEqual([3, expect.stringContaining('no threads left')]);
    // A stream has no size, so the workers start only after some work.
    const script = `const { Readable } = require('node:stream');
      const input = Readable.from((function* () { yield 'd\\n'; for (;;) yield '2024-03-05\\n'.repeat(100_000); })());
      require(process.argv[2]).library().run({ input, output: 'out.csv', threads: 2 }).catch((error) => console.log(error.message));`;
    writeFileSync(join(cwd, 'main.cjs'), script);
    const library = shell(`"${process.execPath}" main.cjs "${join(ROOT, 'bin/load.cjs')}"`, { cwd, env });
    expect(library).toMatchObject({ status: 0, stdout: 'no threads left\n' });
  });
});
