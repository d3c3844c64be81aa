// Decompresses Zstandard (RFC 8878) whose size is known, as that of a Parquet page is. The builds of libzstd for
// WebAssembly read 32 bits at a time, and took most of every run on such files.
import { checksumOf } from './checksum';
import { forgetTree, literalCount, MAX_BLOCK_BYTES, readLiterals } from './literals';
import { forgetSequences, readSequences, runSequences } from './sequences';

const MAGIC: u32 = 0xfd2fb528;
const SKIPPABLE_MAGIC: u32 = 0x184d2a50;
/** The flags of a frame. */
const SINGLE_SEGMENT = 0x20;
const RESERVED = 0x08;
const HAS_CHECKSUM = 0x04;
/** The kinds of block. */
const RAW = 0;
const REPEATED_BYTE = 1;
const COMPRESSED = 2;

/** Where the last `readFrame` stopped writing. */
let made = 0;

/**
 * Returns false unless the frames make exactly the bytes from `out` to `outEnd`. `room` has 768 KB for a block's literals
 * and sequences. Damage can make it read as much before `at`, and 256 bytes past `end`.
 */
export function unzstd(at: i32, end: i32, out: i32, outEnd: i32, room: i32): bool {
  while (at !== 0 && at + 8 <= end) {
    if ((load<u32>(at) & ~15) === SKIPPABLE_MAGIC) {
      if (load<u32>(at, 4) > <u32>(end - at - 8)) return false;
      at += 8 + load<i32>(at, 4);
    } else {
      at = load<u32>(at) === MAGIC ? readFrame(at + 4, end, out, outEnd, room) : 0;
      out = made;
    }
  }
  return at === end && out === outEnd;
}

/** Returns where the frame ends, or 0 if it is not valid. */
function readFrame(at: i32, end: i32, start: i32, outEnd: i32, room: i32): i32 {
  const flags = <i32>load<u8>(at);
  at += flags & SINGLE_SEGMENT ? 1 : 2;
  const dictionaryBytes = (1 << (flags & 3)) >> 1;
  if (flags & RESERVED || numberAt(at, dictionaryBytes) !== 0) return 0;
  at += dictionaryBytes;
  const sizeBytes = flags >> 6 || flags & SINGLE_SEGMENT ? 1 << (flags >> 6) : 0;
  const size = numberAt(at, sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  at += sizeBytes;

  forgetTree();
  forgetSequences();
  let out = start;
  for (let header = 0; (header & 1) === 0;) {
    header = <i32>numberAt(at, 3);
    const kind = (header >> 1) & 3;
    const length = header >> 3;
    const body = at + 3;
    at = body + (kind === REPEATED_BYTE ? 1 : length);
    const limit = min(outEnd, out + MAX_BLOCK_BYTES);
    if (at > end || kind > COMPRESSED || length > (kind === COMPRESSED ? MAX_BLOCK_BYTES : limit - out))
      return 0;
    if (kind === RAW) memory.copy(out, body, length);
    else if (kind === REPEATED_BYTE) memory.fill(out, load<u8>(body), length);
    out = kind === COMPRESSED ? readBlock(body, at, start, out, limit, room) : out + length;
    if (out === 0) return 0;
  }
  made = out;
  if (sizeBytes > 0 && size !== <u64>(out - start)) return 0;
  if ((flags & HAS_CHECKSUM) === 0) return at;
  return at + 4 <= end && load<u32>(at) === checksumOf(start, out) ? at + 4 : 0;
}

/** Returns the end of what it makes, or 0. */
function readBlock(at: i32, end: i32, frame: i32, out: i32, outEnd: i32, room: i32): i32 {
  const sequences = room + MAX_BLOCK_BYTES;
  at = readLiterals(at, end, room);
  const sequencesEnd = at && readSequences(at, end, sequences);
  return sequencesEnd && runSequences(sequences, sequencesEnd, room, room + literalCount, frame, out, outEnd);
}

function numberAt(at: i32, width: i32): u64 {
  return width === 8 ? load<u64>(at) : load<u64>(at) & (((<u64>1) << (width << 3)) - 1);
}
