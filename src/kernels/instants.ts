/** Arithmetic on a batch of timestamps. assembly/instants.ts explains each. */
import type { TimestampVector } from '../columns/vectors.js';
import { FREE_START, PADDING, sharedKernel, SLOTS } from './kernel.js';

const [INPUT, SECONDS, NANOS] = SLOTS;

export function daysOfSeconds(
  seconds: Float64Array,
  count: number,
  offsetSec: number,
  days: Int32Array,
): Int32Array {
  const kernel = sharedKernel();
  kernel.exports.daysOfSeconds(kernel.put(SECONDS, seconds, count), count, offsetSec, INPUT);
  return kernel.take(INPUT, days, count);
}

/** Returns the rows whose offset is the least int, which get no result. They take the place of the offsets. */
export function addOffsets(
  seconds: Float64Array,
  offsets: Int32Array,
  count: number,
  sign: number,
  results: Float64Array,
): Int32Array {
  const kernel = sharedKernel();
  kernel.put(SECONDS, seconds, count);
  const left = kernel.exports.addOffsets(SECONDS, kernel.put(INPUT, offsets, count), count, sign);
  kernel.take(SECONDS, results, count);
  return kernel.take(INPUT, offsets, left).subarray(0, left);
}

/** `counts` holds the first `count` values, as 64-bit integers. */
export function splitCounts(
  counts: Uint8Array,
  count: number,
  perSecond: number,
  seconds: Float64Array,
  nanos: Int32Array,
): boolean {
  const kernel = sharedKernel();
  if (!kernel.exports.splitCounts(kernel.put(INPUT, counts, count * 8), count, perSecond, SECONDS, NANOS))
    return false;
  kernel.take(SECONDS, seconds, count);
  kernel.take(NANOS, nanos, count);
  return true;
}

export function splitLargeCounts(
  counts: Uint8Array,
  count: number,
  width: number,
  perSecond: number,
  seconds: Float64Array,
  nanos: Int32Array,
): number {
  const kernel = sharedKernel();
  kernel.reserve(FREE_START + count * width + PADDING);
  const start = kernel.put(FREE_START, counts, count * width);
  const farthestSec = kernel.exports.splitLargeCounts(start, count, width, perSecond, SECONDS, NANOS);
  kernel.take(SECONDS, seconds, count);
  kernel.take(NANOS, nanos, count);
  return farthestSec;
}

export function areMicrosWithin(
  { seconds, nanos }: TimestampVector,
  count: number,
  firstSec: number,
  endSec: number,
): boolean {
  const kernel = sharedKernel();
  return (
    kernel.exports.areMicrosWithin(
      kernel.put(SECONDS, seconds, count),
      kernel.put(NANOS, nanos, count),
      count,
      firstSec,
      endSec,
    ) !== 0
  );
}

/** Makes seconds of `counts`, in place. */
export function splitEpochCounts(
  counts: Float64Array,
  nulls: Uint8Array,
  count: number,
  perSecond: number,
  nanos: Int32Array,
): boolean {
  const kernel = sharedKernel();
  kernel.put(SECONDS, counts, count);
  if (!kernel.exports.splitEpochCounts(SECONDS, kernel.put(INPUT, nulls, count), count, perSecond, NANOS))
    return false;
  kernel.take(SECONDS, counts, count);
  kernel.take(NANOS, nanos, count);
  return true;
}
