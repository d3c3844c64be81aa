import { quote, UsageError } from '../../shared/errors.js';
import type { Accumulator } from '../../grouping/aggregates/accumulator.js';
import { Count } from '../../grouping/aggregates/count.js';
import { DateExtreme } from '../../grouping/aggregates/date-extreme.js';
import { DoubleSum } from '../../grouping/aggregates/double-sum.js';
import {
  DecimalExtreme,
  NumberExtreme,
  TextExtreme,
  type Direction,
} from '../../grouping/aggregates/extremes.js';
import { FirstOrLast } from '../../grouping/aggregates/first-last.js';
import { Percentile } from '../../grouping/aggregates/percentile.js';
import { Stddev } from '../../grouping/aggregates/stddev.js';
import { ExactSum } from '../../grouping/aggregates/sum.js';
import { isTextual } from '../../grouping/sort-keys.js';
import type { AggregateSpec } from '../../grouping/spec.js';
import {
  DOUBLE,
  isNumeric,
  isTemporal,
  LONG,
  type Column,
  type DataType,
  TEXT,
} from '../../columns/types.js';
import { parseChoice } from '../../shared/choices.js';
import type { GroupField, StepContext } from '../shared/step.js';
import { composedSql, keyColumn } from './key-column.js';
import { durationSql, writingDurations } from './durations.js';

export interface Aggregate extends AggregateSpec, GroupField {
  readonly sql: string;
  /** Whether a filled period has 0 for it, rather than nothing. */
  readonly fillsZero?: boolean;
}

type AggregatePlanner = (column: Column, context: StepContext) => Omit<Aggregate, 'name'>;

const AGGREGATES = {
  sum(column, context) {
    const number = context.readNumber(column);
    const type = sumType(number.type);
    const createAccumulator = (): Accumulator =>
      type.kind === 'double' ? new DoubleSum(number, 'sum') : new ExactSum(number, type);
    return { type, sql: `sum(${number.sql})`, fillsZero: true, createAccumulator };
  },
  count: (column, context) => counting(context.numbersRead(column) ?? presentCells(column, context)),
  avg: ofDoubles('avg', (number) =>
    number.type.kind === 'double' ? new DoubleSum(number, 'avg') : new ExactSum(number, DOUBLE),
  ),
  min: extreme('min', -1),
  max: extreme('max', 1),
  stddev: ofDoubles('stddev_samp', (number) => new Stddev(number)),
  median: percentile(50),
  distinct(column, context) {
    const cells = presentCells(column, context);
    return {
      type: LONG,
      sql: `count(DISTINCT ${composedSql(cells)})`,
      fillsZero: true,
      distinctOf: cells,
      createAccumulator: () => new Count(),
    };
  },
  first: firstOrLast('first'),
  last: firstOrLast('last'),
} satisfies Record<string, AggregatePlanner>;

export const AGGREGATE_NAMES = Object.keys(AGGREGATES) as (keyof typeof AGGREGATES)[];

/** Without a column, it counts rows. */
export interface AggregateRequest {
  readonly name: keyof typeof AGGREGATES | `p${number}`;
  readonly column?: string;
}

export function parseAggregates(flag: string, list: string): AggregateRequest[] {
  return list.split(/,(?=\s*(?:count\s*(?:,|$)|(?:[a-z]+|p[\d.]+)\s*:))/i).map((item) => {
    const [, word, column] = /^([^:]*)(?::(.*))?$/s.exec(item)!;
    if (column === undefined && word.trim().toLowerCase() === 'count') return { name: 'count' };
    if (column) return { name: parseName(flag, word), column };
    throw new UsageError(`--${flag} ${quote(item)} is not an aggregate`, {
      remedy: `write count, or one of ${AGGREGATE_NAMES.join(', ')} and a column, as in sum:sales`,
    });
  });
}

function parseName(flag: string, word: string): AggregateRequest['name'] {
  if (word.trim().toLowerCase() === 'ohlc') {
    throw new UsageError(`--${flag} does not take ${quote(word)}`, {
      remedy: 'name the four, as in first:price,max:price,min:price,last:price',
    });
  }
  const digits = /^p([\d.]+)$/i.exec(word.trim())?.[1];
  if (digits === undefined) return parseChoice(flag, word, AGGREGATE_NAMES, { mean: 'avg' });
  // A leading zero is refused, since p05 could mean 5 % or 0.5.
  if (/^(100|[1-9]?\d)$/.test(digits)) return `p${Number(digits)}`;
  throw new UsageError(`--${flag} ${quote(word)} is not a percentile`, {
    remedy: 'write a whole percent from p0 to p100, as in p5:ms or p95:ms',
  });
}

export function planAggregate({ name, column }: AggregateRequest, context: StepContext): Aggregate {
  if (column === undefined) return { name: 'cnt', ...counting() };
  const plan =
    name in AGGREGATES ? AGGREGATES[name as keyof typeof AGGREGATES] : percentile(Number(name.slice(1)));
  const cells = context.find(column);
  const aggregate = {
    name: `${name === 'count' ? 'cnt' : name}_${column.trim()}`,
    ...plan(cells, context),
  };
  return givesDurations(name, cells, context) ? asDurations(aggregate, cells) : aggregate;
}

