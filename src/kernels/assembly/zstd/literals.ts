// The literals of a block, which are mostly Huffman-coded (RFC 8878, sections 3.1.1.3.1 and 4.2).
import { bitsBelow, bitsFrom, log2, lowBits, topOf } from './bits';
import { accuracy, buildTable, COUNTS, NEXT_BITS, nextState, readCounts } from './fse';
import { STATE_BYTES, symbolCount, VALUE } from './fse';

export const MAX_BLOCK_BYTES = 1 << 17;
const RAW = 0;
const REPEATED_BYTE = 1;
const NEW_TREE = 2;

const MAX_CODE_BITS = 11;
/** For each value of that many bits: the length of the code that it starts with, and then that code's byte. */
const CODES = memory.data(2 << MAX_CODE_BITS);
const WEIGHTS = memory.data(256 + 2);
const WEIGHT_ACCURACY = 6;
const WEIGHT_STATES = memory.data(STATE_BYTES << WEIGHT_ACCURACY);

let hasTree = false;
/** Of the last `readLiterals`. */
export let literalCount = 0;

export function forgetTree(): void {
  hasTree = false;
}

/** Writes the literals to `out`. Returns where their section ends, or 0 if it is not valid. */
export function readLiterals(at: i32, end: i32, out: i32): i32 {
  const header = load<u64>(at);
  const kind = lowBits(header, 2);
  const format = lowBits(header >> 2, 2);
  if (kind <= REPEATED_BYTE) {
    literalCount = format & 1 ? lowBits(header >> 4, format === 1 ? 12 : 20) : lowBits(header >> 3, 5);
    at += format & 1 ? 2 + (format >> 1) : 1;
    const next = at + (kind === RAW ? literalCount : 1);
    if (next > end || literalCount > MAX_BLOCK_BYTES) return 0;
    if (kind === RAW) memory.copy(out, at, literalCount);
    else memory.fill(out, load<u8>(at), literalCount);
    return next;
  }
  const sizeBits = 6 + 4 * max(format, 1);
  literalCount = lowBits(header >> 4, sizeBits);
  at += 2 + max(format, 1);
  const next = at + lowBits(header >> (4 + sizeBits), sizeBits);
  if (next > end || literalCount > MAX_BLOCK_BYTES) return 0;
  if (kind === NEW_TREE) hasTree = (at = readTree(at, next)) !== 0;
  if (!hasTree) return 0;
  const isValid =
    format === 0 ? endsAt(0, at, topOf(at, at, next), out, out + literalCount) : readStreams(at, next, out);
  return isValid ? next : 0;
}

/** Returns where its description ends, or 0. */
function readTree(at: i32, end: i32): i32 {
  const header = <i32>load<u8>(at++);
  let count = header - 127;
  const next = at + (count > 0 ? (count + 1) >> 1 : header);
  if (next > end) return 0;
  for (let index = 0; index < count; index++)
    store<u8>(WEIGHTS + index, (load<u8>(at + (index >> 1)) >> (index & 1 ? 0 : 4)) & 15);
  if (count <= 0) count = readCodedWeights(at, next);
  return buildCodes(count) ? next : 0;
}

/** Two states take turns until the stream is used up. Returns the number of weights, or 0. */
function readCodedWeights(at: i32, end: i32): i32 {
  const base = readCounts(at, end, WEIGHT_ACCURACY, MAX_CODE_BITS + 1);
  let place = base === 0 ? -1 : topOf(base, base, end) - 2 * accuracy;
  if (place < 0) return 0;
  buildTable(COUNTS, symbolCount, accuracy, WEIGHT_STATES);
  let state = WEIGHT_STATES + lowBits(bitsFrom(base, place + accuracy), accuracy) * STATE_BYTES;
  let other = WEIGHT_STATES + lowBits(bitsFrom(base, place), accuracy) * STATE_BYTES;
  for (let count = 0; count < 254; count++) {
    store<u8>(WEIGHTS + count, load<i32>(state, VALUE));
    store<u8>(WEIGHTS + count + 1, load<i32>(other, VALUE));
    place -= load<u8>(state, NEXT_BITS);
    if (place < 0) return count + 2;
    const next = nextState(WEIGHT_STATES, state, bitsFrom(base, place));
    state = other;
    other = next;
  }
  return 0;
}

