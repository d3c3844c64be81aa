// Tables that decode the Huffman codes of DEFLATE (RFC 1951). An entry is found by the next bits of the input:
// bits 0-7 hold how many bits it takes in all, 8-11 how many of those are the code, 12-15 its kind, 16-31 its value.

/** The value is a byte of output. */
export const LITERAL: u32 = 1 << 12;
/** Anything but a literal, a length or a distance. */
export const RARE: u32 = 1 << 15;
/** The code is longer than the table's index. The value is where a second table for its remaining bits starts. */
export const LINK: u32 = RARE | (1 << 14);
export const END_OF_BLOCK: u32 = RARE | (1 << 13);
const INVALID: u32 = RARE;

export const MAX_CODE_BITS = 15;
export const LENGTH_BITS: u32 = 11;
export const DISTANCE_BITS: u32 = 9;
export const HEADER_BITS = 7;

export const LENGTH_SYMBOLS = 288;
export const DISTANCE_SYMBOLS = 32;

/** At worst every symbol has a second table of its own. */
export const LENGTHS = memory.data(
  4 * ((1 << LENGTH_BITS) + (LENGTH_SYMBOLS << (MAX_CODE_BITS - LENGTH_BITS))),
);
export const DISTANCES = memory.data(
  4 * ((1 << DISTANCE_BITS) + (DISTANCE_SYMBOLS << (MAX_CODE_BITS - DISTANCE_BITS))),
);
const NEXT_CODES = memory.data(4 * (MAX_CODE_BITS + 1));

export const enum Alphabet {
  Header,
  Lengths,
  Distances,
}

/** The entry of a symbol, without the bits of its code. */
function meaningOf(alphabet: Alphabet, symbol: u32): u32 {
  if (alphabet === Alphabet.Header) return symbol << 16;
  if (alphabet === Alphabet.Distances) {
    if (symbol < 4) return (symbol + 1) << 16;
    const extra = (symbol >> 1) - 1;
    return symbol < 30 ? ((((2 | (symbol & 1)) << extra) + 1) << 16) | extra : INVALID;
  }
  if (symbol <= 256) return symbol < 256 ? (symbol << 16) | LITERAL : END_OF_BLOCK;
  if (symbol < 265) return (symbol - 254) << 16;
  if (symbol >= 285) return symbol === 285 ? 258 << 16 : INVALID;
  const extra = (symbol - 261) >> 2;
  return ((((4 | ((symbol - 261) & 3)) << extra) + 3) << 16) | extra;
}

function reversed(code: u32, length: u32): u32 {
  code = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  code = ((code & 0x3333) << 2) | ((code >> 2) & 0x3333);
  code = ((code & 0x0f0f) << 4) | ((code >> 4) & 0x0f0f);
  return (((code & 0xff) << 8) | (code >> 8)) >> (16 - length);
}

/** Finds the first code of each length. False unless the codes are complete, or at most one and of one bit. */
function assignCodes(lengths: usize, count: u32): bool {
  memory.fill(NEXT_CODES, 0, 4 * (MAX_CODE_BITS + 1));
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const counter = NEXT_CODES + 4 * <usize>load<u8>(lengths + symbol);
    store<u32>(counter, load<u32>(counter) + 1);
  }
  const used = count - load<u32>(NEXT_CODES);
  const isLone = used <= 1 && used === load<u32>(NEXT_CODES, 4);
  let code: u32 = 0;
  for (let length = 1; length <= MAX_CODE_BITS; length++) {
    const counted = load<u32>(NEXT_CODES + 4 * length);
    store<u32>(NEXT_CODES + 4 * length, code << 1);
    code = (code << 1) + counted;
  }
  return code === 1 << MAX_CODE_BITS || isLone;
}

/** Fills `table`, whose index has `bits` bits, from each symbol's code length. False if those make no code. */
export function buildTable(table: usize, bits: u32, alphabet: Alphabet, lengths: usize, count: u32): bool {
  if (!assignCodes(lengths, count)) return false;
  const size: u32 = 1 << bits;
  const secondSize: u32 = 1 << (MAX_CODE_BITS - bits);
  for (let index: u32 = 0; index < size; index += 4) v128.store(table + 4 * index, i32x4.splat(INVALID));
  let free = size;
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    let length = <u32>load<u8>(lengths + symbol);
    if (length === 0) continue;
    const code = load<u32>(NEXT_CODES + 4 * length);
    store<u32>(NEXT_CODES + 4 * length, code + 1);
    let index = reversed(code, length);
    let end = size;
    if (length > bits) {
      const link = table + 4 * (index & (size - 1));
      if (load<u32>(link) === INVALID) {
        store<u32>(link, (free << 16) | LINK | bits);
        free += secondSize;
      }
      end = (load<u32>(link) >> 16) + secondSize;
      index = end - secondSize + (index >> bits);
      length -= bits;
    }
    const entry = meaningOf(alphabet, symbol) + (length << 8) + length;
    for (; index < end; index += 1 << length) store<u32>(table + 4 * index, entry);
  }
  return true;
}
