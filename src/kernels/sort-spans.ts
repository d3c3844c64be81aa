import { borrowHeap, heapKernel } from './heap.js';

/** What the kernel needs for each span while it sorts. */
const SORT_ROOM_BYTES = 32;

/** The spans' numbers in the order of their bytes. Span `i` lies from `bounds[i]` to `bounds[i + 1]`. */
export function sortedSpans({ bytes, bounds }: { bytes: Uint8Array; bounds: Int32Array }): Int32Array {
  const count = bounds.length - 1;
  const text = bytes.subarray(bounds[0], bounds[count]);
  const kernel = heapKernel();
  const boundsAt = borrowHeap(bounds.byteLength + count * (4 + SORT_ROOM_BYTES) + text.length);
  const orderAt = kernel.put(boundsAt, bounds, count + 1) + bounds.byteLength;
  const roomAt = orderAt + count * 4;
  const textAt = kernel.put(roomAt + count * SORT_ROOM_BYTES, text, text.length);
  kernel.exports.sortSpans(textAt - bounds[0], boundsAt, count, orderAt, roomAt);
  return kernel.take(orderAt, new Int32Array(count), count);
}
