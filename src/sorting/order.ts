import { FREE_START, sharedKernel } from '../kernels/kernel.js';

/** The positions of `count` times, earliest first, with ties in their order. Seconds are whole, or infinite. */
export function orderByTime(seconds: Float64Array, nanos: Int32Array, count: number): Int32Array {
  const kernel = sharedKernel();
  const [roomAt, nanosAt, orderAt, end] = [8, 24, 28, 32].map((bytes) => FREE_START + count * bytes);
  kernel.reserve(end);
  kernel.exports.sortTimes(
    kernel.put(FREE_START, seconds, count),
    kernel.put(nanosAt, nanos, count),
    count,
    orderAt,
    roomAt,
  );
  return kernel.take(orderAt, new Int32Array(count), count);
}
