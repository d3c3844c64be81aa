import type { CompressionCodec } from 'hyparquet';
import type { Rows } from '../../../columns/batch.js';
import type { Field } from '../../../columns/types.js';
import type { TextEntries } from '../../../columns/vectors.js';
import type { Block } from '../../../columns/blocks.js';
import type { FileName } from '../file.js';
import type { PackedPlaces } from '../row-groups.js';
import type { LegacyCalendar } from '../legacy-calendar.js';
import type { Leaf, SchemaNode } from '../schema.js';

/** Parquet inputs as one table. Footers stay out, since there may be thousands. */
export interface ParquetSpec {
  readonly files: readonly ParquetFile[];
  readonly fields: readonly Field[];
  /**
   * For each field, whether every file stores it just as the first does, calendar included. Only then do its
   * chunks, levels and physical values mean the same in all of them.
   */
  readonly isUniform: readonly boolean[];
  /** The same, except that a flat column may be required in some files and optional in others. */
  readonly isAlike: readonly boolean[];
  /** A table's own schema names the columns, and it may have deleted rows. The files' chunks and keys say otherwise. */
  readonly isDeclared: boolean;
  /** Those that any chunk uses. */
  readonly codecs: readonly CompressionCodec[];
  /** The run's zone. */
  readonly zoneId: string;
}

export interface ParquetFile extends FileName {
  /** Its columns in the order of the table's fields. Files that are laid out alike share the array. */
  readonly columns: readonly SchemaNode[];
  readonly calendar: LegacyCalendar | undefined;
}

/** Rows of one row group. The blocks of a row group come in order and cover it; an empty one has none. */
export interface ParquetBlock extends Block {
  readonly rowGroup: number;
  readonly groupRowCount: number;
  /** Its first row, counted from 0 within the row group. */
  readonly start: number;
  readonly rowCount: number;
  /** Rows to leave out, counted from 0 within the row group, in rising order. */
  readonly deletedRows?: Float64Array;
  /** Fewer than usual when rows are very wide. */
  readonly batchRows: number;
  /** By `Leaf.chunk`. */
  readonly chunks: PackedPlaces;
  /** For a remote file: those of the chunks that can be read. */
  readonly fetched?: ReadonlySet<number>;
}

export interface ParquetRows extends Rows {
  readonly block: ParquetBlock;
  /** As in the block's `ParquetFile`. */
  readonly columns: readonly SchemaNode[];
  /** What a leaf of `columns` stores for these rows. It lasts as long as the batch. */
  stored(leaf: Leaf): Stored;
  /** Where the rows start in their block. It and `reread` are absent for rows that have left their file's order. */
  readonly offset?: number;
  /** Reads the block's first rows again, which leaves the vectors of these as they are. */
  reread?(rowCount: number, take: (rows: ParquetRows) => void): void;
}

/** Levels and physical values, in the file's own calendar. Arrays may be longer than their counts. */
export interface Stored {
  /** One for each row, unless the leaf repeats. */
  readonly levelCount: number;
  /** Not filled when the leaf's `repetitionLevel` is 0. A row starts at each 0. */
  readonly repetitions: Int32Array;
  /** Not filled when the leaf's `definitionLevel` is 0. Only entries at that level have a value. */
  readonly definitions: Int32Array;
  readonly valueCount: number;
  /** With `codes` it is the chunk's dictionary, the same object for as long as the codes mean the same. */
  readonly values: Values;
  /** Value `i` is entry `codes[i]` of `values`, or entry `i` when there are no codes. */
  readonly codes: Int32Array | undefined;
  /** For BYTE_ARRAY: just these values in the PLAIN encoding, if they happen to lie so. */
  readonly plain?: Uint8Array;
}

/**
 * BYTE_ARRAY entries lie between `starts` and `ends`. Any other entry `i` is the `Leaf.width` bytes at
 * `i * width`, as PLAIN stores it, and `bytes` starts its ArrayBuffer, so any typed array can be laid over it.
 */
export type Values = TextEntries;

/** At most a batch of values, of which row `i` has entry `picks[i]` unless it is null. */
export interface Cells {
  readonly values: Values;
  readonly picks: Int32Array;
  readonly nulls: Uint8Array;
  readonly count: number;
  readonly isDictionary: boolean;
}
