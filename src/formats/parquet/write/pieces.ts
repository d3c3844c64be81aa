/**
 * A piece holds rows that cannot become chunks yet, because more of their row group is to come from other blocks.
 * It starts with its number of rows and its length. Then comes a section for each leaf: the numbers of a
 * `SectionHeader`, a byte for each repetition level and definition level, any dictionary, and the values.
 */
import { ByteWriter } from '../../../columns/byte-writer.js';
import { BATCH_ROWS, SPARE_BYTES, textEntries, viewOf } from '../../../columns/vectors.js';
import type { Values } from '../read/spec.js';
import { withRoom } from '../read/value-buffer.js';
import type { Leaf } from '../schema.js';
import { appendDefinitions, appendLevels, appendPicked, inTurn, type Picked } from './picked.js';

export interface SectionHeader {
  readonly levelCount: number;
  /** 0 when the definition levels are left out, because all are the highest. */
  readonly definitionCount: number;
  /** With a dictionary, each value is a code of two bytes. Entries and other values are as `appendPlain` has them. */
  readonly entryCount: number;
  readonly entriesLength: number;
  readonly valuesLength: number;
}

export const PIECE_HEADER_BYTES = 8;
export const SECTION_HEADER_BYTES = 20;
export const CODE_BYTES = 2;

/** A batch of long values is cut short at about this size, so that no page grows far beyond its limit. */
const BATCH_BYTES = 1 << 20;
/** Sections with fewer levels are joined, since each batch has a fixed cost. */
const FEW_LEVELS = 1024;
const NO_INTS: Int32Array = new Int32Array(0);
const NO_BYTES: Buffer = Buffer.alloc(0);

export function writeSectionHeader(view: DataView, at: number, header: SectionHeader): void {
  view.setInt32(at, header.levelCount, true);
  view.setInt32(at + 4, header.definitionCount, true);
  view.setInt32(at + 8, header.entryCount, true);
  view.setInt32(at + 12, header.entriesLength, true);
  view.setInt32(at + 16, header.valuesLength, true);
}

function readSectionHeader(view: DataView, at: number): SectionHeader {
  return {
    levelCount: view.getInt32(at, true),
    definitionCount: view.getInt32(at + 4, true),
    entryCount: view.getInt32(at + 8, true),
    entriesLength: view.getInt32(at + 12, true),
    valuesLength: view.getInt32(at + 16, true),
  };
}

/** One leaf's rows. `values` is followed by spare bytes. */
interface Section {
  readonly levelCount: number;
  readonly repetitions: Uint8Array;
  readonly definitions: Uint8Array;
  readonly dictionary: Values | undefined;
  readonly values: Buffer;
  readonly valuesLength: number;
}

// These serve every reader of the thread, for the length of one call.
const joined = {
  levelCount: 0,
  repetitions: new ByteWriter(),
  definitions: new ByteWriter(),
  values: new ByteWriter(),
};
const aligned = new ByteWriter();
const arrays = { repetitions: NO_INTS, definitions: NO_INTS, codes: NO_INTS, starts: NO_INTS, ends: NO_INTS };

/** Adds a piece of `rowCount` rows, whose sections `fill` adds with `appendSection`. */
export function appendPiece(out: ByteWriter, rowCount: number, fill: () => void): void {
  out.reserve(PIECE_HEADER_BYTES);
  const start = out.length;
  out.length += PIECE_HEADER_BYTES;
  fill();
  out.reserve(SPARE_BYTES);
  out.length += SPARE_BYTES;
  out.view.setInt32(start, rowCount, true);
  out.view.setInt32(start + 4, out.length - start, true);
}

export function appendSection(out: ByteWriter, leaf: Leaf, picked: Picked): void {
  const { levelCount, valueCount } = picked;
  const definitionCount = valueCount < levelCount ? levelCount : 0;
  aligned.length = 0;
  appendPicked(aligned, picked, leaf.width);
  out.reserve(SECTION_HEADER_BYTES);
  writeSectionHeader(out.view, out.length, {
    levelCount,
    definitionCount,
    entryCount: 0,
    entriesLength: 0,
    valuesLength: aligned.length,
  });
  out.length += SECTION_HEADER_BYTES;
  if (leaf.repetitionLevel > 0) appendLevels(out, picked.repetitions, levelCount);
  if (definitionCount > 0) appendLevels(out, picked.definitions, levelCount);
  out.append(aligned.written());
}

/** Reads pieces that lie end to end, a leaf at a time. */
export class PieceReader {
  rowCount = 0;
  private readonly view: DataView;
  /** Where each piece's next section starts. */
  private readonly positions: number[] = [];
  private latest: Values | undefined;

  constructor(private readonly bytes: Buffer) {
    this.view = viewOf(bytes);
    for (let at = 0; at < bytes.length; at += this.view.getInt32(at + 4, true)) {
      this.rowCount += this.view.getInt32(at, true);
      this.positions.push(at + PIECE_HEADER_BYTES);
    }
  }

