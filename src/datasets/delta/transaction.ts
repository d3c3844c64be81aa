/** Writes data files, and then makes them part of the table with one commit. */
import { randomUUID } from 'node:crypto';
import manifest from '../../../package.json' with { type: 'json' };
import type { Field } from '../../columns/types.js';
import { quote, SystemError, UsageError } from '../../shared/errors.js';
import type { Output, Staging } from '../../storage/storage.js';
import type { WrittenField, Transaction, WriteMode } from '../dataset.js';
import { parsePartitionName } from '../hive/names.js';
import { partitionTypeOf } from '../partition-values.js';
import type { StructField } from './actions.js';
import { watched, type DataFile } from './data-file.js';
import { protocolFor } from './features.js';
import { commitUrl, encodePath, LOG, type Location } from './files.js';
import { checkChangeable, checkNames, checkValues } from './fit.js';
import { loadTable, type TableState } from './log.js';
import { structFieldOf, typeText } from './new-schema.js';
import { checkPartitionType, logValues, partitionId } from './partitions.js';
import { declaredFields } from './schema.js';
import { rowCountOf, statisticsJson } from './statistics.js';

/** Makes the log's folder before a new table's data arrives, so that no reader takes that for plain files. */
const PLACEHOLDER = `${LOG}/.datepipe`;
/** Each lost attempt means that another writer has won one. */
const MAX_ATTEMPTS = 200;

export async function beginTransaction(location: Location, mode: WriteMode): Promise<Transaction> {
  const { storage, root } = location;
  if (!storage.stage || !storage.createIfAbsent)
    throw new UsageError('a table cannot be written there', { file: root, remedy: 'name a local folder' });
  const table = await loadTable(location);
  if (table) checkChangeable(table, mode, root);
  else await checkVacant(location);
  return new DeltaTransaction(location, mode, table, await storage.stage(root, mode.signal));
}

async function checkVacant({ storage, root }: Location): Promise<void> {
  const status = await storage.stat(root);
  const names = status?.isFolder ? (await storage.list(root)).map(({ name }) => name) : [];
  if (!status || (status.isFolder && (names.length === 0 || names.includes(LOG)))) return;
  throw new UsageError(
    `is ${status.isFolder ? 'a folder with other files' : 'a file'}, not a Delta Lake table`,
    {
      file: root,
      remedy: 'name a new folder',
    },
  );
}

class DeltaTransaction implements Transaction {
  readonly spillPath: string;
  readonly fields: readonly Field[] | undefined;
  private readonly id = randomUUID();
  private readonly files: DataFile[] = [];
  private columns: readonly WrittenField[] = [];
  private partitionBy: readonly string[] = [];

  /** `start` is the table as the run found it. */
  constructor(
    private readonly location: Location,
    private readonly mode: WriteMode,
    private readonly start: TableState | undefined,
    private readonly staging: Staging,
  ) {
    this.spillPath = staging.spillPath;
    this.fields = start && declaredFields(start, location.root);
  }

  declare(columns: readonly WrittenField[], partitionBy: readonly string[]): void {
    const names = columns.map(({ name }) => name);
    const folded = names.map((name) => name.toLowerCase());
    const twin = names.find((_, at) => folded.indexOf(folded[at]) < at);
    if (twin !== undefined) {
      throw new UsageError(`Delta Lake ignores letter case, and so has two columns ${quote(twin)}`, {
        remedy: 'leave one out with --drop',
      });
    }
    if (this.start) checkNames(this.start, columns, partitionBy, this.location.root);
    // Nested types are checked at the commit, when a file spells them out.
    for (const column of columns)
      if (!(column.type.kind === 'other' && column.type.isJson)) structFieldOf(column);
    [this.columns, this.partitionBy] = [columns, partitionBy];
    for (const key of this.keysIn(columns)) checkPartitionType(key, this.mode.zoneId);
  }

  readonly create = async (folder: string): Promise<Output> => {
    const names = folder === '' ? [] : folder.split('/');
    const partition = names.map((name) => parsePartitionName(name)!.value);
    const path = [...names, `part-00000-${this.id}.parquet`].join('/');
    return watched(await this.staging.create(path), (size, footer) =>
      this.files.push({ path, partition, size, footer }),
    );
  };

