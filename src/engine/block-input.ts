import type { Block, BlockReader, BlockUse } from '../columns/blocks.js';
import type { Aggregation } from '../columns/stage-end.js';
import type { BlockRequest, TableSpec } from '../formats/source.js';
import type { Plan, Stage } from '../plan/plan.js';
import { replanned, type Prepared } from '../plan/prepare.js';
import type { Spill } from '../storage/spill.js';
import { throwFailure, type Origin } from './bad-rows.js';
import { keepsInputRows, type Assignment, type BlockResult } from './block-work.js';
import { bundled, type Bundle } from './bundles.js';
import type { WorkerPool } from './threads/pool.js';
import type { Pass, RunState, StageInput, TakeAnswer } from './stage-input.js';
import { addTallies } from './stage-runner.js';
import { inOrder } from './threads/in-order.js';
import { judgementWarning } from '../formats/layout/judgements.js';
import { DataError, describePlace } from '../shared/errors.js';

/** Where a stage's blocks come from: the input, or the end of the stage before. */
export interface BlockSupply {
  /** The sum of the blocks' weights, when known. */
  readonly weight: number | undefined;
  readonly spec?: unknown;
  readonly reader?: BlockReader;
  blocks(
    use: BlockUse,
    request: Pick<BlockRequest, 'peek' | 'onSkipped' | 'copiesWhole'>,
  ): AsyncIterable<Block> | Iterable<Block>;
  /** Makes the blocks readable more than once. */
  spool?(): Promise<void>;
  recycle?(memory: ArrayBuffer): void;
}

/** What the stages of a run share. */
export interface LocalRun extends RunState {
  readonly table: TableSpec;
  readonly pool: WorkerPool;
  readonly spill?: Spill;
  /** Where each block of the input starts, for rows that reach a later stage. */
  readonly origins: Origin[];
}

/** A block of which all is copied leaves nothing to hold, so the other threads may go far past one that is encoded. */
const COPIED_SIZE = 1 / 16;

type AnyPass = Omit<Pass, 'target'> & Pick<Assignment, 'target'>;

/** Takes rows through a stage, a block at a time on the pool's threads. */
export class BlockInput implements StageInput {
  readonly input: TableSpec | undefined;
  /** The results of the stage's windows. They are found by position, so every pass must cut blocks for one use. */
  private readonly windows: unknown[] = [];
  private fixedUse: BlockUse | undefined;
  private readonly countsBefore: RunState['reporter']['rows'];

  constructor(
    private readonly supply: BlockSupply,
    public prepared: Prepared,
    private readonly index: number,
    private readonly shared: LocalRun,
  ) {
    this.input = keepsInputRows(prepared.plan, index) ? shared.table : undefined;
    this.countsBefore = { ...shared.reporter.rows };
  }

  get stage(): Stage {
    return this.plan.stages[this.index];
  }

  get plan(): Plan {
    return this.prepared.plan;
  }

  get keepsAllRows(): boolean {
    const isFiltered = this.stage.operations.some(({ kind }) => kind === 'filter');
    return this.index === 0 && this.shared.policy.onError !== 'skip' && !isFiltered;
  }

  /** Starting the rejects anew would lose those of earlier stages. */
  get canStartAgain(): boolean {
    return this.index === 0 || !this.shared.policy.keepsRejects;
  }

  run(pass: Pass): Promise<void> {
    return this.pass(this.fixedUse ? { ...pass, use: this.fixedUse, copies: undefined } : pass);
  }

  release(): void {
    this.shared.pool.stopWorkers();
  }

  idle(): Promise<void> {
    return this.shared.pool.idle();
  }

  /** Makes a pass for each of the stage's windows. It must be called before any other pass. */
  async computeWindows(use: BlockUse): Promise<void> {
    while (this.windows.length < this.stage.windows.length) {
      const { window } = this.stage.windows[this.windows.length];
      this.fixedUse = use;
      const aggregation = { use, createCollector: window.createCollector.bind(window) };
      const { results, types } = await this.aggregate(aggregation, 'window');
      this.windows.push(results);
      this.prepared = replanned(this.prepared, 'windowTypes', types);
    }
  }

  /** Takes the rows to the stage's end, or to a window. */
  async aggregate<Outcome>(
    aggregation: Pick<Aggregation<Outcome>, 'use' | 'createCollector'>,
    target: 'end' | 'window',
  ): Promise<Outcome> {
    const { pool, reporter, spill, signal } = this.shared;
    const { use } = aggregation;
    const collector = aggregation.createCollector({
      spill: spill!,
      notify: reporter.notify,
      signal,
      expect: (weight) => pool.expect(weight),
      perform: (tasks, take) => this.perform(tasks, take),
      performInEach: async (task) => (await pool.processInEach({ task })).map(({ summary }) => summary),
    });
    const look = target === 'window' ? 'all' : undefined;
    await this.pass({ target, use, look, take: (part) => collector.add(part) });
    return collector.finish();
  }

