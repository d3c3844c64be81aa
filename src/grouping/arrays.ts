type Numbers = Int32Array | Float64Array;

/** `values` itself if it has `length` places, else a longer copy whose new places are zero. */
export function withRoom<T extends Numbers>(values: T, length: number): T {
  if (length <= values.length) return values;
  const create = values.constructor as new (length: number) => T;
  const grown = new create(Math.max(length, Math.ceil(values.length * 1.5)));
  grown.set(values);
  return grown;
}

export function countingTo(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let index = 0; index < length; index++) numbers[index] = index;
  return numbers;
}

/** The position of each id in `order`. */
export function ranksOf(order: Int32Array): Int32Array {
  const ranks = new Int32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
  return ranks;
}

// A loop over many values is a function of its own, and returns as soon as it ends. V8 optimises a loop while it first
// runs, and throws that code away each time that it meets a line after the loop which had not run by then.

/** The values at these positions. */
export function picked(values: Int32Array, positions: Int32Array): Int32Array {
  const result = new Int32Array(positions.length);
  for (let index = 0; index < positions.length; index++) result[index] = values[positions[index]];
  return result;
}

/** How often each rank below `rankCount` occurs, one place further on, as `accumulate` needs it. */
export function tally(ranks: Int32Array, rankCount: number): Int32Array {
  const counts = new Int32Array(rankCount + 1);
  for (let index = 0; index < ranks.length; index++) counts[ranks[index] + 1]++;
  return counts;
}

/** Makes each number the sum of those up to it. */
export function accumulate(counts: Int32Array): Int32Array {
  for (let index = 1; index < counts.length; index++) counts[index] += counts[index - 1];
  return counts;
}
