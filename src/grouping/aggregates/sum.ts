import { HeapDoubles } from '../../kernels/heap-doubles.js';
import { addUnits, mergeUnits } from '../../kernels/totals.js';
import type { Batch } from '../../columns/batch.js';
import type { Column, DataType } from '../../columns/types.js';
import { carriesOf, savedCarries } from '../carries.js';
import { Decimals, quotient } from '../exact.js';
import { decimalsOf } from '../numbers.js';
import { doubleColumn, emptySums, type Accumulator, type ResultColumn, type State } from './accumulator.js';

/** The sum of ints, longs or decimals or, when the result's type is double, their mean. */
export class ExactSum implements Accumulator {
  readonly ignoresOrder = true;
  private readonly sums = new Decimals();
  private readonly counts = new HeapDoubles();

  constructor(
    private readonly column: Column,
    private readonly type: DataType,
  ) {}

  reserve(groupCount: number): void {
    this.sums.reserve(groupCount);
    this.counts.reserve(groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    const vector = decimalsOf(batch, this.column);
    const { units, scales, nulls, wide } = vector;
    const { selected } = batch;
    const { sums } = this;
    // The kernel cannot raise the scale, and the first value nearly always has the column's.
    if (!nulls[selected[0]]) sums.raiseScale(scales[selected[0]]);
    for (const index of addUnits({ rows: selected, groups }, vector, sums, this.counts)) {
      const row = selected[index];
      if (Number.isNaN(units[row])) sums.addWide(groups[index], wide.get(row)!, scales[row]);
      else sums.add(groups[index], units[row], scales[row]);
    }
  }

  save(groupCount: number): State {
    const { sums, counts } = this;
    const numbers = [sums.units.copy(groupCount), counts.copy(groupCount)];
    return { numbers, spans: savedCarries(sums.carries, groupCount), detail: sums.scale };
  }

  merge({ numbers: [units, counts], spans, detail: scale = 0 }: State, groups: Int32Array): void {
    const { sums } = this;
    sums.addAll(groups, units, scale);
    for (const [index, carry] of carriesOf(spans)) sums.addWide(groups[index], carry, scale);
    mergeUnits(groups, counts, this.counts);
  }

  clear(): void {
    this.sums.clear();
    this.counts.clear();
  }

  refine(scale: number): void {
    this.sums.raiseScale(scale);
  }

  finish(firstFilled: number): ResultColumn {
    const { sums, counts } = this;
    if (this.type.kind === 'double') {
      return doubleColumn((group) => {
        if (counts.at(group) === 0) return undefined;
        const units = sums.carries.has(group) ? sums.at(group) : sums.units.at(group);
        return quotient(units, sums.scale, counts.at(group));
      });
    }
    return {
      type: sums.typeFor(this.type),
      read: (groups, scratch) => sums.read(groups, emptySums(counts, groups, firstFilled, scratch), scratch),
    };
  }
}
