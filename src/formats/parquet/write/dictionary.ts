import { mapDistinct } from '../../../kernels/distinct.js';
import { ByteWriter } from '../../../table/byte-writer.js';
import { SpanSet } from '../../../table/span-set.js';
import { EACH_ROW, textEntries } from '../../../table/vectors.js';
import type { Values } from '../read/spec.js';
import { withRoom } from '../read/value-buffer.js';
import type { Picked } from './picked.js';

/** Numbers the different values of a chunk. */
export interface Dictionary {
  readonly count: number;
  /** The bytes that its entries take in the PLAIN encoding. */
  readonly size: number;
  /** Writes the values' codes from `codes[at]` on. */
  encode(picked: Picked, codes: Int32Array, at: number): void;
  values(): Values;
}

export function createDictionary(width: number): Dictionary {
  return width === 4 || width === 8 ? new WordDictionary(width) : new SpanDictionary(width);
}

const FIRST_BITS = 8;
/** A code plus one, or 0; the value's two words; and one unused, for the sake of the shift. */
const SLOT_INTS = 4;

/** For values of one or two words. */
class WordDictionary implements Dictionary {
  count = 0;
  private readonly entries = new ByteWriter();
  /** Open addressing, at most a quarter full. */
  private slots = new Int32Array(SLOT_INTS << FIRST_BITS);
  private shift = 32 - FIRST_BITS;

  constructor(private readonly width: number) {}

  get size(): number {
    return this.entries.length;
  }

  encode({ values: { view }, picks, valueCount }: Picked, codes: Int32Array, at: number): void {
    const { width } = this;
    let { slots, shift } = this;
    for (let index = 0; index < valueCount; index++) {
      const low = view.getInt32(picks[index] * width, true);
      const high = width === 8 ? view.getInt32(picks[index] * 8 + 4, true) : 0;
      const slot = slotOf(slots, shift, low, high);
      if (slots[slot] !== 0) codes[at + index] = slots[slot] - 1;
      else {
        codes[at + index] = this.insert(slot, low, high);
        ({ slots, shift } = this);
      }
    }
  }

  values(): Values {
    return textEntries(this.entries.bytes, EACH_ROW, EACH_ROW, this.count);
  }

  private insert(slot: number, low: number, high: number): number {
    const { entries, slots } = this;
    entries.reserve(8);
    entries.view.setInt32(entries.length, low, true);
    entries.view.setInt32(entries.length + 4, high, true);
    entries.length += this.width;
    slots[slot] = ++this.count;
    slots[slot + 1] = low;
    slots[slot + 2] = high;
    if (this.count * 4 * SLOT_INTS > slots.length) this.spread();
    return this.count - 1;
  }

  private spread(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    this.shift--;
    for (let from = 0; from < old.length; from += SLOT_INTS) {
      if (old[from] === 0) continue;
      const slot = slotOf(slots, this.shift, old[from + 1], old[from + 2]);
      for (let word = 0; word < 3; word++) slots[slot + word] = old[from + word];
    }
  }
}

/** The slot that holds the value, or the free one where it belongs. */
function slotOf(slots: Int32Array, shift: number, low: number, high: number): number {
  let slot = (Math.imul(low ^ Math.imul(high ^ (high >>> 16), 0x85ebca6b), 0x9e3779b1) >>> shift) << 2;
  while (slots[slot] !== 0 && (slots[slot + 1] !== low || slots[slot + 2] !== high))
    slot = (slot + SLOT_INTS) & (slots.length - 1);
  return slot;
}

/** For values of any other width, or of none. */
class SpanDictionary extends SpanSet implements Dictionary {
  private source: Values | undefined;
  /** For each entry of `source`, its code plus one, or 0. */
  private known: Int32Array = new Int32Array(0);

  constructor(private readonly width: number) {
    super();
  }

  get size(): number {
    return this.store.length + (this.width === 0 ? this.count * 4 : 0);
  }

  encode({ values, picks, valueCount, isDictionary }: Picked, codes: Int32Array, at: number): void {
    if (!isDictionary) {
      const codeOf = (entry: number): number => this.codeOfEntry(values, entry);
      if (this.width === 0) mapDistinct(values, picks, valueCount, codes, at, codeOf);
      else for (let index = 0; index < valueCount; index++) codes[at + index] = codeOf(picks[index]);
      return;
    }
    if (this.source !== values) this.known.fill(0);
    this.source = values;
    const known = (this.known = withRoom(this.known, values.count));
    for (let index = 0; index < valueCount; index++) {
      codes[at + index] = (known[picks[index]] ||= this.codeOfEntry(values, picks[index]) + 1) - 1;
    }
  }

  values(): Values {
    return this.entries();
  }

  private codeOfEntry({ view, starts, ends }: Values, entry: number): number {
    const { width } = this;
    return width === 0
      ? this.codeOf(view, starts[entry], ends[entry])
      : this.codeOf(view, entry * width, (entry + 1) * width);
  }
}
