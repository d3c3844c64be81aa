/**
 * A run is groups in the order of period and key, written to the spill so that any stretch of them can be read alone.
 * It holds the bytes of the keys and of each state, then a record for each group; its layout lies apart, as JSON. A record
 * holds the group's numbers and where its bytes start; one more record says where the last ones end.
 * Keys that are few are listed once, apart, and records hold their codes.
 */
import { SPARE_BYTES, viewOf } from '../../columns/vectors.js';
import type { Spill } from '../../storage/spill.js';
import { NEW_ARRAYS, type Allocator } from '../arena.js';
import { countingTo } from '../arrays.js';
import type { Groups } from '../groups.js';
import { bufferOf, bytesOf, copySpans, type Spans } from '../spans.js';
import { RecordReader, writeRecords, type RecordLayout } from './records.js';

/** A place in the order of groups. `key` has a character for each byte. */
export interface GroupKey {
  readonly period: number;
  readonly key: string;
}

/** The groups from `lower`, included, to `upper`, excluded. An absent end is open. */
export interface KeyRange {
  readonly lower?: GroupKey;
  readonly upper?: GroupKey;
}

/** Where a run's layout lies in the spill. */
interface RunPlace {
  readonly position: number;
  readonly length: number;
}

/** Plain data. */
export interface GroupRun extends RunPlace {
  readonly count: number;
  /** Some of its groups, the first among them, and the bytes of the run from each to the next. */
  readonly index: { rows: number[]; periods: number[]; keys: string[]; sizes: number[] };
  /** The detail of each state. */
  readonly details: readonly number[];
}

/** The groups of a run from `from`, included, to `to`, excluded. Plain data. */
export interface Slice extends RunPlace {
  readonly from: number;
  readonly to: number;
}

interface PlacedLayout extends RecordLayout {
  /** Where in the spill its positions count from. */
  readonly start: number;
  /** Where in the spill the listed keys lie: their bounds, and their bytes. */
  readonly listed?: { readonly count: number; readonly bounds: number; readonly bytes: number };
}

/** Each thread keeps the listed keys of every run that it reads. */
const FEW_KEYS = { count: 4096, bytes: 32 << 10, groupsForEach: 8 };

/** The index has an entry after this many groups or bytes, whichever comes first. */
const INDEX_STEP = { rows: 128, bytes: 32 << 10 };

export function compareKeys(a: GroupKey, b: GroupKey): number {
  return a.period !== b.period ? a.period - b.period : a.key < b.key ? -1 : a.key > b.key ? 1 : 0;
}

export function keyText({ bytes, bounds }: Spans, code: number): string {
  return bufferOf(bytes).toString('latin1', bounds[code], bounds[code + 1]);
}

/** Writes and reads runs for one thread. */
export class Runs {
  private readonly layouts = new Map<number, { layout: PlacedLayout; listedKeys?: Spans }>();
  /** 0, 1, 2, ... */
  private positions = countingTo(0);

  constructor(private readonly spill: Spill) {}

  /** For groups that are yet to be merged. */
  write(groups: Groups, order: Int32Array): GroupRun {
    const keyCount = groups.keys.bounds.length - 1;
    const listsKeys =
      keyCount <= Math.min(FEW_KEYS.count, order.length / FEW_KEYS.groupsForEach) &&
      bytesOf(groups.keys).length <= FEW_KEYS.bytes;
    return this.writeRun(groups, order, listsKeys, true);
  }

  /** These are read with a key for each group. */
  writeMerged(groups: Groups, order: Int32Array, isIndexed: boolean): GroupRun {
    return this.writeRun(groups, order, false, isIndexed);
  }

