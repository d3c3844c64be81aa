/** Joins the leaves of a batch into bytes for each row, and takes those apart. assembly/leaf-rows.ts has the layout. */
import { ByteWriter } from '../../../columns/byte-writer.js';
import type { Scratch } from '../../../columns/scratch.js';
import { textEntries, ZEROS, type TextEntries } from '../../../columns/vectors.js';
import { FREE_START, PADDING, sharedKernel, SLOTS } from '../../../kernels/kernel.js';
import type { Leaf } from '../schema.js';
import { appendLevels, appendPlain, inTurn } from '../write/picked.js';
import type { Stored } from './spec.js';
import { withRoom } from './value-buffer.js';

const [CURSORS] = SLOTS;
/** A copy may write this far past a value, so rows that are filled side by side lie this far apart. */
const GAP_BYTES = 16;

/** `leaf` is the form that all files' rows get, which may allow empty values where this file's does not. */
export interface LeafSource {
  readonly leaf: Leaf;
  readonly stored: Stored;
}

type StagedLeaf = [
  repetitionsAt: number,
  definitionsAt: number,
  levelCount: number,
  highest: number,
  valuesAt: number,
  width: number,
];

export function packRows(sources: readonly LeafSource[], count: number, scratch: Scratch): TextEntries {
  const kernel = sharedKernel();
  const [staged, out, starts, ends] = [scratch.writer(), scratch.writer(), scratch.ints(), scratch.ints()];
  const leaves = sources.map((source) => stage(source, staged));
  const text = FREE_START + staged.length + GAP_BYTES;
  kernel.reserve(text + PADDING);
  kernel.put(FREE_START, staged.bytes, staged.length);
  kernel.put(CURSORS, ZEROS, count);
  for (const leaf of leaves) kernel.exports.measureLeaf(...leaf, CURSORS);
  const size = kernel.exports.spaceRows(CURSORS, count, GAP_BYTES) >>> 0;
  kernel.take(CURSORS, starts, count);
  kernel.reserve(text + size + PADDING);
  for (const leaf of leaves) kernel.exports.packLeaf(...leaf, CURSORS, text);
  out.append(kernel.bytes.subarray(text, text + size));
  return textEntries(out.bytes, starts, kernel.take(CURSORS, ends, count), count);
}

/** Adds a leaf's levels and values, and returns the arguments by which the kernel will find them. */
function stage({ leaf, stored }: LeafSource, out: ByteWriter): StagedLeaf {
  const { levelCount, valueCount } = stored;
  const addLevels = (levels: Int32Array): number => {
    appendLevels(out, levels, levelCount);
    return FREE_START + out.length - levelCount;
  };
  const repetitionsAt = leaf.repetitionLevel > 0 ? addLevels(stored.repetitions) : 0;
  const definitionsAt = valueCount < levelCount ? addLevels(stored.definitions) : 0;
  // Typed arrays are laid over the values.
  out.length += -out.length & 7;
  const valuesAt = FREE_START + out.length;
  if (stored.plain) out.append(stored.plain);
  else appendPlain(out, stored.values, stored.codes ?? inTurn(valueCount), valueCount, leaf.width);
  return [repetitionsAt, definitionsAt, levelCount, leaf.definitionLevel, valuesAt, leaf.width];
}

/** The results last until the next call. */
export function unpackRows(
  { bytes, starts, ends, count }: TextEntries,
  unpackers: readonly LeafUnpacker[],
): Map<Leaf, Stored> {
  // Rows may share their bytes, so the length of those says nothing of what they hold.
  let size = 0;
  for (let row = 0; row < count; row++) size += ends[row] - starts[row];
  const kernel = sharedKernel();
  kernel.reserve(FREE_START + bytes.length + PADDING);
  kernel.put(FREE_START, bytes, bytes.length);
  kernel.put(CURSORS, starts, count);
  return new Map(unpackers.map((unpacker) => [unpacker.leaf, unpacker.read(bytes, count, size)]));
}

/** Keeps one leaf's arrays from batch to batch. */
export class LeafUnpacker {
  private repetitions: Int32Array = new Int32Array(0);
  private definitions: Int32Array = new Int32Array(0);
  private starts: Int32Array = new Int32Array(0);
  private ends: Int32Array = new Int32Array(0);
  private readonly fixed = new ByteWriter();

  constructor(readonly leaf: Leaf) {}

  /** `bytes` and the rows' cursors are in the kernel. `size` is the sum of the rows' lengths. */
  read(bytes: Buffer, count: number, size: number): Stored {
    const { fixed } = this;
    const { width, definitionLevel, repetitionLevel } = this.leaf;
    const kernel = sharedKernel();
    // A level of a leaf that repeats takes at least two bytes.
    const room = 4 * (repetitionLevel > 0 ? Math.floor(size / 2) : count);
    const [repetitionsAt, definitionsAt, endsAt, valuesAt] = [0, 1, 2, 3].map(
      (at) => FREE_START + bytes.length + at * room,
    );
    kernel.reserve(valuesAt + Math.max(room, size) + PADDING);
    const levelCount = kernel.exports.unpackLeaf(
      FREE_START,
      CURSORS,
      count,
      definitionLevel,
      width,
      repetitionLevel > 0 ? repetitionsAt : 0,
      definitionsAt,
      valuesAt,
      endsAt,
    );
    const valueCount = kernel.exports.unpackedValues.value;
    const take = (at: number, into: Int32Array, length: number): Int32Array =>
      kernel.take(at, withRoom(into, length), length);
    if (repetitionLevel > 0) this.repetitions = take(repetitionsAt, this.repetitions, levelCount);
    this.definitions = take(definitionsAt, this.definitions, levelCount);
    fixed.length = 0;
    if (width > 0) fixed.append(kernel.bytes.subarray(valuesAt, valuesAt + valueCount * width));
    else
      [this.starts, this.ends] = [
        take(valuesAt, this.starts, valueCount),
        take(endsAt, this.ends, valueCount),
      ];
    const { repetitions, definitions, starts, ends } = this;
    const values = textEntries(width > 0 ? fixed.bytes : bytes, starts, ends, valueCount);
    return { levelCount, repetitions, definitions, valueCount, values, codes: undefined };
  }
}
