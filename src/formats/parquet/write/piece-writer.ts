import { ByteWriter } from '../../../columns/byte-writer.js';
import type { RowParts } from '../../../columns/consumer.js';
import { scatterCodes, scatterInts, scatterLongs } from '../../../columns/gather.js';
import { SPARE_BYTES, textEntries } from '../../../columns/vectors.js';
import { sortedSpans } from '../../../kernels/sort-spans.js';
import { longsOf, withRoom, wordsOf } from '../read/value-buffer.js';
import type { Leaf } from '../schema.js';
import { SpanDictionary } from './dictionary.js';
import { appendDefinitions, appendLevels, appendPlain, inTurn, type Picked } from './picked.js';
import {
  CODE_BYTES,
  PIECE_HEADER_BYTES,
  SECTION_HEADER_BYTES,
  textsOf,
  writeSectionHeader,
} from './pieces.js';

/** One kind of a leaf's data, in the order of the parts, and the bytes that each part has of it. */
interface Stream {
  readonly bytes: Buffer;
  readonly lengths: Int32Array;
}

/** What one leaf adds to the pieces of all the parts. */
interface Sections {
  readonly levelCounts: Int32Array;
  readonly repetitions: Stream | undefined;
  readonly definitions: Stream | undefined;
  readonly entryCount: number;
  readonly entries: Buffer;
  readonly values: Stream;
}

const MAX_CODES = 1 << 16;

// These serve every leaf of the thread, for the length of one call.
const spare = new ByteWriter();
let places: Int32Array = new Int32Array(0);
/** The order that `places` is for. */
let placed: Int32Array | undefined;

/** Gathers the rows of a block, and then deals them out to a piece for each part, a leaf at a time. */
export class PieceWriter {
  private readonly leaves = new Map<Leaf, LeafRows>();

  /** The sections lie in the order in which their leaves are first added. */
  add(leaf: Leaf, picked: Picked): void {
    if (!this.leaves.has(leaf)) this.leaves.set(leaf, new LeafRows(leaf));
    this.leaves.get(leaf)!.add(picked);
  }

  /** Returns where each part's piece ends. */
  finish(out: ByteWriter, parts: RowParts): number[] {
    const { counts } = parts;
    placed = undefined;
    const leaves = [...this.leaves.values()];
    const lengths = counts.map(() => PIECE_HEADER_BYTES + SPARE_BYTES);
    const sections = leaves.map((rows) => rows.finish(parts));
    for (const { entries, repetitions, definitions, values } of sections) {
      for (let part = 0; part < lengths.length; part++) {
        const levelBytes = (repetitions?.lengths[part] ?? 0) + (definitions?.lengths[part] ?? 0);
        lengths[part] += SECTION_HEADER_BYTES + levelBytes + entries.length + values.lengths[part];
      }
    }
    out.reserve(lengths.reduce((sum, length) => sum + length, 0));
    const cursors = new Int32Array(lengths.length);
    const ends = Array.from(lengths, (length, part) => {
      out.view.setInt32(out.length, counts[part], true);
      out.view.setInt32(out.length + 4, length, true);
      cursors[part] = out.length + PIECE_HEADER_BYTES;
      return (out.length += length);
    });
    for (const section of sections) writeSections(section, cursors, out);
    return ends;
  }
}

/** One leaf's levels and values. Text is held as codes for as long as it repeats. */
class LeafRows {
  private levelCount = 0;
  private valueCount = 0;
  private readonly repetitions = new ByteWriter();
  private readonly definitions = new ByteWriter();
  private readonly values = new ByteWriter();
  private readonly dictionary: SpanDictionary | undefined;
  private isCoded: boolean;

  constructor(private readonly leaf: Leaf) {
    this.dictionary = leaf.width === 0 ? new SpanDictionary(0, undefined) : undefined;
    this.isCoded = leaf.width === 0;
  }

  add(picked: Picked): void {
    const { leaf, repetitions } = this;
    const { levelCount, valueCount } = picked;
    if (leaf.repetitionLevel > 0) appendLevels(repetitions, picked.repetitions, levelCount);
    const levels = valueCount < levelCount ? picked.definitions : undefined;
    appendDefinitions(this.definitions, this.levelCount, levels, levelCount, leaf.definitionLevel);
    this.levelCount += levelCount;
    this.valueCount += valueCount;
    if (!this.isCoded) appendPlain(this.values, picked.values, picked.picks, valueCount, leaf.width);
    else if (!this.dictionary!.add(picked) || this.dictionary!.count > MAX_CODES) this.spellOut();
  }

  /** The result lasts until the next rows are added. */
  finish(parts: RowParts): Sections {
    const { leaf, dictionary, repetitions, definitions, values, levelCount, valueCount } = this;
    // Every piece holds the whole dictionary, which must be small beside the values that it stands for.
    if (this.isCoded && dictionary!.count * parts.counts.length * 2 >= valueCount) this.spellOut();
    const levels = leaf.repetitionLevel > 0 ? levelsOfRows(parts, repetitions.written()) : parts;
    const present =
      valueCount < levelCount
        ? valuesOfLevels(levels, definitions.written(), leaf.definitionLevel, valueCount)
        : levels;
    const entries = new ByteWriter();
    const ownValues = this.isCoded
      ? this.reorderedCodes(present, entries)
      : reordered(values, leaf.width, present, valueCount);
    const sections = {
      levelCounts: levels.counts,
      repetitions: repetitions.length > 0 ? reordered(repetitions, 1, levels, levelCount) : undefined,
      definitions: definitions.length > 0 ? reordered(definitions, 1, levels, levelCount) : undefined,
      entryCount: this.isCoded ? dictionary!.count : 0,
      entries: entries.written(),
      values: ownValues,
    };
    dictionary?.endPage();
    dictionary?.clear();
    this.isCoded = dictionary !== undefined;
    this.levelCount = this.valueCount = repetitions.length = definitions.length = values.length = 0;
    return sections;
  }

