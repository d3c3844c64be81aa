/** The structs of a footer, by the field numbers of parquet.thrift. */
import { CompressionCodecs, Encodings, ParquetTypes } from 'hyparquet/src/constants.js';
import manifest from '../../../../package.json' with { type: 'json' };
import type { WrittenCodec } from '../codecs.js';
import type { Chunk, Footer } from '../footer.js';
import { elementsOf, leavesOf, type Leaf, type SchemaNode } from '../schema.js';
import type { Thrift } from '../thrift.js';
import type { ChunkFacts } from './chunk.js';
import { carried, writableElement } from './thrift-bytes.js';

const TYPE_ORDER: Thrift = { field_1: {} };

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** The ColumnMetaData of a chunk that starts at `offset`. */
export function newChunk(facts: ChunkFacts, leaf: Leaf, codec: WrittenCodec, offset: number): Thrift {
  const { length, decodedLength, dictionaryLength, levelCount, nullCount, extremes } = facts;
  const encodings =
    dictionaryLength > 0 ? (['PLAIN', 'RLE', 'RLE_DICTIONARY'] as const) : (['PLAIN', 'RLE'] as const);
  return {
    field_1: ParquetTypes.indexOf(leaf.physical),
    field_2: encodings.map((name) => Encodings.indexOf(name)),
    field_3: leaf.path.map(utf8),
    field_4: CompressionCodecs.indexOf(codec),
    field_5: BigInt(levelCount),
    field_6: BigInt(decodedLength),
    field_7: BigInt(length),
    field_9: BigInt(offset + dictionaryLength),
    field_11: dictionaryLength > 0 ? BigInt(offset) : undefined,
    field_12: { field_3: BigInt(nullCount), field_5: extremes?.max, field_6: extremes?.min },
  };
}

/** That of a chunk which was moved to `offset`. Its page index and bloom filter lay elsewhere, and are left behind. */
export function movedChunk(chunk: Chunk, leaf: Leaf, footer: Footer, offset: number): Thrift {
  const { field_1, field_2, field_3, field_4, field_5, field_6, field_7, field_8, field_13, ...rest } =
    carried(chunk.metadata);
  const moved = (start: unknown): bigint | undefined =>
    start ? BigInt(Number(start) - chunk.offset + offset) : undefined;
  return {
    field_1,
    field_2,
    field_3,
    field_4,
    field_5,
    field_6,
    field_7,
    field_8: (field_8 as Thrift[] | undefined)?.length ? field_8 : undefined,
    field_9: moved(rest.field_9) ?? BigInt(offset),
    field_11: moved(rest.field_11),
    field_12: rest.field_12 && trustedStatistics(rest.field_12 as Thrift, leaf, footer),
    field_13: (field_13 as Thrift[] | undefined)?.length ? field_13 : undefined,
  };
}

/** Readers distrust old writers' bounds by the writer's name, which the new footer does not carry. */
function trustedStatistics(statistics: Thrift, leaf: Leaf, { thrift }: Footer): Thrift {
  const { field_1, field_2, field_3, field_4, field_5, field_6, field_7, field_8 } = statistics;
  const isTypeOrder = (thrift.field_7 as Thrift[] | undefined)?.[leaf.chunk]?.field_1 !== undefined;
  const isSigned =
    (leaf.physical === 'INT32' || leaf.physical === 'INT64') &&
    !('isSigned' in leaf.logical && !leaf.logical.isSigned);
  return {
    ...(isSigned && { field_1, field_2 }),
    field_3,
    field_4,
    ...(isTypeOrder && { field_5, field_6, field_7, field_8 }),
  };
}

export function rowGroupOf(chunks: readonly Thrift[], rowCount: number, offset: number): Thrift {
  const total = (field: 'field_6' | 'field_7'): bigint =>
    chunks.reduce((sum, chunk) => sum + BigInt(chunk[field] as bigint), 0n);
  return {
    field_1: chunks.map((chunk) => ({ field_2: 0n, field_3: chunk })),
    field_2: total('field_6'),
    field_3: BigInt(rowCount),
    field_5: BigInt(offset),
    field_6: total('field_7'),
  };
}

export function fileMetadata(
  columns: readonly SchemaNode[],
  rowGroups: Thrift[],
  keyValues: ReadonlyMap<string, string | Uint8Array | undefined>,
): Thrift {
  const pairs = [...keyValues].map(([key, value]) => ({
    field_1: utf8(key),
    field_2: typeof value === 'string' ? utf8(value) : value,
  }));
  return {
    field_1: 1,
    field_2: [
      { field_4: utf8('schema'), field_5: columns.length },
      ...columns.flatMap(elementsOf).map(writableElement),
    ],
    field_3: rowGroups.reduce((sum, group) => sum + (group.field_3 as bigint), 0n),
    field_4: rowGroups,
    field_5: pairs.length > 0 ? pairs : undefined,
    field_6: utf8(`datepipe version ${manifest.version}`),
    field_7: columns.flatMap(leavesOf).map(() => TYPE_ORDER),
  };
}
