import { readSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { fileError } from '../../errors.js';
import type { ByteReader } from './byte-reader.js';

/** Reads a regular file straight into the caller's memory. */
export class FileReader implements ByteReader {
  consumed = 0;
  readonly isCutShort = false;

  private constructor(
    private readonly handle: FileHandle,
    private readonly name: string,
  ) {}

  static async open(path: string, name: string): Promise<FileReader> {
    try {
      return new FileReader(await open(path), name);
    } catch (error) {
      throw fileError(error, 'read', name);
    }
  }

  /** Does not wait its turn: the main thread may be busy for a block, and the workers would run dry meanwhile. */
  async read(into: Uint8Array): Promise<number> {
    let filled = 0;
    try {
      while (filled < into.length) {
        const bytesRead = readSync(this.handle.fd, into, filled, into.length - filled, this.consumed);
        if (bytesRead === 0) break;
        filled += bytesRead;
        this.consumed += bytesRead;
      }
    } catch (error) {
      throw fileError(error, 'read', this.name);
    }
    return filled;
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}
