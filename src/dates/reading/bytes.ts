/** Small tests on UTF-8 bytes, shared by the scanners. */

export const SPACE = 0x20;
export const OPEN_PARENTHESIS = 0x28;
export const CLOSE_PARENTHESIS = 0x29;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;

/** Nanoseconds in one unit of each of the first six decimals. */
const NANOS_PER_DIGIT = Int32Array.of(1e8, 1e7, 1e6, 1e5, 1e4, 1e3);

export function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 < 10;
}

export function skipDigits(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && isDigit(bytes[at])) at++;
  return at;
}

/** The value of up to nine digits. */
export function digitsValue(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = (value * 10 + bytes[at] - ZERO) | 0;
  return value;
}

/** The two digits at `at`, or -1. */
export function twoDigitsAt(bytes: Uint8Array, at: number, end: number): number {
  if (at + 2 > end || !isDigit(bytes[at]) || !isDigit(bytes[at + 1])) return -1;
  return (bytes[at] - ZERO) * 10 + bytes[at + 1] - ZERO;
}

/** The digits after a decimal point as nanoseconds, cut to microseconds. */
export function fractionNano(bytes: Uint8Array, start: number, end: number): number {
  const count = Math.min(end - start, NANOS_PER_DIGIT.length);
  return count === 0 ? 0 : digitsValue(bytes, start, start + count) * NANOS_PER_DIGIT[count - 1];
}

/** What Spark trims: spaces and control codes. */
export function isBlank(byte: number): boolean {
  return byte <= SPACE || byte === 0x7f;
}

/** The bytes of the space at `at`, of any kind that Unicode has, or 0. */
function spaceLength(bytes: Uint8Array, at: number, end: number): number {
  if (at >= end) return 0;
  const byte = bytes[at];
  if (byte < 0x80) return isBlank(byte) ? 1 : 0;
  // A lone A0 is the no-break space of the legacy code pages.
  if (byte === 0xa0) return 1;
  if (byte === 0xc2) return at + 1 < end && bytes[at + 1] === 0xa0 ? 2 : 0;
  if (at + 3 > end) return 0;
  const code = (byte << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
  const isSpace =
    (code >= 0xe28080 && code <= 0xe2808a) || code === 0xe280af || code === 0xe2819f || code === 0xe38080;
  return isSpace ? 3 : 0;
}

export function skipSpaces(bytes: Uint8Array, at: number, end: number): number {
  for (let length = 1; length > 0; at += length) length = spaceLength(bytes, at, end);
  return at;
}

/** The end of the text without its trailing spaces of any kind. */
export function trimSpacesEnd(bytes: Uint8Array, start: number, end: number): number {
  for (let length = 3; length > 0;) {
    const trimmed = end - length >= start && spaceLength(bytes, end - length, end) === length;
    // A0 also ends some letters; there it follows another byte above ASCII.
    const inLetter = length === 1 && bytes[end - 1] === 0xa0 && end - 2 >= start && bytes[end - 2] >= 0x80;
    if (trimmed && !inLetter) end -= length;
    length = trimmed && !inLetter ? 3 : length - 1;
  }
  return end;
}

export function lowerAscii(byte: number): number {
  return (byte - 0x41) >>> 0 < 26 ? byte | 0x20 : byte;
}
