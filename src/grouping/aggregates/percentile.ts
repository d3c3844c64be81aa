import type { Batch } from '../../columns/batch.js';
import type { Column } from '../../columns/types.js';
import { SPARE_BYTES, viewOf } from '../../columns/vectors.js';
import { accumulate, tally, withRoom } from '../arrays.js';
import { MAX_PERCENTILE_VALUES, overLimit } from '../limits.js';
import { doublesOf } from '../numbers.js';
import type { Spans } from '../spans.js';
import { doubleColumn, type Accumulator, type ResultColumn, type State } from './accumulator.js';

const VALUE_BYTES = 8;

/** The values of group `i` lie from `bounds[i]` to `bounds[i + 1]`. */
interface Lists {
  readonly values: Float64Array;
  readonly bounds: Int32Array;
}

/** An exact percentile, for which every value is kept. A group's state is its values. */
export class Percentile implements Accumulator {
  private groupCount = 0;
  /** The values of rows, and the group of each. */
  private values: Float64Array = new Float64Array(0);
  private owners: Int32Array = new Int32Array(0);
  private rowCount = 0;
  private readonly merged: { spans: Spans; groups: Int32Array }[] = [];
  private mergedCount = 0;

  constructor(
    private readonly column: Column,
    /** From 0 to 1. */
    private readonly share: number,
  ) {}

  reserve(groupCount: number): void {
    this.groupCount = groupCount;
  }

  add(batch: Batch, groups: Int32Array): void {
    const { values, nulls } = doublesOf(batch, this.column);
    const { selected } = batch;
    let count = this.rowCount;
    const kept = (this.values = withRoom(this.values, count + selected.length));
    const owners = (this.owners = withRoom(this.owners, count + selected.length));
    for (let index = 0; index < selected.length; index++) {
      if (nulls[selected[index]]) continue;
      kept[count] = values[selected[index]];
      owners[count++] = groups[index];
    }
    this.rowCount = count;
  }

  save(groupCount: number): State {
    return stateOf(this.lists(groupCount));
  }

  merge({ spans }: State, groups: Int32Array): void {
    this.mergedCount += (spans!.bounds[groups.length] - spans!.bounds[0]) / VALUE_BYTES;
    if (this.mergedCount > MAX_PERCENTILE_VALUES)
      throw overLimit(MAX_PERCENTILE_VALUES, 'values in one group for a median or percentile', 'use avg');
    this.merged.push({ spans: spans!, groups: groups.slice() });
  }

  clear(): void {
    this.groupCount = this.rowCount = this.mergedCount = this.merged.length = 0;
  }

  /** Any percentile of a single value is that value. */
  saveFinal(groupCount: number): State {
    const { values, bounds } = this.lists(groupCount);
    const results = { values: allocate(groupCount), bounds: new Int32Array(groupCount + 1) };
    for (let group = 0, count = 0; group < groupCount; group++) {
      if (bounds[group] < bounds[group + 1])
        results.values[count++] = percentileOf(values, bounds[group], bounds[group + 1], this.share);
      results.bounds[group + 1] = count;
    }
    return stateOf(results);
  }

  finish(): ResultColumn {
    let lists: Lists | undefined;
    return doubleColumn((group) => {
      const { values, bounds } = (lists ??= this.lists(this.groupCount));
      if (bounds[group] === bounds[group + 1]) return undefined;
      return percentileOf(values, bounds[group], bounds[group + 1], this.share);
    });
  }

  private lists(groupCount: number): Lists {
    const { rowCount, merged } = this;
    const owners = this.owners.subarray(0, rowCount);
    if (groupCount === 1 && merged.length === 0) {
      // Rows in time order mostly fill a block with one period.
      const values = allocate(rowCount);
      values.set(this.values.subarray(0, rowCount));
      return { values, bounds: Int32Array.of(0, rowCount) };
    }
    const bounds = tally(owners, groupCount);
    for (const { spans, groups } of merged) addLengths(spans, groups, bounds);
    const places = accumulate(bounds).slice();
    const values = allocate(rowCount + this.mergedCount);
    scatterRows(this.values, owners, values, places);
    for (const { spans, groups } of merged) scatter(spans, groups, values, places);
    return { values, bounds };
  }
}

function addLengths({ bounds }: Spans, groups: Int32Array, counts: Int32Array): void {
  for (let index = 0; index < groups.length; index++)
    counts[groups[index] + 1] += (bounds[index + 1] - bounds[index]) / VALUE_BYTES;
}

function scatterRows(
  rowValues: Float64Array,
  owners: Int32Array,
  values: Float64Array,
  places: Int32Array,
): void {
  for (let index = 0; index < owners.length; index++) values[places[owners[index]]++] = rowValues[index];
}

function allocate(count: number): Float64Array {
  return new Float64Array(count + SPARE_BYTES / VALUE_BYTES);
}

function stateOf({ values, bounds }: Lists): State {
  for (let index = 0; index < bounds.length; index++) bounds[index] *= VALUE_BYTES;
  return { numbers: [], spans: { bytes: new Uint8Array(values.buffer), bounds } };
}

function scatter(
  { bytes, bounds }: Spans,
  groups: Int32Array,
  values: Float64Array,
  places: Int32Array,
): void {
  const view = viewOf(bytes);
  for (let index = 0; index < groups.length; index++) {
    let place = places[groups[index]];
    for (let at = bounds[index], end = bounds[index + 1]; at < end; at += VALUE_BYTES)
      values[place++] = view.getFloat64(at, true);
    places[groups[index]] = place;
  }
}

/** Spark's `percentile` of the values from `start` to `end`, which it reorders. NaN is above every other number. */
export function percentileOf(values: Float64Array, start: number, end: number, share: number): number {
  const position = (end - start - 1) * share;
  const [lower, higher] = [Math.floor(position), Math.ceil(position)];
  for (let index = end - 1; index >= start; index--) {
    if (!Number.isNaN(values[index])) continue;
    values[index] = values[--end];
    values[end] = NaN;
  }
  if (start + higher >= end) return NaN;
  select(values, start, end - 1, start + lower);
  const low = values[start + lower];
  if (lower === higher) return low;
  let high = Infinity;
  for (let index = start + higher; index < end; index++) if (values[index] < high) high = values[index];
  return low === high ? low : (higher - position) * low + (position - lower) * high;
}

/** Hoare's selection: puts at `place` the value that sorting would, with none greater before it and none less after. */
function select(values: Float64Array, first: number, last: number, place: number): void {
  for (let seed = 1; first < last;) {
    // A pivot from a scattered place keeps sorted or periodic values from taking quadratic time.
    seed = (Math.imul(seed, 0x2c9277b5) + 0x3c6ef35f) | 0;
    const pivot = values[first + ((seed >>> 4) % (last - first + 1))];
    let left = first;
    let right = last;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (right < place) first = left;
    if (place < left) last = right;
  }
}
