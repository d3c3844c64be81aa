import type { Batch } from '../../columns/batch.js';
import type { Column } from '../../columns/types.js';
import { doubleVector, intVector, timestampVector, unitsAt, viewOf } from '../../columns/vectors.js';
import { HeapDoubles } from '../../kernels/heap-doubles.js';
import { keepNumbers, keepUnits, mergeNumbers, type Best } from '../../kernels/totals.js';
import { carriesOf, savedCarries } from '../carries.js';
import { Decimals } from '../exact.js';
import { valuesOfKeys } from '../sort-keys.js';
import { SpanSlots } from '../spans.js';
import { withPlainNaNs, type Accumulator, type ResultColumn, type State } from './accumulator.js';

/** 1 keeps the greatest, -1 the least. */
export type Direction = 1 | -1;

/** The least or greatest of longs or decimals. */
export class DecimalExtreme implements Accumulator {
  readonly ignoresOrder = true;
  private readonly decimals = new Decimals();
  private readonly best: Best;

  constructor(
    private readonly column: Column,
    direction: Direction,
  ) {
    this.best = { direction, values: this.decimals.units, seen: new HeapDoubles() };
  }

  reserve(groupCount: number): void {
    this.decimals.reserve(groupCount);
    this.best.seen.reserve(groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    const vector = batch.decimals(this.column);
    const { units, scales, nulls } = vector;
    const { selected } = batch;
    const { decimals } = this;
    // The kernel cannot raise the scale, and the first value nearly always has the column's.
    if (!nulls[selected[0]]) decimals.raiseScale(scales[selected[0]]);
    // Nor does it see carries.
    if (
      decimals.carries.size === 0 &&
      keepUnits({ rows: selected, groups }, vector, decimals.scale, this.best)
    )
      return;
    for (let index = 0; index < selected.length; index++) {
      const row = selected[index];
      if (nulls[row] || this.offer(groups[index], units[row], scales[row])) continue;
      this.offerWide(groups[index], unitsAt(vector, row), scales[row]);
    }
  }

  save(groupCount: number): State {
    const { decimals, best } = this;
    const numbers = [best.values.copy(groupCount), best.seen.copy(groupCount)];
    return { numbers, spans: savedCarries(decimals.carries, groupCount), detail: decimals.scale };
  }

  merge({ numbers, spans, detail: scale = 0 }: State, groups: Int32Array): void {
    const { decimals } = this;
    decimals.raiseScale(scale);
    if (scale === decimals.scale && !spans && decimals.carries.size === 0)
      return mergeNumbers(groups, numbers, this.best);
    const [[units, seen], carries] = [numbers, carriesOf(spans)];
    for (let index = 0; index < groups.length; index++) {
      const carry = spans && carries.get(index);
      if (!seen[index] || (carry === undefined && this.offer(groups[index], units[index], scale))) continue;
      this.offerWide(groups[index], BigInt(units[index]) + (carry ?? 0n), scale);
    }
  }

  clear(): void {
    this.decimals.clear();
    this.best.seen.clear();
  }

  refine(scale: number): void {
    this.decimals.raiseScale(scale);
  }

  finish(): ResultColumn {
    const { decimals, best } = this;
    return {
      type: decimals.typeFor(this.column.type),
      read: (groups, scratch) => decimals.read(groups, best.seen.flagZeros(groups, scratch), scratch),
    };
  }

  /** False when the number or the one that it must beat is too wide for this. */
  private offer(group: number, units: number, scale: number): boolean {
    const { decimals } = this;
    const { values, seen, direction } = this.best;
    const aligned = decimals.aligned(units, scale);
    if (Number.isNaN(aligned) || decimals.carries.has(group)) return false;
    if (!seen.at(group) || (aligned - values.at(group)) * direction > 0) values.set(group, aligned);
    seen.set(group, 1);
    return true;
  }

  private offerWide(group: number, units: bigint, scale: number): void {
    const { decimals } = this;
    const { seen, direction } = this.best;
    const aligned = decimals.alignedWide(units, scale);
    if (!seen.at(group) || aligned > decimals.at(group) === direction > 0) decimals.set(group, aligned);
    seen.set(group, 1);
  }
}

/** The least or greatest of ints, doubles, dates or timestamps. As in Spark, NaN is above every other number. */
export class NumberExtreme implements Accumulator {
  readonly ignoresOrder = true;
  private readonly columns: HeapDoubles[];
  private readonly best: Best;

