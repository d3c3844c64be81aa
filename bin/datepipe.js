#!/usr/bin/env node
const { readFileSync } = require('node:fs');

/** The bytes that `ulimit -v` allows, if it is set. Only Linux enforces it. */
function addressSpaceLimit() {
  if (process.platform !== 'linux') return undefined;
  try {
    return (
      Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1]) || undefined
    );
  } catch {
    return undefined;
  }
}

async function start(limits = {}) {
  const args = process.argv.slice(2);
  const load = () => require('./load.cjs').command();
  const { main } = await require('./threads.cjs').loadBesideWorker(args, limits.maxThreads, load);
  await main(args, limits);
}

const limit = addressSpaceLimit();
if (limit === undefined) start();
else require('./limited.cjs').startWithin(limit, start);
