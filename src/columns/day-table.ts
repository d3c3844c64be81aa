import { mapDistinctInts } from '../kernels/distinct.js';
import { HeapBlock, heapKernel } from '../kernels/heap.js';
import { SLOTS } from '../kernels/kernel.js';
import { BATCH_ROWS } from './vectors.js';

const [DAYS, RESULTS, MISSES] = SLOTS;
/** No two days within 179 years share a slot. */
const DAY_SLOTS = 1 << 16;
const TOP_BIT = -0x80000000;
/** More than any chain uses at once. Past this, the oldest table gives up its region and starts again when next asked. */
const MAX_REGIONS = 64;

/** Room for one table's slots in the kernel, and the stretch of it that is not zero. */
interface Region {
  readonly block: HeapBlock;
  owner?: symbol;
  usedStart: number;
  usedEnd: number;
}

const regions: Region[] = [];
/** Serves every table, for the length of one call. */
const learned = new Int32Array(BATCH_ROWS);

/** Remembers a function of the day, since a file has many rows and few days. */
export class DayTable {
  private readonly id = Symbol();
  private region: Region | undefined;

  /** `compute` runs while the misses lie in the heap's kernel, so it may use neither that one's slots nor another table. */
  constructor(private readonly compute: (epochDay: number) => number) {}

  map(days: Int32Array, count: number, results: Int32Array): Int32Array {
    const region = this.region?.owner === this.id ? this.region : (this.region = takeRegion(this.id));
    const kernel = heapKernel();
    kernel.put(DAYS, days, count);
    const missed = kernel.exports.lookUpDays(
      region.block.address,
      DAY_SLOTS - 1,
      DAYS,
      count,
      RESULTS,
      MISSES,
    );
    if (missed > 0) {
      // Rows that miss are mostly of a few days.
      mapDistinctInts(kernel.take(DAYS, learned, missed), missed, learned, (distinct) =>
        this.learn(distinct, region),
      );
      kernel.exports.placeInts(kernel.put(DAYS, learned, missed), MISSES, missed, RESULTS);
    }
    return kernel.take(RESULTS, results, count);
  }

  clear(): void {
    if (this.region?.owner === this.id) wipe(this.region);
  }

  /** Replaces each day by its result. */
  private learn(days: Int32Array, region: Region): void {
    const kernel = heapKernel();
    const first = region.block.address / 4;
    for (let index = 0; index < days.length; index++) {
      const slot = first + (days[index] & (DAY_SLOTS - 1)) * 2;
      const result = this.compute(days[index]);
      kernel.ints[slot] = days[index] ^ TOP_BIT;
      kernel.ints[slot + 1] = days[index] = result;
      region.usedStart = Math.min(region.usedStart, slot);
      region.usedEnd = Math.max(region.usedEnd, slot + 2);
    }
  }
}

function takeRegion(owner: symbol): Region {
  const region =
    regions.length < MAX_REGIONS
      ? { block: new HeapBlock(), usedStart: Infinity, usedEnd: 0 }
      : regions.shift()!;
  region.block.reserve(DAY_SLOTS * 8);
  wipe(region);
  regions.push(region);
  return Object.assign(region, { owner });
}

function wipe(region: Region): void {
  heapKernel().ints.fill(0, region.usedStart, region.usedEnd);
  [region.usedStart, region.usedEnd] = [Infinity, 0];
}
