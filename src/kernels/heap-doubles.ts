import type { Scratch } from '../columns/scratch.js';
import { NO_NULLS } from '../columns/vectors.js';
import { HeapBlock, heapKernel } from './heap.js';
import { SLOTS } from './kernel.js';

const [POSITIONS, PICKED] = SLOTS;

/** A growing array in the heap, where the kernel changes it in place. New places hold zero. */
export class HeapDoubles {
  length = 0;
  private readonly block = new HeapBlock();
  private copied = new Float64Array(0);

  /** Changes when the array grows. */
  get address(): number {
    return this.block.address;
  }

  reserve(length: number): void {
    this.block.reserve(length * 8, this.length * 8);
    this.length = Math.max(this.length, length);
  }

  at(index: number): number {
    return heapKernel().doubles[(this.block.address >> 3) + index];
  }

  set(index: number, value: number): void {
    heapKernel().doubles[(this.block.address >> 3) + index] = value;
  }

  /** The first `count`, which last until the next call. A view would be lost when the heap grows. */
  copy(count: number): Float64Array {
    if (count > this.copied.length) this.copied = new Float64Array(count + (count >> 2));
    return heapKernel().take(this.address, this.copied, count).subarray(0, count);
  }

  /** Fills `into` with the numbers at up to a batch of positions. */
  pick(positions: Int32Array, into: Float64Array): Float64Array {
    const [kernel, count] = [heapKernel(), positions.length];
    kernel.exports.gatherWords(this.address, 8, kernel.put(POSITIONS, positions, count), count, PICKED);
    return kernel.take(PICKED, into, count);
  }

  /** 1 for each position whose number is zero, as a vector's `nulls`. */
  flagZeros(positions: Int32Array, scratch: Scratch): Uint8Array {
    const [kernel, count] = [heapKernel(), positions.length];
    const hasZero = kernel.exports.flagZeros(
      this.address,
      kernel.put(POSITIONS, positions, count),
      count,
      PICKED,
    );
    return hasZero ? kernel.take(PICKED, scratch.flags(), count) : NO_NULLS;
  }

  /** Empties it, and keeps the memory. */
  clear(): void {
    heapKernel().bytes.fill(0, this.address, this.address + this.length * 8);
    this.length = 0;
  }
}
