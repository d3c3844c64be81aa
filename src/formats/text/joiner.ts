import { FREE_START, ownerOf, PADDING, sharedKernel, SLOTS } from '../../kernels/kernel.js';
import { copySpan, type ByteWriter } from '../../columns/byte-writer.js';
import { BATCH_ROWS, EACH_ROW, NO_NULLS, viewOf, type TextVector } from '../../columns/vectors.js';

/** A run of each row: fixed text, then a cell. */
export interface Piece {
  readonly before: Uint8Array;
  readonly cells: TextVector;
  readonly whenNull: Uint8Array;
  readonly whenEmpty: Uint8Array;
}

const [STARTS, ENDS, CODES, NULLS, ROWS, LENGTHS] = SLOTS;
const PIECE_INTS = 5;
/** Arrays, and text, are copied whole unless they are this many times larger than what is wanted of them. */
const SPARSE = 8;
const NO_ROOM = Symbol('the lent memory is too small');

/** Writes rows of text from columns of text. */
export class Joiner {
  private kernel = sharedKernel();
  /** The first free byte of the kernel's memory. */
  private top = 0;

  join(
    pieces: readonly Piece[],
    rowEnd: Uint8Array,
    selected: Int32Array,
    out: ByteWriter,
    rowLengths?: Int32Array,
  ): void {
    if (selected.length === 0) return;
    const owner = pieces.length > 0 ? ownerOf(pieces[0].cells.entries.bytes) : undefined;
    if (owner && owner.lentStart < owner.bytes.length) {
      [this.kernel, this.top] = [owner, Math.ceil(owner.lentStart / 8) * 8];
      try {
        return this.write(pieces, rowEnd, selected, out, rowLengths);
      } catch (error) {
        if (error !== NO_ROOM) throw error;
      }
    }
    [this.kernel, this.top] = [sharedKernel(), FREE_START];
    this.write(pieces, rowEnd, selected, out, rowLengths);
  }

  private write(
    pieces: readonly Piece[],
    rowEnd: Uint8Array,
    selected: Int32Array,
    out: ByteWriter,
    rowLengths: Int32Array | undefined,
  ): void {
    const { kernel } = this;
    const table = this.allocate((pieces.length + 1) * PIECE_INTS * 4);
    let size = 0;
    for (const [index, piece] of pieces.entries()) {
      const entry = table / 4 + index * PIECE_INTS;
      size +=
        this.placeLiteral(piece.before, entry) * selected.length + this.placeCells(piece, selected, entry);
    }
    size += this.placeLiteral(rowEnd, table / 4 + pieces.length * PIECE_INTS) * selected.length;
    const rows = this.allocate(size);
    kernel.exports.join(table, pieces.length, selected.length, rows, LENGTHS);
    if (rowLengths) kernel.take(LENGTHS, rowLengths, selected.length);
    out.append(kernel.bytes.subarray(rows, rows + size));
  }

  private allocate(size: number): number {
    const start = this.top;
    this.top = Math.ceil((start + size) / 8) * 8;
    if (this.kernel === sharedKernel()) this.kernel.reserve(this.top + PADDING);
    else if (this.top + PADDING > this.kernel.bytes.length) throw NO_ROOM;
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

  /** Gives the kernel a start and an end for each row, and the bytes that they lie in. Returns their sum. */
  private placeCells({ cells, whenNull, whenEmpty }: Piece, selected: Int32Array, entry: number): number {
    const { kernel } = this;
    const { exports } = kernel;
    const count = selected.length;
    const [starts, ends] = [this.allocate(count * 4 + 16), this.allocate(count * 4 + 16)];
    this.placeSpans(cells, selected, starts, ends);
    const size = exports.measureSpans(starts, ends, count);
    const [lowest, highest] = [exports.lowest.value, exports.highest.value];
    const { bytes, view } = cells.entries;
    let shift = bytes.byteOffset;
    if (bytes.buffer !== kernel.bytes.buffer) {
      const isDense = highest - lowest <= size * SPARSE;
      shift = isDense
        ? this.place(bytes.subarray(lowest, highest)) - lowest
        : this.pack(view, starts / 4, ends / 4, count, size);
    }
    kernel.ints.set([starts, ends, shift], entry + 2);
    if (whenNull.length + whenEmpty.length === 0) return size;
    const nullAt = this.place(Buffer.concat([whenNull, whenEmpty])) - shift;
    const emptyAt = nullAt + whenNull.length;
    const [nulls, rows] = [
      kernel.put(NULLS, cells.nulls, selected[count - 1] + 1),
      kernel.put(ROWS, selected, count),
    ];
    return (
      size + exports.patchSpans(nulls, rows, count, starts, ends, nullAt, emptyAt, emptyAt + whenEmpty.length)
    );
  }

  private placeSpans(
    { entries, codes, nulls }: TextVector,
    selected: Int32Array,
    starts: number,
    ends: number,
  ): void {
    const { kernel } = this;
    const count = selected.length;
    const rowCount = selected[count - 1] + 1;
    const entryCount = codes === EACH_ROW ? rowCount : entries.count;
    if (codes === EACH_ROW && nulls === NO_NULLS && rowCount === count) {
      kernel.put(starts, entries.starts, count);
      kernel.put(ends, entries.ends, count);
    } else if (entryCount <= 2 * BATCH_ROWS && Math.max(entryCount, rowCount) <= count * SPARSE) {
      kernel.put(STARTS, entries.starts, entryCount);
      kernel.put(ENDS, entries.ends, entryCount);
      kernel.put(CODES, codes, rowCount);
      kernel.put(NULLS, nulls, rowCount);
      kernel.exports.gatherSpans(
        STARTS,
        ENDS,
        CODES,
        NULLS,
        kernel.put(ROWS, selected, count),
        count,
        starts,
        ends,
      );
    } else {
      const { ints } = kernel;
      for (let index = 0; index < count; index++) {
        const code = codes[selected[index]];
        ints[(starts >> 2) + index] = entries.starts[code];
        ints[(ends >> 2) + index] = nulls[selected[index]] ? entries.starts[code] : entries.ends[code];
      }
    }
  }

  private pack(from: DataView, starts: number, ends: number, count: number, size: number): number {
    let at = this.allocate(size + 8);
    const { ints, bytes } = this.kernel;
    const to = viewOf(bytes);
    for (let index = 0; index < count; index++) {
      const start = ints[starts + index];
      ints[starts + index] = at;
      ints[ends + index] = at = copySpan(from, start, ints[ends + index], to, at);
    }
    return 0;
  }
}
