import type { Encoding, PageType } from 'hyparquet';
import { crc32 } from '../../../storage/gzip/crc32.js';
import type { Decompress } from '../codecs.js';
import { check } from '../damage.js';
import type { RandomFile } from '../file.js';
import type { ChunkPlace } from '../row-groups.js';
import type { Leaf } from '../schema.js';
import * as structs from '../structs.js';
import { decodeStart } from '../thrift.js';
import { PageInput } from './bits.js';
import { HybridDecoder, hybridOfBitPacked } from './hybrid.js';

export interface PageHeader {
  readonly type: PageType | undefined;
  readonly valueCount: number;
  readonly encoding: Encoding | undefined;
  /** Of the page's body, as stored. */
  readonly offset: number;
  readonly length: number;
  readonly decodedLength: number;
  readonly stored: structs.PageHeader;
}

export interface DataPage {
  readonly repetitions: HybridDecoder | undefined;
  readonly definitions: HybridDecoder | undefined;
  readonly values: Uint8Array;
}

/** Read beyond each request, so that the next header, and with tiny pages more, needs no read of its own. */
const LOOK_AHEAD_BYTES = 4096;
/** So much of a chunk takes less time to read than a call for each of its pages. */
const ONE_READ_BYTES = 128 << 10;
const MAX_HEADER_BYTES = 16 << 20;
const DETAILS = {
  DATA_PAGE: 'data_page_header',
  DICTIONARY_PAGE: 'dictionary_page_header',
  DATA_PAGE_V2: 'data_page_header_v2',
} as const;

/** Memory for one stored page and for what it decompresses to. It serves a leaf's chunks in turn. */
export class PageMemory {
  stored = Buffer.alloc(0);
}

/** The pages of one chunk, read one at a time. */
export class Pages {
  private next: number;
  private readonly end: number;
  /** The part of the file that is in memory. */
  private heldStart = 0;
  private heldEnd = 0;

  constructor(
    private readonly file: Pick<RandomFile, 'read'>,
    chunk: ChunkPlace,
    private readonly decompress: Decompress,
    private readonly memory: PageMemory,
    /** Whether the pages are about to be read, and not only looked at. */
    private readonly readsAll = true,
  ) {
    this.next = chunk.offset;
    this.end = chunk.offset + chunk.length;
  }

  /** Reading a header ends the life of the page before it. */
  nextHeader(): PageHeader {
    const room = Math.min(this.end - this.next, MAX_HEADER_BYTES);
    for (let size = 1024; ; size *= 16) {
      const header = decodeStart(structs.PageHeader, this.bytesAt(this.next, Math.min(size, room)));
      if (header) return this.headerOf(header.value, this.next + header.length);
      check(size < room, 'a column ends before its values do');
    }
  }

  /** The decompressed body of a dictionary page or a data page of the first version. `isBrief` is as for `Decompress`. */
  body(header: PageHeader, isBrief = false): Uint8Array {
    return this.decoded(this.stored(header), header.decodedLength, isBrief);
  }

  dataPage(header: PageHeader, leaf: Leaf): DataPage {
    const { stored, valueCount } = header;
    if (header.type === 'DATA_PAGE') {
      const details = stored.data_page_header!;
      const input = new PageInput(this.body(header));
      const repetitions = levelsV1(
        input,
        leaf.repetitionLevel,
        details.repetition_level_encoding,
        valueCount,
      );
      const definitions = levelsV1(
        input,
        leaf.definitionLevel,
        details.definition_level_encoding,
        valueCount,
      );
      return { repetitions, definitions, values: input.rest() };
    }
    // The second version keeps its levels outside the compressed part.
    const details = stored.data_page_header_v2!;
    const input = new PageInput(this.stored(header));
    const repetitions = levels(input.take(details.repetition_levels_byte_length), leaf.repetitionLevel);
    const definitions = levels(input.take(details.definition_levels_byte_length), leaf.definitionLevel);
    const size = header.decodedLength - input.at;
    const values = details.is_compressed === false ? input.rest() : this.decoded(input.rest(), size);
    return { repetitions, definitions, values };
  }

  private headerOf(stored: structs.PageHeader, offset: number): PageHeader {
    const { type, compressed_page_size: length, uncompressed_page_size: decodedLength } = stored;
    check(offset + length <= this.end, 'a page claims to be longer than its column');
    this.next = offset + length;
    const details =
      type && type !== 'INDEX_PAGE' ? stored[DETAILS[type]] : { num_values: 0, encoding: undefined };
    check(details, 'a page lacks a part of its header');
    const { num_values: valueCount, encoding } = details;
    return { type, valueCount, encoding, offset, length, decodedLength, stored };
  }

  private stored({ offset, length, stored: { crc } }: PageHeader): Uint8Array {
    const bytes = this.bytesAt(offset, length);
    check(crc === undefined || crc === (crc32(bytes) | 0), 'a page does not match its checksum');
    return bytes;
  }

  private decoded(bytes: Uint8Array, size: number, isBrief = false): Uint8Array {
    return bytes.length === 0 && size === 0 ? bytes : this.decompress(bytes, size, isBrief);
  }

  private bytesAt(offset: number, length: number): Uint8Array {
    const { memory } = this;
    if (offset < this.heldStart || offset + length > this.heldEnd) {
      const rest = this.end - offset;
      const size = this.readsAll && rest <= ONE_READ_BYTES ? rest : Math.min(length + LOOK_AHEAD_BYTES, rest);
      if (size > memory.stored.length) memory.stored = Buffer.allocUnsafeSlow(size + (size >>> 3));
      this.file.read(memory.stored.subarray(0, size), offset);
      [this.heldStart, this.heldEnd] = [offset, offset + size];
    }
    return memory.stored.subarray(offset - this.heldStart, offset - this.heldStart + length);
  }
}

function widthOf(highest: number): number {
  return 32 - Math.clz32(highest);
}

function levels(bytes: Uint8Array, highest: number): HybridDecoder | undefined {
  return highest === 0 ? undefined : new HybridDecoder(bytes, widthOf(highest), highest);
}

function levelsV1(
  input: PageInput,
  highest: number,
  encoding: Encoding | undefined,
  count: number,
): HybridDecoder | undefined {
  if (highest === 0) return undefined;
  if (encoding === 'RLE') return levels(input.takeSized(), highest);
  check(encoding === 'BIT_PACKED', 'a page has an unknown encoding of levels');
  const width = widthOf(highest);
  return levels(hybridOfBitPacked(input.take(Math.ceil((count * width) / 8)), width, count), highest);
}