function givesDurations(name: string, cells: Column, context: StepContext): boolean {
  const isExtreme = name === 'min' || name === 'max';
  if (isExtreme ? context.kindOf(cells) !== 'duration' : !/^(?:sum|avg|median|p\d+)$/.test(name))
    return false;
  const { type } = context.readNumber(cells);
  return type.kind === 'decimal' && type.isDuration === true;
}

function asDurations(seconds: Aggregate, cells: Column): Aggregate {
  return {
    ...seconds,
    type: TEXT,
    cellsOf: cells,
    sql: durationSql(seconds.sql, seconds.type.kind === 'double'),
    createAccumulator: () => writingDurations(seconds.createAccumulator()),
  };
}

export function sumType(type: DataType): DataType {
  if (type.kind === 'double') return DOUBLE;
  return type.kind === 'decimal' ? { kind: 'decimal', scale: type.scale } : LONG;
}

function counting(cells?: Column): Omit<Aggregate, 'name'> {
  return {
    type: LONG,
    sql: `count(${cells?.sql ?? '*'})`,
    fillsZero: true,
    createAccumulator: () => new Count(cells),
  };
}

/** Markers such as NA are empty among dates and numbers, and text anywhere else. */
function presentCells(column: Column, context: StepContext): Column {
  if (isNumeric(column.type)) return context.readNumber(column);
  if (isTemporal(column.type) && context.settings.nullTexts.length > 0) return context.readDate(column);
  if (column.type.kind !== 'text') return column;
  return keyColumn(
    column,
    context,
    ['date', 'number'].includes(context.kindOf(column)) ? 'markers' : 'blank',
  );
}

function ofDoubles(sqlFunction: string, create: (number: Column) => Accumulator): AggregatePlanner {
  return (column, context) => {
    const number = context.readNumber(column);
    return {
      type: DOUBLE,
      sql: `${sqlFunction}(double(${number.sql}))`,
      createAccumulator: () => create(number),
    };
  };
}

function percentile(percent: number): AggregatePlanner {
  return (column, context) => {
    const number = context.readNumber(column);
    const values = `double(${number.sql})`;
    return {
      type: DOUBLE,
      sql: percent === 50 ? `median(${values})` : `percentile(${values}, ${percent / 100})`,
      keepsValues: true,
      createAccumulator: () => new Percentile(number, percent / 100),
    };
  };
}

/** The result is the cell itself, so that a code such as 007 stays what it was. */
function firstOrLast(keeps: 'first' | 'last'): AggregatePlanner {
  return (column, context) => {
    const cells = presentCells(column, context);
    const time = context.instant();
    const place = `struct(${[time.sql, ...context.rowOrder().map(ascendingSql)].join(', ')})`;
    const counts = `${cells.sql} IS NOT NULL AND ${time.sql} IS NOT NULL`;
    return {
      type: cells.type,
      cellsOf: column,
      sql: `${keeps === 'first' ? 'min_by' : 'max_by'}(${cells.sql}, ${place}) FILTER (WHERE ${counts})`,
      createAccumulator: () => new FirstOrLast(cells, time, keeps),
    };
  };
}

/** An item of an ORDER BY as a value that rises with it. Only instants are ever in descending order. */
function ascendingSql(item: string): string {
  if (!item.endsWith(' DESC')) return item;
  return `coalesce(-unix_micros(${item.slice(0, -' DESC'.length)}), ${2n ** 63n - 1n})`;
}

/** The column as `min` or `max` compares it: as numbers, as dates or as trimmed text. */
export function comparedValues(sqlFunction: string, column: Column, context: StepContext): Column {
  const kind = context.kindOf(column);
  if (kind === 'quantity')
    context.warn(
      `the values of ${quote(column.name)} have a unit, so ${sqlFunction} compares them as text, in which 9 is above 10; remove the unit to compare numbers`,
    );
  return kind === 'number' || kind === 'duration'
    ? context.readNumber(column)
    : kind === 'date'
      ? context.readDate(column)
      : keyColumn(column, context);
}

function extreme(sqlFunction: string, direction: Direction): AggregatePlanner {
  return (column, context) => {
    const values = comparedValues(sqlFunction, column, context);
    const { type } = values;
    const isFromText = type.kind === 'timestamp' && column.type.kind !== 'timestamp';
    // Whether they have times is told from a sample, which only the input has.
    if (isFromText && context.grouped) context.localOnly(`${sqlFunction} of dates in text after a grouping`);
    return {
      type,
      datesOf: isFromText ? column : undefined,
      sql: `${sqlFunction}(${values.sql})`,
      createAccumulator() {
        if (type.kind === 'long' || type.kind === 'decimal') return new DecimalExtreme(values, direction);
        if (isFromText) return new DateExtreme(values, direction, context.zone);
        return isTextual(type) ? new TextExtreme(values, direction) : new NumberExtreme(values, direction);
      },
    };
  };
}
