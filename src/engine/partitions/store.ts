import { DataError } from '../../shared/errors.js';
import type { Spill } from '../../storage/spill.js';
import { ByteWriter } from '../../columns/byte-writer.js';
import { shardOf } from './shards.js';

export const IN_RESULT = -1;

/** A block has a piece for each of its partitions. Plain data. */
export interface Pieces {
  /** Each thread numbers the partitions in its own way, from 1, and names each only the first time. */
  readonly threadId: number;
  readonly newFolders: readonly string[];
  /** For each piece. */
  readonly ids: Int32Array;
  readonly rowCounts: Int32Array;
  readonly lengths: Int32Array;
  /** Where it lies in its partition's shard, or `IN_RESULT`: then it is the next of the block's bytes. */
  readonly positions: Float64Array;
  /** The summary of the format's encoder. */
  readonly inner: unknown;
}

/** Pieces of one partition that a thread combines at once: in Parquet, a row group. Plain data. */
export interface Portion {
  readonly folder: string;
  readonly shard: number;
  /** A position in the shard and a length, for each run of pieces. */
  readonly ranges: number[];
  length: number;
  rowCount: number;
}

interface Partition {
  readonly folder: string;
  readonly shard: number;
  readonly portions: Portion[];
  /** Pieces of the last portion that are not yet in the spill. */
  held?: ByteWriter;
}

const MAX_PARTITIONS = 100_000;
const PORTION_ROWS = 1 << 20;
const MAX_HELD_BYTES = 32 << 20;

/** Keeps each partition's pieces in their order, until the last row is read. */
export class PieceStore {
  private readonly partitions = new Map<string, Partition>();
  private readonly byThread = new Map<number, Partition[]>();
  private heldBytes = 0;

  constructor(
    private readonly shards: readonly Spill[],
    private readonly portionBytes: number,
  ) {}

  add(bytes: Buffer, { threadId, newFolders, ids, rowCounts, lengths, positions }: Pieces): void {
    const known = this.byThread.get(threadId) ?? [];
    this.byThread.set(threadId, known);
    for (const folder of newFolders) known.push(this.partitionOf(folder));
    for (let piece = 0, at = 0; piece < ids.length; piece++) {
      const [partition, length] = [known[ids[piece] - 1], lengths[piece]];
      const portion = this.portionFor(partition, length, rowCounts[piece]);
      if (positions[piece] === IN_RESULT) {
        (partition.held ??= new ByteWriter()).append(bytes.subarray(at, (at += length)));
        this.heldBytes += length;
      } else {
        this.flush(partition);
        portion.ranges.push(positions[piece], length);
      }
    }
    if (this.heldBytes > MAX_HELD_BYTES) this.flushAll();
  }

  /** By their shards, and within one by the folders' names. */
  finish(): Portion[] {
    this.flushAll();
    const portions = [...this.partitions.keys()]
      .sort()
      .flatMap((folder) => this.partitions.get(folder)!.portions);
    return portions.sort((a, b) => a.shard - b.shard);
  }

  private partitionOf(folder: string): Partition {
    const { partitions } = this;
    if (!partitions.has(folder)) partitions.set(folder, { folder, shard: shardOf(folder), portions: [] });
    if (partitions.size <= MAX_PARTITIONS) return partitions.get(folder)!;
    throw new DataError(`--partition-by would make over ${MAX_PARTITIONS} folders`, {
      remedy: 'partition by a column with fewer values',
    });
  }

  /** Counts a piece into the partition's last portion, or into a new one. */
  private portionFor(partition: Partition, length: number, rowCount: number): Portion {
    const { folder, shard, portions } = partition;
    let portion = portions.at(-1);
    if (!portion || portion.length + length > this.portionBytes || portion.rowCount >= PORTION_ROWS) {
      this.flush(partition);
      portions.push((portion = { folder, shard, ranges: [], length: 0, rowCount: 0 }));
    }
    portion.length += length;
    portion.rowCount += rowCount;
    return portion;
  }

  private flushAll(): void {
    for (const partition of this.partitions.values()) this.flush(partition);
  }

  private flush(partition: Partition): void {
    const { held, shard, portions } = partition;
    if (!held) return;
    portions.at(-1)!.ranges.push(this.shards[shard].write(held.written()), held.length);
    this.heldBytes -= held.length;
    partition.held = undefined;
  }
}
