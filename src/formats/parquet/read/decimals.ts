import type { Scratch } from '../../../columns/scratch.js';
import { decimalVector, EACH_ROW, narrowed, type DecimalVector } from '../../../columns/vectors.js';
import { splitCounts } from '../../../kernels/instants.js';
import type { Leaf } from '../schema.js';
import type { Cells, Values } from './spec.js';
import { wordsOf } from './value-buffer.js';

/** Integers and decimals of any width, at `scale`, which is at least their own. */
export function decimalsOf(cells: Cells, leaf: Leaf, scale: number, scratch: Scratch): DecimalVector {
  const { values, picks, count, nulls } = cells;
  const { logical } = leaf;
  const units = scratch.doubles();
  const isSigned = logical.kind !== 'integer' || logical.isSigned;
  const zeros = scale - (logical.kind === 'decimal' ? logical.scale : 0);
  const scales = scratch.ints();
  const arePlainLongs = leaf.physical === 'INT64' && isSigned && picks === EACH_ROW && zeros === 0;
  // Split as counts of seconds, integers just become doubles.
  if (arePlainLongs && splitCounts(values.bytes, count, 1, units, scales))
    return decimalVector(units, scales.fill(scale, 0, count), nulls);
  if (leaf.physical === 'INT32' || leaf.physical === 'INT64') readWords(cells, leaf.width, isSigned, units);
  else readBigEndian(cells, leaf.width, units);

  const wide = new Map<number, bigint>();
  for (let row = 0; (row = scaleWhileSafe(units, row, count, 10 ** zeros)) < count; row++)
    units[row] = narrowed(exactAt(values, picks[row], leaf, isSigned) * 10n ** BigInt(zeros), row, wide);
  return decimalVector(units, scales.fill(scale, 0, count), nulls, wide);
}

/** Returns the row at which it stopped. Whatever was rounded on the way is too large to pass. */
function scaleWhileSafe(units: Float64Array, from: number, count: number, factor: number): number {
  for (let row = from; row < count; row++)
    if (!(Math.abs((units[row] *= factor)) <= Number.MAX_SAFE_INTEGER)) return row;
  return count;
}

function readWords(
  { values, picks, count }: Cells,
  width: number,
  isSigned: boolean,
  units: Float64Array,
): void {
  const words = wordsOf(values.bytes);
  if (width === 4) {
    for (let row = 0; row < count; row++) units[row] = isSigned ? words[picks[row]] : words[picks[row]] >>> 0;
    return;
  }
  for (let row = 0; row < count; row++) {
    const high = words[picks[row] * 2 + 1];
    units[row] = (isSigned ? high : high >>> 0) * 2 ** 32 + (words[picks[row] * 2] >>> 0);
  }
}

function readBigEndian({ values, picks, count }: Cells, width: number, units: Float64Array): void {
  const { bytes, starts, ends } = values;
  for (let row = 0; row < count; row++) {
    const start = width === 0 ? starts[picks[row]] : picks[row] * width;
    const end = width === 0 ? ends[picks[row]] : start + width;
    let value = start < end && bytes[start] >= 0x80 ? -1 : 0;
    for (let at = start; at < end; at++) value = value * 256 + bytes[at];
    // Near the limit, the last product may have been rounded before the sum came back within it.
    units[row] = Math.abs(value) < 2 ** 52 ? value : NaN;
  }
}

function exactAt(
  { bytes, view, starts, ends }: Values,
  entry: number,
  { physical, width }: Leaf,
  isSigned: boolean,
): bigint {
  if (physical === 'INT32')
    return BigInt(isSigned ? view.getInt32(entry * 4, true) : view.getUint32(entry * 4, true));
  if (physical === 'INT64')
    return isSigned ? view.getBigInt64(entry * 8, true) : view.getBigUint64(entry * 8, true);
  const [start, end] = width === 0 ? [starts[entry], ends[entry]] : [entry * width, (entry + 1) * width];
  return BigInt.asIntN((end - start) * 8, BigInt(`0x0${bytes.toString('hex', start, end)}`));
}