  private async pass(pass: AnyPass): Promise<void> {
    const { supply, index, shared } = this;
    const { pool, table, reporter, badRows, origins, signal } = shared;
    const isFirst = index === 0;
    if (pass.look) await supply.spool?.();
    else {
      reporter.rows = { ...this.countsBefore };
      if (isFirst) await badRows.start();
    }
    await pool.assign(this.assignment(pass), pass.use, { reader: supply.reader, signal });

    let [line, weight] = [1, 0];
    const tallies = new Map<string, number>();
    const deliver = async ({ block, index, followers = [] }: Bundle, result: BlockResult): Promise<void> => {
      const { stats, lines, out, length, summary, memory } = result;
      if (isFirst) {
        for (const [at, own] of [block, ...followers].entries()) {
          origins[index + at] = { file: table.files[own.file].name, line: own.firstLine ?? line };
          reportJudgements(own, table.files[own.file].name, shared);
        }
        line = origins[index + followers.length].line + lines;
      }
      const places = this.input ? origins : [];
      if (memory) supply.recycle?.(memory);
      throwFailure(stats, places);
      for (const notice of stats.notices) reporter.notify(notice);
      if (!pass.look) {
        if (isFirst) reporter.rows.read += stats.read;
        reporter.rows.filtered += stats.filtered;
        addTallies(tallies, stats.tallies);
        await badRows.record(stats, places);
      }
      await pass.take({ bytes: Buffer.from(out, 0, length), summary, rows: stats.kept });
      pool.recycle(out);
      weight += followers.reduce((sum, follower) => sum + follower.weight, block.weight);
      const fraction = supply.weight && Math.min(1, weight / supply.weight);
      if (!pass.look) reporter.progress({ rowsRead: reporter.rows.read, fraction });
    };
    // A grouping may take several blocks at once. Where they end shows only in the last digits of a deviation.
    const joinsBlocks = isFirst && pass.target === 'end' && pass.use === 'digest';
    await inOrder(
      joinsBlocks ? bundled(this.blocks(pass)) : this.blocks(pass),
      {
        capacity: () => pool.capacity,
        sizeOf: ({ block }) => (block.isCopied && pass.copies === 'all-columns' ? COPIED_SIZE : 1),
        start: (item) => pool.process(item),
        deliver,
      },
      signal,
    );
    for (const [what, rows] of tallies)
      reporter.notify({ level: 'note', text: `${rows} ${rows === 1 ? 'row' : 'rows'} ${what}` });
  }

  private assignment({ target }: AnyPass): Assignment {
    const { table, policy, spill } = this.shared;
    const { job, findings } = this.prepared;
    return {
      table,
      job,
      findings,
      // A window's pass computes only some columns, so it cannot tell what would be lost. The real pass does.
      policy: target === 'window' ? { ...policy, isInPlace: false } : policy,
      spill: spill?.handle,
      stage: this.index,
      previous: this.supply.spec,
      windows: [...this.windows],
      target,
    };
  }

  private async *blocks({ use, look, copies }: AnyPass): AsyncIterable<Bundle> {
    const { rows } = this.shared.reporter;
    const onSkipped = (count: number): void => {
      if (look) return;
      rows.read += count;
      rows.filtered += count;
    };
    // A peek cuts smaller blocks, in which a window's results would not be found.
    const peek = look === 'start' && this.stage.windows.length === 0;
    let index = 0;
    for await (const block of this.supply.blocks(use, {
      peek,
      onSkipped,
      copiesWhole: copies,
    })) {
      yield { block, index: index++ };
      if (look === 'start') return;
    }
  }

  async perform<Task>(tasks: Iterable<Task>, take: TakeAnswer<Task>): Promise<void> {
    const { pool, reporter, signal } = this.shared;
    await inOrder(
      (async function* () {
        yield* tasks;
      })(),
      {
        capacity: () => pool.capacity,
        start: (task) => pool.process({ task }),
        async deliver(task, { stats, summary, out, length }) {
          for (const notice of stats.notices) reporter.notify(notice);
          await take(summary, task, Buffer.from(out, 0, length));
          pool.recycle(out);
        },
      },
      signal,
    );
  }
}

function reportJudgements({ judgements = [] }: Block, file: string, { policy, reporter }: RunState): void {
  for (const judgement of judgements) {
    const { finding, flag, line, isPassedOver } = judgement;
    if (isPassedOver && policy.isInPlace) {
      throw new DataError(`${finding}, which would be lost, since the output replaces the input`, {
        file,
        line,
        remedy: `add ${flag} to drop such lines, or write to another file`,
      });
    }
    reporter.notify({ level: 'warning', text: describePlace({ file, line }) + judgementWarning(judgement) });
  }
}
