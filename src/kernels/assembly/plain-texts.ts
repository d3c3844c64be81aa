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
