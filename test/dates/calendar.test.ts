import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  addMonths,
  fiscalOf,
  isoWeekOf,
  lastDayOfMonth,
  nextDay,
  startOfUnit,
  yearWeekLabel,
} from '../../src/dates/calendar.js';
import {
  civilOf,
  dayOfYear,
  daysInMonth,
  epochDayOf,
  isoWeekday,
  MAX_READ_DAY,
  MIN_READ_DAY,
} from '../../src/dates/civil.js';
import { isKnownLocale, monthOfName, weekdayName, weekdayOfName } from '../../src/dates/names.js';
import { dateText, timestampText } from '../../src/dates/text.js';
import { dayOf } from './support.js';

test('every day from 0001 to 9999 has the right date, weekday and week', () => {
  const clock = new Date(0);
  const wrong = [];
  let [week, weekYear, ordinal] = [0, 1, 0];
  for (let epochDay = MIN_READ_DAY; epochDay <= MAX_READ_DAY; epochDay++) {
    clock.setTime(epochDay * 86_400_000);
    const [year, month, day] = [clock.getUTCFullYear(), clock.getUTCMonth() + 1, clock.getUTCDate()];
    const weekday = clock.getUTCDay() || 7;
    ordinal = month === 1 && day === 1 ? 1 : ordinal + 1;
    // Week 1 starts on the Monday from December 29 to January 4.
    if (weekday === 1 && month === 12 && day >= 29) [week, weekYear] = [1, year + 1];
    else if (weekday === 1 && ordinal <= 4) [week, weekYear] = [1, year];
    else if (weekday === 1) week++;
    const civil = civilOf(epochDay);
    const iso = isoWeekOf(epochDay);
    const right =
      civil.year === year &&
      civil.month === month &&
      civil.day === day &&
      epochDayOf(year, month, day) === epochDay &&
      isoWeekday(epochDay) === weekday &&
      dayOfYear(epochDay) === ordinal &&
      iso.week === week &&
      iso.year === weekYear;
    if (!right && wrong.length < 10) wrong.push(epochDay);
  }
  expect(wrong).toEqual([]);
}, 60_000);

test('days round-trip over all of int32', () => {
  const roundTrips = fc.property(fc.integer(), (epochDay) => {
    const { year, month, day } = civilOf(epochDay);
    expect(epochDayOf(year, month, day)).toBe(epochDay);
    expect(day).toBeLessThanOrEqual(daysInMonth(year, month));
    expect(isoWeekday(epochDay + 1)).toBe((isoWeekday(epochDay) % 7) + 1);
  });
  fc.assert(roundTrips, { seed: 1, numRuns: 2000 });
  expect([dateText(2 ** 31 - 1), dateText(-(2 ** 31))]).toEqual(['+5881580-07-11', '-5877641-06-23']);
});

test('a timestamp before 1970 keeps its fraction', () => {
  expect(timestampText(-1, 250_000_000)).toBe('1969-12-31 23:59:59.25');
});

test('months keep the day where they can', () => {
  expect(dateText(addMonths(dayOf('2020-01-31'), 1))).toBe('2020-02-29');
  expect(dateText(addMonths(dayOf('2019-02-28'), 1))).toBe('2019-03-28');
  expect(dateText(addMonths(dayOf('0001-01-31'), -23))).toBe('-0001-02-28');
  expect(dateText(lastDayOfMonth(dayOf('1900-02-01')))).toBe('1900-02-28');
});

test('weeks', () => {
  expect(dateText(nextDay(dayOf('2024-03-05'), 2))).toBe('2024-03-12');
  expect(yearWeekLabel(dayOf('2024-12-30'))).toBe('2025-W01');
  expect(dateText(startOfUnit(dayOf('2024-03-05'), 'week', { weekStart: 7, fiscalStart: 1 }))).toBe(
    '2024-03-03',
  );
});

test('a fiscal year is named after its end', () => {
  expect(fiscalOf(dayOf('2023-10-01'), 10)).toEqual({ year: 2024, quarter: 1 });
  expect(fiscalOf(dayOf('2023-10-01'), 1)).toEqual({ year: 2023, quarter: 4 });
  const start = (unit) => dateText(startOfUnit(dayOf('2024-01-15'), unit, { weekStart: 1, fiscalStart: 2 }));
  expect([start('quarter'), start('year')]).toEqual(['2023-11-01', '2023-02-01']);
});

test('names', () => {
  expect([' su ', 'TUE', 'Friday', 'Frid', ''].map(weekdayOfName)).toEqual([7, 2, 5, undefined, undefined]);
  expect(['oct', 'Sept', 'JUNE', 'ju'].map(monthOfName)).toEqual([10, 9, 6, undefined]);
  expect([weekdayName(2, 'short'), weekdayName(2, 'full', 'de')]).toEqual(['Tue', 'Dienstag']);
  expect(['de-AT', 'xx', 'de_DE'].map(isKnownLocale)).toEqual([true, false, false]);
});
