// Tables of finite state entropy coding (RFC 8878, section 4.1).
import { bitsFrom, log2, lowBits } from './bits';

/** A state: its value (4 bytes), the first of the states that may follow (2), and two counts of bits to read. */
export const STATE_BYTES = 8;
export const VALUE = 0;
export const NEXT = 4;
export const NEXT_BITS = 6;
export const EXTRA_BITS = 7;

/** For each symbol, how many states it has, as 16-bit numbers. -1 stands for one state at the table's end. */
export const COUNTS = memory.data(256 << 1);
const SEEN = memory.data(256 << 1);

/** Of the last `readCounts`. */
export let accuracy = 0;
export let symbolCount = 0;

/** Fills `COUNTS` from a table's description. Returns where that ends, or 0 if it is not valid. */
export function readCounts(start: i32, end: i32, maxAccuracy: i32, maxSymbols: i32): i32 {
  accuracy = (load<u8>(start) & 15) + 5;
  if (accuracy > maxAccuracy) return 0;
  let place = 4;
  let symbol = 0;
  for (let left = 1 << accuracy; left > 0;) {
    if (symbol === maxSymbols) return 0;
    // The smallest values take one bit less.
    const width = log2(left + 1) + 1;
    const shortOnes = (1 << width) - 2 - left;
    const whole = lowBits(bitsFrom(start, place), width);
    const low = lowBits(whole, width - 1);
    const count = (low < shortOnes || whole === low ? low : whole - shortOnes) - 1;
    place += width - <i32>(low < shortOnes);
    store<i16>(COUNTS + (symbol++ << 1), count);
    left -= abs(count);
    for (let zeros = count === 0 ? 3 : 0; zeros === 3; place += 2) {
      zeros = lowBits(bitsFrom(start, place), 2);
      if (symbol + zeros > maxSymbols) return 0;
      memory.fill(COUNTS + (symbol << 1), 0, zeros << 1);
      symbol += zeros;
    }
  }
  symbolCount = symbol;
  const next = start + ((place + 7) >> 3);
  return next <= end ? next : 0;
}

/** Makes the table for these counts, which add up to its size. A state's value is its symbol. */
export function buildTable(counts: usize, symbols: i32, bits: i32, table: usize): void {
  const size = 1 << bits;
  let spreadEnd = size;
  for (let symbol = 0; symbol < symbols; symbol++) {
    const count = <i32>load<i16>(counts + (symbol << 1));
    if (count < 0) store<i32>(table + --spreadEnd * STATE_BYTES, symbol, VALUE);
    store<i16>(SEEN + (symbol << 1), abs(count));
  }
  const step = (size >> 1) + (size >> 3) + 3;
  for (let symbol = 0, state = 0; symbol < symbols; symbol++) {
    for (let left = <i32>load<i16>(counts + (symbol << 1)); left > 0; left--) {
      store<i32>(table + state * STATE_BYTES, symbol, VALUE);
      do state = (state + step) & (size - 1);
      while (state >= spreadEnd);
    }
  }
  for (let state = table; state < table + size * STATE_BYTES; state += STATE_BYTES) {
    const seen = SEEN + (load<i32>(state, VALUE) << 1);
    const rank = <i32>load<i16>(seen);
    const nextBits = bits - log2(rank);
    store<i16>(seen, rank + 1);
    store<u16>(state, (rank << nextBits) - size, NEXT);
    store<u8>(state, nextBits, NEXT_BITS);
  }
}

/** The state that follows `state`, by the lowest of `bits`. */
export function nextState(table: usize, state: usize, bits: u64): usize {
  return (
    table + (load<u16>(state, NEXT) + inline.always(lowBits(bits, load<u8>(state, NEXT_BITS)))) * STATE_BYTES
  );
}
