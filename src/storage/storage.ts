/** What a place that keeps files must offer. `index.ts` lists the places. */
import type { Readable } from 'node:stream';
import type { ByteReader } from './byte-reader.js';

/** Files and folders by their URLs. A local path counts as a URL. */
export interface Storage {
  /** The URL of `path`, whose names are parted by `/`, within the folder. */
  join(folder: string, path: string): string;
  /** The folders that hold it, nearest first. */
  parents(url: string): Promise<string[]>;
  /** Undefined when there is nothing of that name. */
  stat(url: string): Promise<FileStatus | undefined>;
  /**
   * What lies directly in the folder, in any order, without the storage's own unfinished files. Names that
   * lack the `start` may be left out.
   */
  list(folder: string, start?: string): Promise<Entry[]>;
  /** A pipe or a device, which can be read only once, comes as a stream. */
  open(url: string): Promise<StoredFile | Readable>;
  /** The file appears whole at the commit, in the place of any other, or not at all. */
  create?(url: string, signal?: AbortSignal): Promise<Output>;
  /** Makes the whole file in one step. Of all who try one name, only one gets true. */
  createIfAbsent?(url: string, bytes: Uint8Array): Promise<boolean>;
  /** Starts a change of several files in a folder, which need not exist. */
  stage?(folder: string, signal?: AbortSignal): Promise<Staging>;
  /** Finishes the commits of stagings in this folder that a kill cut short. */
  recover?(folder: string): Promise<void>;
}

/** Starts the name of a file that says that a commit to its folder is under way, or was cut short. */
export const UNFINISHED = '_datepipe-unfinished-';

export interface FileStatus {
  readonly isFolder: boolean;
}

export interface Entry extends FileStatus {
  readonly name: string;
  /** A symbolic link. `isFolder` then describes what it leads to. */
  readonly isLink?: boolean;
}

/** A file's bytes as they are stored, which can be read any number of times. */
export interface StoredFile {
  readonly size: number | undefined;
  /** Whether it is a regular file of this machine, which costs little to read again. */
  readonly isLocal?: boolean;
  /** One pass from the start. `peek` says that only the start will be read. */
  read(peek: boolean): Promise<ByteReader>;
  /** Absent when it cannot be read by ranges. A reader that needs them then gets a temporary copy. */
  randomAccess?(): Promise<RandomAccess>;
  close?(): Promise<void>;
}

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

/** A local file with an input's bytes at their own positions, which any thread can read synchronously. */
export interface RandomAccess {
  readonly path: string;
  readonly size: number;
  /** The main thread must then call `fetchRanges` for a range before any thread reads it. */
  readonly isSparse?: boolean;
}

/** Where a sink's bytes go. Calls do not overlap. */
export interface ByteOutput {
  /** `bytes` may be reused once this has settled. */
  write(bytes: Uint8Array): Promise<void>;
  /** Says that the rest of the file describes its rows, for an output that lists its files elsewhere. */
  beginFooter?(): void;
}

export interface Output extends ByteOutput {
  /** Takes back all that was written, where that can be done. */
  readonly restart?: () => Promise<void>;
  commit(): Promise<void>;
  /** Never fails, and does nothing after a commit. */
  abort(): Promise<void>;
}

/** New files for a folder, which take the place of old ones only when all are whole. */
export interface Staging {
  /** A local path beside which large temporary files may go. */
  readonly spillPath: string;
  /** Several files may be open at a time. Each is committed before the staging is. */
  create(path: string): Promise<Output>;
  commit(changes: Changes): Promise<void>;
  /** Never fails, and does nothing after a commit. */
  abort(): Promise<void>;
}

/** Paths within a folder, of files or of folders. */
export interface Changes {
  /** Together they hold all that was created. Each replaces whatever has its name. */
  readonly put: readonly string[];
  /** Names directly in the folder, which go once the new files are in place. */
  readonly remove: readonly string[];
  /** The folder was found not to exist. If it now does, the commit may fail rather than add to it. */
  readonly isNew?: boolean;
}
