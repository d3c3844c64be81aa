/** `--fill` gives every series a row in every period. Rows without a date stay as they are. */
import { SECONDS_PER_DAY } from '../dates/civil.js';
import { dateText } from '../dates/text.js';
import { DataError } from '../shared/errors.js';
import { sortedSpans } from '../kernels/sort-spans.js';
import { countText } from './limits.js';
import { periodAt, startDayOf, type Periods } from './periods.js';
import { SpanTable } from './span-table.js';
import { entriesOf, pickSpans, type Spans } from './spans.js';
import type { FillBounds } from './spec.js';
import type { RangeContents } from './tasks.js';

/** The rows of a filled result: those without a period, then each of `keys` in each period. */
export interface Grid {
  readonly undated: number;
  readonly firstPeriod: number;
  readonly lastPeriod: number;
  /** In order. */
  readonly keys: Spans;
}

interface DaySpan {
  readonly firstDay: number;
  readonly lastDay: number;
}

/** A longer run of missing periods is taken for the work of a placeholder like 9999-12-31. */
const MAX_GAP_PERIODS = 1_000_000;
/** So is one of over 500 years, unless both ends of the range were asked for. */
const MAX_GAP_DAYS = 500 * 365.25;
/** More would fill a disk sooner than be of use. */
const MAX_FILLED_ROWS = 1_000_000_000;

/** Learns which periods and series a result has, a range at a time and in order. */
export class Filling {
  private readonly keys = new SpanTable();
  private undated = 0;
  private first: number;
  private latest: number | undefined;
  /** The periods on either side of the longest run of missing ones. */
  private gap = [0, 0];

  constructor(
    private readonly periods: Periods,
    private readonly bounds: FillBounds,
    private readonly days: DaySpan,
  ) {
    this.first = bounds.sinceSec === undefined ? Infinity : periodAt(periods, bounds.sinceSec);
  }

  add({ undated, periods, keys }: RangeContents): void {
    this.undated += undated;
    this.keys.numberEntries(entriesOf(keys));
    for (const period of periods) {
      this.first = Math.min(this.first, period);
      this.reach(period);
      this.latest = period;
    }
  }

  /** Undefined when there is nothing to fill. */
  finish(): Grid | undefined {
    const { periods, bounds, undated, first } = this;
    const until = bounds.untilSec === undefined ? -Infinity : periodAt(periods, bounds.untilSec);
    const last = Math.max(this.latest ?? -Infinity, until);
    const all = this.keys.spans();
    const order = sortedSpans(all);
    if (first > last || order.length === 0) return undefined;
    this.reach(last + 1);
    this.check(undated + (last - first + 1) * order.length);
    return { undated, firstPeriod: first, lastPeriod: last, keys: pickSpans(all, order) };
  }

  private reach(period: number): void {
    const before = this.latest ?? this.first - 1;
    if (period - before > this.gap[1] - this.gap[0]) this.gap = [before, period];
  }

  private check(rowCount: number): void {
    const { periods, days } = this;
    const { sinceSec, untilSec } = this.bounds;
    const firstDay = Math.min(days.firstDay, Math.floor((sinceSec ?? Infinity) / SECONDS_PER_DAY));
    const lastDay = Math.max(days.lastDay, Math.floor((untilSec ?? -Infinity) / SECONDS_PER_DAY));
    const filling = (): string => `--fill from ${dateText(firstDay)} to ${dateText(lastDay)}`;
    const [before, after] = this.gap;
    const gapDays = startDayOf(periods, after) - startDayOf(periods, before);
    const isBounded = sinceSec !== undefined && untilSec !== undefined;
    if (after - before > MAX_GAP_PERIODS || (gapDays > MAX_GAP_DAYS && !isBounded)) {
      throw new DataError(
        `${filling()} would add ${countText(after - before - 1)} empty ${periodsText(periods)} in a row`,
        {
          remedy:
            'if one of those dates is a placeholder, leave it out with --until or --since before the grouping',
        },
      );
    }
    if (rowCount > MAX_FILLED_ROWS) {
      throw new DataError(
        `${filling()} would make ${countText(rowCount)} rows; the most is ${countText(MAX_FILLED_ROWS)}`,
        { remedy: 'narrow it with --since and --until, or use a longer period or fewer --by columns' },
      );
    }
  }
}

function periodsText({ unit, every }: Periods): string {
  return every > 1 ? 'periods' : `${unit}s`;
}
