import { ByteWriter, copySpan } from '../columns/byte-writer.js';
import { compareBytes } from '../columns/span-set.js';
import { SPARE_BYTES, textEntries, viewOf, type TextEntries } from '../columns/vectors.js';
import { withRoom } from './arrays.js';
import { checkTextBytes } from './limits.js';

/** Byte strings side by side: number `i` lies from `bounds[i]` to `bounds[i + 1]`, and spare bytes follow. Plain data. */
export interface Spans {
  readonly bytes: Uint8Array;
  readonly bounds: Int32Array;
}

export function emptySpans(count: number): Spans {
  return { bytes: new Uint8Array(SPARE_BYTES), bounds: new Int32Array(count + 1) };
}

/** `write` appends each of the `count` byte strings in turn. */
export function buildSpans(count: number, write: (index: number, out: ByteWriter) => void): Spans {
  const out = new ByteWriter();
  const bounds = new Int32Array(count + 1);
  for (let index = 0; index < count; index++) {
    write(index, out);
    bounds[index + 1] = out.length;
  }
  return { bytes: out.bytes, bounds };
}

/** The spans in memory of their own. */
export function copySpans({ bytes, bounds }: Spans): Spans {
  const [start, end] = [bounds[0], bounds[bounds.length - 1]];
  const own = new Uint8Array(end - start + SPARE_BYTES);
  own.set(bytes.subarray(start, end));
  return { bytes: own, bounds: start === 0 ? bounds.slice() : bounds.map((bound) => bound - start) };
}

export function joinSpans(parts: readonly Spans[]): Spans {
  if (parts.length === 1) return parts[0];
  const out = new ByteWriter();
  const bounds = new Int32Array(parts.reduce((count, part) => count + part.bounds.length - 1, 1));
  let at = 0;
  for (const part of parts) {
    const shift = out.length - part.bounds[0];
    for (let index = 1; index < part.bounds.length; index++) bounds[++at] = part.bounds[index] + shift;
    out.append(bytesOf(part));
  }
  return { bytes: out.bytes, bounds };
}

export function pickSpans({ bytes, bounds }: Spans, picked: Int32Array): Spans {
  const view = viewOf(bytes);
  return buildSpans(picked.length, (index, out) => {
    const code = picked[index];
    out.reserve(bounds[code + 1] - bounds[code]);
    out.length = copySpan(view, bounds[code], bounds[code + 1], out.view, out.length);
  });
}

/** From the start of the first span to the end of the last. */
export function bytesOf({ bytes, bounds }: Spans): Uint8Array {
  return bytes.subarray(bounds[0], bounds[bounds.length - 1]);
}

export function entriesOf({ bytes, bounds }: Spans): TextEntries {
  return textEntries(bufferOf(bytes), bounds, bounds.subarray(1), bounds.length - 1);
}

/** A Buffer arrives in another thread as a plain array of bytes. */
export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A byte string for each group, which can be replaced. It has no bytes at first. */
export class SpanSlots {
  private readonly store = new ByteWriter();
  private starts: Int32Array = new Int32Array(0);
  private ends: Int32Array = new Int32Array(0);
  /** The bytes that are a group's own, so that a new string can mostly take the place of the last. */
  private rooms: Int32Array = new Int32Array(0);

  reserve(count: number): void {
    this.starts = withRoom(this.starts, count);
    this.ends = withRoom(this.ends, count);
    this.rooms = withRoom(this.rooms, count);
  }

  isEmpty(group: number): boolean {
    return this.starts[group] === this.ends[group];
  }

  /** Above zero when the given bytes sort after the group's. */
  compare(group: number, bytes: Uint8Array, start: number, end: number): number {
    return compareBytes(bytes, start, end, this.store.bytes, this.starts[group], this.ends[group]);
  }

  set(group: number, view: DataView, start: number, end: number): void {
    const { store, starts, rooms } = this;
    if (end - start > rooms[group]) {
      // Whole words are copied, so a room is a whole number of them.
      const room = Math.max((end - start + 7) & ~7, rooms[group] * 2);
      checkTextBytes(store.length + room);
      store.reserve(room);
      rooms[group] = room;
      starts[group] = store.length;
      store.length += room;
    }
    this.ends[group] = copySpan(view, start, end, store.view, starts[group]);
  }

  entries(): TextEntries {
    return textEntries(this.store.bytes, this.starts, this.ends, this.starts.length);
  }

  save(count: number): Spans {
    const { store, starts, ends } = this;
    const bytes = new Uint8Array(store.length + SPARE_BYTES);
    const view = viewOf(bytes);
    const bounds = new Int32Array(count + 1);
    for (let group = 0; group < count; group++)
      bounds[group + 1] = copySpan(store.view, starts[group], ends[group], view, bounds[group]);
    return { bytes, bounds };
  }
}
