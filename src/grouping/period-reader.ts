import { SECONDS_PER_DAY } from '../dates/civil.js';
import type { Batch } from '../columns/batch.js';
import { onClock } from '../columns/clocks.js';
import { DayTable } from '../columns/day-table.js';
import { NO_NULLS, type IntVector, type TimestampVector } from '../columns/vectors.js';
import { NO_PERIOD, numberOf, periodAt } from './periods.js';
import type { PeriodSpec } from './spec.js';

/** Stands for an empty date, and lies beyond every day that a step can make. */
export const NO_DAY = 0x7fffffff;

/**
 * Whether rows are grouped by their period's number from the start, which keeps the groups of a block few.
 * Otherwise a number is taken only when blocks are merged.
 */
function numbersEarly({ key, warnsOfMergedYears, periods }: PeriodSpec): boolean {
  return key === 'number' && !warnsOfMergedYears && periods.unit !== 'year';
}

/** Gives the period of each of a batch's selected rows. */
export class PeriodReader {
  private readonly days: DayTable;
  private readonly givesNumbers: boolean;

  constructor(private readonly spec: PeriodSpec) {
    this.givesNumbers = numbersEarly(spec);
    this.days = new DayTable((day) => this.periodOf(day));
  }

  read(batch: Batch): Float64Array {
    const { time } = this.spec;
    const { selected } = batch;
    const result = batch.scratch.doubles();
    if (time.type.kind === 'date') this.readDays(batch.ints(time), batch, result);
    else this.readInstants(batch.timestamps(time), batch, result);
    const { nulls } = batch.vector(time);
    if (nulls === NO_NULLS) return result;
    for (let index = 0; index < selected.length; index++)
      if (nulls[selected[index]]) result[index] = NO_PERIOD;
    return result;
  }

  /** The period of each of some days, or `NO_DAY` for that. */
  periodsOf(days: Int32Array, count: number, periods: Int32Array): Int32Array {
    return this.days.map(days, count, periods);
  }

  periodOf(day: number): number {
    if (day === NO_DAY) return NO_DAY;
    const period = periodAt(this.spec.periods, day * SECONDS_PER_DAY);
    return this.givesNumbers ? numberOf(this.spec.periods, period) : period;
  }

  private readDays({ values }: IntVector, { count, selected, scratch }: Batch, result: Float64Array): void {
    const periods = this.days.map(values, count, scratch.ints());
    if (selected.length === count) result.set(periods);
    else for (let index = 0; index < selected.length; index++) result[index] = periods[selected[index]];
  }

  private readInstants({ seconds }: TimestampVector, batch: Batch, result: Float64Array): void {
    const { periods } = this.spec;
    const { count, selected, scratch } = batch;
    const local = onClock(seconds, count, periods.zone, scratch);
    const lengthSec = periods.lengthSec!;
    for (let index = 0; index < selected.length; index++) {
      const period = Math.floor(local[selected[index]] / lengthSec);
      result[index] = this.givesNumbers ? numberOf(periods, period) : period;
    }
  }
}
