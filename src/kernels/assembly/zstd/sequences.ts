// A block's sequences, each of which is some literals and then a copy of earlier bytes (RFC 8878, section 3.1.1.3.2).
import { bitsFrom, lowBits, topOf } from './bits';
import { accuracy, buildTable, COUNTS, EXTRA_BITS, NEXT_BITS, nextState, readCounts } from './fse';
import { STATE_BYTES, symbolCount, VALUE } from './fse';
import { MAX_BLOCK_BYTES } from './literals';

/** As it is written out: the number of literals, the copy's length and its distance. */
export const SEQUENCE_BYTES = 12;
const LEAST_COPY_BYTES = 3;

const PREDEFINED = 0;
const ONE_SYMBOL = 1;
const DESCRIBED = 2;

/** One of the three numbers of a sequence. Its symbols stand for ranges that follow on from `least`. */
@unmanaged
class Field {
  least!: i32;
  symbols!: i32;
  maxAccuracy!: i32;
  predefinedSymbols!: i32;
  predefinedAccuracy!: i32;
  /** Of its present table, or -1 before the frame's first. */
  accuracy!: i32;
}

const LITERALS = memory.data<i32>([0, 36, 9, 36, 6, -1]);
const LITERAL_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14,
  15, 16,
]);
const LITERAL_COUNTS = memory.data<i16>([
  4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1,
  -1,
]);
const LITERAL_STATES = memory.data(STATE_BYTES << 9);

const OFFSETS = memory.data<i32>([1, 32, 8, 29, 5, -1]);
const OFFSET_BITS = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28,
  29, 30, 31,
]);
const OFFSET_COUNTS = memory.data<i16>([
  1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
]);
const OFFSET_STATES = memory.data(STATE_BYTES << 8);

