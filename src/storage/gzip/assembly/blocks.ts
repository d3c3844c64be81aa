// Decodes the blocks of a DEFLATE stream (RFC 1951), a piece at a time.
import {
  Alphabet,
  buildTable,
  DISTANCE_BITS,
  DISTANCE_SYMBOLS,
  DISTANCES,
  HEADER_BITS,
  LENGTH_BITS,
  LENGTH_SYMBOLS,
  LENGTHS,
  RARE,
} from './codes';
import { inflatedBit, inflatedEnd, moveTo, peek, take } from './position';
import { decodeSymbols, Outcome } from './symbols';

const enum Block {
  None,
  Stored,
  Coded,
}

let block = Block.None;
let isLastBlock = false;
/** The tables hold the fixed codes. A writer that flushes after each line uses those for every block. */
let hasFixedCodes = false;
let storedBytes: u32 = 0;

const CODE_LENGTHS = memory.data(LENGTH_SYMBOLS + DISTANCE_SYMBOLS);
const HEADER_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

export function beginInflate(): void {
  block = Block.None;
}

/**
 * Goes on from input bit `bit` and output byte `out`, until the stream ends or either passes its limit. It may read
 * and write 1,024 bytes past the limits. Matches reach back as far as `outStart`.
 */
export function inflate(bit: u32, inLimit: u32, outStart: u32, out: u32, outLimit: u32): Outcome {
  moveTo(bit, out);
  while (inflatedBit >> 3 < inLimit && inflatedEnd < outLimit) {
    if (block === Block.None && !readBlockHeader()) return Outcome.Damaged;
    const outcome =
      block === Block.Stored ? copyStored(inLimit, outLimit) : decodeSymbols(inLimit, outStart, outLimit);
    if (outcome !== Outcome.Ended || isLastBlock) return outcome;
    block = Block.None;
  }
  return Outcome.Paused;
}

function readBlockHeader(): bool {
  isLastBlock = take(1) === 1;
  const type = take(2);
  block = type === 0 ? Block.Stored : Block.Coded;
  if (type === 1) return useFixedCodes();
  if (type > 0) return type === 2 && readCodes();
  take(-inflatedBit & 7);
  storedBytes = take(16);
  return storedBytes === (take(16) ^ 0xffff);
}

function copyStored(inLimit: u32, outLimit: u32): Outcome {
  const at = inflatedBit >> 3;
  const length = min(storedBytes, min(inLimit - min(at, inLimit), outLimit - inflatedEnd));
  memory.copy(inflatedEnd, at, length);
  moveTo(inflatedBit + (length << 3), inflatedEnd + length);
  storedBytes -= length;
  return storedBytes === 0 ? Outcome.Ended : Outcome.Paused;
}

function useFixedCodes(): bool {
  if (hasFixedCodes) return true;
  hasFixedCodes = true;
  memory.fill(CODE_LENGTHS, 8, LENGTH_SYMBOLS);
  memory.fill(CODE_LENGTHS + 144, 9, 112);
  memory.fill(CODE_LENGTHS + 256, 7, 24);
  memory.fill(CODE_LENGTHS + LENGTH_SYMBOLS, 5, DISTANCE_SYMBOLS);
  return buildTables(LENGTH_SYMBOLS, DISTANCE_SYMBOLS);
}

/** The lengths of a block's codes are themselves coded, and the table of distances holds that code meanwhile. */
function readCodes(): bool {
  hasFixedCodes = false;
  const lengthCount = take(5) + 257;
  const distanceCount = take(5) + 1;
  const headerCount = take(4) + 4;
  if (lengthCount > 286 || distanceCount > 30) return false;
  for (let at: u32 = 0; at < 19; at++)
    store<u8>(CODE_LENGTHS + load<u8>(HEADER_ORDER + at), at < headerCount ? take(3) : 0);
  if (!buildTable(DISTANCES, HEADER_BITS, Alphabet.Header, CODE_LENGTHS, 19)) return false;
  const count = lengthCount + distanceCount;
  for (let at: u32 = 0; at < count;) {
    const entry = load<u32>(DISTANCES + 4 * peek(HEADER_BITS));
    const symbol = entry >> 16;
    take(entry & 0xff);
    const repeats =
      symbol < 16 ? 1 : symbol === 16 ? 3 + take(2) : symbol === 17 ? 3 + take(3) : 11 + take(7);
    if (entry & RARE || at + repeats > count || (symbol === 16 && at === 0)) return false;
    const length = symbol < 16 ? symbol : symbol === 16 ? <u32>load<u8>(CODE_LENGTHS + at - 1) : 0;
    for (const end = at + repeats; at < end; at++) store<u8>(CODE_LENGTHS + at, length);
  }
  return load<u8>(CODE_LENGTHS + 256) > 0 && buildTables(lengthCount, distanceCount);
}

function buildTables(lengthCount: u32, distanceCount: u32): bool {
  if (!buildTable(LENGTHS, LENGTH_BITS, Alphabet.Lengths, CODE_LENGTHS, lengthCount)) return false;
  return buildTable(DISTANCES, DISTANCE_BITS, Alphabet.Distances, CODE_LENGTHS + lengthCount, distanceCount);
}
