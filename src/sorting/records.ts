import { ByteWriter } from '../columns/byte-writer.js';
import { gatherInts } from '../columns/gather.js';
import { recordsInOrder } from '../kernels/records.js';
import { orderByTime } from './order.js';

/** A record starts with its time, where its row came from, and the length of the rest. These are their offsets. */
export const SECONDS = 0;
export const NANOS = 8;
export const BLOCK = 12;
export const ROW = 16;
const LENGTH = 20;
export const HEADER_BYTES = 24;

/** Returns where the record starts, for `endRecord`. */
export function startRecord(
  out: ByteWriter,
  seconds: number,
  nanos: number,
  block: number,
  row: number,
): number {
  out.reserve(HEADER_BYTES);
  const { view, length: at } = out;
  view.setFloat64(at + SECONDS, seconds, true);
  view.setInt32(at + NANOS, nanos, true);
  view.setInt32(at + BLOCK, block, true);
  view.setInt32(at + ROW, row, true);
  out.length = at + HEADER_BYTES;
  return at;
}

export function endRecord(out: ByteWriter, start: number): void {
  out.view.setInt32(start + LENGTH, out.length - start, true);
}

export function recordEnd(view: DataView, start: number): number {
  return start + view.getInt32(start + LENGTH, true);
}

/** Records in memory, and a list of those that count. Its arrays are used again and again. */
export class RecordBuffer {
  readonly data = new ByteWriter();
  count = 0;
  private starts = new Int32Array(1024);
  private seconds = new Float64Array(1024);
  private nanos = new Int32Array(1024);

  clear(): void {
    this.data.length = this.count = 0;
  }

  /** Lists the record that starts here. */
  add(start: number): void {
    if (this.count === this.starts.length) this.grow();
    const { view } = this.data;
    this.starts[this.count] = start;
    this.seconds[this.count] = view.getFloat64(start + SECONDS, true);
    this.nanos[this.count++] = view.getInt32(start + NANOS, true);
  }

  addAll(): void {
    const { view, length } = this.data;
    for (let at = 0; at < length; at = recordEnd(view, at)) this.add(at);
  }

  /** Where the listed records start, by their time. Ties keep the order of the list. */
  sorted(): Int32Array {
    const { starts, count } = this;
    const order = orderByTime(this.seconds, this.nanos, count);
    gatherInts(starts, order, count, order);
    return order;
  }

  /** Keeps only the records at `starts`, in that order, so that they are then read front to back. It updates `starts`. */
  rearrange(starts: Int32Array): void {
    const sorted = recordsInOrder(this.data.written(), starts);
    this.clear();
    this.data.append(sorted);
  }

  private grow(): void {
    const { starts, seconds, nanos, count } = this;
    (this.starts = new Int32Array(count * 2)).set(starts);
    (this.seconds = new Float64Array(count * 2)).set(seconds);
    (this.nanos = new Int32Array(count * 2)).set(nanos);
  }
}
