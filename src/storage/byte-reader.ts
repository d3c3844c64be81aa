/** One pass over an input's bytes. */
export interface ByteReader {
  /** Fills `into` unless the input ends, and returns how many bytes it took. */
  read(into: Uint8Array): Promise<number>;
  /** The stored bytes passed so far, which are fewer than those read when the input is compressed. */
  readonly consumed: number;
  /** A pipe's look-ahead has ended, though the pipe has not. */
  readonly isCutShort: boolean;
  close(): Promise<void>;
}

export type Chunks = AsyncIterableIterator<Uint8Array>;

/** What lies beneath a reader that takes its bytes in chunks. */
type Beneath = Omit<ByteReader, 'read'>;

const CHUNK_BYTES = 1 << 18;

export class ChunkReader implements ByteReader {
  private rest: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly chunks: Chunks,
    private readonly beneath: Beneath,
  ) {}

  get consumed(): number {
    return this.beneath.consumed;
  }

  get isCutShort(): boolean {
    return this.beneath.isCutShort;
  }

  async read(into: Uint8Array): Promise<number> {
    let filled = 0;
    while (filled < into.length) {
      if (this.rest.length === 0) {
        const next = await this.chunks.next();
        if (next.done) break;
        this.rest = next.value;
      }
      const part = this.rest.subarray(0, into.length - filled);
      into.set(part, filled);
      filled += part.length;
      this.rest = this.rest.subarray(part.length);
    }
    return filled;
  }

  async close(): Promise<void> {
    // Not awaited, since it queues behind a read that a silent pipe may never answer.
    this.chunks.return?.().catch(() => {});
    await this.beneath.close();
  }
}

export async function* chunksOf(reader: ByteReader): Chunks {
  for (let length = CHUNK_BYTES; length === CHUNK_BYTES;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    length = await reader.read(chunk);
    if (length > 0) yield chunk.subarray(0, length);
  }
}

/** The first `size` bytes, or all if there are fewer. Closes the reader. */
export async function readStart(reader: ByteReader, size: number): Promise<Buffer> {
  try {
    const start = Buffer.allocUnsafe(size);
    return start.subarray(0, await reader.read(start));
  } finally {
    await reader.close();
  }
}
