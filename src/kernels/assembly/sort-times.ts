import { advance, sizesToStarts } from './deal';

const PAIR_BYTES = 8;
const MAX_DIGIT_BITS = 11;
const PLACES = <i32>memory.data(4 << MAX_DIGIT_BITS);

/** Writes the positions of the times, earliest first, with ties in their order. `room` has 16 bytes for each. */
export function sortTimes(seconds: i32, nanos: i32, count: i32, order: i32, room: i32): void {
  let least: f64 = Infinity;
  let most: f64 = -Infinity;
  let fractions = 0;
  let isSorted = true;
  for (let at = 0; at < count; at++) {
    const own = load<f64>(seconds + (at << 3));
    store<i32>(order + (at << 2), at);
    fractions |= load<i32>(nanos + (at << 2));
    if (own < least && own !== -Infinity) least = own;
    if (own > most && own !== Infinity) most = own;
    if (!isSorted || at === 0) continue;
    const before = load<f64>(seconds + ((at - 1) << 3));
    isSorted =
      own === before ? load<i32>(nanos + (at << 2)) >= load<i32>(nanos + ((at - 1) << 2)) : own > before;
  }
  if (isSorted) return;
  if (least > most) least = most = 0;

  // From the least significant word to the most. The infinities sit just outside the others.
  if (fractions !== 0) {
    for (let at = 0; at < count; at++) store<i32>(room + at * PAIR_BYTES, load<i32>(nanos + (at << 2)));
    sortByKeys(room, count, fractions, order);
  }
  const span = most - least + 2;
  for (let shift: u64 = 0; shift < 64 && (<u64>span) >> shift !== 0; shift += 32) {
    for (let at = 0; at < count; at++) {
      const own = load<f64>(seconds + (load<i32>(order + (at << 2)) << 3)) - least + 1;
      const key: f64 = own < 0 ? 0 : own > span ? span : own;
      store<i32>(room + at * PAIR_BYTES, <i32>((<u64>key) >> shift));
    }
    sortByKeys(room, count, <i32>min<u64>((<u64>span) >> shift, u32.MAX_VALUE), order);
  }
}

/** Each pair is a key, which the caller has set, and a position. */
function sortByKeys(pairs: i32, count: i32, largest: i32, order: i32): void {
  for (let at = 0; at < count; at++) store<i32>(pairs + at * PAIR_BYTES, load<i32>(order + (at << 2)), 4);
  const sorted = sortPairs(pairs, pairs + count * PAIR_BYTES, count, largest);
  for (let at = 0; at < count; at++) store<i32>(order + (at << 2), load<i32>(sorted + at * PAIR_BYTES, 4));
}

/**
 * A stable radix sort of pairs of 32-bit words, by their first words, none of which has more bits than `largest`.
 * `spare` has room for as many pairs. Returns which of the two addresses holds the result.
 */
function sortPairs(pairs: i32, spare: i32, count: i32, largest: i32): i32 {
  const size = count * PAIR_BYTES;
  const keyBits = 32 - clz(largest);
  const passes = max(1, (keyBits + MAX_DIGIT_BITS - 1) / MAX_DIGIT_BITS);
  // Digits of one width, since fewer places to write to stay in the cache.
  const bits = (keyBits + passes - 1) / passes;
  const mask = (1 << bits) - 1;
  for (let shift = 0; shift < keyBits; shift += bits) {
    memory.fill(PLACES, 0, 4 << bits);
    for (let at = pairs; at < pairs + size; at += PAIR_BYTES)
      advance(PLACES + (((load<i32>(at) >>> shift) & mask) << 2), PAIR_BYTES);
    sizesToStarts(PLACES, 1 << bits);
    for (let at = pairs; at < pairs + size; at += PAIR_BYTES) {
      const pair = load<u64>(at);
      store<u64>(spare + advance(PLACES + ((((<i32>pair) >>> shift) & mask) << 2), PAIR_BYTES), pair);
    }
    const sorted = spare;
    spare = pairs;
    pairs = sorted;
  }
  return pairs;
}
