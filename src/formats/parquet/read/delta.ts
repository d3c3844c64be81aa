import { check } from '../damage.js';
import { bitsAt, PageInput, unpack } from './bits.js';

/** DELTA_BINARY_PACKED, worked in halves of 32 bits so that 64-bit columns need no BigInt. */
export class DeltaDecoder {
  private readonly input: PageInput;
  private readonly miniblocks: number;
  private readonly miniblockValues: number;
  private left: number;
  private isFirst = true;
  private low: number;
  private high: number;
  private minLow = 0;
  private minHigh = 0;
  /** Where the bit widths of the block's remaining miniblocks lie. */
  private widthsAt = 0;
  private widthsEnd = 0;
  private width = 0;
  private packedAt = 0;
  private packedDone: number;

  constructor(bytes: Uint8Array) {
    const input = (this.input = new PageInput(bytes));
    const blockValues = input.varint();
    this.miniblocks = input.varint();
    this.miniblockValues = this.packedDone = blockValues / this.miniblocks;
    check(this.miniblockValues > 0 && this.miniblockValues % 8 === 0, 'a page has a bad delta header');
    this.left = input.varint();
    this.low = input.zigzag64();
    this.high = input.high;
  }

  /** What follows the encoded numbers at the start of `bytes`. */
  static after(bytes: Uint8Array): Uint8Array {
    const decoder = new DeltaDecoder(bytes);
    for (let left = decoder.left - 1; left > 0; left -= decoder.miniblockValues) decoder.startMiniblock();
    return decoder.input.rest();
  }

  /** Writes `count` values from `out[at]` on, each as `words` (1 or 2) little-endian words. */
  read(out: Int32Array, at: number, count: number, words: number): void {
    check(count <= this.left, 'a page ends before its values do');
    this.left -= count;
    if (this.isFirst && count > 0) {
      this.isFirst = false;
      out[at++] = this.low;
      if (words === 2) out[at++] = this.high;
      count--;
    }
    while (count > 0) {
      if (this.packedDone === this.miniblockValues) this.startMiniblock();
      const taken = Math.min(count, this.miniblockValues - this.packedDone);
      if (words === 1) this.addUp32(out, at, taken);
      else this.addUp64(out, at, taken);
      this.packedDone += taken;
      at += taken * words;
      count -= taken;
    }
  }

  private startMiniblock(): void {
    const { input } = this;
    if (this.widthsAt === this.widthsEnd) {
      this.minLow = input.zigzag64();
      this.minHigh = input.high;
      this.widthsAt = input.advance(this.miniblocks);
      this.widthsEnd = input.at;
    }
    this.width = input.bytes[this.widthsAt++];
    check(this.width <= 64, 'a page holds a bad bit width');
    const length = (this.miniblockValues / 8) * this.width;
    // Some writers leave out the padding of the last miniblock.
    this.packedAt = input.advance(Math.min(length, input.bytes.length - input.at));
    this.packedDone = 0;
  }

  private addUp32(out: Int32Array, at: number, count: number): void {
    const { input, packedAt, packedDone, width, minLow } = this;
    if (width <= 32) unpack(input, packedAt, packedDone, width, out, at, count);
    else {
      // A writer that subtracts in 64 bits can need 33, but the sum wraps at 32.
      this.checkPacked(count);
      for (let index = 0; index < count; index++) {
        out[at + index] = bitsAt(input.bytes, packedAt, (packedDone + index) * width, 32);
      }
    }
    let { low } = this;
    for (let index = at; index < at + count; index++) out[index] = low = (low + minLow + out[index]) | 0;
    this.low = low;
  }

  private addUp64(out: Int32Array, at: number, count: number): void {
    const { packedAt, width, minLow, minHigh } = this;
    const { bytes } = this.input;
    this.checkPacked(count);
    let { low, high } = this;
    for (let bit = this.packedDone * width, end = at + count * 2; at < end; bit += width) {
      const sum = (low >>> 0) + (minLow >>> 0) + (bitsAt(bytes, packedAt, bit, Math.min(width, 32)) >>> 0);
      const deltaHigh = width > 32 ? bitsAt(bytes, packedAt, bit + 32, width - 32) : 0;
      out[at++] = low = sum | 0;
      out[at++] = high = (high + minHigh + deltaHigh + ((sum / 2 ** 32) | 0)) | 0;
    }
    this.low = low;
    this.high = high;
  }

  private checkPacked(count: number): void {
    const end = this.packedAt + ((this.packedDone + count) * this.width) / 8;
    check(end <= this.input.bytes.length, 'a page ends before its values do');
  }
}
