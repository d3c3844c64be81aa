// Puts cells together into rows. formats/joiner.ts lays out the memory.

/** A piece is where its literal is and how long, where its rows' starts and ends are, and what to add to those. */
const PIECE_BYTES = 20;

/** The stretch in which the spans that were last measured lie. */
export let lowest = 0;
export let highest = 0;

/** Writes the start and the end of each of `rows`. A null gets no bytes. */
export function gatherSpans(
  starts: i32,
  ends: i32,
  codes: i32,
  nulls: i32,
  rows: i32,
  count: i32,
  toStarts: i32,
  toEnds: i32,
): void {
  for (let at = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    const code = load<i32>(codes + (row << 2)) << 2;
    const start = load<i32>(starts + code);
    store<i32>(toStarts + at, start);
    store<i32>(toEnds + at, select(start, load<i32>(ends + code), load<u8>(nulls + row)));
  }
}

/** Returns the sum of their lengths, which repeats can take past 32 bits. Both arrays have room for four more. */
export function measureSpans(starts: i32, ends: i32, count: i32): f64 {
  let low = i32x4.splat(load<i32>(starts));
  let high = low;
  let sizes = i64x2.splat(0);
  v128.store(starts + (count << 2), low);
  v128.store(ends + (count << 2), low);
  for (let at = 0; at < count << 2; at += 16) {
    low = i32x4.min_s(low, v128.load(starts + at));
    high = i32x4.max_s(high, v128.load(ends + at));
    const lengths = i32x4.sub(v128.load(ends + at), v128.load(starts + at));
    sizes = i64x2.add(
      sizes,
      i64x2.add(i64x2.extend_low_i32x4_s(lengths), i64x2.extend_high_i32x4_s(lengths)),
    );
  }
  low = i32x4.min_s(low, i32x4.shuffle(low, low, 2, 3, 0, 1));
  high = i32x4.max_s(high, i32x4.shuffle(high, high, 2, 3, 0, 1));
  lowest = min(i32x4.extract_lane(low, 0), i32x4.extract_lane(low, 1));
  highest = max(i32x4.extract_lane(high, 0), i32x4.extract_lane(high, 1));
  return <f64>(i64x2.extract_lane(sizes, 0) + i64x2.extract_lane(sizes, 1));
}

/** Points the spans of no length at what stands for a null or for empty text. Returns the bytes that this adds. */
export function patchSpans(
  nulls: i32,
  rows: i32,
  count: i32,
  starts: i32,
  ends: i32,
  nullAt: i32,
  emptyAt: i32,
  end: i32,
): i32 {
  let added = 0;
  for (let at = 0; at < count << 2; at += 4) {
    if (load<i32>(starts + at) < load<i32>(ends + at)) continue;
    const isNull = load<u8>(nulls + load<i32>(rows + at));
    store<i32>(starts + at, isNull ? nullAt : emptyAt);
    store<i32>(ends + at, isNull ? emptyAt : end);
    added += isNull ? emptyAt - nullAt : end - emptyAt;
  }
  return added;
}

/** Writes `rows` rows at `out`, and their lengths: each piece's literal and its span for the row, then the last literal. */
export function join(pieces: i32, pieceCount: i32, rows: i32, out: i32, lengths: i32): void {
  const closing = pieces + pieceCount * PIECE_BYTES;
  for (let at = 0; at < rows << 2; at += 4) {
    const rowStart = out;
    for (let piece = pieces; piece < closing; piece += PIECE_BYTES) {
      out = inline.always(copyShort(load<i32>(piece), load<i32>(piece, 4), out));
      const start = load<i32>(load<i32>(piece, 8) + at);
      out = inline.always(
        copy(start + load<i32>(piece, 16), load<i32>(load<i32>(piece, 12) + at) - start, out),
      );
    }
    out = inline.always(copyShort(load<i32>(closing), load<i32>(closing, 4), out));
    store<i32>(lengths + at, out - rowStart);
  }
}

/** Moves 32 bytes a turn, needed or not: most spans then take one turn, and no branch is mispredicted. */
function copy(from: i32, length: i32, to: i32): i32 {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  for (let done = 32; done < length; done += 32) {
    v128.store(to + done, v128.load(from + done));
    v128.store(to + done, v128.load(from + done, 16), 16);
  }
  return to + length;
}

function copyShort(from: i32, length: i32, to: i32): i32 {
  store<u64>(to, load<u64>(from));
  return length > 8 ? inline.always(copy(from, length, to)) : to + length;
}
