import { FREE_START, PADDING, sharedKernel, SLOTS } from '../kernels/kernel.js';
import { copySpan, type ByteWriter } from '../table/byte-writer.js';
import { BATCH_ROWS, EACH_ROW, viewOf, type TextVector } from '../table/vectors.js';

/** A run of each row: fixed text, then a cell. */
export interface Piece {
  readonly before: Uint8Array;
  readonly cells: TextVector;
  readonly whenNull: Uint8Array;
  readonly whenEmpty: Uint8Array;
}

const [STARTS, ENDS, CODES, NULLS, ROWS] = SLOTS;
const PIECE_INTS = 4;
/** Arrays, and text, are copied whole unless they are this many times larger than what is wanted of them. */
const SPARSE = 8;

/** Writes rows of text from columns of text. */
export class Joiner {
  private readonly kernel = sharedKernel();
  /** The first free byte of the kernel's memory. */
  private top = 0;

  join(pieces: readonly Piece[], rowEnd: Uint8Array, selected: Int32Array, out: ByteWriter): void {
    if (selected.length === 0) return;
    const { kernel } = this;
    this.top = FREE_START;
    const table = this.allocate((pieces.length + 1) * PIECE_INTS * 4);
    let size = 0;
    for (const [index, piece] of pieces.entries()) {
      const entry = table / 4 + index * PIECE_INTS;
      size +=
        this.placeLiteral(piece.before, entry) * selected.length + this.placeCells(piece, selected, entry);
    }
    size += this.placeLiteral(rowEnd, table / 4 + pieces.length * PIECE_INTS) * selected.length;
    const rows = this.allocate(size);
    kernel.exports.join(table, pieces.length, selected.length, rows);
    out.append(kernel.bytes.subarray(rows, rows + size));
  }

  private allocate(size: number): number {
    const start = this.top;
    this.top = Math.ceil((start + size) / 8) * 8;
    this.kernel.reserve(this.top + PADDING);
    return start;
  }

  private place(bytes: Uint8Array): number {
    const start = this.allocate(bytes.length);
    this.kernel.bytes.set(bytes, start);
    return start;
  }

  private placeLiteral(literal: Uint8Array, entry: number): number {
    const start = this.place(literal);
    this.kernel.ints[entry] = start;
    this.kernel.ints[entry + 1] = literal.length;
    return literal.length;
  }

  /** Gives the kernel a start and a length for each row, and the bytes that they lie in. Returns their sum. */
  private placeCells({ cells, whenNull, whenEmpty }: Piece, selected: Int32Array, entry: number): number {
    const { kernel } = this;
    const { exports } = kernel;
    const count = selected.length;
    const spans = this.allocate(count * 8);
    this.placeBounds(cells, selected);
    const size = exports.gatherSpans(STARTS, ENDS, CODES, NULLS, ROWS, count, spans);
    const [lowest, highest] = [exports.lowest.value, exports.highest.value];
    const shift =
      highest - lowest <= size * SPARSE
        ? this.place(cells.entries.bytes.subarray(lowest, highest)) - lowest
        : this.pack(cells.entries.view, spans / 4, count, size);
    kernel.ints[entry + 2] = spans;
    kernel.ints[entry + 3] = shift;
    if (whenNull.length + whenEmpty.length === 0) return size;
    const [nullAt, emptyAt] = [this.place(whenNull) - shift, this.place(whenEmpty) - shift];
    return (
      size + exports.patchSpans(NULLS, ROWS, count, spans, nullAt, whenNull.length, emptyAt, whenEmpty.length)
    );
  }

  /** Fills the slots from which the kernel finds the cell of each selected row. */
  private placeBounds({ entries, codes, nulls }: TextVector, selected: Int32Array): void {
    const { kernel } = this;
    const count = selected.length;
    const rowCount = selected[count - 1] + 1;
    const entryCount = codes === EACH_ROW ? rowCount : entries.count;
    if (entryCount <= 2 * BATCH_ROWS && Math.max(entryCount, rowCount) <= count * SPARSE) {
      kernel.put(STARTS, entries.starts, entryCount);
      kernel.put(ENDS, entries.ends, entryCount);
      kernel.put(CODES, codes, rowCount);
      kernel.put(NULLS, nulls, rowCount);
      kernel.put(ROWS, selected, count);
      return;
    }
    const { ints, bytes } = kernel;
    for (let index = 0; index < count; index++) {
      const row = selected[index];
      ints[STARTS / 4 + index] = entries.starts[codes[row]];
      ints[ENDS / 4 + index] = entries.ends[codes[row]];
      ints[CODES / 4 + index] = ints[ROWS / 4 + index] = index;
      bytes[NULLS + index] = nulls[row];
    }
  }

  private pack(from: DataView, spans: number, count: number, size: number): number {
    let at = this.allocate(size + 8);
    const { ints, bytes } = this.kernel;
    const to = viewOf(bytes);
    for (let span = spans; span < spans + count * 2; span += 2) {
      const start = ints[span];
      ints[span] = at;
      at = copySpan(from, start, start + ints[span + 1], to, at);
    }
    return 0;
  }
}
