import { HeapDoubles } from '../kernels/heap-doubles.js';
import { borrowHeap, HeapBlock, heapKernel } from '../kernels/heap.js';
import { withRoom } from './arrays.js';

/** A grid of more cells than either of these is mostly empty, and slower than hashing. */
const MAX_GRID_CELLS = { always: 1 << 18, forEachPair: 8 };
const LEAST_SLOT_BITS = 10;
/** The fields of the kernel's `Table`. */
const HEADER_INTS = 4;
const COUNT_FIELD = 3;

/** It has a row for each first from `least` on, and a column for each second. */
interface Grid {
  readonly least: number;
  readonly rows: number;
  readonly columns: number;
}

/** Addresses in the heap. The kernel writes an id over each second. */
interface Pairs {
  readonly firsts: number;
  readonly seconds: number;
  readonly count: number;
}

const NO_GRID: Grid = { least: 0, rows: 0, columns: 0 };

/** Serves every table, for the length of one call. */
let spareSeconds: HeapBlock | undefined;

/**
 * Numbers pairs 0, 1, 2, ... as they are first met. A pair is a whole number or minus infinity, and an int from 0 up.
 * Pairs that lie close together, as periods and codes mostly do, are found in a grid, and any others by their hash.
 */
export class PairTable {
  count = 0;
  private readonly header = new HeapBlock();
  private readonly firsts = new HeapDoubles();
  private readonly seconds = new HeapBlock();
  private copiedSeconds: Int32Array = new Int32Array(0);
  private readonly slots = new HeapBlock();
  /** Undefined once the slots are found by hash. */
  private grid: Grid | undefined = NO_GRID;
  private slotBits = 0;

  /** Sets `ids[i]` to the id of `firsts[i]` and `seconds[i]`. `ids` may be `seconds`. */
  idsOf(firsts: Float64Array, seconds: Int32Array, count: number, ids: Int32Array): Int32Array {
    const kernel = heapKernel();
    this.reserve(count);
    const firstsAt = kernel.put(borrowHeap(count * 12), firsts, count);
    const secondsAt = kernel.put(firstsAt + count * 8, seconds, count);
    for (let done = 0; done < count;) {
      const rest = { firsts: firstsAt + done * 8, seconds: secondsAt + done * 4, count: count - done };
      if (!this.grid && (this.count + rest.count) * 2 > 2 ** this.slotBits) this.hash(rest.count);
      const found = this.number(rest);
      if (found === 0) this.widen(rest);
      done += found;
    }
    return kernel.take(secondsAt, ids, count);
  }

  /** As `idsOf`, but each pair gets a new id, whether or not it has one. `idsOf` must wait for a `clear`. */
  append(firsts: Float64Array, seconds: Int32Array, count: number, ids: Int32Array): Int32Array {
    const kernel = heapKernel();
    this.reserve(count);
    kernel.put(this.firsts.address + this.count * 8, firsts, count);
    kernel.put(this.seconds.address + this.count * 4, seconds, count);
    const idsAt = borrowHeap(count * 4);
    kernel.exports.countFrom(this.count, count, idsAt);
    this.count += count;
    return kernel.take(idsAt, ids, count);
  }

  /** Appends one pair, and returns its id. */
  push(first: number, second: number): number {
    this.reserve(1);
    this.firsts.set(this.count, first);
    heapKernel().ints[this.seconds.address / 4 + this.count] = second;
    return this.count++;
  }

  /** The pairs by their ids. They last until the next call. */
  list(): { firsts: Float64Array; seconds: Int32Array } {
    const { count } = this;
    this.copiedSeconds = heapKernel().take(this.seconds.address, withRoom(this.copiedSeconds, count), count);
    return { firsts: this.firsts.copy(count), seconds: this.copiedSeconds.subarray(0, count) };
  }

  /** Forgets the pairs, and keeps the memory. */
  clear(): void {
    this.grid = NO_GRID;
    this.count = 0;
  }

  private reserve(more: number): void {
    this.firsts.reserve(this.count + more);
    this.seconds.reserve((this.count + more) * 4, this.count * 4);
  }

  /** Returns how many it numbered before one lay outside the grid. */
  private number({ firsts, seconds, count }: Pairs): number {
    const { grid } = this;
    const table = this.header.reserve(HEADER_INTS * 4);
    const { ints, exports } = heapKernel();
    ints.set([this.firsts.address, this.seconds.address, this.slots.address, this.count], table / 4);
    let found = count;
    if (grid)
      found = exports.numberInGrid(table, grid.least, grid.rows, grid.columns, firsts, seconds, count);
    else exports.numberByHash(table, this.slotBits, firsts, seconds, count);
    this.count = ints[table / 4 + COUNT_FIELD];
    return found;
  }

  /** Makes a grid for these pairs too, with room on all sides, or else turns to hashing. */
  private widen(more: Pairs): void {
    const own = extentOf({ firsts: this.firsts.address, seconds: this.seconds.address, count: this.count });
    const added = extentOf(more);
    const least = Math.min(own.least, added.least);
    const span = Math.max(0, Math.max(own.greatest, added.greatest) - least + 1);
    const width = Math.max(own.width, added.width);
    // Codes that have outgrown a grid are likely to go on growing.
    const before = this.grid!.columns;
    const columns = width > before ? Math.max(width + (width >> 2), before * 2) : before;
    const margin = Math.floor(span / 8);
    const grid = { least: span > 0 ? least - margin : 0, rows: span + margin * 2, columns };
    const cells = (grid.rows + 1) * grid.columns;
    if (cells > Math.max(MAX_GRID_CELLS.always, (this.count + more.count) * MAX_GRID_CELLS.forEachPair))
      return this.hash(more.count);
    this.grid = grid;
    this.refill(cells);
  }

  /** Makes slots for so many more pairs. */
  private hash(more: number): void {
    this.grid = undefined;
    this.slotBits = Math.max(LEAST_SLOT_BITS, Math.ceil(Math.log2((this.count + more) * 3)));
    this.refill(2 ** this.slotBits);
  }

  /** Numbers its own pairs again in new slots, which gives each the id that it had. */
  private refill(slotCount: number): void {
    const { count } = this;
    const slots = this.slots.reserveUnset(slotCount * 4);
    const seconds = (spareSeconds ??= new HeapBlock()).reserveUnset(count * 4);
    const { bytes } = heapKernel();
    bytes.fill(0, slots, slots + slotCount * 4);
    bytes.copyWithin(seconds, this.seconds.address, this.seconds.address + count * 4);
    this.count = 0;
    this.number({ firsts: this.firsts.address, seconds, count });
  }
}

function extentOf({ firsts, seconds, count }: Pairs): { least: number; greatest: number; width: number } {
  const { exports } = heapKernel();
  const width = exports.measurePairs(firsts, seconds, count) + 1;
  return { least: exports.leastFirst.value, greatest: exports.greatestFirst.value, width };
}
