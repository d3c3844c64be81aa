/** The first pass of a window: each row's key, time and operands go to the spill, split into buckets by key. */
import type { Batch } from '../columns/batch.js';
import type { Encoder } from '../columns/consumer.js';
import type { Column } from '../columns/types.js';
import { NO_NULLS, type TimestampVector } from '../columns/vectors.js';
import type { RecordBuffer } from '../sorting/records.js';
import { readRange, SortedRuns, writeRun, type Run } from '../sorting/runs.js';
import type { Spill } from '../storage/spill.js';
import { SeriesRecords } from './records.js';

/** Enough that a bucket's records and keys mostly fit in a core's cache. */
const BUCKET_COUNT = 128;
/** The most bytes of records that a thread sorts at once. */
const CHUNK_BYTES = 24 << 20;
/** A block can be a whole row group of any size, so its records are spilled whenever they pass this. */
const PART_BYTES = 32 << 20;

/** Where the records of some consecutive rows lie. Plain data. */
export interface Part {
  readonly position: number;
  /** Where each bucket ends, counted from `position`. */
  readonly ends: Int32Array;
  /** The first and last times as seconds and nanoseconds, if the rows are in order. */
  readonly span?: readonly [number, number, number, number];
}

/** Rows without a time have no record. */
export class BucketEncoder implements Encoder<Part[]> {
  private readonly records: SeriesRecords;
  private readonly parts: Part[] = [];
  private span: Part['span'];
  private isSorted = true;

  constructor(
    private readonly time: Column,
    keys: readonly Column[],
    operands: readonly Column[],
    private readonly spill: Spill,
  ) {
    this.records = new SeriesRecords(keys, operands, BUCKET_COUNT);
  }

  write(batch: Batch): void {
    const times = batch.timestamps(this.time);
    const { nulls } = times;
    const rows = nulls === NO_NULLS ? batch.selected : batch.selected.filter((row) => !nulls[row]);
    if (rows.length === 0) return;
    this.records.add(batch, times, rows);
    if (this.isSorted) this.follow(times, rows);
    if (this.records.length > PART_BYTES) this.endPart();
  }

  finish(): Part[] {
    if (this.records.length > 0) this.endPart();
    return this.parts.splice(0);
  }

  private endPart(): void {
    const { bytes, ends } = this.records.finish();
    const span = this.isSorted ? this.span : undefined;
    [this.span, this.isSorted] = [undefined, true];
    this.parts.push({ position: this.spill.write(bytes), ends, span });
  }

  private follow(times: TimestampVector, rows: Int32Array): void {
    const { seconds, nanos } = times;
    const [firstSec, firstNanos, lastSec, lastNanos] = this.span ?? [
      seconds[rows[0]],
      nanos[rows[0]],
      -Infinity,
      0,
    ];
    const last = rows[rows.length - 1];
    this.isSorted = areInOrder(times, rows, lastSec, lastNanos);
    this.span = [firstSec, firstNanos, seconds[last], nanos[last]];
  }
}

function areInOrder(
  { seconds, nanos }: TimestampVector,
  rows: Int32Array,
  lastSec: number,
  lastNanos: number,
): boolean {
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (seconds[row] < lastSec || (seconds[row] === lastSec && nanos[row] < lastNanos)) return false;
    lastSec = seconds[row];
    lastNanos = nanos[row];
  }
  return true;
}

/** All records of some keys. Plain data. */
export interface Bucket {
  /** A position and a length for each part, in the input's order. */
  readonly slices: Float64Array;
  readonly isSorted: boolean;
}

export function* bucketsOf(parts: readonly Part[]): Iterable<Bucket> {
  const isSorted = parts.every(({ span }, at) => {
    const before = parts[at - 1]?.span;
    return span && (!before || (span[0] - before[2] || span[1] - before[3]) >= 0);
  });
  for (let bucket = 0; bucket < BUCKET_COUNT; bucket++) {
    const slices = parts.flatMap(({ position, ends }) => {
      const start = bucket === 0 ? 0 : ends[bucket - 1];
      return ends[bucket] > start ? [position + start, ends[bucket] - start] : [];
    });
    if (slices.length > 0) yield { slices: Float64Array.from(slices), isSorted };
  }
}

/**
 * Reads a bucket in the order of time, a chunk at a time. Each yields where its records start in `records`, or
 * undefined when they already lie in order.
 */
export function* readBucket(
  { slices, isSorted }: Bucket,
  records: RecordBuffer,
  spill: Spill,
): Iterable<Int32Array | undefined> {
  const runs: Run[] = [];
  for (let at = 0; at < slices.length;) {
    const { data } = records;
    records.clear();
    for (; at < slices.length && data.length < CHUNK_BYTES; at += 2) {
      data.reserve(slices[at + 1]);
      spill.readInto(data.bytes, data.length, slices[at], slices[at + 1]);
      data.length += slices[at + 1];
    }
    if (!isSorted) records.addAll();
    if (isSorted) yield undefined;
    else if (at === slices.length && runs.length === 0) yield records.sorted();
    else {
      runs.push(writeRun(records, spill));
      yield new Int32Array(0);
    }
  }
  for (const range of new SortedRuns(runs).ranges(CHUNK_BYTES / 4)) yield readRange(range, records, spill);
}
