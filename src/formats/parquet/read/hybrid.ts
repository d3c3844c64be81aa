import { check } from '../damage.js';
import { bitsAt, PageInput, unpack } from './bits.js';

/** Parquet's mix of repeated and bit-packed runs, which holds levels and dictionary codes. */
export class HybridDecoder {
  private readonly input: PageInput;
  /** What is left of the current run. */
  private left = 0;
  private repeated = 0;
  /** Where the current run's bits start, or -1 when it repeats one value. */
  private packedAt = -1;
  private packedDone = 0;

  /** Values above `highest` are damage. */
  constructor(
    bytes: Uint8Array,
    private readonly width: number,
    private readonly highest: number,
  ) {
    check(width <= 32, 'a page holds a bad bit width');
    this.input = new PageInput(bytes);
  }

  read(out: Int32Array, at: number, count: number): void {
    for (const end = at + count; at < end;) {
      while (this.left === 0) this.startRun();
      const taken = Math.min(this.left, end - at);
      if (this.packedAt < 0) out.fill(this.repeated, at, at + taken);
      else {
        unpack(this.input, this.packedAt, this.packedDone, this.width, out, at, taken);
        this.packedDone += taken;
        if (this.highest < 2 ** this.width - 1) checkRange(out, at, at + taken, this.highest);
      }
      this.left -= taken;
      at += taken;
    }
  }

  /** Reads definition levels, and returns how many are the highest, and so have a value. */
  readLevels(out: Int32Array, at: number, count: number): number {
    const { highest } = this;
    while (this.left === 0) this.startRun();
    const isFull = this.packedAt < 0 && this.repeated === highest && this.left >= count;
    this.read(out, at, count);
    if (isFull) return count;
    let missing = 0;
    for (let index = at; index < at + count; index++) missing += (out[index] - highest) >>> 31;
    return count - missing;
  }

  private startRun(): void {
    const { input, width } = this;
    const header = input.varint();
    if (header & 1) {
      this.left = (header >>> 1) * 8;
      this.packedAt = input.at;
      this.packedDone = 0;
      // Some writers leave out the padding of the last run.
      input.advance(Math.min((header >>> 1) * width, input.bytes.length - input.at));
    } else {
      const length = (width + 7) >> 3;
      this.left = header >>> 1;
      this.packedAt = -1;
      this.repeated = bitsAt(input.bytes, input.advance(length), 0, length * 8);
      check(this.repeated >>> 0 <= this.highest, OUT_OF_RANGE);
    }
  }
}

const OUT_OF_RANGE = 'a page holds a level or dictionary code that is out of range';

function checkRange(values: Int32Array, start: number, end: number, highest: number): void {
  let signs = 0;
  for (let index = start; index < end; index++) signs |= values[index] | (highest - values[index]);
  check(signs >= 0, OUT_OF_RANGE);
}

/** Levels in the retired BIT_PACKED encoding, which fills bytes from the top, as one packed run of the hybrid. */
export function hybridOfBitPacked(bytes: Uint8Array, width: number, count: number): Uint8Array {
  const header: number[] = [];
  for (let rest = Math.ceil(count / 8) * 2 + 1; rest > 0; rest >>>= 7) {
    header.push(rest > 0x7f ? (rest & 0x7f) | 0x80 : rest);
  }
  const run = new Uint8Array(header.length + bytes.length);
  run.set(header);
  for (let bit = 0; bit < count * width; bit++) {
    const to = bit + width - 1 - 2 * (bit % width);
    run[header.length + (to >>> 3)] |= ((bytes[bit >>> 3] >> (7 - (bit & 7))) & 1) << (to & 7);
  }
  return run;
}
