// Texts in Parquet's PLAIN encoding, where each starts with its length.
import { copyBytes } from './span-table';

/**
 * Lists up to `count` values that each start with their length, as far as they end by `end`. Their bounds are their
 * addresses plus `shift`. Returns how many it listed.
 */
export function listPlainTexts(at: u32, end: u32, count: i32, shift: i32, starts: i32, ends: i32): i32 {
  for (let index = 0; index < count; index++) {
    const length = load<u32>(at);
    at += 4;
    if (<u64>at + length > end) return index;
    store<i32>(starts + (index << 2), at + shift);
    at += length;
    store<i32>(ends + (index << 2), at + shift);
  }
  return count;
}

/** Writes each span after its length, and returns the end. */
export function writePlainTexts(text: i32, starts: i32, ends: i32, count: i32, out: i32): i32 {
  for (let at = 0; at < count << 2; at += 4) {
    const start = load<i32>(starts + at);
    const length = load<i32>(ends + at) - start;
    store<i32>(out, length);
    out = inline.always(copyBytes(text + start, length, out + 4));
  }
  return out;
}
