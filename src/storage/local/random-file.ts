import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { fileError } from '../../shared/errors.js';

/** An open file, read synchronously at any position. */
export class LocalFile {
  private readonly descriptor: number;

  /** `name` is what messages call it. */
  constructor(
    path: string,
    readonly name: string,
    private knownSize?: number,
  ) {
    this.descriptor = this.attempt(() => openSync(path, 'r'));
  }

  get size(): number {
    return (this.knownSize ??= this.attempt(() => fstatSync(this.descriptor).size));
  }

  /** Fills `into` unless the file ends, and returns how many bytes it took. */
  readAt(into: Uint8Array, position: number): number {
    let done = 0;
    while (done < into.length) {
      const length = Math.min(into.length - done, 1 << 30);
      const count = this.attempt(() => readSync(this.descriptor, into, done, length, position + done));
      if (count === 0) break;
      done += count;
    }
    return done;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private attempt(call: () => number): number {
    try {
      return call();
    } catch (error) {
      throw fileError(error, 'read', this.name);
    }
  }
}
