import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';
import { SystemError } from '../../shared/errors.js';
import type { Assignment, WorkItem } from '../block-work.js';
import {
  receivedError,
  transferable,
  type Claim,
  type Command,
  type Outcome,
  type Reply,
} from './messages.js';

interface Waiting {
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

/** One worker, as the main thread sees it. */
export class WorkerThread {
  /** Settles once it has answered for all that it was given, or has failed. */
  answered: Promise<unknown> = Promise.resolve();
  private readonly waiting: Waiting[] = [];
  private readonly unfinished = new Int32Array(new SharedArrayBuffer(4));
  private crash: SystemError | undefined;
  private readonly worker: Worker = createRequire(import.meta.url)('#threads').takeWorker();

  constructor() {
    this.worker.on('message', (reply: Reply) => {
      const next = this.waiting.shift();
      if ('error' in reply) next?.reject(receivedError(reply.error));
      else next?.resolve(reply);
    });
    this.worker.on('error', (cause) => this.fail(String(cause), cause));
    this.worker.on('messageerror', (cause) => this.fail(String(cause), cause));
    this.worker.on('exit', (code) => this.fail(`it ended with status ${code}`));
  }

  /** The blocks that it has yet to finish. Its replies would tell that too late, while the main thread is busy. */
  get backlog(): number {
    return Atomics.load(this.unfinished, 0);
  }

  assign(assignment: Assignment): void {
    this.worker.postMessage({ assignment, unfinished: this.unfinished } satisfies Command);
  }

  process(item: WorkItem, spare: ArrayBuffer | undefined, claim?: Claim): Promise<Outcome> {
    const outcome = new Promise<Outcome>((resolve, reject) => {
      if (this.crash) return reject(this.crash);
      Atomics.add(this.unfinished, 0, 1);
      this.worker.postMessage(
        { item, spare, claim } satisfies Command,
        transferable(item.block?.memory, spare),
      );
      this.waiting.push({ resolve, reject });
    });
    this.answered = outcome.then(
      () => {},
      () => {},
    );
    return outcome;
  }

  stop(): Promise<unknown> {
    return this.worker.terminate();
  }

  private fail(reason: string, cause?: unknown): void {
    this.crash ??= new SystemError(`a worker thread failed: ${reason}`, {
      remedy: 'if memory ran out, try fewer --threads',
      cause,
    });
    for (const { reject } of this.waiting.splice(0)) reject(this.crash);
  }
}
