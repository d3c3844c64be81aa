import type { Batch } from '../columns/batch.js';
import type { Column } from '../columns/types.js';
import { decimalVector, doubleVector, type DecimalVector, type DoubleVector } from '../columns/vectors.js';
import { divideUnits } from '../kernels/totals.js';
import { quotient } from './exact.js';

/** A column of ints, longs or decimals. */
export function decimalsOf(batch: Batch, column: Column): DecimalVector {
  const vector = batch.vector(column);
  if (vector.kind !== 'ints') return batch.decimals(column);
  const units = batch.scratch.doubles();
  units.set(vector.values.subarray(0, batch.count));
  return decimalVector(units, batch.scratch.ints().fill(0), vector.nulls);
}

/** A column of any numbers, each as the nearest double. */
export function doublesOf(batch: Batch, column: Column): DoubleVector {
  if (column.type.kind === 'double') return batch.doubles(column);
  const decimals = decimalsOf(batch, column);
  const { units, scales, wide, nulls } = decimals;
  const values = batch.scratch.doubles();
  if (divideUnits(decimals, batch.count, values)) return doubleVector(values, nulls);
  for (let row = 0; row < batch.count; row++) {
    if (nulls[row]) values[row] = 0;
    else if (Number.isNaN(units[row])) values[row] = quotient(wide.get(row)!, scales[row], 1);
    else values[row] = quotient(units[row], scales[row], 1);
  }
  return doubleVector(values, nulls);
}
