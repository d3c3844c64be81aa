// Decodes the literals and matches of a coded block.
import {
  DISTANCE_BITS,
  DISTANCES,
  END_OF_BLOCK,
  LENGTH_BITS,
  LENGTHS,
  LINK,
  LITERAL,
  MAX_CODE_BITS,
  RARE,
} from './codes';
import { inflatedBit, inflatedEnd, moveTo, peek, take } from './position';

export const enum Outcome {
  Paused,
  Ended,
  Damaged,
}

/** The limits lie in memory, since the loop has no registers to spare for them. */
const IN_LIMIT = memory.data(4);
const OUT_START = memory.data(4);
const OUT_LIMIT = memory.data(4);

/** Goes on to the end of the block, or until the input or the output passes its limit. */
export function decodeSymbols(inLimit: u32, outStart: u32, outLimit: u32): Outcome {
  store<u32>(IN_LIMIT, inLimit);
  store<u32>(OUT_START, outStart);
  store<u32>(OUT_LIMIT, outLimit);
  let outcome = Outcome.Paused;
  while (outcome === Outcome.Paused && inflatedBit >> 3 < inLimit && inflatedEnd < outLimit) {
    decodeCommon();
    outcome = decodeAny(outStart);
  }
  return outcome;
}

/** Stops before a long code, a match that two vectors cannot copy, or anything that may be wrong. */
function decodeCommon(): void {
  let at = inflatedBit >> 3;
  let bits = load<u64>(at) >> (inflatedBit & 7);
  // Only its lowest six bits count, as in a shift, so whole entries can be taken from it.
  let held = 56 - (inflatedBit & 7);
  at += 7;
  let out = inflatedEnd;
  let entry = inline.always(entryAt(LENGTHS, bits, LENGTH_BITS));
  while (at < load<u32>(IN_LIMIT) && out < load<u32>(OUT_LIMIT)) {
    bits |= load<u64>(at) << held;
    at += 7 - ((held >> 3) & 7);
    held |= 56;
    if (entry & LITERAL) {
      store<u8>(out++, entry >> 16);
      bits >>= entry;
      held -= entry;
      entry = inline.always(entryAt(LENGTHS, bits, LENGTH_BITS));
      continue;
    }
    const rest = bits >> entry;
    const distance = inline.always(entryAt(DISTANCES, rest, DISTANCE_BITS));
    if ((entry | distance) & RARE) break;
    const length = inline.always(valueOf(entry, bits));
    const from = out - inline.always(valueOf(distance, rest));
    if (from + 16 > out || from < load<u32>(OUT_START) || length > 32) break;
    held -= entry + distance;
    bits = rest >> distance;
    entry = inline.always(entryAt(LENGTHS, bits, LENGTH_BITS));
    v128.store(out, v128.load(from));
    v128.store(out, v128.load(from, 16), 16);
    out += length;
  }
  moveTo((at << 3) - (held & 63), out);
}

function entryAt(table: usize, bits: u64, indexBits: u32): u32 {
  return load<u32>(table + (((<u32>bits) & ((1 << indexBits) - 1)) << 2));
}

/** A length or a distance: the entry's value plus the bits that follow its code. */
function valueOf(entry: u32, bits: u64): u32 {
  return (entry >> 16) + (((<u32>bits) & ~(-1 << entry)) >> (entry >> 8));
}

/** Decodes one literal or match of any kind. */
function decodeAny(outStart: u32): Outcome {
  const out = inflatedEnd;
  const entry = takeEntry(LENGTHS, LENGTH_BITS);
  const value = takeValue(entry);
  if (entry & RARE) return (entry & END_OF_BLOCK) === END_OF_BLOCK ? Outcome.Ended : Outcome.Damaged;
  if (entry & LITERAL) store<u8>(out, value);
  else {
    const next = takeEntry(DISTANCES, DISTANCE_BITS);
    const distance = takeValue(next);
    if (next & RARE || distance > out - outStart) return Outcome.Damaged;
    copyMatch(out, distance, value);
  }
  moveTo(inflatedBit, out + (entry & LITERAL ? 1 : value));
  return Outcome.Paused;
}

function takeEntry(table: usize, indexBits: u32): u32 {
  const entry = load<u32>(table + 4 * peek(indexBits));
  if ((entry & LINK) !== LINK) return entry;
  take(indexBits);
  return load<u32>(table + 4 * ((entry >> 16) + peek(MAX_CODE_BITS - indexBits)));
}

function takeValue(entry: u32): u32 {
  return valueOf(entry, take(entry & 0xff));
}

/** A near match repeats its first `distance` bytes, and each copy overwrites the rest of the one before. */
function copyMatch(out: u32, distance: u32, length: u32): void {
  const from = out - distance;
  if (distance >= 16) {
    for (let done: u32 = 0; done < length; done += 16) v128.store(out + done, v128.load(from + done));
  } else {
    const pattern = v128.load(from);
    for (let done: u32 = 0; done < length; done += distance) v128.store(out + done, pattern);
  }
}
