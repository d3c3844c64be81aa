// Reads the usual spellings as seconds on the local clock. A row's state is 1 for a date, 2 with a time, and 0 for
// anything else, which is left to the full reader. Both functions return the number of zeros.
import { epochDay, NO_DAY } from './calendar';

// A program is triples of a kind and two numbers; ../date-program.ts makes it.
const END = 0;
const LITERAL = 1;
const SECTION = 2;
const FIXED = 3;
const VARIABLE = 4;
const FRACTION = 5;
const HALF_DAY = 6;
const NO_DIGIT = 7;
/** Each field is an int in the work area. */
const YEAR = 0;
const MONTH = 4;
const DAY = 8;
const HOUR = 12;
const MINUTE = 16;
const SECOND = 20;
const DIAL = 24;
const SHORT_YEAR = 28;

// prettier-ignore
const ISO = memory.data<u8>([
  // `0000-00-00 00:00`, and the most that each byte of the text may differ from it.
  48, 48, 48, 48, 45, 48, 48, 45, 48, 48, 32, 48, 48, 58, 48, 48,
  9, 9, 9, 9, 0, 9, 9, 0, 9, 9, 255, 9, 9, 0, 9, 9,
  // Where its digits lie, in pairs.
  0, 1, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15, 255, 255, 255, 255,
  // For each pair, in 16 bits: its highest value, its weight, and 10 * 256 + 1, which adds up its digits.
  99, 0, 99, 0, 12, 0, 31, 0, 23, 0, 59, 0, 59, 0, 0, 0,
  100, 0, 1, 0, 32, 0, 1, 0, 16, 14, 60, 0, 1, 0, 0, 0,
  1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10,
], 16);

/** Of the last call. */
export let timedCount = 0;
export let latestTwoDigitYear = 0;
let fractionNano = 0;

export function readIsoDates(
  text: i32,
  starts: i32,
  ends: i32,
  count: i32,
  seconds: i32,
  nanos: i32,
  states: i32,
): i32 {
  const front = v128.load(ISO);
  const frontSlack = v128.load(ISO, 16);
  const order = v128.load(ISO, 32);
  const highest = v128.load(ISO, 48);
  const weights = v128.load(ISO, 64);
  const tens = v128.load(ISO, 80);
  let left = 0;
  let timed = 0;
  for (let row = 0; row < count; row++) {
    const start = text + load<i32>(starts + (row << 2));
    const length = text + load<i32>(ends + (row << 2)) - start;
    const digits = v128.xor(v128.load(start), front);
    const right = i8x16.bitmask(i8x16.eq(i8x16.min_u(digits, frontSlack), digits));
    const tail = load<u32>(start, 16) ^ 0x2e30303a;
    // Century, year, month, day, hour, minute and second, each in a lane of 16 bits.
    const spelled = i16x8.replace_lane(i8x16.swizzle(digits, order), 6, <i16>(tail >> 8));
    const fields = i16x8.shr_u(i16x8.mul(spelled, tens), 8);
    const inRange = i16x8.bitmask(i16x8.eq(i16x8.min_s(fields, highest), fields));
    const sums = i32x4.dot_i16x8_s(fields, weights);
    let clock = 0;
    let nano = 0;
    let state = 0;
    if (length >= 19) {
      const joint = load<u8>(start, 10);
      const isValid =
        ((right ^ 0xffff) | (inRange ^ 0xff) | (tail & 0xf0f0ff) | ((tail + 0x060600) & 0xf0f000)) === 0;
      state = isValid && (joint === 0x20 || joint === 0x54) ? 2 : 0;
      clock = i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
      if (length > 19) {
        if (tail >> 24 !== 0 || readFraction(start + 20, start + min(length, 26)) !== start + length)
          state = 0;
        nano = fractionNano;
      }
    } else if (length === 10) state = <i32>((right & 0x3ff) === 0x3ff && (inRange & 0xf) === 0xf);
    const monthAndDay = i32x4.extract_lane(sums, 1);
    const day =
      state === 0
        ? NO_DAY
        : inline.always(epochDay(i32x4.extract_lane(sums, 0), monthAndDay >> 5, monthAndDay & 31));
    if (day === NO_DAY) state = 0;
    inline.always(put(row, state, day, clock, nano, seconds, nanos, states));
    left += <i32>(state === 0);
    timed += state >> 1;
  }
  timedCount = timed;
  return left;
}

