// Zstandard's streams are read backwards. A place in one is the number of bits before it, counted from a base address.

/** Where a stream that ends at `end` starts to be read, or -1 if it lacks its closing mark. */
export function topOf(base: i32, start: i32, end: i32): i32 {
  const last = end > start ? <i32>load<u8>(end - 1) : 0;
  return last === 0 ? -1 : ((end - base) << 3) - (clz(last) - 23);
}

/** At least 57 bits from `place` upwards. */
export function bitsFrom(base: i32, place: i32): u64 {
  return load<u64>(base + (place >> 3)) >> (<u64>(place & 7));
}

/** At least 57 bits below `place`, at the top of the word. */
export function bitsBelow(base: i32, place: i32): u64 {
  const shift: u64 = -place & 7;
  return load<u64>(base + ((place - 57) >> 3)) << shift;
}

export function lowBits(word: u64, count: i32): i32 {
  return (<i32>word) & ((1 << count) - 1);
}

export function log2(value: i32): i32 {
  return 31 - clz(value);
}
