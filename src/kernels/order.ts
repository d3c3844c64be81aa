import { FREE_START, PADDING, sharedKernel } from './kernel.js';

/** Fills `order` with the rows, by their keys and within one key in order. `counts` has the rows of each key. */
export function orderByKey(keys: Int32Array, counts: Int32Array, order: Int32Array): Int32Array {
  const kernel = sharedKernel();
  const orderAt = FREE_START + keys.byteLength;
  const countsAt = orderAt + keys.byteLength;
  kernel.reserve(countsAt + counts.byteLength + PADDING);
  kernel.put(FREE_START, keys, keys.length);
  kernel.put(countsAt, counts, counts.length);
  kernel.exports.orderByKey(FREE_START, keys.length, countsAt, counts.length, orderAt);
  return kernel.take(orderAt, order, keys.length);
}
