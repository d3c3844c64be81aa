/** Recognises how one cell spells a date, whether or not that date exists. */
import { monthNames } from '../names.js';
import { looseHalfDays, looseMonths, looseWeekdays } from '../reading/loose-names.js';
import { NAMED_OFFSETS } from '../zone-abbreviations.js';

/** How the time of day is attached and punctuated. */
export interface ClockStyle {
  lead: string;
  mark: string;
  fractionMark: string;
}

export interface Shape {
  /** Shapes of one family have their fields in one order, and may share a column. */
  family: string;
  /** Patterns for the date; two when its month's name is both short and full. Day first, if it may be either. */
  dates: string[];
  /** Set when the cell starts with two numbers that may be day and month in either order. */
  numbers?: { mark: string; first: string; second: string; year: string };
  clock?: ClockStyle;
  halfDay: boolean;
  /** `abbreviation` is one that names an offset, with nothing beside it. */
  zone?: 'abbreviation' | 'other';
}

const MAX_DATE_LENGTH = 100;

/** Each form captures field, separator, field, separator, field and ending. `N` is a month's name. */
const FORMS: [fields: string, form: RegExp][] = [
  ['yMd', /^(\d{4})([-/.] ?)(\d\d?)(\2)(\d\d?)(\.(?= |$)|)(?!\d)/],
  ['dMy', /^(\d\d?)([-/.] ?)(\d\d?)(\2)(\d{4}|\d\d)()(?!\d)/],
  ['yMd', /^(\d{4}|\d\d)( ?[年년] ?)(\d\d?)( ?[月월] ?)(\d\d?)( ?[日号일])/],
  ['yMd', /^(\d{4})()(\d\d)()(\d\d)()(?!\d)/],
  ['dNy', /^(\d\d?)( de |\.? ?|[-/])([^\d ,./-]+\.??)( de |,? ?|[-/.])(\d{4}|\d\d)()(?!\d)/],
  ['Ndy', /^([^\d ,./-]+\.?)([-/ ]?)(\d\d?)(, ?|[-/ ])(\d{4}|\d\d)()(?!\d)/],
  ['yNd', /^(\d{4})(\.? |[-/])([^\d ,./-]+\.?)([-/ ])(\d\d?)(\.?)(?!\d)/],
];

const CLOCK =
  /^(,? at | - |, ?|[ T:_]?)(?:\d\d?([:.])\d\d(?:\2\d\d(?:([.,])\d+)?)?|(?<=[T _])(\d{6}|\d{4})(?:\.\d+)?|\d\d?(?= ?[ap]\.?m))/i;
const ZONE = /^(?: ?(?:Z|[+-]\d\d(?::?\d\d)?))?(?: [A-Z][\w/+:-]+)?(?: \([^()]*\))?$/i;
/** As in syslog's `Jan 31 10:00:00`, where 10 is no year. */
const CLOCK_IN_PLACE_OF_YEAR = /^\D*\d\d?\D* \d\d:/;
const ZONE_AFTER_DATE = /^ ?(?:[+-]\d\d:?\d\d|Z|UTC|GMT)$/;

export class ShapeFinder {
  private months: Set<string> | undefined;
  private weekdays: string[] | undefined;

  constructor(private readonly locale: string | undefined) {}

  find(cell: string): Shape | undefined {
    if (cell.length > MAX_DATE_LENGTH || !/\d\d/.test(cell)) return undefined;
    const text = cell.replace(/\s+/g, ' ').trim();
    return this.findBare(text) ?? this.findBare(this.withoutWeekday(text));
  }

  private withoutWeekday(text: string): string {
    if (/^\d.*\d$/.test(text)) return '';
    this.weekdays ??= lowerNames(looseWeekdays(this.locale));
    const lower = text.toLowerCase();
    const first = this.weekdays.find((name) => lower.startsWith(name));
    if (first) return text.slice(first.length).replace(/^,? ?/, '');
    const last = this.weekdays.find((name) => lower.endsWith(name) || lower.endsWith(`(${name})`));
    return last ? text.slice(0, lower.lastIndexOf(last)).replace(/,? ?\(?$/, '') : '';
  }

  private findBare(text: string): Shape | undefined {
    if (CLOCK_IN_PLACE_OF_YEAR.test(text)) return undefined;
    for (const [fields, form] of FORMS) {
      const match = form.exec(text);
      const dates = match ? this.datePatterns(fields, match.slice(1)) : [];
      const time = match && dates.length > 0 && this.findTime(text.slice(match[0].length), match[2] === '');
      if (!time) continue;
      const [, first, separator, second, , year] = match;
      if (fields !== 'dMy')
        return { family: separator === '' && fields === 'yMd' ? 'compact' : fields, dates, ...time };
      return { family: separator[0], dates, numbers: { mark: separator[0], first, second, year }, ...time };
    }
    return undefined;
  }

  private datePatterns(fields: string, parts: string[]): string[] {
    const compact = fields === 'yMd' && parts[1] === '';
    const monthLetters = fields.includes('N') ? this.monthLetters(parts[fields.indexOf('N') * 2]) : [''];
    const lettersOf = (field: string, text: string, month: string): string =>
      field === 'y' ? 'y'.repeat(text.length) : field === 'N' ? month : field.repeat(compact ? 2 : 1);
    return monthLetters.map((month) =>
      [...fields]
        .map((field, at) => lettersOf(field, parts[at * 2], month) + literal(parts[at * 2 + 1]))
        .join(''),
    );
  }

  private monthLetters(name: string): string[] {
    const lower = name.toLowerCase();
    this.months ??= new Set(lowerNames(looseMonths(this.locale)));
    if (!this.months.has(lower)) return [];
    const is = (width: 'short' | 'full'): boolean =>
      [this.locale, undefined].some((tag) =>
        monthNames(width, tag).some((month) => month.toLowerCase() === lower),
      );
    if (!is('full')) return ['MMM'];
    return is('short') ? ['MMM', 'MMMM'] : ['MMMM'];
  }

  private findTime(text: string, compact: boolean): Pick<Shape, 'clock' | 'halfDay' | 'zone'> | undefined {
    if (text === '' || ZONE_AFTER_DATE.test(text)) return { halfDay: false, zone: zoneKind(text) };
    const match = CLOCK.exec(text);
    if (!match || (match[4] && !compact)) return undefined;
    const [clockText, lead, mark = match[4] ? '' : ':', fractionMark = '.'] = match;
    const rest = text.slice(clockText.length);
    const word = rest.trimStart().toLowerCase();
    const halfDay = lowerNames(looseHalfDays(this.locale)).find((name) => `${word} `.startsWith(`${name} `));
    const zone = halfDay ? rest.trimStart().slice(halfDay.length) : rest;
    if (!ZONE.test(zone)) return undefined;
    return { clock: { lead, mark, fractionMark }, halfDay: halfDay !== undefined, zone: zoneKind(zone) };
  }
}

function zoneKind(text: string): Shape['zone'] {
  if (text === '') return undefined;
  return Object.hasOwn(NAMED_OFFSETS, text.trim()) ? 'abbreviation' : 'other';
}

/** Longest first. */
function lowerNames(entries: [string, number][]): string[] {
  return entries.map(([name]) => name.toLowerCase()).sort((a, b) => b.length - a.length);
}

/** Text as it stands in a pattern. */
export function literal(text: string): string {
  return text.replace(/[A-Za-z]+/g, "'$&'");
}
