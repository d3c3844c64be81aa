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

/** `ids` in the order of their ranks, which lie below `rankCount`. Ties keep their order, so sorts can be stacked. */
export function sortedByRank(ids: Int32Array, rankCount: number, rankOf: (id: number) => number): Int32Array {
  const places = new Int32Array(rankCount + 1);
  for (let index = 0; index < ids.length; index++) places[rankOf(ids[index]) + 1]++;
  for (let rank = 1; rank < rankCount; rank++) places[rank] += places[rank - 1];
  const sorted = new Int32Array(ids.length);
  for (let index = 0; index < ids.length; index++) sorted[places[rankOf(ids[index])]++] = ids[index];
  return sorted;
}
