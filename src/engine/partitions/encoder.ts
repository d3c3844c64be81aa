import { threadId } from 'node:worker_threads';
import type { Zone } from '../../dates/zone.js';
import { DataError, quote } from '../../shared/errors.js';
import { partitionName } from '../../datasets/hive/names.js';
import type { Packing } from '../../storage/packing.js';
import type { Spill } from '../../storage/spill.js';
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
import { shardOf } from './shards.js';
import { IN_RESULT, type Pieces, type Portion } from './store.js';
import { TextParts } from './text-parts.js';

const MAX_NAME_BYTES = 255;
/** Smaller pieces go to the main thread, which joins them, so that they are written and read in few calls. */
const LARGE_PIECE_BYTES = 64 << 10;

interface Setup {
  readonly keys: readonly Column[];
  readonly zone: Zone;
  readonly shards: readonly Spill[];
}

export async function partitioned(
  encoder: Encoder | (Encoder & PartEncoder),
  setup: Setup,
  packing: Packing | undefined,
): Promise<Encoder<Pieces>> {
  if ('finishInParts' in encoder) return new PartitionEncoder(encoder, setup);
  const pack = packing && (await (await import('../../storage/pack.js')).loadPack(packing));
  return new PartitionEncoder(new TextParts(encoder, pack), setup);
}

/** Deals a block's rows out to a piece for each partition, and later combines the pieces of one partition. */
class PartitionEncoder implements Encoder<Pieces> {
  private readonly series: SeriesTable;
  /** The pieces of a block, and later those of a portion. */
  private readonly pieces = new ByteWriter();
  /** By series: the number of its partition in this thread, from 1, or 0 until it has had a row. */
  private idOfSeries: Int32Array = new Int32Array(0);
  /** By that number, less one. */
  private readonly shardOfId: Spill[] = [];

  // The block being written.
  private newFolders: string[] = [];
  private seriesOfRow: Int32Array = new Int32Array(0);
  private rowCount = 0;

  constructor(
    private readonly inner: PartEncoder,
    private readonly setup: Setup,
  ) {
    this.series = new SeriesTable(setup.keys);
  }

  write(batch: Batch, out: ByteWriter): void {
    const { length } = batch.selected;
    const series = this.series.read(batch).subarray(0, length);
    if (this.series.count > this.shardOfId.length) this.nameFolders(batch, series);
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
    const { pieces } = this;
    pieces.length = 0;
    const { ends, summary } = this.inner.finishInParts(pieces, { partOf, counts });
    [this.newFolders, this.rowCount] = [[], 0];
    const lengths = Int32Array.from(ends, (end, piece) => end - (ends[piece - 1] ?? 0));
    const positions = Float64Array.from(lengths, (length, piece) => {
      const bytes = pieces.bytes.subarray(ends[piece] - length, ends[piece]);
      if (length >= LARGE_PIECE_BYTES) return this.shardOfId[ids[piece] - 1].write(bytes);
      out.append(bytes);
      return IN_RESULT;
    });
    return { threadId, newFolders, ids, rowCounts: counts, lengths, positions, inner: summary };
  }

  perform({ shard, ranges, length }: Portion, out: ByteWriter): unknown {
    const { pieces } = this;
    pieces.length = 0;
    pieces.reserve(length);
    for (let at = 0; at < ranges.length; at += 2) {
      this.setup.shards[shard].readInto(pieces.bytes, pieces.length, ranges[at], ranges[at + 1]);
      pieces.length += ranges[at + 1];
    }
    return this.inner.combine(pieces.written(), out);
  }

  private nameFolders(batch: Batch, series: Int32Array): void {
    const { selected, count, scratch } = batch;
    const texts = this.setup.keys.map((key) =>
      textOf(batch.vector(key), key.type, count, scratch, this.setup),
    );
    if (this.series.count > this.idOfSeries.length)
      this.idOfSeries = grownInts(this.idOfSeries, 2 * this.series.count);
    const { idOfSeries } = this;
    for (let index = 0; index < series.length; index++) {
      if (idOfSeries[series[index]] > 0) continue;
      const folder = this.folderOf(texts, selected[index]);
      idOfSeries[series[index]] = this.shardOfId.push(this.setup.shards[shardOf(folder)]);
      this.newFolders.push(folder);
    }
  }

  private folderOf(texts: readonly TextVector[], row: number): string {
    const names = this.setup.keys.map(({ name: column }, index) => {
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
