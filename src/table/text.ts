import { MAX_TIMESTAMP_BYTES, writeDate, writeTimestamp } from '../dates/text.js';
import { UTC, type Zone } from '../dates/zone.js';
import type { ByteWriter } from './byte-writer.js';
import { TextDictionary } from './dictionary.js';
import { decimalText, MAX_NUMBER_BYTES, shortestSingle, writeDouble, writeUnits } from './number-text.js';
import type { Scratch } from './scratch.js';
import type { DataType } from './types.js';
import { EACH_ROW, textEntries, textVector, unitsAt } from './vectors.js';
import type {
  DecimalVector,
  DoubleVector,
  IntVector,
  TextVector,
  TimestampVector,
  Vector,
} from './vectors.js';

export interface TextStyle {
  readonly zone: Zone;
  readonly decimalMark?: '.' | ',';
}

let truthValues: TextDictionary | undefined;

/** Any vector as the text that is written for it. */
export function textOf(
  vector: Vector,
  type: DataType,
  count: number,
  scratch: Scratch,
  { zone, decimalMark = '.' }: TextStyle,
): TextVector {
  if (vector.kind === 'texts') return vector;
  if (vector.kind === 'ints' && type.kind === 'boolean') {
    if (!truthValues) for (const text of ['false', 'true']) (truthValues ??= new TextDictionary()).add(text);
    return textVector(truthValues!, vector.values, vector.nulls);
  }
  const [out, starts, ends] = [scratch.writer(), scratch.ints(), scratch.ints()];
  const mark = decimalMark.charCodeAt(0);
  out.reserve(count * Math.max(MAX_NUMBER_BYTES, MAX_TIMESTAMP_BYTES));
  if (vector.kind === 'timestamps') {
    writeTimestamps(
      vector,
      count,
      out,
      ends,
      type.kind === 'timestamp' && type.clock === 'wall' ? UTC : zone,
    );
  } else if (vector.kind === 'doubles') {
    writeDoubles(vector, count, out, ends, mark, type.kind === 'double' && type.single === true);
  } else if (vector.kind === 'decimals') writeDecimals(vector, count, out, ends, mark);
  else if (type.kind === 'date') writeDates(vector, count, out, ends);
  else writeInts(vector, count, out, ends);
  starts[0] = 0;
  starts.set(ends.subarray(0, Math.max(0, count - 1)), 1);
  return textVector(textEntries(out.bytes, starts, ends, count), EACH_ROW, vector.nulls);
}

// One loop for each kind, each writing its rows end to end and noting where they end.

function writeDates({ values }: IntVector, count: number, { view }: ByteWriter, ends: Int32Array): void {
  for (let row = 0, at = 0; row < count; row++) ends[row] = at = writeDate(view, at, values[row]);
}

function writeInts({ values }: IntVector, count: number, { bytes }: ByteWriter, ends: Int32Array): void {
  for (let row = 0, at = 0; row < count; row++) ends[row] = at = writeUnits(bytes, at, values[row], 0, 0);
}

function writeTimestamps(
  vector: TimestampVector,
  count: number,
  out: ByteWriter,
  ends: Int32Array,
  zone: Zone,
): void {
  const { seconds, nanos } = vector;
  const { view } = out;
  for (let row = 0, at = 0; row < count; row++) {
    ends[row] = at = writeTimestamp(view, at, seconds[row] + zone.offsetAt(seconds[row]), nanos[row]);
  }
}

function writeDoubles(
  { values }: DoubleVector,
  count: number,
  { bytes }: ByteWriter,
  ends: Int32Array,
  mark: number,
  isSingle: boolean,
): void {
  for (let row = 0, at = 0; row < count; row++) {
    ends[row] = at = writeDouble(bytes, at, isSingle ? shortestSingle(values[row]) : values[row], mark);
  }
}

function writeDecimals(
  vector: DecimalVector,
  count: number,
  out: ByteWriter,
  ends: Int32Array,
  mark: number,
): void {
  const { units, scales, nulls } = vector;
  for (let row = 0; row < count; row++) {
    if (nulls[row]) {
      // Nothing is written for it.
    } else if (Number.isNaN(units[row])) {
      out.appendText(decimalText(unitsAt(vector, row), scales[row]).replace('.', String.fromCharCode(mark)));
    } else {
      out.reserve(MAX_NUMBER_BYTES + scales[row]);
      out.length = writeUnits(out.bytes, out.length, units[row], scales[row], mark);
    }
    ends[row] = out.length;
  }
}
