import type { Rows } from './batch.js';
import type { Scratch } from './scratch.js';
import type { TextEntries } from './vectors.js';

/** A piece of a stage's input that a thread can read alone. It crosses threads, so it is plain data. */
export interface Block {
  /** The position of its file among the inputs; 0 for the output of an earlier stage. */
  readonly file: number;
  /** The number of its first line or row, from 1. Absent when it follows on from the block before. */
  readonly firstLine?: number;
  /** Its share of the work: the stored bytes of a text, or as many as its rows might take as text. */
  readonly weight: number;
  /** Handed to the reading thread without a copy, and back again for reuse. */
  readonly memory?: ArrayBuffer;
  /** Whether it is likely to lose no row, so that its columns can be copied as they are stored. Absent when unknown. */
  readonly isCopied?: boolean;
  /** What was made of the lines before the file's first row or after its last. */
  readonly judgements?: readonly Judgement[];
}

/** Says that some lines seem to be no rows. */
export interface Judgement {
  readonly line?: number;
  /** A whole clause: `the last line, "Total,3", looks like a footer`. */
  readonly finding: string;
  /** The flag, with its value, that passes over them explicitly. */
  readonly flag: string;
  readonly isPassedOver: boolean;
}

/**
 * What becomes of a block, which decides its size.
 * - `text`: as much text as it holds, or more.
 * - `row-group`: a row group of Parquet or a sorted run, which should be large.
 * - `digest`: little for each row, as with groups, or columns that are added beside copied ones.
 */
export type BlockUse = 'text' | 'row-group' | 'digest';

export interface BlockReader<B extends Block = Block> {
  /** Gives the block's rows to `take`, a batch at a time, until that returns false. Returns the lines it spans. */
  read(block: B, take: (rows: Rows) => boolean): number;
  close?(): void;
}

/** Turns a format's rows into bytes and back, so that they can be put in another order and still be written as read. */
export interface RowCodec {
  /** Whether the bytes hold the table's column at this position. */
  holds(column: number): boolean;
  /** An entry for each row. `rows` are as the format's reader gave them. */
  pack(rows: Rows, scratch: Scratch): TextEntries;
  /** Gives the rows of these entries to `take` in order, in one batch or several, until that returns false. */
  unpack(entries: TextEntries, take: (rows: Rows) => boolean): void;
}
