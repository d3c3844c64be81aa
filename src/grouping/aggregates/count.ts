import { addCounts } from '../../kernels/totals.js';
import type { Batch } from '../../columns/batch.js';
import type { Column } from '../../columns/types.js';
import { NO_NULLS } from '../../columns/vectors.js';
import { withRoom } from '../arrays.js';
import { addEach, countColumn, type Accumulator, type ResultColumn, type State } from './accumulator.js';

/** Counts the cells of a column that are not empty or, without one, rows. */
export class Count implements Accumulator {
  readonly ignoresOrder = true;
  private counts: Float64Array = new Float64Array(0);

  constructor(private readonly column?: Column) {}

  reserve(groupCount: number): void {
    this.counts = withRoom(this.counts, groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    const { counts } = this;
    const { selected } = batch;
    const nulls = this.column ? batch.vector(this.column).nulls : NO_NULLS;
    for (let index = addCounts({ rows: selected, groups }, nulls, counts); index < selected.length; index++)
      counts[groups[index]] += 1 - nulls[selected[index]];
  }

  save(groupCount: number): State {
    return { numbers: [this.counts.subarray(0, groupCount)] };
  }

  merge({ numbers: [counts] }: State, groups: Int32Array): void {
    addEach(this.counts, counts, groups);
  }

  clear(groupCount: number): void {
    this.counts.fill(0, 0, groupCount);
  }

  finish(): ResultColumn {
    return countColumn(this.counts);
  }
}
