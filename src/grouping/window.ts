import { withRoom } from './arrays.js';

/** Rows are numbered from 1, so that zeroed arrays point at none. */
const NONE = 0;

/**
 * Combines, for each series, the values of its last `length` periods. Nothing is ever subtracted, so it serves `min`
 * and `max` too, and a huge double leaves no trace once it is out. Each window is a queue made of two stacks: a row of
 * the older one holds the total from itself to that stack's end, and the newer one has a single running total. The
 * cost of a row does not grow with `length`.
 */
export class MovingTotals<Value> {
  // By row.
  private readonly values: (Value | undefined)[] = [undefined];
  private periods: Float64Array = new Float64Array(0);
  private nexts: Int32Array = new Int32Array(0);
  // By series.
  private oldest: Int32Array = new Int32Array(0);
  private firstOfNewer: Int32Array = new Int32Array(0);
  private newest: Int32Array = new Int32Array(0);
  private counts: Int32Array = new Int32Array(0);
  private readonly newerTotals: (Value | undefined)[] = [];

  constructor(
    private readonly length: number,
    private readonly combine: (earlier: Value, later: Value) => Value,
  ) {}

  /** Moves a series' window on to a later period, with its value if it has one, and returns the window's total. */
  advance(series: number, period: number, value: Value | undefined): Value | undefined {
    while (this.newerTotals.length <= series) this.newerTotals.push(undefined);
    if (series >= this.oldest.length) this.reserveSeries(series + 1);
    if (value !== undefined) this.push(series, period, value);
    const { oldest, firstOfNewer } = this;
    while (oldest[series] !== NONE && this.periods[oldest[series]] <= period - this.length)
      this.shift(series);
    const older = oldest[series] === firstOfNewer[series] ? undefined : this.values[oldest[series]];
    return this.joined(older, this.newerTotals[series]);
  }

  /** How many values a series' window holds. */
  countOf(series: number): number {
    return this.counts[series];
  }

  private reserveSeries(count: number): void {
    this.oldest = withRoom(this.oldest, count);
    this.firstOfNewer = withRoom(this.firstOfNewer, count);
    this.newest = withRoom(this.newest, count);
    this.counts = withRoom(this.counts, count);
  }

  private push(series: number, period: number, value: Value): void {
    const row = this.values.push(value) - 1;
    this.periods = withRoom(this.periods, row + 1);
    this.nexts = withRoom(this.nexts, row + 1);
    this.periods[row] = period;
    if (this.oldest[series] === NONE) this.oldest[series] = row;
    else this.nexts[this.newest[series]] = row;
    this.firstOfNewer[series] ||= row;
    this.newest[series] = row;
    this.newerTotals[series] = this.joined(this.newerTotals[series], value);
    this.counts[series]++;
  }

  private shift(series: number): void {
    const row = this.oldest[series];
    if (row === this.firstOfNewer[series]) this.turnOver(series);
    this.values[row] = undefined;
    this.oldest[series] = this.nexts[row];
    this.counts[series]--;
  }

  /** Makes the newer stack the older one. */
  private turnOver(series: number): void {
    const rows: number[] = [];
    for (let row = this.firstOfNewer[series]; row !== NONE; row = this.nexts[row]) rows.push(row);
    let total: Value | undefined;
    for (const row of rows.reverse()) this.values[row] = total = this.joined(this.values[row], total);
    this.firstOfNewer[series] = NONE;
    this.newerTotals[series] = undefined;
  }

  private joined(earlier: Value | undefined, later: Value | undefined): Value | undefined {
    return earlier === undefined ? later : later === undefined ? earlier : this.combine(earlier, later);
  }
}
