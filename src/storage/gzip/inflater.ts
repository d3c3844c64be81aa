import { instantiate, type Global, type Loop } from '../wasm.js';
import { addToCrc32, type ChecksumExports } from './crc32.js';

interface Exports extends ChecksumExports {
  readonly beginInflate: Loop;
  readonly inflate: Loop;
  readonly inflatedBit: Global;
  readonly inflatedEnd: Global;
}

/** A read or a write may pass its limit by so much. */
export const MARGIN_BYTES = 1024;
const INPUT_BYTES = 64 << 10;
/** Small enough that the output is still in the processor's cache when it is summed and copied. */
const PIECE_BYTES = 128 << 10;
const WINDOW_BYTES = 32 << 10;

// The module's own tables lie below the first address, and the build gives it half a megabyte.
const INPUT = 64 << 10;
const WINDOW = INPUT + INPUT_BYTES + 2 * MARGIN_BYTES;
const OUTPUT = WINDOW + WINDOW_BYTES;
const CHECKSUM_ROOM = OUTPUT + PIECE_BYTES + MARGIN_BYTES;

const OUTCOMES = ['paused', 'ended', 'damaged'] as const;

/** Buffers a stream's bytes, and decodes the DEFLATE data among them. */
export class Inflater {
  private readonly exports = instantiate<Exports>('#inflate');
  private readonly memory = Buffer.from(this.exports.memory.buffer);
  /** The address of the next bit of input, and that of the byte after the last. */
  private bit = INPUT * 8;
  private end = INPUT;
  private windowBytes = 0;
  private pieceBytes = 0;

  /** The whole bytes of input that are not yet used. Negative if the data ran past its end. */
  get unread(): number {
    return this.end - Math.ceil(this.bit / 8);
  }

  /** What the last `inflate` made. It lasts until the next. */
  get piece(): Buffer {
    return this.memory.subarray(OUTPUT, OUTPUT + this.pieceBytes);
  }

  clear(): void {
    [this.bit, this.end] = [INPUT * 8, INPUT];
  }

  /** Adds as much input as fits, and returns the rest. */
  fill(bytes: Uint8Array): Uint8Array {
    const start = this.bit >> 3;
    this.memory.copyWithin(INPUT, start, this.end);
    [this.bit, this.end] = [this.bit - (start - INPUT) * 8, this.end - (start - INPUT)];
    const taken = bytes.subarray(0, INPUT + INPUT_BYTES - this.end);
    this.memory.set(taken, this.end);
    this.end += taken.length;
    return bytes.subarray(taken.length);
  }

  /** The unread input. It lasts until the next `fill`. */
  input(): Buffer {
    return this.memory.subarray(this.end - this.unread, this.end);
  }

  skip(count: number): void {
    this.bit = (this.end - this.unread + count) * 8;
  }

  begin(): void {
    this.exports.beginInflate();
    this.windowBytes = this.pieceBytes = 0;
  }

  /** Makes the next piece. Unless the input is all there, it stops before its last `MARGIN_BYTES`. */
  inflate(hasAllInput: boolean): (typeof OUTCOMES)[number] {
    const { exports, memory } = this;
    const end = OUTPUT + this.pieceBytes;
    this.windowBytes = Math.min(WINDOW_BYTES, this.windowBytes + this.pieceBytes);
    memory.copyWithin(OUTPUT - this.windowBytes, end - this.windowBytes, end);
    const limit = hasAllInput ? this.end + 1 : this.end - MARGIN_BYTES;
    const outcome = exports.inflate(this.bit, limit, OUTPUT - this.windowBytes, OUTPUT, OUTPUT + PIECE_BYTES);
    this.bit = exports.inflatedBit.value;
    this.pieceBytes = exports.inflatedEnd.value - OUTPUT;
    return OUTCOMES[outcome];
  }

  /** Adds the piece to a CRC-32. */
  checksum(before: number): number {
    return addToCrc32(this.exports, this.piece, CHECKSUM_ROOM, before);
  }
}
