/** For each tag: an element's length, the least distance at which a vector copies it, and how to find its distance. */
const TAGS = memory.data(256 * 16, 16);
const LENGTH = TAGS;
const LEAST_DISTANCE = TAGS + 4;
const DISTANCE_MASK = TAGS + 8;
const DISTANCE_BASE = TAGS + 12;

/** The limits lie in memory, since the loop has no registers to spare for them. */
const IN_LIMIT = memory.data(4);
const OUT_START = memory.data(4);
const OUT_LIMIT = memory.data(4);

let nextOut: u32 = 0;

/**
 * Decompresses Snappy's elements, which follow its length. Returns false unless they make exactly the bytes from `out`
 * to `outEnd`. It moves 16 bytes at a time, and so may write that far past the end.
 */
export function unsnappy(at: u32, end: u32, out: u32, outEnd: u32): bool {
  if (load<u32>(LENGTH) === 0) describeTags();
  store<u32>(IN_LIMIT, end - 17);
  store<u32>(OUT_START, out);
  store<u32>(OUT_LIMIT, outEnd - 16);
  nextOut = out;
  while (at < end) {
    at = copyAny(copyShort(at, nextOut), end, out, outEnd);
    if (at === 0) return false;
  }
  return at === end && nextOut === outEnd;
}

function lengthOf(tag: u32): u32 {
  return (tag & 3) === 1 ? ((tag >> 2) & 7) + 4 : (tag >> 2) + 1;
}

/** A literal gets a distance that passes the checks. */
function describeTags(): void {
  for (let tag: u32 = 0; tag < 256; tag++) {
    const kind = tag & 3;
    const length = lengthOf(tag);
    store<u32>(tag << 4, length, LENGTH);
    store<u32>(tag << 4, kind === 3 || length > 16 ? u32.MAX_VALUE : length, LEAST_DISTANCE);
    store<u32>(tag << 4, kind === 0 ? 0 : kind === 1 ? 0xff : 0xffff, DISTANCE_MASK);
    store<u32>(tag << 4, kind === 0 ? length : kind === 1 ? (tag >> 5) << 8 : 0, DISTANCE_BASE);
  }
}

/** Takes the elements that one vector copies. Literals and matches come in no order, so no branch tells them apart. */
function copyShort(at: u32, out: u32): u32 {
  while (at < load<u32>(IN_LIMIT)) {
    const tag = <u32>load<u8>(at);
    const entry = tag << 4;
    const distance = (load<u32>(at, 1) & load<u32>(entry, DISTANCE_MASK)) + load<u32>(entry, DISTANCE_BASE);
    if (distance < load<u32>(entry, LEAST_DISTANCE)) break;
    if (out - distance < load<u32>(OUT_START)) break;
    if (out >= load<u32>(OUT_LIMIT)) break;
    v128.store(out, v128.load(select<u32>(out - distance, at + 1, tag & 3)));
    out += load<u32>(entry, LENGTH);
    at += select<u32>(tag & 3, (tag >> 2) + 1, tag & 3) + 1;
  }
  nextOut = out;
  return at;
}

/** Takes one element of any kind. Returns where the next starts, or 0 if it is damaged. */
function copyAny(at: u32, end: u32, outStart: u32, outEnd: u32): u32 {
  const out = nextOut;
  const tag = <u32>load<u8>(at++);
  const kind = tag & 3;
  const word = load<u32>(at);
  let length = lengthOf(tag);
  if (kind === 0) {
    if (length > 60) {
      const width = length - 60;
      length = (word & ((<u32>-1) >> (32 - (width << 3)))) + 1;
      at += width;
      if (at > end || length === 0) return 0;
    }
    if (length > end - at || length > outEnd - out) return 0;
    // A call to the runtime pays only for a long copy.
    if (length > 512) memory.copy(out, at, length);
    else copyVectors(out, at, length, 16);
    at += length;
  } else {
    const distance = kind === 1 ? ((tag >> 5) << 8) | (word & 0xff) : kind === 2 ? word & 0xffff : word;
    if (distance - 1 >= out - outStart || length > outEnd - out) return 0;
    copyVectors(out, out - distance, length, min(distance, 16));
    at += kind + <u32>(kind === 3);
  }
  nextOut = out + length;
  return at;
}

/** Only the first `step` bytes of each vector need be right, since the next overwrites the rest. */
function copyVectors(out: u32, from: u32, length: u32, step: u32): void {
  for (let done: u32 = 0; done < length; done += step) v128.store(out + done, v128.load(from + done));
}