  /** Gives all the rows of the next leaf to `take`, in batches. */
  readLeaf(leaf: Leaf, take: (picked: Picked) => void): void {
    const { bytes, view, positions } = this;
    for (const [piece, start] of positions.entries()) {
      const { levelCount, definitionCount, entryCount, entriesLength, valuesLength } = readSectionHeader(
        view,
        start,
      );
      const repetitionsAt = start + SECTION_HEADER_BYTES;
      const definitionsAt = repetitionsAt + (leaf.repetitionLevel > 0 ? levelCount : 0);
      const entriesAt = definitionsAt + definitionCount;
      const valuesAt = entriesAt + entriesLength;
      positions[piece] = valuesAt + valuesLength;
      const isSmall = levelCount < FEW_LEVELS && entryCount === 0;
      if (!isSmall || joined.levelCount + levelCount > BATCH_ROWS) takeJoined(leaf, take);
      const section = {
        levelCount,
        repetitions: leaf.repetitionLevel > 0 ? bytes.subarray(repetitionsAt, definitionsAt) : NO_BYTES,
        definitions: definitionCount > 0 ? bytes.subarray(definitionsAt, entriesAt) : NO_BYTES,
        dictionary: entryCount > 0 ? this.dictionaryAt(entriesAt, valuesAt, entryCount) : undefined,
        values: bytes.subarray(valuesAt, valuesAt + valuesLength + SPARE_BYTES),
        valuesLength,
      };
      if (isSmall) join(section, leaf);
      else inBatches(section, leaf, take);
    }
    takeJoined(leaf, take);
  }

  /** The same object for as long as the entries are, so that an encoder keeps what it has learnt of them. */
  private dictionaryAt(start: number, end: number, count: number): Values {
    const { bytes, latest } = this;
    if (latest && bytes.compare(latest.bytes, 0, latest.bytes.length - SPARE_BYTES, start, end) === 0)
      return latest;
    const own = textsOf(bytes.subarray(start, end + SPARE_BYTES), count);
    return (this.latest = textEntries(
      own.bytes,
      own.starts.slice(0, count),
      own.ends.slice(0, count),
      count,
    ));
  }
}

function join({ levelCount, repetitions, definitions, values, valuesLength }: Section, leaf: Leaf): void {
  if (repetitions.length > 0) joined.repetitions.append(repetitions);
  const levels = definitions.length > 0 ? definitions : undefined;
  appendDefinitions(joined.definitions, joined.levelCount, levels, levelCount, leaf.definitionLevel);
  joined.values.append(values);
  joined.values.length -= values.length - valuesLength;
  joined.levelCount += levelCount;
}

function takeJoined(leaf: Leaf, take: (picked: Picked) => void): void {
  const { levelCount, repetitions, definitions, values } = joined;
  if (levelCount === 0) return;
  const section = {
    levelCount,
    repetitions: repetitions.written(),
    definitions: definitions.written(),
    dictionary: undefined,
    values: values.bytes,
    valuesLength: values.length,
  };
  joined.levelCount = repetitions.length = definitions.length = values.length = 0;
  inBatches(section, leaf, take);
}

function inBatches(section: Section, leaf: Leaf, take: (picked: Picked) => void): void {
  const { dictionary } = section;
  const size = dictionary
    ? (dictionary.bytes.length / dictionary.count) * section.levelCount
    : section.valuesLength;
  const most = Math.min(BATCH_ROWS, Math.ceil((section.levelCount * BATCH_BYTES) / (size + 1)));
  for (let start = 0, end = 0, at = 0; start < section.levelCount; start = end) {
    end = Math.min(start + most, section.levelCount);
    // A batch holds whole rows.
    while (end < section.repetitions.length && section.repetitions[end] !== 0) end++;
    const levelCount = end - start;
    const repetitions = (arrays.repetitions = withRoom(arrays.repetitions, levelCount));
    const definitions = (arrays.definitions = withRoom(arrays.definitions, levelCount));
    repetitions.set(section.repetitions.subarray(start, end));
    let valueCount = levelCount;
    if (section.definitions.length > 0) {
      definitions.set(section.definitions.subarray(start, end));
      for (let level = 0; level < levelCount; level++)
        valueCount -= (definitions[level] - leaf.definitionLevel) >>> 31;
    }
    const rest = section.values.subarray(at);
    const values =
      dictionary ??
      (leaf.width === 0 ? textsOf(rest, valueCount) : textEntries(rest, NO_INTS, NO_INTS, valueCount));
    const picks = dictionary ? codesOf(rest, valueCount) : inTurn(valueCount);
    const plain = dictionary || leaf.width > 0 ? undefined : values.bytes.subarray(0, -SPARE_BYTES);
    at += plain?.length ?? valueCount * (dictionary ? CODE_BYTES : leaf.width);
    take({
      levelCount,
      repetitions,
      definitions,
      valueCount,
      values,
      picks,
      isDictionary: dictionary !== undefined,
      plain,
    });
  }
}

function codesOf(bytes: Buffer, count: number): Int32Array {
  // A copy, since the codes may start at an odd address.
  aligned.length = 0;
  aligned.append(bytes.subarray(0, count * CODE_BYTES));
  arrays.codes = withRoom(arrays.codes, count);
  arrays.codes.set(new Uint16Array(aligned.bytes.buffer, 0, count));
  return arrays.codes;
}

/** The first `count` values, each of which its length precedes. They last until the next call. */
function textsOf(bytes: Buffer, count: number): Values {
  const view = viewOf(bytes);
  const starts = (arrays.starts = withRoom(arrays.starts, count));
  const ends = (arrays.ends = withRoom(arrays.ends, count));
  let at = 0;
  for (let index = 0; index < count; index++) {
    starts[index] = at + 4;
    ends[index] = at += 4 + view.getInt32(at, true);
  }
  return textEntries(bytes.subarray(0, at + SPARE_BYTES), starts, ends, count);
}
