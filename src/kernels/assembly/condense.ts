// Adds up a batch's doubles by group without a rounding error, in a fraction of the operations that two-sums take. Each
// is cut in two at the same binary place, and so few of such halves add up exactly.
import { unknownZero } from './registers';

/** A batch has at most 2 ** 13 rows. The high halves keep 38 bits, which leaves room for their sum. */
const HEADROOM_BITS = 15;
/** The low halves of values that are this many bits below the greatest still add up exactly. */
const MAX_SPREAD_BITS = 26;
const MAX_EXPONENT = 2046;
const LEAST_ROWS_IN_GROUP = 8;

/**
 * Replaces the addends and their groups by two for each group, and returns how many those are. It changes nothing, and
 * returns `count`, when the groups are many or the addends of very different sizes. `room` has 4 bytes for each addend.
 */
export function condenseDoubles(groups: i32, count: i32, addends: i32, room: i32): i32 {
  v128.store(groups + (count << 2), v128.load32_splat(groups));
  store<f64>(addends + (count << 3), 0);
  let lows = v128.load(groups);
  let highs = lows;
  for (let at = groups; at < groups + (count << 2); at += 16) {
    lows = i32x4.min_s(lows, v128.load(at));
    highs = i32x4.max_s(highs, v128.load(at));
  }
  lows = i32x4.min_s(lows, i32x4.shuffle(lows, lows, 2, 3, 0, 1));
  highs = i32x4.max_s(highs, i32x4.shuffle(highs, highs, 2, 3, 0, 1));
  const first = min(i32x4.extract_lane(lows, 0), i32x4.extract_lane(lows, 1));
  const span = max(i32x4.extract_lane(highs, 0), i32x4.extract_lane(highs, 1)) - first + 1;
  if (span > count / LEAST_ROWS_IN_GROUP) return count;
  const shift = shiftFor(addends, count);
  if (shift === 0) return count;

  // Even and odd rows have their own sums, so that rows of one group wait less for each other.
  memory.fill(room, 0, span << 5);
  const sums = room - (first << 5);
  const shifts = f64x2.splat(shift);
  for (let at = 0; at < count << 2; at += 8) {
    const pair = v128.load(addends + (at << 1));
    const high = f64x2.sub(f64x2.add(pair, shifts), shifts);
    const low = f64x2.sub(pair, high);
    const even = sums + (load<i32>(groups + at) << 5);
    const odd = sums + (load<i32>(groups + at, 4) << 5);
    v128.store(even, f64x2.add(v128.load(even), f64x2.shuffle(high, low, 0, 2)));
    v128.store(odd, f64x2.add(v128.load(odd, 16), f64x2.shuffle(high, low, 1, 3)), 16);
  }
  for (let index = 0; index < span; index++, room += 32) {
    v128.store(addends + (index << 4), f64x2.add(v128.load(room), v128.load(room, 16)));
    v128.store64_lane(groups + (index << 3), i32x4.splat(first + index), 0);
  }
  return span << 1;
}

/** The number whose addition rounds each addend to its high half, or 0 when there is none. */
function shiftFor(addends: i32, count: i32): f64 {
  const allBits = i32x4.splat(unknownZero(count) - 1);
  let least = allBits;
  let greatest = i64x2.splat(0);
  for (let at = addends; at < addends + (count << 3); at += 16) {
    const unsigned = i64x2.shl(v128.load(at), 1);
    greatest = i32x4.max_u(greatest, unsigned);
    // Less one, a zero is above all others.
    least = i32x4.min_u(least, i64x2.add(unsigned, allBits));
  }
  const highest = <i32>(max<u32>(i32x4.extract_lane(greatest, 1), i32x4.extract_lane(greatest, 3)) >> 21);
  const lowest = <i32>(min<u32>(i32x4.extract_lane(least, 1), i32x4.extract_lane(least, 3)) >> 21);
  if (highest - lowest > MAX_SPREAD_BITS || highest + HEADROOM_BITS > MAX_EXPONENT) return 0;
  return 1.5 * reinterpret<f64>((<i64>(highest + HEADROOM_BITS)) << 52);
}
