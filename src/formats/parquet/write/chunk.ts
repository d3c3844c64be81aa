import { crc32 } from '../../../storage/gzip/crc32.js';
import { ByteWriter } from '../../../columns/byte-writer.js';
import type { Compress } from '../codecs.js';
import { PageHeader, Statistics } from '../structs.js';
import { encode } from '../thrift.js';
import { createDictionary, type Dictionary, type WrittenLeaf } from './dictionary.js';
import { Extremes } from './extremes.js';
import { appendHybrid, appendRepeated, bitsFor } from './hybrid.js';
import { appendDefinitions, appendLevels, appendPicked, appendPlain, type Picked } from './picked.js';

/** What the footer needs to know of a chunk. Plain data. */
export interface ChunkFacts {
  /** Of all its pages, as stored and as they decompress. */
  length: number;
  decodedLength: number;
  dictionaryLength: number;
  levelCount: number;
  /** Its `Statistics`, encoded, as Latin-1: thousands of small arrays would be slow to send between threads. */
  statistics: string;
}

const PAGE_BYTES = 1 << 20;
const PAGE_LEVELS = 1 << 16;
/** More than a page's header takes. */
const HEADER_BYTES = 64;

/** Serves every encoder of the thread, for the length of one call. */
const body = new ByteWriter();

/** Makes one leaf's chunks, one after another, with a dictionary for as long as that pays. */
export class ChunkEncoder {
  /** The finished data pages. They may be taken out at any time. */
  readonly pages = new ByteWriter();
  private facts = emptyFacts();
  private nullCount = 0;
  private readonly extremes: Extremes;
  private readonly dictionary: Dictionary;
  /** Whether the page being made uses the dictionary, and whether any before it did. */
  private isCoded = false;
  private hasCodedPages = false;

  // The page being made.
  private levelCount = 0;
  private valueCount = 0;
  private readonly repetitions = new ByteWriter();
  private readonly definitions = new ByteWriter();
  private readonly plain = new ByteWriter();

  constructor(
    private readonly leaf: WrittenLeaf,
    private readonly compress: Compress,
  ) {
    this.extremes = new Extremes(leaf);
    this.dictionary = createDictionary(leaf);
    this.startChunk();
  }

  /** A generous guess at the bytes of the chunk so far. */
  get size(): number {
    return (
      this.pages.length + this.plain.length + this.dictionary.size + (this.isCoded ? this.valueCount * 4 : 0)
    );
  }

  add(picked: Picked): void {
    const { leaf, levelCount } = this;
    if (leaf.repetitionLevel > 0) appendLevels(this.repetitions, picked.repetitions, picked.levelCount);
    const levels = picked.valueCount < picked.levelCount ? picked.definitions : undefined;
    appendDefinitions(this.definitions, levelCount, levels, picked.levelCount, leaf.definitionLevel);
    this.levelCount += picked.levelCount;
    this.valueCount += picked.valueCount;
    if (leaf.categories && this.isCoded) this.observeCategories(picked);
    if (this.isCoded && !this.dictionary.add(picked)) this.giveUpDictionary();
    if (!this.isCoded) appendPicked(this.plain, picked, leaf.width);
    if (this.levelCount >= PAGE_LEVELS || this.plain.length >= PAGE_BYTES) this.endPage();
  }

  /** Ends the chunk. Its dictionary page goes to `out`; `pages` holds the rest, and is the caller's to empty. */
  finish(out: ByteWriter): ChunkFacts {
    this.endPage();
    const { facts, dictionary, plain } = this;
    if (this.hasCodedPages) {
      dictionary.appendEntries(plain);
      if (!this.leaf.categories) this.extremes.observe(plain);
      const details = {
        dictionary_page_header: { num_values: dictionary.count, encoding: 'PLAIN' },
      } as const;
      facts.dictionaryLength = this.appendPage(out, 'DICTIONARY_PAGE', details, plain.written());
      plain.length = 0;
    }
    const { min, max } = this.extremes.finish() ?? {};
    const statistics = { null_count: this.nullCount, max_value: max, min_value: min };
    facts.statistics = encode(Statistics, statistics).toString('latin1');
    this.startChunk();
    return facts;
  }

  /** Ends the chunk, and moves all its pages to `out`. */
  finishInto(out: ByteWriter): ChunkFacts {
    const facts = this.finish(out);
    out.append(this.pages.written());
    this.pages.length = 0;
    return facts;
  }

  private startChunk(): void {
    this.facts = emptyFacts();
    this.nullCount = 0;
    this.hasCodedPages = false;
    this.isCoded = this.leaf.physical !== 'BOOLEAN';
    this.dictionary.clear();
  }

