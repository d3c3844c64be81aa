import { copySpan, type ByteWriter } from '../../../columns/byte-writer.js';
import { gatherInts } from '../../../columns/gather.js';
import { BATCH_ROWS, EACH_ROW } from '../../../columns/vectors.js';
import { PADDING, sharedKernel } from '../../../kernels/kernel.js';
import { ENDS, placeStretch, STARTS } from '../../../kernels/stretch.js';
import type { Stored, Values } from '../read/spec.js';
import { appendFixed, withRoom } from '../read/value-buffer.js';
import type { Leaf } from '../schema.js';

/**
 * Whole rows of one leaf, on their way into a chunk. Value `i` is entry `picks[i]`, so nothing is copied to choose
 * rows. `definitions` need not be filled when every level has a value.
 */
export interface Picked extends Omit<Stored, 'codes'> {
  readonly picks: Int32Array;
  /** Whether `values` is the same object for as long as its entries mean the same. */
  readonly isDictionary: boolean;
}

const NO_INTS: Int32Array = new Int32Array(0);
/** Fewer texts are not worth copying in with all that lies between them. */
const LEAST_FOR_KERNEL = 1024;

let counting: Int32Array = EACH_ROW;

/** At least 0, 1, ... `count - 1`. */
export function inTurn(count: number): Int32Array {
  if (count <= EACH_ROW.length) return EACH_ROW;
  if (count > counting.length) counting = new Int32Array(count * 2).map((_, index) => index);
  return counting;
}

// These serve every call of the thread, and last until the next.
let [repetitions, definitions, picks]: Int32Array[] = [NO_INTS, NO_INTS, NO_INTS];
const gathered = { starts: new Int32Array(BATCH_ROWS), ends: new Int32Array(BATCH_ROWS) };

/** Chooses `rows`, which rise, by their levels. That serves every type, nested ones too, with no conversion. */
export function pickRows(stored: Stored, leaf: Leaf, rowCount: number, rows: Int32Array): Picked {
  const { values, codes } = stored;
  const from = codes ?? inTurn(stored.valueCount);
  const isDictionary = codes !== undefined;
  if (rows.length === rowCount) {
    const { levelCount, valueCount, repetitions, definitions, plain } = stored;
    return { levelCount, repetitions, definitions, valueCount, values, picks: from, isDictionary, plain };
  }
  picks = withRoom(picks, stored.levelCount);
  const isDense = leaf.repetitionLevel === 0 && stored.valueCount === rowCount;
  if (isDense) gatherInts(from, rows, rows.length, picks);
  const [levelCount, valueCount] = isDense
    ? [rows.length, rows.length]
    : pickLevels(stored, leaf, from, rows);
  return { levelCount, repetitions, definitions, valueCount, values, picks, isDictionary };
}

/** Returns the numbers of levels and of values. */
function pickLevels(stored: Stored, leaf: Leaf, from: Int32Array, rows: Int32Array): [number, number] {
  const toRepetitions = (repetitions = withRoom(repetitions, stored.levelCount));
  const toDefinitions = (definitions = withRoom(definitions, stored.levelCount));
  const toPicks = picks;
  const { repetitionLevel, definitionLevel } = leaf;
  let [levelCount, valueCount, isPicked] = [0, 0, false];
  for (let level = 0, value = 0, row = 0, next = 0; level < stored.levelCount; level++) {
    const repetition = repetitionLevel > 0 ? stored.repetitions[level] : 0;
    const hasValue = stored.definitions[level] === definitionLevel;
    if (repetition === 0) {
      if (next === rows.length) break;
      isPicked = rows[next] === row++;
      if (isPicked) next++;
    }
    if (isPicked) {
      toRepetitions[levelCount] = repetition;
      toDefinitions[levelCount++] = stored.definitions[level];
      if (hasValue) toPicks[valueCount++] = from[value];
    }
    if (hasValue) value++;
  }
  return [levelCount, valueCount];
}

/** As `appendPlain`, for all the picked values. */
export function appendPicked(
  out: ByteWriter,
  { plain, values, picks, valueCount }: Picked,
  width: number,
): void {
  if (plain) out.append(plain);
  else appendPlain(out, values, picks, valueCount, width);
}

/** Adds values in the PLAIN encoding, but with a whole byte for each boolean. */
export function appendPlain(
  out: ByteWriter,
  values: Values,
  picks: Int32Array,
  count: number,
  width: number,
): void {
  if (width > 0) return appendFixed(out, values, picks === counting ? EACH_ROW : picks, count, width);
  for (let first = 0; first < count; first += BATCH_ROWS)
    appendTexts(out, values, picks.subarray(first, Math.min(count, first + BATCH_ROWS)));
}

function appendTexts(out: ByteWriter, { bytes, view, starts, ends }: Values, picks: Int32Array): void {
  const count = picks.length;
  const isInTurn = picks.buffer === EACH_ROW.buffer && picks.byteOffset === 0;
  const spans = isInTurn ? { starts, ends } : gathered;
  if (!isInTurn) {
    gatherInts(starts, picks, count, spans.starts);
    gatherInts(ends, picks, count, spans.ends);
  }
  const placed = count >= LEAST_FOR_KERNEL && placeStretch(bytes, spans, count);
  if (placed) {
    const kernel = sharedKernel();
    kernel.reserve(placed.end + count * 4 + placed.size + PADDING);
    const end = kernel.exports.writePlainTexts(placed.text, STARTS, ENDS, count, placed.end);
    return out.append(kernel.bytes.subarray(placed.end, end));
  }
  for (let index = 0; index < count; index++) {
    const length = spans.ends[index] - spans.starts[index];
    out.reserve(4 + length);
    out.view.setInt32(out.length, length, true);
    out.length = copySpan(view, spans.starts[index], spans.ends[index], out.view, out.length + 4);
  }
}

/** Adds levels, a byte for each. */
export function appendLevels(out: ByteWriter, levels: Uint8Array | Int32Array, count: number): void {
  out.reserve(count);
  out.bytes.set(levels.subarray(0, count), out.length);
  out.length += count;
}

/** The same, but levels are undefined, and `out` stays empty, for as long as all are the highest. */
export function appendDefinitions(
  out: ByteWriter,
  levelsBefore: number,
  levels: Uint8Array | Int32Array | undefined,
  count: number,
  highest: number,
): void {
  if (!levels && out.length === 0) return;
  const filled = levelsBefore + (levels ? 0 : count);
  out.reserve(filled - out.length);
  out.bytes.fill(highest, out.length, filled);
  out.length = filled;
  if (levels) appendLevels(out, levels, count);
}
