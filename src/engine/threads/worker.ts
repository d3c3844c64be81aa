/** The entry of a worker thread. */
import { parentPort } from 'node:worker_threads';
import { createBlockWork, type BlockWork } from '../block-work.js';
import { sentError, transferable, wins, type Command, type Reply } from './messages.js';

const port = parentPort!;
let work: Promise<BlockWork> | undefined;
let unfinished: Int32Array;
let queue = Promise.resolve();

async function handle(command: Command): Promise<void> {
  if ('assignment' in command) {
    (await work?.catch(() => undefined))?.close();
    ({ unfinished } = command);
    work = createBlockWork(command.assignment);
    // A failure is reported with each block.
    work.catch(() => {});
    return;
  }
  try {
    const [ready, { item, spare, claim }] = [await work!, command];
    if (claim && !wins(claim)) return port.postMessage({ spare } satisfies Reply, transferable(spare));
    const result = await ready.process(item, spare);
    port.postMessage({ result } satisfies Reply, transferable(result.out, result.memory));
  } catch (error) {
    port.postMessage({ error: sentError(error) } satisfies Reply);
  } finally {
    Atomics.sub(unfinished, 0, 1);
  }
}

port.on('message', (command: Command) => (queue = queue.then(() => handle(command))));
