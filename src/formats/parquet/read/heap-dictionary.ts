import { borrowHeap, HeapBlock, heapKernel } from '../../../kernels/heap.js';
import { SLOTS } from '../../../kernels/kernel.js';
import { check } from '../damage.js';
import type { ValueBuffer } from './value-buffer.js';

const [, , , ENTRIES, STARTS, ENDS] = SLOTS;
/** A table may have thousands of columns, and the kernel's memory is limited. */
const MAX_THREAD_BYTES = 32 << 20;
/** Longer texts gain nothing from the kernel, which would have to hold a whole batch of them. */
const MAX_TEXT_BYTES = 256;

let threadBytes = 0;

/**
 * A dictionary of texts or of values of 4 or 8 bytes, in the kernel. Its codes are spelled out there as they are
 * unpacked, which is several times as fast as outside once the entries outgrow the processor's cache.
 */
export class HeapDictionary {
  count = 0;
  /** For texts, the address of each entry's length comes before the entries. */
  private readonly block = new HeapBlock();
  private size = 0;

  /** A `width` of 0 stands for texts. */
  constructor(private readonly width: number) {}

  /** Takes the body of a dictionary's page. False when there is no room for it. */
  load(plain: Uint8Array, count: number): boolean {
    const { width } = this;
    check(count * (width || 4) <= plain.length, 'a page ends before its values do');
    const [listBytes, length] = width === 0 ? [count * 4, plain.length] : [0, count * width];
    this.release();
    if (threadBytes + listBytes + length > MAX_THREAD_BYTES) return false;
    const kernel = heapKernel();
    const list = this.block.reserveUnset(listBytes + length);
    const start = kernel.put(list + listBytes, plain, length);
    threadBytes += this.size = listBytes + length;
    this.count = count;
    if (width > 0) return true;
    const longest = kernel.exports.findPlainTexts(start, start + length, count, list);
    check(longest >= 0, 'a page ends before its values do');
    if (longest > MAX_TEXT_BYTES) this.release();
    return longest <= MAX_TEXT_BYTES;
  }

  /** Adds the entries that up to a batch of codes name. `codes` is an address in the heap's first three slots. */
  spellOut(codes: number, count: number, out: ValueBuffer): void {
    const { width } = this;
    const kernel = heapKernel();
    const first = out.count;
    const start = width > 0 ? ENTRIES : borrowHeap(count * (4 + MAX_TEXT_BYTES));
    let end = start + count * width;
    if (width > 0) kernel.exports.gatherWords(this.block.address, width, codes, count, start);
    else {
      const shift = out.writer.length - start;
      end = kernel.exports.gatherPlainTexts(this.block.address, codes, count, start, shift, STARTS, ENDS);
    }
    const at = out.extend(count, end - start);
    out.writer.bytes.set(kernel.bytes.subarray(start, end), at);
    if (width > 0) return;
    kernel.take(STARTS, out.starts.subarray(first), count);
    kernel.take(ENDS, out.ends.subarray(first), count);
  }

  release(): void {
    threadBytes -= this.size;
    this.count = this.size = 0;
    this.block.release();
  }
}
