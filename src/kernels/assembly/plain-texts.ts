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

/** Lists where each of `count` values starts, with its length. Returns the longest's length, or -1 if they pass `end`. */
export function findPlainTexts(at: u32, end: u32, count: i32, list: i32): i32 {
  let longest: u32 = 0;
  for (const stop = list + (count << 2); list < stop; list += 4) {
    const length = load<u32>(at);
    if (<u64>at + 4 + length > end) return -1;
    store<u32>(list, at);
    longest = max(longest, length);
    at += 4 + length;
  }
  return longest;
}

/** Copies the listed values that `codes` name to `out`, and returns the end. The bounds are as in `listPlainTexts`. */
export function gatherPlainTexts(
  list: i32,
  codes: i32,
  count: i32,
  out: i32,
  shift: i32,
  starts: i32,
  ends: i32,
): i32 {
  for (let at = 0; at < count << 2; at += 4) {
    const from = load<i32>(list + (load<i32>(codes + at) << 2));
    store<i32>(starts + at, out + 4 + shift);
    out = inline.always(copyBytes(from, 4 + load<i32>(from), out));
    store<i32>(ends + at, out + shift);
  }
  return out;
}
