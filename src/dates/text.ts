/** Dates and timestamps as Spark prints them. Writers may overwrite 16 bytes after the end they return. */
import { civilOf, SECONDS_PER_DAY } from './civil.js';

const ZERO = 0x30;
const COLON = 0x3a;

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
