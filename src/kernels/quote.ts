import type { ByteWriter } from '../columns/byte-writer.js';
import type { TextEntries } from '../columns/vectors.js';
import { PADDING, sharedKernel } from './kernel.js';
import { ENDS, placeStretch, STARTS } from './stretch.js';

/**
 * Writes cells as JSON strings, or with a `separator` as CSV, end to end in the empty `out`, and notes where each ends. One
 * that needs an escape gets no bytes. Returns the number of those, or undefined when the cells lie in too much text.
 */
export function quotePlainCells(
  entries: TextEntries,
  count: number,
  out: ByteWriter,
  ends: Int32Array,
  separator?: number,
): number | undefined {
  const placed = placeStretch(entries.bytes, entries, count);
  if (!placed) return undefined;
  const kernel = sharedKernel();
  const at = placed.end + PADDING;
  kernel.reserve(at + placed.size + count * 2 + PADDING);
  const left =
    separator === undefined
      ? kernel.exports.quoteCells(placed.text, STARTS, ENDS, count, at)
      : kernel.exports.quoteCsvCells(placed.text, STARTS, ENDS, count, at, separator);
  out.append(kernel.bytes.subarray(at, at + kernel.take(ENDS, ends, count)[count - 1]));
  return left;
}
