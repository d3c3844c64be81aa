import { BATCH_ROWS } from '../../../columns/vectors.js';
import { check } from '../damage.js';
import type { ChunkPlace } from '../row-groups.js';
import type { Leaf } from '../schema.js';
import { PageInput } from './bits.js';
import { valueReader, type ReadValues } from './encodings.js';
import { HeapDictionary } from './heap-dictionary.js';
import { HybridDecoder } from './hybrid.js';
import type { DataPage, PageHeader, Pages } from './pages.js';
import type { Stored, Values } from './spec.js';
import { ValueBuffer, withRoom } from './value-buffer.js';

const NO_INTS: Int32Array = new Int32Array(0);
/** Skipped values are decoded and thrown away, in pieces that stay small even when the values are not. */
const SKIP_ROWS = 1024;
/** Work on a dictionary's text is remembered by its code. In a large one, that pays only from so many rows a text. */
const ROWS_FOR_CODES = 4;

/** Reads one leaf's chunk from front to back, holding one page and one batch. */
export class Cursor {
  /** The row that the next value belongs to. */
  private row = 0;
  private chunkCount = 0;
  private chunkLeft = 0;
  private pageLeft = 0;
  private pages!: Pages;
  private page!: DataPage;
  private encoding: PageHeader['encoding'];
  private readValues: ReadValues | undefined;
  private codeDecoder: HybridDecoder | undefined;
  private dictionaryHeader: PageHeader | undefined;
  private dictionary: Values | HeapDictionary | undefined;
  private readonly inHeap: HeapDictionary | undefined;
  /** Repetition levels that were decoded to see where a row ends. */
  private readonly ahead: Int32Array;
  private aheadStart = 0;
  private aheadEnd = 0;

  // The batch being read. It has codes for as long as all its values come from a dictionary of `Values`.
  private levelCount = 0;
  private codeCount = 0;
  private repetitions = NO_INTS;
  private definitions = NO_INTS;
  /** The definitions before this are still the highest from earlier batches, and need not be filled again. */
  private highestEnd = 0;
  private codes = NO_INTS;
  private readonly buffer: ValueBuffer;

  constructor(private readonly leaf: Leaf) {
    this.buffer = new ValueBuffer(leaf.width);
    this.inHeap = [0, 4, 8].includes(leaf.width) ? new HeapDictionary(leaf.width) : undefined;
    this.ahead = leaf.repetitionLevel > 0 ? new Int32Array(BATCH_ROWS) : NO_INTS;
  }

  open(pages: Pages, chunk: ChunkPlace): void {
    this.pages = pages;
    this.chunkLeft = this.chunkCount = chunk.valueCount;
    this.row = this.pageLeft = this.aheadStart = this.aheadEnd = 0;
    this.dictionary = this.dictionaryHeader = undefined;
  }

  close(): void {
    this.inHeap?.release();
  }

  canReach(row: number): boolean {
    return row >= this.row;
  }

  get isAtEnd(): boolean {
    return this.chunkLeft === 0 && this.pageLeft === 0;
  }

  read(firstRow: number, rowCount: number): Stored {
    this.skipTo(firstRow);
    this.readRows(rowCount);
    const { levelCount, repetitions, definitions, codeCount, buffer } = this;
    const hasCodes = codeCount > 0;
    return {
      levelCount,
      repetitions,
      definitions,
      valueCount: hasCodes ? codeCount : buffer.count,
      values: hasCodes ? (this.dictionary as Values) : buffer.values(),
      codes: hasCodes ? this.codes : undefined,
      plain: hasCodes ? undefined : buffer.plain(),
    };
  }

  private skipTo(row: number): void {
    // Where a leaf repeats, headers do not tell how many rows a page holds.
    if (this.leaf.repetitionLevel === 0 && row - this.row >= this.pageLeft) {
      this.row += this.pageLeft;
      this.pageLeft = 0;
      while (this.row < row && this.pageLeft === 0) {
        const header = this.nextDataHeader();
        if (header.valueCount <= row - this.row) this.row += header.valueCount;
        else this.startPage(header);
      }
    }
    while (this.row < row) this.readRows(Math.min(row - this.row, SKIP_ROWS));
  }

  private readRows(count: number): void {
    this.levelCount = this.codeCount = 0;
    this.buffer.clear();
    if (this.leaf.repetitionLevel > 0) this.readRepeatedRows(count);
    else {
      while (this.levelCount < count) {
        while (this.pageLeft === 0) this.startPage(this.nextDataHeader());
        this.take(Math.min(this.pageLeft, count - this.levelCount));
      }
    }
    this.row += count;
  }

