/** CRC-32, as gzip and Parquet have it. Node 20 computes it without SIMD, at a third of this speed. */
import { crc32 as plainCrc32 } from 'node:zlib';
import { instantiate, type Loop } from '../wasm.js';

export interface ChecksumExports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly foldChecksum: Loop;
}

const VECTOR_BYTES = 16;
const FOLDED_BYTES = 300 * VECTOR_BYTES;
/** Small enough to stay in the processor's cache. */
const PIECE_BYTES = 64 << 10;
/** The module's own tables lie below this. */
const PIECE = 64 << 10;

let module: ChecksumExports | undefined;

export function crc32(bytes: Uint8Array): number {
  if (bytes.length < PIECE_BYTES) return plainCrc32(bytes);
  module ??= instantiate<ChecksumExports>('#inflate');
  const memory = new Uint8Array(module.memory.buffer);
  let sum = 0;
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const piece = bytes.subarray(at, at + PIECE_BYTES);
    memory.set(piece, PIECE);
    sum = addToCrc32(module, memory.subarray(PIECE, PIECE + piece.length), PIECE + PIECE_BYTES, sum);
  }
  return sum;
}

/** `piece` lies in the module's memory. `room` is an address with space for as much and 10 KB more, kept for this. */
export function addToCrc32(
  exports: ChecksumExports,
  piece: Uint8Array,
  room: number,
  before: number,
): number {
  const length = piece.length - (piece.length % VECTOR_BYTES);
  if (length <= FOLDED_BYTES) return plainCrc32(piece, before);
  exports.foldChecksum(~before, piece.byteOffset, piece.byteOffset + length, room + FOLDED_BYTES, room);
  const folded = plainCrc32(new Uint8Array(piece.buffer, room, FOLDED_BYTES), 0xffff_ffff);
  return plainCrc32(piece.subarray(length), folded);
}
