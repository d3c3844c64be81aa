// The records of a series: the header of sorting/records.ts, the key after its length, and the operands' fields.
import { advance, copyExactly, LABEL_BYTES, sizesToStarts } from './deal';
import { readLength, sizeWithLength, writeLength } from './lengths';
import { BLOCK, HEADER_BYTES, LENGTH, NANOS, ROW } from './records';
import { copyBytes, hashSpan } from './span-table';

/** Another than that of the table which numbers a bucket's keys, in which they would otherwise crowd together. */
const BUCKET_SEED = 1;

/**
 * Writes a record for each of `rows`, labelled for `dealRecords` with the bucket of its key, and returns the end. Keys
 * and operands go by their position in `rows`. `bucketMask` is one less than a power of two.
 */
export function writeSeriesRecords(
  rows: i32,
  count: i32,
  block: i32,
  firstRow: i32,
  seconds: i32,
  nanos: i32,
  keys: i32,
  keyStarts: i32,
  keyEnds: i32,
  operands: i32,
  operandEnds: i32,
  bucketMask: i32,
  out: i32,
): i32 {
  for (let at = 0, operandStart = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    const record = out + LABEL_BYTES;
    const key = keys + load<i32>(keyStarts + at);
    const keyLength = keys + load<i32>(keyEnds + at) - key;
    store<i32>(out, (<i32>(inline.always(hashSpan(key, keyLength, BUCKET_SEED)) >> 48)) & bucketMask);
    store<f64>(record, load<f64>(seconds + (row << 3)));
    store<i32>(record, load<i32>(nanos + (row << 2)), NANOS);
    store<i32>(record, block, BLOCK);
    store<i32>(record, firstRow + row, ROW);
    let end = inline.always(writeLength(record + HEADER_BYTES, keyLength));
    end = inline.always(copyBytes(key, keyLength, end));
    const operandEnd = load<i32>(operandEnds + at);
    end = inline.always(copyBytes(operands + operandStart, operandEnd - operandStart, end));
    operandStart = operandEnd;
    store<i32>(record, end - record, LENGTH);
    store<i32>(out, end - record, 4);
    out = end;
  }
  return out;
}

/** Lists where each record starts, counted from the first, and returns how many there are. */
export function listRecords(records: i32, size: i32, starts: i32): i32 {
  let count = 0;
  for (let at = 0; at < size; at += load<i32>(records + at, LENGTH)) store<i32>(starts + (count++ << 2), at);
  return count;
}

/** Writes the addresses between which the listed records have their keys, and returns the bytes of those. */
export function findKeys(records: i32, starts: i32, count: i32, keyStarts: i32, keyEnds: i32): i32 {
  let size = 0;
  for (let at = 0; at < count << 2; at += 4) {
    const key = records + load<i32>(starts + at) + HEADER_BYTES;
    const length = inline.always(readLength(key));
    const end = key + inline.always(sizeWithLength(length));
    store<i32>(keyStarts + at, end - length);
    store<i32>(keyEnds + at, end);
    size += length;
  }
  return size;
}

/**
 * Copies the listed records to `out` by their keys' codes, and within a key in order. They lose their keys and their
 * lengths. Writes where each key's records end.
 */
export function orderRecordsByKey(
  records: i32,
  starts: i32,
  codes: i32,
  count: i32,
  keyCount: i32,
  ends: i32,
  out: i32,
): void {
  memory.fill(ends, 0, keyCount << 2);
  for (let at = 0; at < count << 2; at += 4) {
    const record = records + load<i32>(starts + at);
    advance(ends + (load<i32>(codes + at) << 2), LENGTH + inline.always(operandBytesOf(record)));
  }
  sizesToStarts(ends, keyCount);
  for (let at = 0; at < count << 2; at += 4) {
    const record = records + load<i32>(starts + at);
    const operandBytes = inline.always(operandBytesOf(record));
    const to = out + advance(ends + (load<i32>(codes + at) << 2), LENGTH + operandBytes);
    v128.store(to, v128.load(record));
    store<i32>(to, load<i32>(record, ROW), ROW);
    inline.always(copyExactly(record + load<i32>(record, LENGTH) - operandBytes, operandBytes, to + LENGTH));
  }
}

function operandBytesOf(record: i32): i32 {
  const keyBytes = inline.always(sizeWithLength(inline.always(readLength(record + HEADER_BYTES))));
  return load<i32>(record, LENGTH) - HEADER_BYTES - keyBytes;
}
