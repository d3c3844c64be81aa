import { fittingAdvice } from '../../dates/detection/fitting.js';
import { likelyNumberOffers, wallClockReader } from '../../dates/detection/refusals.js';
import { DateReader, type Spelling } from '../../dates/reading/reader.js';
import { findZone, UTC, type Zone } from '../../dates/zone.js';
import { describePlace, quote } from '../../shared/errors.js';
import { CsvRows } from '../../formats/csv/rows.js';
import { ownRows, type Batch } from '../../columns/batch.js';
import type { Settings } from '../../steps/shared/settings.js';
import { EmptyCells } from '../../columns/numbers/empty-cells.js';
import type { Column } from '../../columns/types.js';
import { textAt, timestampVector, type TextVector, type TimestampVector } from '../../columns/vectors.js';
import { DateKernel, INSTANT, noDatesRead, type KernelDates } from '../../kernels/read-dates.js';
import { isClockText } from '../survey/time-of-day.js';
import type { CountReading } from './epoch-counts.js';
import { TwoDigitYears } from './two-digit-years.js';
import { WallClocks } from './wall-clocks.js';

/** Where counts of seconds since 1973 land when they are read in a finer unit. */
const TOO_FINE_SEC: Record<string, [number, number]> = {
  'epoch-ms': [1e5, 5e6],
  'epoch-us': [100, 5e6],
  'epoch-ns': [0.1, 5e6],
};
/** The kernel's states for a date, and for a time on the local clock. */
const [DAY, CLOCK] = [1, 2];
const TOTAL = /(?:^|[,;|\t])[ "]*((?:grand )?total[es]?|totaal|sum|summe|gesamt)[ :"]*(?:[,;|\t]|$)/i;

/** Reads a column of text as instants. */
export class DateTextReading {
  /** Of the batch at hand. */
  readonly seen = {
    onlyDates: false,
    offset: false,
    watchClock: (step: string): void => void (this.clockStep ??= step),
  };
  private readonly reader: DateReader;
  private readonly empty: EmptyCells;
  private readonly zone: Zone;
  private readonly clocks: WallClocks;
  private readonly years: TwoDigitYears;
  private readonly kernel: DateKernel | undefined;
  private offsetChangedDay = false;
  /** The first step that goes by the time of day. */
  private clockStep: string | undefined;
  private asWritten: DateReader | undefined;
  private offsetChangedClock = false;
  private readonly tooFineSec: [number, number] | undefined;
  private seemsTooFine = false;
  private sawTime = false;
  private nulls!: Uint8Array;

  constructor(
    private readonly column: Column,
    private readonly spelling: Spelling,
    private readonly settings: Settings,
    private readonly readCounts?: CountReading,
  ) {
    const { tz, ignoreOffset, centuryStart, locale, nullTexts } = settings;
    this.zone = findZone(tz)!;
    this.clocks = new WallClocks(column.name, settings);
    this.years = new TwoDigitYears(settings);
    this.reader = new DateReader(spelling, {
      zone: this.zone,
      inputZone: this.clocks.zone,
      ignoreOffset,
      centuryStart,
      locale,
    });
    this.empty = new EmptyCells(nullTexts);
    const [first] = spelling.patterns;
    this.tooFineSec = Object.hasOwn(TOO_FINE_SEC, first) ? TOO_FINE_SEC[first] : undefined;
    // The kernel knows nothing of --null.
    const hasNullDate = nullTexts.some(
      (text) =>
        /\d/.test(text) &&
        new DateReader(spelling, { zone: UTC, ignoreOffset, locale, centuryStart }).readText(text),
    );
    this.kernel = hasNullDate ? undefined : new DateKernel(spelling, settings);
  }