  /** A row ends where the next one starts, which may be pages later. */
  private readRepeatedRows(count: number): void {
    const { ahead } = this;
    let started = 0;
    while (!this.isAtEnd) {
      if (this.pageLeft === 0) {
        this.startPage(this.nextDataHeader());
        continue;
      }
      if (this.aheadStart === this.aheadEnd) {
        [this.aheadStart, this.aheadEnd] = [0, Math.min(this.pageLeft, ahead.length)];
        this.page.repetitions!.read(ahead, 0, this.aheadEnd);
      }
      const { aheadStart, aheadEnd } = this;
      check(started > 0 || ahead[aheadStart] === 0, 'a column starts in the middle of a row');
      let end = aheadStart;
      for (; end < aheadEnd && (ahead[end] !== 0 || started < count); end++) if (ahead[end] === 0) started++;
      this.repetitions = withRoom(this.repetitions, this.levelCount + end - aheadStart);
      this.repetitions.set(ahead.subarray(aheadStart, end), this.levelCount);
      this.aheadStart = end;
      if (end > aheadStart) this.take(end - aheadStart);
      if (end < aheadEnd) break;
    }
    check(started === count, 'a column has fewer rows than its row group');
  }

  /** Adds the page's next `count` definition levels to the batch, and the values that they call for. */
  private take(count: number): void {
    const valueCount = this.page.definitions ? this.takeDefinitions(this.page.definitions, count) : count;
    this.levelCount += count;
    this.pageLeft -= count;
    // A page of empty values may hold nothing that a decoder could start on.
    if (valueCount === 0) return;
    if (usesDictionary(this.encoding)) this.takeCodes(valueCount);
    else {
      if (this.codeCount > 0) this.spellOutCodes();
      (this.readValues ??= valueReader(this.encoding, this.page.values, this.leaf))(this.buffer, valueCount);
    }
  }

  /** Returns how many are the highest, and so have a value. */
  private takeDefinitions(decoder: HybridDecoder, count: number): number {
    const { levelCount: start, highestEnd } = this;
    const definitions = (this.definitions = withRoom(this.definitions, start + count));
    if (!decoder.skipHighest(count)) {
      this.highestEnd = Math.min(highestEnd, start);
      return decoder.read(definitions, start, count, true);
    }
    definitions.fill(this.leaf.definitionLevel, Math.max(start, highestEnd), start + count);
    if (start <= highestEnd) this.highestEnd = Math.max(highestEnd, start + count);
    return count;
  }

  private takeCodes(count: number): void {
    const decoder = (this.codeDecoder ??= this.createCodeDecoder());
    if (this.dictionary instanceof HeapDictionary)
      return decoder.readEntries(this.dictionary, this.buffer, count);
    this.codes = withRoom(this.codes, this.codeCount + count);
    decoder.read(this.codes, this.codeCount, count);
    this.codeCount += count;
    if (this.buffer.count > 0) this.spellOutCodes();
  }

  private spellOutCodes(): void {
    this.buffer.gather(this.dictionary as Values, this.codes, this.codeCount);
    this.codeCount = 0;
  }

  private createCodeDecoder(): HybridDecoder {
    const input = new PageInput(this.page.values);
    const [width] = input.take(1);
    check(this.dictionary?.count, 'a page refers to a dictionary that is not there');
    return new HybridDecoder(input.rest(), width, this.dictionary.count - 1);
  }

  private nextDataHeader(): PageHeader {
    for (;;) {
      const header = this.pages.nextHeader();
      if (header.type === 'DICTIONARY_PAGE') {
        check(!this.dictionaryHeader, 'a column has two dictionaries');
        this.dictionaryHeader = header;
      } else if (header.type === 'DATA_PAGE' || header.type === 'DATA_PAGE_V2') {
        check(header.valueCount <= this.chunkLeft, 'a page claims more values than its column');
        this.chunkLeft -= header.valueCount;
        return header;
      }
    }
  }

  private startPage(header: PageHeader): void {
    // Writers give up on a dictionary that grows too large, so a later block may never need it.
    if (usesDictionary(header.encoding) && this.dictionaryHeader) {
      this.dictionary ??= this.readDictionary(this.dictionaryHeader);
    }
    this.page = this.pages.dataPage(header, this.leaf);
    this.pageLeft = header.valueCount;
    this.encoding = header.encoding;
    this.readValues = this.codeDecoder = undefined;
  }

  private readDictionary(header: PageHeader): Values | HeapDictionary {
    const { valueCount } = header;
    const isFew = valueCount <= BATCH_ROWS || valueCount * ROWS_FOR_CODES <= this.chunkCount;
    const inHeap = this.leaf.width === 0 && isFew ? undefined : this.inHeap;
    const body = this.pages.body(header, inHeap !== undefined);
    if (inHeap?.load(body, valueCount)) return inHeap;
    const entries = new ValueBuffer(this.leaf.width);
    // Reading texts uses the kernel in which a brief body lies.
    valueReader('PLAIN', inHeap ? new Uint8Array(body) : body, this.leaf)(entries, valueCount);
    return entries.values();
  }
}

function usesDictionary(encoding: PageHeader['encoding']): boolean {
  return encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY';
}
