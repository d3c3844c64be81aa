import { DETECTED_ISO } from '../../dates/detection/detect.js';
import { partsSpelling } from '../../dates/detection/parts.js';
import { checkReadPattern, ISO_SPELLING, type Spelling } from '../../dates/reading/reader.js';
import { findZone, type Zone } from '../../dates/zone.js';
import { quote, UsageError } from '../../shared/errors.js';
import type { Settings } from '../../steps/shared/settings.js';
import type { CellKind, ColumnKind, CurrentDate } from '../../steps/shared/step.js';
import { PLAIN_NUMBERS, type NumberStyle } from '../../columns/numbers/style.js';
import type { Batch } from '../../columns/batch.js';
import { textOf } from '../../columns/text.js';
import type { TextVector } from '../../columns/vectors.js';
import {
  DATE,
  isNumeric,
  isTemporal,
  TEXT,
  TIMESTAMP,
  typeName,
  type Column,
  type DataType,
} from '../../columns/types.js';
import type { Survey } from '../plan.js';
import type { StageBuilder } from '../stage-builder.js';
import { cellReading, numberReading } from './values.js';
import { dayOfInstant, startOfDay } from './conversions.js';
import { foundReading, joinedText } from './date-text.js';
import { DateTextReading } from './dates.js';
import { countReading, deferredText } from './epoch-counts.js';
import { exactCast } from './exact-cast.js';
import { withoutPlaceholders } from './placeholders.js';
import { checkedDays, instantReading } from './stored-dates.js';

type ReadDate = Pick<CurrentDate, 'column' | 'seen'>;

/** The ways in which a stage interprets its columns. Each is done once, where a step first needs it. */
export class Readings {
  private readonly zone: Zone;
  private readonly dates = new Map<Column, ReadDate>();
  private readonly patterns = new Map<Column, string[]>();
  /** The regular expressions of `--find`. */
  private readonly finds = new Map<Column, string>();
  private readonly parts = new Map<Column, readonly Column[]>();
  private readonly labels = new Map<Column, Spelling>();
  private readonly unread = new Set<Column>();
  private readonly done = new Map<string, Column>();
  private readonly origins = new Map<Column, { readings: Readings; column: Column }>();

  /** Without a survey, the stage reads a grouping's result rather than the input. */
  constructor(
    private readonly stage: StageBuilder,
    private readonly settings: Settings,
    private readonly survey: Survey | undefined,
    private readonly warn: (text: string) => void,
  ) {
    this.zone = findZone(settings.tz)!;
  }

  /** Has a grouping's key read as the stage before would have read the column that it came from. */
  inherit(key: Column, readings: Readings, column: Column): void {
    this.origins.set(key, { readings, column });
  }

  /** Gives the spelling of a grouping's label, which no survey has seen. */
  label(column: Column, spelling: Spelling): void {
    this.labels.set(column, spelling);
  }

  /** A pattern that comes after the column was read starts a new list. */
  spell(column: Column, pattern: string): void {
    if (isTemporal(column.type)) {
      throw new UsageError(
        `the pattern ${quote(pattern)} is for text, and ${quote(column.name)} is already a ${column.type.kind}`,
        {
          remedy:
            'put it after the -c of the column that is spelled so; to write dates in a pattern, use --format',
        },
      );
    }
    const earlier = this.dates.delete(column) ? [] : (this.patterns.get(column) ?? []);
    this.patterns.set(column, [...earlier, pattern]);
    this.unread.add(column);
    for (const warning of checkReadPattern(pattern, this.settings.locale)) this.warn(warning);
  }

  /** Has the date read from the part of each cell that a regular expression finds. */
  search(column: Column, regex: string): void {
    if (isTemporal(column.type)) {
      throw new UsageError(`--find is for text, and ${quote(column.name)} is already a ${column.type.kind}`, {
        remedy: 'put it straight after the -c of the column that it is for',
      });
    }
    this.dates.delete(column);
    this.finds.set(column, regex);
    this.unread.add(column);
  }

  /** Stands for a date in several columns. It has no cells of its own, and can only be read as a date. */
  joined(parts: readonly Column[]): Column {
    return this.once(`joined ${parts.map(({ slot }) => slot).join()}`, parts[0], () => {
      const column = { name: parts.map(({ name }) => name).join(), type: TEXT, slot: -1, sql: '' };
      this.parts.set(column, parts);
      return column;
    });
  }

