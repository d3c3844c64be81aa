import { LocalFile } from '../../storage/local/random-file.js';
import { check } from './damage.js';

export interface FileName {
  /** As messages name it. */
  readonly name: string;
  readonly path: string;
  readonly size?: number;
}

/** An open Parquet file, in which a read past the end means damage. */
export class RandomFile extends LocalFile {
  constructor({ name, path, size }: FileName) {
    super(path, name, size);
  }

  /** Fills `into`. */
  read<Bytes extends Uint8Array>(into: Bytes, position: number): Bytes {
    check(this.readAt(into, position) === into.length, 'it ends before its data does');
    return into;
  }
}
