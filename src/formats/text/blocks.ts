/** The memory that holds a block of lines, for the formats of text. */
import type { ByteWriter } from '../../columns/byte-writer.js';
import { EACH_ROW, NO_NULLS, textVector, type TextEntries } from '../../columns/vectors.js';
import { Joiner } from './joiner.js';

const NOTHING = Buffer.alloc(0);
const LINE_END = Buffer.from('\n');

/** Keeps the memory of blocks that have been read, for later blocks. */
export class BlockMemory {
  private readonly spare: ArrayBuffer[] = [];

  readonly take = (size: number): ArrayBuffer => {
    const memory = this.spare.pop();
    return memory && memory.byteLength >= size ? memory : new ArrayBuffer(size);
  };

  recycle(memory: ArrayBuffer): void {
    this.spare.push(memory);
  }
}

/** Makes a block of rows that were taken apart, as by a sort. It lies in `text`, and lasts until that is used again. */
export function blockOfLines(
  lines: TextEntries,
  text: ByteWriter,
): { file: number; weight: number; memory: ArrayBuffer; length: number } {
  text.length = 0;
  const line = {
    before: NOTHING,
    cells: textVector(lines, EACH_ROW, NO_NULLS),
    whenNull: NOTHING,
    whenEmpty: NOTHING,
  };
  new Joiner().join([line], LINE_END, EACH_ROW.subarray(0, lines.count), text);
  return { file: 0, weight: 0, memory: text.bytes.buffer as ArrayBuffer, length: text.length };
}
