// Each function writes its rows end to end at `out`, and notes where each ends. A value that it cannot write gets no
// bytes, and is left to the caller. It returns the number of those.

const ZEROS: u64 = 0x3030303030303030;
const MAX_SCALE = 8;
const POWERS_OF_TEN = memory.data<i32>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]);
/** 0001-01-01 and 9999-12-31. */
const FIRST_DAY = -719162;
const LAST_DAY = 2932896;
/** A file has many rows and few days. Each slot holds a day's text, and at its end a key that is never 0. */
const DAY_SLOTS = 8192;
const DAY_TEXTS = memory.data(DAY_SLOTS * 16, 16);

export function writeInts(values: i32, count: i32, out: i32, ends: i32): i32 {
  let at = out;
  for (let place = 0; place < count << 2; place += 4) {
    const value = load<i32>(values + place);
    if (<u32>value < 10) store<u8>(at++, 0x30 + value);
    else {
      store<u8>(at, 0x2d);
      at = inline.always(putWhole(at + <i32>(value < 0), <u64>abs(<i64>value)));
    }
    store<i32>(ends + place, at - out);
  }
  return 0;
}

export function writeUnits(units: i32, scales: i32, count: i32, mark: u8, out: i32, ends: i32): i32 {
  let at = out;
  let left = 0;
  for (let row = 0; row < count; row++) {
    const value = load<f64>(units + (row << 3));
    const scale = load<i32>(scales + (row << 2));
    if (isNaN(value) || scale > MAX_SCALE) left++;
    else at = inline.always(putUnits(at, value, scale, mark));
    store<i32>(ends + (row << 2), at - out);
  }
  return left;
}

/** No two decimals of up to 15 digits are the same double, so one that divides back to it is its shortest form. */
export function writeDoubles(values: i32, count: i32, mark: u8, out: i32, ends: i32): i32 {
  let at = out;
  let left = 0;
  for (let row = 0; row < count; row++) {
    const value = load<f64>(values + (row << 3));
    const cents = nearest(value * 100);
    const fine = nearest(value * 1e8);
    if (abs(value) < 1e13 && cents / 100 === value && reinterpret<i64>(value) !== i64.MIN_VALUE) {
      at = inline.always(putUnits(at, cents, 2, mark));
      at -= <i32>(load<u8>(at - 1) === 0x30);
    } else if (abs(value) < 1e7 && abs(value) >= 1e-6 && fine / 1e8 === value) {
      at = putUnits(at, fine, MAX_SCALE, mark);
      while (load<u8>(at - 1) === 0x30) at--;
    } else left++;
    store<i32>(ends + (row << 2), at - out);
  }
  return left;
}

export function writeDates(days: i32, count: i32, out: i32, ends: i32): i32 {
  let at = out;
  let left = 0;
  for (let row = 0; row < count; row++) {
    const day = load<i32>(days + (row << 2));
    if (day < FIRST_DAY || day > LAST_DAY) left++;
    else at = inline.always(putDate(at, day));
    store<i32>(ends + (row << 2), at - out);
  }
  return left;
}

/** `seconds` are those of the local clock. */
export function writeTimestamps(seconds: i32, nanos: i32, count: i32, out: i32, ends: i32): i32 {
  let at = out;
  let left = 0;
  for (let row = 0; row < count; row++) {
    const second = load<f64>(seconds + (row << 3));
    const day = floor(second / 86400);
    if (day >= FIRST_DAY && day <= LAST_DAY) {
      at = inline.always(putDate(at, <i32>day));
      at = inline.always(putClock(at, <u32>(<i32>(second - day * 86400)), load<u32>(nanos + (row << 2))));
    } else left++;
    store<i32>(ends + (row << 2), at - out);
  }
  return left;
}

function putUnits(at: i32, units: f64, scale: i32, mark: u8): i32 {
  store<u8>(at, 0x2d);
  at += <i32>(units < 0);
  const size = <u64>(<i64>abs(units));
  if (scale === 0) return inline.always(putWhole(at, size));
  const power = <u64>load<u32>(POWERS_OF_TEN + (scale << 2));
  const whole = size / power;
  at = inline.always(putWhole(at, whole));
  store<u8>(at, mark);
  store<u64>(at, (inline.always(digitsOf(<u32>(size - whole * power))) | ZEROS) >> ((8 - scale) << 3), 1);
  return at + 1 + scale;
}

/** At most 16 digits. */
function putWhole(at: i32, value: u64): i32 {
  if (value < 100) {
    const tens = (<u32>value * 103) >> 10;
    const isPair = <i32>(tens > 0);
    store<u16>(at, (0x3030 + tens + ((<u32>value - tens * 10) << 8)) >> (8 - (isPair << 3)));
    return at + 1 + isPair;
  }
  const isLong = value >= 100000000;
  const digits = inline.always(digitsOf(<u32>(isLong ? value / 100000000 : value)));
  const zeros = (<i32>ctz(digits | ((<u64>1) << 56))) >> 3;
  store<u64>(at, (digits | ZEROS) >> (zeros << 3));
  at += 8 - zeros;
  if (!isLong) return at;
  store<u64>(at, digitsOf(<u32>(value % 100000000)) | ZEROS);
  return at + 8;
}

function putDate(at: i32, epochDay: i32): i32 {
  const slot = DAY_TEXTS + ((epochDay & (DAY_SLOTS - 1)) << 4);
  const key = epochDay - FIRST_DAY + 1;
  if (load<i32>(slot, 12) !== key) {
    spellDate(slot, epochDay);
    store<i32>(slot, key, 12);
  }
  v128.store(at, v128.load(slot));
  return at + 10;
}

function spellDate(at: usize, epochDay: i32): void {
  const quarters = <u32>(epochDay + 719468) * 4 + 3;
  const century = quarters / 146097;
  const inCentury = (quarters % 146097) | 3;
  const dayOfMarchYear = (inCentury % 1461) >> 2;
  const monthAndDay = 2141 * dayOfMarchYear + 197913;
  const isNextYear = <u32>(dayOfMarchYear >= 306);
  const year = century * 100 + inCentury / 1461 + isNextYear;
  const digits = inline.always(
    digitsOf(
      year * 10000 + ((monthAndDay >> 16) - 12 * isNextYear) * 100 + (monthAndDay & 0xffff) / 2141 + 1,
    ),
  );
  store<u64>(at, (digits & 0xffffffff) | ((digits & 0xffff00000000) << 8) | 0x2d30302d30303030);
  store<u16>(at, (<u16>(digits >> 48)) | 0x3030, 8);
}

function putClock(at: i32, second: u32, nano: u32): i32 {
  const digits =
    inline.always(digitsOf((second / 3600) * 10000 + ((second / 60) % 60) * 100 + (second % 60))) >> 16;
  store<u8>(at, 0x20);
  store<u64>(
    at,
    (digits & 0xffff) | ((digits & 0xffff0000) << 8) | ((digits >> 32) << 48) | 0x30303a30303a3030,
    1,
  );
  if (nano === 0) return at + 9;
  store<u8>(at, 0x2e, 9);
  store<u64>(at, digitsOf(nano / 10) | ZEROS, 10);
  store<u8>(at, 0x30 + (nano % 10), 18);
  for (at += 19; load<u8>(at - 1) === 0x30;) at--;
  return at;
}

/** The eight digits of a number below 10^8, the first in the lowest byte: halved three times, in all lanes at once. */
function digitsOf(value: u32): u64 {
  const fours = (<u64>(value / 10000)) | ((<u64>(value % 10000)) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const pairs = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - tens * 10) << 8);
}
