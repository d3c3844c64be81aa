/** The work that follows a grouping's pass, in pieces that any thread can do. */
import type { DataType } from '../columns/types.js';
import type { Spill } from '../storage/spill.js';
import { Arena } from './arena.js';
import { countingTo } from './arrays.js';
import { copyOf, GroupTable, type Groups } from './groups.js';
import type { WeekPair } from './merged-weeks.js';
import { orderOf } from './order.js';
import { NO_PERIOD } from './periods.js';
import { pickSpans, type Spans } from './spans.js';
import type { GroupSpec } from './spec.js';
import { DistinctCounter } from './spill/distinct.js';
import type { RangeSlices } from './spill/ranges.js';
import { Runs, type GroupRun } from './spill/runs.js';

/** Counts some buckets of the `distinct` at `aggregate`. Its answer is groups, or a run of them. */
export interface CountTask {
  readonly aggregate: number;
  readonly pieces: Float64Array;
}

/** Merges a range of groups. Its answer is a `MergedRange`. */
export interface MergeTask extends RangeSlices {
  /** For each aggregate, the greatest detail that any group has. */
  readonly details: readonly number[];
}

/** A finished stretch of the result. Plain data. */
export interface MergedRange {
  readonly run: GroupRun;
  /** Of the aggregates, going by these groups alone. */
  readonly types: readonly DataType[];
  readonly mergedWeeks?: WeekPair;
  /** For `--fill`. */
  readonly contents?: RangeContents;
}

export interface RangeContents {
  /** How many groups have no period. */
  readonly undated: number;
  /** The different periods of the others, in order. */
  readonly periods: readonly number[];
  readonly keys: Spans;
}

/** More counts than this are sorted by the thread that made them. */
const MOST_UNSORTED_GROUPS = 16_384;

/** Does tasks for one thread, and keeps its tables from one to the next. */
export class TaskRunner {
  private readonly arena = new Arena();
  private readonly runs: Runs;
  private readonly table: GroupTable;
  private readonly counter: DistinctCounter;

  constructor(
    private readonly spec: GroupSpec,
    readonly spill: Spill,
  ) {
    this.runs = new Runs(spill);
    this.table = new GroupTable(spec);
    this.counter = new DistinctCounter(spill);
  }

  count({ aggregate, pieces }: CountTask): Groups | GroupRun {
    const groups = this.counter.count(pieces, aggregate);
    return groups.series.length > MOST_UNSORTED_GROUPS
      ? this.runs.write(groups, orderOf(groups))
      : copyOf(groups);
  }

  merge(task: MergeTask): MergedRange {
    const { table, runs } = this;
    for (const slice of task.slices) table.merge(runs.read(slice, task, this.arena.reset()));
    const merged = finishRange(this.spec, table, task.details, runs);
    table.clear();
    return merged;
  }
}

/** Sorts groups to which nothing more will be added, and writes them as a part of the result. */
export function finishRange(
  { period }: GroupSpec,
  table: GroupTable,
  details: readonly number[],
  runs: Runs,
): MergedRange {
  table.refine(details);
  const types = table.accumulators.map((accumulator) => accumulator.finish(table.count).type);
  const groups = table.save(true);
  const order = orderOf(groups);
  return {
    // Only --fill looks groups up by their keys.
    run: runs.writeMerged(groups, order, period?.fill !== undefined),
    types,
    mergedWeeks: table.weeks?.example(order),
    contents: period?.fill && contentsOf(groups, order),
  };
}

function contentsOf({ periods, series, keys }: Groups, order: Int32Array): RangeContents {
  const different: number[] = [];
  let undated = 0;
  for (const group of order) {
    if (periods[group] === NO_PERIOD) undated++;
    else if (periods[group] !== different.at(-1)) different.push(periods[group]);
  }
  const isUsed = new Uint8Array(keys.bounds.length - 1);
  for (const code of series) isUsed[code] = 1;
  const used = countingTo(isUsed.length).filter((code) => isUsed[code]);
  return { undated, periods: different, keys: pickSpans(keys, used) };
}
