import type { Scratch } from '../columns/scratch.js';
import { MAX_PRECISION, LONG, type DataType } from '../columns/types.js';
import { decimalVector, narrowed, type DecimalVector } from '../columns/vectors.js';
import { HeapDoubles } from '../kernels/heap-doubles.js';
import { mergeUnits } from '../kernels/totals.js';

/** Those that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const MAX_LONG = 2n ** 63n - 1n;

/**
 * An exact number for each group, all with as many decimals as the longest that was met. Nearly all the work is done
 * in `units`, which are safe integers; what does not fit there goes to `carries`.
 */
export class Decimals {
  scale = 0;
  readonly units = new HeapDoubles();
  readonly carries = new Map<number, bigint>();

  reserve(count: number): void {
    this.units.reserve(count);
  }

  clear(): void {
    this.units.clear();
    this.carries.clear();
    this.scale = 0;
  }

  at(group: number): bigint {
    return BigInt(this.units.at(group)) + (this.carries.get(group) ?? 0n);
  }

  set(group: number, units: bigint): void {
    const small = Number(units);
    const fits = Math.abs(small) <= MAX_SAFE;
    this.units.set(group, fits ? small : 0);
    if (fits) this.carries.delete(group);
    else this.carries.set(group, units);
  }

  /** Adds a safe integer of units at any scale. */
  add(group: number, units: number, scale: number): void {
    const addend = scale === this.scale ? units : this.aligned(units, scale);
    const sum = this.units.at(group) + addend;
    if (Math.abs(sum) <= MAX_SAFE) this.units.set(group, sum);
    else this.addWide(group, BigInt(units), scale);
  }

  /** Adds `units[i]`, which are safe integers, to `groups[i]`. */
  addAll(groups: Int32Array, units: Float64Array, scale: number): void {
    this.raiseScale(scale);
    const addends = scale === this.scale ? units : units.map((own) => this.aligned(own, scale));
    for (const index of mergeUnits(groups, addends, this.units)) this.add(groups[index], units[index], scale);
  }

  addWide(group: number, units: bigint, scale: number): void {
    this.set(group, this.alignedWide(units, scale) + this.at(group));
  }

  /** Units at the common scale, which rises to `scale` if it is lower. NaN when they are no safe integer. */
  aligned(units: number, scale: number): number {
    this.raiseScale(scale);
    const power = this.scale - scale;
    const result = power < POWERS_OF_TEN.length ? units * POWERS_OF_TEN[power] : NaN;
    return Math.abs(result) <= MAX_SAFE ? result : NaN;
  }

  alignedWide(units: bigint, scale: number): bigint {
    this.raiseScale(scale);
    return scale === this.scale ? units : units * widePower(this.scale - scale);
  }

  /** `planned` with the decimals that were met, and widened if a number needs it. Whole numbers from text are longs. */
  typeFor(planned: DataType): DataType {
    let largest = 0n;
    for (const group of this.carries.keys()) {
      const units = this.at(group);
      if (units > largest || ~units > largest) largest = units < 0n ? ~units : units;
    }
    const declared = planned.kind === 'decimal' ? planned : { precision: undefined, scale: undefined };
    if (declared.scale === undefined && this.scale === 0 && largest <= MAX_LONG) return LONG;
    this.raiseScale(declared.scale ?? 0);
    const precision = Math.max(declared.precision ?? MAX_PRECISION, String(largest).length, this.scale);
    return { kind: 'decimal', precision, scale: this.scale };
  }

  read(groups: Int32Array, nulls: Uint8Array, scratch: Scratch): DecimalVector {
    const units = this.units.pick(groups, scratch.doubles());
    const wide = new Map<number, bigint>();
    for (let row = 0; row < groups.length && this.carries.size > 0; row++)
      if (this.carries.has(groups[row])) units[row] = narrowed(this.at(groups[row]), row, wide);
    return decimalVector(units, scratch.ints().fill(this.scale), nulls, wide);
  }

  /** Gives all numbers at least so many decimals. */
  raiseScale(scale: number): void {
    const { units, carries, scale: before } = this;
    if (scale <= before) return;
    this.scale = scale;
    for (const [group, carry] of carries) carries.set(group, this.alignedWide(carry, before));
    for (let group = 0; group < units.length; group++) {
      const own = units.at(group);
      if (own === 0) continue;
      units.set(group, 0);
      this.add(group, own, before);
    }
  }
}

const widePowers: bigint[] = [];

function widePower(power: number): bigint {
  return (widePowers[power] ??= 10n ** BigInt(power));
}

/** The double nearest to `units / 10 ** scale / divisor`. */
export function quotient(units: number | bigint, scale: number, divisor: number): number {
  const whole = scale < POWERS_OF_TEN.length ? POWERS_OF_TEN[scale] * divisor : Infinity;
  const small = Number(units);
  if (Math.abs(small) <= MAX_SAFE && (whole <= MAX_SAFE || (divisor === 1 && whole < Infinity)))
    return small / whole;
  if (divisor === 1) return Number(`${units}e${-scale}`);
  // Far more digits than a double has, so that cutting them off cannot change how it rounds.
  const extra = 60;
  return Number(`${(BigInt(units) * widePower(extra)) / BigInt(divisor)}e${-scale - extra}`);
}
