import type { Readable } from 'node:stream';
import { fileError } from '../shared/errors.js';
import { chunksOf, readStart, type ByteReader, type Chunks } from './byte-reader.js';
import { storageOf } from './index.js';
import type { Spool } from './local/spool.js';
import { localFile } from './local/storage.js';
import { packingOf, type Packing } from './packing.js';
import { Pipe, streamChunks } from './pipe.js';
import { fetchRanges } from './sparse.js';
import type { RandomAccess, StoredFile } from './storage.js';

export type { ByteReader } from './byte-reader.js';

export const HEAD_BYTES = 4096;
const NO_BYTES: Buffer = Buffer.alloc(0);

/** A file or stream, with its compression undone. A file is open only while a reader is. */
export interface ByteInput {
  readonly name: string;
  /** The stored bytes; unknown for a pipe. */
  readonly size: number | undefined;
  /** Whether it is a regular file on this machine, which can be opened again at no cost. */
  readonly isLocal: boolean;
  /** The first `HEAD_BYTES`, which tell the format. */
  readonly head: Buffer;
  /** True until `readHead` is called, if that was put off. The head is empty meanwhile, and nothing is unpacked. */
  readonly isUnread: boolean;
  readHead(): Promise<void>;
  /** A pipe can be peeked at many times, as far as its look-ahead, and then read once. */
  open(peek: boolean): Promise<ByteReader>;
  /** Makes the input readable any number of times. */
  spool(): Promise<void>;
  /**
   * Makes the input readable at any position. A pipe or a packed file is copied for that. So is a remote file, unless
   * the caller asks for a sparse copy and fetches the ranges that it needs.
   */
  randomAccess(kind?: 'sparse'): Promise<RandomAccess>;
  close(): Promise<void>;
}

/** All that a reader of text needs of an input. */
export type TextInput = Omit<ByteInput, 'head' | 'isLocal' | 'isUnread' | 'readHead' | 'randomAccess'>;

/** `origin` is a URL or a stream, and `name` is what messages call it. With `mayWait`, a local file is left unread. */
export async function openInput(
  { name, origin }: { name: string; origin: string | Readable },
  mayWait = false,
): Promise<ByteInput> {
  let input: Input | undefined;
  try {
    const stored = typeof origin === 'string' ? await (await storageOf(origin)).open(origin) : origin;
    input = new Input(name, stored);
    if (!mayWait || !input.isLocal) await input.readHead();
    return input;
  } catch (error) {
    await input?.close();
    throw fileError(error, 'read', name);
  }
}

class Input implements ByteInput {
  head = NO_BYTES;
  isUnread = true;
  /** What is read now: the origin itself, its unpacked bytes or a copy. */
  private content: StoredFile;
  private copy: Spool | undefined;

  constructor(
    readonly name: string,
    private readonly origin: StoredFile | Readable,
  ) {
    this.content = isStream(origin) ? this.piped(streamChunks(origin, name)) : origin;
  }

  get size(): number | undefined {
    return this.content.size;
  }

  get isLocal(): boolean {
    return !isStream(this.origin) && this.origin.isLocal === true;
  }

  open(peek: boolean): Promise<ByteReader> {
    return this.content.read(peek);
  }

  async readHead(): Promise<void> {
    if (!this.isUnread) return;
    this.isUnread = false;
    this.head = await readStart(await this.open(true), HEAD_BYTES);
    const packing = packingOf(this.head);
    if (!packing) return;
    this.content = await this.unpacked(this.content, packing);
    this.head = await readStart(await this.open(true), HEAD_BYTES);
  }

  async spool(): Promise<void> {
    if (isStream(this.origin) && !this.copy) await this.makeCopy();
  }

  async randomAccess(kind?: 'sparse'): Promise<RandomAccess> {
    if (!this.content.randomAccess) await this.makeCopy();
    const access = await this.content.randomAccess!();
    if (kind !== 'sparse') await fetchRanges(access.path, [{ offset: 0, length: access.size }]);
    return access;
  }

  async close(): Promise<void> {
    this.copy?.remove();
    if (isStream(this.origin)) this.origin.destroy();
    else await this.origin.close?.();
  }

  private async makeCopy(): Promise<void> {
    this.copy = await (await import('./local/spool.js')).Spool.create();
    const size = await this.copy.fill(await this.open(false));
    this.content = localFile(this.copy.path, size, this.name);
  }

  private piped(chunks: Chunks): StoredFile {
    const pipe = new Pipe(chunks, this.name);
    return { size: undefined, read: async (peek) => pipe.open(peek) };
  }

  private async unpacked(file: StoredFile, packing: Packing): Promise<StoredFile> {
    const { unpacked, unpackedReader } = await import('./unpack.js');
    if (isStream(this.origin))
      return this.piped(unpacked(chunksOf(await file.read(false)), packing, this.name));
    return {
      size: file.size,
      read: async (peek) => unpackedReader(await file.read(peek), packing, this.name),
    };
  }
}

/** Not by `instanceof`, since a caller's stream may come from a package. */
function isStream(origin: StoredFile | Readable): origin is Readable {
  return Symbol.asyncIterator in origin;
}
