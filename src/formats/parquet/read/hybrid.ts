import { heapKernel } from '../../../kernels/heap.js';
import { PADDING, SLOTS } from '../../../kernels/kernel.js';
import { BATCH_ROWS } from '../../../columns/vectors.js';
import { check } from '../damage.js';
import type { HeapDictionary } from './heap-dictionary.js';
import type { ValueBuffer } from './value-buffer.js';

const [BYTES, STATE, VALUES] = SLOTS;
/** The kernel's state, as assembly/unpack-hybrid.ts has it. */
const [USED, LEFT, REPEATED, BIT] = [0, 1, 2, 3];

/** Parquet's mix of repeated and bit-packed runs, which holds levels and dictionary codes. */
export class HybridDecoder {
  private readonly state = new Int32Array(4);
  private at = 0;

  /** Values above `highest` are damage. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly width: number,
    private readonly highest: number,
  ) {
    check(width <= 32, 'a page holds a bad bit width');
  }

  /** Returns how many of the values are the highest, if `counts`. */
  read(out: Int32Array, at: number, count: number, counts = false): number {
    let highestCount = 0;
    const kernel = heapKernel();
    for (const end = at + count; at < end;) {
      const done = this.unpack(end - at);
      kernel.take(VALUES, out.subarray(at), done);
      if (counts) highestCount += kernel.exports.countEqual(VALUES, done, this.highest);
      at += done;
    }
    return highestCount;
  }

  /** Reads codes, and adds the entries that they stand for. */
  readEntries(dictionary: HeapDictionary, out: ValueBuffer, count: number): void {
    while (count > 0) {
      const done = this.unpack(count);
      dictionary.spellOut(VALUES, done, out);
      count -= done;
    }
  }

  /** Passes over the next values if they are one run of the highest, as levels mostly are. */
  skipHighest(count: number): boolean {
    const { state } = this;
    if (state[LEFT] === 0) this.unpack(0);
    if (state[BIT] >= 0 || state[REPEATED] !== this.highest || state[LEFT] < count) return false;
    state[LEFT] -= count;
    return true;
  }

  /** Leaves up to `count` values in the kernel, and returns how many. For none, it still starts the next run. */
  private unpack(count: number): number {
    const { bytes, state, width, at } = this;
    const kernel = heapKernel();
    const wanted = Math.min(count, BATCH_ROWS);
    // Nearly always enough for all that are wanted, and always for one.
    const length = Math.min(bytes.length - at, Math.ceil((wanted * (width + 1)) / 8) + PADDING);
    kernel.bytes.set(bytes.subarray(at, at + length), BYTES);
    kernel.ints.set(state, STATE / 4);
    const done = kernel.exports.unpackHybrid(BYTES, length, STATE, width, this.highest, VALUES, wanted);
    check(done >= 0, 'a page holds a run, level or dictionary code that is out of range');
    for (let field = 0; field < state.length; field++) state[field] = kernel.ints[STATE / 4 + field];
    this.at += state[USED];
    check(done > 0 || state[USED] > 0, 'a page ends before its values do');
    return done;
  }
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
