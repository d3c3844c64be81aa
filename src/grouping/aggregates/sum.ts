import { addDoubles, addUnits } from '../../kernels/totals.js';
import type { Batch } from '../../columns/batch.js';
import type { Column, DataType } from '../../columns/types.js';
import type { DecimalVector } from '../../columns/vectors.js';
import { withRoom } from '../arrays.js';
import { carriesOf, Decimals, quotient } from '../exact.js';
import { decimalsOf } from '../numbers.js';
import {
  addEach,
  doubleColumn,
  flagsWhere,
  type Accumulator,
  type ResultColumn,
  type State,
} from './accumulator.js';

/** The sum of ints, longs or decimals or, when the result's type is double, their mean. */
export class ExactSum implements Accumulator {
  readonly ignoresOrder = true;
  private readonly sums = new Decimals();
  private counts: Float64Array = new Float64Array(0);

  constructor(
    private readonly column: Column,
    private readonly type: DataType,
  ) {}

  reserve(groupCount: number): void {
    this.sums.reserve(groupCount);
    this.counts = withRoom(this.counts, groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    const vector = decimalsOf(batch, this.column);
    const { units, scales, nulls, wide } = vector;
    const { selected } = batch;
    const { sums, counts } = this;
    // The quick loops cannot raise the scale, and the first value nearly always has the column's.
    if (!nulls[selected[0]]) sums.aligned(0, scales[selected[0]]);
    let index = addUnits({ rows: selected, groups }, vector, sums, counts);
    while ((index = addPlainRows(vector, selected, groups, index, sums, counts)) < selected.length) {
      const [row, group] = [selected[index], groups[index++]];
      counts[group]++;
      if (Number.isNaN(units[row])) sums.addWide(group, wide.get(row)!, scales[row]);
      else sums.add(group, units[row], scales[row]);
    }
  }

  save(groupCount: number): State {
    const { sums, counts } = this;
    const numbers = [sums.units.subarray(0, groupCount), counts.subarray(0, groupCount)];
    return { numbers, spans: sums.saveCarries(groupCount), detail: sums.scale };
  }

  merge({ numbers: [units, counts], spans, detail: scale = 0 }: State, groups: Int32Array): void {
    const { sums } = this;
    sums.addAll(groups, units, scale);
    for (const [index, carry] of carriesOf(spans)) sums.addWide(groups[index], carry, scale);
    addEach(this.counts, counts, groups);
  }

  clear(groupCount: number): void {
    this.sums.clear();
    this.counts.fill(0, 0, groupCount);
  }

  refine(scale: number): void {
    this.sums.aligned(0, scale);
  }

  finish(firstFilled: number): ResultColumn {
    const { sums, counts } = this;
    if (this.type.kind === 'double') {
      return doubleColumn((group) => {
        if (counts[group] === 0) return undefined;
        return quotient(
          sums.carries.has(group) ? sums.at(group) : sums.units[group],
          sums.scale,
          counts[group],
        );
      });
    }
    const isEmpty = (group: number): boolean => counts[group] === 0 && group < firstFilled;
    return {
      type: sums.typeFor(this.type),
      read: (groups, scratch) => sums.read(groups, flagsWhere(groups, scratch, isEmpty), scratch),
    };
  }
}

/** Adds the rows from `from` on while they have the sums' scale and the sums stay safe. Returns where it stopped. */
function addPlainRows(
  { units, scales, nulls }: DecimalVector,
  rows: Int32Array,
  groups: Int32Array,
  from: number,
  { units: sums, scale }: Decimals,
  counts: Float64Array,
): number {
  const count = rows.length;
  for (let index = from; index < count; index++) {
    const row = rows[index];
    if (nulls[row] !== 0) continue;
    const group = groups[index];
    const sum = sums[group] + units[row];
    if (scales[row] !== scale || !(Math.abs(sum) <= Number.MAX_SAFE_INTEGER)) return index;
    sums[group] = sum;
    counts[group]++;
  }
  return count;
}

/** A group's sum, what rounding has taken from that, and its count, side by side. */
const STRIDE = 3;

/** The sum or mean of doubles. It keeps what each addition rounds away, so errors do not grow with the rows. */
export class DoubleSum implements Accumulator {
  private state: Float64Array = new Float64Array(0);
  private saved: Float64Array = new Float64Array(0);

  constructor(
    private readonly column: Column,
    private readonly gives: 'sum' | 'avg',
  ) {}

  reserve(groupCount: number): void {
    this.state = withRoom(this.state, groupCount * STRIDE);
  }

  add(batch: Batch, groups: Int32Array): void {
    const vector = batch.doubles(this.column);
    const { values, nulls } = vector;
    const { selected } = batch;
    const { state } = this;
    for (
      let index = addDoubles({ rows: selected, groups }, vector, state);
      index < selected.length;
      index++
    ) {
      const row = selected[index];
      if (!nulls[row]) addDouble(state, groups[index] * STRIDE, values[row], 1);
    }
  }

  save(groupCount: number): State {
    const saved = (this.saved = withRoom(this.saved, groupCount * STRIDE));
    const numbers = Array.from({ length: STRIDE }, (_, column) =>
      saved.subarray(column * groupCount, (column + 1) * groupCount),
    );
    splitState(this.state, numbers);
    return { numbers };
  }

  merge({ numbers: [sums, losses, counts] }: State, groups: Int32Array): void {
    const { state } = this;
    for (let index = 0; index < groups.length; index++) {
      addDouble(state, groups[index] * STRIDE, sums[index], counts[index]);
      state[groups[index] * STRIDE + 1] += losses[index];
    }
  }

  clear(groupCount: number): void {
    this.state.fill(0, 0, groupCount * STRIDE);
  }

  finish(firstFilled: number): ResultColumn {
    const { state, gives } = this;
    return doubleColumn((group) => {
      const [rounded, lost, count] = [
        state[group * STRIDE],
        state[group * STRIDE + 1],
        state[group * STRIDE + 2],
      ];
      if (count === 0) return gives === 'sum' && group >= firstFilled ? 0 : undefined;
      const sum = Number.isFinite(rounded) ? rounded + lost : rounded;
      return gives === 'sum' ? sum : sum / count;
    });
  }
}

function splitState(state: Float64Array, [sums, losses, counts]: Float64Array[]): void {
  for (let group = 0, count = sums.length; group < count; group++) {
    sums[group] = state[group * STRIDE];
    losses[group] = state[group * STRIDE + 1];
    counts[group] = state[group * STRIDE + 2];
  }
}

/** Knuth's two-sum, which finds the rounding error of an addition without a branch. */
function addDouble(state: Float64Array, at: number, value: number, count: number): void {
  const before = state[at];
  const sum = before + value;
  const taken = sum - before;
  state[at] = sum;
  state[at + 1] += before - (sum - taken) + (value - taken);
  state[at + 2] += count;
}
