/** The vectors that steps make, as physical values. */
import type { Zone } from '../../../dates/zone.js';
import { DataError } from '../../../shared/errors.js';
import type { KernelExports } from '../../../kernels/exports.js';
import { sharedKernel, SLOTS } from '../../../kernels/kernel.js';
import type { ByteWriter } from '../../../columns/byte-writer.js';
import { decimalText } from '../../../columns/number-text.js';
import { typeName, type Field } from '../../../columns/types.js';
import { BATCH_ROWS, EACH_ROW, NO_NULLS, textEntries, unitsAt } from '../../../columns/vectors.js';
import type { DecimalVector, TimestampVector, Vector } from '../../../columns/vectors.js';
import { toLegacyDay, toLegacySecond, type LegacyCalendar } from '../legacy-calendar.js';
import type { Values } from '../read/spec.js';
import { wordsOf } from '../read/value-buffer.js';
import type { Leaf } from '../schema.js';
import type { Picked } from './picked.js';

// These serve every column of the thread, until the next is picked.
const [definitions, presentRows, codes] = [0, 1, 2].map(() => new Int32Array(BATCH_ROWS));
const movedSeconds = new Float64Array(BATCH_ROWS);
const [MAJORS, MINORS, ROWS, PACKED] = SLOTS;

/** Gives one new column its physical values. */
export class VectorPicker {
  constructor(
    private readonly field: Field,
    private readonly leaf: Leaf,
    private readonly zone: Zone,
    private readonly calendar: LegacyCalendar | undefined,
  ) {}

  /** The result lasts until any column is picked, or until `out` is written to again. */
  pick(vector: Vector, selected: Int32Array, out: ByteWriter): Picked {
    const rows = vector.nulls === NO_NULLS ? selected : this.presentRows(vector.nulls, selected);
    const [levelCount, valueCount] = [selected.length, rows.length];
    const isDictionary = vector.kind === 'texts' && vector.codes !== EACH_ROW;
    const isAll = valueCount > 0 && rows[valueCount - 1] === valueCount - 1;
    if (isDictionary && !isAll)
      for (let index = 0; index < valueCount; index++) codes[index] = vector.codes[rows[index]];
    const picks = vector.kind !== 'texts' ? EACH_ROW : isAll ? vector.codes : isDictionary ? codes : rows;
    const values = vector.kind === 'texts' ? vector.entries : this.physical(vector, rows, out);
    return { levelCount, repetitions: definitions, definitions, valueCount, values, picks, isDictionary };
  }

  private presentRows(nulls: Uint8Array, selected: Int32Array): Int32Array {
    let count = 0;
    for (let index = 0; index < selected.length; index++) {
      presentRows[count] = selected[index];
      count += definitions[index] = 1 - nulls[selected[index]];
    }
    return presentRows.subarray(0, count);
  }

  private physical(vector: Exclude<Vector, { kind: 'texts' }>, rows: Int32Array, out: ByteWriter): Values {
    const { width } = this.leaf;
    out.length = 0;
    out.reserve(rows.length * width);
    const { view, bytes } = out;
    if (vector.kind === 'timestamps') this.writeTimestamps(vector, rows, bytes);
    else if (vector.kind === 'decimals') this.writeDecimals(vector, rows, out);
    else if (vector.kind === 'doubles') writeDoubles(vector.values, rows, view, width);
    else if (width === 1)
      for (let index = 0; index < rows.length; index++) bytes[index] = vector.values[rows[index]];
    else
      writeInts(vector.values, rows, bytes, this.field.type.kind === 'date' && this.calendar?.dates === true);
    return textEntries(bytes, EACH_ROW, EACH_ROW, rows.length);
  }

  private writeTimestamps(vector: TimestampVector, rows: Int32Array, bytes: Buffer): void {
    const { zone, calendar } = this;
    const { clock } = this.field.type as { clock: string };
    let { seconds } = vector;
    if (clock === 'shifted') seconds = moved(seconds, rows, (second) => second + zone.offsetAt(second));
    else if (clock === 'instant' && calendar?.dates)
      seconds = moved(seconds, rows, (second) => toLegacySecond(second, calendar));
    if (
      packed(seconds, vector.nanos, rows, bytes, ({ packMicros }) =>
        packMicros(MAJORS, MINORS, ROWS, rows.length, PACKED),
      )
    )
      return;
    throw this.misfit('a value to the nanosecond, or beyond the year 294000,');
  }

