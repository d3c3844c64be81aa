/** What cells such as `04/03/2024` and `24-01-31` show about the order of their fields. */
import { digitsValue, isDigit, skipDigits, SLASH, SPACE } from '../reading/bytes.js';
import type { FieldOrder } from './patterns.js';

/** A day name may come before the first digit. */
const MAX_LEAD_BYTES = 32;

/** Whether `text` is a whole, real date when read in that order. */
type Verify = (text: string, order: FieldOrder) => boolean;

/** Watches the cells that have one separator. It may see every cell of a file, so it works on bytes. */
export class OrderEvidence {
  /** As shown by the first date that can be read in only one way. */
  order: FieldOrder | undefined = undefined;
  /** The first date that reads differently in the two orders. */
  ambiguous: string | undefined = undefined;
  /** The first date that reads differently with a two-digit year first. */
  private yearFirstExample: string | undefined = undefined;
  private yearFirstPossible = true;
  /** Bit sets of the values from 0 to 31 seen in the first and the last field. */
  private firstValues = 0;
  private lastValues = 0;
  private cells = 0;
  /** Those whose first field is too large for a day. */
  private yearFirstCells = 0;

  constructor(
    private readonly mark: number,
    private readonly verify: Verify,
    /** The last two digits of the latest year that is not in the future. */
    private readonly latestYear: number,
  ) {}

  observe(bytes: Uint8Array, start: number, end: number): void {
    let firstStart = start;
    while (firstStart < end && firstStart < start + MAX_LEAD_BYTES && !isDigit(bytes[firstStart]))
      firstStart++;
    const firstEnd = skipDigits(bytes, firstStart, end);
    const secondStart = this.afterMark(bytes, firstEnd, end);
    const secondEnd = skipDigits(bytes, secondStart, end);
    const lastStart = this.afterMark(bytes, secondEnd, end);
    if (lastStart === end || firstEnd - firstStart > 2 || secondEnd - secondStart > 2) return;
    const first = digitsValue(bytes, firstStart, firstEnd);
    const second = digitsValue(bytes, secondStart, secondEnd);
    if (second < 1 || second > 31 || (first > 12 && second > 12)) return;
    if (this.order === undefined && first !== second && first <= 31) {
      if (first > 12 || second > 12)
        this.settle(textOf(bytes, start, end), first > 12 ? 'day-first' : 'month-first');
      else if (this.ambiguous === undefined) this.keepIfAmbiguous(textOf(bytes, start, end));
    }
    if (!this.yearFirstPossible) return;
    const lastEnd = skipDigits(bytes, lastStart, end);
    const last = digitsValue(bytes, lastStart, lastEnd);
    if (firstEnd - firstStart === 2 && lastEnd - lastStart <= 2 && second <= 12 && last >= 1 && last <= 31) {
      this.countYearFirst(first, last);
      if (first !== last) this.yearFirstExample ??= textOf(bytes, start, end);
    } else {
      const text = textOf(bytes, start, end);
      this.yearFirstPossible = !this.verify(text, 'day-first') && !this.verify(text, 'month-first');
    }
  }

  /** More cells may yet change `order` or `yearFirstDoubt`. */
  get open(): boolean {
    return this.order === undefined || (this.yearFirstPossible && (this.spread <= 0 || this.doubtful));
  }

  /** A cell that may well have its year first, as in `24-01-31`, when the whole column may. */
  get yearFirstDoubt(): string | undefined {
    return this.yearFirstPossible && this.doubtful ? this.yearFirstExample : undefined;
  }

  /** Such a cell, when only custom speaks for the year being last. */
  get yearLastByCustom(): string | undefined {
    const isTie = this.spread === 0 && !this.isAhead(this.firstValues);
    return this.yearFirstPossible && isTie ? this.yearFirstExample : undefined;
  }

  /** Years vary less than days do and seldom lie ahead; a "year" that is always 01 is the first of a month. */
  private get doubtful(): boolean {
    if (this.yearFirstCells * 10 > this.cells || this.isAhead(this.lastValues) || this.lastValues === 1 << 1)
      return true;
    if (this.isAhead(this.firstValues)) return false;
    // With nothing else to go by, dashes suggest a shortened ISO date and slashes do not.
    return this.spread === 0 ? this.mark !== SLASH : this.spread < 0;
  }

  private get spread(): number {
    return countBits(this.firstValues) - countBits(this.lastValues);
  }

  private isAhead(years: number): boolean {
    return 31 - Math.clz32(years) > this.latestYear;
  }

  private countYearFirst(first: number, last: number): void {
    this.cells++;
    if (first > 31) this.yearFirstCells++;
    else this.firstValues |= 1 << first;
    this.lastValues |= 1 << last;
  }

  private settle(text: string, order: FieldOrder): void {
    if (this.verify(text, order)) this.order = order;
  }

  private keepIfAmbiguous(text: string): void {
    if (this.verify(text, 'day-first') || this.verify(text, 'month-first')) this.ambiguous = text;
  }

  /** The place after the separator at `at`, or `end` if there is none. */
  private afterMark(bytes: Uint8Array, at: number, end: number): number {
    if (at + 1 >= end || bytes[at] !== this.mark) return end;
    return bytes[at + 1] === SPACE ? at + 2 : at + 1;
  }
}

function countBits(bits: number): number {
  let count = 0;
  for (; bits !== 0; bits &= bits - 1) count++;
  return count;
}

let decoder: InstanceType<typeof TextDecoder> | undefined;

export function textOf(bytes: Uint8Array, start: number, end: number): string {
  // What is not UTF-8 in a date is a no-break space from a legacy code page.
  return (decoder ??= new TextDecoder()).decode(bytes.subarray(start, end)).replaceAll('\ufffd', ' ').trim();
}
