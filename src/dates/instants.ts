import { startOfUnit, type CalendarRules, type CalendarUnit } from './calendar.js';
import { civilOf, daysInMonth, SECONDS_PER_DAY } from './civil.js';
import type { Zone } from './zone.js';

/** Spark counts the part of a month in months of 31 days. */
const SECONDS_PER_MONTH = 31 * SECONDS_PER_DAY;

/** Spark's `date_trunc`. Up to a day, a repeated local time keeps the offset that the instant had. */
export function truncateInstant(
  epochSec: number,
  unit: CalendarUnit | 'hour' | 'minute',
  zone: Zone,
  rules: CalendarRules,
): number {
  const offsetSec = zone.offsetAt(epochSec);
  const localSec = epochSec + offsetSec;
  if (unit === 'minute' || unit === 'hour' || unit === 'day') {
    const unitSec = unit === 'minute' ? 60 : unit === 'hour' ? 3600 : SECONDS_PER_DAY;
    return zone.toEpochSec(Math.floor(localSec / unitSec) * unitSec, offsetSec);
  }
  return zone.startOfDay(startOfUnit(Math.floor(localSec / SECONDS_PER_DAY), unit, rules));
}

/** Spark's `months_between`, rounded to eight places. */
export function monthsBetween(aSec: number, bSec: number, zone: Zone): number {
  const aDay = zone.dayOf(aSec);
  const bDay = zone.dayOf(bSec);
  const a = civilOf(aDay);
  const b = civilOf(bDay);
  const months = (a.year - b.year) * 12 + a.month - b.month;
  const bothEndMonths = a.day === daysInMonth(a.year, a.month) && b.day === daysInMonth(b.year, b.month);
  if (a.day === b.day || bothEndMonths) return months;
  const timeOfDayGapSec = aSec - zone.startOfDay(aDay) - (bSec - zone.startOfDay(bDay));
  const exact = months + ((a.day - b.day) * SECONDS_PER_DAY + timeOfDayGapSec) / SECONDS_PER_MONTH;
  // Adding 0 turns -0 into 0.
  return Math.round(exact * 1e8) / 1e8 + 0;
}