export function readPatternDates(
  text: i32,
  starts: i32,
  ends: i32,
  count: i32,
  seconds: i32,
  nanos: i32,
  states: i32,
  program: i32,
  fields: i32,
  centuryStart: i32,
): i32 {
  let left = 0;
  timedCount = latestTwoDigitYear = 0;
  for (let row = 0; row < count; row++) {
    v128.store(fields, i32x4(1970, 1, 1, 0));
    v128.store(fields, v128.splat<i32>(0), 16);
    fractionNano = 0;
    const given = inline.always(
      walk(program, text + load<i32>(starts + (row << 2)), text + load<i32>(ends + (row << 2)), fields),
    );
    const isShort = (given & (1 << SHORT_YEAR)) !== 0;
    const year = isShort
      ? centuryStart + ((load<i32>(fields, SHORT_YEAR) + 100 - (centuryStart % 100)) % 100)
      : load<i32>(fields, YEAR);
    let hour = load<i32>(fields, HOUR);
    if (given & (1 << DIAL)) {
      const dial = load<i32>(fields, DIAL);
      hour = <u32>(dial - 1) < 12 ? hour + select(0, dial, dial === 12) : 24;
    }
    const month = load<i32>(fields, MONTH);
    const day =
      given === 0 || month > 12 || year > 9999
        ? NO_DAY
        : inline.always(epochDay(year, month, load<i32>(fields, DAY)));
    const clock = inline.always(secondOfDay(hour, load<i32>(fields, MINUTE), load<i32>(fields, SECOND)));
    const hasTime = (given & ((1 << HOUR) | (1 << MINUTE) | (1 << SECOND) | (1 << DIAL))) !== 0;
    const state = day === NO_DAY || clock < 0 ? 0 : 1 + <i32>hasTime;
    inline.always(put(row, state, day, clock, fractionNano, seconds, nanos, states));
    if (isShort && state > 0) latestTwoDigitYear = max(latestTwoDigitYear, year);
    left += <i32>(state === 0);
    timedCount += state >> 1;
  }
  return left;
}

/** Returns a bit for each field that was given, or 0. It never goes back: a section that it enters must fit. */
function walk(step: i32, at: i32, end: i32, fields: i32): i32 {
  if (at === end || load<u8>(at) <= 0x20 || load<u8>(end - 1) <= 0x20) return 0;
  let given = 0;
  for (let kind: i32; (kind = load<i32>(step)) !== END; step += 12) {
    const first = load<i32>(step, 4);
    const second = load<i32>(step, 8);
    const byte = <u32>load<u8>(at);
    if (kind === VARIABLE) {
      const next = <u32>load<u8>(at, 1) - 0x30;
      const isPair = (<i32>(next <= 9)) & (<i32>(at + 1 < end));
      if (byte - 0x30 > 9) return 0;
      store<i32>(fields + first, select((byte - 0x30) * 10 + next, byte - 0x30, isPair));
      at += 1 + isPair;
      given |= 1 << first;
      if (second !== 0 && load<u8>(at++) !== <u8>second) return 0;
    } else if (kind === FIXED) {
      const digits = (load<u32>(at) ^ 0x30303030) << (first === YEAR ? 0 : 16);
      if (((digits + 0x76767676) | digits) & 0x80808080) return 0;
      const pairs = digits * 10 + (digits >> 8);
      store<i32>(fields + first, (pairs & 0xff) * 100 + ((pairs >> 16) & 0xff));
      at += first === YEAR ? 4 : 2;
      given |= 1 << first;
      if (second !== 0 && load<u8>(at++) !== <u8>second) return 0;
    } else if (kind === SECTION) {
      // The full reader also takes other spaces and letter cases for a literal, so those are left to it.
      const isTelling = byte > 0x20 ? byte < 0x80 : byte === 0x20 && first > 0x20 && first < 0x80;
      const differs = first !== 0 && isTelling && (byte | 0x20) !== ((<u32>first) | 0x20);
      if (at === end || differs) step += second * 12;
    } else if (kind === LITERAL) {
      if (byte !== <u32>first) return 0;
      at++;
    } else if (kind === NO_DIGIT) {
      if (at < end && byte - 0x30 <= 9) return 0;
    } else if (kind === HALF_DAY) {
      const word = (<u32>load<u16>(at)) | 0x2020;
      if (!((<i32>(word === 0x6d61)) | (<i32>(word === 0x6d70)))) return 0;
      store<i32>(fields, select(12, 0, word === 0x6d70), HOUR);
      at += 2;
    } else if (kind === FRACTION) {
      at = readFraction(at, min(end, at + first));
      if (at < 0) return 0;
      given |= 1 << SECOND;
    } else return 0;
    if (at > end) return 0;
  }
  return at === end ? given : 0;
}

/** Reads one digit or more, up to `end`, into `fractionNano`. Returns where they end, or -1. */
function readFraction(start: i32, end: i32): i32 {
  let at = start;
  let micro = 0;
  for (let worth = 100000; at < end && <u32>load<u8>(at) - 0x30 <= 9; at++, worth /= 10)
    micro += (<i32>load<u8>(at) - 0x30) * worth;
  fractionNano = micro * 1000;
  return at > start ? at : -1;
}

/** -1 when there is no such time. */
function secondOfDay(hour: i32, minute: i32, second: i32): i32 {
  return hour > 23 || minute > 59 || second > 59 ? -1 : hour * 3600 + minute * 60 + second;
}

function put(
  row: i32,
  state: i32,
  day: i32,
  clock: i32,
  nano: i32,
  seconds: i32,
  nanos: i32,
  states: i32,
): void {
  store<f64>(seconds + (row << 3), state === 0 ? 0 : <f64>(<i64>day * 86400 + clock));
  store<i32>(nanos + (row << 2), state === 0 ? 0 : nano);
  store<u8>(states + row, state);
}
