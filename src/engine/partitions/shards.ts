/**
 * Pieces wait in several spills, each of which has its own partitions. One is given up as soon as those are written, so
 * the output takes its place on the disk, and threads wait less for each other than on one file.
 */
import { hashOf } from '../../columns/span-set.js';
import { SPARE_BYTES, viewOf } from '../../columns/vectors.js';
import { MEMORY_BYTES, Spill, type SpillPlace } from '../../storage/spill.js';

const SHARD_COUNT = 4;

export function createShards(place: SpillPlace): Spill[] {
  return Array.from({ length: SHARD_COUNT }, () => Spill.create(MEMORY_BYTES / SHARD_COUNT, place));
}

export function shardOf(folder: string): number {
  const bytes = Buffer.from(folder + ' '.repeat(SPARE_BYTES));
  return (hashOf(viewOf(bytes), 0, bytes.length - SPARE_BYTES) >>> 0) % SHARD_COUNT;
}
