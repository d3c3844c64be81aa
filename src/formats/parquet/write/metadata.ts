/** The structs of a new footer. */
import manifest from '../../../../package.json' with { type: 'json' };
import type { WrittenCodec } from '../codecs.js';
import type { Footer } from '../footer.js';
import { metadataOf, statisticsOf, type Chunk } from '../row-groups.js';
import { elementsOf, leavesOf, type Leaf, type SchemaNode } from '../schema.js';
import * as structs from '../structs.js';
import { encode } from '../thrift.js';
import type { ChunkFacts } from './chunk.js';

export type KeyValues = ReadonlyMap<string, string | Uint8Array | undefined>;

const PLAIN_ENCODINGS = encode(structs.EncodingList, ['PLAIN', 'RLE']);
const DICTIONARY_ENCODINGS = encode(structs.EncodingList, ['PLAIN', 'RLE', 'RLE_DICTIONARY']);

const NO_BYTES = Buffer.alloc(0);

const paths = new WeakMap<Leaf, Buffer>();

/** The metadata of a chunk that starts at `offset`. */
export function newChunk(
  facts: ChunkFacts,
  leaf: Leaf,
  codec: WrittenCodec,
  offset: number,
): structs.ColumnMetaData {
  const { length, decodedLength, dictionaryLength, levelCount, statistics } = facts;
  if (!paths.has(leaf)) paths.set(leaf, encode(structs.Path, leaf.path));
  return {
    type: leaf.physical,
    encodings: dictionaryLength > 0 ? DICTIONARY_ENCODINGS : PLAIN_ENCODINGS,
    path_in_schema: paths.get(leaf),
    codec,
    num_values: levelCount,
    total_uncompressed_size: decodedLength,
    total_compressed_size: length,
    data_page_offset: offset + dictionaryLength,
    dictionary_page_offset: dictionaryLength > 0 ? offset : undefined,
    statistics: Buffer.from(statistics, 'latin1'),
  };
}

/** That of a chunk which was moved to `offset`. Its page index and bloom filter lay elsewhere, and are left behind. */
export function movedChunk(chunk: Chunk, leaf: Leaf, footer: Footer, offset: number): structs.ColumnMetaData {
  const metadata = metadataOf(chunk);
  const moved = (start: number | undefined): number | undefined =>
    start ? start - chunk.offset + offset : undefined;
  const statistics = statisticsOf(chunk);
  return {
    ...metadata,
    data_page_offset: moved(metadata.data_page_offset) ?? offset,
    dictionary_page_offset: moved(metadata.dictionary_page_offset),
    statistics: statistics && encode(structs.Statistics, trusted(statistics, leaf, footer)),
  };
}

/** Readers distrust old writers' bounds by the writer's name, which the new footer does not carry. */
function trusted(statistics: structs.Statistics, leaf: Leaf, { schema }: Footer): structs.Statistics {
  const { min, max, null_count, distinct_count, ...ordered } = statistics;
  const isSigned =
    (leaf.physical === 'INT32' || leaf.physical === 'INT64') &&
    !('isSigned' in leaf.logical && !leaf.logical.isSigned);
  return {
    ...(isSigned && { min, max }),
    null_count,
    distinct_count,
    ...(schema.hasTypeOrder[leaf.chunk] && ordered),
  };
}

export function encodedRowGroup(
  chunks: readonly structs.ColumnMetaData[],
  rowCount: number,
  offset: number,
): Buffer {
  return encode(structs.RowGroup, {
    columns: chunks.map((chunk) => ({ file_offset: 0, meta_data: chunk })),
    total_byte_size: chunks.reduce((sum, chunk) => sum + chunk.total_uncompressed_size, 0),
    num_rows: rowCount,
    file_offset: offset,
    total_compressed_size: chunks.reduce((sum, chunk) => sum + chunk.total_compressed_size, 0),
  });
}

/** What comes before the encoded row groups and after them. Those of a wide file are too large to be copied. */
export function encodedFooter(
  columns: readonly SchemaNode[],
  groupCount: number,
  rowCount: number,
  keyValues: KeyValues,
): [Buffer, Buffer] {
  const pairs = [...keyValues].map(([key, value]) => ({
    key,
    value: typeof value === 'string' ? Buffer.from(value) : value,
  }));
  const root = { name: 'schema', num_children: columns.length };
  const start = {
    version: 1,
    schema: encode(structs.Schema, [root, ...columns.flatMap(elementsOf)]),
    num_rows: rowCount,
    row_groups: Array<Buffer>(groupCount).fill(NO_BYTES),
  };
  const rest = encode(structs.FileMetaData, {
    ...start,
    key_value_metadata: pairs.length > 0 ? encode(structs.KeyValues, pairs) : undefined,
    created_by: `datepipe version ${manifest.version}`,
    column_orders: columns.flatMap(leavesOf).map(() => ({ TYPE_ORDER: {} })),
  });
  // They belong before the byte that would end the struct after them.
  const at = encode(structs.FileMetaData, start).length - 1;
  return [rest.subarray(0, at), rest.subarray(at)];
}
