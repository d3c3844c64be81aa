import type { Batch } from './batch.js';
import type { ByteWriter } from './byte-writer.js';

/**
 * What becomes of a block's rows, in whichever thread read them: bytes, and a summary that can cross threads.
 * One encoder serves many blocks, one after another.
 */
export interface Encoder<Summary = unknown> {
  /**
   * Takes the batch's `selected` rows. It keeps no vector, since those end with the batch. An encoder of text puts
   * the length of each row in `rowLengths`, when that is given.
   */
  write(batch: Batch, out: ByteWriter, rowLengths?: Int32Array): void;
  /** Ends the block. `out` is the writer that `write` was given. */
  finish(out: ByteWriter): Summary;
  /** Work on what the blocks have left, once the last has ended. The task and the answer are plain data. */
  perform?(task: unknown, out: ByteWriter): unknown;
}

/** How the rows of a block fall into parts. */
export interface RowParts {
  /** The part of each row that was written, and of no more. */
  readonly partOf: Int32Array;
  /** How many rows each part has. */
  readonly counts: Int32Array;
}

/** An encoder for rows that go to many files. */
export interface PartEncoder<Summary = unknown> extends Pick<Encoder, 'write'> {
  /** Ends the block with a piece for each part, and gives where each ends. */
  finishInParts(out: ByteWriter, parts: RowParts): { ends: number[]; summary: Summary };
  /** Makes what a file's sink takes, from pieces of one part that lie end to end. */
  combine(pieces: Buffer, out: ByteWriter): Summary;
}

/** An encoder's result for one block. */
export interface Part<Summary = unknown> {
  /** Reused once `Sink.write` has settled. */
  readonly bytes: Buffer;
  readonly summary: Summary;
  readonly rows: number;
}

/** Takes the parts in the main thread, one at a time and in the input's order. */
export interface Sink<Summary = unknown> {
  /** The most rows that it shows. The reading stops once it has been given more. */
  readonly limit?: number;
  write(part: Part<Summary>): Promise<void> | void;
  /** Called after the last part, also when there was none, and not when the run fails. */
  end(): Promise<void> | void;
  /** Called last, whether or not the run fails. */
  close?(): void;
}
