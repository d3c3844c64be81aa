// Node 20 optimises functions that run once a batch as eagerly as loops over rows, and that compiling takes a sixth of a
// large run. Later versions have a cheap middle tier. The flag covers the whole process, so only the command sets it.
// A changed flag voids every code cache, so it waits until no thread that has started is still loading its code.

/** About fifteen times V8's own. */
const INTERRUPT_BUDGET = 1_000_000;

/** A count, in shared memory, of the threads that are still loading. Undefined where V8 needs no pacing. */
function createPace() {
  return process.versions.node.startsWith('20.') ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
}

function willLoad(pace) {
  if (pace) Atomics.add(pace, 0, 1);
}

function hasLoaded(pace) {
  if (pace && Atomics.sub(pace, 0, 1) === 1)
    require('node:v8').setFlagsFromString(`--interrupt-budget=${INTERRUPT_BUDGET}`);
}

module.exports = { createPace, willLoad, hasLoaded };
