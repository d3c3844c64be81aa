import { BATCH_ROWS } from '../../table/vectors.js';
import { Kernel } from '../kernel.js';
import type { Dialect } from './dialect.js';

interface ScannerExports {
  begin(start: number, delimiter: number, isSpaced: boolean, fields: number, maxRowBytes: number): void;
  scan(end: number, maxRows: number, bounds: number, rowLines: number, oddRows: number): number;
  position: { value: number };
  lines: { value: number };
  oddRowCount: { value: number };
  sawEscape: { value: number };
}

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
}

export interface OddRow {
  readonly row: number;
  /** A field count other than the expected one, or why there is none. */
  readonly finding: number | (typeof FINDINGS)[number];
}

const FINDINGS = ['unclosed-quote', 'misplaced-quote', 'too-long'] as const;
/** Wide tables get shorter batches, so that the bounds stay small. */
const MAX_BOUNDS = 1 << 18;
/** The kernel reads 64 bytes at a time. */
const PADDING = 128;
const ROW_LINES = 1024;
const ODD_ROWS = ROW_LINES + BATCH_ROWS * 4;
const BOUNDS = ODD_ROWS + BATCH_ROWS * 8;

/**
 * Splits CSV text into rows and fields. LF, CRLF and CR end a row; a quote opens a field only at its start; rows of
 * nothing but separators and spaces are passed over.
 */
export class Scanner {
  private readonly kernel = new Kernel<ScannerExports>('scanner');
  /** Where the loaded text lies in a scan's bytes. */
  start = 0;
  private end = 0;
  private stride = 0;
  private maxRows = 0;

  /** Takes text that starts at the start of a row and ends with a line end. */
  load(text: Uint8Array, dialect: Dialect, fields: number, maxRowBytes: number): void {
    const { kernel } = this;
    this.stride = fields + 1;
    this.maxRows = Math.max(1, Math.min(BATCH_ROWS, Math.floor(MAX_BOUNDS / this.stride)));
    const start = (this.start = BOUNDS + (this.maxRows + 1) * this.stride * 4);
    this.end = start + text.length;
    kernel.reserve(this.end + PADDING);
    kernel.bytes.set(text, start);
    // A letter, since no dialect gives one a meaning.
    kernel.bytes.fill('x', this.end, this.end + PADDING);
    kernel.exports.begin(start, dialect.delimiter.charCodeAt(0), dialect.isSpaced, fields, maxRowBytes);
  }

  /** The line ends passed so far. */
  get lines(): number {
    return this.kernel.exports.lines.value;
  }

  next(): Scan | undefined {
    const { exports, bytes, ints } = this.kernel;
    const count = exports.scan(this.end, this.maxRows, BOUNDS, ROW_LINES, ODD_ROWS);
    if (count === 0) return undefined;
    const oddRows = Array.from({ length: exports.oddRowCount.value }, (_, index): OddRow => {
      const [row, finding] = ints.subarray(ODD_ROWS / 4 + index * 2);
      return { row, finding: finding < 0 ? FINDINGS[-finding - 1] : finding };
    });
    return {
      count,
      bytes,
      bounds: ints.subarray(BOUNDS / 4),
      stride: this.stride,
      lines: ints.subarray(ROW_LINES / 4),
      oddRows,
      sawEscape: exports.sawEscape.value !== 0,
    };
  }
}
