import { unlessAborted } from '../../shared/abort.js';

interface Tasks<Item, Result> {
  /** How many items may be under way. Asked again for each. */
  capacity(): number;
  /** The places that an item takes. By default one. */
  sizeOf?(item: Item): number;
  start(item: Item): Promise<Result>;
  deliver(item: Item, result: Result): Promise<void>;
}

/**
 * Works on several items at once, and delivers them one at a time in their order. A slow delivery slows the reading,
 * and the failure thrown is the first in that order.
 */
export async function inOrder<Item, Result>(
  items: AsyncIterable<Item>,
  tasks: Tasks<Item, Result>,
  signal?: AbortSignal,
): Promise<void> {
  const stop = new AbortController();
  const passOn = (): void => stop.abort(signal!.reason);
  signal?.throwIfAborted();
  signal?.addEventListener('abort', passOn);
  const iterator = items[Symbol.asyncIterator]();
  const underWay: { done: Promise<void>; size: number }[] = [];
  let taken = 0;
  let last = Promise.resolve();

  async function next(): Promise<IteratorResult<Item>> {
    try {
      return await iterator.next();
    } catch (error) {
      await last;
      throw error;
    }
  }

  try {
    for (let step; !(step = await unlessAborted(next(), stop.signal)).done;) {
      const item = step.value;
      const result = tasks.start(item);
      // A failure is thrown only after the items before it have been delivered.
      result.catch(() => {});
      last = last.then(async () => {
        const value = await result;
        stop.signal.throwIfAborted();
        await tasks.deliver(item, value);
      });
      last.catch((error) => stop.abort(error));
      const size = tasks.sizeOf?.(item) ?? 1;
      underWay.push({ done: last, size });
      for (taken += size; taken >= tasks.capacity(); taken -= underWay.shift()!.size)
        await unlessAborted(underWay[0].done, stop.signal);
    }
    await unlessAborted(last, stop.signal);
  } finally {
    signal?.removeEventListener('abort', passOn);
    // Not awaited, since it queues behind a read that a silent pipe may never answer.
    iterator.return?.().catch(() => {});
  }
}
