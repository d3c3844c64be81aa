import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import type { Block, BlockUse } from '../formats/source.js';
import { createBlockWork, type Assignment, type BlockResult, type BlockWork } from './block-work.js';
import { WorkerThread } from './worker-thread.js';

/** Past this, one thread reading and writing cannot keep more of them busy. */
const MOST_USEFUL_THREADS = 8;
const MAX_THREADS = 64;
/** Less work than these is done before a worker could start. */
const WORTH_WORKERS = { weight: 4 << 20, ms: 50 };
/** Blocks for each thread: enough that a worker has some waiting while the main thread is busy. Small ones go faster. */
const DEPTHS: Record<BlockUse, number> = { text: 4, digest: 2, 'row-group': 2 };

/** The threads of a run. The main one takes a block itself whenever the workers have enough, or are not yet worth starting. */
export class Crew {
  private readonly size: number;
  private workers: WorkerThread[] = [];
  private assignment: Assignment | undefined;
  private own: Promise<BlockWork> | undefined;
  private turn: Promise<unknown> = Promise.resolve();
  private depth = DEPTHS.text;
  private ownMs = 0;
  private readonly spare: ArrayBuffer[] = [];

  constructor(threads: number | undefined) {
    this.size = Math.min(threads ?? Math.min(availableParallelism(), MOST_USEFUL_THREADS), MAX_THREADS);
  }

  /** How many blocks may be under way at once. */
  get capacity(): number {
    return (this.workers.length + 1) * this.depth + 1;
  }

  /** For a large input, lets the workers start while the run is still being planned. */
  expect(weight: number | undefined): void {
    if (weight !== undefined && weight > WORTH_WORKERS.weight) this.hire();
  }

  async assign(assignment: Assignment, use: BlockUse): Promise<void> {
    await this.closeOwn();
    [this.assignment, this.depth] = [assignment, DEPTHS[use]];
    for (const worker of this.workers) worker.assign(assignment);
  }

  /** Blocks are placed one after another, so that each choice is made on fresh news. */
  process(block: Block): Promise<BlockResult> {
    const placed = this.turn.then(() => this.place(block));
    this.turn = placed.catch(() => {});
    return placed.then(({ result }) => result);
  }

  private async place(block: Block): Promise<{ result: BlockResult | Promise<BlockResult> }> {
    if (this.ownMs > WORTH_WORKERS.ms) this.hire();
    // Lets signals be heard between blocks, and the workers' replies.
    await setImmediate();
    const [idlest] = this.workers.toSorted((a, b) => a.backlog - b.backlog);
    if (idlest?.backlog < this.depth) return { result: idlest.process(block, this.spare.pop()) };
    const work = await (this.own ??= createBlockWork(this.assignment!));
    const startMs = performance.now();
    const result = work.process(block, this.spare.pop());
    this.ownMs += performance.now() - startMs;
    return { result };
  }

  /** Takes back a result's `out`. */
  recycle(memory: ArrayBuffer): void {
    this.spare.push(memory);
  }

  async dismiss(): Promise<void> {
    for (const worker of this.workers) worker.stop();
    await this.closeOwn();
  }

  private hire(): void {
    if (this.workers.length > 0) return;
    this.workers = Array.from({ length: this.size - 1 }, () => new WorkerThread());
    if (this.assignment) for (const worker of this.workers) worker.assign(this.assignment);
  }

  private async closeOwn(): Promise<void> {
    await this.turn;
    const { own } = this;
    this.own = undefined;
    (await own?.catch(() => undefined))?.close();
  }
}
