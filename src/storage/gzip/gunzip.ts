/** Reads the members of a gzip file (RFC 1952), and checks each against its trailer. */
import { crc32 } from 'node:zlib';
import type { Chunks } from '../byte-reader.js';
import { CutShort } from '../packing.js';
import { Inflater, MARGIN_BYTES } from './inflater.js';

/**
 * Yields pieces of output, each of which lasts until the next step, and undefined when it needs input. That step is
 * then given more bytes, or undefined at their end. So one loop serves both a stream and a buffer.
 */
type Decoding<Result = void> = Generator<Uint8Array | undefined, Result, Uint8Array | undefined>;

const MAGIC_AND_METHOD = Buffer.of(0x1f, 0x8b, 8);
const FLAGS = { headerChecksum: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

/** Each has a WebAssembly memory, which costs more to make than a small file to unpack. */
const idle: Inflater[] = [];

function* gunzip(): Decoding {
  const inflater = idle.pop() ?? new Inflater();
  inflater.clear();
  try {
    yield* new Members(inflater).all();
  } finally {
    idle.push(inflater);
  }
}

/** Each piece lasts until the next is asked for. */
export async function* gunzipChunks(chunks: Chunks): Chunks {
  const decoding = gunzip();
  try {
    for (let step = decoding.next(); !step.done;) {
      if (step.value) yield step.value;
      step = decoding.next(step.value ? undefined : (await chunks.next()).value);
    }
  } finally {
    decoding.return();
  }
}

/** The same for input that is all there. */
export function* gunzipPieces(bytes: Uint8Array): Generator<Uint8Array, void> {
  const [decoding, input] = [gunzip(), [bytes]];
  try {
    for (let step = decoding.next(); !step.done; step = decoding.next(step.value ? undefined : input.pop()))
      if (step.value) yield step.value;
  } finally {
    decoding.return();
  }
}

class Members {
  /** Input that the inflater has had no room for. Undefined once the input has ended. */
  private waiting: Uint8Array | undefined = new Uint8Array(0);
  private headerChecksum = 0;

  constructor(private readonly inflater: Inflater) {}

  *all(): Decoding {
    for (let isFirst = true; isFirst || (yield* this.skipPadding()); isFirst = false) {
      yield* this.header(isFirst ? 'incorrect header' : 'other bytes follow its end');
      yield* this.data();
    }
  }

  private *header(ifNotGzip: string): Decoding {
    this.headerChecksum = 0;
    for (const byte of MAGIC_AND_METHOD) if ((yield* this.take(1))[0] !== byte) throw new Error(ifNotGzip);
    const [flags] = yield* this.take(7);
    if (flags & FLAGS.reserved) throw new Error('unknown header flags');
    if (flags & FLAGS.extra) {
      for (let left = (yield* this.take(2)).readUInt16LE(); left > 0; left -= MARGIN_BYTES)
        yield* this.take(Math.min(left, MARGIN_BYTES));
    }
    for (const text of [FLAGS.name, FLAGS.comment]) if (flags & text) while ((yield* this.take(1))[0] !== 0);
    const checksum = this.headerChecksum & 0xffff;
    if (flags & FLAGS.headerChecksum && (yield* this.take(2)).readUInt16LE() !== checksum)
      throw new Error('incorrect header check');
  }

  private *data(): Decoding {
    const { inflater } = this;
    let [checksum, length] = [0, 0];
    inflater.begin();
    for (let outcome; outcome !== 'ended';) {
      const hasAllInput = !(yield* this.has(2 * MARGIN_BYTES));
      outcome = inflater.inflate(hasAllInput);
      if (inflater.unread < 0) throw new CutShort();
      if (outcome === 'damaged') throw new Error('invalid compressed data');
      checksum = inflater.checksum(checksum);
      length += inflater.piece.length;
      if (inflater.piece.length > 0) yield inflater.piece;
    }
    const trailer = yield* this.take(8);
    if (trailer.readUInt32LE(0) !== checksum) throw new Error('incorrect data check');
    if (trailer.readUInt32LE(4) !== length % 2 ** 32) throw new Error('incorrect length check');
  }

  /** Tape drives and some loggers put NUL bytes between members. False if nothing follows them. */
  private *skipPadding(): Decoding<boolean> {
    while (yield* this.has(1)) {
      const start = this.inflater.input().findIndex((byte) => byte !== 0);
      this.inflater.skip(start < 0 ? this.inflater.unread : start);
      if (start >= 0) return true;
    }
    return false;
  }

  private *take(count: number): Decoding<Buffer> {
    if (!(yield* this.has(count))) throw new CutShort();
    const bytes = this.inflater.input().subarray(0, count);
    this.inflater.skip(count);
    this.headerChecksum = crc32(bytes, this.headerChecksum);
    return bytes;
  }

  /** Asks for input until so many bytes are unread. False if it ends before. */
  private *has(count: number): Decoding<boolean> {
    while (this.inflater.unread < count && this.waiting)
      this.waiting = this.waiting.length > 0 ? this.inflater.fill(this.waiting) : yield;
    return this.inflater.unread >= count;
  }
}
