import type { Batch } from '../columns/batch.js';
import type { ByteWriter } from '../columns/byte-writer.js';
import { gatherInts } from '../columns/gather.js';
import type { Column } from '../columns/types.js';
import { EACH_ROW, intVector, NO_NULLS } from '../columns/vectors.js';
import { mapDistinctInts } from '../kernels/distinct.js';
import { countingTo } from './arrays.js';
import { PairTable } from './pair-table.js';
import { isTextual, sortKeysOf } from './sort-keys.js';
import { buildSpans, emptySpans, type Spans } from './spans.js';
import { ValueSet } from './value-set.js';

/**
 * A series' key is the sort keys of its values, joined so that keys sort as the values do, column by column: each
 * value but the last ends in `END`, and within those a byte up to `ESCAPE` is written as `ESCAPE` and itself plus one.
 */
const END = 0;
const ESCAPE = 1;

/**
 * Numbers the series: the combinations of `--by` values. Each column after the first pairs the combination of the
 * columns before it with its own value. Without columns there is one series, 0. A spelling that is not in NFC may
 * leave a series without rows.
 */
export class SeriesTable {
  private readonly values: ValueSet[];
  private readonly pairs: PairTable[];

  /** With `composes`, text is compared in NFC. */
  constructor(
    private readonly by: readonly Column[],
    composes = false,
  ) {
    this.values = by.map(({ type }) => new ValueSet(composes && isTextual(type)));
    this.pairs = by.slice(1).map(() => new PairTable());
  }

  get count(): number {
    return (this.pairs.at(-1) ?? this.values.at(0))?.count ?? 1;
  }

  /** The bytes of the values that it holds. */
  get size(): number {
    return this.values.reduce((sum, { size }) => sum + size, 0);
  }

  /** The series of each selected row. Without `looksUp`, each row may get a new one, and that must hold until `clear`. */
  read(batch: Batch, looksUp = true): Int32Array {
    const { selected, scratch, count } = batch;
    const series = scratch.ints().fill(0);
    for (const [level, column] of this.by.entries()) {
      const codes = level === 0 ? series : scratch.ints();
      const vector = batch.vector(column);
      if (!looksUp && this.by.length === 1)
        this.values[0].append(sortKeysOf(vector, count, scratch), selected, codes);
      else if (vector.kind === 'ints' && vector.nulls === NO_NULLS)
        codesOfInts(this.values[level], vector.values, batch, codes);
      else this.values[level].codesOf(sortKeysOf(vector, count, scratch), selected, codes);
      if (level === 0) continue;
      const before = scratch.doubles();
      before.set(series);
      this.pairs[level - 1].idsOf(before, codes, selected.length, series);
    }
    return series;
  }

  /** The key of each series. They last until the table changes. */
  keys(): Spans {
    const values = this.values.map((set) => set.spans());
    return values.length > 1 ? this.joined(values) : (values[0] ?? emptySpans(1));
  }

  clear(): void {
    for (const table of [...this.values, ...this.pairs]) table.clear();
  }

  private joined(values: readonly Spans[]): Spans {
    let ids = countingTo(this.count);
    const codes: Int32Array[] = [];
    for (const { firsts, seconds } of this.pairs.map((table) => table.list()).reverse()) {
      codes.unshift(ids.map((id) => seconds[id]));
      ids = ids.map((id) => firsts[id]);
    }
    codes.unshift(ids);
    return buildSpans(this.count, (series, out) => {
      for (let level = 0; level < values.length; level++)
        appendValue(values[level], codes[level][series], level === values.length - 1, out);
    });
  }
}

/** Ints mostly repeat, so only the different ones of a batch are made into keys. */
function codesOfInts(
  set: ValueSet,
  values: Int32Array,
  { selected, count, scratch }: Batch,
  codes: Int32Array,
): void {
  const ints = selected.length === count ? values : scratch.ints();
  if (ints !== values) gatherInts(values, selected, selected.length, ints);
  mapDistinctInts(ints, selected.length, codes, (distinct) => {
    const keys = sortKeysOf(intVector(distinct, NO_NULLS), distinct.length, scratch);
    set.codesOf(keys, EACH_ROW.subarray(0, distinct.length), distinct);
  });
}

function appendValue({ bytes, bounds }: Spans, code: number, isLast: boolean, out: ByteWriter): void {
  const end = bounds[code + 1];
  out.reserve((end - bounds[code]) * 2 + 1);
  const into = out.bytes;
  let { length } = out;
  for (let at = bounds[code]; at < end; at++) {
    const isEscaped = bytes[at] <= ESCAPE && !isLast;
    if (isEscaped) into[length++] = ESCAPE;
    into[length++] = isEscaped ? bytes[at] + 1 : bytes[at];
  }
  if (!isLast) into[length++] = END;
  out.length = length;
}

/** Takes keys apart into the values of each of their columns. */
export function splitKeys(keys: Spans, columnCount: number): Spans[] {
  if (columnCount === 1) return [keys];
  const { bytes, bounds } = keys;
  const places = bounds.slice();
  return Array.from({ length: columnCount }, (_, level) =>
    buildSpans(bounds.length - 1, (key, out) => {
      const end = bounds[key + 1];
      let at = places[key];
      out.reserve(end - at);
      const into = out.bytes;
      let { length } = out;
      if (level === columnCount - 1) while (at < end) into[length++] = bytes[at++];
      else
        for (; at < end && bytes[at] !== END; at++)
          into[length++] = bytes[at] === ESCAPE ? bytes[++at] - 1 : bytes[at];
      places[key] = at + 1;
      out.length = length;
    }),
  );
}
