import { SPARE_BYTES, viewOf } from './vectors.js';

/** Every step touches new pages, whereas room that is never used takes none. So buffers of these sizes take few steps. */
const QUICK_GROWTH = { from: 16 << 10, to: 512 << 10 };

/** A growing buffer. Hot loops call `reserve`, write through `view` or `bytes`, and then set `length`. */
export class ByteWriter {
  bytes: Buffer;
  view: DataView;
  length = 0;

  constructor(memory: ArrayBuffer = new ArrayBuffer(256)) {
    this.bytes = Buffer.from(memory);
    this.view = viewOf(this.bytes);
  }

  /** Makes room for `count` more bytes, and for `SPARE_BYTES` that word-wide stores may run over into. */
  reserve(count: number): void {
    const needed = this.length + count + SPARE_BYTES;
    if (needed > this.bytes.length) this.grow(needed);
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  appendText(text: string): void {
    this.reserve(text.length * 3);
    this.length += this.bytes.write(text, this.length);
  }

  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  private grow(needed: number): void {
    const { length } = this.bytes;
    const growth = length < QUICK_GROWTH.from || length >= QUICK_GROWTH.to ? 1.5 : 4;
    // Never from Node's shared pool: the memory may be handed to another thread.
    const grown = Buffer.allocUnsafeSlow(Math.max(needed, Math.ceil(length * growth)));
    this.bytes.copy(grown, 0, 0, this.length);
    this.bytes = grown;
    this.view = viewOf(grown);
  }
}

/**
 * Copies `start..end` to `at` and returns the new end. It moves eight bytes a turn, running over into the spare
 * bytes on both sides: for short spans that is many times faster than a call to `set` or `copy`.
 */
export function copySpan(from: DataView, start: number, end: number, to: DataView, at: number): number {
  for (let read = start, write = at; read < end; read += 8, write += 8) {
    to.setInt32(write, from.getInt32(read, true), true);
    to.setInt32(write + 4, from.getInt32(read + 4, true), true);
  }
  return at + end - start;
}
