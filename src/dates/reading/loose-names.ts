/** The names that a detected spelling accepts: every usual length, in the locale's language and in English. */
import { halfDayNames, monthNames, weekdayNames } from '../names.js';

type Entry = [name: string, value: number];

/** Months count from 1. */
export function looseMonths(locale: string | undefined): Entry[] {
  const forms = [locale, undefined].flatMap((tag) =>
    (['in-date', 'alone'] as const).flatMap((form) => [
      monthNames('full', tag, form),
      monthNames('short', tag, form),
    ]),
  );
  return withDots([...forms.flatMap(numbered), ['Sept', 9]]);
}

/** ISO weekdays. */
export function looseWeekdays(locale: string | undefined): Entry[] {
  const forms = [locale, undefined].flatMap((tag) => [weekdayNames('full', tag), weekdayNames('short', tag)]);
  return withDots([...forms.flatMap(numbered), ['Tues', 2], ['Weds', 3], ['Thur', 4], ['Thurs', 4]]);
}

/** 1 is AM and 2 is PM. */
export function looseHalfDays(locale: string | undefined): Entry[] {
  return [halfDayNames(locale), halfDayNames(), ['a.m.', 'p.m.']].flatMap(numbered);
}

export function numbered(names: string[]): Entry[] {
  return names.map((name, index) => [name, index + 1]);
}

/** An abbreviation may or may not end in a dot. */
function withDots(entries: Entry[]): Entry[] {
  return entries.flatMap(([name, value]): Entry[] => {
    const bare = name.replace(/\.$/, '');
    return [
      [bare, value],
      [`${bare}.`, value],
    ];
  });
}