  async commit(): Promise<void> {
    const { location, mode, staging } = this;
    let table = this.start;
    // The table's rows are read in the order of its files, which were written in another.
    this.files.sort((a, b) => (folderOf(a) < folderOf(b) ? -1 : Number(folderOf(a) > folderOf(b))));
    // Made first, since making them checks that the rows fit.
    let actions = this.actionsFor(table);
    if (!table) await (await staging.create(PLACEHOLDER)).commit();
    mode.signal?.throwIfAborted();
    await staging.commit({
      put: [...(table ? [] : [PLACEHOLDER]), ...this.files.map(({ path }) => path)],
      remove: [],
    });

    for (let attempt = 1; ; attempt++) {
      const bytes = Buffer.from(actions.map((action) => `${JSON.stringify(action)}\n`).join(''));
      if (await location.storage.createIfAbsent!(commitUrl(location, (table?.version ?? -1) + 1), bytes))
        return;
      // An overwrite would remove rows that it has never seen. An append does not depend on them.
      if (!mode.append || attempt === MAX_ATTEMPTS) {
        throw new SystemError(
          'another writer has changed the Delta Lake table meanwhile, so this run changed nothing',
          {
            file: location.root,
            remedy: 'run it again',
          },
        );
      }
      mode.signal?.throwIfAborted();
      table = (await loadTable(location))!;
      checkChangeable(table, mode, location.root);
      checkNames(table, this.columns, this.partitionBy, location.root);
      actions = this.actionsFor(table);
    }
  }

  abort(): Promise<void> {
    return this.staging.abort();
  }

  private keysIn<F extends Field>(fields: readonly F[]): F[] {
    return this.partitionBy.map((key) => fields.find(({ name }) => name === key)!);
  }

  private actionsFor(table: TableState | undefined): object[] {
    const { root } = this.location;
    const { append, overwrite } = this.mode;
    const now = Date.now();
    const files = this.files.filter(({ footer }) => rowCountOf(footer) > 0);
    const nodes = this.files[0]?.footer.schema.columns ?? [];
    const stored = nodes.map((node) =>
      structFieldOf(
        this.columns.find(({ name }) => name === node.name)!,
        node,
      ),
    );
    if (table) checkValues(table, stored, files, root);
    const keys = table ? this.keysIn(declaredFields(table, root)) : this.newKeys();
    const added = files.map(({ path, partition, size, footer }) => ({
      path: encodePath(path),
      partitionValues: logValues(keys, partition, root),
      size,
      modificationTime: now,
      dataChange: true,
      stats: statisticsJson(footer),
    }));
    const written = new Set(added.map(({ partitionValues }) => partitionId(keys, partitionValues)));
    const removed = (overwrite && table ? table.files : [])
      .filter(({ partitionValues }) => overwrite === 'all' || written.has(partitionId(keys, partitionValues)))
      .map(({ path, partitionValues, size, deletionVector }) => ({
        path,
        deletionTimestamp: now,
        dataChange: true,
        extendedFileMetadata: true,
        partitionValues,
        size,
        deletionVector: deletionVector ?? undefined,
      }));
    const commitInfo = {
      timestamp: now,
      operation: 'WRITE',
      operationParameters: { mode: append ? 'Append' : overwrite ? 'Overwrite' : 'ErrorIfExists' },
      isBlindAppend: !overwrite,
      engineInfo: `datepipe/${manifest.version}`,
      txnId: this.id,
    };
    return [
      { commitInfo },
      ...(table ? [] : this.newTable(stored, keys, now)),
      ...removed.map((remove) => ({ remove })),
      ...added.map((add) => ({ add })),
    ];
  }

  /** A key that is text only because CSV has no types gets the one that its values show, as in a Hive folder. */
  private newKeys(): Field[] {
    return this.keysIn(this.columns).map(({ name, type, isUntyped }, at) => ({
      name,
      type: isUntyped ? partitionTypeOf(this.files.map(({ partition }) => partition[at])) : type,
    }));
  }

  private newTable(stored: readonly StructField[], keys: readonly Field[], now: number): object[] {
    const fields = this.columns.map(
      (column) =>
        stored.find(({ name }) => name === column.name) ??
        structFieldOf(keys.find(({ name }) => name === column.name) ?? column),
    );
    const metaData = {
      id: randomUUID(),
      format: { provider: 'parquet', options: {} },
      schemaString: JSON.stringify({ type: 'struct', fields }),
      partitionColumns: keys.map(({ name }) => name),
      configuration: {},
      createdTime: now,
    };
    return [
      { protocol: protocolFor(fields.some(({ type }) => /\btimestamp_ntz\b(?!:)/.test(typeText(type)))) },
      { metaData },
    ];
  }
}

function folderOf({ path }: DataFile): string {
  return path.slice(0, path.lastIndexOf('/'));
}
