/** What a footer says of its row groups. The numbers are the fields' ids in the specification's parquet.thrift. */
import type { CompressionCodec } from 'hyparquet';
import { CompressionCodecs, ParquetTypes } from 'hyparquet/src/constants.js';
import { check, Damage, Unsupported } from './damage.js';
import type { Leaf } from './schema.js';
import { required, type StructReader } from './struct-reader.js';
import * as structs from './structs.js';
import { decode, WIRE } from './thrift.js';

export interface RowGroup {
  readonly rowCount: number;
  readonly chunks: readonly Chunk[];
}

/** Where the pages of one leaf lie in one row group. */
export interface ChunkPlace {
  /** Of the first page, be it the dictionary. */
  readonly offset: number;
  readonly length: number;
  readonly codec: CompressionCodec;
  /** Empty values count too. */
  readonly valueCount: number;
}

export interface Chunk extends ChunkPlace {
  readonly decodedLength: number;
  /** The rest is seldom needed, and stays encoded at these places of the footer. */
  readonly footer: Buffer;
  readonly metadataAt: number;
  readonly statisticsAt: number | undefined;
}

export const MAGIC_BYTES = 4;

const ROW_GROUP = { columns: 1, num_rows: 3 };
const COLUMN_CHUNK = { file_path: 1, meta_data: 3 };
const METADATA = {
  type: 1,
  codec: 4,
  num_values: 5,
  total_uncompressed_size: 6,
  total_compressed_size: 7,
  data_page_offset: 9,
  dictionary_page_offset: 11,
  statistics: 12,
};

/** Places side by side, which cross threads several times as fast as objects do. */
export type PackedPlaces = readonly (number | CompressionCodec)[];

export function packedPlaces(chunks: readonly ChunkPlace[]): PackedPlaces {
  const places: PackedPlaces[number][] = [];
  for (const { offset, length, codec, valueCount } of chunks) places.push(offset, length, codec, valueCount);
  return places;
}

export function placeAt(places: PackedPlaces, chunk: number): ChunkPlace {
  const [offset, length, codec, valueCount] = places.slice(chunk * 4, chunk * 4 + 4);
  return { offset, length, codec, valueCount } as ChunkPlace;
}

/** Neither can fail: the structs were walked with the footer, and their required fields found. */
export function metadataOf({ footer, metadataAt }: Chunk): structs.ColumnMetaData {
  return decode(structs.ColumnMetaData, footer.subarray(metadataAt));
}

export function statisticsOf({ footer, statisticsAt }: Chunk): structs.Statistics | undefined {
  return statisticsAt === undefined ? undefined : decode(structs.Statistics, footer.subarray(statisticsAt));
}

/** `reader` is at the row group's struct. All pages must lie before `dataEnd`. */
export function readRowGroup(reader: StructReader, leaves: readonly Leaf[], dataEnd: number): RowGroup {
  const rowCount = required(reader.size(ROW_GROUP.num_rows), 'num_rows');
  const columnsAt = required(reader.startOf(ROW_GROUP.columns, WIRE.list), 'columns');
  const otherColumns = 'a row group has other columns than the schema';
  const chunks = reader.mapList(columnsAt, (index) => {
    check(index < leaves.length, otherColumns);
    return readChunk(reader, leaves[index], rowCount, dataEnd);
  });
  check(chunks.length === leaves.length, otherColumns);
  return { rowCount, chunks };
}

function readChunk(reader: StructReader, leaf: Leaf, rowCount: number, dataEnd: number): Chunk {
  // A text starts with its length.
  if (reader.encoded(COLUMN_CHUNK.file_path, WIRE.binary)?.[0])
    throw new Unsupported('the Parquet file only lists data that lies in other files', 'name their folder');
  const metadataAt = reader.startOf(COLUMN_CHUNK.meta_data, WIRE.struct);
  check(metadataAt, 'its metadata lacks a column');
  reader.open(metadataAt);
  const type = required(ParquetTypes[reader.size(METADATA.type) ?? -1], 'type');
  const codec = required(CompressionCodecs[reader.size(METADATA.codec) ?? -1], 'codec');
  const valueCount = required(reader.size(METADATA.num_values), 'num_values');
  const decodedLength = required(reader.size(METADATA.total_uncompressed_size), 'total_uncompressed_size');
  const length = required(reader.size(METADATA.total_compressed_size), 'total_compressed_size');
  const dataOffset = required(reader.size(METADATA.data_page_offset), 'data_page_offset');
  // Writers put 0 for a page that is not there.
  const first = Math.min(dataOffset || Infinity, reader.size(METADATA.dictionary_page_offset) || Infinity);
  const offset = first === Infinity ? MAGIC_BYTES : first;
  check(type === leaf.physical, 'a column has another type than its schema');
  check(offset + length <= dataEnd, 'a column lies outside the file');
  if (leaf.repetitionLevel === 0 ? valueCount !== rowCount : valueCount < rowCount)
    throw new Damage(`a column has ${valueCount} values for ${rowCount} rows`);
  const statisticsAt = reader.startOf(METADATA.statistics, WIRE.struct);
  return { offset, length, codec, valueCount, decodedLength, footer: reader.bytes, metadataAt, statisticsAt };
}