const LENGTHS = memory.data<i32>([LEAST_COPY_BYTES, 53, 9, 53, 6, -1]);
const LENGTH_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1,
  2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const LENGTH_COUNTS = memory.data<i16>([
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);
const LENGTH_STATES = memory.data(STATE_BYTES << 9);

/** The least value of each symbol, while a table is made. */
const BASES = memory.data(53 << 2);
/** The three latest distances, which last from block to block. */
const RECENT = memory.data(12);

export function forgetSequences(): void {
  changetype<Field>(LITERALS).accuracy = changetype<Field>(OFFSETS).accuracy = -1;
  changetype<Field>(LENGTHS).accuracy = -1;
  store<i32>(RECENT, 1);
  store<i32>(RECENT, 4, 4);
  store<i32>(RECENT, 8, 8);
}

/** Writes the sequences to `out`. Returns their end there, or 0 if they are not valid. */
export function readSequences(at: i32, end: i32, out: i32): i32 {
  const first = <i32>load<u8>(at);
  const count =
    first < 128 ? first : first < 255 ? ((first - 128) << 8) + load<u8>(at, 1) : 0x7f00 + load<u16>(at, 1);
  at += first < 128 ? 1 : first < 255 ? 2 : 3;
  if (count === 0) return at === end ? out : 0;
  const modes = <i32>load<u8>(at++);
  if (at > end || modes & 3 || count * LEAST_COPY_BYTES > MAX_BLOCK_BYTES) return 0;
  at = readTable(
    at,
    end,
    modes >> 6,
    changetype<Field>(LITERALS),
    LITERAL_BITS,
    LITERAL_COUNTS,
    LITERAL_STATES,
  );
  at =
    at &&
    readTable(
      at,
      end,
      (modes >> 4) & 3,
      changetype<Field>(OFFSETS),
      OFFSET_BITS,
      OFFSET_COUNTS,
      OFFSET_STATES,
    );
  at =
    at &&
    readTable(
      at,
      end,
      (modes >> 2) & 3,
      changetype<Field>(LENGTHS),
      LENGTH_BITS,
      LENGTH_COUNTS,
      LENGTH_STATES,
    );
  const outEnd = out + count * SEQUENCE_BYTES;
  return at && readStream(at, topOf(at, at, end), out, outEnd) ? outEnd : 0;
}

/** Returns where the table's description ends, or 0. */
function readTable(
  at: i32,
  end: i32,
  mode: i32,
  field: Field,
  extraBits: usize,
  predefined: usize,
  table: usize,
): i32 {
  if (mode === PREDEFINED)
    buildTable(predefined, field.predefinedSymbols, (field.accuracy = field.predefinedAccuracy), table);
  else if (mode === ONE_SYMBOL) {
    if (at === end || <i32>load<u8>(at) >= field.symbols) return 0;
    store<u64>(table, load<u8>(at++));
    field.accuracy = 0;
  } else if (mode === DESCRIBED) {
    if ((at = readCounts(at, end, field.maxAccuracy, field.symbols)) === 0) return 0;
    buildTable(COUNTS, symbolCount, (field.accuracy = accuracy), table);
  } else return field.accuracy < 0 ? 0 : at;

  for (let symbol = 0, base = field.least; symbol < field.symbols; symbol++) {
    store<i32>(BASES + (symbol << 2), base);
    base += 1 << (<i32>load<u8>(extraBits + symbol));
  }
  for (let state = table; state < table + (STATE_BYTES << field.accuracy); state += STATE_BYTES) {
    const symbol = load<i32>(state, VALUE);
    store<i32>(state, load<i32>(BASES + (symbol << 2)), VALUE);
    store<u8>(state, load<u8>(extraBits + symbol), EXTRA_BITS);
  }
  return at;
}

/** The third number of each is left as its code. */
function readStream(base: i32, place: i32, out: i32, outEnd: i32): bool {
  const literalAccuracy = changetype<Field>(LITERALS).accuracy;
  const offsetAccuracy = changetype<Field>(OFFSETS).accuracy;
  const lengthAccuracy = changetype<Field>(LENGTHS).accuracy;
  let literals =
    LITERAL_STATES + lowBits(bitsFrom(base, (place -= literalAccuracy)), literalAccuracy) * STATE_BYTES;
  let offset =
    OFFSET_STATES + lowBits(bitsFrom(base, (place -= offsetAccuracy)), offsetAccuracy) * STATE_BYTES;
  let length =
    LENGTH_STATES + lowBits(bitsFrom(base, (place -= lengthAccuracy)), lengthAccuracy) * STATE_BYTES;
  while (place >= 0) {
    place -= load<u8>(offset, EXTRA_BITS);
    store<i32>(out, inline.always(valueOf(offset, inline.always(bitsFrom(base, place)))), 8);
    const literalBits = load<u8>(literals, EXTRA_BITS);
    place -= literalBits + load<u8>(length, EXTRA_BITS);
    let bits = inline.always(bitsFrom(base, place));
    store<i32>(out, inline.always(valueOf(literals, bits)));
    store<i32>(out, inline.always(valueOf(length, bits >> literalBits)), 4);
    if ((out += SEQUENCE_BYTES) === outEnd) return place === 0;
    const offsetBits = load<u8>(offset, NEXT_BITS);
    const lengthBits = load<u8>(length, NEXT_BITS);
    place -= offsetBits + lengthBits + load<u8>(literals, NEXT_BITS);
    bits = inline.always(bitsFrom(base, place));
    offset = inline.always(nextState(OFFSET_STATES, offset, bits));
    length = inline.always(nextState(LENGTH_STATES, length, (bits >>= offsetBits)));
    literals = inline.always(nextState(LITERAL_STATES, literals, bits >> lengthBits));
  }
  return false;
}

function valueOf(state: usize, bits: u64): i32 {
  return load<i32>(state, VALUE) + inline.always(lowBits(bits, load<u8>(state, EXTRA_BITS)));
}

/**
 * Carries out the sequences, and adds the literals that are left. Returns the end of what they make, or 0 if they reach
 * outside the literals or the frame. It moves 16 bytes at a time, and so may write that far past the end.
 */
export function runSequences(
  at: i32,
  end: i32,
  literals: u32,
  literalsEnd: u32,
  frame: u32,
  out: u32,
  outEnd: u32,
): u32 {
  let latest = load<u32>(RECENT);
  let second = load<u32>(RECENT, 4);
  let third = load<u32>(RECENT, 8);
  for (; at < end; at += SEQUENCE_BYTES) {
    const literalBytes = load<u32>(at);
    const length = load<u32>(at, 4);
    // The codes up to 3 name a recent distance, and one place further on after no literals.
    const code = load<u32>(at, 8);
    const named = code + <u32>(literalBytes === 0);
    const distance = select(
      code - 3,
      select(select(latest, second, named === 1), select(third, latest - 1, named === 3), named < 3),
      code > 3,
    );
    third = select(third, second, named < 3);
    second = select(second, latest, named === 1);
    latest = distance;
    if (literals + literalBytes > literalsEnd) return 0;
    if (out + literalBytes + length > outEnd) return 0;
    v128.store(out, v128.load(literals));
    if (literalBytes > 16) memory.copy(out, literals, literalBytes);
    literals += literalBytes;
    out += literalBytes;
    if (distance - 1 >= out - frame) return 0;
    if (length <= min<u32>(distance, 8)) store<u64>(out, load<u64>(out - distance));
    else inline.always(repeat(out, distance, length));
    out += length;
  }
  store<u32>(RECENT, latest);
  store<u32>(RECENT, second, 4);
  store<u32>(RECENT, third, 8);
  if (out + literalsEnd - literals > outEnd) return 0;
  memory.copy(out, literals, literalsEnd - literals);
  return out + literalsEnd - literals;
}

/** A copy may overlap what it makes. Each step doubles a short distance, since the bytes then repeat at that one too. */
function repeat(out: u32, distance: u32, length: u32): void {
  const end = out + length;
  for (; distance < 16 && out < end; out += distance, distance <<= 1)
    v128.store(out, v128.load(out - distance));
  for (; out < end; out += 16) v128.store(out, v128.load(out - distance));
}