/** One more byte than `count` has a weight: the one that makes their total a power of two. */
function buildCodes(count: i32): bool {
  let total = 0;
  for (let byte = 0; byte < count; byte++) total += (1 << (<i32>load<u8>(WEIGHTS + byte))) >> 1;
  const longest = log2(total) + 1;
  const rest = (1 << longest) - total;
  if (total === 0 || longest > MAX_CODE_BITS || popcnt(rest) !== 1) return false;
  store<u8>(WEIGHTS + count, log2(rest) + 1);
  for (let length = longest, at = CODES; length > 0; length--) {
    for (let byte = 0; byte <= count; byte++) {
      if (<i32>load<u8>(WEIGHTS + byte) !== longest + 1 - length) continue;
      for (const end = at + (2 << (MAX_CODE_BITS - length)); at < end; at += 2)
        store<u16>(at, length | (byte << 8));
    }
    // A whole tree has codes of its greatest length.
    if (at === CODES) return false;
  }
  return true;
}

/** Four streams, read side by side so that the processor overlaps their work. */
function readStreams(at: i32, end: i32, out: i32): bool {
  const base = at + 6;
  const second = base + load<u16>(at);
  const third = second + load<u16>(at, 2);
  const fourth = third + load<u16>(at, 4);
  const share = (literalCount + 3) >> 2;
  const outEnd = out + literalCount;
  if (fourth >= end || 3 * share > literalCount) return false;
  let a = topOf(base, base, second);
  let b = topOf(base, second, third);
  let c = topOf(base, third, fourth);
  let d = topOf(base, fourth, end);
  let to = out;
  for (; to + 3 * share + 5 <= outEnd; to += 5) {
    a = inline.always(readFive(base, a, to));
    b = inline.always(readFive(base, b, to + share));
    c = inline.always(readFive(base, c, to + 2 * share));
    d = inline.always(readFive(base, d, to + 3 * share));
  }
  return (
    endsAt(0, base, a, to, out + share) &&
    endsAt(second - base, base, b, to + share, out + 2 * share) &&
    endsAt(third - base, base, c, to + 2 * share, out + 3 * share) &&
    endsAt(fourth - base, base, d, to + 3 * share, outEnd)
  );
}

/** Five codes fit in one load. Returns the place after them. */
function readFive(base: i32, place: i32, out: i32): i32 {
  let bits = inline.always(bitsBelow(base, place));
  const a = inline.always(readCode(bits, out));
  const b = inline.always(readCode((bits <<= a), out + 1));
  const c = inline.always(readCode((bits <<= b), out + 2));
  const d = inline.always(readCode((bits <<= c), out + 3));
  return place - <i32>(a + b + c + d + inline.always(readCode(bits << d, out + 4)));
}

/** Returns its length. */
function readCode(bits: u64, out: i32): u64 {
  const entry = (<i32>(bits >> (64 - MAX_CODE_BITS))) << 1;
  store<u8>(out, load<u8>(entry, CODES + 1));
  return <u64>load<u8>(entry, CODES);
}

/** Reads the rest of a stream, and tells whether that uses it up just to its first byte. */
function endsAt(firstByte: i32, base: i32, place: i32, out: i32, outEnd: i32): bool {
  for (; out + 5 <= outEnd; out += 5) place = readFive(base, place, out);
  for (; out < outEnd; out++) place -= <i32>readCode(bitsBelow(base, place), out);
  return place === firstByte << 3;
}
