import { BATCH_ROWS, EACH_ROW, NO_NULLS, SPARE_BYTES, textVector, ZEROS } from '../columns/vectors.js';
import type { TextEntries, TextVector } from '../columns/vectors.js';
import { HeapBlock, heapKernel } from '../kernels/heap.js';
import { copyIn, placeInHeap } from '../kernels/heap-cells.js';
import { SLOTS } from '../kernels/kernel.js';
import { buildSpans, entriesOf, type Spans } from './spans.js';

const [STARTS, ENDS, TAGS] = SLOTS;
/** The fields of the kernel's `Table`. */
const HEADER_INTS = 6;
const COUNT_FIELD = 5;
const SLOT_BYTES = 8;
/** UTF-8 below this lead byte lies below U+0300, where all text is already in NFC. */
const FIRST_COMBINING_BYTE = 0xcc;

/** Numbers byte strings 0, 1, 2, ... as they are first met, a batch at a time. The same bytes differ under another tag. */
export class SpanTable {
  private readonly header = new HeapBlock();
  private readonly bounds = new HeapBlock();
  private readonly tags = new HeapBlock();
  private readonly store = new HeapBlock();
  private slots = new HeapBlock();
  private slotCount = 0;
  private mayHaveSlots = false;

  /** Of the kernel's `Table`. */
  get address(): number {
    return this.header.address;
  }

  get count(): number {
    return this.address && heapKernel().ints[this.address / 4 + COUNT_FIELD];
  }

  /** The bytes of all its entries. */
  get size(): number {
    return this.boundOf(this.count);
  }

  /** Makes room for this many more entries, with this many bytes. Entries that are only appended need no slots. */
  reserve(entries: number, bytes: number, needsSlots = true): void {
    const { count, size, slotCount } = this;
    const kernel = heapKernel();
    const before = this.slots;
    // At most half of the slots are ever full.
    const isFull = (needsSlots && (count + entries) * 2 > slotCount) || slotCount === 0;
    this.mayHaveSlots ||= needsSlots;
    if (isFull) {
      this.slotCount = 2 ** Math.ceil(Math.log2((count + entries + 1) * 2));
      this.slots = new HeapBlock();
      this.slots.reserve(this.slotCount * SLOT_BYTES);
    }
    const fields = [
      this.slots.address,
      this.slotCount - 1,
      this.bounds.reserve((count + entries + 1) * 4, slotCount && (count + 1) * 4),
      this.tags.reserve((count + entries) * 4, count * 4),
      this.store.reserve(size + bytes, size),
    ];
    const address = this.header.reserve(HEADER_INTS * 4);
    kernel.ints.set(fields, address / 4);
    if (!isFull) return;
    kernel.exports.spreadSlots(address, before.address, slotCount);
    before.release();
  }

  /** Sets `into[i]` to the entry for the cell of `rows[i]` with `tags[i]`. An empty cell is the string of no bytes. */
  numberCells(cells: TextVector, rows: Int32Array, tags: Int32Array, into: Int32Array): void {
    const count = rows.length;
    if (count === 0) return;
    const kernel = heapKernel();
    const { text, starts, ends, size } = placeInHeap(cells, rows);
    this.reserve(count, size);
    kernel.exports.numberSpans(this.address, text, starts, ends, kernel.put(TAGS, tags, count), count);
    kernel.take(TAGS, into, count);
  }

  /** As `numberCells` without tags, but each cell becomes a new entry, which no later look-up finds. */
  appendCells(cells: TextVector, rows: Int32Array, into: Int32Array): void {
    const count = rows.length;
    if (count === 0) return;
    const kernel = heapKernel();
    const { text, starts, ends, size } = placeInHeap(cells, rows);
    this.reserve(count, size, false);
    kernel.exports.appendSpans(this.address, text, starts, ends, TAGS, count);
    kernel.take(TAGS, into, count);
  }

  /** The entry here for each of these, without a tag. They must lie in order, with little between them. */
  numberEntries(
    { bytes, starts, ends, count }: TextEntries,
    numbers: Int32Array = new Int32Array(count),
  ): Int32Array {
    const kernel = heapKernel();
    for (let from = 0; from < count; from += BATCH_ROWS) {
      const rows = Math.min(BATCH_ROWS, count - from);
      const [first, last] = [starts[from], ends[from + rows - 1]];
      this.reserve(rows, last - first);
      kernel.exports.numberSpans(
        this.address,
        copyIn(bytes, first, last) - first,
        kernel.put(STARTS, starts.subarray(from), rows),
        kernel.put(ENDS, ends.subarray(from), rows),
        kernel.put(TAGS, ZEROS, rows),
        rows,
      );
      kernel.take(TAGS, numbers.subarray(from), rows);
    }
    return numbers;
  }

  /** Adds the NFC of each entry from `first` on that is not in NFC, under the same tag. Gives both entries to `take`. */
  compose(first: number, take: (entry: number, composed: number) => void): void {
    const { count } = this;
    const kernel = heapKernel();
    const mayCombine = (from: number, to: number): boolean => {
      const { address } = this.store;
      return (
        kernel.exports.hasByteFrom(
          address + this.boundOf(from),
          address + this.boundOf(to),
          FIRST_COMBINING_BYTE,
        ) !== 0
      );
    };
    if (first === count || !mayCombine(first, count)) return;
    for (let entry = first; entry < count; entry++) {
      if (!mayCombine(entry, entry + 1)) continue;
      const { address } = this.store;
      const own = kernel.bytes.toString(
        'utf8',
        address + this.boundOf(entry),
        address + this.boundOf(entry + 1),
      );
      const composed = own.normalize();
      if (composed === own) continue;
      const entries = entriesOf(buildSpans(1, (_, out) => out.appendText(composed)));
      const numbers = Int32Array.of(kernel.ints[this.tags.address / 4 + entry]);
      this.numberCells(textVector(entries, EACH_ROW, NO_NULLS), EACH_ROW.subarray(0, 1), numbers, numbers);
      take(entry, numbers[0]);
    }
  }

  /** An entry with another tag can no longer be found. */
  retag(entry: number, tag: number): void {
    heapKernel().ints[this.tags.address / 4 + entry] = tag;
  }

  /** A copy of the entries. */
  spans(): Spans {
    const { count, size } = this;
    const [bytes, bounds] = [new Uint8Array(size + SPARE_BYTES), new Int32Array(count + 1)];
    if (count === 0) return { bytes, bounds };
    const kernel = heapKernel();
    return {
      bytes: kernel.take(this.store.address, bytes, size),
      bounds: kernel.take(this.bounds.address, bounds, count + 1),
    };
  }

  /** Forgets the entries, and keeps the memory. */
  clear(): void {
    if (this.count === 0) return;
    const { bytes, ints } = heapKernel();
    if (this.mayHaveSlots)
      bytes.fill(0, this.slots.address, this.slots.address + this.slotCount * SLOT_BYTES);
    this.mayHaveSlots = false;
    ints[this.address / 4 + COUNT_FIELD] = 0;
  }

  private boundOf(entry: number): number {
    return entry && heapKernel().ints[this.bounds.address / 4 + entry];
  }
}