  /** The entries are sorted, so that blocks with the same values have the same dictionary, which is then read once. */
  private reorderedCodes({ order, counts }: RowParts, entries: ByteWriter): Stream {
    const { values, valueCount, dictionary } = this;
    const own = dictionary!.entries();
    const sorted = sortedSpans({ bytes: own.bytes, bounds: own.starts.subarray(0, own.count + 1) });
    const ranks = new Int32Array(own.count);
    scatterInts(inTurn(own.count), sorted, own.count, ranks);
    appendPlain(entries, own, sorted, own.count, 0);
    values.reserve(valueCount * CODE_BYTES);
    const codes = new Uint16Array(values.bytes.buffer, 0, valueCount);
    scatterCodes(dictionary!.codes(), ranks, placesOf(order, valueCount), valueCount, codes);
    return { bytes: values.bytes, lengths: counts.map((count) => count * CODE_BYTES) };
  }

  private spellOut(): void {
    this.dictionary!.endPage(this.values);
    this.isCoded = false;
  }
}

/** Puts the `count` values of `plain` in the order of the parts. */
function reordered(plain: ByteWriter, width: number, { order, counts }: RowParts, count: number): Stream {
  if (counts.length === 1) return { bytes: plain.bytes, lengths: Int32Array.of(plain.length) };
  const values = width === 0 ? textsOf(plain.bytes, count) : textEntries(plain.bytes, order, order, count);
  let start = (spare.length = 0);
  const lengths = counts.map((own) => {
    if (width > 0) return own * width;
    const before = spare.length;
    appendPlain(spare, values, order.subarray(start, (start += own)), own, 0);
    return spare.length - before;
  });
  if (width === 4 || width === 8) {
    spare.reserve(count * width);
    if (width === 4) scatterInts(wordsOf(plain.bytes), placesOf(order, count), count, wordsOf(spare.bytes));
    else scatterLongs(longsOf(plain.bytes), placesOf(order, count), count, longsOf(spare.bytes));
    spare.length = count * width;
  } else if (width > 0) appendPlain(spare, values, order, count, width);
  spare.bytes.copy(plain.bytes, 0, 0, spare.length);
  return { bytes: plain.bytes, lengths };
}

/** Where each of the first `count` values comes in `order`. Leaves without empty values all ask for the same. */
function placesOf(order: Int32Array, count: number): Int32Array {
  if (placed !== order) scatterInts(inTurn(count), order, count, (places = withRoom(places, count)));
  placed = order;
  return places;
}

/** How the levels of a leaf that repeats fall into the parts. */
function levelsOfRows({ order, counts }: RowParts, repetitions: Uint8Array): RowParts {
  const firstLevels: number[] = [];
  for (let level = 0; level < repetitions.length; level++)
    if (repetitions[level] === 0) firstLevels.push(level);
  firstLevels.push(repetitions.length);
  const levels = new Int32Array(repetitions.length);
  let [index, count] = [0, 0];
  const ownCounts = counts.map((own) => {
    const before = count;
    for (const end = index + own; index < end; index++)
      for (let level = firstLevels[order[index]]; level < firstLevels[order[index] + 1]; level++)
        levels[count++] = level;
    return count - before;
  });
  return { order: levels, counts: ownCounts };
}

/** The same for the values, which only the highest levels have. */
function valuesOfLevels(
  { order, counts }: RowParts,
  definitions: Uint8Array,
  highest: number,
  valueCount: number,
): RowParts {
  const valueAt = new Int32Array(definitions.length);
  for (let level = 0, value = 0; level < valueAt.length; level++)
    valueAt[level] = definitions[level] === highest ? value++ : -1;
  const values = new Int32Array(valueCount);
  let [index, count] = [0, 0];
  const ownCounts = counts.map((own) => {
    const before = count;
    for (const end = index + own; index < end; index++)
      if (valueAt[order[index]] >= 0) values[count++] = valueAt[order[index]];
    return count - before;
  });
  return { order: values, counts: ownCounts };
}

/** Writes each part's section at its cursor, and moves that on. */
function writeSections(sections: Sections, cursors: Int32Array, out: ByteWriter): void {
  const { levelCounts, repetitions, definitions, entryCount, entries, values } = sections;
  const copy = ({ bytes, lengths }: Stream): void => {
    for (let part = 0, start = 0; part < cursors.length; part++)
      cursors[part] += bytes.copy(out.bytes, cursors[part], start, (start += lengths[part]));
  };
  for (let part = 0; part < cursors.length; part++) {
    writeSectionHeader(out.view, cursors[part], {
      levelCount: levelCounts[part],
      definitionCount: definitions ? levelCounts[part] : 0,
      entryCount,
      entriesLength: entries.length,
      valuesLength: values.lengths[part],
    });
    cursors[part] += SECTION_HEADER_BYTES;
  }
  if (repetitions) copy(repetitions);
  if (definitions) copy(definitions);
  if (entryCount > 0)
    for (let part = 0; part < cursors.length; part++) cursors[part] += entries.copy(out.bytes, cursors[part]);
  copy(values);
}