  /** The first page decides, by what its values would take without one. */
  private dictionaryPays(): boolean {
    if (this.leaf.categories) return true;
    const { count, size } = this.dictionary;
    return count > 0 && size + (this.valueCount * bitsFor(count)) / 8 < (this.valueCount * size) / count;
  }

  /** Their dictionary holds unused entries too, which must stay out of the statistics. */
  private observeCategories({ values, picks, valueCount }: Picked): void {
    const used = Int32Array.from(new Set(picks.subarray(0, valueCount)));
    body.length = 0;
    appendPlain(body, values, used, used.length, 0);
    this.extremes.observe(body);
  }

  private giveUpDictionary(): void {
    this.dictionary.endPage(this.plain);
    this.isCoded = false;
  }

  private endPage(): void {
    const { leaf, levelCount, valueCount, plain } = this;
    if (levelCount === 0) return;
    const codes = this.isCoded && valueCount > 0 ? this.dictionary.codes() : undefined;
    const isCoded = codes !== undefined && (this.hasCodedPages || this.dictionaryPays());
    if (this.isCoded && valueCount > 0 && !isCoded) this.giveUpDictionary();
    body.length = 0;
    encodeLevels(this.repetitions, levelCount, leaf.repetitionLevel);
    encodeLevels(this.definitions, levelCount, leaf.definitionLevel);
    if (isCoded) {
      const width = Math.max(1, bitsFor(this.dictionary.count - 1));
      body.append(Uint8Array.of(width));
      appendHybrid(body, codes, valueCount, width);
      this.dictionary.endPage();
      this.hasCodedPages = true;
    } else {
      this.extremes.observe(plain);
      body.append(leaf.physical === 'BOOLEAN' ? packedBits(plain.written()) : plain.written());
    }
    const details = {
      data_page_header: {
        num_values: levelCount,
        encoding: isCoded ? 'RLE_DICTIONARY' : 'PLAIN',
        definition_level_encoding: 'RLE',
        repetition_level_encoding: 'RLE',
      },
    } as const;
    this.appendPage(this.pages, 'DATA_PAGE', details, body.written());
    this.facts.levelCount += levelCount;
    this.nullCount += levelCount - valueCount;
    this.levelCount = this.valueCount = plain.length = 0;
  }

  /** Returns its length. */
  private appendPage(
    out: ByteWriter,
    type: 'DATA_PAGE' | 'DICTIONARY_PAGE',
    details: Pick<PageHeader, 'data_page_header' | 'dictionary_page_header'>,
    bytes: Uint8Array,
  ): number {
    const stored = this.compress(bytes, this.leaf.physical === 'INT64');
    const start = out.length;
    // Growing for the header and again for the body would copy all pages twice.
    out.reserve(HEADER_BYTES + stored.length);
    PageHeader.write(out, {
      type,
      uncompressed_page_size: bytes.length,
      compressed_page_size: stored.length,
      crc: crc32(stored) | 0,
      ...details,
    });
    const headerLength = out.length - start;
    out.append(stored);
    this.facts.length += headerLength + stored.length;
    this.facts.decodedLength += headerLength + bytes.length;
    return headerLength + stored.length;
  }
}

/** Equal for leaves that one encoder can serve in turn. */
export function chunkKindOf(leaf: WrittenLeaf): unknown {
  const { physical, logical, width, repetitionLevel, definitionLevel, element, categories } = leaf;
  const isAnnotated = element.logicalType !== undefined;
  return categories
    ? leaf
    : JSON.stringify([physical, logical, width, repetitionLevel, definitionLevel, isAnnotated]);
}

function emptyFacts(): ChunkFacts {
  return { length: 0, decodedLength: 0, dictionaryLength: 0, levelCount: 0, statistics: '' };
}

/** Adds a page's levels to `body`, and empties them. Where there are none, all are the highest. */
function encodeLevels(levels: ByteWriter, count: number, highest: number): void {
  if (highest === 0) return;
  body.reserve(4);
  const start = (body.length += 4);
  if (levels.length === 0) appendRepeated(body, highest, count, bitsFor(highest));
  else appendHybrid(body, levels.bytes, count, bitsFor(highest));
  body.view.setInt32(start - 4, body.length - start, true);
  levels.length = 0;
}

function packedBits(truths: Uint8Array): Uint8Array {
  const bits = new Uint8Array((truths.length + 7) >> 3);
  for (let index = 0; index < truths.length; index++) bits[index >> 3] |= truths[index] << (index & 7);
  return bits;
}
