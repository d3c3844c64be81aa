import { HeapDoubles } from '../../kernels/heap-doubles.js';
import { addDoubles, mergeDoubles, mergeUnits, type Carry, type SumParts } from '../../kernels/totals.js';
import type { Batch } from '../../columns/batch.js';
import { DOUBLE, type Column } from '../../columns/types.js';
import { doubleVector } from '../../columns/vectors.js';
import { carriesOf, savedCarries } from '../carries.js';
import { emptySums, withPlainNaNs, type Accumulator, type ResultColumn, type State } from './accumulator.js';

/** Every finite double is a whole number of quanta, of which this many bits lie after the point. */
const QUANTUM_BITS = 1074;
const bits = new DataView(new ArrayBuffer(8));

/** The sum or mean of doubles. The sum is exact until it is rounded once at the end, so the rows' order cannot show. */
export class DoubleSum implements Accumulator {
  readonly ignoresOrder = true;
  private readonly parts: SumParts = [new HeapDoubles(), new HeapDoubles(), new HeapDoubles()];
  private readonly counts = new HeapDoubles();
  private readonly columns = [...this.parts, this.counts];
  /** In quanta. They take values that lie over thirty orders of magnitude from the rest, or would overflow. */
  private readonly carries = new Map<number, bigint>();

  constructor(
    private readonly column: Column,
    private readonly gives: 'sum' | 'avg',
  ) {}

  reserve(groupCount: number): void {
    for (const column of this.columns) column.reserve(groupCount);
  }

  add(batch: Batch, groups: Int32Array): void {
    addDoubles(
      { rows: batch.selected, groups },
      batch.doubles(this.column),
      this.parts,
      this.counts,
      this.carry,
    );
  }

  save(groupCount: number): State {
    const numbers = this.columns.map((column) => column.copy(groupCount));
    return { numbers, spans: savedCarries(this.carries, groupCount) };
  }

  merge({ numbers, spans }: State, groups: Int32Array): void {
    for (const part of numbers.slice(0, -1)) mergeDoubles(groups, part, this.parts, this.carry);
    for (const [index, carry] of carriesOf(spans)) this.addQuanta(groups[index], carry);
    mergeUnits(groups, numbers.at(-1)!, this.counts);
  }

  clear(): void {
    for (const column of this.columns) column.clear();
    this.carries.clear();
  }

  finish(firstFilled: number): ResultColumn {
    const isMean = this.gives === 'avg';
    return {
      type: DOUBLE,
      read: (groups, scratch) => {
        const [sums, losses, rests, counts] = this.columns.map((own) => own.pick(groups, scratch.doubles()));
        const { carries } = this;
        for (let row = 0; row < groups.length; row++) {
          if (!Number.isFinite(sums[row])) continue;
          const carry = carries.size > 0 ? (carries.get(groups[row]) ?? 0n) : 0n;
          if (rests[row] === 0 && carry === 0n) sums[row] += losses[row];
          else
            sums[row] = nearestDouble(
              quantaOf(sums[row]) + quantaOf(losses[row]) + quantaOf(rests[row]) + carry,
            );
          if (isMean && counts[row] > 0) sums[row] /= counts[row];
        }
        const nulls = emptySums(this.counts, groups, isMean ? Infinity : firstFilled, scratch);
        return doubleVector(withPlainNaNs(sums, groups.length), nulls);
      },
    };
  }

  private readonly carry: Carry = (group, amount) => this.addQuanta(group, quantaOf(amount));

  private addQuanta(group: number, quanta: bigint): void {
    this.carries.set(group, quanta + (this.carries.get(group) ?? 0n));
  }
}

function quantaOf(finite: number): bigint {
  bits.setFloat64(0, Math.abs(finite));
  const exponent = bits.getUint16(0) >> 4;
  // A normal number has a leading 1, which takes the place of its exponent.
  bits.setUint16(0, (bits.getUint16(0) & 15) | (exponent > 0 ? 16 : 0));
  const quanta = bits.getBigUint64(0) << BigInt(Math.max(0, exponent - 1));
  return finite < 0 ? -quanta : quanta;
}

function nearestDouble(quanta: bigint): number {
  if (quanta < 0n) return -nearestDouble(-quanta);
  const dropped = Math.max(0, quanta.toString(16).length * 4 - 64);
  const kept = quanta >> BigInt(dropped);
  // The last bit tells a tie from what lies just above one.
  const rounded = Number(kept << BigInt(dropped) === quanta ? kept : kept | 1n);
  // In two steps, since the whole power of two may not be a double.
  const power = dropped - QUANTUM_BITS;
  return rounded * 2 ** Math.ceil(power / 2) * 2 ** Math.floor(power / 2);
}
