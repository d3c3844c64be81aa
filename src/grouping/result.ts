import type { Rows } from '../columns/batch.js';
import { TextDictionary } from '../columns/dictionary.js';
import { Scratch } from '../columns/scratch.js';
import { textOf } from '../columns/text.js';
import type { DataType, Field } from '../columns/types.js';
import { EACH_ROW, intVector, NO_NULLS, textAt, textVector, timestampVector } from '../columns/vectors.js';
import type { TextVector, Vector } from '../columns/vectors.js';
import type { ResultColumn } from './aggregates/accumulator.js';
import { labelOf, NO_PERIOD, numberOf, startDayOf, type Periods } from './periods.js';
import { splitKeys } from './series.js';
import { valuesOfKeys } from './sort-keys.js';
import { entriesOf, type Spans } from './spans.js';
import type { GroupSpec, PeriodSpec } from './spec.js';

/** For each of a batch of rows: its period, the key of its series, and its group in `columns`. */
interface Contents {
  /** The first row's position in the result. */
  readonly start: number;
  readonly periods: Float64Array;
  readonly keys: Spans;
  readonly groups: Int32Array;
  readonly columns: readonly ResultColumn[];
}

/** The period, then the `--by` columns, then the aggregates, which have these types. */
export function resultFields({ period, by, aggregates }: GroupSpec, types: readonly DataType[]): Field[] {
  return [
    ...(period ? [period.keyField] : []),
    ...by,
    ...aggregates.map(({ name }, index) => ({ name, type: types[index] })),
  ];
}

/** A batch of a grouping's result. It knows its rows' periods and series, whichever columns later steps keep. */
export class GroupRows implements Rows {
  readonly count: number;
  /** The first row's position in the result. */
  readonly start: number;
  readonly periods: Float64Array;
  /** The key of each row's series. */
  readonly keys: Spans;
  private byValues: Spans[] | undefined;

  constructor(
    private readonly spec: GroupSpec,
    private readonly types: readonly DataType[],
    private readonly contents: Contents,
  ) {
    ({ start: this.start, periods: this.periods, keys: this.keys } = contents);
    this.count = contents.groups.length;
  }

  column(index: number, scratch: Scratch): Vector {
    const { period, by } = this.spec;
    const level = period ? index - 1 : index;
    if (level < 0) return keysOf(period!, this.periods, scratch);
    if (level >= by.length)
      return this.contents.columns[level - by.length].read(this.contents.groups, scratch);
    this.byValues ??= splitKeys(this.keys, by.length);
    return valuesOfKeys(entriesOf(this.byValues[level]), EACH_ROW, this.count, by[level].type, scratch);
  }

  lineOf(row: number): number {
    return this.start + row;
  }

  textOf(row: number): string {
    const { spec, types, contents, periods, keys } = this;
    const alone = new GroupRows(spec, types, {
      ...contents,
      periods: periods.subarray(row, row + 1),
      keys: { bytes: keys.bytes, bounds: keys.bounds.subarray(row, row + 2) },
      groups: contents.groups.subarray(row, row + 1),
    });
    const scratch = new Scratch();
    return resultFields(spec, types)
      .map(({ type }, index) => textAt(textOf(alone.column(index, scratch), type, 1, scratch, spec), 0))
      .join();
  }
}

function keysOf({ periods, key }: PeriodSpec, own: Float64Array, scratch: Scratch): Vector {
  const nulls = own[0] === NO_PERIOD ? scratch.flags() : NO_NULLS;
  for (let row = 0; own[row] === NO_PERIOD; row++) nulls[row] = 1;
  if (key === 'label') return labelsOf(periods, own, nulls, scratch);
  const { lengthSec, zone, unit } = periods;
  if (key === 'start' && lengthSec !== undefined) {
    const seconds = mapPeriods(own, scratch.doubles(), (period) => zone.toEpochSec(period * lengthSec));
    return timestampVector(seconds, scratch.ints().fill(0), nulls);
  }
  const values = mapPeriods(own, scratch.ints(), (period) => {
    if (key === 'start') return startDayOf(periods, period);
    // Other units were grouped by their numbers.
    return unit === 'year' ? numberOf(periods, period) : period;
  });
  return intVector(values, nulls);
}

/** Periods are in order, so each is worked out once. */
function mapPeriods<Values extends Int32Array | Float64Array>(
  own: Float64Array,
  values: Values,
  valueOf: (period: number) => number,
): Values {
  for (let start = 0, end = 0; start < own.length; start = end) {
    while (end < own.length && own[end] === own[start]) end++;
    values.fill(own[start] === NO_PERIOD ? 0 : valueOf(own[start]), start, end);
  }
  return values;
}

function labelsOf(periods: Periods, own: Float64Array, nulls: Uint8Array, scratch: Scratch): TextVector {
  // The first entry is that of the rows without a period.
  const labels = new TextDictionary();
  labels.add('');
  const codes = mapPeriods(own, scratch.ints(), (period) => labels.add(labelOf(periods, period)));
  return textVector(labels, codes, nulls);
}
