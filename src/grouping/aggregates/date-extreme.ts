import type { Zone } from '../../dates/zone.js';
import type { Batch } from '../../columns/batch.js';
import { DATE, type Column } from '../../columns/types.js';
import { intVector, type TimestampVector } from '../../columns/vectors.js';
import type { Accumulator, ResultColumn, State } from './accumulator.js';
import { NumberExtreme, type Direction } from './extremes.js';

/** The earliest or latest of instants that were read from text. They are dates when none had a time of day. */
export class DateExtreme implements Accumulator {
  readonly ignoresOrder = true;
  private readonly instants: NumberExtreme;
  private hasTimes = false;

  constructor(
    private readonly column: Column,
    direction: Direction,
    private readonly zone: Zone,
  ) {
    this.instants = new NumberExtreme(column, direction);
  }

  reserve(groupCount: number): void {
    this.instants.reserve(groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    this.instants.add(batch, groups);
    const { seconds, nanos, nulls } = batch.timestamps(this.column);
    this.hasTimes ||= batch.selected.some(
      (row) =>
        !nulls[row] &&
        (nanos[row] !== 0 || seconds[row] !== this.zone.startOfDay(this.zone.dayOf(seconds[row]))),
    );
  }

  save(groupCount: number): State {
    return { ...this.instants.save(groupCount), detail: Number(this.hasTimes) };
  }

  merge(state: State, groups: Int32Array): void {
    this.instants.merge(state, groups);
    this.refine(state.detail ?? 0);
  }

  clear(): void {
    this.instants.clear();
    this.hasTimes = false;
  }

  refine(detail: number): void {
    this.hasTimes ||= detail > 0;
  }

  finish(): ResultColumn {
    const instants = this.instants.finish();
    if (this.hasTimes) return instants;
    return {
      type: DATE,
      read: (groups, scratch) => {
        const { seconds, nulls } = instants.read(groups, scratch) as TimestampVector;
        const days = scratch.ints();
        for (let row = 0; row < groups.length; row++) days[row] = this.zone.dayOf(seconds[row]);
        return intVector(days, nulls);
      },
    };
  }
}
