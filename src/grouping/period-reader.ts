import { SECONDS_PER_DAY } from '../dates/civil.js';
import type { Batch } from '../table/batch.js';
import { NO_NULLS, type IntVector, type TimestampVector } from '../table/vectors.js';
import { NO_PERIOD, numberOf, periodAt } from './periods.js';
import type { GroupSpec } from './spec.js';

/** Enough that no two days within 44 years share a slot. */
const DAY_SLOTS = 16_384;

/**
 * Whether rows are grouped by their period's number from the start, which keeps the groups of a block few.
 * Otherwise a number is taken only when blocks are merged.
 */
export function numbersEarly({ key, warnsOfMergedYears, periods }: GroupSpec): boolean {
  return key === 'number' && !warnsOfMergedYears && periods.unit !== 'year';
}

/** Gives the period of each of a batch's selected rows. */
export class PeriodReader {
  /** Every slot starts out with a day that cannot belong to it. */
  private readonly days = new Int32Array(DAY_SLOTS).fill(1, 0, 1);
  private readonly periodsOfDays = new Int32Array(DAY_SLOTS);
  private readonly givesNumbers: boolean;

  constructor(private readonly spec: GroupSpec) {
    this.givesNumbers = numbersEarly(spec);
  }

  read(batch: Batch): Float64Array {
    const { time } = this.spec;
    const { selected } = batch;
    const result = batch.scratch.doubles();
    if (time.type.kind === 'date') this.readDays(batch.ints(time), selected, result);
    else this.readInstants(batch.timestamps(time), selected, result);
    const { nulls } = batch.vector(time);
    if (nulls === NO_NULLS) return result;
    for (let index = 0; index < selected.length; index++)
      if (nulls[selected[index]]) result[index] = NO_PERIOD;
    return result;
  }

  private readDays({ values }: IntVector, rows: Int32Array, result: Float64Array): void {
    const { days, periodsOfDays } = this;
    for (let index = 0; index < rows.length; index++) {
      const day = values[rows[index]];
      const slot = day & (DAY_SLOTS - 1);
      if (days[slot] !== day) this.learn(slot, day);
      result[index] = periodsOfDays[slot];
    }
  }

  private learn(slot: number, day: number): void {
    const { periods } = this.spec;
    const period = periodAt(periods, day * SECONDS_PER_DAY);
    this.days[slot] = day;
    this.periodsOfDays[slot] = this.givesNumbers ? numberOf(periods, period) : period;
  }

  private readInstants({ seconds }: TimestampVector, rows: Int32Array, result: Float64Array): void {
    const { periods } = this.spec;
    const { zone } = periods;
    const lengthSec = periods.lengthSec!;
    for (let index = 0; index < rows.length; index++) {
      const epochSec = seconds[rows[index]];
      const period = Math.floor((epochSec + zone.offsetAt(epochSec)) / lengthSec);
      result[index] = this.givesNumbers ? numberOf(periods, period) : period;
    }
  }
}
