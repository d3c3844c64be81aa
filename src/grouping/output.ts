/** Cuts a grouping's result into blocks, which any thread can turn into rows. */
import type { Block, BlockReader, BlockUse } from '../columns/blocks.js';
import type { StageOutput } from '../columns/stage-end.js';
import type { DataType } from '../columns/types.js';
import { BATCH_ROWS, EACH_ROW } from '../columns/vectors.js';
import type { Spill } from '../storage/spill.js';
import type { Rows } from '../columns/batch.js';
import type { Accumulator } from './aggregates/accumulator.js';
import { Arena } from './arena.js';
import type { Grid } from './fill.js';
import { createAccumulators, emptied, GroupTable } from './groups.js';
import { isSkipped } from './periods.js';
import { GroupRows, resultFields } from './result.js';
import { copySpans, entriesOf, joinSpans, pickSpans, type Spans } from './spans.js';
import type { GroupSpec } from './spec.js';
import { slicesIn, type RangeSlices } from './spill/ranges.js';
import { keyText, Runs, type GroupRun, type Slice } from './spill/runs.js';

/** What is known of the aggregates only when all groups are merged. Plain data. */
export interface ResultSpec {
  readonly types: readonly DataType[];
  readonly details: readonly number[];
}

interface ResultBlock extends Block, RangeSlices {
  /** Its first row's position in the result. */
  readonly start: number;
  /** When it is filled, it has a row for each of these keys in each of these periods. */
  readonly grid?: { readonly periods: Float64Array; readonly keys: Spans };
}

const BLOCK_ROWS: Record<BlockUse, number> = {
  text: 4 * BATCH_ROWS,
  digest: 8 * BATCH_ROWS,
  'row-group': 32 * BATCH_ROWS,
};
/** About the bytes of a row as text. */
const ROW_WEIGHT = 32;

export function outputOf(
  spec: GroupSpec,
  result: ResultSpec,
  runs: readonly GroupRun[],
  grid: Grid | undefined,
  spill: Spill,
): StageOutput<ResultSpec, ResultBlock> {
  const plainRows = grid?.undated ?? runs.reduce((sum, { count }) => sum + count, 0);
  const rows =
    plainRows + (grid ? (grid.lastPeriod - grid.firstPeriod + 1) * (grid.keys.bounds.length - 1) : 0);
  return {
    spec: result,
    weight: rows * ROW_WEIGHT,
    types: resultFields(spec, result.types).map(({ type }) => type),
    *blocks(use) {
      yield* plainBlocks(runs, plainRows, BLOCK_ROWS[use]);
      if (grid) yield* filledBlocks(spec, runs, grid, BLOCK_ROWS[use]);
    },
    reader: rows <= BLOCK_ROWS.text ? new ResultReader(spec, result, spill) : undefined,
  };
}

/** The first `rowCount` groups. */
function* plainBlocks(runs: readonly GroupRun[], rowCount: number, blockRows: number): Iterable<ResultBlock> {
  const whole = runs.map(({ position, length, count }) => ({ position, length, from: 0, to: count }));
  let start = 0;
  for (const slices of cutInto(blockRows, whole, rowCount)) {
    const rows = rowCountOf(slices);
    yield { file: 0, weight: rows * ROW_WEIGHT, start, slices };
    start += rows;
  }
}

/**
 * The first `rowCount` groups, `size` at a time. Where the runs end depends on the threads, and where blocks and batches
 * end must not, since a Parquet file's pages follow those.
 */
function* cutInto(size: number, all: readonly Slice[], rowCount = rowCountOf(all)): Iterable<Slice[]> {
  for (let start = 0, next = 0, taken = 0; start < rowCount; start += size) {
    const slices: Slice[] = [];
    for (let left = Math.min(size, rowCount - start); left > 0;) {
      const from = all[next].from + taken;
      const to = Math.min(all[next].to, from + left);
      if (to > from) slices.push({ ...all[next], from, to });
      left -= to - from;
      [next, taken] = to === all[next].to ? [next + 1, 0] : [next, taken + to - from];
    }
    yield slices;
  }
}

function rowCountOf(slices: readonly Slice[]): number {
  return slices.reduce((sum, { from, to }) => sum + to - from, 0);
}

