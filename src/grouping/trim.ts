import type { Batch } from '../columns/batch.js';
import { EACH_ROW, textEntries, textVector, type TextEntries, type TextVector } from '../columns/vectors.js';
import { haveVisibleEdges } from '../kernels/read-cells.js';
import { withRoom } from './arrays.js';

type IsEmpty = (bytes: Buffer, start: number, end: number) => boolean;

interface Trimmed {
  bytes: Buffer;
  view: DataView;
  starts: Int32Array;
  ends: Int32Array;
  count: number;
}

/** Cuts the spaces off text, and makes a cell empty when nothing is left or `isMarker` says so. */
export function createTrimmer(isMarker?: IsEmpty): (vector: TextVector, batch: Batch) => TextVector {
  let dictionary: TextEntries | undefined;
  let trimmed: Trimmed;
  let hasEmptyEntry = false;

  function trim({ bytes, starts, ends, count }: TextEntries, from: number, into: TextEntries): void {
    for (let code = from; code < count; code++) {
      let start = starts[code];
      let end = ends[code];
      for (let width; start < end && (width = spaceAt(bytes, start)) > 0;) start += width;
      for (let width; start < end && (width = spaceBefore(bytes, start, end)) > 0;) end -= width;
      into.starts[code] = start;
      into.ends[code] = start < end && isMarker?.(bytes, start, end) ? start : end;
    }
  }

  /** A dictionary is trimmed once, and stays one, so that later work on its entries is remembered too. */
  function trimDictionary(entries: TextEntries): TextEntries {
    if (dictionary !== entries) {
      trimmed = textEntries(entries.bytes, new Int32Array(0), new Int32Array(0), 0);
      hasEmptyEntry = false;
    }
    dictionary = entries;
    trimmed.starts = withRoom(trimmed.starts, entries.count);
    trimmed.ends = withRoom(trimmed.ends, entries.count);
    trim(entries, trimmed.count, trimmed);
    for (let code = trimmed.count; code < entries.count; code++)
      hasEmptyEntry ||= trimmed.starts[code] === trimmed.ends[code];
    return Object.assign(trimmed, { bytes: entries.bytes, view: entries.view, count: entries.count });
  }

  return (vector, { scratch, count }) => {
    const { entries, codes, nulls } = vector;
    const isDictionary = codes !== EACH_ROW;
    if (!isDictionary && !isMarker && haveVisibleEdges(vector, count)) return vector;
    const result = isDictionary
      ? trimDictionary(entries)
      : textEntries(entries.bytes, scratch.ints(), scratch.ints(), count);
    if (isDictionary && !hasEmptyEntry) return textVector(result, codes, nulls);
    if (!isDictionary) trim({ ...entries, count }, 0, result);
    const { starts, ends } = result;
    const empty = scratch.flags();
    for (let row = 0; row < count; row++)
      empty[row] = nulls[row] || starts[codes[row]] === ends[codes[row]] ? 1 : 0;
    return textVector(result, codes, empty);
  };
}

/** The bytes of the space at `at`, or 0. The spaces are those of `String.prototype.trim`. */
function spaceAt(bytes: Buffer, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead === 0x20 || (lead >= 0x09 && lead <= 0x0d) ? 1 : 0;
  if (lead === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  if (lead >> 4 !== 0xe) return 0;
  const point = ((lead & 0xf) << 12) | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
  if (point >> 8 !== 0x20) return point === 0x1680 || point === 0x3000 || point === 0xfeff ? 3 : 0;
  return point <= 0x200a || point === 0x2028 || point === 0x2029 || point === 0x202f || point === 0x205f
    ? 3
    : 0;
}

function spaceBefore(bytes: Buffer, start: number, end: number): number {
  let lead = end - 1;
  while (lead > start && bytes[lead] >> 6 === 2) lead--;
  return spaceAt(bytes, lead) === end - lead ? end - lead : 0;
}
