/** Dates and timestamps as Spark prints them. Writers may overwrite 16 bytes after the end they return. */
import { civilOf, MAX_READ_DAY, MIN_READ_DAY, SECONDS_PER_DAY } from './civil.js';

/** `+5881580-07-11 23:59:59.123456789`, with room for the years of any 64-bit timestamp. */
export const MAX_TIMESTAMP_BYTES = 36;

const ZERO = 0x30;
const DASH = 0x2d;
const COLON = 0x3a;

const DAY_SLOTS = 8192;
/** Four words a slot: a key that is never 0, then the bytes of `yyyy`, `-MM-` and `dd`. */
const dayWords = new Int32Array(DAY_SLOTS * 4);

/** At least four digits, and a sign outside 0000 to 9999. */
export function yearText(year: number): string {
  return (year < 0 ? '-' : year > 9999 ? '+' : '') + String(Math.abs(year)).padStart(4, '0');
}

export function dateText(epochDay: number): string {
  const { year, month, day } = civilOf(epochDay);
  return `${yearText(year)}-${twoDigits(month)}-${twoDigits(day)}`;
}

export function timestampText(localSec: number, nano: number): string {
  const epochDay = Math.floor(localSec / SECONDS_PER_DAY);
  const sec = localSec - epochDay * SECONDS_PER_DAY;
  const clock = [Math.floor(sec / 3600), Math.floor(sec / 60) % 60, sec % 60].map(twoDigits).join(':');
  const fraction = nano === 0 ? '' : `.${String(nano).padStart(9, '0').replace(/0+$/, '')}`;
  return `${dateText(epochDay)} ${clock}${fraction}`;
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : String(value);
}

/** The two ASCII digits of 0 to 99, as a little-endian 16-bit word. */
export function digitPair(value: number): number {
  const tens = (value * 103) >> 10;
  return 0x3030 + tens + ((value - tens * 10) << 8);
}

export function writeDate(view: DataView, at: number, epochDay: number): number {
  if (epochDay < MIN_READ_DAY || epochDay > MAX_READ_DAY) return writeAscii(view, at, dateText(epochDay));
  const key = (epochDay - MIN_READ_DAY + 1) | 0;
  const slot = (key & (DAY_SLOTS - 1)) << 2;
  if (dayWords[slot] !== key) fillSlot(slot, key, epochDay);
  view.setInt32(at, dayWords[slot + 1], true);
  view.setInt32(at + 4, dayWords[slot + 2], true);
  view.setInt32(at + 8, dayWords[slot + 3], true);
  return at + 10;
}

function fillSlot(slot: number, key: number, epochDay: number): void {
  const { year, month, day } = civilOf(epochDay);
  dayWords[slot] = key;
  dayWords[slot + 1] = digitPair((year / 100) | 0) | (digitPair(year % 100) << 16);
  dayWords[slot + 2] = DASH | (digitPair(month) << 8) | (DASH << 24);
  dayWords[slot + 3] = digitPair(day);
}

function writeAscii(view: DataView, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) view.setUint8(at + index, text.charCodeAt(index));
  return at + text.length;
}

export function writeTimestamp(view: DataView, at: number, localSec: number, nano: number): number {
  const epochDay = Math.floor(localSec / SECONDS_PER_DAY);
  const dateEnd = writeDate(view, at, epochDay);
  view.setUint8(dateEnd, 0x20);
  let end = writeClock(view, dateEnd + 1, (localSec - epochDay * SECONDS_PER_DAY) | 0);
  if (nano === 0) return end;
  view.setUint8(end, 0x2e);
  end = writeNano(view, end + 1, nano);
  while (view.getUint8(end - 1) === ZERO) end--;
  return end;
}

/** `HH:mm:ss` */
export function writeClock(view: DataView, at: number, secOfDay: number): number {
  const minuteOfDay = (secOfDay / 60) | 0;
  const hour = (minuteOfDay / 60) | 0;
  const minutes = digitPair(minuteOfDay - hour * 60);
  view.setInt32(at, digitPair(hour) | (COLON << 16) | (minutes << 24), true);
  view.setInt32(at + 4, (minutes >> 8) | (COLON << 8) | (digitPair(secOfDay - minuteOfDay * 60) << 16), true);
  return at + 8;
}

/** All nine digits of a fraction. */
export function writeNano(view: DataView, at: number, nano: number): number {
  const high = (nano / 100_000) | 0;
  const rest = (nano - high * 100_000) | 0;
  const low = (rest / 10) | 0;
  view.setInt32(at, digitPair((high / 100) | 0) | (digitPair(high % 100) << 16), true);
  view.setInt32(at + 4, digitPair((low / 100) | 0) | (digitPair(low % 100) << 16), true);
  view.setUint8(at + 8, ZERO + rest - low * 10);
  return at + 9;
}
