// Reads the usual spellings as seconds on the local clock. A row's state is 1 for a date, 2 with a time, and 0 for
// anything else, which is left to the full reader. Both functions return the number of zeros.

// A program is triples of a kind and two numbers; plan/readings/date-program.ts makes it.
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
  // `0000-00-00 00:00`, and the most that each byte may differ from it.
  const expected = i64x2(0x2d30302d30303030, 0x30303a3030203030);
  const allowed = i64x2(0x0009090009090909, 0x0909000909ff0909);
  let left = 0;
  let timed = 0;
  for (let row = 0; row < count; row++) {
    const start = text + load<i32>(starts + (row << 2));
    const length = text + load<i32>(ends + (row << 2)) - start;
    const digits = v128.xor(v128.load(start), expected);
    const wrong = i8x16.bitmask(i8x16.ne(i8x16.min_u(digits, allowed), digits));
    const front = <u64>i64x2.extract_lane(digits, 0);
    const back = <u64>i64x2.extract_lane(digits, 1);
    // Each byte becomes the number that it starts with the next.
    const frontPairs = front * 10 + (front >> 8);
    const backPairs = (back & ~0xff0000) * 10 + ((back & ~0xff0000) >> 8);
    const year = <i32>(frontPairs & 0xff) * 100 + <i32>((frontPairs >> 16) & 0xff);
    const day = inline.always(epochDay(year, <i32>((frontPairs >> 40) & 0xff), <i32>(backPairs & 0xff)));
    let clock = 0;
    let nano = 0;
    let state = <i32>(length === 10 && (wrong & 0x3ff) === 0);
    if (length >= 19 && wrong === 0) {
      const tail = load<u32>(start, 16) ^ 0x2e30303a;
      const joint = load<u8>(start, 10);
      const ones = (tail >> 16) & 0xff;
      const second = <i32>(((tail >> 8) & 0xff) * 10 + ones);
      clock = inline.always(
        secondOfDay(<i32>((backPairs >> 24) & 0xff), <i32>((backPairs >> 48) & 0xff), second),
      );
      let isValid = (joint === 0x20 || joint === 0x54) && (tail & 0xff) === 0 && ones <= 9 && clock >= 0;
      if (length > 19) {
        isValid =
          isValid && tail >> 24 === 0 && readFraction(start + 20, start + min(length, 26)) === start + length;
        nano = fractionNano;
      }
      state = isValid ? 2 : 0;
    }
    if (day === i32.MIN_VALUE) state = 0;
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
    const day = inline.always(epochDay(year, load<i32>(fields, MONTH), load<i32>(fields, DAY)));
    const clock = inline.always(secondOfDay(hour, load<i32>(fields, MINUTE), load<i32>(fields, SECOND)));
    const hasTime = (given & ((1 << HOUR) | (1 << MINUTE) | (1 << SECOND) | (1 << DIAL))) !== 0;
    const state = given === 0 || day === i32.MIN_VALUE || clock < 0 ? 0 : 1 + <i32>hasTime;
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
      const differs = first !== 0 && byte > 0x20 && byte < 0x80 && (byte | 0x20) !== ((<u32>first) | 0x20);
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

/** `i32.MIN_VALUE` when there is no such day. */
function epochDay(year: u32, month: u32, day: u32): i32 {
  const isLeap = (year & select<u32>(3, 15, year % 100 !== 0)) === 0;
  const length = select<u32>(28 + <u32>isLeap, 30 + ((month ^ (month >> 3)) & 1), month === 2);
  if ((<i32>(year - 1 > 9998)) | (<i32>(month - 1 > 11)) | (<i32>(day - 1 >= length))) return i32.MIN_VALUE;
  const marchYear = year - <u32>(month <= 2);
  const marchMonth = month - 3 + <u32>(month <= 2) * 12;
  const centuries = marchYear / 100;
  return (
    <i32>(
      (marchYear * 365 + (marchYear >> 2) - centuries + (centuries >> 2) + (153 * marchMonth + 2) / 5 + day)
    ) - 719469
  );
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
