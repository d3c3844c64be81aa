/** Physical values as the vectors that steps work on. */
import { sharedKernel, SLOTS } from '../../../kernels/kernel.js';
import { TextDictionary } from '../../../columns/dictionary.js';
import { gatherInts, gatherLongs } from '../../../columns/gather.js';
import type { Scratch } from '../../../columns/scratch.js';
import { decimalVector, doubleVector, EACH_ROW, intVector, NO_NULLS } from '../../../columns/vectors.js';
import { textEntries, textVector, timestampVector } from '../../../columns/vectors.js';
import type { TextVector, Vector } from '../../../columns/vectors.js';
import type { DataType } from '../../../columns/types.js';
import { Unsupported } from '../damage.js';
import { fromLegacyDay, type LegacyCalendar } from '../legacy-calendar.js';
import type { Leaf } from '../schema.js';
import { decimalsOf } from './decimals.js';
import { otherText } from './other-text.js';
import type { Cells, Stored } from './spec.js';
import { timestampsOf } from './timestamps.js';
import { longsOf, wordsOf } from './value-buffer.js';

const [LEVELS, CODES, PICKS, NULLS] = SLOTS;

/** The rows of a column that does not repeat. */
export function cellsOf(stored: Stored, leaf: Leaf, count: number, scratch: Scratch): Cells {
  const { values, codes, definitions, valueCount } = stored;
  const isDictionary = codes !== undefined;
  if (valueCount === count) return { values, picks: codes ?? EACH_ROW, nulls: NO_NULLS, count, isDictionary };
  const [picks, nulls] = [scratch.ints(), scratch.flags()];
  const kernel = sharedKernel();
  kernel.put(LEVELS, definitions, count);
  kernel.put(CODES, codes ?? EACH_ROW, valueCount);
  kernel.exports.pickPresent(LEVELS, count, leaf.definitionLevel, CODES, PICKS, NULLS);
  kernel.take(PICKS, picks, count);
  kernel.take(NULLS, nulls, count);
  return { values, picks, nulls, count, isDictionary };
}

/** `type` is the table's, which may be wider than this file's. */
export function vectorOf(
  cells: Cells,
  leaf: Leaf,
  type: DataType,
  calendar: LegacyCalendar | undefined,
  scratch: Scratch,
): Vector {
  if (cells.values.count === 0) return emptyVector(type, scratch);
  switch (type.kind) {
    case 'boolean':
    case 'int':
    case 'date': {
      const values = intsOf(cells, leaf, scratch.ints());
      if (type.kind === 'date' && calendar?.dates)
        for (let row = 0; row < cells.count; row++) values[row] = fromLegacyDay(values[row]);
      return intVector(values, cells.nulls);
    }
    case 'long':
    case 'decimal':
      return decimalsOf(cells, leaf, type.kind === 'long' ? 0 : type.scale!, scratch);
    case 'double':
      return doubleVector(
        leaf.logical.kind === 'float'
          ? doublesOf(cells, leaf, scratch.doubles())
          : widened(cells, leaf, scratch),
        cells.nulls,
      );
    case 'timestamp':
      return timestampsOf(cells, leaf, calendar, scratch);
    default:
      return leaf.logical.kind === 'text' ? textsOf(cells, leaf, scratch) : spelledOut(cells, leaf);
  }
}

export function emptyVector({ kind }: DataType, scratch: Scratch): Vector {
  const [nulls, ints, doubles] = [scratch.flags().fill(1), scratch.ints().fill(0), scratch.doubles().fill(0)];
  if (kind === 'text' || kind === 'other')
    return textVector(textEntries(scratch.writer().bytes, ints, ints, ints.length), EACH_ROW, nulls);
  if (kind === 'long' || kind === 'decimal') return decimalVector(doubles, ints, nulls);
  if (kind === 'timestamp') return timestampVector(doubles, ints, nulls);
  return kind === 'double' ? doubleVector(doubles, nulls) : intVector(ints, nulls);
}

function intsOf({ values: { bytes }, picks, count }: Cells, { width }: Leaf, out: Int32Array): Int32Array {
  if (width === 1) for (let row = 0; row < count; row++) out[row] = bytes[picks[row]];
  else if (width === 4 && picks === EACH_ROW) out.set(wordsOf(bytes).subarray(0, count));
  else if (width === 4) gatherInts(wordsOf(bytes), picks, count, out);
  else {
    const [words, stride] = [wordsOf(bytes), width / 4];
    for (let row = 0; row < count; row++) out[row] = words[picks[row] * stride];
  }
  return out;
}

function doublesOf(
  { values: { bytes, view }, picks, count }: Cells,
  { width }: Leaf,
  out: Float64Array,
): Float64Array {
  if (width === 8 && picks === EACH_ROW) out.set(new Float64Array(bytes.buffer, 0, count));
  else if (width === 8) gatherLongs(longsOf(bytes), picks, count, new BigInt64Array(out.buffer));
  else if (width === 4)
    for (let row = 0; row < count; row++) out[row] = view.getFloat32(picks[row] * 4, true);
  else for (let row = 0; row < count; row++) out[row] = halfFloat(view.getUint16(picks[row] * 2, true));
  return out;
}

/** The integers of a column that another input holds as doubles. */
function widened(cells: Cells, leaf: Leaf, scratch: Scratch): Float64Array {
  const { units, wide } = decimalsOf(cells, leaf, 0, scratch);
  for (const [row, integer] of wide) {
    units[row] = Number(integer);
    if (cells.nulls[row] || BigInt(units[row]) === integer) continue;
    throw new Unsupported(
      `${integer} does not fit a double, which is the column's type in another input`,
      'run on one input at a time, or leave the column out with --drop',
    );
  }
  return units;
}

function halfFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits & 0x8000 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

function textsOf(
  { values, picks, nulls, count, isDictionary }: Cells,
  { width }: Leaf,
  scratch: Scratch,
): TextVector {
  if (width === 0 && (isDictionary || picks === EACH_ROW)) return textVector(values, picks, nulls);
  const [starts, ends] = [scratch.ints(), scratch.ints()];
  for (let row = 0; row < count; row++) {
    starts[row] = width === 0 ? values.starts[picks[row]] : picks[row] * width;
    // An empty cell points at the first value, which would otherwise be copied for each.
    ends[row] = nulls[row] ? starts[row] : width === 0 ? values.ends[picks[row]] : starts[row] + width;
  }
  return textVector(textEntries(values.bytes, starts, ends, count), EACH_ROW, nulls);
}

function spelledOut({ values, picks, nulls, count }: Cells, leaf: Leaf): TextVector {
  const entries = new TextDictionary();
  for (let row = 0; row < count; row++) entries.add(nulls[row] ? '' : otherText(values, picks[row], leaf));
  return textVector(entries, EACH_ROW, nulls);
}
