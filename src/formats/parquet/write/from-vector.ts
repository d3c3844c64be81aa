/** The vectors that steps make, as physical values. */
import type { Zone } from '../../../dates/zone.js';
import { DataError } from '../../../errors.js';
import type { ByteWriter } from '../../../table/byte-writer.js';
import { decimalText } from '../../../table/number-text.js';
import { typeName, type Field } from '../../../table/types.js';
import { BATCH_ROWS, EACH_ROW, NO_NULLS, textEntries, unitsAt } from '../../../table/vectors.js';
import type { DecimalVector, TimestampVector, Vector } from '../../../table/vectors.js';
import { toLegacyDay, toLegacySecond, type LegacyCalendar } from '../legacy-calendar.js';
import type { Values } from '../read/spec.js';
import type { Leaf } from '../schema.js';
import type { Picked } from './picked.js';

const ALL_PRESENT = new Int32Array(BATCH_ROWS).fill(1);
/** What 64 bits of microseconds span. */
const MAX_SECONDS = 9_223_372_036_853;

/** Gives one new column its physical values. */
export class VectorPicker {
  private readonly definitions = new Int32Array(BATCH_ROWS);
  private readonly rows = new Int32Array(BATCH_ROWS);
  private readonly picks = new Int32Array(BATCH_ROWS);

  constructor(
    private readonly field: Field,
    private readonly leaf: Leaf,
    private readonly zone: Zone,
    private readonly calendar: LegacyCalendar | undefined,
  ) {}

  /** The result lasts until the next call, or until `out` is written to again. */
  pick(vector: Vector, selected: Int32Array, out: ByteWriter): Picked {
    const rows = vector.nulls === NO_NULLS ? selected : this.presentRows(vector.nulls, selected);
    const definitions = rows === selected ? ALL_PRESENT : this.definitions;
    const [levelCount, valueCount] = [selected.length, rows.length];
    const isDictionary = vector.kind === 'texts' && vector.codes !== EACH_ROW;
    if (isDictionary)
      for (let index = 0; index < valueCount; index++) this.picks[index] = vector.codes[rows[index]];
    const picks = isDictionary ? this.picks : vector.kind === 'texts' ? rows : EACH_ROW;
    const values = vector.kind === 'texts' ? vector.entries : this.physical(vector, rows, out);
    return { levelCount, repetitions: definitions, definitions, valueCount, values, picks, isDictionary };
  }

  private presentRows(nulls: Uint8Array, selected: Int32Array): Int32Array {
    const { definitions, rows } = this;
    let count = 0;
    for (let index = 0; index < selected.length; index++) {
      rows[count] = selected[index];
      count += definitions[index] = 1 - nulls[selected[index]];
    }
    return rows.subarray(0, count);
  }

  private physical(vector: Exclude<Vector, { kind: 'texts' }>, rows: Int32Array, out: ByteWriter): Values {
    const { width } = this.leaf;
    out.length = 0;
    out.reserve(rows.length * width);
    const { view, bytes } = out;
    if (vector.kind === 'timestamps') this.writeTimestamps(vector, rows, view);
    else if (vector.kind === 'decimals') this.writeDecimals(vector, rows, out);
    else if (vector.kind === 'doubles') writeDoubles(vector.values, rows, view, width);
    else if (width === 1)
      for (let index = 0; index < rows.length; index++) bytes[index] = vector.values[rows[index]];
    else
      writeInts(vector.values, rows, view, this.field.type.kind === 'date' && this.calendar?.dates === true);
    return textEntries(bytes, EACH_ROW, EACH_ROW, rows.length);
  }

  private writeTimestamps({ seconds, nanos }: TimestampVector, rows: Int32Array, view: DataView): void {
    const { clock } = this.field.type as { clock: string };
    const calendar = clock === 'instant' && this.calendar?.dates ? this.calendar : undefined;
    for (let index = 0; index < rows.length; index++) {
      let second = seconds[rows[index]];
      const micro = (nanos[rows[index]] / 1000) | 0;
      if (micro * 1000 !== nanos[rows[index]] || Math.abs(second) > MAX_SECONDS)
        throw this.misfit('a value to the nanosecond, or beyond the year 294000,');
      if (clock === 'shifted') second += this.zone.offsetAt(second);
      else if (calendar) second = toLegacySecond(second, calendar);
      // The product is rounded, but its low word is exact in 32 bits, and that puts the high word right.
      const low = (Math.imul(second, 1e6) + micro) >>> 0;
      view.setUint32(index * 8, low, true);
      view.setInt32(index * 8 + 4, Math.round((second * 1e6 + micro - low) / 2 ** 32), true);
    }
  }

  private writeDecimals(vector: DecimalVector, rows: Int32Array, { view, bytes }: ByteWriter): void {
    const { width, logical } = this.leaf;
    const scale = logical.kind === 'decimal' ? logical.scale : 0;
    const { units, scales } = vector;
    for (let index = 0, at = 0; index < rows.length; index++, at += width) {
      const row = rows[index];
      const value =
        scales[row] === scale
          ? units[row]
          : scales[row] < scale
            ? units[row] * 10 ** (scale - scales[row])
            : NaN;
      if (!(Math.abs(value) <= Number.MAX_SAFE_INTEGER))
        this.writeWide(unitsAt(vector, row), scales[row], scale, bytes.subarray(at, at + width));
      else if (this.leaf.physical === 'INT64') {
        view.setInt32(at, value, true);
        view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
      } else {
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

function writeInts(values: Int32Array, rows: Int32Array, view: DataView, isLegacyDate: boolean): void {
  for (let index = 0; index < rows.length; index++) {
    view.setInt32(index * 4, isLegacyDate ? toLegacyDay(values[rows[index]]) : values[rows[index]], true);
  }
}

function writeDoubles(values: Float64Array, rows: Int32Array, view: DataView, width: number): void {
  if (width === 8)
    for (let index = 0; index < rows.length; index++) view.setFloat64(index * 8, values[rows[index]], true);
  else
    for (let index = 0; index < rows.length; index++) view.setFloat32(index * 4, values[rows[index]], true);
}
