import { brotliDecompressSync, gzipSync } from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { ByteWriter } from '../../columns/byte-writer.js';
import { FREE_START, PADDING, sharedKernel } from '../../kernels/kernel.js';
import { gunzipPieces } from '../../storage/gzip/gunzip.js';
import { loadZstdCompress } from '../../storage/zstd.js';
import { check, Damage, Unsupported } from './damage.js';
import { createSnappy, unsnappy } from './snappy.js';

export type WrittenCodec = 'UNCOMPRESSED' | 'SNAPPY' | 'GZIP' | 'ZSTD';
/** The result lasts until the next call. `endsInLongs` hints that the bytes are mostly integers of 8 bytes. */
export type Compress = (bytes: Uint8Array, endsInLongs?: boolean) => Uint8Array;
/**
 * Gives exactly `size` bytes, which last until the next call or, if `isBrief`, until the shared kernel is next used.
 * `size` is a claim, held to what the codec can do.
 */
export type Decompress = (bytes: Uint8Array, size: number, isBrief?: boolean) => Uint8Array;

/** The most that one stored byte can stand for. */
const MAX_LZ4_RATIO = 255;
const MAX_ZSTD_RATIO = 1 << 15;
/** What the kernel needs for a block's literals and sequences. */
const ZSTD_ROOM_BYTES = 768 << 10;

export async function loadCompress(codec: WrittenCodec): Promise<Compress> {
  if (codec === 'SNAPPY') return createSnappy();
  if (codec === 'ZSTD') return loadZstdCompress();
  return codec === 'GZIP' ? (bytes) => gzipSync(bytes) : (bytes) => bytes;
}

/** Gives a maker of decompressors, each with memory of its own. */
export async function loadDecompress(codec: CompressionCodec): Promise<() => Decompress> {
  if (codec === 'SNAPPY') return () => checked(outOfKernel(unsnappy), codec);
  if (codec === 'ZSTD') return () => checked(outOfKernel(unzstd), codec);
  if (codec === 'GZIP') return () => checked(gunzipInto(new ByteWriter()), codec);
  const decompress = checked(await loadUnchecked(codec), codec);
  return () => decompress;
}

function checked(decompress: Decompress, codec: CompressionCodec): Decompress {
  return (bytes, size, isBrief) => {
    let result: Uint8Array;
    try {
      result = decompress(bytes, size, isBrief);
    } catch (cause) {
      if (cause instanceof Unsupported) throw cause;
      throw new Damage(`a page is not valid ${codec.toLowerCase()} data`, { cause });
    }
    check(result.length === size, 'a page has another size than its header says');
    return result;
  };
}

async function loadUnchecked(codec: CompressionCodec): Promise<Decompress> {
  switch (codec) {
    case 'UNCOMPRESSED':
      return (bytes) => bytes;
    case 'BROTLI':
      return (bytes, size) => brotliDecompressSync(bytes, { maxOutputLength: size + 1 });
    case 'LZ4':
    case 'LZ4_RAW': {
      const { decompressLz4, decompressLz4Raw } = await import('hyparquet-compressors');
      return (bytes, size) => {
        check(size <= bytes.length * MAX_LZ4_RATIO, 'too large');
        return (codec === 'LZ4' ? decompressLz4 : decompressLz4Raw)(bytes, size);
      };
    }
    default:
      return () => {
        throw new Unsupported(`${codec} compression is not read`, 'write the file again with snappy or zstd');
      };
  }
}

function gunzipInto(out: ByteWriter): Decompress {
  return (bytes, size) => {
    out.length = 0;
    for (const piece of gunzipPieces(bytes)) {
      check(out.length + piece.length <= size, 'too large');
      out.append(piece);
    }
    return out.written();
  };
}

function outOfKernel(decompress: Decompress): Decompress {
  const out = new ByteWriter();
  return (bytes, size, isBrief) => {
    const result = decompress(bytes, size);
    if (isBrief) return result;
    out.length = 0;
    out.append(result);
    return out.written();
  };
}

/** The result lies in the shared kernel. */
function unzstd(bytes: Uint8Array, size: number): Uint8Array {
  const kernel = sharedKernel();
  check(size <= bytes.length * MAX_ZSTD_RATIO, 'too large');
  const at = FREE_START + ZSTD_ROOM_BYTES;
  const start = at + bytes.length + 2 * PADDING;
  kernel.reserve(start + size + PADDING);
  kernel.bytes.set(bytes, at);
  check(kernel.exports.unzstd(at, at + bytes.length, start, start + size, FREE_START), 'not valid');
  return kernel.bytes.subarray(start, start + size);
}
