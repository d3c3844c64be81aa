import type { CompressionCodec } from 'hyparquet';
import { DataError } from '../../shared/errors.js';
import { check, Damage, explained, Unsupported } from './damage.js';
import { RandomFile, type FileName } from './file.js';
import { leavesOf, readSchema, type Leaf, type SchemaNode } from './schema.js';
import * as structs from './structs.js';
import { decode, decodeStart } from './thrift.js';
import { withTimeUnits } from './time-units.js';

/** What a file says of itself, apart from its rows. Files that say the same share one. */
export interface FileSchema {
  readonly columns: readonly SchemaNode[];
  readonly leaves: readonly Leaf[];
  readonly keyValues: ReadonlyMap<string, string | undefined>;
  /** The same values as they are stored, since they need not be text. */
  readonly storedValues: ReadonlyMap<string, Uint8Array | undefined>;
}

/** A file's metadata, checked against its size. */
export interface Footer {
  readonly schema: FileSchema;
  readonly rowGroups: readonly RowGroup[];
  /** For each leaf, whether its statistics follow the order that the format defines for its type. */
  readonly hasTypeOrder: readonly boolean[];
}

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
  readonly metadata: structs.ColumnMetaData;
}

const MAGIC_BYTES = 4;
/** The footer's length, then the magic. */
const TAIL_BYTES = 8;
/** One read of this much fetches the whole footer of most small files. */
const FIRST_READ_BYTES = 4000;
/** A footer takes many times its size once it is parsed. */
const MAX_FOOTER_BYTES = 128 << 20;
const NO_ITEMS = Buffer.of(0);

let latest: { elements: Buffer; keys: Buffer; schema: FileSchema } | undefined;
const kept = new WeakMap<FileName, Footer>();

/** Has `readFooter` answer for this very object without reading. A writer asks several times for the first input's. */
export function keepFooter(name: FileName, footer: Footer): void {
  kept.set(name, footer);
}

export function readFooter(name: FileName): Footer {
  if (kept.has(name)) return kept.get(name)!;
  const file = new RandomFile(name);
  try {
    return footerOf(file);
  } catch (error) {
    throw explained(error, { file: file.name });
  } finally {
    file.close();
  }
}

/** How many bytes at the end `readFooter` reads, by the last few. What is wrong with those is left for it to say. */
export function footerLengthOf(name: FileName): number {
  const file = new RandomFile(name);
  try {
    if (file.size < TAIL_BYTES) return file.size;
    const length = file.read(Buffer.alloc(TAIL_BYTES), file.size - TAIL_BYTES).readUInt32LE();
    return TAIL_BYTES + (length > MAX_FOOTER_BYTES ? 0 : length);
  } finally {
    file.close();
  }
}

/** It cannot fail: the struct was walked with the footer, and none of its fields is required. */
export function statisticsOf({ metadata: { statistics } }: Chunk): structs.Statistics | undefined {
  return statistics && decode(structs.Statistics, statistics);
}

/** The footer of a file of `size` bytes that ends in `tail`. */
export function footerIn(tail: Buffer, size: number): Footer {
  const start = size - tail.length;
  return footerOf({
    name: '',
    size,
    read(into, position) {
      // A first read may reach back before the footer, and those bytes are not looked at.
      tail.copy(into, Math.max(0, start - position), Math.max(0, position - start));
      return into;
    },
  });
}

