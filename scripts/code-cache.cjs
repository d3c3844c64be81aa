// Runs a few small jobs, and saves the code that V8 compiled for them.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { setFlagsFromString } = require('node:v8');
const { command, library, saveCache } = require('../bin/load.cjs');

const CHAINS = [
  ['--format', 'EEEE HH:mm', '--to-date', '--day-of-week=iso'],
  ['--since', '2024-03-31', '--group-by-week', 'sum:ms,count', '--key', 'start', '--by', 'user'],
];

/**
 * The cache marks each function that reached the baseline compiler, and every run would compile those at their first
 * call. And a collection of garbage could drop code before it is saved. V8 accepts the cache only under its usual flags.
 */
const PAUSED_FLAGS = ['sparkplug', 'flush-bytecode'];

async function warm(folder) {
  for (const flag of PAUSED_FLAGS) setFlagsFromString(`--no-${flag}`);
  const { statusOf } = await command();
  const [csv, parquet] = ['fixtures/events.csv', join(folder, 'events.parquet')];
  await library().run({ input: csv, output: parquet });
  // Each run of the command listens for signals.
  process.setMaxListeners(0);
  const runs = [csv, parquet].flatMap((input) =>
    CHAINS.flatMap((chain) =>
      ['csv', 'parquet'].map((extension) => [input, ...chain, '-o', join(folder, `out.${extension}`)]),
    ),
  );
  for (const args of runs) if (await statusOf(args)) throw new Error(`datepipe ${args.join(' ')} failed`);
  for (const flag of PAUSED_FLAGS) setFlagsFromString(`--${flag}`);
  saveCache();
}

const folder = mkdtempSync(join(tmpdir(), 'datepipe-build-'));
warm(folder).finally(() => rmSync(folder, { recursive: true }));
