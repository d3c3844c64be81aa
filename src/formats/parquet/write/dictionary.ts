import { countDistinct, mapDistinct, mapDistinctInts, translatedCodes } from '../../../kernels/distinct.js';
import { FREE_START, PADDING, sharedKernel } from '../../../kernels/kernel.js';
import { ByteWriter } from '../../../columns/byte-writer.js';
import { SpanSet } from '../../../columns/span-set.js';
import { BATCH_ROWS, viewOf } from '../../../columns/vectors.js';
import type { Values } from '../read/spec.js';
import { withRoom } from '../read/value-buffer.js';
import type { Leaf } from '../schema.js';
import { bitsFor } from './hybrid.js';
import { appendPlain, inTurn, type Picked } from './picked.js';

/** Plain data, like any leaf. */
export interface WrittenLeaf extends Leaf {
  readonly categories?: Categories;
}

/** The entries that every dictionary of a column starts with. */
export interface Categories {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Numbers the different values of a chunk, a page at a time. */
export interface Dictionary {
  readonly count: number;
  /** The bytes that its entries take in the PLAIN encoding. */
  readonly size: number;
  /** Adds to the page. False, with nothing added to it, when it is not worth going on. */
  add(picked: Picked): boolean;
  /** The codes of the page's values, or undefined when it is not worth going on. */
  codes(): Int32Array | undefined;
  /** Ends the page. If `plain` is given, its values go there after all. */
  endPage(plain?: ByteWriter): void;
  /** Its entries in the PLAIN encoding. */
  appendEntries(out: ByteWriter): void;
  /** Starts the next chunk. */
  clear(): void;
}

const MAX_BYTES = 1 << 20;
/** When this many values have come with hardly one twice, the rest are not worth hashing. */
const SAMPLE = 4000;
const UNKNOWN = -1;

export function createDictionary({ width, categories }: WrittenLeaf): Dictionary {
  return width === 4 || width === 8 ? new WordDictionary(width) : new SpanDictionary(width, categories);
}

/** For values of 4 or 8 bytes. The kernel codes a whole page at once. */
class WordDictionary implements Dictionary {
  private readonly entries = new ByteWriter();
  private readonly page = new ByteWriter();

  constructor(private readonly width: number) {}

  get count(): number {
    return this.size / this.width;
  }

  get size(): number {
    return this.entries.length;
  }

  add({ values, picks, valueCount }: Picked): boolean {
    if (this.startsWithoutRepeats()) return false;
    appendPlain(this.page, values, picks, valueCount, this.width);
    return true;
  }

  codes(): Int32Array | undefined {
    const count = this.page.length / this.width;
    return count > 4 * SAMPLE && this.startsWithoutRepeats() ? undefined : this.encode(count);
  }

  endPage(plain?: ByteWriter): void {
    plain?.append(this.page.written());
    this.page.length = 0;
  }

  appendEntries(out: ByteWriter): void {
    out.append(this.entries.written());
  }

  clear(): void {
    this.entries.length = 0;
  }

  /** Ids and instants are found out by their first values, without a table or memory for the whole page. */
  private startsWithoutRepeats(): boolean {
    return this.count === 0 && this.page.length >= 2 * SAMPLE * this.width && !this.encode(2 * SAMPLE);
  }

  /** Numbers the first values of the page. */
  private encode(count: number): Int32Array | undefined {
    const { entries, page, width, count: known } = this;
    const kernel = sharedKernel();
    const most = Math.min(known + count, MAX_BYTES / width);
    const slotBits = bitsFor(most) + 1;
    const entriesAt = FREE_START + count * width;
    const codesAt = entriesAt + most * width + PADDING;
    const slotsAt = codesAt + count * 4;
    kernel.reserve(slotsAt + (4 << slotBits));
    kernel.put(FREE_START, page.bytes, count * width);
    kernel.put(entriesAt, entries.bytes, entries.length);
    const sample = known === 0 ? SAMPLE : -1;
    const total = kernel.exports.encodeWords(
      FREE_START,
      count,
      width,
      entriesAt,
      known,
      most,
      sample,
      codesAt,
      slotsAt,
      slotBits,
    );
    if (total < 0) return undefined;
    entries.append(kernel.bytes.subarray(entriesAt + entries.length, entriesAt + total * width));
    return kernel.take(codesAt, (pageCodes = withRoom(pageCodes, count)), count);
  }
}

/** Serves every dictionary of the thread, until its page has ended. */
let pageCodes: Int32Array = new Int32Array(0);

/** For values of any other width, or of none. */
export class SpanDictionary implements Dictionary {
  private readonly set = new SpanSet();
  private page: Int32Array = new Int32Array(0);
  private pageCount = 0;
  private totalCount = 0;
  private source: Values | undefined;
  private sourceCount = 0;
  /** For each entry of `source`, its code, or `UNKNOWN`. */
  private known: Int32Array = new Int32Array(0);

