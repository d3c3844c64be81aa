/** Moves the records of a sort. The results last until the kernel is next used. */
import type { TextEntries } from '../columns/vectors.js';
import { FREE_START, PADDING, sharedKernel, SLOTS } from './kernel.js';
import { ENDS, STARTS, stretchOf } from './stretch.js';

const [, , ROWS, LINES, SECONDS, NANOS] = SLOTS;

/** What the headers of a batch's records hold. */
interface Headers {
  readonly seconds: Float64Array;
  readonly nanos: Int32Array;
  readonly block: number;
  readonly lines: Int32Array;
}

/** A record for each of `rows`, with its entry after a header of `headerBytes`. */
export function rowRecords(
  entries: TextEntries,
  rows: Int32Array,
  headers: Headers,
  headerBytes: number,
): Buffer {
  const kernel = sharedKernel();
  const rowCount = rows[rows.length - 1] + 1;
  const { lowest, highest, size } = stretchOf(entries, rowCount);
  const length = Math.max(0, highest - lowest);
  const out = FREE_START + length;
  kernel.reserve(out + size + rows.length * headerBytes + PADDING);
  const end = kernel.exports.writeRowRecords(
    kernel.put(ROWS, rows, rows.length),
    rows.length,
    headers.block,
    kernel.put(LINES, headers.lines, rowCount),
    kernel.put(SECONDS, headers.seconds, rowCount),
    kernel.put(NANOS, headers.nanos, rowCount),
    kernel.put(FREE_START, entries.bytes.subarray(lowest), length) - lowest,
    STARTS,
    ENDS,
    out,
  );
  return kernel.bytes.subarray(out, end);
}

/** The records at `starts`, side by side. Each start becomes that of its copy. */
export function recordsInOrder(records: Uint8Array, starts: Int32Array): Buffer {
  const kernel = sharedKernel();
  const recordsAt = FREE_START + starts.byteLength;
  const out = recordsAt + records.length;
  kernel.reserve(out + records.length + PADDING);
  kernel.put(recordsAt, records, records.length);
  const size = kernel.exports.copyRecords(
    recordsAt,
    kernel.put(FREE_START, starts, starts.length),
    starts.length,
    out,
  );
  kernel.take(FREE_START, starts, starts.length);
  return kernel.bytes.subarray(out, out + size);
}
