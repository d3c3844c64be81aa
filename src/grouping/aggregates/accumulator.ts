import type { Batch } from '../../columns/batch.js';
import type { Scratch } from '../../columns/scratch.js';
import { DOUBLE, type DataType } from '../../columns/types.js';
import { doubleVector, NO_NULLS, type Vector } from '../../columns/vectors.js';
import type { HeapDoubles } from '../../kernels/heap-doubles.js';
import type { Spans } from '../spans.js';

/** What an aggregate knows of some groups, in one form for all, so that it can cross threads and be spilled. Plain data. */
export interface State {
  /** Each array has a number for each group. */
  readonly numbers: readonly Float64Array[];
  /** Bytes for each group. */
  readonly spans?: Spans;
  /**
   * How fine the values are: their decimals, or 1 when a date has a time of day. The greatest that any group has met
   * decides the type of the whole column.
   */
  readonly detail?: number;
}

/** One aggregate for many groups. It is given either rows or the states of other accumulators, in the input's order. */
export interface Accumulator {
  /** Whether its results are exactly the same for rows and states in any order. */
  readonly ignoresOrder?: boolean;
  /** Makes room for this many groups. */
  reserve(groupCount: number): void;
  /** `groups[i]` is the group of the row `batch.selected[i]`. */
  add(batch: Batch, groups: Int32Array): void;
  /** Its numbers last until it changes or is saved again. */
  save(groupCount: number): State;
  /** `groups[i]` is the group here of the state's group `i`. Several may be the same. Only its spans may be kept. */
  merge(state: State, groups: Int32Array): void;
  /** Forgets its groups, and keeps their memory. One that cannot is made anew, and must hold nothing in the heap. */
  clear?(): void;
  /** Takes on the detail that other groups have met. */
  refine?(detail: number): void;
  /** A smaller state that gives the same results, once nothing more will be merged. */
  saveFinal?(groupCount: number): State;
  /** Groups from `firstFilled` on stand for periods that `--fill` added. */
  finish(firstFilled: number): ResultColumn;
}

export interface ResultColumn {
  readonly type: DataType;
  /** The results of at most a batch of groups. */
  read(groups: Int32Array, scratch: Scratch): Vector;
}

export function doubleColumn(resultOf: (group: number) => number | undefined): ResultColumn {
  return {
    type: DOUBLE,
    read(groups, scratch) {
      const [values, nulls] = [scratch.doubles(), scratch.flags()];
      for (let row = 0; row < groups.length; row++) {
        const result = resultOf(groups[row]);
        values[row] = result ?? 0;
        if (result === undefined) nulls[row] = 1;
      }
      return doubleVector(values, nulls);
    },
  };
}

/** Flags the groups that have counted nothing. Those from `firstFilled` on have a sum of 0 instead. */
export function emptySums(
  counts: HeapDoubles,
  groups: Int32Array,
  firstFilled: number,
  scratch: Scratch,
): Uint8Array {
  const flags = counts.flagZeros(groups, scratch);
  if (flags === NO_NULLS || firstFilled >= counts.length) return flags;
  for (let row = 0; row < groups.length; row++) if (groups[row] >= firstFilled) flags[row] = 0;
  return flags;
}

/** Gives every NaN the same bits, since which of several survives depends on the order of the rows. */
export function withPlainNaNs(values: Float64Array, count: number): Float64Array {
  for (let row = 0; row < count; row++) if (Number.isNaN(values[row])) values[row] = NaN;
  return values;
}
