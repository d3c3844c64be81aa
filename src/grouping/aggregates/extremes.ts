import type { Batch } from '../../columns/batch.js';
import type { Column } from '../../columns/types.js';
import { doubleVector, intVector, timestampVector, unitsAt, viewOf, ZEROS } from '../../columns/vectors.js';
import type { DecimalVector } from '../../columns/vectors.js';
import { keepNumbers, keepUnits } from '../../kernels/totals.js';
import { withRoom } from '../arrays.js';
import { carriesOf, Decimals } from '../exact.js';
import { valuesOfKeys } from '../sort-keys.js';
import { SpanSlots } from '../spans.js';
import { flagsWhere, type Accumulator, type ResultColumn, type State } from './accumulator.js';

/** 1 keeps the greatest, -1 the least. */
export type Direction = 1 | -1;

/** The least or greatest of longs or decimals. */
export class DecimalExtreme implements Accumulator {
  readonly ignoresOrder = true;
  private readonly best = new Decimals();
  private seen: Float64Array = new Float64Array(0);

  constructor(
    private readonly column: Column,
    private readonly direction: Direction,
  ) {}

  reserve(groupCount: number): void {
    this.best.reserve(groupCount);
    this.seen = withRoom(this.seen, groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    const vector = batch.decimals(this.column);
    const { units, scales } = vector;
    const { selected } = batch;
    const { best, seen, direction } = this;
    // The kernel cannot raise the scale, and the first value nearly always has the column's.
    if (!vector.nulls[selected[0]]) best.aligned(0, scales[selected[0]]);
    for (
      let index =
        best.carries.size > 0 ? 0 : keepUnits({ rows: selected, groups }, vector, direction, best, seen);
      (index = this.nextContender(vector, selected, groups, index)) < selected.length;
      index++
    ) {
      const row = selected[index];
      if (this.offer(groups[index], units[row], scales[row])) continue;
      this.offerWide(groups[index], unitsAt(vector, row), scales[row]);
    }
  }

  save(groupCount: number): State {
    const { best, seen } = this;
    const numbers = [best.units.subarray(0, groupCount), seen.subarray(0, groupCount)];
    return { numbers, spans: best.saveCarries(groupCount), detail: best.scale };
  }

  merge({ numbers: [units, seen], spans, detail: scale = 0 }: State, groups: Int32Array): void {
    const carries = carriesOf(spans);
    for (let index = 0; index < groups.length; index++) {
      const carry = spans && carries.get(index);
      if (!seen[index] || (carry === undefined && this.offer(groups[index], units[index], scale))) continue;
      this.offerWide(groups[index], BigInt(units[index]) + (carry ?? 0n), scale);
    }
  }

  clear(groupCount: number): void {
    this.best.clear();
    this.seen.fill(0, 0, groupCount);
  }

  refine(scale: number): void {
    this.best.aligned(0, scale);
  }

  finish(): ResultColumn {
    const { best, seen } = this;
    const isEmpty = (group: number): boolean => !seen[group];
    return {
      type: best.typeFor(this.column.type),
      read: (groups, scratch) => best.read(groups, flagsWhere(groups, scratch, isEmpty), scratch),
    };
  }

  /** The first row from `from` on that may beat its group's best. Most cannot, and this loop is quick to tell. */
  private nextContender(
    { units, scales, nulls }: DecimalVector,
    rows: Int32Array,
    groups: Int32Array,
    from: number,
  ): number {
    const { seen, direction } = this;
    const { units: best, scale, carries } = this.best;
    const isNarrow = carries.size === 0;
    for (let index = from; index < rows.length; index++) {
      const row = rows[index];
      if (nulls[row] !== 0) continue;
      const group = groups[index];
      const loses = (units[row] - best[group]) * direction <= 0 && scales[row] === scale && seen[group] !== 0;
      if (!loses || !isNarrow) return index;
    }
    return rows.length;
  }

  /** False when the number or the one that it must beat is too wide for this. */
  private offer(group: number, units: number, scale: number): boolean {
    const { best, seen } = this;
    const aligned = scale === best.scale ? units : best.aligned(units, scale);
    if (Number.isNaN(aligned) || (best.carries.size > 0 && best.carries.has(group))) return false;
    if (!seen[group] || (aligned - best.units[group]) * this.direction > 0) best.units[group] = aligned;
    seen[group] = 1;
    return true;
  }

  private offerWide(group: number, units: bigint, scale: number): void {
    const { best, seen } = this;
    const aligned = best.alignedWide(units, scale);
    if (!seen[group] || aligned > best.at(group) === this.direction > 0) best.set(group, aligned);
    seen[group] = 1;
  }
}

/** The least or greatest of ints, doubles, dates or timestamps. As in Spark, NaN is above every other number. */
export class NumberExtreme implements Accumulator {
  readonly ignoresOrder = true;
  private values: Float64Array = new Float64Array(0);
  private nanos: Float64Array = new Float64Array(0);
  private seen: Float64Array = new Float64Array(0);

