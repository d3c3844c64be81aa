import { createRequire } from 'node:module';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { ByteWriter } from '../../columns/byte-writer.js';
import { viewOf } from '../../columns/vectors.js';
import { FREE_START, PADDING, sharedKernel } from '../../kernels/kernel.js';
import { check } from './damage.js';
import { writeVarint } from './thrift.js';

/** The most that one stored byte can stand for. */
const MAX_RATIO = 22;
/** Snappy compresses this much at a time, so fragments may be made apart and laid end to end. */
const FRAGMENT_BYTES = 1 << 16;
/** Data that shrinks by less is the slowest kind to compress and to read. */
const LEAST_SAVING = 1 / 8;
/** How much more of a page's size the quick loop may leave than the library would. */
const QUICK_LEEWAY = 1 / 32;
/** Starts a literal whose length, less one, takes two bytes. */
const LONG_LITERAL = 61 << 2;

/**
 * A large page whose first fragment hardly shrinks has the rest stored as it is. Ids and times in order differ only in
 * their low bytes, and for those a loop that searches nothing does as well as the library in a tenth of the time.
 */
export function createSnappy(): (bytes: Uint8Array, endsInLongs?: boolean) => Uint8Array {
  // Required, since a thread's first import takes twice as long.
  const { compressSync } = createRequire(import.meta.url)('snappy') as typeof import('snappy');
  // Without the copy, the results are freed late and raise the peak by a fifth.
  const compress = (bytes: Uint8Array): Buffer => compressSync(bytes, { copyOutputData: true });
  const out = new ByteWriter();
  return (bytes, endsInLongs) => {
    if (bytes.length < 2 * FRAGMENT_BYTES) return compress(bytes);
    out.length = 0;
    writeVarint(out, bytes.length);
    const sampled = FRAGMENT_BYTES + (bytes.length % 8);
    const rest = bytes.subarray(sampled);
    out.append(elementsOf(compress(bytes.subarray(0, sampled))));
    const share = out.length / sampled;
    if (share >= 1 - LEAST_SAVING) appendLiterals(out, rest);
    else {
      const quick = endsInLongs ? elementsOfLongs(bytes.subarray(sampled - 8)) : undefined;
      const isShort = quick && quick.length <= rest.length * (share + QUICK_LEEWAY);
      out.append(isShort ? quick : elementsOf(compress(rest)));
    }
    return out.written();
  };
}

/** For all but the first of these. They last until the kernel is next used. */
function elementsOfLongs(longs: Uint8Array): Uint8Array {
  const kernel = sharedKernel();
  const end = FREE_START + longs.length;
  kernel.reserve(end + (longs.length / 8) * 9 + PADDING);
  kernel.put(FREE_START, longs, longs.length);
  return kernel.bytes.subarray(end, kernel.exports.snappyLongs(FREE_START + 8, end, end));
}

/** What follows the length. */
function elementsOf(compressed: Buffer): Buffer {
  return compressed.subarray(compressed.findIndex((byte) => byte < 0x80) + 1);
}

function appendLiterals(out: ByteWriter, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at += FRAGMENT_BYTES) {
    const literal = bytes.subarray(at, at + FRAGMENT_BYTES);
    out.append(Uint8Array.of(LONG_LITERAL, literal.length - 1, (literal.length - 1) >> 8));
    out.append(literal);
  }
}

/**
 * The result lies in the shared kernel. The library's decompressor takes new memory for every page, and hundreds of
 * megabytes then wait to be collected.
 */
export function unsnappy(bytes: Uint8Array, size: number): Uint8Array {
  const kernel = sharedKernel();
  const header = { view: viewOf(bytes), offset: 0 };
  check(readVarInt(header) === size && size <= bytes.length * MAX_RATIO, 'too large');
  const [end, start] = [FREE_START + bytes.length, FREE_START + bytes.length + PADDING];
  kernel.reserve(start + size + PADDING);
  kernel.bytes.set(bytes, FREE_START);
  check(kernel.exports.unsnappy(FREE_START + header.offset, end, start, start + size), 'not valid');
  return kernel.bytes.subarray(start, start + size);
}
