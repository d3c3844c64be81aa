import type { Batch } from '../columns/batch.js';
import type { Encoder } from '../columns/consumer.js';
import type { Spill } from '../storage/spill.js';
import type { Accumulator } from './aggregates/accumulator.js';
import { GroupCensus } from './census.js';
import { DayGroups } from './day-groups.js';
import { copyOf, createAccumulators, emptied, MAX_HELD, maxGroupsOf, type Groups } from './groups.js';
import { BlockHolding, ThreadHolding, type Holding } from './holding.js';
import { MergedWeeks } from './merged-weeks.js';
import { orderOf } from './order.js';
import { PairTable } from './pair-table.js';
import { PeriodReader } from './period-reader.js';
import { NO_PERIOD, numberOf, startDayOf } from './periods.js';
import { SeriesTable } from './series.js';
import type { GroupSpec, PeriodSpec } from './spec.js';
import { DistinctValues, type Buckets } from './spill/distinct.js';
import { Runs, type GroupRun } from './spill/runs.js';

/** What one block adds to a grouping. Plain data. */
export interface BlockGroups {
  /** In the order of the rows. */
  readonly parts: (Groups | GroupRun)[];
  /** The values of each `distinct`, with the position of that aggregate. */
  readonly buckets: [number, Buckets][];
  /** The block's earliest and latest day, when periods are to be filled. For weeks by number, a day in each. */
  firstDay: number;
  lastDay: number;
}

/**
 * Groups the rows of one thread. While groups are few, they go to the main thread to be merged at once. When they are
 * many, they go to the spill in order, to be merged by ranges.
 */
export class GroupEncoder implements Encoder<BlockGroups> {
  private readonly series: SeriesTable;
  private readonly groups = new PairTable();
  private readonly periods: PeriodReader | undefined;
  private readonly dayGroups: DayGroups | undefined;
  private readonly distincts: (DistinctValues | undefined)[];
  private readonly runs: Runs;
  private readonly maxGroups: number;
  private readonly census: GroupCensus;
  private readonly valuesInRow: number;
  private accumulators: Accumulator[];
  private readonly holding: Holding;
  private block = emptyBlock();
  /** The values that percentiles keep: now, and in all that this thread has read. */
  private values = { held: 0, all: 0 };

  constructor(
    private readonly spec: GroupSpec,
    private readonly spill: Spill,
  ) {
    const { by, period, aggregates } = spec;
    this.series = new SeriesTable(by, true);
    this.periods = period && new PeriodReader(period);
    this.distincts = aggregates.map(({ distinctOf }) => distinctOf && new DistinctValues(distinctOf));
    this.runs = new Runs(spill);
    this.maxGroups = maxGroupsOf(spec);
    this.census = new GroupCensus(this.maxGroups);
    this.valuesInRow = aggregates.filter(({ keepsValues }) => keepsValues).length;
    this.accumulators = createAccumulators(spec);
    const canSpanBlocks = this.accumulators.every(
      ({ ignoresOrder }, index) => ignoresOrder && !this.distincts[index],
    );
    this.holding = canSpanBlocks ? new ThreadHolding() : new BlockHolding();
    if (period?.time.type.kind === 'date' && by.length === 0)
      this.dayGroups = new DayGroups(period.time, this.periods!, this.groups, canSpanBlocks);
  }

  write(batch: Batch): void {
    const { groups, series, distincts, values, holding } = this;
    const ids = this.dayGroups?.read(batch) ?? this.groupsOf(batch);
    holding.noteBatch(batch.selected.length, groups.count);
    let size = series.size;
    for (const [index, accumulator] of this.accumulators.entries()) {
      accumulator.reserve(groups.count);
      (distincts[index] ?? accumulator).add(batch, ids);
      size += distincts[index]?.size ?? 0;
    }
    if (this.spec.period?.fill) noteDays(batch, this.spec.period, this.block);
    values.held += this.valuesInRow * batch.selected.length;
    if (groups.count > this.maxGroups || values.held > MAX_HELD.values || size > MAX_HELD.bytes) this.flush();
  }

  finish(): BlockGroups {
    return this.holding.spansBlocks ? this.takeBlock() : this.drain();
  }

  /** Gives up the groups that it holds. */
  drain(): BlockGroups {
    if (this.groups.count > 0) this.flush();
    return this.takeBlock();
  }

  private takeBlock(): BlockGroups {
    const { block } = this;
    this.block = emptyBlock();
    return block;
  }

  private groupsOf(batch: Batch): Int32Array {
    const { groups, periods, holding } = this;
    const { selected, scratch } = batch;
    const own = periods?.read(batch) ?? scratch.doubles().fill(0);
    const series = this.series.read(batch, holding.looksUpKeys);
    return holding.looksUp
      ? groups.idsOf(own, series, selected.length, series)
      : groups.append(own, series, selected.length, series);
  }

  private flush(): void {
    const { block, values, distincts } = this;
    const groups = this.save();
    for (const [index, distinct] of distincts.entries())
      if (distinct) block.buckets.push([index, distinct.flush(groups, this.spill)]);
    values.all += values.held;
    values.held = 0;
    const isLarge = values.all > MAX_HELD.values || this.census.findsMany(groups);
    block.parts.push(isLarge ? this.runs.write(groups, orderOf(groups)) : copyOf(groups));
    for (const table of [this.series, this.groups, this.dayGroups]) table?.clear();
    this.accumulators = emptied(this.accumulators, this.spec, groups.series.length);
    this.holding.noteFlush(groups.series.length, groups.keys.bounds.length - 1);
  }

  private save(): Groups {
    const { count } = this.groups;
    const { firsts: periods, seconds: series } = this.groups.list();
    const keys = this.series.keys();
    const states = this.accumulators.map((accumulator) => accumulator.save(count));
    const { period } = this.spec;
    if (!period?.warnsOfMergedYears) return { periods, series, keys, states };
    const numbers = new Map([[NO_PERIOD, NO_PERIOD]]);
    const { block } = this;
    for (const week of periods) {
      if (numbers.has(week)) continue;
      numbers.set(week, numberOf(period.periods, week));
      block.firstDay = Math.min(block.firstDay, startDayOf(period.periods, week));
      block.lastDay = Math.max(block.lastDay, startDayOf(period.periods, week));
    }
    return {
      periods: periods.map((week) => numbers.get(week)!),
      series,
      keys,
      states: [...states, MergedWeeks.stateOf(periods)],
    };
  }
}

function emptyBlock(): BlockGroups {
  return { parts: [], buckets: [], firstDay: Infinity, lastDay: -Infinity };
}

function noteDays(batch: Batch, { time, periods }: PeriodSpec, block: BlockGroups): void {
  const isDate = time.type.kind === 'date';
  const times = isDate ? batch.ints(time).values : batch.timestamps(time).seconds;
  const { nulls } = batch.vector(time);
  const { selected } = batch;
  let { firstDay, lastDay } = block;
  for (let index = 0; index < selected.length; index++) {
    if (nulls[selected[index]]) continue;
    const value = times[selected[index]];
    const day = isDate ? value : periods.zone.dayOf(value);
    if (day < firstDay) firstDay = day;
    if (day > lastDay) lastDay = day;
  }
  Object.assign(block, { firstDay, lastDay });
}
