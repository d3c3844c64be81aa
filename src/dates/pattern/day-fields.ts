/** Writes the parts of a pattern that depend on nothing but the day. */
import { civilOf, dayOfYear, isoWeekday, type CivilDate } from '../civil.js';
import { eraNames, monthNames, weekdayNames } from '../names.js';
import type { PatternField } from './tokens.js';

export const DAY_LETTERS = 'GyMLdDEFQqg';
/** The Modified Julian Day of 1970-01-01. */
export const MODIFIED_JULIAN_EPOCH = 40_587;

const QUARTERS = {
  short: ['Q1', 'Q2', 'Q3', 'Q4'],
  full: ['1st quarter', '2nd quarter', '3rd quarter', '4th quarter'],
};
/** A sign and the digits of the farthest day. */
const MAX_NUMBER_BYTES = 16;

type DayValue = (date: CivilDate, epochDay: number) => number;

export interface DayPiece {
  maxBytes: number;
  write(bytes: Uint8Array, at: number, date: CivilDate, epochDay: number): number;
}

export function literalPiece(text: string): DayPiece {
  return namePiece([text], () => 1);
}

/** With an era in the pattern, years count backwards before year 1 and carry no minus sign. */
export function dayFieldPiece(field: PatternField, hasEra: boolean, locale: string | undefined): DayPiece {
  const { letter, count } = field;
  const width = count === 4 ? 'full' : 'short';
  switch (letter) {
    case 'G':
      return namePiece(eraNames(width, locale), ({ year }) => (year > 0 ? 2 : 1));
    case 'y':
      return yearPiece(count, ({ year }) => (hasEra && year < 1 ? 1 - year : year));
    case 'M':
    case 'L':
      if (count < 3) return numberPiece(count, 2, ({ month }) => month);
      return namePiece(monthNames(width, locale, letter === 'M' ? 'in-date' : 'alone'), ({ month }) => month);
    case 'd':
      return numberPiece(count, 2, ({ day }) => day);
    case 'D':
      return numberPiece(count, 3, (_, epochDay) => dayOfYear(epochDay));
    case 'E':
      return namePiece(weekdayNames(width, locale), (_, epochDay) => isoWeekday(epochDay));
    case 'F':
      return numberPiece(count, 1, ({ day }) => ((day - 1) % 7) + 1);
    case 'g':
      return numberPiece(count, MAX_NUMBER_BYTES + count, (_, epochDay) => epochDay + MODIFIED_JULIAN_EPOCH);
    default:
      return count < 3 ? numberPiece(count, 2, quarterOf) : namePiece(QUARTERS[width], quarterOf);
  }
}

function quarterOf({ month }: CivilDate): number {
  return Math.ceil(month / 3);
}

function yearPiece(count: number, yearOf: DayValue): DayPiece {
  if (count === 2) return numberPiece(2, 2, (date, epochDay) => Math.abs(yearOf(date, epochDay)) % 100);
  return numberPiece(count, MAX_NUMBER_BYTES, yearOf, count < 4 ? Infinity : 10 ** count);
}

/** `value` counts from 1. */
function namePiece(names: string[], value: DayValue): DayPiece {
  const encoded = names.map((name) => new TextEncoder().encode(name));
  return {
    maxBytes: Math.max(...encoded.map((name) => name.length)),
    write(bytes, at, date, epochDay) {
      const name = encoded[value(date, epochDay) - 1];
      for (let index = 0; index < name.length; index++) bytes[at + index] = name[index];
      return at + name.length;
    },
  };
}

function numberPiece(minDigits: number, maxBytes: number, value: DayValue, plusFrom = Infinity): DayPiece {
  return {
    maxBytes,
    write(bytes, at, date, epochDay) {
      const signed = value(date, epochDay);
      if (signed < 0 || signed >= plusFrom) bytes[at++] = signed < 0 ? 0x2d : 0x2b;
      let rest = Math.abs(signed);
      let digits = 1;
      for (let limit = 10; limit <= rest; limit *= 10) digits++;
      const end = at + Math.max(digits, minDigits);
      for (let index = end - 1; index >= at; index--) {
        const tens = Math.floor(rest / 10);
        bytes[index] = 0x30 + rest - tens * 10;
        rest = tens;
      }
      return end;
    },
  };
}

const TABLE_BYTES = 2 ** 21;
/** Making the table would be a good part of a small run. */
const DAYS_WORTH_A_TABLE = 200;

/** A run of pieces, remembered by day: a column has far fewer days than rows. */
export class DayRun {
  readonly maxBytes: number;
  private readonly slotBytes: number;
  private readonly mostSlots: number;
  private slotMask = 0;
  private fills = 0;
  private days!: Float64Array;
  /** 0 marks a slot that was never filled; no run is empty. */
  private lengths!: Int32Array;
  private bytes!: Uint8Array;
  private words!: Int32Array;

  /** `share` is the number of runs in the pattern, which divide the memory among them. */
  constructor(
    private readonly pieces: DayPiece[],
    share: number,
  ) {
    this.maxBytes = pieces.reduce((sum, piece) => sum + piece.maxBytes, 0);
    this.slotBytes = Math.ceil(this.maxBytes / 8) * 8;
    this.mostSlots = 2 ** Math.floor(Math.log2(Math.max(1, TABLE_BYTES / share / (this.slotBytes + 12))));
    this.allocate(1);
  }

  write(view: DataView, at: number, epochDay: number): number {
    let slot = epochDay & this.slotMask;
    if (this.days[slot] !== epochDay || this.lengths[slot] === 0) slot = this.fill(epochDay);
    const end = at + this.lengths[slot];
    const { words } = this;
    for (let word = (slot * this.slotBytes) >> 2; at < end; at += 8, word += 2) {
      view.setInt32(at, words[word], true);
      view.setInt32(at + 4, words[word + 1], true);
    }
    return end;
  }

  /** As `write`, for a caller that remembers the text itself. */
  spell(bytes: Uint8Array, at: number, epochDay: number): number {
    const date = civilOf(epochDay);
    for (const piece of this.pieces) at = piece.write(bytes, at, date, epochDay);
    return at;
  }

  private allocate(slots: number): void {
    this.slotMask = (slots - 1) | 0;
    this.days = new Float64Array(slots);
    this.lengths = new Int32Array(slots);
    this.bytes = new Uint8Array(slots * this.slotBytes);
    this.words = new Int32Array(this.bytes.buffer);
  }

  /** Returns the day's slot. */
  private fill(epochDay: number): number {
    if (++this.fills === DAYS_WORTH_A_TABLE) this.allocate(this.mostSlots);
    const slot = epochDay & this.slotMask;
    const start = slot * this.slotBytes;
    this.days[slot] = epochDay;
    this.lengths[slot] = this.spell(this.bytes, start, epochDay) - start;
    return slot;
  }
}
