// The records of sorting/records.ts, which says what their headers hold.
import { copyBytes } from './span-table';

export const NANOS = 8;
export const BLOCK = 12;
export const ROW = 16;
export const LENGTH = 20;
export const HEADER_BYTES = 24;

/** So many records are fetched together, so that the waits for memory overlap. */
const ROUND = 64;
/** Takes what was fetched, or the compiler would leave the loads out. */
const FETCHED = memory.data(4);

/** Writes a record for each of `rows`, which point into the other arrays. Returns the end. */
export function writeRowRecords(
  rows: i32,
  count: i32,
  block: i32,
  lines: i32,
  seconds: i32,
  nanos: i32,
  text: i32,
  starts: i32,
  ends: i32,
  out: i32,
): i32 {
  for (let at = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at) << 2;
    const start = load<i32>(starts + row);
    const length = load<i32>(ends + row) - start;
    store<f64>(out, load<f64>(seconds + (row << 1)));
    store<i32>(out, load<i32>(nanos + row), NANOS);
    store<i32>(out, block, BLOCK);
    store<i32>(out, load<i32>(lines + row), ROW);
    store<i32>(out, HEADER_BYTES + length, LENGTH);
    out = inline.always(copyBytes(text + start, length, out + HEADER_BYTES));
  }
  return out;
}

/** Copies the records that start at `starts`, and replaces each start by that of the copy. Returns their size. */
export function copyRecords(records: i32, starts: i32, count: i32, out: i32): i32 {
  let size = 0;
  for (; count > 0; count -= ROUND, starts += ROUND << 2) {
    const end = starts + (min(count, ROUND) << 2);
    let bits = 0;
    for (let at = starts; at < end; at += 4)
      bits |= load<i32>(records + load<i32>(at)) | load<i32>(records + load<i32>(at), 64);
    store<i32>(FETCHED, bits);
    for (let at = starts; at < end; at += 4) {
      const record = records + load<i32>(at);
      store<i32>(at, size);
      size = inline.always(copyBytes(record, load<i32>(record, LENGTH), out + size)) - out;
    }
  }
  return size;
}
