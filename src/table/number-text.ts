const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const MINUS = 0x2d;
const ZERO = 0x30;
/** The most bytes that `writeUnits` needs beside the decimals, and that a double needs. */
export const MAX_NUMBER_BYTES = 32;

export function decimalText(units: bigint, scale: number): string {
  const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, '0');
  const whole = `${units < 0n ? '-' : ''}${digits.slice(0, digits.length - scale)}`;
  return scale === 0 ? whole : `${whole}.${digits.slice(-scale)}`;
}

/** The shortest text that reads back as `value`; a whole number ends in `.0`, as in Spark. */
export function doubleText(value: number): string {
  if (Object.is(value, -0)) return '-0.0';
  const text = String(value);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** The double with the fewest digits that is the same 32-bit float. */
export function shortestSingle(value: number): number {
  for (let digits = 1; digits < 9 && value !== 0; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value === 0 ? value : Number(value.toPrecision(9));
}

/** Writes `units / 10 ** scale`, where `units` is a safe integer, and returns the end. */
export function writeUnits(
  bytes: Uint8Array,
  at: number,
  units: number,
  scale: number,
  mark: number,
): number {
  if (units < 0) bytes[at++] = MINUS;
  let rest = Math.abs(units);
  let digits = 1;
  while (rest >= POWERS_OF_TEN[digits]) digits++;
  const end = at + (scale === 0 ? digits : Math.max(digits, scale + 1) + 1);
  const markAt = scale === 0 ? -1 : end - scale - 1;
  let position = end;
  while (rest > 0x7fffffff) {
    if (--position === markAt) bytes[position--] = mark;
    const digit = rest % 10;
    bytes[position] = ZERO + digit;
    rest = (rest - digit) / 10;
  }
  // The rest fits 32 bits, where dividing is several times faster.
  for (let small = rest | 0; position > at;) {
    if (--position === markAt) bytes[position--] = mark;
    const next = (small / 10) | 0;
    bytes[position] = ZERO + small - next * 10;
    small = next;
  }
  return end;
}

/**
 * Writes `doubleText(value)` and returns the end. No two decimals of up to 15 digits are the same double, so one
 * that divides back to the value is its shortest form, and most values are spared the string.
 */
export function writeDouble(bytes: Buffer, at: number, value: number, mark: number): number {
  if (Math.abs(value) < 1e9 && value !== 0) {
    for (let scale = 2; scale <= 6; scale += 4) {
      const units = Math.round(value * POWERS_OF_TEN[scale]);
      if (units / POWERS_OF_TEN[scale] !== value) continue;
      let end = writeUnits(bytes, at, units, scale, mark);
      while (bytes[end - 1] === ZERO && bytes[end - 2] !== mark) end--;
      return end;
    }
  }
  const text = doubleText(value);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    bytes[at + index] = code === 0x2e ? mark : code;
  }
  return at + text.length;
}