/** A block has several whole periods, or a part of one. */
function* filledBlocks(
  spec: GroupSpec,
  runs: readonly GroupRun[],
  grid: Grid,
  blockRows: number,
): Iterable<ResultBlock> {
  const { firstPeriod, lastPeriod, keys: allKeys } = grid;
  const keyCount = allKeys.bounds.length - 1;
  const step = Math.max(1, Math.floor(blockRows / keyCount));
  for (let first = firstPeriod, start = grid.undated; first <= lastPeriod; first += step) {
    const end = Math.min(first + step, lastPeriod + 1);
    const periods = Float64Array.from({ length: end - first }, (_, index) => first + index).filter(
      (period) => !isSkipped(spec.period!.periods, period),
    );
    for (let from = 0; from < keyCount; from += blockRows) {
      const to = Math.min(from + blockRows, keyCount);
      const lower = { period: first, key: keyText(allKeys, from) };
      const upper = to < keyCount ? { period: first, key: keyText(allKeys, to) } : { period: end, key: '' };
      const keys = copySpans({ bytes: allKeys.bytes, bounds: allKeys.bounds.subarray(from, to + 1) });
      const rows = periods.length * (to - from);
      yield {
        file: 0,
        weight: rows * ROW_WEIGHT,
        start,
        grid: { periods, keys },
        ...slicesIn({ lower, upper }, runs),
      };
      start += rows;
    }
  }
}

export class ResultReader implements BlockReader<ResultBlock> {
  private readonly runs: Runs;
  private readonly table: GroupTable;
  // These serve one batch after another.
  private readonly arena = new Arena();
  private accumulators: Accumulator[];
  private groupCount = 0;

  constructor(
    private readonly spec: GroupSpec,
    private readonly result: ResultSpec,
    spill: Spill,
  ) {
    this.runs = new Runs(spill);
    this.table = new GroupTable(spec);
    this.accumulators = createAccumulators(spec);
  }

  read(block: ResultBlock, take: (rows: Rows) => boolean): number {
    for (const rows of block.grid ? this.filledRows(block) : this.plainRows(block)) if (!take(rows)) break;
    return block.weight / ROW_WEIGHT;
  }

  private *plainRows({ slices, start }: ResultBlock): Iterable<GroupRows> {
    const { spec, result, arena } = this;
    for (const batch of cutInto(BATCH_ROWS, slices)) {
      arena.reset();
      const parts = batch.map((slice) => this.runs.read(slice, {}, arena));
      const count = rowCountOf(batch);
      const [periods, groups] = [arena.doubles(count), EACH_ROW.subarray(0, count)];
      this.accumulators = emptied(this.accumulators, spec, this.groupCount);
      this.groupCount = count;
      for (const accumulator of this.accumulators) accumulator.reserve(count);
      let at = 0;
      for (const part of parts) {
        periods.set(part.periods, at);
        const own = groups.subarray(at, (at += part.periods.length));
        for (const [index, accumulator] of this.accumulators.entries())
          accumulator.merge(part.states[index]!, own);
      }
      const columns = this.accumulators.map((accumulator) => accumulator.finish(count));
      const keys = joinSpans(parts.map((part) => part.keys));
      yield new GroupRows(spec, result.types, { start, periods, keys, groups, columns });
      start += count;
    }
  }

  private *filledRows(block: ResultBlock): Iterable<GroupRows> {
    const { spec, result, table } = this;
    const grid = block.grid!;
    table.clear();
    for (const slice of block.slices) table.merge(this.runs.read(slice, block));
    const firstFilled = table.count;
    const codes = table.keys.numberEntries(entriesOf(grid.keys));
    const rowCount = grid.periods.length * codes.length;
    const [periods, ranks, groups] = [
      new Float64Array(rowCount),
      new Int32Array(rowCount),
      new Int32Array(rowCount),
    ];
    for (let row = 0; row < rowCount; row++) {
      periods[row] = grid.periods[Math.floor(row / codes.length)];
      ranks[row] = row % codes.length;
      groups[row] = codes[ranks[row]];
    }
    table.pairs.idsOf(periods, groups, rowCount, groups);
    table.refine(result.details);
    const columns = table.accumulators.map((accumulator) => {
      accumulator.reserve(table.count);
      return accumulator.finish(firstFilled);
    });
    for (let from = 0; from < rowCount; from += BATCH_ROWS) {
      const to = Math.min(from + BATCH_ROWS, rowCount);
      yield new GroupRows(spec, result.types, {
        start: block.start + from,
        periods: periods.subarray(from, to),
        keys: pickSpans(grid.keys, ranks.subarray(from, to)),
        groups: groups.subarray(from, to),
        columns,
      });
    }
  }
}