  constructor(
    private readonly column: Column,
    private readonly direction: Direction,
  ) {}

  reserve(groupCount: number): void {
    this.values = withRoom(this.values, groupCount);
    this.nanos = withRoom(this.nanos, groupCount);
    this.seen = withRoom(this.seen, groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    const { selected, count, scratch } = batch;
    const vector = batch.vector(this.column);
    const values = scratch.doubles();
    if (vector.kind === 'timestamps') values.set(vector.seconds.subarray(0, count));
    else if ('values' in vector) values.set(vector.values.subarray(0, count));
    const nanos = vector.kind === 'timestamps' ? vector.nanos : ZEROS;
    const { nulls } = vector;
    const { values: best, seen, direction } = this;
    const kept = keepNumbers({ rows: selected, groups }, { values, nanos, nulls }, direction, [
      best,
      this.nanos,
      seen,
    ]);
    for (let index = kept; index < selected.length; index++) {
      const row = selected[index];
      const group = groups[index];
      const loses = (values[row] - best[group]) * direction < 0 && seen[group] !== 0;
      if (!loses && nulls[row] === 0) this.offer(group, values[row], nanos[row]);
    }
  }

  save(groupCount: number): State {
    return { numbers: [this.values, this.nanos, this.seen].map((all) => all.subarray(0, groupCount)) };
  }

  merge({ numbers: [values, nanos, seen] }: State, groups: Int32Array): void {
    for (let index = 0; index < groups.length; index++)
      if (seen[index]) this.offer(groups[index], values[index], nanos[index]);
  }

  clear(groupCount: number): void {
    for (const numbers of [this.values, this.nanos, this.seen]) numbers.fill(0, 0, groupCount);
  }

  finish(): ResultColumn {
    const { type } = this.column;
    return {
      type,
      read: (groups, scratch) => {
        const [values, nanos] = [scratch.doubles(), scratch.ints()];
        for (let row = 0; row < groups.length; row++) {
          values[row] = this.values[groups[row]];
          nanos[row] = this.nanos[groups[row]];
        }
        const nulls = flagsWhere(groups, scratch, (group) => !this.seen[group]);
        if (type.kind === 'timestamp') return timestampVector(values, nanos, nulls);
        if (type.kind === 'double') return doubleVector(values, nulls);
        const ints = scratch.ints();
        ints.set(values.subarray(0, groups.length));
        return intVector(ints, nulls);
      },
    };
  }

  private offer(group: number, value: number, nanos: number): void {
    const best = this.values[group];
    let lead = value === best ? nanos - this.nanos[group] : value - best;
    if (Number.isNaN(lead)) lead = Number.isNaN(value) ? 1 : -1;
    if (lead * this.direction <= 0 && this.seen[group] !== 0) return;
    // Adding 0 makes 0 of -0.
    this.values[group] = value + 0;
    this.nanos[group] = nanos;
    this.seen[group] = 1;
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