function footerOf(file: Pick<RandomFile, 'name' | 'size' | 'read'>): Footer {
  const tailLength = Math.min(file.size, FIRST_READ_BYTES);
  const tail = file.read(Buffer.allocUnsafe(tailLength), file.size - tailLength);
  const magic = file.size >= MAGIC_BYTES + TAIL_BYTES && tail.toString('latin1', tailLength - MAGIC_BYTES);
  if (magic === 'PARE') throw encrypted();
  if (magic !== 'PAR1') {
    throw new DataError('the Parquet file is cut short: it has no footer', {
      file: file.name,
      remedy: 'wait until it is fully written, or copy it again',
    });
  }
  const length = tail.readUInt32LE(tailLength - TAIL_BYTES);
  const dataEnd = file.size - TAIL_BYTES - length;
  check(dataEnd >= MAGIC_BYTES && length <= MAX_FOOTER_BYTES, `its footer claims to be ${length} bytes long`);
  const bytes =
    length + TAIL_BYTES <= tailLength
      ? tail.subarray(-TAIL_BYTES - length, -TAIL_BYTES)
      : file.read(Buffer.allocUnsafe(length), dataEnd);
  const metadata = decodeStart(structs.FileMetaData, bytes)?.value;
  check(metadata, 'its footer cannot be read');
  if (metadata.encryption_algorithm) throw encrypted();

  const schema = schemaOf(metadata.schema, metadata.key_value_metadata ?? NO_ITEMS);
  const rowGroups = metadata.row_groups.map((group) => rowGroupOf(group, schema.leaves, dataEnd));
  // Some writers leave the total at 0.
  const claimed = metadata.num_rows;
  const rowCount = rowGroups.reduce((sum, group) => sum + group.rowCount, 0);
  check(claimed === rowCount || claimed === 0, `it claims ${claimed} rows, but its row groups ${rowCount}`);
  const hasTypeOrder = (metadata.column_orders ?? []).map((order) => order.TYPE_ORDER !== undefined);
  return { schema, rowGroups, hasTypeOrder };
}

/** The files of a folder mostly say the same, so the latest answer is kept. */
function schemaOf(storedElements: Uint8Array, storedKeys: Uint8Array): FileSchema {
  if (latest?.elements.equals(storedElements) && latest.keys.equals(storedKeys)) return latest.schema;
  // Copies, because views would keep the whole footer in memory.
  const [elements, keys] = [Buffer.from(storedElements), Buffer.from(storedKeys)];
  const storedValues = new Map(decode(structs.KeyValues, keys).map(({ key, value }) => [key, value]));
  const keyValues = new Map(
    [...storedValues].map(([key, value]) => [key, value && Buffer.from(value).toString()]),
  );
  const columns = withTimeUnits(readSchema(decode(structs.Schema, elements)), keyValues);
  latest = {
    elements,
    keys,
    schema: { columns, leaves: columns.flatMap(leavesOf), keyValues, storedValues },
  };
  return latest.schema;
}

function encrypted(): Unsupported {
  return new Unsupported('the Parquet file is encrypted', 'decrypt it with the program that wrote it');
}

function rowGroupOf(group: structs.RowGroup, leaves: readonly Leaf[], dataEnd: number): RowGroup {
  const { columns, num_rows: rowCount } = group;
  check(columns.length === leaves.length, 'a row group has other columns than the schema');
  const chunks = columns.map(({ file_path, meta_data }, index) => {
    if (file_path)
      throw new Unsupported('the Parquet file only lists data that lies in other files', 'name their folder');
    check(meta_data, 'its metadata lacks a column');
    return chunkOf(meta_data, leaves[index], rowCount, dataEnd);
  });
  return { rowCount, chunks };
}

function chunkOf(metadata: structs.ColumnMetaData, leaf: Leaf, rowCount: number, dataEnd: number): Chunk {
  const { codec, num_values: valueCount, total_compressed_size: length } = metadata;
  // Writers put 0 for a page that is not there.
  const first = Math.min(metadata.data_page_offset || Infinity, metadata.dictionary_page_offset || Infinity);
  const offset = first === Infinity ? MAGIC_BYTES : first;
  check(metadata.type === leaf.physical, 'a column has another type than its schema');
  check(offset + length <= dataEnd, 'a column lies outside the file');
  if (leaf.repetitionLevel === 0 ? valueCount !== rowCount : valueCount < rowCount)
    throw new Damage(`a column has ${valueCount} values for ${rowCount} rows`);
  return { offset, length, codec, valueCount, metadata };
}
