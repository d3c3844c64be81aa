import { FILES_AT_A_TIME, mapConcurrently } from '../../shared/concurrency.js';
import { DataError } from '../../shared/errors.js';
import { UNFINISHED, type Entry, type Storage } from '../../storage/storage.js';
import type { Dataset, Snapshot } from '../dataset.js';
import { isHidden, parsePartitionName } from './names.js';

/** Links can make a folder hold itself. */
export const MAX_DEPTH = 32;

/** Any folder of data files, partitioned as Hive does or not at all. It may not hold one of `tables`. */
export function hiveFolders(tables: readonly Dataset[]): Dataset {
  return {
    name: 'a folder of files',
    matches: async () => true,
    snapshot: (storage, url) => listFolder(storage, url, tables),
    begin: async (storage, url, mode) => (await import('./folder.js')).beginFolder(storage, url, mode),
  };
}

/** The data files in and below a folder, in the order of their names. */
export async function listFolder(
  storage: Storage,
  root: string,
  tables: readonly Dataset[],
): Promise<Snapshot> {
  const found: Snapshot[] = [];

  async function walk(
    folder: string,
    all: readonly Entry[],
    keys: readonly { column: string; value: string | null }[],
    depth: number,
  ): Promise<void> {
    if (depth > MAX_DEPTH)
      throw new DataError(`is over ${MAX_DEPTH} folders deep`, {
        file: folder,
        remedy: 'look for a link that loops',
      });
    if (depth > 0) await refuseTable(storage, folder, all, tables);
    refuseUnfinished(folder, all);
    const entries = all.filter(({ name }) => !isHidden(name)).sort((a, b) => (a.name < b.name ? -1 : 1));
    // Joining tidies the whole path, so it is done once for all the names.
    const prefix = storage.join(folder, '_').slice(0, -1);
    const urls = entries.map(({ name }) => prefix + name);
    // The folders of one level are listed together, since a remote storage takes long to answer.
    const listings = await Promise.all(
      entries.map(({ isFolder }, at) => (isFolder ? storage.list(urls[at]) : undefined)),
    );
    const [partitionColumns, partition] = [keys.map(({ column }) => column), keys.map(({ value }) => value)];
    for (const [at, url] of urls.entries()) {
      const listing = listings[at];
      const key = listing && parsePartitionName(entries[at].name);
      if (listing) await walk(url, listing, key ? [...keys, key] : keys, depth + 1);
      else found.push({ files: [{ name: url, origin: url, partition }], partitionColumns });
    }
  }

  await checkRootsFinished(storage, [root]);
  await storage.recover?.(root);
  await walk(root, await storage.list(root), [], 0);
  if (found.length > 0) return joinSnapshots(found);
  throw new DataError('is a folder without data files', {
    file: root,
    remedy: 'names that start with _ or . are passed over',
  });
}

function refuseUnfinished(folder: string, entries: readonly Entry[]): void {
  if (!entries.some(({ name }) => name.startsWith(UNFINISHED))) return;
  throw new DataError('a run is changing this folder, or was cut short, so it may mix old files with new', {
    file: folder,
    remedy: 'wait for that run, or run it again with --overwrite',
  });
}

/** Of folders that are partitions, finishes their root's commit if it was cut short, or refuses them if that cannot be done. */
export async function checkRootsFinished(storage: Storage, folders: readonly string[]): Promise<void> {
  const roots = new Set<string>();
  for (const folder of folders) {
    const outwards = [folder.replace(/\/+$/, ''), ...(await storage.parents(folder))];
    const at = outwards.findIndex((url) => !parsePartitionName(url.slice(url.lastIndexOf('/') + 1)));
    if (at > 0) roots.add(outwards[at]);
  }
  // A user may well have no right to look into the folders above their own.
  await mapConcurrently([...roots], FILES_AT_A_TIME, async (root) => {
    const entries = await storage.list(root, UNFINISHED).catch(() => undefined);
    if (!entries) return;
    refuseUnfinished(root, entries);
    await storage.recover?.(root);
  });
}

async function refuseTable(
  storage: Storage,
  folder: string,
  entries: readonly Entry[],
  tables: readonly Dataset[],
): Promise<void> {
  for (const table of tables) {
    if (!entries.some(({ name }) => name === table.marker?.name) || !(await table.matches(storage, folder)))
      continue;
    throw new DataError(`is ${table.name}, and cannot be read as part of the folder around it`, {
      file: folder,
      remedy: 'name it as the only input',
    });
  }
}

/** One snapshot with the files of all, which must be partitioned alike. */
export function joinSnapshots(snapshots: readonly Snapshot[]): Snapshot {
  const [first] = snapshots;
  const other = snapshots.find(
    ({ partitionColumns }) => partitionColumns.join('/') !== first.partitionColumns.join('/'),
  );
  if (!other) return { ...first, files: snapshots.flatMap(({ files }) => files) };
  const keysOf = ({ partitionColumns }: Snapshot): string => partitionColumns.join(', ') || 'nothing';
  throw new DataError(`is partitioned by ${keysOf(other)}, and ${first.files[0].name} by ${keysOf(first)}`, {
    file: other.files[0].name,
    remedy: 'all inputs need the same partition columns',
  });
}
