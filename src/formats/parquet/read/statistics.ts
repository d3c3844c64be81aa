import { SECONDS_PER_DAY } from '../../../dates/civil.js';
import type { Field } from '../../../columns/types.js';
import { viewOf } from '../../../columns/vectors.js';
import type { DayRange, RowTests, ValueTest } from '../../source.js';
import { statisticsOf, type Chunk, type RowGroup } from '../row-groups.js';
import { isLeaf, type Leaf } from '../schema.js';
import { isAbsent } from './declared.js';
import type { ParquetFile } from './spec.js';

/**
 * No zone is further than a day from UTC, so none is further than two from a wall clock's. No day of the legacy
 * calendar is further than ten from its own.
 */
const MARGIN_DAYS = { instant: 1, wall: 2, legacy: 12 };
/** A bound with a time of day may drop rows on so many days at its end of a range. */
const EDGE_DAYS = 2;
const MS_PER_DAY = SECONDS_PER_DAY * 1000;

/** Whether the statistics show that every row of the group fails one of the tests. */
export function hasNoRowFor(
  { chunks }: RowGroup,
  { columns, calendar }: ParquetFile,
  fields: readonly Field[],
  { ranges, valueTests }: RowTests,
): boolean {
  const isOutside = (range: DayRange): boolean => {
    const leaf = columns[range.column] as Leaf | undefined;
    return (
      leaf !== undefined &&
      (isAbsent(leaf) || liesOutside(chunks[leaf.chunk], leaf, range, calendar !== undefined))
    );
  };
  const fails = (test: ValueTest): boolean => {
    const node = columns[test.column];
    if (!node || isAbsent(node) || !isLeaf(node) || node.repetitionLevel > 0) return false;
    if (test.kind !== 'texts') {
      const { column, least, most } = test;
      if (test.kind === 'days') return isOutside({ column, firstDay: least, lastDay: most });
      const [lowest, highest] = integerBounds(chunks[node.chunk], node);
      return highest < least || lowest > most;
    }
    if (!test.keepsListed || test.texts.has('')) return false;
    const { kind } = fields[test.column].type;
    const [chunk, texts] = [chunks[node.chunk], [...test.texts]];
    if (kind === 'text') return node.logical.kind === 'text' && lacksTexts(chunk, texts);
    if (kind === 'int' || kind === 'long') {
      const [lowest, highest] = integerBounds(chunk, node);
      return texts.every((text) => !/^-?\d+$/.test(text) || Number(text) < lowest || Number(text) > highest);
    }
    const days = texts.map((text) => (/^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) / MS_PER_DAY : NaN));
    return (
      kind === 'date' && days.every((day) => isOutside({ column: test.column, firstDay: day, lastDay: day }))
    );
  };
  return ranges.some(isOutside) || valueTests.some(fails);
}

/** A cell is compared without the spaces around it. No cell starts with one if both bounds start with visible ASCII. */
function lacksTexts(chunk: Chunk, texts: readonly string[]): boolean {
  const { min_value: lowest, max_value: highest } = statisticsOf(chunk) ?? {};
  if (!lowest || !highest || !(lowest[0] > 0x20 && highest[0] < 0x7f) || Buffer.compare(lowest, highest) > 0)
    return false;
  return texts
    .map((text) => Buffer.from(text))
    .every(
      (text) =>
        text.compare(lowest.subarray(0, text.length)) < 0 ||
        text.subarray(0, highest.length).compare(highest) > 0,
    );
}

/** Rounding to a double keeps the order, so what lies strictly outside these lies outside the true bounds. */
function integerBounds(chunk: Chunk, { logical, width }: Leaf): readonly number[] {
  const unknown = [-Infinity, Infinity];
  if (logical.kind !== 'integer' || !logical.isSigned) return unknown;
  const statistics = statisticsOf(chunk) ?? {};
  const bounds = [statistics.min_value ?? statistics.min, statistics.max_value ?? statistics.max];
  if (bounds.some((bound) => bound?.length !== width)) return unknown;
  const [lowest, highest] = bounds.map((bound) =>
    width === 4 ? viewOf(bound!).getInt32(0, true) : Number(viewOf(bound!).getBigInt64(0, true)),
  );
  return lowest <= highest ? [lowest, highest] : unknown;
}

/** Whether the statistics suggest that every row of the group lies in the ranges. Undefined when they leave it open. */
export function seemsInside(
  { chunks }: RowGroup,
  { columns, calendar }: ParquetFile,
  ranges: readonly DayRange[],
): boolean | undefined {
  const answers = ranges.map(({ column, firstDay, lastDay }) => {
    const leaf = columns[column] as Leaf | undefined;
    if (!leaf || isAbsent(leaf)) return undefined;
    const { nullCount, lowest, highest, margin } = daysOf(chunks[leaf.chunk], leaf, calendar !== undefined);
    if (nullCount || lowest + margin < firstDay || highest - margin > lastDay) return false;
    const room = margin + EDGE_DAYS;
    return (nullCount === 0 && lowest - room >= firstDay && highest + room <= lastDay) || undefined;
  });
  return answers.includes(false) ? false : answers.every(Boolean) || undefined;
}

/** Whether a chunk's statistics show that none of its dates lies in the range. */
function liesOutside(chunk: Chunk, leaf: Leaf, { firstDay, lastDay }: DayRange, isLegacy: boolean): boolean {
  const { nullCount, lowest, highest, margin } = daysOf(chunk, leaf, isLegacy);
  return nullCount === chunk.valueCount || highest + margin < firstDay || lowest - margin > lastDay;
}

/** A chunk's first and last day, and by how much they may be off, which is NaN when unknown. INT96 has no order to go by. */
function daysOf(
  chunk: Chunk,
  leaf: Leaf,
  isLegacy: boolean,
): { nullCount?: number; lowest: number; highest: number; margin: number } {
  const statistics = statisticsOf(chunk) ?? {};
  const lowest = dayOf(statistics.min_value ?? statistics.min, leaf);
  const highest = dayOf(statistics.max_value ?? statistics.max, leaf);
  const { logical } = leaf;
  const zoneMargin = logical.kind === 'timestamp' ? MARGIN_DAYS[logical.isUtc ? 'instant' : 'wall'] : 0;
  const margin = isLegacy ? MARGIN_DAYS.legacy : zoneMargin;
  return { nullCount: statistics.null_count, lowest, highest, margin: lowest <= highest ? margin : NaN };
}

/** NaN when it is not known. */
function dayOf(value: Uint8Array | undefined, { logical, physical, width }: Leaf): number {
  if (value?.length !== width || physical === 'INT96') return NaN;
  if (logical.kind !== 'timestamp') return viewOf(value).getInt32(0, true);
  return Math.floor(Number(viewOf(value).getBigInt64(0, true)) / logical.perSecond / SECONDS_PER_DAY);
}
