/** What a file format must offer. `index.ts` lists the formats, and nothing above this layer names one. */
import type { BlockReader, BlockUse, RowCodec } from '../columns/blocks.js';
import type { Encoder, Sink } from '../columns/consumer.js';
import type { Column } from '../columns/types.js';
import type { Zone } from '../dates/zone.js';
import type { Options } from '../options/request.js';
import type { Notify } from '../shared/account.js';
import type { ByteInput } from '../storage/byte-input.js';
import type { Packing } from '../storage/packing.js';
import type { ByteOutput } from '../storage/storage.js';
import type { DeclaredTable } from './declared.js';
import type { ReadOptions, Source, TableSpec } from './source.js';

/** Small, since every run loads all of these. The reader and the writer are loaded when they are used. */
export interface Format {
  /** As `--output-format` and `--report` have it. */
  readonly name: string;
  /** As messages have it. */
  readonly title: string;
  /** Those by which `-o` chooses it. Files in a folder get the first. */
  readonly extensions: readonly string[];
  /** Text may be packed. Binary files compress themselves. A picture is for people, and is one whole. */
  readonly kind: 'text' | 'binary' | 'picture';
  /** Whether an input is in this format, by its first bytes once unpacked. The name may settle a doubt. */
  matches?(head: Buffer, options: ReadOptions, name: string): boolean;
  /** The name of the format in which such an input is written when none is asked for. By default that is CSV. */
  writtenAs?(table: TableSpec, output: { canBeBinary: boolean; normalize: boolean }): string | undefined;
  reader?(): Promise<FormatReader>;
  writer?(): Promise<FormatWriter>;
  /** Without it, `--spark` and `--emit` refuse the format by name. */
  readonly spark?: SparkFormat;
}

/** How Spark reads and writes a format with the same results as a local run. */
export interface SparkFormat {
  /** Spark's name for the data source. */
  readonly source: string;
  /** Where the columns come from: the dialect found in a sample, or the files' own schema. Absent when it is not read. */
  readonly readsBy?: 'dialect' | 'schema';
  /** The form that values must have when they reach Spark's writer. */
  values(request: OutputRequest): { kind: 'text'; decimalMark: string } | { kind: 'json' | 'typed' };
  writerOptions(request: OutputRequest): Record<string, string>;
}

export interface FormatReader<Spec = unknown> {
  /** Whether `open` takes unread inputs too. It refuses one that is not a plain file of its format. */
  readonly takesUnread?: boolean;
  /** In the main thread: reads the headers. The source closes the inputs. */
  open(
    inputs: readonly ByteInput[],
    options: ReadOptions,
    notify: Notify,
    declared?: DeclaredTable,
  ): Promise<Source<Spec>>;
  /** In any thread. */
  createBlockReader(spec: Spec, notify: Notify): Promise<BlockReader> | BlockReader;
  /** Without one, a sort keeps the rows' values but not the way in which they were stored. */
  createCodec?(spec: Spec, notify: Notify): Promise<RowCodec> | RowCodec;
}

/** `Settings` is the plain data from which each thread makes its own encoder. */
export interface FormatWriter<Settings = unknown> {
  /** Refuses what cannot be written, before any work is done. */
  check?(request: OutputRequest): void;
  /** The use that blocks get when they must be cut before the writing is planned. By default it is `text`. */
  blockUse?(table: TableSpec | undefined): BlockUse;
  /** Whether it writes these columns by copying the table's rows whole, with any columns that are not yet known. */
  copiesRows?(table: TableSpec, columns: readonly Column[]): boolean;
  /** In the main thread: settles how the rows are written, and calls `job.write`. */
  write(job: WriteJob<Settings>): Promise<void>;
  createEncoder(settings: Settings, setup: EncoderSetup): Promise<Encoder> | Encoder;
}

/** What is known of an output before any row is read. */
export interface OutputRequest {
  readonly format: Format;
  readonly packing?: Packing;
  /** The files become part of a table, whose schema allows only Spark's types. */
  readonly isForTable: boolean;
  /** The most rows that a picture shows. */
  readonly limit: number;
  readonly options: Options;
  /** The run's input, whose dialect the output may follow. */
  readonly table?: TableSpec;
  /** Those that go in the file. A partition's keys are in its folder's name instead. */
  readonly columns: readonly Column[];
  /** Those of them whose type `--types` has set. */
  readonly declared: ReadonlySet<Column>;
  /** When the rows are a grouping's: its keys, written or not. */
  readonly grouped?: { readonly period?: Column; readonly by: readonly Column[] };
  readonly roles: ColumnRoles;
  /** That of the numbers which the steps read. */
  readonly decimalMark?: '.' | ',';
  readonly nullTexts: readonly string[];
  readonly notify: Notify;
}

export interface ColumnRoles {
  /** The date, then the columns that steps made, the latest first. */
  readonly essential: readonly Column[];
  /** For each column of `--rolling`, the one that it is taken over. */
  readonly rolled: ReadonlyMap<Column, Column>;
}

export interface WriteJob<Settings = unknown> extends OutputRequest {
  /** Present when the rows are still the input's, so that a column's `source` is one of its fields. */
  readonly input?: TableSpec;
  /** Whether every row of the input is written, in its order. */
  readonly keepsAllRows: boolean;
  readonly isPartitioned: boolean;
  /** Takes the first rows, or all, through an encoder for its summaries alone. */
  look(settings: Settings, scope: 'start' | 'all', take: (summary: unknown) => void): Promise<void>;
  write(file: FileWriter<Settings>): Promise<void>;
  /** Takes back what was written, so that `write` can be called again. Absent when that cannot be done. */
  readonly restart?: () => Promise<void>;
}

export interface FileWriter<Settings = unknown> {
  readonly settings: Settings;
  readonly use: BlockUse;
  /** Present when it copies from each row group of the input that is one block and loses no row. */
  readonly copies?: 'some-columns' | 'all-columns';
  /** Throws when a block's summary shows that the writing must start again. */
  check?(summary: unknown): void;
  /** Called once for each file. */
  createSink(output: ByteOutput): Promise<Sink>;
}

export interface EncoderSetup {
  /** Those that go in the file. */
  readonly columns: readonly Column[];
  /** Every column of the stage's input, written or not. */
  readonly inputs: readonly Column[];
  readonly zone: Zone;
  /** As in `WriteJob`. */
  readonly input?: TableSpec;
}
