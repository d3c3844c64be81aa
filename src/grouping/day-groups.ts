import type { Batch } from '../columns/batch.js';
import { DayTable } from '../columns/day-table.js';
import type { Column } from '../columns/types.js';
import { NO_NULLS } from '../columns/vectors.js';
import type { PairTable } from './pair-table.js';
import { NO_DAY, type PeriodReader } from './period-reader.js';
import { NO_PERIOD } from './periods.js';

/** Finds the groups of a grouping by a column of dates alone, where a row's day decides. */
export class DayGroups {
  private readonly known = new Map<number, number>();
  private readonly table: DayTable;

  /**
   * Groups that last are looked up by day, in one step. Those of one block are looked up by period, since there are
   * fewer of those to learn again.
   */
  constructor(
    private readonly time: Column,
    private readonly periods: PeriodReader,
    private readonly groups: PairTable,
    private readonly groupsLast: boolean,
  ) {
    this.table = new DayTable((key) => this.groupOf(groupsLast ? periods.periodOf(key) : key));
  }

  /** The group of each selected row. */
  read(batch: Batch): Int32Array {
    const { selected, scratch } = batch;
    const days = selectedDays(batch, this.time);
    const keys = this.groupsLast ? days : this.periods.periodsOf(days, selected.length, scratch.ints());
    return this.table.map(keys, selected.length, scratch.ints());
  }

  clear(): void {
    this.table.clear();
    this.known.clear();
  }

  private groupOf(period: number): number {
    const { known } = this;
    if (!known.has(period)) known.set(period, this.groups.push(period === NO_DAY ? NO_PERIOD : period, 0));
    return known.get(period)!;
  }
}

function selectedDays(batch: Batch, time: Column): Int32Array {
  const { selected, count, scratch } = batch;
  const { values, nulls } = batch.ints(time);
  if (selected.length === count && nulls === NO_NULLS) return values;
  const days = scratch.ints();
  for (let index = 0; index < selected.length; index++)
    days[index] = nulls[selected[index]] ? NO_DAY : values[selected[index]];
  return days;
}
