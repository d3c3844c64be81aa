/** A typed column of counts from 1970 is read as its text would be. Ordinary counts need not become text for that. */
import type { Batch } from '../../columns/batch.js';
import type { Column } from '../../columns/types.js';
import { timestampVector, type TextVector, type TimestampVector } from '../../columns/vectors.js';
import { EPOCH_UNITS } from '../../dates/reading/numbers.js';
import type { Spelling } from '../../dates/reading/reader.js';
import { splitEpochCounts } from '../../kernels/instants.js';

/** Gives undefined for a batch that must be read as text. */
export type CountReading = (batch: Batch) => TimestampVector | undefined;

export function countReading(column: Column, { patterns: [first] }: Spelling): CountReading | undefined {
  const unit = EPOCH_UNITS.indexOf(first);
  if (unit < 0 || !['int', 'long'].includes(column.type.kind)) return undefined;
  return (batch) => {
    const { count, scratch } = batch;
    const [seconds, nanos] = [scratch.doubles(), scratch.ints()];
    const { nulls } = batch.vector(column);
    const counts = column.type.kind === 'int' ? batch.ints(column).values : batch.decimals(column).units;
    seconds.set(counts.subarray(0, count));
    const isRead = splitEpochCounts(seconds, nulls, count, 1000 ** unit, nanos);
    return isRead ? timestampVector(seconds, nanos, nulls) : undefined;
  };
}

/** Text that is written only when it is looked at. */
export function deferredText(nulls: Uint8Array, write: () => TextVector): TextVector {
  let text: TextVector | undefined;
  return {
    kind: 'texts',
    nulls,
    get entries() {
      return (text ??= write()).entries;
    },
    get codes() {
      return (text ??= write()).codes;
    },
  };
}
