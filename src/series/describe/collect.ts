/** What each block of rows adds to the description of a column. */
import type { Batch } from '../../columns/batch.js';
import type { Column } from '../../columns/types.js';
import { endRecord, NANOS, RecordBuffer, ROW, SECONDS, startRecord } from '../../sorting/records.js';
import { writeRun, type Run } from '../../sorting/runs.js';
import type { Spill } from '../../storage/spill.js';
import { nanosBetween, type Time } from './gaps.js';

export interface DescribedColumn {
  readonly name: string;
  readonly readAs: string;
  /** Timestamps, which are empty for a bad cell too. */
  readonly times: Column;
  /** 1 for a bad cell. */
  readonly isBad: Column;
}

/** Plain data. */
export interface BlockTimes {
  readonly values: number;
  readonly empty: number;
  readonly bad: number;
  readonly isSorted: boolean;
  /** The first and the last time, in the order of the rows. */
  readonly first?: Time;
  readonly last?: Time;
  /** Its distinct times. In each record, the field for the row's number counts the rows with that time. */
  readonly run: Run;
}

export const ROWS_OF_TIME = ROW;

export class TimeCollector {
  private readonly records = new RecordBuffer();
  private readonly distinct = new RecordBuffer();
  private counts = { values: 0, empty: 0, bad: 0, isSorted: true };
  private first: Time | undefined;
  private readonly last = { epochSec: 0, nano: 0 };

  constructor(
    private readonly column: DescribedColumn,
    private readonly spill: Spill,
  ) {}

  write(batch: Batch): void {
    const { counts, last } = this;
    const { data } = this.records;
    const { seconds, nanos, nulls } = batch.timestamps(this.column.times);
    const isBad = batch.ints(this.column.isBad).values;
    for (const row of batch.selected) {
      if (nulls[row]) {
        counts[isBad[row] ? 'bad' : 'empty']++;
        continue;
      }
      const time = { epochSec: seconds[row], nano: nanos[row] };
      if (counts.values++ === 0) this.first = time;
      else if (nanosBetween(last, time) < 0) counts.isSorted = false;
      last.epochSec = time.epochSec;
      last.nano = time.nano;
      endRecord(data, startRecord(data, time.epochSec, time.nano, 0, 1));
    }
  }

  finish(): BlockTimes {
    const { counts, first, records, distinct } = this;
    this.mergeRepeats();
    const run = writeRun(distinct, this.spill);
    records.clear();
    distinct.clear();
    [this.counts, this.first] = [{ values: 0, empty: 0, bad: 0, isSorted: true }, undefined];
    return { ...counts, first, last: first && { ...this.last }, run };
  }

  /** A column of dates has few distinct values, so little of it then needs to be kept. */
  private mergeRepeats(): void {
    const { records, distinct } = this;
    records.addAll();
    const [{ view }, order] = [records.data, records.sorted()];
    for (let at = 0, rows = 0; at < order.length; at += rows) {
      const [epochSec, nano] = [
        view.getFloat64(order[at] + SECONDS, true),
        view.getInt32(order[at] + NANOS, true),
      ];
      for (rows = 1; at + rows < order.length; rows++) {
        const next = order[at + rows];
        if (view.getFloat64(next + SECONDS, true) !== epochSec || view.getInt32(next + NANOS, true) !== nano)
          break;
      }
      endRecord(distinct.data, startRecord(distinct.data, epochSec, nano, 0, rows));
    }
    distinct.addAll();
  }
}
