/** Whole rows as records and back, for a stage end that keeps their cells and lines. */
import { ownRows, type Batch, type Rows } from '../columns/batch.js';
import { copySpan, type ByteWriter } from '../columns/byte-writer.js';
import { Scratch } from '../columns/scratch.js';
import type { RowCarriage } from '../columns/stage-end.js';
import { textOf } from '../columns/text.js';
import type { Column } from '../columns/types.js';
import { BATCH_ROWS, SPARE_BYTES, textAt, textEntries, type Vector } from '../columns/vectors.js';
import { UTC } from '../dates/zone.js';
import { rowRecords } from '../kernels/records.js';
import { fieldEnd, FieldWriter, readVector } from './fields.js';
import { BLOCK, endRecord, HEADER_BYTES, recordEnd, ROW, startRecord } from './records.js';

/** Set in the block number of a row that has been counted as bad. */
const BAD_FLAG = 1 << 30;
const BATCH_BYTES = 8 << 20;

/** Appends a record for each selected row: the carried columns, then the bytes that its format makes of it. */
export function writeRows(
  batch: Batch,
  { seconds, nanos }: { seconds: Float64Array; nanos: Int32Array },
  { codec, carried }: RowCarriage,
  out: ByteWriter,
): void {
  const { rows, selected, count, scratch } = batch;
  const fields = carried.map((column) => new FieldWriter(batch.vector(column), count, scratch));
  const mayBeBad = batch.faults.size > 0 || rows.wasBad !== undefined;
  const own = codec?.pack(ownRows(rows), scratch);
  if (own && fields.length === 0 && !mayBeBad && !rows.blockOf && selected.length > 0) {
    const headers = { seconds, nanos, block: batch.position.block, lines: linesOf(rows, scratch.ints()) };
    return out.append(rowRecords(own, selected, headers, HEADER_BYTES));
  }
  for (let at = 0; at < selected.length; at++) {
    const row = selected[at];
    const isBad = mayBeBad && (batch.faults.has(row) || rows.wasBad?.(row));
    const block = isBad ? batch.blockOf(row) | BAD_FLAG : batch.blockOf(row);
    const start = startRecord(out, seconds[row], nanos[row], block, rows.lineOf(row));
    for (let field = 0; field < fields.length; field++) fields[field].write(row, out);
    if (own) {
      out.reserve(own.ends[row] - own.starts[row]);
      out.length = copySpan(own.view, own.starts[row], own.ends[row], out.view, out.length);
    }
    endRecord(out, start);
  }
}

function linesOf(rows: Rows, lines: Int32Array): Int32Array {
  for (let row = 0; row < rows.count; row++) lines[row] = rows.lineOf(row);
  return lines;
}

/** Makes rows of records again. */
export class RowUnpacker {
  private readonly spans = new Scratch();
  private readonly vectors = new Scratch();

  constructor(private readonly carriage: RowCarriage) {}

  /** Gives the records at `starts`, which never fall, to `take` until it returns false. A record may be listed twice. */
  read(data: ByteWriter, starts: Int32Array, take: (rows: CarriedRows) => boolean): void {
    let wantsMore = true;
    for (let at = 0; at < starts.length && wantsMore;) {
      const records = batchAt(data.view, starts, at);
      this.readBatch(data, records, (rows) => (wantsMore = take(rows)));
      at += records.length;
    }
  }

  private readBatch(data: ByteWriter, records: Int32Array, take: (rows: CarriedRows) => boolean): void {
    const { codec, carried } = this.carriage;
    const { view } = data;
    if (!codec) return void take(this.rowsOf(data, records, undefined));
    this.spans.release();
    const [starts, ends] = [this.spans.ints(), this.spans.ints()];
    // The entries get only their own stretch of the bytes, which is small enough to be handed to the kernel.
    const first = records[0];
    for (let row = 0; row < records.length; row++) {
      let at = records[row] + HEADER_BYTES;
      for (let field = 0; field < carried.length; field++) at = fieldEnd(view, at);
      starts[row] = at - first;
      ends[row] = recordEnd(view, records[row]) - first;
    }
    const bytes = data.bytes.subarray(first, first + ends[records.length - 1] + SPARE_BYTES);
    let [done, wantsMore] = [0, true];
    codec.unpack(textEntries(bytes, starts, ends, records.length), (own) => {
      const rows = this.rowsOf(data, records.subarray(done, (done += own.count)), own);
      return (wantsMore = take(rows));
    });
    if (wantsMore && done !== records.length) throw new Error(`${records.length} rows came back as ${done}`);
  }

  private rowsOf(data: ByteWriter, records: Int32Array, own: Rows | undefined): CarriedRows {
    const { carried } = this.carriage;
    const scratch = this.vectors;
    const vectors: Vector[] = [];
    scratch.release();
    if (carried.length > 0) {
      const cursors = scratch.ints().subarray(0, records.length);
      for (let row = 0; row < records.length; row++) cursors[row] = records[row] + HEADER_BYTES;
      for (const { slot, type } of carried) vectors[slot] = readVector(data, cursors, type, scratch);
    }
    return new CarriedRows(data.view, records, own, vectors, carried);
  }
}

/** Long records make a short batch, since one that is listed many times takes memory for each. */
function batchAt(view: DataView, starts: Int32Array, first: number): Int32Array {
  const most = Math.min(starts.length, first + BATCH_ROWS);
  let end = first;
  for (let size = 0; end < most && size < BATCH_BYTES; end++)
    size += recordEnd(view, starts[end]) - starts[end];
  return starts.subarray(first, end);
}

class CarriedRows implements Rows {
  readonly count: number;

  constructor(
    private readonly view: DataView,
    /** Where each row's record starts. */
    readonly records: Int32Array,
    readonly own: Rows | undefined,
    readonly carried: Vector[],
    private readonly columns: readonly Column[],
  ) {
    this.count = records.length;
  }

  column(index: number, scratch: Scratch): Vector {
    return this.own!.column(index, scratch);
  }

  blockOf(row: number): number {
    return this.view.getInt32(this.records[row] + BLOCK, true) & ~BAD_FLAG;
  }

  wasBad(row: number): boolean {
    return (this.view.getInt32(this.records[row] + BLOCK, true) & BAD_FLAG) !== 0;
  }

  identityOf(row: number): number {
    return this.records[row];
  }

  lineOf(row: number): number {
    return this.view.getInt32(this.records[row] + ROW, true);
  }

  textOf(row: number): string {
    if (this.own) return this.own.textOf(row);
    const inputs = this.columns.filter(({ source }) => source !== undefined);
    const scratch = new Scratch();
    return inputs
      .map(({ slot, type }) => textAt(textOf(this.carried[slot], type, row + 1, scratch, { zone: UTC }), row))
      .join();
  }
}
