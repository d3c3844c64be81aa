import { statSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { errorCode } from '../../shared/errors.js';
import type { Entry, Storage, StoredFile } from '../storage.js';
import { createIfAbsent, openAtomicFile } from './atomic-file.js';
import { openDevice } from './direct.js';
import { FileReader } from './file-reader.js';
import { finalPath, isDevice, statOf } from './paths.js';
import { makerOf } from './temporary.js';

/** This machine's files, pipes and devices. */
export const localStorage: Storage = {
  join,

  async parents(path) {
    const parents: string[] = [];
    let inner = await realpath(path).catch(() => finalPath(path));
    while (dirname(inner) !== inner) parents.push((inner = dirname(inner)));
    return parents;
  },

  async stat(path) {
    try {
      return { isFolder: (await stat(path)).isDirectory() };
    } catch (error) {
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
      throw error;
    }
  },

  async list(folder) {
    const entries: Entry[] = [];
    for (const entry of await readdir(folder, { withFileTypes: true })) {
      if (makerOf(entry.name) !== undefined) continue;
      const isLink = entry.isSymbolicLink();
      const target = isLink ? await statOf(join(folder, entry.name)) : entry;
      entries.push({ name: entry.name, isFolder: target?.isDirectory() ?? false, isLink });
    }
    return entries;
  },

  async open(path) {
    // Synchronous, since a folder's thousands of files are opened one by one.
    const stats = statSync(path);
    return stats.isFile()
      ? localFile(path, stats.size)
      : (await import('./device.js')).openDevice(path, stats);
  },

  create: async (path, signal) => ((await isDevice(path)) ? openDevice(path, signal) : openAtomicFile(path)),
  createIfAbsent,
  stage: async (folder) => new (await import('./staging.js')).LocalStaging(await finalPath(folder)),
  recover: async (folder) => (await import('./swap.js')).finishSwaps(folder),
};

/** `name` is what errors call it. */
export function localFile(path: string, size: number, name = path): StoredFile {
  return {
    size,
    isLocal: true,
    read: () => FileReader.open(path, name),
    randomAccess: async () => ({ path, size }),
  };
}