  /** Those groups of the slice that lie in the range. The states' spans are never the allocator's, so they may be kept. */
  read(slice: Slice, { lower, upper }: KeyRange = {}, arrays: Allocator = NEW_ARRAYS): Groups {
    const { spill } = this;
    const { layout, listedKeys } = this.layoutOf(slice);
    const { start, stride } = layout;
    const count = slice.to - slice.from;
    const records = new RecordReader(stride, count + 1, (memory, address) =>
      spill.readInto(memory, address, start + layout.records + slice.from * stride, (count + 1) * stride),
    );
    const spansAt = (offset: number, from: number, to: number, own: Allocator): Spans => {
      const bounds = own.ints(to - from + 1);
      const first = records.bounds(offset, from, bounds);
      const bytes = own.bytes(bounds[to - from] + SPARE_BYTES);
      spill.readInto(bytes, 0, start + first, bytes.length);
      return { bytes, bounds };
    };

    if (this.positions.length < count) this.positions = countingTo(count * 2);
    const periods = records.numbers(layout.periods, 0, arrays.doubles(count));
    const series = listedKeys ? records.codes(layout.keys, arrays.ints(count)) : this.positions;
    const keys = listedKeys ?? spansAt(layout.keys, 0, count, arrays);
    const from = lower ? countBefore(lower, { periods, series, keys }) : 0;
    const to = upper ? countBefore(upper, { periods, series, keys }) : count;
    return {
      periods: periods.subarray(from, to),
      series: listedKeys ? series.subarray(from, to) : series.subarray(0, to - from),
      keys: listedKeys ?? { bytes: keys.bytes, bounds: keys.bounds.subarray(from, to + 1) },
      sharesKeys: listedKeys !== undefined,
      states: layout.states.map((state) =>
        state
          ? {
              numbers: state.numbers.map((field) => records.numbers(field, from, arrays.doubles(to - from))),
              spans: state.spans === undefined ? undefined : spansAt(state.spans, from, to, NEW_ARRAYS),
              detail: state.detail,
            }
          : undefined,
      ),
    };
  }

  private writeRun(groups: Groups, order: Int32Array, listsKeys: boolean, isIndexed: boolean): GroupRun {
    const { spill } = this;
    const { bytes, layout: records } = writeRecords(groups, order, listsKeys);
    const layout = {
      ...records,
      start: spill.write(bytes),
      listed: listsKeys ? this.list(groups.keys) : undefined,
    };
    const index = indexOf(groups, isIndexed ? order : order.subarray(0, 0), bytes, layout);
    const text = Buffer.from(JSON.stringify(layout satisfies PlacedLayout));
    const details = layout.states.map((state) => state?.detail ?? 0);
    return { position: spill.write(text), length: text.length, count: order.length, index, details };
  }

  private list(keys: Spans): PlacedLayout['listed'] {
    const { bytes, bounds } = copySpans(keys);
    const { spill } = this;
    return {
      count: bounds.length - 1,
      bounds: spill.write(new Uint8Array(bounds.buffer)),
      bytes: spill.write(bytes),
    };
  }

  private layoutOf({ position, length }: RunPlace): { layout: PlacedLayout; listedKeys?: Spans } {
    const { spill, layouts } = this;
    if (layouts.has(position)) return layouts.get(position)!;
    const layout = JSON.parse(spill.read(position, length).toString()) as PlacedLayout;
    const { listed } = layout;
    const bounds = listed && new Int32Array(spill.read(listed.bounds, (listed.count + 1) * 4).buffer);
    const listedKeys = bounds && {
      bounds,
      bytes: spill.read(listed.bytes, bounds[listed.count] + SPARE_BYTES),
    };
    return layouts.set(position, { layout, listedKeys }).get(position)!;
  }
}

function indexOf(groups: Groups, order: Int32Array, bytes: Buffer, layout: PlacedLayout): GroupRun['index'] {
  const { records, stride, keys, states, listed } = layout;
  const view = viewOf(bytes);
  const spans = [...(listed ? [] : [keys]), ...states.flatMap((state) => state?.spans ?? [])];
  const boundAt = (row: number, offset: number): number =>
    view.getInt32(records + row * stride + offset, true);
  const sizeOf = (from: number, to: number): number =>
    spans.reduce((size, offset) => size + boundAt(to, offset) - boundAt(from, offset), (to - from) * stride);
  const index: GroupRun['index'] = { rows: [], periods: [], keys: [], sizes: [] };
  for (let row = 0, next: number; row < order.length; row = next) {
    next = Math.min(order.length, row + INDEX_STEP.rows);
    while (next > row + 1 && sizeOf(row, next) > INDEX_STEP.bytes) next = (row + next) >> 1;
    index.rows.push(row);
    index.periods.push(groups.periods[order[row]]);
    index.keys.push(keyText(groups.keys, groups.series[order[row]]));
    index.sizes.push(sizeOf(row, next));
  }
  return index;
}

/** How many of the sorted groups come before `limit`. */
function countBefore(limit: GroupKey, { periods, series, keys }: Omit<Groups, 'states'>): number {
  let [low, high] = [0, periods.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const isBefore =
      periods[middle] === limit.period
        ? keyText(keys, series[middle]) < limit.key
        : periods[middle] < limit.period;
    if (isBefore) low = middle + 1;
    else high = middle;
  }
  return low;
}
