import type { Pack } from '../../storage/pack.js';
import { orderByKey } from '../../kernels/order.js';
import type { Batch } from '../../columns/batch.js';
import { ByteWriter, copySpan } from '../../columns/byte-writer.js';
import type { Encoder, PartEncoder, RowParts } from '../../columns/consumer.js';
import { grownInts } from '../../columns/dictionary.js';

/** Writes a block's rows as text in their order, and then deals them out to their parts. */
export class TextParts implements PartEncoder {
  private readonly text = new ByteWriter();
  /** A 0, and then each row's length. Summed up, they become the rows' bounds. */
  private bounds: Int32Array = new Int32Array(1);
  private order: Int32Array = new Int32Array(0);
  private rowCount = 0;

  constructor(
    private readonly inner: Encoder,
    private readonly pack: Pack | undefined,
  ) {}

  write(batch: Batch): void {
    const end = this.rowCount + batch.selected.length;
    if (end >= this.bounds.length) this.bounds = grownInts(this.bounds, 2 * end);
    this.inner.write(batch, this.text, this.bounds.subarray(this.rowCount + 1));
    this.rowCount = end;
  }

  finishInParts(out: ByteWriter, { partOf, counts }: RowParts): { ends: number[]; summary: unknown } {
    const { text, bounds, rowCount } = this;
    for (let row = 0; row < rowCount; row++) bounds[row + 1] += bounds[row];
    if (bounds[rowCount] !== text.length)
      throw new TypeError('the encoder did not give the lengths of its rows');
    out.reserve(text.length);
    if (rowCount > this.order.length) this.order = new Int32Array(bounds.length);
    const order = orderByKey(partOf, counts, this.order);
    let start = 0;
    const ends = Array.from(counts, (count) =>
      copyRows(text, bounds, order.subarray(start, (start += count)), out),
    );
    text.length = this.rowCount = 0;
    return { ends, summary: this.inner.finish(text) };
  }

  combine(pieces: Buffer, out: ByteWriter): undefined {
    out.append(this.pack ? this.pack(pieces) : pieces);
  }
}

function copyRows({ view: from }: ByteWriter, bounds: Int32Array, rows: Int32Array, out: ByteWriter): number {
  const { view: to } = out;
  let { length } = out;
  for (let index = 0; index < rows.length; index++)
    length = copySpan(from, bounds[rows[index]], bounds[rows[index] + 1], to, length);
  return (out.length = length);
}
