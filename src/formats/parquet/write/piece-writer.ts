import { ByteWriter } from '../../../columns/byte-writer.js';
import type { RowParts } from '../../../columns/consumer.js';
import { SPARE_BYTES } from '../../../columns/vectors.js';
import { dealCodes, dealValues } from '../../../kernels/deal-values.js';
import { sortedSpans } from '../../../kernels/sort-spans.js';
import type { Leaf } from '../schema.js';
import { SpanDictionary } from './dictionary.js';
import { appendDefinitions, appendLevels, appendPicked, appendPlain, type Picked } from './picked.js';
import { CODE_BYTES, PIECE_HEADER_BYTES, SECTION_HEADER_BYTES, writeSectionHeader } from './pieces.js';

/** What one leaf adds to the pieces of all the parts. */
interface Sections {
  /** Moves each part's cursor past its section. */
  measure(cursors: Int32Array): void;
  /** The same, and writes the sections. */
  write(cursors: Int32Array, out: ByteWriter): void;
}

const MAX_CODES = 1 << 16;

/** Gathers the rows of a block, and then deals them out to a piece for each part, a leaf at a time. */
export class PieceWriter {
  private readonly leaves = new Map<Leaf, LeafRows>();

  /** The sections lie in the order in which their leaves are first added. */
  add(leaf: Leaf, picked: Picked, likelyRows: number): void {
    if (!this.leaves.has(leaf)) this.leaves.set(leaf, new LeafRows(leaf, likelyRows));
    this.leaves.get(leaf)!.add(picked);
  }

  /** Returns where each part's piece ends. */
  finish(out: ByteWriter, parts: RowParts): number[] {
    const sections = Array.from(this.leaves.values(), (rows) => rows.sections(parts));
    const cursors = new Int32Array(parts.counts.length).fill(PIECE_HEADER_BYTES);
    for (const { measure } of sections) measure(cursors);
    const lengths = cursors.map((length) => length + SPARE_BYTES);
    out.reserve(lengths.reduce((sum, length) => sum + length, 0));
    const ends = Array.from(lengths, (length, part) => {
      out.view.setInt32(out.length, parts.counts[part], true);
      out.view.setInt32(out.length + 4, length, true);
      cursors[part] = out.length + PIECE_HEADER_BYTES;
      return (out.length += length);
    });
    for (const { write } of sections) write(cursors, out);
    for (const rows of this.leaves.values()) rows.clear();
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

  constructor(
    private readonly leaf: Leaf,
    likelyRows: number,
  ) {
    // Growing step by step would touch three times the memory.
    this.values.reserve(likelyRows * Math.min(leaf.width, 8));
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
    if (this.isCoded && !this.dictionary!.add(picked)) this.spellOut();
    if (!this.isCoded) appendPicked(this.values, picked, leaf.width);
    else if (this.dictionary!.count > MAX_CODES) this.spellOut();
  }

  sections(rows: RowParts): Sections {
    const { leaf, dictionary, repetitions, definitions, values, valueCount } = this;
    // Every piece holds the whole dictionary, which must be small beside the values that it stands for.
    if (this.isCoded && dictionary!.count * rows.counts.length * 2 >= valueCount) this.spellOut();
    const levels = leaf.repetitionLevel > 0 ? partsOfLevels(rows, repetitions.written()) : rows;
    const present =
      definitions.length > 0 ? partsOfValues(levels, definitions.written(), leaf.definitionLevel) : levels;
    const levelKinds = [repetitions, definitions].filter(({ length }) => length > 0);
    const entries = new ByteWriter();
    const ranks = this.isCoded ? this.sortEntries(entries) : undefined;
    const valueLengths = plainLengths(values, ranks ? CODE_BYTES : leaf.width, present);
    return {
      measure(cursors) {
        for (let part = 0; part < cursors.length; part++) {
          const headLength = SECTION_HEADER_BYTES + levels.counts[part] * levelKinds.length + entries.length;
          cursors[part] += headLength + valueLengths[part];
        }
      },
      write(cursors, out) {
        for (let part = 0; part < cursors.length; part++) {
          writeSectionHeader(out.view, cursors[part], {
            levelCount: levels.counts[part],
            definitionCount: definitions.length > 0 ? levels.counts[part] : 0,
            entryCount: ranks?.length ?? 0,
            entriesLength: entries.length,
            valuesLength: valueLengths[part],
          });
          cursors[part] += SECTION_HEADER_BYTES;
        }
        const { bytes } = out;
        for (const kind of levelKinds)
          dealValues(kind.written(), 1, levels, { bytes, cursors, lengths: levels.counts });
        const to = { bytes, cursors, lengths: valueLengths };
        if (!ranks) return dealValues(values.written(), leaf.width, present, to);
        for (let part = 0; part < cursors.length; part++)
          cursors[part] += entries.bytes.copy(bytes, cursors[part], 0, entries.length);
        dealCodes(dictionary!.codes(), ranks, present, to);
      },
    };
  }

  clear(): void {
    const { dictionary, repetitions, definitions, values } = this;
    dictionary?.endPage();
    dictionary?.clear();
    this.isCoded = dictionary !== undefined;
    this.levelCount = this.valueCount = repetitions.length = definitions.length = values.length = 0;
  }

  /**
   * Writes the entries in order, so that blocks with the same values have the same dictionary, which is then read
   * once. Returns each code's place among them.
   */
  private sortEntries(out: ByteWriter): Int32Array {
    const own = this.dictionary!.entries();
    const sorted = sortedSpans({ bytes: own.bytes, bounds: own.starts.subarray(0, own.count + 1) });
    const ranks = new Int32Array(own.count);
    for (let rank = 0; rank < own.count; rank++) ranks[sorted[rank]] = rank;
    appendPlain(out, own, sorted, own.count, 0);
    return ranks;
  }

  private spellOut(): void {
    this.dictionary!.endPage(this.values);
    this.isCoded = false;
  }
}

/** The parts of the levels of a leaf that repeats. */
function partsOfLevels(rows: RowParts, repetitions: Uint8Array): RowParts {
  const [partOf, counts] = [new Int32Array(repetitions.length), new Int32Array(rows.counts.length)];
  for (let level = 0, row = -1; level < repetitions.length; level++) {
    if (repetitions[level] === 0) row++;
    counts[(partOf[level] = rows.partOf[row])]++;
  }
  return { partOf, counts };
}

/** The parts of the values, which only the highest levels have. */
function partsOfValues(levels: RowParts, definitions: Uint8Array, highest: number): RowParts {
  const [partOf, counts] = [new Int32Array(definitions.length), new Int32Array(levels.counts.length)];
  let count = 0;
  for (let level = 0; level < definitions.length; level++)
    if (definitions[level] === highest) counts[(partOf[count++] = levels.partOf[level])]++;
  return { partOf: partOf.subarray(0, count), counts };
}

/** The bytes that each part has of the values, which are as `appendPlain` leaves them. */
function plainLengths({ view }: ByteWriter, width: number, { partOf, counts }: RowParts): Int32Array {
  if (width > 0) return counts.map((count) => count * width);
  const lengths = new Int32Array(counts.length);
  for (let index = 0, at = 0; index < partOf.length; index++) {
    const length = 4 + view.getInt32(at, true);
    lengths[partOf[index]] += length;
    at += length;
  }
  return lengths;
}