  constructor(
    private readonly width: number,
    private readonly categories: Categories | undefined,
  ) {}

  get count(): number {
    return this.set.count;
  }

  get size(): number {
    return this.set.size + (this.width === 0 ? this.count * 4 : 0);
  }

  add(picked: Picked): boolean {
    const { values, picks, valueCount, isDictionary } = picked;
    const { width, set } = this;
    this.page = withRoom(this.page, this.pageCount + valueCount);
    const codes = this.page.subarray(this.pageCount);
    if (this.startsWithoutRepeats(picked, codes)) return false;
    const { view, starts, ends } = values;
    const codeOf = (entry: number): number =>
      width === 0
        ? set.codeOf(view, starts[entry], ends[entry])
        : set.codeOf(view, entry * width, (entry + 1) * width);
    if (isDictionary) {
      // A step's dictionary may have grown since the last batch.
      const first = this.source === values ? this.sourceCount : 0;
      const known = (this.known = withRoom(this.known, values.count).fill(UNKNOWN, first, values.count));
      [this.source, this.sourceCount] = [values, values.count];
      if (first === 0 || !translatedCodes(known.subarray(0, values.count), picks, valueCount, codes))
        learnCodes(known, picks, valueCount, codes, codeOf);
    } else if (width === 0) mapDistinct(values, picks, valueCount, codes, codeOf);
    else for (let index = 0; index < valueCount; index++) codes[index] = codeOf(picks[index]);
    this.totalCount += valueCount;
    if (this.size > MAX_BYTES || !this.repeats(set.count, this.totalCount)) return false;
    this.pageCount += valueCount;
    return true;
  }

  /** They lie side by side. */
  entries(): Values {
    return this.set.entries();
  }

  codes(): Int32Array {
    return this.page;
  }

  endPage(plain?: ByteWriter): void {
    if (plain) appendPlain(plain, this.set.entries(), this.page, this.pageCount, this.width);
    this.pageCount = 0;
  }

  appendEntries(out: ByteWriter): void {
    appendPlain(out, this.set.entries(), inTurn(this.count), this.count, this.width);
  }

  clear(): void {
    this.set.clear();
    [this.source, this.totalCount] = [undefined, 0];
    if (!this.categories) return;
    const { bytes, starts, ends } = this.categories;
    const view = viewOf(bytes);
    for (const [entry, start] of starts.entries()) this.set.codeOf(view, start, ends[entry]);
  }

  private repeats(distinctCount: number, count: number): boolean {
    return (
      distinctCount < SAMPLE || count - distinctCount > distinctCount >> 5 || this.categories !== undefined
    );
  }

  /** The kernel tells this far sooner than the values could be added. */
  private startsWithoutRepeats(
    { values, picks, valueCount: count, isDictionary }: Picked,
    room: Int32Array,
  ): boolean {
    if (this.totalCount >= SAMPLE || count < SAMPLE || count > BATCH_ROWS) return false;
    let distinctCount = !isDictionary && this.width === 0 ? countDistinct(values, picks, count) : 0;
    if (isDictionary) mapDistinctInts(picks, count, room, ({ length }) => (distinctCount = length));
    return !this.repeats(distinctCount ?? 0, count);
  }
}

/** Sets `codes` from `known`, in which it first fills in the entries that are picked for the first time. */
function learnCodes(
  known: Int32Array,
  picks: Int32Array,
  count: number,
  codes: Int32Array,
  codeOf: (entry: number) => number,
): void {
  const number = (entries: Int32Array): void => {
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index];
      if (known[entry] === UNKNOWN) known[entry] = codeOf(entry);
      entries[index] = known[entry];
    }
  };
  for (let from = 0; from < count; from += BATCH_ROWS)
    mapDistinctInts(picks.subarray(from), Math.min(BATCH_ROWS, count - from), codes.subarray(from), number);
}
