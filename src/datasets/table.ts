import type { Judgement } from '../columns/blocks.js';
import { setImmediate } from 'node:timers/promises';
import { FILES_AT_A_TIME } from '../shared/concurrency.js';
import { isS3Url } from '../shared/urls.js';
import { DataError, quote, UsageError, type Place } from '../shared/errors.js';
import type { Options } from '../options/request.js';
import type { Notify } from '../shared/account.js';
import type { Rows } from '../columns/batch.js';
import { listNames } from '../columns/names.js';
import type { Field } from '../columns/types.js';
import { createBlockReader } from './block-reader.js';
import { listInputs, type Listing } from './inputs.js';
import { filesOutside } from './partition-values.js';
import { openSource } from './source.js';
import type {
  BlockRequest,
  ColumnSearch,
  InputFile,
  NumberClues,
  ReadOptions,
  RowTests,
  Source,
  TableSpec,
} from '../formats/source.js';

export type TakeRows = (rows: Rows, placeOf: (row: number) => Place) => boolean;

export interface Peekable {
  readonly fields: readonly Field[];
  readonly numberClues?: NumberClues;
  /**
   * Gives rows from the first on, until `take` returns false, the inputs end or a pipe's look-ahead does. If `columns`
   * are given, no other may be asked for.
   */
  peek(take: TakeRows, columns?: readonly number[]): Promise<void>;
}

interface PeekOptions extends Pick<BlockRequest, 'skipFiles'> {
  /** Told of lines that seem to be no rows. */
  onJudgement?(judgement: Judgement, file: string): void;
}

export interface Table extends Peekable {
  readonly spec: TableSpec;
  readonly source: Source;
  readonly files: readonly InputFile[];
  peek(take: TakeRows, columns?: readonly number[], more?: PeekOptions): Promise<void>;
  readonly search?: ColumnSearch<Table>;
  /**
   * Present when the table is open only for planning, so that `spec` and `source` cover one file. It gives the table
   * of the files that may have rows that pass the tests, and the caller closes both.
   */
  readonly within?: (tests: RowTests) => Promise<Table>;
  /** Whether the fields are only those of the first file, so that the other files may change their types. */
  readonly isProvisional?: boolean;
}

type TableOptions = ReadOptions & Pick<Options, 'input' | 'tableVersion' | 'schema' | 'signal'>;

/** Opens the inputs and reads their headers. The caller closes `source`. */
export async function openTable(options: TableOptions, notify: Notify): Promise<Table> {
  const table = await openFiles(await listingOf(options), options, notify);
  if (!table.search?.isPartial) return table;
  return table.search.all(options.signal).catch(async (error) => {
    await table.source.close();
    throw error;
  });
}

/**
 * As `openTable`, but it opens one file and has `within`, where others may never be needed: in a table with a schema of
 * its own, and in partitions on S3. A table with `search` may have only the columns of its first rows. `onListed` is
 * told how many files there are before any is opened.
 */
export async function openForPlanning(
  options: TableOptions,
  notify: Notify,
  onListed?: (fileCount: number) => void,
): Promise<Table> {
  const listing = await listingOf(options);
  const { files, fields, partitionColumns } = listing;
  onListed?.(files.length);
  const open = (some: readonly InputFile[]): Promise<Table> =>
    openFiles({ ...listing, files: some }, options, notify);
  const isProvisional = !fields && partitionColumns.length > 0 && isS3Url(files[0].name) && !options.schema;
  if (!(fields || isProvisional) || files.length === 1) return open(files);
  const first = await open(files.slice(0, 1));
  if (first.search) {
    // Any of the files may add a column.
    await first.source.close();
    return open(files);
  }
  // Without a schema the first file gives the columns their order, so it is opened with any others.
  const lead = isProvisional ? files.slice(0, 1) : [];
  return {
    ...first,
    isProvisional,
    async peek(take, columns, more) {
      let wantsMore = true;
      const taking: TakeRows = (rows, placeOf) => (wantsMore = take(rows, placeOf));
      await first.peek(taking, columns, more);
      for (let at = 1, count = 1; at < files.length && wantsMore; at += count) {
        if (isProvisional) count = Math.min(4 * at, FILES_AT_A_TIME);
        const table = await open([...lead, ...files.slice(at, at + count)]);
        try {
          await table.peek(taking, columns, { ...more, skipFiles: new Set(lead.keys()) });
        } finally {
          await table.source.close();
        }
      }
    },
    within(tests) {
      const outside = filesOutside({ ...first.spec, files }, tests);
      const needed = files.filter((_, at) => at < lead.length || !outside.has(at));
      return open(needed.length > 0 ? needed : files.slice(0, 1));
    },
  };
}

