import type { Part } from '../columns/consumer.js';
import type { Collector, CollectorSetup, StageOutput } from '../columns/stage-end.js';
import { MAX_PRECISION, type DataType } from '../columns/types.js';
import type { BlockGroups } from './encoder.js';
import { Filling } from './fill.js';
import { GroupTable, MAX_HELD, maxGroupsOf, type Groups } from './groups.js';
import { mergedWeeksWarning, newYearHint } from './merged-weeks.js';
import { orderOf } from './order.js';
import { outputOf, type ResultSpec } from './output.js';
import { emptySpans } from './spans.js';
import type { GroupSpec } from './spec.js';
import { bucketPieces, type Buckets } from './spill/distinct.js';
import { rangesOf } from './spill/ranges.js';
import { Runs, type GroupRun } from './spill/runs.js';
import { finishRange, type CountTask, type MergedRange, type MergeTask } from './tasks.js';

/** `drain` asks a thread for the groups that it still holds. */
export type Task = 'drain' | CountTask | MergeTask;
export type Answer = BlockGroups | Groups | GroupRun | MergedRange;

/**
 * Merges the groups of blocks in memory for as long as they are few. After that, those and each later block's become
 * runs, which all threads merge by ranges. Either way a group takes its blocks one by one in the input's order, on
 * which `first`, `last` and the last digit of `stddev` depend.
 */
export class GroupCollector implements Collector<BlockGroups, StageOutput<ResultSpec>> {
  private readonly table: GroupTable;
  private readonly writer: Runs;
  private readonly runs: GroupRun[] = [];
  private readonly buckets: Buckets[][];
  private readonly details: number[];
  private readonly days = { firstDay: Infinity, lastDay: -Infinity };

  constructor(
    private readonly spec: GroupSpec,
    private readonly setup: CollectorSetup<Task, Answer>,
  ) {
    this.table = new GroupTable(spec);
    this.writer = new Runs(setup.spill);
    this.buckets = spec.aggregates.map(() => []);
    this.details = spec.aggregates.map(() => 0);
    // As in Spark, a grouping by nothing has one row even when the input has none.
    if (!spec.period && spec.by.length === 0)
      this.take({ periods: new Float64Array(1), series: new Int32Array(1), keys: emptySpans(1), states: [] });
  }

  add({ summary }: Pick<Part<BlockGroups>, 'summary'>): void {
    const { days } = this;
    for (const part of summary.parts) this.take(part);
    for (const [aggregate, buckets] of summary.buckets) this.buckets[aggregate].push(buckets);
    days.firstDay = Math.min(days.firstDay, summary.firstDay);
    days.lastDay = Math.max(days.lastDay, summary.lastDay);
  }

  async finish(): Promise<StageOutput<ResultSpec>> {
    const { spec, setup, runs, details } = this;
    const { period } = spec;
    for (const held of await setup.performInEach('drain')) this.add({ summary: held as BlockGroups });
    await setup.perform(this.countTasks(), (counts) => this.take(counts as Groups | GroupRun));

    const filling = period?.fill && new Filling(period.periods, period.fill, this.days);
    const ranges: Omit<MergedRange, 'contents'>[] = [];
    const takeRange = ({ contents, ...range }: MergedRange): void => {
      ranges.push(range);
      filling?.add(contents!);
    };
    if (runs.length === 0) takeRange(finishRange(spec, this.table, details, this.writer));
    else await setup.perform(this.mergeTasks(), (range) => takeRange(range as MergedRange));

    const weeks = ranges.find(({ mergedWeeks }) => mergedWeeks)?.mergedWeeks;
    const hint = period?.warnsOfMergedYears && newYearHint(this.days);
    if (weeks) setup.notify(mergedWeeksWarning(period!.periods, weeks));
    else if (hint) setup.notify(hint);
    const types = details.map((_, index) => ranges.map((range) => range.types[index]).reduce(wider));
    const results = ranges.map(({ run }) => run);
    return outputOf(spec, { types, details }, results, filling?.finish(), setup.spill);
  }

  private *countTasks(): Iterable<CountTask> {
    for (const [aggregate, buckets] of this.buckets.entries())
      for (const pieces of bucketPieces(buckets)) yield { aggregate, pieces };
  }

  private *mergeTasks(): Iterable<MergeTask> {
    for (const range of rangesOf(this.runs.splice(0))) yield { ...range, details: this.details };
  }

  private take(part: Groups | GroupRun): void {
    const { table, runs, details } = this;
    const isRun = 'position' in part;
    for (let index = 0; index < details.length; index++)
      details[index] = Math.max(
        details[index],
        (isRun ? part.details[index] : part.states[index]?.detail) ?? 0,
      );
    if (isRun) {
      this.spillTable();
      runs.push(part);
    } else if (runs.length > 0) {
      runs.push(this.writer.write(part, orderOf(part)));
    } else {
      table.merge(part);
      if (table.count > maxGroupsOf(this.spec) || table.keys.size > MAX_HELD.bytes) this.spillTable();
    }
  }

  private spillTable(): void {
    const { table } = this;
    if (table.count === 0) return;
    const groups = table.save(false);
    this.runs.push(this.writer.write(groups, orderOf(groups)));
    table.clear();
  }
}

/** The types of an aggregate differ between ranges only when some need more digits. */
function wider(first: DataType, second: DataType): DataType {
  const digits = (type: DataType): number =>
    type.kind === 'decimal' ? (type.precision ?? MAX_PRECISION) : 0;
  return digits(second) > digits(first) ? second : first;
}
