/** Month and day names. English is built in, so that the usual run never starts Intl. */

export type NameWidth = 'short' | 'full';

/** Some languages inflect a month inside a date (`M`) and not when it stands alone (`L`). */
export type MonthForm = 'in-date' | 'alone';

const MONTHS = 'January February March April May June July August September October November December';
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday';

const cache = new Map<string, string[]>();

function isEnglish(locale: string | undefined): boolean {
  return locale === undefined || /^en(-us)?$/i.test(locale);
}

export function isKnownLocale(tag: string): boolean {
  try {
    return isEnglish(tag) || Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

/** Spark's spellings for `next_day`: two letters, three or all, in any case. */
export function weekdayOfName(text: string): number | undefined {
  const wanted = text.trim().toLowerCase();
  const index = weekdayNames('full').findIndex((name) =>
    [name.slice(0, 2), name.slice(0, 3), name].some((form) => form.toLowerCase() === wanted),
  );
  return index < 0 ? undefined : index + 1;
}

/** An English month, in any case, whole or cut to three letters or more. */
export function monthOfName(text: string): number | undefined {
  const wanted = text.trim().toLowerCase();
  const index = monthNames('full').findIndex((name) => name.toLowerCase().startsWith(wanted));
  return index < 0 || wanted.length < 3 ? undefined : index + 1;
}

export function weekdayName(isoWeekday: number, width: NameWidth, locale?: string): string {
  return weekdayNames(width, locale)[isoWeekday - 1];
}

/** Monday first. */
export function weekdayNames(width: NameWidth, locale?: string): string[] {
  return remembered(`weekday ${width} ${locale}`, () => {
    if (isEnglish(locale)) return english(WEEKDAYS, width);
    const week = Array.from({ length: 7 }, (_, index) => Date.UTC(2024, 0, 1 + index));
    return partsOf(week, 'weekday', { weekday: intlWidth(width), day: 'numeric', month: 'long' }, locale);
  });
}

export function monthNames(width: NameWidth, locale?: string, form: MonthForm = 'in-date'): string[] {
  return remembered(`month ${width} ${locale} ${form}`, () => {
    if (isEnglish(locale)) return english(MONTHS, width);
    const year = Array.from({ length: 12 }, (_, index) => Date.UTC(2024, index, 15));
    const month = intlWidth(width);
    if (form === 'in-date') {
      const names = partsOf(year, 'month', { month, day: 'numeric' }, locale);
      // Some languages number the month inside a date.
      if (/\p{L}/u.test(names[0])) return names;
    }
    const format = intlFormat({ month }, locale);
    return year.map((epochMs) => format.format(epochMs));
  });
}

/** The words for AM and PM. */
export function halfDayNames(locale?: string): string[] {
  return remembered(`half-day ${locale}`, () => {
    if (isEnglish(locale)) return ['AM', 'PM'];
    const times = [Date.UTC(2024, 0, 1, 9), Date.UTC(2024, 0, 1, 15)];
    return partsOf(times, 'dayPeriod', { hour: 'numeric', hourCycle: 'h12' }, locale);
  });
}

/** The words for BC and AD. */
export function eraNames(width: NameWidth, locale?: string): string[] {
  return remembered(`era ${width} ${locale}`, () => {
    if (isEnglish(locale)) return width === 'full' ? ['Before Christ', 'Anno Domini'] : ['BC', 'AD'];
    return partsOf([Date.UTC(-100, 0, 1), 0], 'era', { era: intlWidth(width), year: 'numeric' }, locale);
  });
}

function remembered(key: string, make: () => string[]): string[] {
  let names = cache.get(key);
  if (!names) cache.set(key, (names = make()));
  return names;
}

function english(names: string, width: NameWidth): string[] {
  return names.split(' ').map((name) => (width === 'full' ? name : name.slice(0, 3)));
}

function intlWidth(width: NameWidth): 'short' | 'long' {
  return width === 'full' ? 'long' : 'short';
}

function intlFormat(options: Intl.DateTimeFormatOptions, locale?: string): Intl.DateTimeFormat {
  // The second tag keeps the host's language from standing in for an unknown one.
  const tags = [locale ?? 'en-US', 'en-US'];
  return new Intl.DateTimeFormat(tags, { ...options, timeZone: 'UTC', calendar: 'gregory' });
}

function partsOf(
  epochMillis: number[],
  type: Intl.DateTimeFormatPartTypes,
  options: Intl.DateTimeFormatOptions,
  locale?: string,
): string[] {
  const format = intlFormat(options, locale);
  return epochMillis.map((ms) => format.formatToParts(ms).find((part) => part.type === type)?.value ?? '');
}
