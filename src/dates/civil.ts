/** The proleptic Gregorian calendar. A day is counted from 1970-01-01; the year before 1 is 0. */

export const SECONDS_PER_DAY = 86_400;
/** 0001-01-01 */
export const MIN_READ_DAY = -719_162;
/** 9999-12-31 */
export const MAX_READ_DAY = 2_932_896;
/** The calendar repeats, weekdays included, every 400 years. */
export const DAYS_PER_CYCLE = 146_097;

/** From 0000-03-01. Years that start in March have their leap day last, which keeps the sums simple. */
const DAYS_BEFORE_EPOCH = 719_468;

export interface CivilDate {
  year: number;
  month: number;
  day: number;
}

export function epochDayOf(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const marchMonth = month > 2 ? month - 3 : month + 9;
  const centuries = marchYear >= 0 ? (marchYear / 100) | 0 : Math.floor(marchYear / 100);
  const leapDays = (marchYear >> 2) - centuries + (centuries >> 2);
  return marchYear * 365 + leapDays + (((153 * marchMonth + 2) / 5) | 0) + day - 1 - DAYS_BEFORE_EPOCH;
}

export function civilOf(epochDay: number): CivilDate {
  const shifted = epochDay + DAYS_BEFORE_EPOCH;
  const cycle = Math.floor(shifted / DAYS_PER_CYCLE) | 0;
  const dayOfCycle = (shifted - cycle * DAYS_PER_CYCLE) | 0;
  const century = ((4 * dayOfCycle + 3) / DAYS_PER_CYCLE) | 0;
  const dayOfCentury = dayOfCycle - century * 36_524;
  const yearOfCentury = ((4 * dayOfCentury + 3) / 1461) | 0;
  const dayOfMarchYear = dayOfCentury - ((1461 * yearOfCentury) >> 2);
  const marchMonth = ((5 * dayOfMarchYear + 2) / 153) | 0;
  return {
    year: cycle * 400 + century * 100 + yearOfCentury + (marchMonth < 10 ? 0 : 1),
    month: marchMonth < 10 ? marchMonth + 3 : marchMonth - 9,
    day: dayOfMarchYear - (((153 * marchMonth + 2) / 5) | 0) + 1,
  };
}

export function daysInMonth(year: number, month: number): number {
  // Odd months are long up to July, even months from August.
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return (year & 3) === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Monday is 1, Sunday 7. */
export function isoWeekday(epochDay: number): number {
  return ((((epochDay % 7) | 0) + 10) % 7) + 1;
}

export function dayOfYear(epochDay: number): number {
  return epochDay - epochDayOf(civilOf(epochDay).year, 1, 1) + 1;
}
