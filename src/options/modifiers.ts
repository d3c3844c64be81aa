import { COLUMNS, oneOf, SWITCH, text, textOrList, textOrNumber } from './kinds.js';
import type { FlagDefinition } from './option.js';

/** A flag that belongs to a step of the chain. Each step lists those that it takes, but all take `--as`. */
export interface ModifierDefinition<Value = unknown> extends FlagDefinition<Value> {
  /** For errors: the kind of step that takes it, and one such step. */
  readonly belongsTo: { readonly kind: string; readonly example: string };
}

function defineModifier<Value>(definition: ModifierDefinition<Value>): ModifierDefinition<Value> {
  return definition;
}

const GROUPING = { kind: 'a grouping', example: '--group-by-day count' };
const JOIN = { kind: 'a join', example: '--join rates.csv' };
const BY_PERIOD = { ...GROUPING, kind: 'a grouping by period' };

export const MODIFIERS = {
  /** Names for the columns that the step adds. */
  as: defineModifier({
    topic: 'Rows and columns',
    summary: 'Name the columns that the step before adds; an existing name replaces that column',
    value: textOrList('NAME,...'),
    example: 'sales.csv --last-day --as month_end',
    guesses: ['alias', 'name', 'rename', 'into', 'with-column'],
    belongsTo: { kind: 'a step that adds a column', example: '--last-day' },
  }),
  by: defineModifier({
    topic: 'Group',
    summary: 'Also group by these columns, or keep a series for each of their trimmed values',
    value: COLUMNS,
    example: 'orders.csv -c ordered --group-by-month count --by region',
    guesses: ['per', 'over', 'keys'],
    belongsTo: { ...GROUPING, kind: 'a grouping or a series step' },
  }),
  key: defineModifier({
    topic: 'Group',
    summary: "The period's form: number (15), label (2023-W15) or start (2023-04-10)",
    value: oneOf('FORM', ['number', 'label', 'start'], { anyCase: true }),
    example: 'sales.csv --group-by-week sum:sales --key label',
    guesses: [['label', 'label']],
    belongsTo: BY_PERIOD,
  }),
  every: defineModifier({
    topic: 'Group',
    summary:
      'Join N minutes, hours, days, weeks or months into each period of a grouping; for --sequence, its step, such as 1w or 1mo',
    value: textOrNumber('N'),
    example: 'events.csv --group-by-minute count --every 15',
    guesses: ['interval', 'freq', 'bucket', 'bin'],
    belongsTo: BY_PERIOD,
  }),
  origin: defineModifier({
    topic: 'Group',
    summary: 'A day on which one of the joined days, weeks or months starts',
    value: text('DATE'),
    example: 'sales.csv --group-by-week sum:sales --every 2 --origin 2023-01-02',
    guesses: ['anchor', 'start-time'],
    belongsTo: BY_PERIOD,
  }),
  fill: defineModifier({
    topic: 'Group',
    summary: 'Add the periods that have no rows, with counts and sums of 0',
    value: SWITCH,
    example: 'sales.csv --group-by-month count --fill',
    guesses: ['fill-gaps', 'gapfill', 'fill-missing', 'asfreq', 'reindex', 'upsample'],
    belongsTo: BY_PERIOD,
  }),
  on: defineModifier({
    topic: 'Series',
    summary: "Columns that must match too in a join; the input's and FILE's have the same names",
    value: COLUMNS,
    example: 'orders.csv -c ordered --join-as-of managers.csv --on region',
    guesses: ['using', 'join-on', 'left-on'],
    belongsTo: JOIN,
  }),
  joinDate: defineModifier({
    topic: 'Series',
    summary: "The date column of a join's FILE, when it has several",
    value: text('COL'),
    example: 'orders.csv -c ordered --join rates.csv --join-date day',
    guesses: ['right-on'],
    belongsTo: JOIN,
  }),
  within: defineModifier({
    topic: 'Series',
    summary: 'How much older the row of --join-as-of may be',
    value: text('AMOUNT'),
    example: 'orders.csv -c ordered --join-as-of rates.csv --within 3d',
    guesses: ['tolerance', 'max-age'],
    belongsTo: { kind: 'an as-of join', example: '--join-as-of rates.csv' },
  }),
};

export type ModifierName = keyof typeof MODIFIERS;
