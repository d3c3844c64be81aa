import type { Readable } from 'node:stream';
import type { Block, BlockUse } from '../columns/blocks.js';
import type { Field } from '../columns/types.js';
import type { DialectOptions, Options } from '../options/request.js';
import type { Account } from '../shared/account.js';

/** A file or stream to read. */
export interface InputFile {
  /** As messages name it. */
  readonly name: string;
  readonly origin: string | Readable;
  /** Its values of the folder's partition columns; null is the partition of empty values. */
  readonly partition: readonly (string | null)[];
  /** The positions of the rows that its table has deleted, counted from 0, in rising order. */
  readonly deletedRows?: Float64Array;
  /** The least and the greatest value of a column of dates or timestamps, as ISO text, if its table knows them. */
  boundsOf?(column: string): readonly [string, string] | undefined;
}

export interface BlockRequest {
  /** A look at the start that leaves the input readable again. On a pipe it ends at the look-ahead limit. */
  readonly peek?: boolean;
  readonly use?: BlockUse;
  /** The columns that are read as dates or numbers, which decides whether a total would be a bad row. */
  readonly parsedColumns?: readonly number[];
  /** Whether rows are merged without a period, so that nothing in the result would show a total among them. */
  readonly hidesTotals?: boolean;
  /** Files, by position, that need not be read. */
  readonly skipFiles?: ReadonlySet<number>;
  /** Rows outside these are filtered out, so blocks known to hold no others may be left out. */
  readonly ranges?: readonly DayRange[];
  readonly valueTests?: readonly ValueTest[];
  /** Only the ranges drop rows, and a row group that loses no row will be copied. It is then best left whole. */
  readonly copiesWhole?: 'all-columns' | 'some-columns';
  /** The only columns that will be decoded or copied. Absent for all. */
  readonly columns?: readonly number[];
  /** Told how many rows were left out in that way. */
  readonly onSkipped?: (rows: number) => void;
}

/** Days since 1970 in the run's zone, both included. Rows whose date is empty are outside. */
export interface DayRange {
  readonly column: number;
  readonly firstDay: number;
  readonly lastDay: number;
}

/** Rows are filtered out unless their value in the column is among the kept ones. */
export type ValueTest = KeptValues & { readonly column: number };

export type KeptValues =
  /** The trimmed text is, or is not, one of these. That of an empty value is ''. */
  | { readonly kind: 'texts'; readonly texts: ReadonlySet<string>; readonly keepsListed: boolean }
  /** A number, or days since 1970, with both ends included. */
  | { readonly kind: 'numbers' | 'days'; readonly least: number; readonly most: number };

/** What is known beforehand of the rows that a run filters out. */
export type RowTests = Required<Pick<BlockRequest, 'ranges' | 'valueTests'>>;

export interface ReadOptions extends DialectOptions, Pick<Options, 'locale' | 'tz'> {
  /** Allows a source that `isAssumed`. */
  readonly mayAssumeAlike?: boolean;
}

/** What a text's layout suggests about the way in which its numbers are written. */
export interface NumberClues {
  readonly delimiter: string;
  readonly decimalMark: '.' | ',';
  /** Numbers in the first rows have the decimal mark, which is otherwise the point for want of another. */
  readonly showsDecimalMark?: boolean;
  /** The file stores fractions as numbers and has printed them with this mark, so no text may outvote it. */
  readonly isMarkCertain?: boolean;
  /** Another input of the same table suggests the other mark. */
  readonly isMarkDisputed?: boolean;
}

/** Marks a source whose cells are all text, so that a format with types must find them from the values. */
export interface Untyped {
  /** Absent when the files leave it open, or disagree. */
  readonly decimalMark?: string;
}

/** All inputs as one table, in plain data. */
export interface TableSpec {
  /** The format's name, and its source's `spec`. */
  readonly format: string;
  readonly source: unknown;
  readonly untyped?: Untyped;
  readonly files: readonly Pick<InputFile, 'name' | 'partition'>[];
  readonly fields: readonly Field[];
  /** How many of the fields are in the files; the rest are in their folders' names. */
  readonly ownCount: number;
  /** The positions of the fields in the order of the table's own schema, if it has one. */
  readonly order?: readonly number[];
}

/** For a format without a header, whose rows name their own columns. Each result shares the first one's inputs. */
export interface ColumnSearch<Wider> {
  /** The columns are those of the first rows, and later rows may have others. */
  readonly isPartial: boolean;
  /** With the columns of all the rows, which takes a pass over them. */
  all(signal?: AbortSignal): Promise<Wider>;
  /** With more columns, among which this one may be. Undefined when there is nowhere left to look. */
  find(name: string | undefined, signal?: AbortSignal): Promise<Wider | undefined>;
  /** For rows that are copied whole and get these columns: a row that has one of them already is bad. */
  adding(names: readonly string[]): Wider;
}

/** The main thread's hold on the inputs of one format. */
export interface Source<Spec = unknown, B extends Block = Block> {
  /** Plain data from which any thread can make a `BlockReader`. */
  readonly spec: Spec;
  readonly fields: readonly Field[];
  readonly untyped?: Untyped;
  readonly numberClues?: NumberClues;
  readonly search?: ColumnSearch<Source<Spec, B>>;
  /**
   * True when only some files were looked at, and the others are taken to be like them. Blocks then fail at one that is
   * not, and `weight` is a guess.
   */
  readonly isAssumed?: boolean;
  /** What the run's report says of the layout. */
  readonly detected?: Pick<Account['detected'], 'delimiter' | 'encoding' | 'skippedRows'>;
  /** The sum of the blocks' weights, when known. */
  readonly weight: number | undefined;
  /** The same blocks whatever the number of threads. A pipe gives them once, after any peeks, unless spooled. */
  blocks(request: BlockRequest): AsyncIterable<B>;
  /** Copies pipes to temporary files, so that they can be read again. */
  spool(): Promise<void>;
  /** Takes back a block's memory. */
  recycle?(memory: ArrayBuffer): void;
  close(): Promise<void>;
}
