import { printable } from '../../printable.js';
import type { TextRow } from '../../table/text-rows.js';
import type { Field } from '../../table/types.js';

/** What is drawn. All its text is printable. */
export interface Chart {
  readonly title: string;
  readonly periodName: string;
  readonly valueName: string;
  /** Whether there are `--by` columns. Without them there is one series, named after the value. */
  readonly hasSeries: boolean;
  readonly periods: readonly string[];
  readonly series: readonly string[];
  /** In the order of their periods. */
  readonly points: readonly Point[];
}

export interface Point {
  /** Positions in the chart's lists. */
  readonly period: number;
  readonly series: number;
  /** As the result has it. */
  readonly text: string;
  /** Absent when it is empty or not finite. */
  readonly value?: number;
}

const EMPTY = '(empty)';

/** The fields are the period, the `--by` columns and the value. */
export function chartOf(fields: readonly Field[], rows: readonly TextRow[]): Chart {
  const names = fields.map(({ name }) => printable(name));
  const valueName = names.at(-1)!;
  const [periods, series] = [new Map<string, number>(), new Map<string, number>()];
  const positionIn = (list: Map<string, number>, label: string): number =>
    list.get(label) ?? list.set(label, list.size).size - 1;
  const points = rows.map((row): Point => {
    const [period, ...keys] = row.slice(0, -1).map((cell) => printable(cell ?? EMPTY));
    const text = row.at(-1) ?? '';
    return {
      period: positionIn(periods, period),
      series: positionIn(series, keys.length > 0 ? keys.join(' / ') : valueName),
      text,
      value: text && Number.isFinite(Number(text)) ? Number(text) : undefined,
    };
  });
  return {
    title: `${valueName} by ${names.slice(0, -1).join(' and ')}`,
    periodName: names[0],
    valueName,
    hasSeries: fields.length > 2,
    periods: [...periods.keys()],
    series: [...series.keys()],
    points,
  };
}
