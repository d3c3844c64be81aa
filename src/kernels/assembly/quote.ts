import { unknownZero } from './registers';
import { copyBytes } from './span-table';

const QUOTE: u8 = 0x22;
const BACKSLASH: u8 = 0x5c;

/**
 * Writes the cells between quotes at `out`, and replaces their ends by those of what it wrote. A cell that holds a quote,
 * a backslash or a control character gets no bytes. Returns the number of those.
 */
export function quoteCells(text: i32, starts: i32, ends: i32, count: i32, out: i32): i32 {
  const quotes = i8x16.splat(<i8>QUOTE + <i8>unknownZero(count));
  const backslashes = i8x16.splat(<i8>BACKSLASH + <i8>unknownZero(count));
  const lastControl = i8x16.splat(0x1f + <i8>unknownZero(count));
  let at = out;
  let left = 0;
  for (let place = 0; place < count << 2; place += 4) {
    const start = load<i32>(starts + place);
    const length = max(0, load<i32>(ends + place) - start);
    let specials = 0;
    let done = 0;
    do {
      const bytes = v128.load(text + start + done);
      v128.store(at + done, bytes, 1);
      const marks = v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, backslashes));
      const found = i8x16.bitmask(v128.or(marks, i8x16.eq(i8x16.min_u(bytes, lastControl), bytes)));
      specials |= found & ((1 << min(length - done, 16)) - 1);
      done += 16;
    } while (done < length);
    store<u8>(at, QUOTE);
    store<u8>(at + length, QUOTE, 1);
    if (specials === 0) at += length + 2;
    else left++;
    store<i32>(ends + place, at - out);
  }
  return left;
}

/** As `quoteCells`, for CSV: only a cell that holds the separator or a line end gets quotes, and one with a quote no bytes. */
export function quoteCsvCells(text: i32, starts: i32, ends: i32, count: i32, out: i32, separator: i32): i32 {
  const quotes = i8x16.splat(<i8>QUOTE + <i8>unknownZero(count));
  const feeds = i8x16.splat(0x0a + <i8>unknownZero(count));
  const returns = i8x16.splat(0x0d + <i8>unknownZero(count));
  const separators = i8x16.splat(<i8>separator);
  let at = out;
  let left = 0;
  for (let place = 0; place < count << 2; place += 4) {
    const start = text + load<i32>(starts + place);
    const length = max(0, text + load<i32>(ends + place) - start);
    let specials = 0;
    let ownQuotes = 0;
    for (let done = 0; done < length; done += 16) {
      const bytes = v128.load(start + done);
      const within = (1 << min(length - done, 16)) - 1;
      const lineEnds = v128.or(i8x16.eq(bytes, feeds), i8x16.eq(bytes, returns));
      specials |= i8x16.bitmask(v128.or(lineEnds, i8x16.eq(bytes, separators))) & within;
      ownQuotes |= i8x16.bitmask(i8x16.eq(bytes, quotes)) & within;
    }
    // Quotes are always written, and those that are not needed are written over.
    const quoteCount = <i32>(specials !== 0);
    store<u8>(at, QUOTE);
    const end = inline.always(copyBytes(start, length, at + quoteCount));
    store<u8>(end, QUOTE);
    if (ownQuotes === 0) at = end + quoteCount;
    else left++;
    store<i32>(ends + place, at - out);
  }
  return left;
}
