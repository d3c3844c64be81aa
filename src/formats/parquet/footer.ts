import { DataError } from '../../shared/errors.js';
import { check, Damage, explained, Unsupported } from './damage.js';
import { RandomFile, type FileName } from './file.js';
import { MAGIC_BYTES, readRowGroup, type RowGroup } from './row-groups.js';
import { leavesOf, readSchema, type Leaf, type SchemaNode } from './schema.js';
import { required, StructReader } from './struct-reader.js';
import * as structs from './structs.js';
import { decode, WIRE } from './thrift.js';
import { withTimeUnits } from './time-units.js';

/** What a file says of itself, apart from its rows. Files that say the same share one. */
export interface FileSchema {
  readonly columns: readonly SchemaNode[];
  readonly leaves: readonly Leaf[];
  readonly keyValues: ReadonlyMap<string, string | undefined>;
  /** The same values as they are stored, since they need not be text. */
  readonly storedValues: ReadonlyMap<string, Uint8Array | undefined>;
  /** For each leaf, whether its statistics follow the order that the format defines for its type. */
  readonly hasTypeOrder: readonly boolean[];
}

/** A file's metadata, checked against its size. */
export interface Footer {
  readonly schema: FileSchema;
  readonly rowGroups: readonly RowGroup[];
}

/** The footer's length, then the magic. */
const TAIL_BYTES = 8;
/** One read of this much fetches the whole footer of most small files. */
const FIRST_READ_BYTES = 8 << 10;
/** A footer takes many times its size once it is parsed. */
const MAX_FOOTER_BYTES = 128 << 20;
const MAGIC = Buffer.from('PAR1');
const NO_ITEMS = Buffer.of(0);
/** The ids of the fields of the specification's `FileMetaData`. */
const FILE = {
  schema: 2,
  num_rows: 3,
  row_groups: 4,
  key_value_metadata: 5,
  column_orders: 7,
  encryption_algorithm: 8,
};

let latest: { lists: Buffer[]; schema: FileSchema } | undefined;
const kept = new WeakMap<FileName, Footer>();
const keptSchemas = new WeakMap<FileName, FileSchema>();
/** Serves every file's first reads. */
const firstBytes = Buffer.allocUnsafeSlow(FIRST_READ_BYTES);

/** Has `readFooter` answer for this very object without reading. A writer asks several times for the first input's. */
export function keepFooter(name: FileName, footer: Footer): void {
  kept.set(name, footer);
}

/** The same for `readFileSchema`. */
export function keepSchema(name: FileName, schema: FileSchema): void {
  keptSchemas.set(name, schema);
}

export function readFileSchema(name: FileName): FileSchema {
  return keptSchemas.get(name) ?? readFooter(name).schema;
}

/** `checksStart` is for a file that is not yet known to be Parquet. */
export function readFooter(name: FileName, checksStart = false): Footer {
  if (kept.has(name)) return kept.get(name)!;
  const file = new RandomFile(name);
  try {
    if (checksStart)
      check(file.read(firstBytes.subarray(0, MAGIC_BYTES), 0).equals(MAGIC), 'it lacks its first mark');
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
  const tail = file.read(firstBytes.subarray(0, tailLength), file.size - tailLength);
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
      ? Buffer.from(tail.subarray(-TAIL_BYTES - length, -TAIL_BYTES))
      : file.read(Buffer.allocUnsafe(length), dataEnd);
  const reader = new StructReader(bytes);
  reader.open(0);
  if (reader.startOf(FILE.encryption_algorithm, WIRE.struct)) throw encrypted();
  const claimed = required(reader.size(FILE.num_rows), 'num_rows');
  const groupsAt = required(reader.startOf(FILE.row_groups, WIRE.list), 'row_groups');
  const schema = schemaOf([
    required(reader.encoded(FILE.schema, WIRE.list), 'schema'),
    reader.encoded(FILE.key_value_metadata, WIRE.list) ?? NO_ITEMS,
    reader.encoded(FILE.column_orders, WIRE.list) ?? NO_ITEMS,
  ]);
  const rowGroups = reader.mapList(groupsAt, () => readRowGroup(reader, schema.leaves, dataEnd));
  // Some writers leave the total at 0.
  const rowCount = rowGroups.reduce((sum, group) => sum + group.rowCount, 0);
  if (claimed !== rowCount && claimed !== 0)
    throw new Damage(`it claims ${claimed} rows, but its row groups ${rowCount}`);
  return { schema, rowGroups };
}

/** The files of a folder mostly say the same, so the latest answer is kept. */
function schemaOf(stored: Buffer[]): FileSchema {
  if (latest?.lists.every((list, at) => list.equals(stored[at]))) return latest.schema;
  // Copies, because views would keep the whole footer in memory.
  const lists = stored.map((list) => Buffer.from(list));
  const [elements, keys, orders] = lists;
  const storedValues = new Map(decode(structs.KeyValues, keys).map(({ key, value }) => [key, value]));
  const keyValues = new Map(
    [...storedValues].map(([key, value]) => [key, value && Buffer.from(value).toString()]),
  );
  const columns = withTimeUnits(readSchema(decode(structs.Schema, elements)), keyValues);
  const hasTypeOrder = decode(structs.ColumnOrders, orders).map((order) => order.TYPE_ORDER !== undefined);
  latest = {
    lists,
    schema: { columns, leaves: columns.flatMap(leavesOf), keyValues, storedValues, hasTypeOrder },
  };
  return latest.schema;
}

function encrypted(): Unsupported {
  return new Unsupported('the Parquet file is encrypted', 'decrypt it with the program that wrote it');
}
