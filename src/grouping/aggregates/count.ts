import { HeapDoubles } from '../../kernels/heap-doubles.js';
import { addCounts, mergeUnits } from '../../kernels/totals.js';
import type { Batch } from '../../columns/batch.js';
import { LONG, type Column } from '../../columns/types.js';
import { decimalVector, NO_NULLS } from '../../columns/vectors.js';
import type { Accumulator, ResultColumn, State } from './accumulator.js';

/** Counts the cells of a column that are not empty or, without one, rows. */
export class Count implements Accumulator {
  readonly ignoresOrder = true;
  private readonly counts = new HeapDoubles();

  constructor(private readonly column?: Column) {}

  reserve(groupCount: number): void {
    this.counts.reserve(groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    const nulls = this.column ? batch.vector(this.column).nulls : NO_NULLS;
    addCounts({ rows: batch.selected, groups }, nulls, this.counts);
  }

  save(groupCount: number): State {
    return { numbers: [this.counts.copy(groupCount)] };
  }

  merge({ numbers: [counts] }: State, groups: Int32Array): void {
    mergeUnits(groups, counts, this.counts);
  }

  clear(): void {
    this.counts.clear();
  }

  finish(): ResultColumn {
    return {
      type: LONG,
      read: (groups, scratch) =>
        decimalVector(this.counts.pick(groups, scratch.doubles()), scratch.ints().fill(0), NO_NULLS),
    };
  }
}
