// Scans a run of rows of which nothing is odd, without a branch for each byte that matters. `scan` takes the others.

const QUOTE: u8 = 0x22;
const LF: u8 = 0x0a;
const CR: u8 = 0x0d;

/** How many marks and line ends `findMarks` listed, and whether it met a doubled quote. */
let markCount = 0;
let lineCount = 0;
export let hasDoubledQuote = false;

/**
 * Lists the place after each separator and line end that is outside quotes. False when it meets a quote that does not
 * enclose a field, a line end in quotes or a lone CR. Each bit of a mask stands for one of 64 bytes.
 */
export function findMarks(
  start: i32,
  end: i32,
  separator: u8,
  maxLines: i32,
  marks: i32,
  maxMarks: i32,
): bool {
  const separators = i8x16.splat(<i8>separator);
  // Made from a variable, so that they stay in registers rather than being built anew at each use.
  const unknownZero = <i8>(start >>> 31);
  const quotes = i8x16.splat(<i8>QUOTE + unknownZero);
  const lfs = i8x16.splat(<i8>LF + unknownZero);
  const crs = i8x16.splat(<i8>CR + unknownZero);
  let count = 0;
  let ends = 0;
  // What the last byte of the chunk before was.
  let wasQuoted: u64 = 0;
  let wasBoundary: u64 = 1;
  let wasClosing: u64 = 0;
  let wasCr: u64 = 0;
  let doubled: u64 = 0;
  for (let chunk = start; chunk < end && ends < maxLines && count < maxMarks; chunk += 64) {
    let delimiting: u64 = 0;
    let breaking: u64 = 0;
    let quoting: u64 = 0;
    for (let part = 0; part < 64; part += 32) {
      const low = v128.load(chunk + part);
      const high = v128.load(chunk + part, 16);
      delimiting |= inline.always(eitherMask(low, high, separators, lfs)) << part;
      breaking |= inline.always(eitherMask(low, high, crs, lfs)) << part;
      quoting |= inline.always(eitherMask(low, high, quotes, quotes)) << part;
    }
    const lf = delimiting & breaking;
    const cr = breaking & ~delimiting;
    const quoted = inline.always(runningParity(quoting)) ^ wasQuoted;
    const closing = quoting & ~quoted;
    const boundary = delimiting | closing;
    const afterClosing = (closing << 1) | wasClosing;
    const strayOpening = quoting & quoted & ~((boundary << 1) | wasBoundary);
    const strayClosing = afterClosing & ~(delimiting | breaking | quoting);
    if (strayOpening | strayClosing | (breaking & quoted) | (((cr << 1) | wasCr) & ~lf)) return false;
    doubled |= afterClosing & quoting;
    wasQuoted = <u64>((<i64>quoted) >> 63);
    wasBoundary = boundary >> 63;
    wasClosing = closing >> 63;
    wasCr = cr >> 63;

    let bits = delimiting & ~quoted;
    let at = marks + (count << 2);
    count += <i32>popcnt(bits);
    ends += <i32>popcnt(lf);
    // Five at a time, whether or not there are so many: the number of turns then seldom varies.
    do {
      store<i32>(at, chunk + 1 + <i32>ctz(bits));
      bits &= bits - 1;
      store<i32>(at, chunk + 1 + <i32>ctz(bits), 4);
      bits &= bits - 1;
      store<i32>(at, chunk + 1 + <i32>ctz(bits), 8);
      bits &= bits - 1;
      store<i32>(at, chunk + 1 + <i32>ctz(bits), 12);
      bits &= bits - 1;
      store<i32>(at, chunk + 1 + <i32>ctz(bits), 16);
      bits &= bits - 1;
      at += 20;
    } while (bits !== 0);
  }
  markCount = count;
  lineCount = ends;
  hasDoubledQuote = doubled !== 0;
  return true;
}

/** A bit for each of 32 bytes that is one of two. */
function eitherMask(low: v128, high: v128, first: v128, second: v128): u64 {
  const lowBits = i8x16.bitmask(v128.or(i8x16.eq(low, first), i8x16.eq(low, second)));
  const highBits = i8x16.bitmask(v128.or(i8x16.eq(high, first), i8x16.eq(high, second)));
  return <u64>(<u32>(lowBits | (highBits << 16)));
}

/** Each bit becomes the parity of those up to it, which for quotes is 1 inside them. */
function runningParity(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/** Turns the marks into rows' bounds. Returns how many, or 0 unless every row has its fields and is not too long. */
export function regularRows(
  start: i32,
  marks: i32,
  fields: i32,
  maxRows: i32,
  maxRowBytes: i32,
  bounds: i32,
): i32 {
  const rows = min(lineCount, maxRows);
  if (rows * fields > markCount) return 0;
  // With these counted out, a line end at the close of each row leaves none for the middle of one.
  let spareLines = lineCount - rows;
  for (let mark = rows * fields; mark < markCount; mark++)
    spareLines -= <i32>(load<u8>(load<i32>(marks + (mark << 2)) - 1) === LF);
  if (spareLines !== 0) return 0;
  const rowBytes = fields << 2;
  for (let row = 0; row < rows; row++) {
    const next = load<i32>(marks + rowBytes - 4);
    if (load<u8>(next - 1) !== LF || next - start > maxRowBytes) return 0;
    store<i32>(bounds, start);
    for (let done = 0; done < rowBytes; done += 32) {
      v128.store(bounds + done, v128.load(marks + done), 4);
      v128.store(bounds + done, v128.load(marks + done, 16), 20);
    }
    store<i32>(bounds + rowBytes, next - <i32>(next - start > 1 && load<u8>(next - 2) === CR));
    bounds += rowBytes + 4;
    marks += rowBytes;
    start = next;
  }
  return rows;
}
