import type { ByteWriter } from '../../../table/byte-writer.js';

const GROUP = 8;
/** As other writers do, so that a packed run's header is one byte. */
const MAX_PACKED = 63 * GROUP;
/** A shorter run of one value is not worth breaking a packed run for. */
const LEAST_REPEATS = 2 * GROUP;

export function bitsFor(highest: number): number {
  return 32 - Math.clz32(highest);
}

/** Writes values of at most 24 bits as Parquet's mix of repeated and bit-packed runs. */
export function appendHybrid(out: ByteWriter, values: Int32Array, count: number, width: number): void {
  let packedStart = 0;
  for (let at = 0; at < count;) {
    let end = at + 1;
    while (end < count && values[end] === values[at]) end++;
    if (end - at >= LEAST_REPEATS || (end === count && packedStart === at)) {
      appendPacked(out, values, packedStart, at, width);
      appendRepeated(out, values[at], end - at, width);
      packedStart = at = end;
    } else at += GROUP;
  }
  appendPacked(out, values, packedStart, count, width);
}

export function appendRepeated(out: ByteWriter, value: number, count: number, width: number): void {
  out.reserve(9);
  const { bytes, view } = out;
  for (let header = count * 2; header > 0; header >>>= 7)
    bytes[out.length++] = header > 0x7f ? (header & 0x7f) | 0x80 : header;
  view.setInt32(out.length, value, true);
  out.length += (width + 7) >> 3;
}

/** The last group is filled up with zeros. */
function appendPacked(out: ByteWriter, values: Int32Array, start: number, end: number, width: number): void {
  for (; start < end; start += MAX_PACKED) {
    const stop = Math.min(end, start + MAX_PACKED);
    const groups = Math.ceil((stop - start) / GROUP);
    out.reserve(1 + groups * width);
    out.bytes[out.length] = groups * 2 + 1;
    const packedEnd = packBits(out.view, out.length + 1, values, start, stop, width);
    out.length += 1 + groups * width;
    if (packedEnd < out.length) out.bytes.fill(0, packedEnd, out.length);
  }
}

/** Stores the whole word after each value, full or not, so that the loop has no branch. Returns the end. */
function packBits(
  view: DataView,
  at: number,
  values: Int32Array,
  start: number,
  end: number,
  width: number,
): number {
  let word = 0;
  let bits = 0;
  for (let index = start; index < end; index++) {
    word |= values[index] << bits;
    view.setInt32(at, word, true);
    bits += width;
    at += bits >> 3;
    word >>>= bits & 24;
    bits &= 7;
  }
  return at + (bits > 0 ? 1 : 0);
}
