/**
 * Values of any type as bytes that are equal, and sort, as the values do, so that keys, `distinct`, `min` and `max`
 * need one loop for all types. Text is its own key. Any other key is a double and an int, and an empty one has no bytes.
 */
import type { ByteWriter } from '../columns/byte-writer.js';
import type { Scratch } from '../columns/scratch.js';
import type { DataType } from '../columns/types.js';
import { decimalVector, doubleVector, EACH_ROW, intVector, NO_NULLS } from '../columns/vectors.js';
import { textEntries, textVector, timestampVector } from '../columns/vectors.js';
import type { TextEntries, TextVector, Vector } from '../columns/vectors.js';
import { hasEmptyEntry } from '../kernels/read-cells.js';

const KEY_BYTES = 12;
const SIGN_BIT = 1 << 31;
const double = new DataView(new ArrayBuffer(8));

export function isTextual({ kind }: DataType): boolean {
  return kind === 'text' || kind === 'other';
}

export function sortKeysOf(vector: Vector, count: number, scratch: Scratch): TextVector {
  if (vector.kind === 'texts') return vector;
  const [out, starts, ends] = [scratch.writer(), scratch.ints(), scratch.ints()];
  const majors = 'values' in vector ? vector.values : 'units' in vector ? vector.units : vector.seconds;
  const minors = 'values' in vector ? undefined : 'units' in vector ? vector.scales : vector.nanos;
  for (let row = 0; row < count; row++) {
    starts[row] = out.length;
    if (vector.nulls[row]) {
      // An empty key has no bytes.
    } else if (vector.kind === 'decimals' && Number.isNaN(majors[row])) {
      writeWideKey(out, vector.wide.get(row)!, vector.scales[row]);
    } else writeKey(out, majors[row], minors ? minors[row] : 0);
    ends[row] = out.length;
  }
  return textVector(textEntries(out.bytes, starts, ends, count), EACH_ROW, vector.nulls);
}

/** The values whose keys are the entries `codes`. */
export function valuesOfKeys(
  entries: TextEntries,
  codes: Int32Array,
  count: number,
  type: DataType,
  scratch: Scratch,
): Vector {
  const { view, bytes, starts, ends } = entries;
  const nulls = codes !== EACH_ROW || hasEmptyEntry(entries, count) ? scratch.flags() : NO_NULLS;
  if (nulls !== NO_NULLS)
    for (let row = 0; row < count; row++) nulls[row] = starts[codes[row]] === ends[codes[row]] ? 1 : 0;
  if (isTextual(type)) return textVector(entries, codes, nulls);
  const [majors, minors] = [scratch.doubles(), scratch.ints()];
  const wide = new Map<number, bigint>();
  for (let row = 0; row < count; row++) {
    const [start, end] = [starts[codes[row]], ends[codes[row]]];
    majors[row] = nulls[row] ? 0 : readMajor(view, start);
    minors[row] = nulls[row] ? 0 : view.getInt32(start + 8);
    if (end - start <= KEY_BYTES) continue;
    const digits = BigInt(`0x${bytes.toString('hex', start + KEY_BYTES, end)}`);
    wide.set(row, BigInt.asIntN((end - start - KEY_BYTES) * 8, digits));
    majors[row] = NaN;
  }
  if (type.kind === 'timestamp') return timestampVector(majors, minors, nulls);
  if (type.kind === 'double') return doubleVector(majors, nulls);
  if (type.kind === 'long' || type.kind === 'decimal') return decimalVector(majors, minors, nulls, wide);
  minors.set(majors.subarray(0, count));
  return intVector(minors, nulls);
}

/** As in Spark, -0 is 0, and NaN is one value above all others. */
function writeKey(out: ByteWriter, major: number, minor: number): void {
  out.reserve(KEY_BYTES);
  const { view, length } = out;
  double.setFloat64(0, major + 0);
  const high = Number.isNaN(major) ? 0x7ff80000 : double.getInt32(0);
  const low = Number.isNaN(major) ? 0 : double.getInt32(4);
  view.setInt32(length, high < 0 ? ~high : high ^ SIGN_BIT);
  view.setInt32(length + 4, high < 0 ? ~low : low);
  view.setInt32(length + 8, minor);
  out.length += KEY_BYTES;
}

function readMajor(view: DataView, at: number): number {
  const high = view.getInt32(at);
  const low = view.getInt32(at + 4);
  double.setInt32(0, high < 0 ? high ^ SIGN_BIT : ~high);
  double.setInt32(4, high < 0 ? low : ~low);
  return double.getFloat64(0);
}

/** Units that round to one double have the same sign and are given the same width, so their own bytes break the tie. */
function writeWideKey(out: ByteWriter, units: bigint, scale: number): void {
  const rounded = Number(units);
  writeKey(out, rounded, scale);
  if (Number.isSafeInteger(rounded)) return;
  const size = Number.isFinite(rounded) ? Math.log2(Math.abs(rounded)) / 8 : units.toString(16).length / 2;
  const width = Math.ceil(size) + 1;
  const hex = BigInt.asUintN(width * 8, units).toString(16);
  out.append(Buffer.from(hex.padStart(width * 2, '0'), 'hex'));
}
