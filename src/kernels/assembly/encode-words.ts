/**
 * Gives each value of 4 or 8 bytes its code among `entries`, of which there are `known`, and adds those that are new.
 * Returns how many there are then, or -1 once there would be over `most`, or when nearly all of the first `sample`
 * values differ. `slots` has room for 2 ** `slotBits` codes.
 */
export function encodeWords(
  values: i32,
  count: i32,
  width: i32,
  entries: i32,
  known: i32,
  most: i32,
  sample: i32,
  codes: i32,
  slots: i32,
  slotBits: i32,
): i32 {
  const unused = 64 - (width << 3);
  memory.fill(slots, 0, 4 << slotBits);
  // Days, weekdays and counts lie so close together that their low bits are a slot of their own.
  const mask = (1 << slotBits) - 1;
  const isDense = width === 4 && spread(values, count, entries, known) <= <u32>mask;
  for (let code = 0; code < known; code++) {
    const word = load<u64>(entries + code * width);
    store<i32>(
      isDense
        ? slots + (((<i32>word) & mask) << 2)
        : inline.always(slotOf(word << unused, entries, width, slots, slotBits)),
      code + 1,
    );
  }
  for (let index = 0; index < count; index++) {
    const word = load<u64>(values + index * width);
    const slot = isDense
      ? slots + (((<i32>word) & mask) << 2)
      : inline.always(slotOf(word << unused, entries, width, slots, slotBits));
    if (load<i32>(slot) === 0) {
      if (known === most || (known === sample && index - known < known >> 5)) return -1;
      store<u64>(entries + known * width, word);
      store<i32>(slot, ++known);
    }
    store<i32>(codes + (index << 2), load<i32>(slot) - 1);
  }
  return known;
}

/** The slot that holds the value's code plus one, or the free one where that belongs. */
function slotOf(value: u64, entries: i32, width: i32, slots: i32, slotBits: i32): i32 {
  const unused = 64 - (width << 3);
  let slot = <i32>(((value ^ (value >> 32)) * 0x9e3779b97f4a7c15) >> (64 - slotBits));
  for (
    let taken: i32;
    (taken = load<i32>(slots + (slot << 2))) !== 0;
    slot = (slot + 1) & ((1 << slotBits) - 1)
  ) {
    if (load<u64>(entries + (taken - 1) * width) << unused === value) break;
  }
  return slots + (slot << 2);
}

/** The greatest less the least of two arrays of ints. The first has at least one. */
function spread(values: i32, count: i32, more: i32, moreCount: i32): u32 {
  let lows = i32x4.splat(load<i32>(values));
  let highs = lows;
  const inFours = count & ~3;
  for (let at = 0; at < inFours << 2; at += 16) {
    lows = i32x4.min_s(lows, v128.load(values + at));
    highs = i32x4.max_s(highs, v128.load(values + at));
  }
  for (let index = inFours; index < count + moreCount; index++) {
    const one = v128.load32_splat(index < count ? values + (index << 2) : more + ((index - count) << 2));
    lows = i32x4.min_s(lows, one);
    highs = i32x4.max_s(highs, one);
  }
  lows = i32x4.min_s(lows, i32x4.shuffle(lows, lows, 2, 3, 0, 1));
  highs = i32x4.max_s(highs, i32x4.shuffle(highs, highs, 2, 3, 0, 1));
  return (
    max(i32x4.extract_lane(highs, 0), i32x4.extract_lane(highs, 1)) -
    min(i32x4.extract_lane(lows, 0), i32x4.extract_lane(lows, 1))
  );
}
