// Puts cells together into rows. formats/joiner.ts lays out the memory.

/** A piece is four numbers: where its literal is and how long, where its spans are, and what to add to them. */
const PIECE_BYTES = 16;

/** The stretch in which the last spans gathered lie. */
export let lowest = 0;
export let highest = 0;

/** Writes a start and a length for each of `rows`; the length of a null is 0. Returns their sum. */
export function gatherSpans(
  starts: i32,
  ends: i32,
  codes: i32,
  nulls: i32,
  rows: i32,
  count: i32,
  spans: i32,
): i32 {
  let low = i32.MAX_VALUE;
  let high = 0;
  let size = 0;
  for (let index = 0; index < count; index++) {
    const row = load<i32>(rows + (index << 2));
    const code = load<i32>(codes + (row << 2)) << 2;
    const start = load<i32>(starts + code);
    const end = select(start, load<i32>(ends + code), load<u8>(nulls + row));
    store<i32>(spans + (index << 3), start);
    store<i32>(spans + (index << 3), end - start, 4);
    low = min(low, start);
    high = max(high, end);
    size += end - start;
  }
  lowest = low;
  highest = high;
  return size;
}

/** Points the spans of no length at what stands for a null or for empty text. Returns the bytes that this adds. */
export function patchSpans(
  nulls: i32,
  rows: i32,
  count: i32,
  spans: i32,
  nullAt: i32,
  nullLength: i32,
  emptyAt: i32,
  emptyLength: i32,
): i32 {
  let added = 0;
  for (let index = 0; index < count; index++, spans += 8) {
    if (load<i32>(spans, 4) > 0) continue;
    const isNull = load<u8>(nulls + load<i32>(rows + (index << 2)));
    store<i32>(spans, isNull ? nullAt : emptyAt);
    store<i32>(spans, isNull ? nullLength : emptyLength, 4);
    added += load<i32>(spans, 4);
  }
  return added;
}

/** Writes `rows` rows at `out`: each piece's literal and its span for the row, then the last literal. */
export function join(pieces: i32, pieceCount: i32, rows: i32, out: i32): void {
  const closing = pieces + pieceCount * PIECE_BYTES;
  for (let row = 0; row < rows; row++) {
    for (let piece = pieces; piece < closing; piece += PIECE_BYTES) {
      out = inline.always(copyShort(load<i32>(piece), load<i32>(piece, 4), out));
      const span = load<i32>(piece, 8) + (row << 3);
      out = inline.always(copy(load<i32>(span) + load<i32>(piece, 12), load<i32>(span, 4), out));
    }
    out = inline.always(copyShort(load<i32>(closing), load<i32>(closing, 4), out));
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
