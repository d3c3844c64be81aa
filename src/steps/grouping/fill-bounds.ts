import { SECONDS_PER_DAY } from '../../dates/civil.js';
import type { Periods } from '../../grouping/periods.js';
import type { FillBounds } from '../../grouping/spec.js';
import { parseBound } from '../kit/moment.js';
import type { StepContext } from '../kit/step.js';

export interface Bounds extends FillBounds {
  readonly sinceSql?: string;
  readonly untilSql?: string;
}

/** The tightest `--since` and `--until` before the grouping, back to where another date was picked. */
export function fillBounds({ chain, link, settings, zone }: StepContext, { lengthSec }: Periods): Bounds {
  const before = chain.slice(0, chain.indexOf(link));
  const picked = before.findLast(({ step }) => step === 'column')?.value;
  const lastOther = before.findLastIndex(({ step, value }) => step === 'column' && value !== picked);
  const start = lastOther < 0 ? 0 : before.findIndex(({ step }, at) => at > lastOther && step === 'column');

  function tightest(side: 'since' | 'until'): { localSec: number; sql: string } | undefined {
    const bounds = before
      .slice(start)
      .filter(({ step }) => step === side)
      .map(({ value }) => {
        const { epochDay, epochSec, sql } = parseBound(String(value), settings, side);
        const dayEnd = side === 'until' && epochSec === undefined;
        const localSec =
          epochSec === undefined ? epochDay * SECONDS_PER_DAY : epochSec + zone.offsetAt(epochSec);
        const instant = dayEnd
          ? `(to_timestamp(date_add(${sql}, 1)) - INTERVAL 1 SECOND)`
          : `to_timestamp(${sql})`;
        return {
          localSec: localSec + (dayEnd ? SECONDS_PER_DAY - 1 : 0),
          sql: lengthSec ? instant : `to_date(${sql})`,
        };
      });
    return bounds.sort((a, b) => a.localSec - b.localSec).at(side === 'since' ? -1 : 0);
  }

  const [since, until] = [tightest('since'), tightest('until')];
  return { sinceSec: since?.localSec, untilSec: until?.localSec, sinceSql: since?.sql, untilSql: until?.sql };
}
