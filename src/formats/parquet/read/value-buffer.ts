import { ByteWriter, copySpan } from '../../../columns/byte-writer.js';
import { grownInts } from '../../../columns/dictionary.js';
import { gatherInts, gatherLongs } from '../../../columns/gather.js';
import { EACH_ROW, textEntries } from '../../../columns/vectors.js';
import { Unsupported } from '../damage.js';
import type { Values } from './spec.js';

/** Positions in a buffer are 32-bit, and it grows by half. */
const MAX_BYTES = 2 ** 30;
const NO_INTS: Int32Array = new Int32Array(0);

/** Physical values as they are decoded, laid out as `Values` says. */
export class ValueBuffer {
  readonly writer = new ByteWriter();
  starts = NO_INTS;
  ends = NO_INTS;
  count = 0;
  /** Whether each value so far follows its length, if they have no fixed width. */
  hasLengths = true;

  constructor(readonly width: number) {}

  clear(): void {
    this.count = this.writer.length = 0;
    this.hasLengths = true;
  }

  /** Adds `count` entries and `length` bytes for the caller to fill, and returns where those bytes start. */
  extend(count: number, length: number = count * this.width): number {
    const { writer } = this;
    if (writer.length + length > MAX_BYTES) throw tooLarge();
    writer.reserve(length);
    writer.length += length;
    this.count += count;
    if (this.width === 0) {
      this.starts = withRoom(this.starts, this.count);
      this.ends = withRoom(this.ends, this.count);
    }
    return writer.length - length;
  }

  /** The memory as words, for the values of 4, 8 or 12 bytes. */
  words(): Int32Array {
    return wordsOf(this.writer.bytes);
  }

  /** Adds the entries of `from` that `codes` name. */
  gather(from: Values, codes: Int32Array, count: number): void {
    const { width, writer, count: first } = this;
    if (width === 0) {
      this.hasLengths = false;
      let length = 0;
      for (let index = 0; index < count; index++)
        length += from.ends[codes[index]] - from.starts[codes[index]];
      for (let index = 0, at = this.extend(count, length); index < count; index++) {
        const code = codes[index];
        this.starts[first + index] = at;
        this.ends[first + index] = at = copySpan(
          from.view,
          from.starts[code],
          from.ends[code],
          writer.view,
          at,
        );
      }
    } else {
      writer.length = this.extend(count);
      appendFixed(writer, from, codes, count, width);
    }
  }

  /** See `Stored`. */
  plain(): Uint8Array | undefined {
    return this.width === 0 && this.hasLengths ? this.writer.written() : undefined;
  }

  values(): Values {
    return textEntries(this.writer.bytes, this.starts, this.ends, this.count);
  }
}

/** Adds the entries that `picks` name to others of the same width. */
export function appendFixed(
  out: ByteWriter,
  values: Values,
  picks: Int32Array,
  count: number,
  width: number,
): void {
  const { bytes, view } = values;
  if (picks === EACH_ROW) return out.append(bytes.subarray(0, count * width));
  out.reserve(count * width);
  const { buffer } = out.bytes;
  if (width === 4) gatherInts(wordsOf(bytes), picks, count, new Int32Array(buffer, out.length, count));
  else if (width === 8)
    gatherLongs(longsOf(bytes), picks, count, new BigInt64Array(buffer, out.length, count));
  else {
    for (let index = 0, at = out.length; index < count; index++)
      at = copySpan(view, picks[index] * width, (picks[index] + 1) * width, out.view, at);
  }
  out.length += count * width;
}

export function longsOf(bytes: Uint8Array): BigInt64Array {
  return new BigInt64Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 3);
}

export function wordsOf(bytes: Uint8Array): Int32Array {
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
}

/** `values`, or a longer copy when they are fewer than `count`. */
export function withRoom(values: Int32Array, count: number): Int32Array {
  if (count <= values.length) return values;
  if (count * 16 > MAX_BYTES) throw tooLarge();
  return grownInts(values, Math.max(count, values.length * 2));
}

function tooLarge(): Unsupported {
  return new Unsupported('a few of its rows are too large to hold in memory', 'leave it out with --drop');
}
