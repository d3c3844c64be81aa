// Reads dates that are kept as plain numbers without a sign. date-cells.ts explains the states.
import {
  countRead,
  DATE,
  fractionNano,
  INSTANT,
  leadingDigits,
  put,
  readFraction,
  valueOfEight,
} from './date-cells';
import { INTEGER_SHIFT } from './instants';

const LAST_DAY = 2932896;

/**
 * Counts from 1970 whose last `shift` digits are a fraction of a second. It takes seconds of 9 to 11 digits, from 1973
 * on: the full reader warns when earlier ones suggest a wrong unit.
 */
export function readEpochCounts(
  text: i32,
  starts: i32,
  ends: i32,
  count: i32,
  seconds: i32,
  nanos: i32,
  states: i32,
  shift: i32,
): void {
  let read = 0;
  for (let row = 0; row < count; row++) {
    if (load<u8>(states + row) !== 0) continue;
    const start = text + load<i32>(starts + (row << 2));
    const end = text + load<i32>(ends + (row << 2));
    const high = load<u64>(start) ^ 0x3030303030303030;
    const low = load<u64>(start, 8) ^ 0x3030303030303030;
    const lowDigits = inline.always(leadingDigits(low));
    const more = shift === 0 ? min(lowDigits, end - start - 8) : end - start - 8 - shift;
    if (
      <u32>(more - 1) > 2 ||
      more > lowDigits ||
      inline.always(leadingDigits(high)) < 8 ||
      (high & 0xff) === 0
    )
      continue;
    let at = start + 8 + more;
    let nano = 0;
    if (at < end) {
      if (shift === 0 && load<u8>(at++) !== 0x2e) continue;
      if (inline.always(readFraction(at, end)) !== end) continue;
      nano = fractionNano;
    }
    const scale = more === 2 ? 100 : more === 1 ? 10 : 1000;
    const second =
      <i64>inline.always(valueOfEight(high)) * scale + inline.always(valueOfEight(low << ((8 - more) << 3)));
    inline.always(put(row, INSTANT, second, nano, seconds, nanos, states));
    read++;
  }
  countRead(read, read);
}

/** Whole days from `firstDay`. Counts below `lowest` are left. */
export function readDayCounts(
  text: i32,
  starts: i32,
  ends: i32,
  count: i32,
  seconds: i32,
  nanos: i32,
  states: i32,
  firstDay: i32,
  lowest: i32,
): void {
  let read = 0;
  for (let row = 0; row < count; row++) {
    const start = text + load<i32>(starts + (row << 2));
    const length = text + load<i32>(ends + (row << 2)) - start;
    const digits = load<u64>(start) ^ 0x3030303030303030;
    if (load<u8>(states + row) !== 0 || length === 0 || inline.always(leadingDigits(digits)) < length)
      continue;
    const days = <i32>inline.always(valueOfEight(digits << ((8 - length) << 3)));
    if (days < lowest || firstDay + days > LAST_DAY) continue;
    inline.always(put(row, DATE, <i64>(firstDay + days) * 86400, 0, seconds, nanos, states));
    read++;
  }
  countRead(read, 0);
}

/** As `readEpochCounts`, for whole numbers that are no text, in place. False unless it takes all that are not empty. */
export function splitEpochCounts(counts: i32, nulls: i32, count: i32, perSecond: f64, nanos: i32): bool {
  store<u8>(nulls + count, 1);
  const divisors = f64x2.splat(perSecond);
  const nanosPerUnit = f64x2.splat(1e9 / perSecond);
  const shifts = f64x2.splat(INTEGER_SHIFT);
  const firsts = f64x2.splat(1e8);
  const ends = f64x2.splat(1e11);
  let fit = i64x2.splat(-1);
  for (let row = 0; row < count; row += 2, counts += 16) {
    const flags = i64x2.extend_low_i32x4_u(i32x4.extend_low_i16x8_u(v128.load8x8_u(nulls + row)));
    const empties = i64x2.ne(flags, i64x2.splat(0));
    const units = v128.andnot(v128.load(counts), empties);
    const seconds = f64x2.floor(f64x2.div(units, divisors));
    fit = v128.and(fit, v128.or(empties, v128.and(f64x2.ge(seconds, firsts), f64x2.lt(seconds, ends))));
    const rest = f64x2.add(f64x2.mul(f64x2.sub(units, f64x2.mul(seconds, divisors)), nanosPerUnit), shifts);
    v128.store(counts, seconds);
    v128.store64_lane(nanos + (row << 2), i32x4.shuffle(rest, rest, 0, 2, 0, 2), 0);
  }
  return i64x2.all_true(fit);
}
