/** Cuts the order of groups into ranges of about equal work, so that each can be merged alone. */
import { compareKeys, type GroupKey, type KeyRange, type GroupRun, type Slice } from './runs.js';

/** A range, and the slices of runs that hold all of its groups and a few more. Plain data. */
export interface RangeSlices extends KeyRange {
  readonly slices: readonly Slice[];
}

/** A small range is merged within the processor's cache, but one that reads many runs should take enough from each. */
const RANGE_BYTES = { least: 4 << 20, forEachRun: 16 << 10, most: 24 << 20 };
const SAMPLES_IN_RANGE = 32;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export function* rangesOf(runs: readonly GroupRun[]): Iterable<RangeSlices> {
  const { least, forEachRun, most } = RANGE_BYTES;
  const rangeBytes = Math.min(most, Math.max(least, runs.length * forEachRun));
  const cuts = samplesOf(runs, rangeBytes / SAMPLES_IN_RANGE)
    .sort(compareKeys)
    .filter((_, index) => (index + 1) % SAMPLES_IN_RANGE === 0)
    .filter((cut, index, all) => index === 0 || compareKeys(all[index - 1], cut) < 0);
  for (const [index, lower] of [undefined, ...cuts].entries())
    yield slicesIn({ lower, upper: cuts.at(index) }, runs);
}

export function slicesIn(range: KeyRange, runs: readonly GroupRun[]): RangeSlices {
  const { lower, upper } = range;
  const slices: Slice[] = [];
  for (const { position, length, count, index } of runs) {
    const from = (lower && index.rows[entriesBefore(lower, index) - 1]) ?? 0;
    const to = upper ? (index.rows[entriesBefore(upper, index)] ?? count) : count;
    if (from < to) slices.push({ position, length, from, to });
  }
  return { ...range, slices };
}

/** A group for about every `stepBytes`. The steps vary, or runs of one size would all be sampled at the same places. */
function samplesOf(runs: readonly GroupRun[], stepBytes: number): GroupKey[] {
  const samples: GroupKey[] = [];
  let ahead = stepBytes;
  for (const { index } of runs) {
    for (let entry = 0; entry < index.sizes.length; entry++) {
      for (
        ahead -= index.sizes[entry];
        ahead < 0;
        ahead += stepBytes * (0.5 + ((samples.length * GOLDEN_RATIO) % 1))
      )
        samples.push({ period: index.periods[entry], key: index.keys[entry] });
    }
  }
  return samples;
}

function entriesBefore({ period, key }: GroupKey, { periods, keys }: GroupRun['index']): number {
  let [low, high] = [0, periods.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (periods[middle] === period ? keys[middle] < key : periods[middle] < period) low = middle + 1;
    else high = middle;
  }
  return low;
}
