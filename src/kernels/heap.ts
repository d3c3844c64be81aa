/** Memory for tables that the kernel keeps from one batch to the next. A thread has one such memory. */
import { DataError } from '../shared/errors.js';
import { FREE_START, Kernel, PADDING } from './kernel.js';

/** The kernel's addresses are signed 32-bit numbers. */
const MAX_BYTES = 2 ** 31 - 2 ** 16;
const LEAST_BLOCK_BYTES = 256;

let kernel: Kernel | undefined;
let borrowed: HeapBlock | undefined;
let top = FREE_START;
/** The addresses of the blocks that were given back, by their size. */
const spare = new Map<number, number[]>();
const owners = new FinalizationRegistry<Place>(release);

interface Place {
  address: number;
  size: number;
}

export function heapKernel(): Kernel {
  return (kernel ??= new Kernel());
}

/** Bytes in the heap, zero at first and followed by padding. They are given back when the block is collected. */
export class HeapBlock {
  private readonly place: Place = { address: 0, size: 0 };

  constructor() {
    owners.register(this, this.place);
  }

  /** Changes when the block grows. */
  get address(): number {
    return this.place.address;
  }

  /** Makes the block at least this large, with its first `kept` bytes, and returns its address. */
  reserve(size: number, kept = 0): number {
    const { place } = this;
    if (size <= place.size && place.size > 0) return place.address;
    const grown = allocate(size, true);
    heapKernel().bytes.copyWithin(grown.address, place.address, place.address + kept);
    release(place);
    return Object.assign(place, grown).address;
  }

  /** As `reserve`, for a caller that sets every byte that it reads. */
  reserveUnset(size: number): number {
    const { place } = this;
    if (size <= place.size && place.size > 0) return place.address;
    release(place);
    return Object.assign(place, allocate(size, false)).address;
  }

  /** Gives the bytes back at once. The block may be used again. */
  release(): void {
    release(this.place);
    Object.assign(this.place, { address: 0, size: 0 });
  }
}

/** The address of this many bytes, which last until the next call. */
export function borrowHeap(size: number): number {
  return (borrowed ??= new HeapBlock()).reserveUnset(size);
}

function allocate(wanted: number, isZeroed: boolean): Place {
  const size = 2 ** Math.ceil(Math.log2(Math.max(wanted, LEAST_BLOCK_BYTES)));
  const reused = spare.get(size)?.pop();
  if (reused !== undefined) {
    if (isZeroed) heapKernel().bytes.fill(0, reused, reused + size);
    return { address: reused, size };
  }
  if (top + size > MAX_BYTES) {
    throw new DataError('the keys and totals that one thread must hold take more than 2 GB', {
      remedy: 'use columns with shorter values, or fewer columns, or run it with --spark',
    });
  }
  const address = top;
  heapKernel().reserve(address + size + PADDING);
  top += size + PADDING;
  return { address, size };
}

function release({ address, size }: Place): void {
  if (size === 0) return;
  if (!spare.has(size)) spare.set(size, []);
  spare.get(size)!.push(address);
}
