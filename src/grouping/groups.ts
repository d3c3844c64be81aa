import { gatherInts } from '../columns/gather.js';
import type { Accumulator, State } from './aggregates/accumulator.js';
import { Arena } from './arena.js';
import { MergedWeeks } from './merged-weeks.js';
import { PairTable } from './pair-table.js';
import { SpanTable } from './span-table.js';
import { entriesOf, type Spans } from './spans.js';
import type { GroupSpec } from './spec.js';

/** Groups, and what some rows have added to them. A group may be there more than once. Plain data. */
export interface Groups {
  readonly periods: Float64Array;
  /** Which of `keys` each group has. */
  readonly series: Int32Array;
  readonly keys: Spans;
  /** Whether other groups may come with the very same `keys`. */
  readonly sharesKeys?: boolean;
  /** One for each aggregate, unless nothing was added to it; then that of `MergedWeeks`, if it is needed. */
  readonly states: readonly (State | undefined)[];
}

/** What a thread holds before it turns to the spill: groups, values for percentiles, and bytes of keys and values. */
export const MAX_HELD = { groups: 1 << 17, values: 1 << 18, bytes: 8 << 20 };
/** Each group has a state for each aggregate, so with many aggregates fewer groups are held. */
const MAX_HELD_STATES = 1 << 20;
const MAX_KEPT = { keys: 8192, bytes: 1 << 20 };

export function maxGroupsOf({ aggregates }: GroupSpec): number {
  return Math.min(MAX_HELD.groups, MAX_HELD_STATES / aggregates.length);
}

/** The groups in memory of their own and with none to spare, since all of an array's memory crosses threads. */
export function copyOf({ periods, series, keys, states }: Groups): Groups {
  return {
    periods: periods.slice(),
    series: series.slice(),
    keys,
    states: states.map(
      (state) => state && { ...state, numbers: state.numbers.map((numbers) => numbers.slice()) },
    ),
  };
}

export function createAccumulators({ aggregates }: GroupSpec): Accumulator[] {
  return aggregates.map((aggregate) => aggregate.createAccumulator());
}

/** Accumulators without groups, in place of these. Memory is kept, since new arrays would set off the garbage collector. */
export function emptied(
  accumulators: Accumulator[],
  { aggregates }: GroupSpec,
  count: number,
): Accumulator[] {
  return accumulators.map((used, index) => {
    if (used.clear) return (used.clear(), used);
    const accumulator = aggregates[index].createAccumulator();
    // The next groups are likely to be as many.
    accumulator.reserve(count + (count >> 3));
    return accumulator;
  });
}

/** Merges groups in memory. They must come in the input's order. */
export class GroupTable {
  readonly keys = new SpanTable();
  /** A period and the code of a key for each group. */
  readonly pairs = new PairTable();
  accumulators: Accumulator[];
  weeks: MergedWeeks | undefined;
  private readonly arrays = new Arena();
  /** The codes here of keys that several parts share. */
  private readonly sharedCodes = new Map<Spans, Int32Array>();

  constructor(private readonly spec: GroupSpec) {
    this.accumulators = createAccumulators(spec);
    this.clear();
  }

  get count(): number {
    return this.pairs.count;
  }

  merge(groups: Groups): void {
    const { periods, series, states } = groups;
    const ids = this.arrays.reset().ints(series.length);
    gatherInts(this.codesOf(groups), series, series.length, ids);
    this.pairs.idsOf(periods, ids, ids.length, ids);
    for (const [index, accumulator] of this.accumulators.entries()) {
      accumulator.reserve(this.count);
      if (states[index]) accumulator.merge(states[index], ids);
    }
    this.weeks?.merge(states[this.accumulators.length], ids, this.count);
  }

  /** Takes on each aggregate's detail in the whole result. */
  refine(details: readonly number[]): void {
    for (const [index, accumulator] of this.accumulators.entries()) accumulator.refine?.(details[index]);
  }

  /** The groups, which last until the table changes. With `isFinal`, nothing more can be merged into them. */
  save(isFinal: boolean): Groups {
    const { count, weeks } = this;
    const { firsts, seconds } = this.pairs.list();
    const states = this.accumulators.map(
      (accumulator) => (isFinal && accumulator.saveFinal?.(count)) || accumulator.save(count),
    );
    return {
      periods: firsts,
      series: seconds,
      keys: this.keys.spans(),
      states: weeks && !isFinal ? [...states, weeks.save(count)] : states,
    };
  }

  /** Forgets the groups, and keeps their memory. A few shared keys stay, since the next range has the same. */
  clear(): void {
    const { period } = this.spec;
    this.accumulators = emptied(this.accumulators, this.spec, this.count);
    if (this.sharedCodes.size === 0 || this.keys.count > MAX_KEPT.keys || this.keys.size > MAX_KEPT.bytes) {
      this.keys.clear();
      this.sharedCodes.clear();
    }
    this.pairs.clear();
    this.weeks = period?.warnsOfMergedYears ? new MergedWeeks() : undefined;
  }

  private codesOf({ keys, sharesKeys }: Groups): Int32Array {
    if (!sharesKeys)
      return this.keys.numberEntries(entriesOf(keys), this.arrays.ints(keys.bounds.length - 1));
    if (!this.sharedCodes.has(keys)) this.sharedCodes.set(keys, this.keys.numberEntries(entriesOf(keys)));
    return this.sharedCodes.get(keys)!;
  }
}