  private writeDecimals(vector: DecimalVector, rows: Int32Array, { view, bytes }: ByteWriter): void {
    const { width, logical } = this.leaf;
    const scale = logical.kind === 'decimal' ? logical.scale : 0;
    const { units, scales } = vector;
    const isLong = this.leaf.physical === 'INT64';
    if (
      isLong &&
      packed(units, scales, rows, bytes, ({ packUnits }) =>
        packUnits(MAJORS, MINORS, ROWS, rows.length, scale, PACKED),
      )
    )
      return;
    for (let index = 0, at = 0; index < rows.length; index++, at += width) {
      const row = rows[index];
      const value =
        scales[row] === scale
          ? units[row]
          : scales[row] < scale
            ? units[row] * 10 ** (scale - scales[row])
            : NaN;
      if (isLong || !(Math.abs(value) <= Number.MAX_SAFE_INTEGER))
        this.writeWide(unitsAt(vector, row), scales[row], scale, bytes.subarray(at, at + width));
      else {
        for (let sign = at; sign < at + width - 8; sign++) bytes[sign] = value < 0 ? 0xff : 0;
        view.setInt32(at + width - 8, Math.floor(value / 2 ** 32));
        view.setInt32(at + width - 4, value);
      }
    }
  }

  private writeWide(units: bigint, from: number, scale: number, into: Buffer): void {
    const bits = into.length * 8;
    const value = from <= scale ? units * 10n ** BigInt(scale - from) : undefined;
    if (value === undefined || BigInt.asIntN(bits, value) !== value)
      throw this.misfit(decimalText(units, from));
    if (this.leaf.physical === 'INT64') into.writeBigInt64LE(value);
    else
      into.write(
        BigInt.asUintN(bits, value)
          .toString(16)
          .padStart(into.length * 2, '0'),
        'hex',
      );
  }

  private misfit(what: string): DataError {
    return new DataError(`${what} does not fit Parquet's ${typeName(this.field.type)}`, {
      column: this.field.name,
      remedy: 'give the column another type with --types',
    });
  }
}

/** Has the kernel make 64-bit integers of the rows. False when it cannot. */
function packed(
  majors: Float64Array,
  minors: Int32Array,
  rows: Int32Array,
  into: Buffer,
  pack: (kernel: KernelExports) => number,
): boolean {
  const kernel = sharedKernel();
  const rowCount = (rows.at(-1) ?? -1) + 1;
  kernel.put(MAJORS, majors, rowCount);
  kernel.put(MINORS, minors, rowCount);
  kernel.put(ROWS, rows, rows.length);
  if (!pack(kernel.exports)) return false;
  kernel.take(PACKED, into, rows.length * 8);
  return true;
}

function moved(seconds: Float64Array, rows: Int32Array, move: (second: number) => number): Float64Array {
  for (let index = 0; index < rows.length; index++) movedSeconds[rows[index]] = move(seconds[rows[index]]);
  return movedSeconds;
}

function writeInts(values: Int32Array, rows: Int32Array, bytes: Buffer, isLegacyDate: boolean): void {
  const words = wordsOf(bytes);
  if (rows.at(-1) === rows.length - 1) words.set(values.subarray(0, rows.length));
  else for (let index = 0; index < rows.length; index++) words[index] = values[rows[index]];
  if (isLegacyDate)
    for (let index = 0; index < rows.length; index++) words[index] = toLegacyDay(words[index]);
}

function writeDoubles(values: Float64Array, rows: Int32Array, view: DataView, width: number): void {
  if (width === 8 && rows.at(-1) === rows.length - 1)
    new Float64Array(view.buffer, view.byteOffset, rows.length).set(values.subarray(0, rows.length));
  else if (width === 8)
    for (let index = 0; index < rows.length; index++) view.setFloat64(index * 8, values[rows[index]], true);
  else
    for (let index = 0; index < rows.length; index++) view.setFloat32(index * 4, values[rows[index]], true);
}
