/** Spark's `date_format`, compiled once and written straight into bytes. */
import { SECONDS_PER_DAY } from '../civil.js';
import { halfDayNames } from '../names.js';
import { digitPair, writeClock, writeNano } from '../text.js';
import type { Zone } from '../zone.js';
import { DAY_LETTERS, dayFieldPiece, DayRun, literalPiece, type DayPiece } from './day-fields.js';
import { checkSlips } from './slips.js';
import { fieldsOf, tokenize, type PatternField, type Token } from './tokens.js';
import { MAX_ZONE_BYTES, ZONE_LETTERS, ZoneField } from './zone-field.js';

export interface FormatOptions {
  zone: Zone;
  locale?: string;
}

const SPARE_BYTES = 16;

// The kernel has the same numbers.
const DAY_RUN = 0;
const CLOCK = 1;
const BYTE = 2;
const NUMBER = 3;
const FRACTION = 4;
const HALF_DAY = 5;
const ZONE = 6;

/** A number on the clock: the seconds in its unit, the units in its cycle, and what stands for 0. */
const CLOCK_NUMBERS: Record<string, [unitSec: number, cycle: number, zero: number]> = {
  H: [3600, 24, 0],
  k: [3600, 24, 24],
  K: [3600, 12, 0],
  h: [3600, 12, 12],
  m: [60, 60, 0],
  s: [1, 60, 0],
};

/** One shape for every kind of part keeps the loop over them monomorphic. */
class PatternPart {
  kind = DAY_RUN;
  /** The digits of a number or fraction, or the value of a byte. */
  size = 0;
  unitSec = 1;
  cycle = 1;
  zero = 0;
  maxBytes = 0;
  run: DayRun | undefined = undefined;
  zoneField: ZoneField | undefined = undefined;
  names: Uint8Array[] = [];
}

export function compileFormat(pattern: string, options: FormatOptions): DateFormat {
  return new DateFormat(pattern, options);
}

export class DateFormat {
  readonly maxBytes: number;
  readonly usesTime: boolean;
  readonly usesZone: boolean;
  readonly warnings: string[];
  private readonly zone: Zone;
  readonly parts: readonly PatternPart[];
  private readonly scratch: DataView;
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });

  constructor(pattern: string, options: FormatOptions) {
    const tokens = tokenize(pattern, 'writing');
    const letters = fieldsOf(tokens).map((field) => field.letter);
    this.warnings = checkSlips(pattern, tokens, 'writing');
    this.usesZone = letters.some((letter) => ZONE_LETTERS.includes(letter));
    this.usesTime = letters.some((letter) => !(ZONE_LETTERS + DAY_LETTERS).includes(letter));
    this.zone = options.zone;
    this.parts = compileParts(tokens, letters.includes('G'), options);
    this.maxBytes = this.parts.reduce((sum, part) => sum + part.maxBytes, 0);
    this.scratch = new DataView(new ArrayBuffer(this.maxBytes + SPARE_BYTES));
  }

  /** Writes UTF-8 and returns its end. The 16 bytes after that may be overwritten. */
  write(view: DataView, at: number, epochSec: number, nano: number): number {
    const offsetSec = this.zone.offsetAt(epochSec);
    const epochDay = Math.floor((epochSec + offsetSec) / SECONDS_PER_DAY);
    const secOfDay = (epochSec + offsetSec - epochDay * SECONDS_PER_DAY) | 0;
    const { parts } = this;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      const { kind } = part;
      if (kind === DAY_RUN) at = part.run!.write(view, at, epochDay);
      else if (kind === CLOCK) at = writeClock(view, at, secOfDay);
      else if (kind === BYTE) view.setUint8(at++, part.size);
      else if (kind === NUMBER) at = writeClockNumber(view, at, part, secOfDay);
      else if (kind === FRACTION) at = writeFraction(view, at, part.size, nano);
      else if (kind === HALF_DAY)
        at = writeBytes(view, at, part.names[secOfDay < SECONDS_PER_DAY / 2 ? 0 : 1]);
      else at = part.zoneField!.write(view, at, epochSec, offsetSec);
    }
    return at;
  }

  text(epochSec: number, nano: number): string {
    const end = this.write(this.scratch, 0, epochSec, nano);
    return this.decoder.decode(new Uint8Array(this.scratch.buffer, 0, end));
  }
}

