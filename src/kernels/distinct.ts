import { gatherInts } from '../columns/gather.js';
import { BATCH_ROWS, EACH_ROW, NO_NULLS, textVector, type TextEntries } from '../columns/vectors.js';
import { placeCells, sharedKernel, SLOTS, type Kernel } from './kernel.js';

const [, , ROWS, CODES, FIRSTS, TABLE] = SLOTS;
/** Fewer are not worth the call. */
const LEAST_ROWS = 64;
/** Twice as many slots as a batch has rows. */
const SLOT_BITS = 14;

const results = new Int32Array(BATCH_ROWS);
const distinctInts = new Int32Array(BATCH_ROWS);

/** Sets `into[i]` to the number for entry `rows[i]`, asking once for all the entries that have one text. */
export function mapDistinct(
  entries: TextEntries,
  rows: Int32Array,
  count: number,
  into: Int32Array,
  numberOf: (entry: number) => number,
): void {
  const found = findDistinct(entries, rows, count);
  if (!found) {
    for (let index = 0; index < count; index++) into[index] = numberOf(rows[index]);
    return;
  }
  const { kernel, distinct } = found;
  kernel.take(FIRSTS, results, distinct);
  for (let code = 0; code < distinct; code++) results[code] = numberOf(results[code]);
  translate(kernel, results, distinct, count, into);
}

/** How many different texts the entries `rows` have. Undefined when they are too few or too many for the kernel. */
export function countDistinct(entries: TextEntries, rows: Int32Array, count: number): number | undefined {
  return findDistinct(entries, rows, count)?.distinct;
}

/** Leaves each row's code and each code's first entry in the kernel. */
function findDistinct(
  entries: TextEntries,
  rows: Int32Array,
  count: number,
): { kernel: Kernel; distinct: number } | undefined {
  const fits = count >= LEAST_ROWS && count <= BATCH_ROWS && entries.count <= BATCH_ROWS;
  const placed = fits && placeCells(textVector(entries, EACH_ROW, NO_NULLS), entries.count);
  if (!placed) return undefined;
  const { kernel, text, starts, ends } = placed;
  kernel.put(ROWS, rows, count);
  return {
    kernel,
    distinct: kernel.exports.distinctCells(text, starts, ends, ROWS, count, CODES, FIRSTS, TABLE),
  };
}

/**
 * Sets `into[i]` to the number for `ints[i]`, for at most a batch. `number` is given the different ints in the order
 * in which they first appear, and replaces each by its number.
 */
export function mapDistinctInts(
  ints: Int32Array,
  count: number,
  into: Int32Array,
  number: (distinct: Int32Array) => void,
): void {
  if (count === 0) return;
  const kernel = sharedKernel();
  const values = kernel.put(ROWS, ints, count);
  const distinct = kernel.exports.encodeWords(
    values,
    count,
    4,
    FIRSTS,
    0,
    count,
    -1,
    CODES,
    TABLE,
    SLOT_BITS,
  );
  // All is taken out, since `number` may use the kernel too.
  kernel.take(CODES, into, count);
  number(kernel.take(FIRSTS, distinctInts, distinct).subarray(0, distinct));
  kernel.put(CODES, into, count);
  translate(kernel, distinctInts, distinct, count, into);
}

/** Sets `into[i]` to `table[codes[i]]`. False when one of those is -1, and none may be less. */
export function translatedCodes(
  table: Int32Array,
  codes: Int32Array,
  count: number,
  into: Int32Array,
): boolean {
  if (table.length > BATCH_ROWS || count > BATCH_ROWS) {
    gatherInts(table, codes, count, into);
    return !into.subarray(0, count).includes(-1);
  }
  const kernel = sharedKernel();
  kernel.put(CODES, codes, count);
  return translate(kernel, table, table.length, count, into) >= 0;
}

/** Takes the kernel's codes out as the `numbers` that they stand for. Returns the bits that any of those has. */
function translate(
  kernel: Kernel,
  numbers: Int32Array,
  distinct: number,
  count: number,
  into: Int32Array,
): number {
  const bits = kernel.exports.translateCodes(CODES, count, kernel.put(FIRSTS, numbers, distinct));
  kernel.take(CODES, into, count);
  return bits;
}
