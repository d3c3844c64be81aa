import { borrowHeap, heapKernel } from '../kernels/heap.js';
import { sortedSpans } from '../kernels/sort-spans.js';
import { Arena } from './arena.js';
import { picked, ranksOf } from './arrays.js';
import type { Groups } from './groups.js';
import { PairTable } from './pair-table.js';

/** These serve every call of the thread. */
const arrays = new Arena();
const different = new PairTable();

/**
 * The groups' positions in the order of period and then key, which last until the next call. Groups of one period and
 * one code keep their order.
 */
export function orderOf({ periods, series, keys }: Groups): Int32Array {
  const keyOrder = sortedSpans(keys);
  const [ranks, rankCount] = rankPeriods(periods);
  const count = series.length;
  const kernel = heapKernel();
  const ranksAt = kernel.put(borrowHeap(count * 16 + keyOrder.length * 8 + rankCount * 4), ranks, count);
  const seriesAt = kernel.put(ranksAt + count * 4, series, count);
  const keysAt = kernel.put(seriesAt + count * 4, keyOrder, keyOrder.length);
  kernel.exports.sortGroups(
    ranksAt,
    seriesAt,
    count,
    rankCount,
    keysAt,
    keyOrder.length,
    keysAt + keyOrder.byteLength,
  );
  return kernel.take(seriesAt, ranks, count);
}

/** Small numbers in the same order as the periods, and a number above them all. */
function rankPeriods(periods: Float64Array): [Int32Array, number] {
  const { length } = periods;
  const kernel = heapKernel();
  const ranksAt = kernel.put(borrowHeap(length * 12), periods, length) + length * 8;
  const rankCount = kernel.exports.rankClosePeriods(ranksAt - length * 8, length, length * 4, ranksAt);
  if (rankCount > 0) return [kernel.take(ranksAt, arrays.reset().ints(length), length), rankCount];
  different.clear();
  const ids = different.idsOf(periods, new Int32Array(length), length, new Int32Array(length));
  const { count } = different;
  const sorted = different.list().firsts.sort();
  const order = different.idsOf(sorted, new Int32Array(count), count, new Int32Array(count));
  return [picked(ranksOf(order), ids), count];
}