async function listingOf({ input, tableVersion, tz }: TableOptions): Promise<Listing> {
  const given = [input].flat();
  if (given.length === 0) throw new UsageError('there is no input', { remedy: 'name a file or folder' });
  return listInputs(given, { tableVersion, zoneId: tz?.trim() ?? 'UTC' });
}

async function openFiles(listing: Listing, options: ReadOptions, notify: Notify): Promise<Table> {
  const { files, fields: schema, partitionColumns } = listing;
  const declared = schema && { files, fields: schema.filter(({ name }) => !partitionColumns.includes(name)) };
  const { format, source } = await openSource(files, options, notify, declared);
  try {
    return tableOf(format, source, listing, notify);
  } catch (error) {
    await source.close();
    throw error;
  }
}

function tableOf(format: string, source: Source, listing: Listing, notify: Notify): Table {
  const { files, fields: schema, partitionFields: keys } = listing;
  const { search } = source;
  const over = (wider: Source): Table => tableOf(format, wider, listing, notify);
  const partitionFields = addedByFolders(source.fields, keys, files[0].name, notify);
  const fields = [...source.fields, ...partitionFields];
  const spec: TableSpec = {
    format,
    source: source.spec,
    untyped: source.untyped,
    files: files.map(({ name, partition }) => ({ name, partition })),
    fields,
    order: schema?.map(({ name }) => fields.findIndex((field) => field.name === name)),
    ownCount: source.fields.length,
  };
  return {
    spec,
    source,
    files,
    numberClues: source.numberClues,
    fields: spec.fields,
    search: search && {
      isPartial: search.isPartial,
      all: (signal) => search.all(signal).then(over),
      find: (name, signal) => search.find(name, signal).then((wider) => wider && over(wider)),
      adding: (names) => over(search.adding(names)),
    },
    peek: (take, columns, more) => peek(spec, source, notify, take, { ...more, columns }),
  };
}

/** The columns that only the folders' names hold. Polars keeps its keys in the files too, with their types. */
export function addedByFolders(
  own: readonly Field[],
  keys: readonly Field[],
  file: string,
  notify: Notify,
): readonly Field[] {
  const held = keys.filter(({ name }) => own.some((field) => field.name === name));
  if (held.length === 0) return keys;
  if (held.length === keys.length) {
    notify({
      level: 'note',
      text: `${file} holds ${listNames(held)} itself, so the folders' names are not read`,
    });
    return [];
  }
  throw new DataError(`has a column ${quote(held[0].name)}, and so has the name of its folder`, {
    file,
    remedy: 'name the files rather than their folder, to read only their own columns',
  });
}

async function peek(
  spec: TableSpec,
  source: Source,
  notify: Notify,
  take: TakeRows,
  { onJudgement, ...request }: BlockRequest & PeekOptions,
): Promise<void> {
  const reader = await createBlockReader(spec, notify);
  try {
    let line = 1;
    let wantsMore = true;
    for await (const block of source.blocks({ ...request, peek: true })) {
      const [file, firstLine] = [spec.files[block.file].name, block.firstLine ?? line];
      for (const judgement of block.judgements ?? []) onJudgement?.(judgement, file);
      const lines = reader.read(block, (rows) => {
        wantsMore = take(rows, (row) => ({ file, line: firstLine + rows.lineOf(row) }));
        return wantsMore;
      });
      if (!wantsMore) return;
      if (block.memory) source.recycle?.(block.memory);
      line = firstLine + lines;
      // Parquet is read without waiting, so signals would go unheard.
      await setImmediate();
    }
  } finally {
    reader.close?.();
  }
}
