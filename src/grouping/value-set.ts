import { ByteWriter, copySpan } from '../table/byte-writer.js';
import { EACH_ROW, SPARE_BYTES, textEntries, viewOf } from '../table/vectors.js';
import type { TextEntries, TextVector } from '../table/vectors.js';
import { countingTo, withRoom } from './arrays.js';
import { checkTextBytes } from './limits.js';

/** Value `i` is `bytes` from `bounds[i]` to `bounds[i + 1]`. Plain data. */
export interface Values {
  readonly bytes: Uint8Array;
  readonly bounds: Int32Array;
}

/** The code of the value of no bytes, which empty cells have. */
export const EMPTY_CODE = 0;
/** UTF-8 below this lead byte lies below U+0300, where all text is already in NFC. */
const FIRST_COMBINING_BYTE = 0xcc;

/** Numbers byte strings 0, 1, 2, ... as they are first met. */
export class ValueSet {
  count = 0;
  private readonly store = new ByteWriter();
  private bounds: Int32Array = new Int32Array(64);
  /** Open addressing, at most half full. Two ints a slot: a code plus one, or 0, and the value's hash. */
  private slots = new Int32Array(256);
  private dictionary: TextEntries | undefined;
  /** For each entry of `dictionary`, its code plus one, or 0. */
  private known: Int32Array = new Int32Array(0);

  constructor() {
    this.codeOf(this.store.view, 0, 0);
  }

  /** Sets `codes[i]` to the code of `rows[i]`. */
  codesOf(vector: TextVector, rows: Int32Array, codes: Int32Array): void {
    if (vector.codes !== EACH_ROW) return this.codesOfDictionary(vector, rows, codes);
    const { nulls } = vector;
    const { view, starts, ends } = vector.entries;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      codes[index] = nulls[row] ? EMPTY_CODE : this.codeOf(view, starts[row], ends[row]);
    }
  }

  /** With `isText`, the values are put in NFC, so that `merge` gives one code to the spellings of one text. */
  save(isText: boolean): Values {
    const { bytes, length } = this.store;
    const bounds = this.bounds.slice(0, this.count + 1);
    if (!isText || !mayCombine(bytes, length)) {
      return { bytes: new Uint8Array(bytes.subarray(0, length + SPARE_BYTES)), bounds };
    }
    const normal = new ByteWriter();
    for (let code = 0; code < this.count; code++) {
      normal.appendText(bytes.toString('utf8', this.bounds[code], this.bounds[code + 1]).normalize());
      bounds[code + 1] = normal.length;
    }
    return { bytes: normal.bytes, bounds };
  }

  /** Adds the values of another set, and returns the code that each has here. */
  merge({ bytes, bounds }: Values): Int32Array {
    const view = viewOf(bytes);
    const codes = new Int32Array(bounds.length - 1);
    for (let code = 0; code < codes.length; code++) codes[code] = this.codeOf(view, bounds[code], bounds[code + 1]);
    return codes;
  }

  entries(): TextEntries {
    return textEntries(this.store.bytes, this.bounds, this.bounds.subarray(1), this.count);
  }

  /** The codes in the order of their bytes, which for UTF-8 is that of code points. */
  sorted(): Int32Array {
    const { bounds } = this;
    const { bytes } = this.store;
    return countingTo(this.count).sort((a, b) =>
      compareBytes(bytes, bounds[a], bounds[a + 1], bytes, bounds[b], bounds[b + 1]),
    );
  }

  private codesOfDictionary(vector: TextVector, rows: Int32Array, codes: Int32Array): void {
    const { entries, nulls } = vector;
    if (this.dictionary !== entries) this.known.fill(0);
    this.dictionary = entries;
    const known = (this.known = withRoom(this.known, entries.count));
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      const entry = vector.codes[row];
      codes[index] = nulls[row]
        ? EMPTY_CODE
        : (known[entry] ||= this.codeOf(entries.view, entries.starts[entry], entries.ends[entry]) + 1) - 1;
    }
  }

  private codeOf(view: DataView, start: number, end: number): number {
    const { slots } = this;
    const hash = hashOf(view, start, end);
    for (let slot = (hash << 1) & (slots.length - 1); ; slot = (slot + 2) & (slots.length - 1)) {
      const code = slots[slot] - 1;
      if (code < 0) return this.insert(slot, hash, view, start, end);
      if (slots[slot + 1] === hash && this.holds(code, view, start, end)) return code;
    }
  }

  private holds(code: number, view: DataView, start: number, end: number): boolean {
    const own = this.store.view;
    let at = this.bounds[code];
    if (this.bounds[code + 1] - at !== end - start) return false;
    for (; start + 4 <= end; start += 4, at += 4) {
      if (view.getInt32(start, true) !== own.getInt32(at, true)) return false;
    }
    return lastWord(view, start, end - start) === lastWord(own, at, end - start);
  }

  private insert(slot: number, hash: number, view: DataView, start: number, end: number): number {
    const { store } = this;
    checkTextBytes(store.length + end - start);
    store.reserve(end - start);
    store.length = copySpan(view, start, end, store.view, store.length);
    this.bounds = withRoom(this.bounds, ++this.count + 1);
    this.bounds[this.count] = store.length;
    this.slots[slot] = this.count;
    this.slots[slot + 1] = hash;
    if (this.count * 4 > this.slots.length) this.spread();
    return this.count - 1;
  }

  private spread(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = (old[from + 1] << 1) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

/** The 0 to 3 bytes at `at`, read as a whole word that may run over into the spare bytes. */
function lastWord(view: DataView, at: number, length: number): number {
  return length === 0 ? 0 : view.getInt32(at, true) & ((1 << (length << 3)) - 1);
}

function hashOf(view: DataView, start: number, end: number): number {
  let hash = end - start;
  for (; start + 4 <= end; start += 4) {
    hash = Math.imul(hash ^ view.getInt32(start, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash ^ lastWord(view, start, end - start), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function mayCombine(bytes: Uint8Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (bytes[at] >= FIRST_COMBINING_BYTE) return true;
  return false;
}

export function compareBytes(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  for (; aStart < aEnd && bStart < bEnd; aStart++, bStart++) {
    if (a[aStart] !== b[bStart]) return a[aStart] - b[bStart];
  }
  return aEnd - aStart - (bEnd - bStart);
}
