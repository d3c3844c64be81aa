import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import type { BlockUse } from '../../columns/blocks.js';
import {
  createBlockWork,
  type Assignment,
  type BlockResult,
  type BlockWork,
  type MainThreadOnly,
  type WorkItem,
} from '../block-work.js';
import { createClaim, wins, type Claim } from './messages.js';
import { WorkerThread } from './worker-thread.js';

/** Past this, one thread reading and writing cannot keep more of them busy. */
const MOST_USEFUL_THREADS = 8;
const MAX_THREADS = 64;
/** A run with fewer bytes or milliseconds of work would end before a worker had started. */
const WORTH_WORKERS = { weight: 4 << 20, ms: 50 };
/** Blocks for each thread: enough that a worker has some waiting while the main thread is busy. Small ones go faster. */
const DEPTHS: Record<BlockUse, number> = { text: 4, digest: 2, 'row-group': 2 };
/** A block at which a thread spills its groups takes as long as several others, and its result is small. */
const GROUPING_DEPTH = 4;

interface Job {
  readonly item: WorkItem;
  readonly claim: Claim | undefined;
  resolve(result: BlockResult): void;
  reject(error: unknown): void;
}

/** The threads of a run. The main one takes a block itself whenever the workers have enough, or are not yet worth starting. */
export class WorkerPool {
  /** Settles once the workers of a closed pool have ended. */
  stopped: Promise<unknown> = Promise.resolve();
  private readonly size: number;
  private workers: WorkerThread[] = [];
  /** The workers that have done a part of the assignment. */
  private readonly used = new Set<WorkerThread>();
  private assignment: Assignment | undefined;
  private mainOnly: MainThreadOnly = {};
  private own: Promise<BlockWork> | undefined;
  /** Blocks that the main thread may yet take, in their order. */
  private readonly waiting: Job[] = [];
  /** Blocks that are mostly copied. Every thread takes them after the others, so that no long block is left for the end. */
  private readonly light: Job[] = [];
  private turn: Promise<unknown> = Promise.resolve();
  private depth = DEPTHS.text;
  private ownMs = 0;
  private isClosed = false;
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
    if (weight !== undefined && weight > WORTH_WORKERS.weight) this.startWorkers();
  }

  /** With a `reader`, the main thread reads every block itself. */
  async assign(assignment: Assignment, use: BlockUse, mainOnly: MainThreadOnly): Promise<void> {
    await this.closeOwn();
    this.used.clear();
    const depth = assignment.target === 'end' && use === 'digest' ? GROUPING_DEPTH : DEPTHS[use];
    [this.assignment, this.depth, this.mainOnly] = [assignment, depth, mainOnly];
    if (!mainOnly.reader) for (const worker of this.workers) worker.assign(assignment);
  }

  /**
   * A block that is only a place in a file is offered to a worker, and goes to whichever thread reaches it
   * first. Any other waits until a worker has room, or the main thread has nothing to read or write.
   */
  process(item: WorkItem): Promise<BlockResult> {
    return new Promise((resolve, reject) => {
      const { idlest } = this;
      const job = { item, claim: idlest && !item.block?.memory ? createClaim() : undefined, resolve, reject };
      if (job.claim && item.block?.isCopied) this.light.push(job);
      else if (job.claim) this.send(job, idlest!);
      this.waiting.push(job);
      this.feedWorkers();
      this.turn = this.turn.then(() => this.takeTurn()).catch((error) => this.rejectWaiting(error));
    });
  }

  /** Gives the item to each thread that has done a part of the assignment. No other item may be under way. */
  processInEach(item: WorkItem): Promise<BlockResult[]> {
    const results = [...this.used].map(async (worker) => (await worker.process(item, undefined)).result!);
    if (this.own) results.push(this.own.then((work) => work.process(item)));
    return Promise.all(results);
  }

  /** Drops the items that no thread has begun, and waits for the workers to finish the others. */
  async idle(): Promise<void> {
    this.light.length = 0;
    for (const { claim } of this.waiting.splice(0)) if (claim) wins(claim);
    await Promise.all(this.workers.map((worker) => worker.answered));
  }

  /** Takes back a result's `out`. */
  recycle(memory: ArrayBuffer): void {
    this.spare.push(memory);
  }

  /** No item may follow. */
  stopWorkers(): void {
    if (!this.isClosed) this.stopped = Promise.all(this.workers.map((worker) => worker.stop()));
    this.isClosed = true;
  }

  async close(): Promise<void> {
    this.stopWorkers();
    await this.closeOwn();
  }

  private get idlest(): WorkerThread | undefined {
    if (this.mainOnly.reader) return undefined;
    return this.workers.toSorted((a, b) => a.backlog - b.backlog)[0];
  }

  private feedWorkers(): void {
    for (let worker; this.waiting.length > 0 && !this.waiting[0].claim && (worker = this.idlest);) {
      if (worker.backlog >= this.depth) return;
      this.send(this.waiting.shift()!, worker);
    }
  }

  private send({ item, claim, resolve, reject }: Job, worker: WorkerThread): void {
    worker.process(item, this.spare.pop(), claim).then((outcome) => {
      if (outcome.result) {
        this.used.add(worker);
        resolve(outcome.result);
      } else if (outcome.spare) this.recycle(outcome.spare);
    }, reject);
  }

  /** The main thread works on a block that no worker has room for or has begun. There is a turn for each block. */
  private async takeTurn(): Promise<void> {
    if (this.waiting.length === 0) return;
    // Yields between blocks, so that signals and the workers' replies are handled, and finished blocks are written.
    await setImmediate();
    if (this.isClosed) return;
    if (this.ownMs > WORTH_WORKERS.ms) this.startWorkers();
    for (const job of this.light.splice(0)) this.send(job, this.idlest!);
    this.feedWorkers();
    const heavy = this.waiting.findIndex(({ item }) => !item.block?.isCopied);
    const [job] = this.waiting.splice(Math.max(heavy, 0), 1);
    if (!job) return;
    try {
      const work = await (this.own ??= createBlockWork(this.assignment!, this.mainOnly));
      if (job.claim && !wins(job.claim)) return;
      // Unlike `performance`, this clock loads no modules.
      const startSec = process.uptime();
      job.resolve(await work.process(job.item, this.spare.pop()));
      this.ownMs += (process.uptime() - startSec) * 1000;
    } catch (error) {
      job.reject(error);
    }
  }

  private rejectWaiting(error: unknown): void {
    for (const { reject } of this.waiting.splice(0)) reject(error);
  }

  private startWorkers(): void {
    if (this.workers.length > 0 || this.isClosed || this.mainOnly.reader) return;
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
