import { BATCH_ROWS } from '../../columns/vectors.js';
import { FREE_START, Kernel, PADDING, SLOTS } from '../../kernels/kernel.js';
import type { Dialect } from './dialect.js';

/** Where a batch's rows and fields lie. It lasts until the next scan. */
export interface Scan {
  readonly count: number;
  readonly bytes: Buffer;
  /**
   * `stride` numbers for each row. Field `k` starts at `bounds[k]` and ends one before `bounds[k + 1]`, quotes
   * included. A missing field would end before it starts; extra fields are part of the last.
   */
  readonly bounds: Int32Array;
  readonly stride: number;
  readonly lines: Int32Array;
  readonly oddRows: readonly OddRow[];
  /** False when every quoted field is plain text between two quotes. */
  readonly sawEscape: boolean;
  /** Where each row's fields `first` to `last` start and end. */
  spans(first: number, last: number, unquotes: boolean, starts: Int32Array, ends: Int32Array): void;
}

export interface OddRow {
  readonly row: number;
  /** A field count other than the expected one, or why there is none. */
  readonly finding: number | (typeof FINDINGS)[number];
}

const FINDINGS = ['unclosed-quote', 'misplaced-quote', 'too-long'] as const;
/** Wide tables get shorter batches, so that the bounds stay small. */
const MAX_BOUNDS = 1 << 18;
/** But very wide ones not so short that a column's fixed cost in each batch outweighs its cells. */
const VERY_WIDE = { rows: 256, bounds: 1 << 20 };
/** Room in which a batch's rows are joined with their new cells, without first being copied to another kernel. */
const LENT_BYTES = 2 << 20;
const ROW_LINES = FREE_START;
const ODD_ROWS = ROW_LINES + BATCH_ROWS * 4;
const BOUNDS = ODD_ROWS + BATCH_ROWS * 8;

/**
 * Splits CSV text into rows and fields. LF, CRLF and CR end a row; a quote opens a field only at its start; rows of
 * nothing but separators and spaces are passed over, and so are comments.
 */
export class Scanner {
  private readonly kernel = new Kernel();
  /** Where the loaded text lies in a scan's bytes. */
  start = 0;
  private end = 0;
  private marks = 0;
  private stride = 0;
  private maxRows = 0;

  /** Takes text that starts at the start of a row and ends with a line end. */
  load(text: Uint8Array, dialect: Dialect, fields: number, maxRowBytes: number): void {
    const { kernel } = this;
    const { comment = '' } = dialect;
    this.stride = fields + 1;
    const bounds = Math.max(MAX_BOUNDS, Math.min(VERY_WIDE.bounds, VERY_WIDE.rows * this.stride));
    this.maxRows = Math.max(1, Math.min(BATCH_ROWS, Math.floor(bounds / this.stride)));
    // The kernel lists up to a chunk's marks more than it needs.
    const boundsBytes = (this.maxRows + 1) * this.stride * 4 + 4 * PADDING;
    this.marks = BOUNDS + boundsBytes;
    const start = (this.start = this.marks + boundsBytes);
    this.end = start + text.length;
    kernel.lentStart = this.end + PADDING;
    kernel.reserve(kernel.lentStart + LENT_BYTES);
    kernel.bytes.set(text, start);
    // A letter, since no dialect gives one a meaning.
    kernel.bytes.fill('x', this.end, this.end + PADDING);
    kernel.exports.begin(
      start,
      dialect.delimiter.charCodeAt(0),
      Number(dialect.isSpaced),
      fields,
      maxRowBytes,
      [...comment].reduce((bytes, sign, index) => bytes | (sign.charCodeAt(0) << (index * 8)), 0),
      comment.length,
    );
  }

  /** The line ends passed so far. */
  get lines(): number {
    return this.kernel.exports.lines.value;
  }

  next(): Scan | undefined {
    const { exports, bytes, ints } = this.kernel;
    const count = exports.scan(this.end, this.maxRows, BOUNDS, ROW_LINES, ODD_ROWS, this.marks);
    if (count === 0) return undefined;
    const oddRows: OddRow[] = [];
    for (let at = ODD_ROWS / 4, end = at + exports.oddRowCount.value * 2; at < end; at += 2) {
      const finding = ints[at + 1];
      oddRows.push({ row: ints[at], finding: finding < 0 ? FINDINGS[-finding - 1] : finding });
    }
    return {
      count,
      bytes,
      bounds: ints.subarray(BOUNDS / 4),
      stride: this.stride,
      lines: ints.subarray(ROW_LINES / 4),
      oddRows,
      sawEscape: exports.sawEscape.value !== 0,
      spans: (first, last, unquotes, starts, ends) => {
        exports.cellSpans(
          BOUNDS + first * 4,
          BOUNDS + last * 4,
          this.stride,
          count,
          Number(unquotes),
          SLOTS[0],
          SLOTS[1],
        );
        this.kernel.take(SLOTS[0], starts, count);
        this.kernel.take(SLOTS[1], ends, count);
      },
    };
  }
}