function writeClockNumber(view: DataView, at: number, part: PatternPart, secOfDay: number): number {
  const value = ((secOfDay / part.unitSec) | 0) % part.cycle || part.zero;
  const skipped = value < 10 ? 2 - part.size : 0;
  view.setUint16(at, digitPair(value) >> (skipped * 8), true);
  return at + 2 - skipped;
}

/** Spark holds microseconds, so the last three of nine digits are zeros. */
function writeFraction(view: DataView, at: number, digits: number, nano: number): number {
  writeNano(view, at, nano - (nano % 1000));
  return at + digits;
}

function writeBytes(view: DataView, at: number, bytes: Uint8Array): number {
  for (let index = 0; index < bytes.length; index++) view.setUint8(at + index, bytes[index]);
  return at + bytes.length;
}

/** Every field has a value when writing, so optional sections are always written. */
function compileParts(tokens: Token[], hasEra: boolean, options: FormatOptions): PatternPart[] {
  const shown = tokens.filter((token) => token.kind === 'field' || token.kind === 'literal');
  const groups: (PatternPart | DayPiece[])[] = [];
  for (let index = 0; index < shown.length; index++) {
    const token = shown[index];
    const last = groups.at(-1);
    if (spell(shown.slice(index, index + 5)) === 'HH,":",mm,":",ss') {
      groups.push(partOf({ kind: CLOCK, maxBytes: 8 }));
      index += 4;
    } else if (token.kind === 'field' && !DAY_LETTERS.includes(token.letter)) {
      groups.push(timePart(token, options));
    } else if (token.kind === 'literal' && !Array.isArray(last) && /^[ -~]$/.test(token.text)) {
      groups.push(partOf({ kind: BYTE, size: token.text.charCodeAt(0), maxBytes: 1 }));
    } else {
      const piece =
        token.kind === 'field' ? dayFieldPiece(token, hasEra, options.locale) : literalPiece(token.text);
      if (Array.isArray(last)) last.push(piece);
      else groups.push([piece]);
    }
  }
  const runCount = groups.filter(Array.isArray).length;
  return groups.map((group) => {
    if (!Array.isArray(group)) return group;
    const run = new DayRun(group, runCount);
    return partOf({ kind: DAY_RUN, run, maxBytes: run.maxBytes });
  });
}

function spell(tokens: (PatternField | { kind: 'literal'; text: string })[]): string {
  return tokens
    .map((token) => (token.kind === 'field' ? token.letter.repeat(token.count) : `"${token.text}"`))
    .join();
}

function timePart(field: PatternField, { zone, locale }: FormatOptions): PatternPart {
  const { letter, count } = field;
  if (letter === 'S') return partOf({ kind: FRACTION, size: count, maxBytes: count });
  if (letter === 'a') {
    const names = halfDayNames(locale).map((name) => new TextEncoder().encode(name));
    return partOf({ kind: HALF_DAY, names, maxBytes: Math.max(names[0].length, names[1].length) });
  }
  if (ZONE_LETTERS.includes(letter)) {
    return partOf({ kind: ZONE, zoneField: new ZoneField(field, zone), maxBytes: MAX_ZONE_BYTES });
  }
  const [unitSec, cycle, zero] = CLOCK_NUMBERS[letter];
  return partOf({ kind: NUMBER, size: count, unitSec, cycle, zero, maxBytes: 2 });
}

function partOf(settings: Partial<PatternPart>): PatternPart {
  return Object.assign(new PatternPart(), settings);
}