  constructor(
    private readonly column: Column,
    direction: Direction,
  ) {
    this.columns = Array.from({ length: column.type.kind === 'timestamp' ? 3 : 2 }, () => new HeapDoubles());
    const [values, seen, nanos] = this.columns;
    this.best = { direction, values, seen, nanos };
  }

  reserve(groupCount: number): void {
    for (const column of this.columns) column.reserve(groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    const { column, best } = this;
    const rows = { rows: batch.selected, groups };
    if (column.type.kind === 'double') return keepNumbers(rows, batch.doubles(column), best);
    if (column.type.kind === 'timestamp') {
      const { nulls, seconds, nanos } = batch.timestamps(column);
      return keepNumbers(rows, { nulls, values: seconds, nanos }, best);
    }
    const { nulls, values: ints } = batch.ints(column);
    const values = batch.scratch.doubles();
    values.set(ints.subarray(0, batch.count));
    keepNumbers(rows, { nulls, values }, best);
  }

  save(groupCount: number): State {
    return { numbers: this.columns.map((column) => column.copy(groupCount)) };
  }

  merge({ numbers }: State, groups: Int32Array): void {
    mergeNumbers(groups, numbers, this.best);
  }

  clear(): void {
    for (const column of this.columns) column.clear();
  }

  finish(): ResultColumn {
    const { type } = this.column;
    const { values, seen, nanos } = this.best;
    return {
      type,
      read(groups, scratch) {
        const own = values.pick(groups, scratch.doubles());
        const nulls = seen.flagZeros(groups, scratch);
        if (type.kind === 'double') return doubleVector(withPlainNaNs(own, groups.length), nulls);
        const ints = scratch.ints();
        ints.set((nanos?.pick(groups, scratch.doubles()) ?? own).subarray(0, groups.length));
        return nanos ? timestampVector(own, ints, nulls) : intVector(ints, nulls);
      },
    };
  }
}

/** The least or greatest text, by code point. */
export class TextExtreme implements Accumulator {
  readonly ignoresOrder = true;
  private readonly best = new SpanSlots();

  constructor(
    private readonly column: Column,
    private readonly direction: Direction,
  ) {}

  reserve(groupCount: number): void {
    this.best.reserve(groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    const { selected } = batch;
    const { entries, codes, nulls } = batch.texts(this.column);
    const { bytes, view, starts, ends } = entries;
    for (let index = 0; index < selected.length; index++) {
      const row = selected[index];
      if (!nulls[row]) this.offer(groups[index], bytes, view, starts[codes[row]], ends[codes[row]]);
    }
  }

  save(groupCount: number): State {
    return { numbers: [], spans: this.best.save(groupCount) };
  }

  merge({ spans }: State, groups: Int32Array): void {
    const { bytes, bounds } = spans!;
    const view = viewOf(bytes);
    for (let index = 0; index < groups.length; index++) {
      if (bounds[index] < bounds[index + 1])
        this.offer(groups[index], bytes, view, bounds[index], bounds[index + 1]);
    }
  }

  finish(): ResultColumn {
    const { type } = this.column;
    const entries = this.best.entries();
    return { type, read: (groups, scratch) => valuesOfKeys(entries, groups, groups.length, type, scratch) };
  }

  private offer(group: number, bytes: Uint8Array, view: DataView, start: number, end: number): void {
    const { best } = this;
    if (best.isEmpty(group) || best.compare(group, bytes, start, end) * this.direction > 0)
      best.set(group, view, start, end);
  }
}
