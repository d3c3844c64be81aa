// Starts worker threads. It lies outside the bundle, so that the first can start while that is still loading.
const { statSync } = require('node:fs');
const { createPace, hasLoaded, willLoad } = require('./compiler-pace.cjs');

/** A run on a smaller file would end before a worker had started. */
const LARGE_BYTES = 4 << 20;

let pace;
let waiting;

function newWorker() {
  // The module is loaded only now, which a small run never needs.
  const { Worker } = require('node:worker_threads');
  const worker = new Worker(require.resolve('./worker.cjs'), {
    workerData: pace,
    // The parent's flags may not suit a worker: --input-type, for one, is refused.
    execArgv: [],
    // Workers print nothing, and passing their streams on would load Node's own.
    stdout: true,
    stderr: true,
    // The spill's file outlives the thread that opened it.
    trackUnmanagedFds: false,
    // V8 would let it grow to 48 MB in each thread, though little outlives a batch.
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  });
  willLoad(pace);
  return worker;
}

function takeWorker() {
  const worker = waiting ?? newWorker();
  waiting = undefined;
  worker.ref();
  return worker;
}

/**
 * Calls `load`, which loads the command. If the first argument is a large file or a folder, a worker starts meanwhile.
 * One that the run never takes does no work, and does not keep the process alive.
 */
async function loadBesideWorker(args, maxThreads, load) {
  pace = createPace();
  if (!isLarge(args[0])) return load();
  willLoad(pace);
  const asksForOne = args.some(
    (word, at) => word === '--threads=1' || (word === '--threads' && args[at + 1] === '1'),
  );
  if (!asksForOne && maxThreads !== 1 && require('node:os').availableParallelism() > 1) startEarly();
  const loaded = await load();
  hasLoaded(pace);
  return loaded;
}

function startEarly() {
  const forget = () => (waiting = undefined);
  try {
    waiting = newWorker().on('error', forget).on('exit', forget);
    waiting.unref();
  } catch {
    // A run that needs a worker tries again, and reports the failure.
  }
}

function isLarge(path) {
  try {
    const stats = statSync(path);
    return stats.isDirectory() || stats.size > LARGE_BYTES;
  } catch {
    return false;
  }
}

module.exports = { loadBesideWorker, takeWorker };
