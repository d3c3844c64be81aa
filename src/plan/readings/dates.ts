import { DateReader, type Spelling } from '../../dates/reader.js';
import { findZone, UTC } from '../../dates/zone.js';
import { describePlace, quote } from '../../errors.js';
import { CsvRows } from '../../formats/csv/rows.js';
import { ownRows } from '../../formats/partitioned-rows.js';
import { nothingRead, readDates, type ReadDates } from '../../kernels/cells.js';
import { dateProgram } from '../../kernels/date-program.js';
import { ambiguousZoneWarning } from '../../steps/kit/ambiguous-zone.js';
import type { Settings } from '../../steps/kit/settings.js';
import type { Batch } from '../../table/batch.js';
import { EmptyCells } from '../../table/numbers/empty-cells.js';
import type { Column } from '../../table/types.js';
import { textAt, timestampVector } from '../../table/vectors.js';
import type { TextVector, TimestampVector } from '../../table/vectors.js';

/** Further ahead than this, a two-digit year more likely belongs to the last century. */
const MOST_YEARS_AHEAD = 20;
const TOTAL = /^[\s",;|]*((?:grand )?total[es]?|totaal|sum|summe|gesamt)[\s:"]*[,;|\t]/i;

/** Reads a column of text as instants. */
export class DateTextReading {
  /** Of the batch at hand. */
  readonly seen = { onlyDates: false, offset: false };
  private readonly reader: DateReader;
  private readonly empty: EmptyCells;
  /** For the kernel: absent for ISO text. */
  private readonly program: Int32Array | undefined | 'none';
  private nulls!: Uint8Array;

  constructor(
    private readonly column: Column,
    private readonly spelling: Spelling,
    private readonly settings: Settings,
  ) {
    const { tz, ignoreOffset, centuryStart, locale, nullTexts } = settings;
    this.reader = new DateReader(spelling, { zone: findZone(tz)!, ignoreOffset, centuryStart, locale });
    this.empty = new EmptyCells(nullTexts);
    const [first] = spelling.patterns;
    // The kernel knows nothing of --null, nor of an order that is yet to be shown.
    const isBeyond =
      spelling.orderUnknown ||
      /^(?:epoch|excel)/.test(first) ||
      nullTexts.some(
        (text) =>
          /\d/.test(text) &&
          new DateReader(spelling, { zone: UTC, ignoreOffset, locale, centuryStart }).readText(text),
      );
    this.program = isBeyond ? 'none' : first === 'iso' ? undefined : (dateProgram(first, locale) ?? 'none');
  }

  evaluate(batch: Batch): TimestampVector {
    const cells = batch.texts(this.column);
    const { count, scratch } = batch;
    const { reader, program } = this;
    const read =
      program === 'none'
        ? nothingRead(count, scratch)
        : readDates(cells, count, scratch, program, this.settings.centuryStart);
    const { majors: seconds, states } = read;
    const zone = findZone(this.settings.tz)!;
    if (zone.fixedOffsetSec !== 0)
      for (let row = 0; row < count; row++) if (states[row]) seconds[row] = zone.toEpochSec(seconds[row]);
    this.nulls = cells.nulls;
    if (read.left > 0) this.readRest(batch, cells, read);
    reader.latestTwoDigitYear = Math.max(reader.latestTwoDigitYear ?? 0, read.latestTwoDigitYear);
    this.seen.onlyDates = read.left < count && read.timed === 0;
    this.seen.offset = reader.sawOffset;
    for (const warning of this.warnings()) batch.warn(describePlace({ column: this.column.name }) + warning);
    return timestampVector(seconds, read.minors, this.nulls);
  }

  private readRest(batch: Batch, cells: TextVector, read: ReadDates): void {
    const { reader, empty } = this;
    const { codes, nulls } = cells;
    const { bytes, view, starts, ends } = cells.entries;
    const { majors: seconds, minors: nanos, states } = read;
    for (let row = 0; row < batch.count; row++) {
      if (states[row] || nulls[row]) continue;
      const start = starts[codes[row]];
      const end = ends[codes[row]];
      if ((empty.hasCustom && empty.isCustom(bytes, start, end)) || !reader.read(bytes, view, start, end)) {
        this.leaveEmpty(batch, cells, row);
        continue;
      }
      seconds[row] = reader.epochSec;
      nanos[row] = reader.nano;
      read.left--;
      if (reader.hadTime) read.timed++;
    }
  }

  private leaveEmpty(batch: Batch, cells: TextVector, row: number): void {
    const { bytes, starts, ends } = cells.entries;
    if (this.nulls === cells.nulls) this.nulls = batch.ownNulls(cells.nulls);
    this.nulls[row] = 1;
    if (batch.isOut(row)) return;
    if (this.empty.isEmpty(bytes, starts[cells.codes[row]], ends[cells.codes[row]])) {
      if (row === batch.count - 1) warnOfTotal(batch);
      return;
    }
    const text = textAt(cells, row);
    const isShapeless = !/\d\W+\w+\W+\d/.test(text) && this.spelling.patterns[0] === 'iso';
    batch.reject({
      row,
      column: this.column.name,
      reason: () => `${quote(text)} ${this.reader.explain(text)}`,
      remedy:
        isShapeless || /^[0\W]+$/.test(text) ? 'if it stands for no date, name it with --null' : undefined,
    });
  }

  private *warnings(): Iterable<string> {
    const { offsetChangedDay, ambiguousZone, latestTwoDigitYear = 0 } = this.reader;
    const { tzGiven, centuryStart, nowSec } = this.settings;
    if (offsetChangedDay && !tzGiven) {
      yield 'times with an offset were converted to UTC, which changed the day of some; name the zone with --tz, or keep the clock as written with --ignore-offset';
    }
    if (ambiguousZone) yield ambiguousZoneWarning(ambiguousZone)!;
    if (centuryStart !== undefined || latestTwoDigitYear === 0) return;
    const lastLikely = new Date(nowSec * 1000).getUTCFullYear() + MOST_YEARS_AHEAD;
    if (latestTwoDigitYear > lastLikely) {
      yield `two-digit years were read as later than ${lastLikely}; if they lie in the past, add --century-start ${lastLikely - 99}`;
    }
  }
}

/** A spreadsheet's last row may add up the others. Having no date, it would pass as an ordinary row. */
function warnOfTotal(batch: Batch): void {
  const rows = ownRows(batch.rows);
  const word = rows instanceof CsvRows && TOTAL.exec(rows.textOf(rows.count - 1))?.[1];
  if (word)
    batch.warn(
      `${rows.file.name}: the row ${quote(word)} has no date and looks like a total, but is read as values; if it is one, remove it`,
    );
}
