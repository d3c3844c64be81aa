import { BATCH_ROWS, EACH_ROW, type TextVector } from '../columns/vectors.js';
import { DataError } from '../shared/errors.js';
import { instantiate } from '../storage/wasm.js';
import type { KernelExports } from './exports.js';

type Numbers = Uint8Array | Int32Array | Float64Array;

const PAGE_BYTES = 65_536;
/** Addresses are signed, and of 32 bits. */
const MOST_BYTES = 2 ** 31;
/** The kernel's own tables lie below this. Pages that are never touched take no memory. */
const STATIC_BYTES = 1 << 20;
const SLOT_BYTES = BATCH_ROWS * 8 + 64;
/** Addresses at which arrays are handed to the kernel and taken back. Each has room for a batch of doubles. */
export const SLOTS = Array.from({ length: 7 }, (_, slot) => STATIC_BYTES + slot * SLOT_BYTES);
/** The memory from here on is its owner's. */
export const FREE_START = STATIC_BYTES + SLOTS.length * SLOT_BYTES;
/** The kernel reads and writes whole words, past the ends of what it is given. */
export const PADDING = 128;
/** Larger text is not worth copying in for the sake of one batch. */
export const MAX_COPIED_BYTES = 2 << 20;

let shared: Kernel | undefined;
const owners = new WeakMap<ArrayBufferLike, Kernel>();

/** An instance of the WebAssembly that the build makes from `assembly`, with a memory of its own. */
export class Kernel {
  readonly exports = instantiate<KernelExports>('#kernels');
  /** The whole memory. The views are replaced when it grows. */
  bytes!: Buffer;
  ints!: Int32Array;
  doubles!: Float64Array;
  /** Its owner lends the memory from here on for the length of a call, which must not make it grow. */
  lentStart = Infinity;

  constructor() {
    this.reserve(FREE_START + PADDING);
  }

  /** Makes the memory at least this large. */
  reserve(size: number): void {
    if (this.bytes && size <= this.bytes.length) return;
    if (size > MOST_BYTES)
      throw new DataError('some rows are too large to hold in memory together', {
        remedy: 'first leave out the column of very long values, in a run with only --drop',
      });
    const { memory } = this.exports;
    memory.grow(Math.ceil((size - memory.buffer.byteLength) / PAGE_BYTES));
    this.bytes = Buffer.from(memory.buffer);
    this.ints = new Int32Array(memory.buffer);
    this.doubles = new Float64Array(memory.buffer);
    owners.set(memory.buffer, this);
  }

  /** Copies in the first `count` numbers, and returns `address`. A batch takes well under a microsecond. */
  put(address: number, numbers: Numbers, count: number): number {
    this.bytes.set(
      new Uint8Array(numbers.buffer, numbers.byteOffset, count * numbers.BYTES_PER_ELEMENT),
      address,
    );
    return address;
  }

  take<Into extends Numbers>(address: number, into: Into, count: number): Into {
    const size = count * into.BYTES_PER_ELEMENT;
    new Uint8Array(into.buffer, into.byteOffset, size).set(new Uint8Array(this.bytes.buffer, address, size));
    return into;
  }
}

/** For work whose results are taken out at once. */
export function sharedKernel(): Kernel {
  return (shared ??= new Kernel());
}

/** The kernel in whose memory the bytes lie, if any. */
export function ownerOf(bytes: Uint8Array): Kernel | undefined {
  return owners.get(bytes.buffer);
}

/** Addresses in a kernel: the text, and each row's start and end within it. They take the first two slots. */
export interface PlacedCells {
  readonly kernel: Kernel;
  readonly text: number;
  readonly starts: number;
  readonly ends: number;
}

/** Cells of CSV already lie in their scanner's kernel. Undefined when others lie in too much text. */
export function placeCells({ entries, codes }: TextVector, count: number): PlacedCells | undefined {
  const { bytes } = entries;
  const owner = ownerOf(bytes);
  if (!owner && bytes.length > MAX_COPIED_BYTES) return undefined;
  const kernel = owner ?? sharedKernel();
  if (!owner) kernel.reserve(FREE_START + bytes.length + PADDING);
  const text = owner ? bytes.byteOffset : kernel.put(FREE_START, bytes, bytes.length);
  const [starts, ends] = [entries.starts, entries.ends].map((bounds, slot) => {
    if (codes === EACH_ROW) return kernel.put(SLOTS[slot], bounds, count);
    const placed = kernel.ints.subarray(SLOTS[slot] / 4);
    for (let row = 0; row < count; row++) placed[row] = bounds[codes[row]];
    return SLOTS[slot];
  });
  return { kernel, text, starts, ends };
}
