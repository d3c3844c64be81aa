import type { Block } from '../columns/blocks.js';

/** Blocks that one thread reads in turn and answers for at once. The first is at `index` among those of the pass. */
export interface Bundle {
  readonly block: Block;
  readonly index: number;
  readonly followers?: readonly Block[];
}

/** About two hundred thousand narrow rows, beside which the fixed cost of an answer is small. */
const MAX_WEIGHT = 16 << 20;
const MAX_FOLLOWERS = 64;

/** Joins small blocks that are only places in files. It goes by their weights alone, and never by the threads. */
export async function* bundled(singles: AsyncIterable<Bundle>): AsyncIterable<Bundle> {
  let open: (Bundle & { followers: Block[] }) | undefined;
  let weight = 0;
  for await (const single of singles) {
    const { block } = single;
    const canJoin = !block.memory && block.firstLine !== undefined;
    weight += block.weight;
    if (open && canJoin && weight <= MAX_WEIGHT && open.followers.length < MAX_FOLLOWERS) {
      open.followers.push(block);
      continue;
    }
    if (open) yield open;
    [open, weight] = [canJoin ? { ...single, followers: [] } : undefined, block.weight];
    if (!canJoin) yield single;
  }
  if (open) yield open;
}
