import { closeSync, openSync, readSync } from 'node:fs';
import { fileError } from '../../shared/errors.js';
import type { ByteReader } from '../byte-reader.js';

/** Reads a regular file straight into the caller's memory. */
export class FileReader implements ByteReader {
  consumed = 0;
  readonly isCutShort = false;

  private constructor(
    private descriptor: number | undefined,
    private readonly name: string,
  ) {}

  static async open(path: string, name: string): Promise<FileReader> {
    try {
      return new FileReader(openSync(path, 'r'), name);
    } catch (error) {
      throw fileError(error, 'read', name);
    }
  }

  /** Reads synchronously, because the main thread may be busy for a block, and the workers would run dry meanwhile. */
  async read(into: Uint8Array): Promise<number> {
    let filled = 0;
    try {
      while (filled < into.length && this.descriptor !== undefined) {
        const bytesRead = readSync(this.descriptor, into, filled, into.length - filled, this.consumed);
        if (bytesRead === 0) break;
        filled += bytesRead;
        this.consumed += bytesRead;
      }
    } catch (error) {
      throw fileError(error, 'read', this.name);
    }
    return filled;
  }

  async close(): Promise<void> {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