  /** Whether a column has patterns that no step has read with. */
  get hasUnreadPatterns(): boolean {
    return this.unread.size > 0;
  }

  date(column: Column): ReadDate {
    if (!this.dates.has(column)) this.dates.set(column, this.readDate(column));
    return this.dates.get(column)!;
  }

  /** The column of text or numbers whose reading as dates is `read`. */
  cellsReadAs(read: Column): Column | undefined {
    return [...this.dates].find(([{ type }, { column }]) => column === read && !isTemporal(type))?.[0];
  }

  /** Text as the clock that it shows, whatever its offset and the run's zone. */
  clock(column: Column): Column {
    const [text, spelling] = [this.dateText(column), this.spellingOf(column)];
    const reading = new DateTextReading(text, spelling, {
      ...this.settings,
      tz: 'UTC',
      inputTz: undefined,
      ignoreOffset: true,
    });
    return this.stage.read(
      text,
      { kind: 'timestamp', clock: 'wall' },
      { as: 'date', spelling, evaluate: (batch) => reading.evaluate(batch) },
    );
  }

  day(column: Column): Column {
    if (column.type.kind === 'date') return column;
    return this.once('day', column, () => this.stage.derive(dayOfInstant(column, this.zone)));
  }

  instant(column: Column): Column {
    if (column.type.kind === 'timestamp') return column;
    return this.once('instant', column, () => this.stage.derive(startOfDay(column, this.zone)));
  }

  number(column: Column): Column {
    if (isNumeric(column.type)) return this.present(column);
    if (column.type.kind !== 'text') throw wrongType(column, 'numbers');
    return this.once('number', column, () => {
      const style = this.numberStyle(column);
      const evaluate = numberReading(column, style, this.settings.nullTexts);
      const type: DataType = { kind: 'decimal', ...(style.form === 'duration' && { isDuration: true }) };
      return this.stage.read(column, type, { as: 'number', style, evaluate });
    });
  }

  numberStyle(column: Column): NumberStyle {
    return this.ask(column, (survey, source) => survey.numberStyleOf(source)) ?? PLAIN_NUMBERS;
  }

  /** With `--on-error null` a bad number is empty there, yet its cell is not. */
  numbersRead({ slot }: Column): Column | undefined {
    return this.settings.onError === 'null' ? undefined : this.done.get(`number ${slot}`);
  }

  cells(column: Column, kind: CellKind): Column {
    const text = this.text(column);
    return this.stage.read(text, kind.type, {
      as: 'cells',
      cells: kind,
      evaluate: cellReading(text, kind, this.settings.nullTexts),
    });
  }

  /** Whole or decimal numbers in a type that may be too narrow for some. */
  cast(number: Column, type: DataType): Column {
    return this.stage.read(number, type, { as: 'cast', evaluate: exactCast(number, type) });
  }

  text(column: Column): Column {
    if (column.type.kind === 'text') return column;
    const { zone } = this;
    return this.once('text', column, () =>
      this.stage.read(column, TEXT, {
        as: 'text',
        evaluate: (batch) => textOf(batch.vector(column), column.type, batch.count, batch.scratch, { zone }),
      }),
    );
  }

  kindOf(column: Column): ColumnKind {
    if (isTemporal(column.type) || this.patterns.has(column) || this.dates.has(column)) return 'date';
    if (isNumeric(column.type)) return 'number';
    const origin = this.origins.get(column);
    if (origin) return origin.readings.kindOf(origin.column);
    return this.ask(column, (survey, source) => survey.kindOf(source)) ?? 'text';
  }

  /** Whether an input column that has been read as dates has no times of day. Text is judged by its first rows. */
  hasOnlyDates(column: Column): boolean {
    if (isTemporal(column.type)) return column.type.kind === 'date' && column.source !== undefined;
    if (this.findOf(column) !== undefined) return false;
    const spelling = this.spellingOf(column);
    return this.ask(column, (survey, source) => survey.hasOnlyDates(source, spelling)) ?? false;
  }

