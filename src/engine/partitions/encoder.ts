import { threadId } from 'node:worker_threads';
import type { Zone } from '../../dates/zone.js';
import { DataError, quote } from '../../shared/errors.js';
import { partitionName } from '../../datasets/hive/names.js';
import type { Packing } from '../../storage/packing.js';
import { Spill } from '../../storage/spill.js';
import { countParts } from '../../kernels/deal-values.js';
import { SeriesTable } from '../../grouping/series.js';
import type { Batch } from '../../columns/batch.js';
import { ByteWriter } from '../../columns/byte-writer.js';
import type { Encoder, PartEncoder } from '../../columns/consumer.js';
import { grownInts } from '../../columns/dictionary.js';
import { gatherInts } from '../../columns/gather.js';
import { textOf } from '../../columns/text.js';
import type { Column } from '../../columns/types.js';
import { textAt, type TextVector } from '../../columns/vectors.js';
import type { Pieces, Portion } from './store.js';
import { TextParts } from './text-parts.js';

const MAX_NAME_BYTES = 255;

export async function partitioned(
  encoder: Encoder | (Encoder & PartEncoder),
  keys: readonly Column[],
  packing: Packing | undefined,
  zone: Zone,
): Promise<Encoder<Pieces>> {
  if ('finishInParts' in encoder) return new PartitionEncoder(encoder, keys, zone);
  const pack = packing && (await (await import('../../storage/pack.js')).loadPack(packing));
  return new PartitionEncoder(new TextParts(encoder, pack), keys, zone);
}

/** Deals a block's rows out to a piece for each partition, and later combines the pieces of one partition. */
class PartitionEncoder implements Encoder<Pieces> {
  private readonly series: SeriesTable;
  private readonly combined = new ByteWriter();
  /** By series: the number of its partition in this thread, from 1, or 0 until it has had a row. */
  private idOfSeries: Int32Array = new Int32Array(0);
  private idCount = 0;

  // The block being written.
  private newFolders: string[] = [];
  private seriesOfRow: Int32Array = new Int32Array(0);
  private rowCount = 0;

  constructor(
    private readonly inner: PartEncoder,
    private readonly keys: readonly Column[],
    private readonly zone: Zone,
  ) {
    this.series = new SeriesTable(keys);
  }

  write(batch: Batch, out: ByteWriter): void {
    const { length } = batch.selected;
    const series = this.series.read(batch).subarray(0, length);
    if (this.series.count > this.idCount) this.nameFolders(batch, series);
    if (this.rowCount + length > this.seriesOfRow.length)
      this.seriesOfRow = grownInts(this.seriesOfRow, 2 * (this.rowCount + length));
    this.seriesOfRow.set(series, this.rowCount);
    this.rowCount += length;
    this.inner.write(batch, out);
  }

  finish(out: ByteWriter): Pieces {
    const { newFolders } = this;
    const partOf = this.seriesOfRow.subarray(0, this.rowCount);
    const bySeries = countParts(partOf, this.series.count);
    const ids = this.idOfSeries.filter((_, series) => bySeries[series] > 0);
    const counts = bySeries.filter((count) => count > 0);
    if (counts.length < bySeries.length) {
      // Only the series that have rows in this block are parts.
      let next = 0;
      gatherInts(
        bySeries.map((count) => (count > 0 ? next++ : -1)),
        partOf,
        partOf.length,
        partOf,
      );
    }
    const { ends, summary } = this.inner.finishInParts(out, { partOf, counts });
    [this.newFolders, this.rowCount] = [[], 0];
    return { threadId, newFolders, ids, rowCounts: counts, ends: Int32Array.from(ends), inner: summary };
  }

  perform({ spill: handle, ranges, length }: Portion, out: ByteWriter): unknown {
    const { combined } = this;
    const spill = new Spill(handle);
    combined.length = 0;
    combined.reserve(length);
    for (let at = 0; at < ranges.length; at += 2) {
      spill.readInto(combined.bytes, combined.length, ranges[at], ranges[at + 1]);
      combined.length += ranges[at + 1];
    }
    return this.inner.combine(combined.written(), out);
  }

  private nameFolders(batch: Batch, series: Int32Array): void {
    const { selected, count, scratch } = batch;
    const texts = this.keys.map((key) =>
      textOf(batch.vector(key), key.type, count, scratch, { zone: this.zone }),
    );
    if (this.series.count > this.idOfSeries.length)
      this.idOfSeries = grownInts(this.idOfSeries, 2 * this.series.count);
    const { idOfSeries } = this;
    for (let index = 0; index < series.length; index++) {
      if (idOfSeries[series[index]] > 0) continue;
      idOfSeries[series[index]] = ++this.idCount;
      this.newFolders.push(this.folderOf(texts, selected[index]));
    }
  }

  private folderOf(texts: readonly TextVector[], row: number): string {
    const names = this.keys.map(({ name: column }, index) => {
      const value = textAt(texts[index], row);
      const name = partitionName(column, value);
      if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
      throw new DataError(`${quote(value)} is too long for the name of a folder`, {
        column,
        remedy: 'partition by another column',
      });
    });
    return names.join('/');
  }
}