  evaluate(batch: Batch): TimestampVector {
    const instants = this.kernel && this.readCounts?.(batch);
    if (instants) {
      [this.sawTime, this.seen.onlyDates] = [true, false];
      return instants;
    }
    const cells = batch.texts(this.column);
    const { count, scratch } = batch;
    const { reader } = this;
    const read = this.kernel?.read(cells, count, scratch) ?? noDatesRead(count, scratch);
    this.nulls = cells.nulls;
    if (read.left > 0) this.readRest(batch, cells, read);
    if (this.nulls[count - 1] && !batch.isOut(count - 1)) warnOfTotal(batch);
    this.placeClocks(batch, read);
    const dates = timestampVector(read.seconds, read.nanos, this.nulls);
    this.years.record(dates, count, Math.max(reader.latestTwoDigitYear ?? 0, read.latestTwoDigitYear));
    this.sawTime ||= read.timed > 0;
    this.seen.onlyDates = read.left < count && read.timed === 0;
    this.seen.offset ||= read.sawOffset || reader.sawOffset;
    this.offsetChangedDay ||= read.offsetChangedDay || reader.offsetChangedDay;
    if (this.clockStep && this.seen.offset && !this.settings.tzGiven)
      this.offsetChangedClock ||= this.hasMovedClock(cells, read, count);
    for (const warning of this.warnings()) batch.warn(describePlace({ column: this.column.name }) + warning);
    return dates;
  }

  /** Whether an offset moved the batch's first or last time. Reading every row twice would slow down times in UTC. */
  private hasMovedClock(cells: TextVector, { seconds, states }: KernelDates, count: number): boolean {
    const asWritten = (this.asWritten ??= wallClockReader(this.spelling, this.settings));
    const rows = states.subarray(0, count);
    return [rows.indexOf(INSTANT), rows.lastIndexOf(INSTANT)].some(
      (row) => row >= 0 && asWritten.readText(textAt(cells, row)) && asWritten.epochSec !== seconds[row],
    );
  }

  /** Turns the times on the local clock into instants. A date alone is in no zone, so it keeps its day. */
  private placeClocks(batch: Batch, { seconds, states }: KernelDates): void {
    const { zone, clocks } = this;
    if (zone.fixedOffsetSec === 0 && clocks.zone.fixedOffsetSec === 0) return;
    // In a spreadsheet, midnight is a whole number just as a date is.
    const isSerial = this.spelling.patterns[0].startsWith('excel');
    let [sawDate, sawClock] = [false, false];
    for (let row = 0; row < batch.count; row++) {
      const state = states[row];
      if (state === 0 || state === INSTANT) continue;
      if (state === DAY) sawDate = true;
      else sawClock = true;
      seconds[row] =
        state === DAY && !isSerial ? zone.toEpochSec(seconds[row]) : clocks.toEpochSec(seconds[row]);
    }
    if (sawClock) clocks.giveHints(batch);
    if (clocks.zone.id === zone.id || !sawDate || sawClock === isSerial) return;
    const doubt = isSerial
      ? `whole numbers were taken for midnight in ${clocks.zone.id}; if they are dates, drop --input-tz`
      : `some values have no time, so they kept their day while the others were moved to ${zone.id}; if they stand for midnight, write 00:00 after them`;
    batch.warn(describePlace({ column: this.column.name }) + doubt);
  }

  private readRest(batch: Batch, cells: TextVector, read: KernelDates): void {
    const { reader, empty, tooFineSec } = this;
    const { codes, nulls } = cells;
    const { bytes, view, starts, ends } = cells.entries;
    const { seconds, nanos, states } = read;
    for (let row = 0; row < batch.count; row++) {
      if (states[row] || nulls[row]) continue;
      const start = starts[codes[row]];
      const end = ends[codes[row]];
      if ((empty.hasCustom && empty.isCustom(bytes, start, end)) || !reader.read(bytes, view, start, end)) {
        this.leaveEmpty(batch, cells, row);
        continue;
      }
      const isInstant = Number.isNaN(reader.localSec);
      states[row] = isInstant ? INSTANT : reader.hadTime ? CLOCK : DAY;
      seconds[row] = isInstant ? reader.epochSec : reader.localSec;
      nanos[row] = reader.nano;
      read.left--;
      if (reader.hadTime) read.timed++;
      if (tooFineSec && seconds[row] < tooFineSec[1])
        this.seemsTooFine ||= seconds[row] + nanos[row] / 1e9 >= tooFineSec[0];
    }
  }

