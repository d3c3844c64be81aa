import { ByteWriter, copySpan } from '../../columns/byte-writer.js';
import { TextDictionary } from '../../columns/dictionary.js';
import { gatherInts } from '../../columns/gather.js';
import type { Scratch } from '../../columns/scratch.js';
import {
  BATCH_ROWS,
  EACH_ROW,
  textEntries,
  textVector,
  type TextEntries,
  type TextVector,
} from '../../columns/vectors.js';
import { stretchOf } from '../../kernels/stretch.js';

/** A change that some cells need before they are written. */
export interface Escape {
  /** A quick look at a stretch of many cells: false when none of them can need it. */
  mayApply?(stretch: Buffer): boolean;
  appliesTo(bytes: Buffer, start: number, end: number): boolean;
  write(bytes: Buffer, start: number, end: number, out: ByteWriter): void;
  /** Writes a batch's ordinary cells end to end. Returns how many it left without bytes, or undefined if it wrote none. */
  writePlain?(entries: TextEntries, count: number, out: ByteWriter, ends: Int32Array): number | undefined;
}

/** The entries of a larger dictionary are seldom used twice, and the kernel is quicker for a batch's cells. */
const MAX_DICTIONARY_ENTRIES = BATCH_ROWS;

/** Applies an escape to vectors; to a dictionary's entries only once. */
export class Escaper {
  private readonly dictionaries = new WeakMap<TextEntries, TextDictionary>();
  private readonly entry = new ByteWriter();

  constructor(private readonly escape: Escape) {}

  apply(cells: TextVector, count: number, scratch: Scratch): TextVector {
    if (cells.codes !== EACH_ROW) {
      if (cells.entries.count <= MAX_DICTIONARY_ENTRIES)
        return textVector(this.escaped(cells.entries), cells.codes, cells.nulls);
      cells = spelledOut(cells, count, scratch);
    }
    if (!this.isNeeded(cells, count)) return cells;
    const { bytes, view, starts, ends } = cells.entries;
    const [out, newStarts, newEnds] = [scratch.writer(), scratch.ints(), scratch.ints()];
    const left = this.escape.writePlain?.(cells.entries, count, out, newEnds);
    if (left !== undefined) {
      newStarts[0] = 0;
      newStarts.set(newEnds.subarray(0, count - 1), 1);
    }
    for (let row = 0; left !== 0 && row < count; row++) {
      if (left !== undefined && newStarts[row] < newEnds[row]) continue;
      newStarts[row] = out.length;
      if (cells.nulls[row]) {
        // Nothing is written for it.
      } else if (this.escape.appliesTo(bytes, starts[row], ends[row])) {
        this.escape.write(bytes, starts[row], ends[row], out);
      } else {
        out.reserve(ends[row] - starts[row]);
        out.length = copySpan(view, starts[row], ends[row], out.view, out.length);
      }
      newEnds[row] = out.length;
    }
    out.reserve(0);
    return textVector(textEntries(out.bytes, newStarts, newEnds, count), EACH_ROW, cells.nulls);
  }

  private isNeeded({ entries: { bytes, starts, ends }, nulls }: TextVector, count: number): boolean {
    if (this.escape.mayApply) {
      const { lowest, highest } = stretchOf({ starts, ends }, count);
      if (!this.escape.mayApply(bytes.subarray(lowest, highest))) return false;
    }
    for (let row = 0; row < count; row++) {
      if (!nulls[row] && this.escape.appliesTo(bytes, starts[row], ends[row])) return true;
    }
    return false;
  }

  private escaped(entries: TextEntries): TextDictionary {
    const { bytes, starts, ends } = entries;
    const escaped = this.dictionaries.get(entries) ?? new TextDictionary();
    this.dictionaries.set(entries, escaped);
    for (let code = escaped.count; code < entries.count; code++) {
      if (this.escape.appliesTo(bytes, starts[code], ends[code])) {
        this.entry.length = 0;
        this.escape.write(bytes, starts[code], ends[code], this.entry);
        escaped.add(this.entry.written());
      } else {
        escaped.add(bytes.subarray(starts[code], ends[code]));
      }
    }
    return escaped;
  }
}

/** The same cells, side by side. */
function spelledOut({ entries, codes, nulls }: TextVector, count: number, scratch: Scratch): TextVector {
  const [out, starts, ends] = [scratch.writer(), scratch.ints(), scratch.ints()];
  gatherInts(entries.starts, codes, count, starts);
  gatherInts(entries.ends, codes, count, ends);
  for (let row = 0; row < count; row++) {
    const start = starts[row];
    const end = nulls[row] ? start : ends[row];
    out.reserve(end - start);
    starts[row] = out.length;
    ends[row] = out.length = copySpan(entries.view, start, end, out.view, out.length);
  }
  return textVector(textEntries(out.bytes, starts, ends, count), EACH_ROW, nulls);
}