  private readDate(column: Column): ReadDate {
    const { stage, settings } = this;
    const { type } = column;
    if (type.kind === 'boolean' || type.kind === 'other') throw wrongType(column, 'dates');
    if (!isTemporal(type)) {
      const isPlain = this.findOf(column) === undefined && this.patterns.has(column);
      const counts = isPlain ? countReading(column, this.spellingOf(column)) : undefined;
      const [text, spelling] = [
        counts ? this.textOnDemand(column) : this.dateText(column),
        this.spellingOf(column),
      ];
      const reading = new DateTextReading(text, spelling, settings, counts);
      const evaluate = reading.evaluate.bind(reading);
      const parts = this.parts.get(column);
      return {
        column: stage.read(text, TIMESTAMP, { as: 'date', spelling, parts, evaluate }),
        seen: reading.seen,
      };
    }
    const isStored = this.survey !== undefined && column.source !== undefined;
    if (!isStored && !(type.kind === 'timestamp' && type.clock === 'wall')) return { column };
    const stored = this.present(column);
    return {
      column:
        type.kind === 'date'
          ? stage.read(stored, DATE, { as: 'date', evaluate: (batch) => checkedDays(batch, stored) })
          : stage.read(stored, TIMESTAMP, {
              as: 'date',
              evaluate: instantReading(stored, settings),
            }),
    };
  }

  /** A typed column without the values of `--null`. Those stand for nothing in what a step has computed. */
  present(column: Column): Column {
    if (!isNumeric(column.type) && !isTemporal(column.type)) return column;
    if (!this.ask(column, () => true)) return column;
    return this.once('present', column, () => {
      const expression = withoutPlaceholders(column, this.settings.nullTexts, this.zone);
      return expression ? { ...this.stage.derive(expression), name: column.name } : column;
    });
  }

  private dateText(column: Column): Column {
    const { nullTexts } = this.settings;
    const parts = this.parts.get(column)?.map((part) => this.text(part));
    const joined = parts && this.stage.derive(joinedText(parts, nullTexts, !this.patterns.has(column)));
    const text = joined ? { ...joined, name: column.name } : this.text(column);
    const find = this.findOf(column);
    return find === undefined ? text : this.stage.read(text, TEXT, foundReading(text, find, nullTexts));
  }

  private textOnDemand(column: Column): Column {
    const { zone } = this;
    const evaluate = (batch: Batch): TextVector => {
      const vector = batch.vector(column);
      return deferredText(vector.nulls, () =>
        textOf(vector, column.type, batch.count, batch.scratch, { zone }),
      );
    };
    return this.once('text on demand', column, () => this.stage.read(column, TEXT, { as: 'text', evaluate }));
  }

  private findOf(column: Column): string | undefined {
    const origin = this.origins.get(column);
    return this.finds.get(column) ?? origin?.readings.findOf(origin.column);
  }

  spellingOf(column: Column): Spelling {
    const patterns = this.patterns.get(column);
    this.unread.delete(column);
    if (patterns) return { patterns, detected: false };
    const origin = this.origins.get(column);
    const find = this.finds.get(column);
    if (origin && find === undefined) return origin.readings.spellingOf(origin.column);
    const parts = this.parts.get(column) ?? [column];
    // Parts from the input and from a join's FILE cannot be looked at together.
    const first = this.ask(parts[0], (survey) => survey);
    const columns = parts.flatMap(
      (part) => this.ask(part, (survey, source) => (survey === first ? source : undefined)) ?? [],
    );
    if (columns.length === parts.length)
      return this.ask(parts[0], (survey) => survey.spellingOf({ columns, find }))!;
    // What steps have made cannot be looked at beforehand.
    if (parts.length === 1) return this.labels.get(column) ?? ISO_SPELLING;
    return isNumeric(parts[0].type) ? partsSpelling(parts.length) : DETECTED_ISO;
  }

  /** Undefined for a column whose cells are not the input's. */
  private ask<Answer>(
    column: Column,
    question: (survey: Survey, source: number) => Answer,
  ): Answer | undefined {
    const origin = this.origins.get(column);
    if (origin) return origin.readings.ask(origin.column, question);
    const { source } = column;
    return this.survey && source !== undefined ? question(this.survey, source) : undefined;
  }

  private once(what: string, { slot }: Column, create: () => Column): Column {
    return this.remembered(`${what} ${slot}`, create);
  }

  remembered(key: string, create: () => Column): Column {
    if (!this.done.has(key)) this.done.set(key, create());
    return this.done.get(key)!;
  }
}

function wrongType({ name, type }: Column, wanted: string): UsageError {
  return new UsageError(`column ${quote(name)} holds ${typeName(type)}, not ${wanted}`, {
    remedy: "choose another; --schema lists the columns' types",
  });
}
