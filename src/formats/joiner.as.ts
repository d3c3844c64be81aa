// Puts cells together into rows. AssemblyScript; joiner.ts lays out the memory.

/** A piece is four numbers: where its literal is and how long, where its spans are, and what to add to them. */
const PIECE_BYTES = 16;

/** Writes `rows` rows at `out`: each piece's literal and its span for the row, then the last literal. */
export function join(pieces: i32, pieceCount: i32, rows: i32, out: i32): void {
  const closing = pieces + pieceCount * PIECE_BYTES;
  for (let row = 0; row < rows; row++) {
    for (let piece = pieces; piece < closing; piece += PIECE_BYTES) {
      out = inline.always(copy(load<i32>(piece), load<i32>(piece, 4), out));
      const span = load<i32>(piece, 8) + (row << 3);
      out = inline.always(copy(load<i32>(span) + load<i32>(piece, 12), load<i32>(span, 4), out));
    }
    out = inline.always(copy(load<i32>(closing), load<i32>(closing, 4), out));
  }
}

/** Moves 32 bytes a turn, needed or not: most spans then take one turn, and no branch is mispredicted. */
function copy(from: i32, length: i32, to: i32): i32 {
  let done = 0;
  do {
    v128.store(to + done, v128.load(from + done));
    v128.store(to + done, v128.load(from + done, 16), 16);
    done += 32;
  } while (done < length);
  return to + length;
}
