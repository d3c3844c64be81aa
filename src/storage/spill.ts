import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError, SystemError } from '../shared/errors.js';
import { temporaryPath } from './local/temporary.js';

/** Plain data through which another thread shares a spill. */
export type SpillHandle = SharedArrayBuffer;

export interface SpillPlace {
  readonly beside: string;
  /** What errors call the file. */
  readonly name: string;
}

export const MEMORY_BYTES = 64 << 20;
/** The shared memory starts with the size so far (8 bytes), a lock (4) and the file's descriptor (4). */
const HEADER_BYTES = 16;
const [LOCK, DESCRIPTOR] = [0, 1];
const [NO_FILE, CLOSED] = [0, -1];

/**
 * Bytes that any thread of a run can write and read: in shared memory at first, and past that in a temporary file.
 * The file has no name, so that even a kill leaves nothing behind.
 */
export class Spill {
  private readonly size: BigInt64Array;
  private readonly state: Int32Array;
  private readonly memory: Buffer;

  /** `place` is where this thread would make the file, if not among the system's temporary files. */
  constructor(
    readonly handle: SpillHandle,
    private readonly place?: SpillPlace,
  ) {
    this.size = new BigInt64Array(handle, 0, 1);
    this.state = new Int32Array(handle, 8, 2);
    this.memory = Buffer.from(handle, HEADER_BYTES);
  }

  static create(memoryBytes = MEMORY_BYTES, place?: SpillPlace): Spill {
    return new Spill(new SharedArrayBuffer(HEADER_BYTES + memoryBytes), place);
  }

  get hasFile(): boolean {
    return Atomics.load(this.state, DESCRIPTOR) > 0;
  }

  /** Returns the position of the bytes, which depends on how the threads happen to run. */
  write(bytes: Uint8Array): number {
    const position = Number(Atomics.add(this.size, 0, BigInt(bytes.length)));
    let done = this.heldInMemory(position, bytes.length);
    if (done > 0) this.memory.set(bytes.subarray(0, done), position);
    try {
      while (done < bytes.length)
        done += writeSync(this.file(), bytes, done, bytes.length - done, this.inFile(position + done));
    } catch (error) {
      throw this.place ? fileError(error, 'write', this.place.name) : explained(error, 'write');
    }
    return position;
  }

  /** A copy in memory of its own, so that typed arrays can be laid over it. */
  read(position: number, length: number): Buffer<ArrayBuffer> {
    const bytes = Buffer.allocUnsafeSlow(length);
    this.readInto(bytes, 0, position, length);
    return bytes;
  }

  readInto(target: Uint8Array, at: number, position: number, length: number): void {
    let done = this.heldInMemory(position, length);
    if (done > 0) target.set(this.memory.subarray(position, position + done), at);
    try {
      while (done < length) {
        const count = readSync(this.file(), target, at + done, length - done, this.inFile(position + done));
        if (count === 0) throw new SystemError('a temporary file lost data', { file: tmpdir() });
        done += count;
      }
    } catch (error) {
      throw explained(error, 'read');
    }
  }

  /** For the main thread, once the others have stopped using the file. */
  close(): void {
    const descriptor = Atomics.exchange(this.state, DESCRIPTOR, CLOSED);
    if (descriptor > 0) closeSync(descriptor);
  }

  private heldInMemory(position: number, length: number): number {
    return Math.max(0, Math.min(length, this.memory.length - position));
  }

  private inFile(position: number): number {
    return position - this.memory.length;
  }

  /** Opened by the first thread that needs it, so that a small run needs no folder to write to. */
  private file(): number {
    const { state } = this;
    if (Atomics.load(state, DESCRIPTOR) !== NO_FILE) return Atomics.load(state, DESCRIPTOR);
    while (Atomics.compareExchange(state, LOCK, 0, 1) !== 0) Atomics.wait(state, LOCK, 1);
    try {
      if (Atomics.load(state, DESCRIPTOR) === NO_FILE) {
        const path = temporaryPath(this.place?.beside ?? join(tmpdir(), 'spill'));
        const descriptor = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
        if (Atomics.compareExchange(state, DESCRIPTOR, NO_FILE, descriptor) !== NO_FILE)
          closeSync(descriptor);
      }
      return Atomics.load(state, DESCRIPTOR);
    } finally {
      Atomics.store(state, LOCK, 0);
      Atomics.notify(state, LOCK);
    }
  }
}

function explained(error: unknown, action: 'read' | 'write'): Error {
  if (error instanceof SystemError) return error;
  const { message } = fileError(error, action, tmpdir());
  return new SystemError(`rows that do not fit in memory go to a temporary file: ${message}`, {
    remedy: 'set TMPDIR to a folder with room for about twice the input',
    cause: error,
  });
}
