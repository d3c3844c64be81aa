/**
 * Each sets `to[i]` to `from[picks[i]]`. They take four a turn, so that V8 checks the arrays less often and the reads
 * wait for memory together, which is three times as fast. Each type has its own, since V8 compiles one for one type.
 */

export function gatherInts(from: Int32Array, picks: Int32Array, count: number, to: Int32Array): void {
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    const first = from[picks[index]];
    const second = from[picks[index + 1]];
    const third = from[picks[index + 2]];
    const fourth = from[picks[index + 3]];
    to[index] = first;
    to[index + 1] = second;
    to[index + 2] = third;
    to[index + 3] = fourth;
  }
  for (; index < count; index++) to[index] = from[picks[index]];
}

/** For any values of eight bytes. Read as doubles, those that look like NaN might not keep their bits. */
export function gatherLongs(from: BigInt64Array, picks: Int32Array, count: number, to: BigInt64Array): void {
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    const first = from[picks[index]];
    const second = from[picks[index + 1]];
    const third = from[picks[index + 2]];
    const fourth = from[picks[index + 3]];
    to[index] = first;
    to[index + 1] = second;
    to[index + 2] = third;
    to[index + 3] = fourth;
  }
  for (; index < count; index++) to[index] = from[picks[index]];
}

/**
 * Each sets `to[places[i]]` to `from[i]`. Where rows are dealt out to a few parts, that reads each line of the
 * processor's cache once, and a gather would read it again for every part.
 */
export function scatterInts(from: Int32Array, places: Int32Array, count: number, to: Int32Array): void {
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    to[places[index]] = from[index];
    to[places[index + 1]] = from[index + 1];
    to[places[index + 2]] = from[index + 2];
    to[places[index + 3]] = from[index + 3];
  }
  for (; index < count; index++) to[places[index]] = from[index];
}

export function scatterLongs(
  from: BigInt64Array,
  places: Int32Array,
  count: number,
  to: BigInt64Array,
): void {
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    to[places[index]] = from[index];
    to[places[index + 1]] = from[index + 1];
    to[places[index + 2]] = from[index + 2];
    to[places[index + 3]] = from[index + 3];
  }
  for (; index < count; index++) to[places[index]] = from[index];
}

/** As `scatterInts`, for codes that each become their entry of `table`. */
export function scatterCodes(
  codes: Int32Array,
  table: Int32Array,
  places: Int32Array,
  count: number,
  to: Uint16Array,
): void {
  for (let index = 0; index < count; index++) to[places[index]] = table[codes[index]];
}
