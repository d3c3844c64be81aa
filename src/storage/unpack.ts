import { DataError, DatepipeError } from '../shared/errors.js';
import { ChunkReader, chunksOf, type ByteReader, type Chunks } from './byte-reader.js';
import { gunzipChunks } from './gzip/gunzip.js';
import { CutShort, type Packing } from './packing.js';
import { createZstdDecoder } from './zstd.js';

/** Undoes the compression. Data that is cut short or fails its checksum is an error, never a shorter table. */
export async function* unpacked(chunks: Chunks, packing: Packing, file: string): Chunks {
  for await (const piece of piecesOf(chunks, packing, file)) yield Buffer.from(piece);
}

/** The same, with one copy less. */
export function unpackedReader(stored: ByteReader, packing: Packing, file: string): ByteReader {
  return new ChunkReader(piecesOf(chunksOf(stored), packing, file), stored);
}

/** Each piece lasts until the next is asked for. */
async function* piecesOf(chunks: Chunks, packing: Packing, file: string): Chunks {
  try {
    yield* packing === 'gzip' ? gunzipChunks(chunks) : unzstded(chunks);
  } catch (cause) {
    if (cause instanceof DatepipeError) throw cause;
    const problem =
      cause instanceof CutShort ? 'is cut short' : `cannot be unpacked: ${(cause as Error).message}`;
    throw new DataError(`the ${packing} data ${problem}`, { file, remedy: 'copy or write it again', cause });
  }
}

async function* unzstded(chunks: Chunks): Chunks {
  const decoder = await createZstdDecoder();
  try {
    // Other streams share the decoder's memory, and may grow it.
    for await (const chunk of chunks) for (const piece of decoder.decode(chunk)) yield piece.slice();
    if (decoder.isInFrame) throw new CutShort();
  } finally {
    decoder.close();
  }
}
