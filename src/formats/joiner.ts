import { copySpan, type ByteWriter } from '../table/byte-writer.js';
import { viewOf, type TextVector } from '../table/vectors.js';
import { Kernel } from './kernel.js';

/** A run of each row: fixed text, then a cell. */
export interface Piece {
  readonly before: Uint8Array;
  readonly cells: TextVector;
  readonly whenNull: Uint8Array;
  readonly whenEmpty: Uint8Array;
}

interface JoinerExports {
  join(pieces: number, pieceCount: number, rows: number, out: number): void;
}

const PIECES = 1024;
const PIECE_INTS = 4;
/** The kernel copies past the end of what it reads and writes. */
const PADDING = 64;

/** Writes rows of text from columns of text. */
export class Joiner {
  private readonly kernel = new Kernel<JoinerExports>('joiner');
  /** The first free byte of the kernel's memory. */
  private top = 0;

  join(pieces: readonly Piece[], rowEnd: Uint8Array, selected: Int32Array, out: ByteWriter): void {
    if (selected.length === 0) return;
    const { kernel } = this;
    this.top = PIECES;
    this.allocate((pieces.length + 1) * PIECE_INTS * 4);
    let size = 0;
    for (const [index, piece] of pieces.entries()) {
      const entry = PIECES / 4 + index * PIECE_INTS;
      size +=
        this.placeLiteral(piece.before, entry) * selected.length + this.placeCells(piece, selected, entry);
    }
    size += this.placeLiteral(rowEnd, PIECES / 4 + pieces.length * PIECE_INTS) * selected.length;
    const rows = this.allocate(size);
    kernel.exports.join(PIECES, pieces.length, selected.length, rows);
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
  private placeCells(piece: Piece, selected: Int32Array, entry: number): number {
    const { entries, codes, nulls } = piece.cells;
    const { starts, ends } = entries;
    const spans = this.allocate(selected.length * 8) / 4;
    const { ints } = this.kernel;
    let [lowest, highest, size, shortest] = [entries.bytes.length, 0, 0, 1];
    for (let index = 0; index < selected.length; index++) {
      const row = selected[index];
      const start = nulls[row] ? lowest : starts[codes[row]];
      const length = nulls[row] ? 0 : ends[codes[row]] - start;
      ints[spans + index * 2] = start;
      ints[spans + index * 2 + 1] = length;
      if (length === 0) shortest = 0;
      else if (start + length > highest) highest = start + length;
      if (start < lowest) lowest = start;
      size += length;
    }
    // One copy of the whole range is quickest, unless the cells are a small part of it.
    const isDense = highest - lowest <= size * 8;
    const shift = isDense
      ? this.place(entries.bytes.subarray(lowest, Math.max(lowest, highest))) - lowest
      : this.pack(entries.view, spans, selected.length, size);
    this.kernel.ints[entry + 2] = spans * 4;
    this.kernel.ints[entry + 3] = shift;
    return shortest === 0 ? size + this.placeStandIns(piece, selected, spans, shift) : size;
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

  /** Points the rows that have no text at what stands for it. Returns the bytes that this adds. */
  private placeStandIns(piece: Piece, selected: Int32Array, spans: number, shift: number): number {
    const { cells, whenNull, whenEmpty } = piece;
    const [nullAt, emptyAt] = [this.place(whenNull) - shift, this.place(whenEmpty) - shift];
    const { ints } = this.kernel;
    let added = 0;
    for (let index = 0, span = spans; index < selected.length; index++, span += 2) {
      if (ints[span + 1] > 0) continue;
      const isNull = cells.nulls[selected[index]];
      ints[span] = isNull ? nullAt : emptyAt;
      added += ints[span + 1] = isNull ? whenNull.length : whenEmpty.length;
    }
    return added;
  }
}
