// Loops over positions in other arrays.

/** Replaces each code by its entry of `table`. Returns the bits that any of those has. */
export function translateCodes(codes: i32, count: i32, table: i32): i32 {
  let bits = 0;
  for (let at = codes, end = codes + (count << 2); at < end; at += 4) {
    const entry = load<i32>(table + (load<i32>(at) << 2));
    store<i32>(at, entry);
    bits |= entry;
  }
  return bits;
}

/** Copies the entries, of 4 or 8 bytes, that `codes` name. */
export function gatherWords(entries: i32, width: i32, codes: i32, count: i32, out: i32): void {
  const end = codes + (count << 2);
  if (width === 4)
    for (; codes < end; codes += 4, out += 4) store<i32>(out, load<i32>(entries + (load<i32>(codes) << 2)));
  else
    for (; codes < end; codes += 4, out += 8) store<i64>(out, load<i64>(entries + (load<i32>(codes) << 3)));
}

/** Writes a byte for each position: 1 if the double there is 0. Returns whether any is. */
export function flagZeros(doubles: i32, positions: i32, count: i32, flags: i32): bool {
  let all = 0;
  for (let index = 0; index < count; index++) {
    const flag = <i32>(load<i64>(doubles + (load<i32>(positions + (index << 2)) << 3)) === 0);
    store<u8>(flags + index, flag);
    all |= flag;
  }
  return all !== 0;
}

/** Lists the rows by their keys, and within one key in order. It writes over `counts`, the rows of each key. */
export function orderByKey(keys: i32, count: i32, counts: i32, keyCount: i32, order: i32): void {
  for (let slot = counts; slot < counts + (keyCount << 2); slot += 4) {
    const size = load<i32>(slot) << 2;
    store<i32>(slot, order);
    order += size;
  }
  for (let row = 0; row < count; row++) {
    const slot = counts + (load<i32>(keys + (row << 2)) << 2);
    const to = load<i32>(slot);
    store<i32>(to, row);
    store<i32>(slot, to + 4);
  }
}

/** Gives each row whose level is `highest` the next of `from`, and marks the others empty, with 0 as their pick. */
export function pickPresent(levels: i32, count: i32, highest: i32, from: i32, picks: i32, nulls: i32): void {
  for (let row = 0; row < count; row++) {
    const isPresent = <i32>(load<i32>(levels + (row << 2)) === highest);
    store<i32>(picks + (row << 2), load<i32>(from) & -isPresent);
    store<u8>(nulls + row, isPresent ^ 1);
    from += isPresent << 2;
  }
}

export function countEqual(values: i32, count: i32, wanted: i32): i32 {
  let found = 0;
  for (let at = 0; at < count << 2; at += 4) found += <i32>(load<i32>(values + at) === wanted);
  return found;
}
