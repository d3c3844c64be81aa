import type { Encoder } from '../columns/consumer.js';
import type { Zone } from '../dates/zone.js';
import { formatNamed } from '../formats/index.js';
import type { TableSpec } from '../formats/source.js';
import type { Stage } from '../plan/plan.js';
import type { Packing } from '../storage/packing.js';
import { Spill, type SpillHandle, type SpillPlace } from '../storage/spill.js';

/** What a pass makes of its rows. Plain data, from which each thread makes its own encoder. */
export interface Target {
  readonly format: string;
  /** What the format's writer has settled for its encoders. */
  readonly settings: unknown;
  /** Packs each block's bytes, or each portion of a partition. */
  readonly packing?: Packing;
  readonly partitions?: Partitioning;
}

/** Sorts the rows into partitions, whose pieces wait in spills. */
export interface Partitioning {
  /** The positions of the stage's columns that the folders' names hold. */
  readonly keys: readonly number[];
  readonly shards: readonly SpillHandle[];
  readonly place: SpillPlace;
}

export async function createEncoder(
  { format, settings, packing, partitions }: Target,
  { inputs, columns }: Stage,
  zone: Zone,
  input: TableSpec | undefined,
): Promise<Encoder> {
  const writer = await formatNamed(format).writer!();
  const written = columns.filter((_, position) => !partitions?.keys.includes(position));
  const encoder = await writer.createEncoder(settings, { columns: written, inputs, zone, input });
  if (partitions) {
    const { partitioned } = await import('./partitions/encoder.js');
    const keys = partitions.keys.map((position) => columns[position]);
    const shards = partitions.shards.map((handle) => new Spill(handle, partitions.place));
    return partitioned(encoder, { keys, zone, shards }, packing);
  }
  return packing ? packed(encoder, packing) : encoder;
}

/** Compresses what the encoder makes of each block. */
async function packed(encoder: Encoder, packing: Packing): Promise<Encoder> {
  const pack = await (await import('../storage/pack.js')).loadPack(packing);
  return {
    write: (batch, out) => encoder.write(batch, out),
    finish(out) {
      const summary = encoder.finish(out);
      if (out.length === 0) return summary;
      const bytes = pack(out.written());
      out.length = 0;
      out.append(bytes);
      return summary;
    },
  };
}
