// Arithmetic on timestamps, two at a time. Arrays have room for one more than their count.

/** Adding it leaves a whole number of under 51 bits in the low bits of the double. */
export const INTEGER_SHIFT: f64 = 6755399441055744;

/** For a whole number of under 51 bits. A cast would check its range, in several times the instructions. */
export function longOf(value: f64): i64 {
  return reinterpret<i64>(value + INTEGER_SHIFT) - reinterpret<i64>(INTEGER_SHIFT);
}

export function daysOfSeconds(seconds: i32, count: i32, offsetSec: f64, days: i32): void {
  const offsets = f64x2.splat(offsetSec);
  const dayLengths = f64x2.splat(86400);
  const shifts = f64x2.splat(INTEGER_SHIFT);
  for (let row = 0; row < count; row += 2) {
    const whole = f64x2.add(
      f64x2.floor(f64x2.div(f64x2.add(v128.load(seconds + (row << 3)), offsets), dayLengths)),
      shifts,
    );
    v128.store64_lane(days + (row << 2), i32x4.shuffle(whole, whole, 0, 2, 0, 2), 0);
  }
}

/** Rows whose offset is the least int get no result. It lists those over the offsets, and returns how many. */
export function addOffsets(seconds: i32, offsets: i32, count: i32, sign: i32): i32 {
  let left = 0;
  for (let row = 0; row < count; row++, seconds += 8) {
    const offset = load<i32>(offsets + (row << 2));
    store<f64>(seconds, load<f64>(seconds) + <f64>(offset * sign));
    if (offset === i32.MIN_VALUE) store<i32>(offsets + (left++ << 2), row);
  }
  return left;
}

/** Splits 64-bit counts into seconds and nanoseconds. False when one has over 51 bits, and so must be split by the caller. */
export function splitCounts(counts: i32, count: i32, perSecond: f64, seconds: i32, nanos: i32): bool {
  store<i64>(counts + (count << 3), 0);
  const shifts = f64x2.splat(INTEGER_SHIFT);
  const divisors = f64x2.splat(perSecond);
  const nanosPerUnit = f64x2.splat(1e9 / perSecond);
  let strayBits = i64x2.splat(0);
  for (let row = 0; row < count; row += 2) {
    const shifted = i64x2.add(v128.load(counts + (row << 3)), shifts);
    strayBits = v128.or(strayBits, v128.xor(shifted, shifts));
    const units = f64x2.sub(shifted, shifts);
    const whole = f64x2.floor(f64x2.div(units, divisors));
    const rest = f64x2.add(f64x2.mul(f64x2.sub(units, f64x2.mul(whole, divisors)), nanosPerUnit), shifts);
    v128.store(seconds + (row << 3), whole);
    v128.store64_lane(nanos + (row << 2), i32x4.shuffle(rest, rest, 0, 2, 0, 2), 0);
  }
  return !v128.any_true(i64x2.shr_u(strayBits, 52));
}

/** Whether every timestamp lies from `firstSec` up to `endSec`, and is whole microseconds. */
export function areMicrosWithin(seconds: i32, nanos: i32, count: i32, firstSec: f64, endSec: f64): bool {
  store<f64>(seconds + (count << 3), firstSec);
  v128.store(nanos + (count << 2), i32x4.splat(0));
  const firsts = f64x2.splat(firstSec);
  const ends = f64x2.splat(endSec);
  let wrong = i64x2.splat(0);
  for (let row = 0; row < count; row += 2) {
    const pair = v128.load(seconds + (row << 3));
    wrong = v128.or(wrong, v128.or(f64x2.lt(pair, firsts), f64x2.ge(pair, ends)));
  }
  // Times the inverse of 125, a multiple of 125 gives its quotient, and any other number something larger.
  const inverses = i32x4.splat(0x26e978d5);
  const mostQuotients = i32x4.splat(8000000);
  const lowBits = i32x4.splat(7);
  for (let row = 0; row < count; row += 4) {
    const quotients = i32x4.mul(v128.load(nanos + (row << 2)), inverses);
    wrong = v128.or(wrong, v128.or(i32x4.gt_u(quotients, mostQuotients), v128.and(quotients, lowBits)));
  }
  return !v128.any_true(wrong);
}

const JULIAN_DAY_OF_EPOCH = 2440588;

/**
 * As `splitCounts`, for counts of any size. When values are 12 bytes wide, a Julian day follows each count, as in
 * Parquet's INT96. Returns the greatest distance from 1970, in seconds.
 */
export function splitLargeCounts(
  counts: i32,
  count: i32,
  width: i32,
  perSecond: i32,
  seconds: i32,
  nanos: i32,
): f64 {
  const nanosPerUnit = 1000000000 / perSecond;
  let farthest: i64 = 0;
  for (let row = 0; row < count; row++, counts += width) {
    const units = load<i64>(counts);
    // Division by a constant becomes a multiplication.
    let second = perSecond === 1000000000 ? units / 1000000000 : units / perSecond;
    let rest = <i32>(units - second * perSecond);
    second -= <i64>(rest < 0);
    rest += perSecond & (rest >> 31);
    if (width === 12) second += (<i64>load<i32>(counts, 8) - JULIAN_DAY_OF_EPOCH) * 86400;
    store<f64>(seconds + (row << 3), <f64>second);
    store<i32>(nanos + (row << 2), rest * nanosPerUnit);
    farthest = max(farthest, abs(second));
  }
  return <f64>farthest;
}