  private leaveEmpty(batch: Batch, cells: TextVector, row: number): void {
    const { bytes, starts, ends } = cells.entries;
    if (this.nulls === cells.nulls) this.nulls = batch.ownNulls(cells.nulls);
    this.nulls[row] = 1;
    if (batch.isOut(row)) return;
    if (this.empty.isEmpty(bytes, starts[cells.codes[row]], ends[cells.codes[row]])) return;
    const text = textAt(cells, row);
    batch.reject({
      row,
      column: this.column.name,
      reason: () => `${quote(text)} ${this.reader.explain(text)}`,
      remedy: () => this.remedyFor(text),
    });
  }

  private remedyFor(text: string): string | undefined {
    if (this.spelling.advice) return this.spelling.advice;
    const [asNull, asPattern] = [
      'if it stands for no date, name it with --null',
      'if it is a date spelled another way, give --parse once for each spelling in the column',
    ];
    if (/^[0\W]+$/.test(text) || !/\d/.test(text)) return asNull;
    const isSettled = this.spelling.detected || this.spelling.patterns.join() === 'iso';
    const { patterns } = this.spelling;
    if (isClockText(text) && isSettled)
      return "it is a time of day alone: join it to its date's column, as in -c Date,Time --to-timestamp, or read it with --parse H:mm or 'h:mm a'";
    const numbers = !isSettled && patterns.length > 1 ? likelyNumberOffers(text) : undefined;
    if (numbers) return `if it is a date, add its spelling to the others: ${numbers}`;
    if (!isSettled || this.reader.hasShape(text)) return undefined;
    const offer = this.offerFor(text);
    return offer ? `${asPattern}; ${offer}` : asPattern;
  }

  /** Flags that read an odd value and still read the others as they are read now. */
  private offerFor(text: string): string | undefined {
    // Words follow the date, as in a broker's `07/15/2024 as of 07/12/2024`.
    const find = /^[\d/.-]{6,10}(?= +\p{L}[^:]*$)/u.exec(text)?.[0];
    if (find && !this.sawTime && this.reader.readText(find)) return `--find '^[0-9/.-]+' takes ${find}`;
    const isIso = this.spelling.patterns.join() === 'iso';
    const advice = isIso ? fittingAdvice([text], this.settings) : undefined;
    return advice?.startsWith('--parse') ? advice.replaceAll('--parse', '--parse iso --parse') : undefined;
  }

  private *warnings(): Iterable<string> {
    const { zoneWarning } = this.reader;
    const { tzGiven } = this.settings;
    if (this.offsetChangedDay && !tzGiven) {
      yield 'times with an offset were converted to UTC, which changed the day of some; name the zone with --tz, or keep the clock as written with --ignore-offset';
    } else if (this.offsetChangedClock) {
      yield `times with an offset were converted to UTC, so --${this.clockStep} sees other hours than those written; name the zone with --tz, or keep the clock as written with --ignore-offset`;
    }
    if (zoneWarning) yield zoneWarning;
    if (this.seemsTooFine)
      yield `--parse ${this.spelling.patterns[0]} gives dates early in 1970; if that is wrong, the numbers count a larger unit, such as epoch-s`;
    if (this.reader.sawHour24)
      yield 'kk reads hour 24 as the start of the same day, as in Spark; if it is the end of that day, leave out the pattern, so that 24:00 is read as the next midnight';
    const { warning } = this.years;
    if (warning) yield warning;
  }
}

/** A spreadsheet's last row may add up the others. Having no date, it would pass as an ordinary row. */
function warnOfTotal(batch: Batch): void {
  const rows = ownRows(batch.rows);
  const word = rows instanceof CsvRows && TOTAL.exec(rows.textOf(rows.count - 1))?.[1];
  if (word)
    batch.warn(
      `${rows.file.name}: the row ${quote(word)} has no date and looks like a total, but is read as values; if it is one, add --skip-footer 1`,
    );
}
