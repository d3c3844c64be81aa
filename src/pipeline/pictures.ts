/** Results that are looked at rather than read by a program: tables and charts. */
import { DataError, UsageError } from '../errors.js';
import type { ByteOutput } from '../formats/byte-output.js';
import { chartOf } from '../formats/chart/chart.js';
import { TableWriter } from '../formats/terminal/table.js';
import type { Options } from '../options.js';
import type { Plan, Stage } from '../plan/plan.js';
import type { TextRow } from '../table/text-rows.js';
import { isNumeric, type Column } from '../table/types.js';
import type { Destination } from './destination.js';
import type { Feed } from './feed.js';
import { isTerminal } from './output/paths.js';
import type { Result } from './result.js';

/** Returns the number of rows drawn. */
type Draw = (feed: Feed, output: ByteOutput) => Promise<number>;

const USUAL_WIDTH = 80;
const MAX_CHART_ROWS = 100_000;
const ENOUGH = Symbol('enough rows');

export function planPicture(
  { plan }: Result,
  { format, limit }: Destination,
  { output: stream }: Options,
): Draw {
  const columns = isTerminal(stream) ? stream.columns : undefined;
  if (format === 'table') return (feed, output) => drawTable(feed, output, limit, columns);
  chartColumns(plan, plan.stages.at(-1)!);
  return async (feed, output) => {
    const shown = chartColumns(plan, feed.stage);
    const rows: TextRow[] = [];
    await feedTexts(feed, shown, Infinity, (part) => {
      for (const row of part) rows.push(row);
      if (rows.length <= MAX_CHART_ROWS) return;
      throw new DataError(`the chart would have over ${MAX_CHART_ROWS} values`, {
        remedy: 'use a longer period or fewer --by columns',
      });
    });
    const chart = chartOf(shown, rows);
    const isColoured = isTerminal(stream) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
    const text =
      format === 'svg'
        ? (await import('../formats/chart/svg.js')).svgOf(chart)
        : (await import('../formats/chart/bars.js')).barsOf(
            chart,
            columns || Number(process.env.COLUMNS) || USUAL_WIDTH,
            isColoured,
          );
    await output.write(Buffer.from(text));
    return rows.length;
  };
}

async function drawTable(
  feed: Feed,
  output: ByteOutput,
  limit: number,
  width: number | undefined,
): Promise<number> {
  const table = new TableWriter(feed.stage.columns, output, width);
  let count = 0;
  try {
    await feedTexts(feed, feed.stage.columns, limit + 1, async (rows) => {
      await table.add(rows.slice(0, limit - count));
      count += rows.length;
      if (count > limit) throw ENOUGH;
    });
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
  await table.end(
    count > limit
      ? `Only the first ${limit === 1 ? 'row is' : `${limit} rows are`} shown: --show=N shows more, -o FILE writes all.`
      : undefined,
  );
  return Math.min(count, limit);
}

function feedTexts(
  feed: Feed,
  columns: readonly Column[],
  limit: number,
  take: (rows: TextRow[]) => Promise<void> | void,
): Promise<void> {
  const target = { format: 'texts', slots: columns.map(({ slot }) => slot), limit } as const;
  return feed.run({ target, use: 'text', take: ({ summary }) => take(summary as TextRow[]) });
}

/** The period, the `--by` columns, and the first column of numbers that is written beside them. */
function chartColumns({ stages }: Plan, { inputs, columns }: Stage): Column[] {
  const grouping = stages.at(-2)?.grouping;
  if (!grouping)
    throw new UsageError('a chart draws the result of a grouping', {
      remedy: 'add one, such as --group-by-week sum:sales',
    });
  const keys = inputs.slice(0, 1 + grouping.byCount);
  const value = columns.find((column) => !keys.includes(column) && isNumeric(column.type));
  if (value) return [...keys, value];
  throw new UsageError('a chart needs an aggregate that is a number', { remedy: 'add one, such as count' });
}
