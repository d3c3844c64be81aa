/** Makes one table of Parquet files, from their footers. */
import { isDeepStrictEqual } from 'node:util';
import type { CompressionCodec } from 'hyparquet';
import { mapConcurrently, widthFor } from '../../../shared/concurrency.js';
import { DataError } from '../../../shared/errors.js';
import type { ByteInput } from '../../../storage/byte-input.js';
import type { DeclaredTable } from '../../declared.js';
import { matchColumns } from '../../match-columns.js';
import type { Source } from '../../source.js';
import type { FileName } from '../file.js';
import { keepFooter, keepSchema, readFooter, type FileSchema, type Footer } from '../footer.js';
import { legacyCalendarOf } from '../legacy-calendar.js';
import type { RowGroup } from '../row-groups.js';
import type { SchemaNode } from '../schema.js';
import { withStoredZones } from './column-zones.js';
import { fieldsOf, layoutOf, nullableLayoutOf, uniformityOf } from './columns.js';
import { declaredColumns, isStoredAsDeclared } from './declared.js';
import { checkDeleted } from './deleted.js';
import { withFooter } from './fetching.js';
import { ParquetSource, weightOf } from './source.js';
import type { ParquetBlock, ParquetFile, ParquetSpec } from './spec.js';

interface Opening {
  readonly zoneId: string;
  readonly declared?: DeclaredTable;
  readonly mayAssumeAlike?: boolean;
}

/** What the footers have shown. */
interface Files {
  readonly files: ParquetFile[];
  readonly first: Footer;
  readonly codecs: ReadonlySet<CompressionCodec>;
  readonly weight: number;
  readonly isAssumed?: boolean;
  rowGroupsOf(position: number): readonly RowGroup[];
}

/** The footers of further files are read again when their turn comes, so that memory does not grow with the files. */
const MAX_KEPT_CHUNKS = 10_000;
/** So many files, spread over all, must be alike before the rest are taken to be. */
const SAMPLED_FILES = 16;

export async function openParquet(
  inputs: readonly ByteInput[],
  { zoneId, declared, mayAssumeAlike }: Opening,
): Promise<Source<ParquetSpec, ParquetBlock>> {
  const names = await mapConcurrently(inputs, widthFor(inputs), withFooter);
  const footerAt = (position: number): Footer => readFooter(names[position], inputs[position].isUnread);
  // If they are not alike, all are opened again, which a pipe cannot be.
  const assumes =
    mayAssumeAlike &&
    !declared &&
    inputs.every(({ isUnread, isLocal }, at) => (at === 0 ? isLocal : isUnread));
  const { files, first, codecs, ...found } =
    (assumes && assumedAlike(names, footerAt, zoneId)) || readAll(names, footerAt, { zoneId, declared });
  keepFooter(files[0], first);
  const layouts = [...new Set(files.map(({ columns }) => columns))];
  const canKeep = (isAlike: boolean, index: number): boolean =>
    isAlike &&
    (!declared || layouts.every((columns) => isStoredAsDeclared(columns[index], declared.fields[index])));
  const spec = {
    files,
    fields: withStoredZones(
      declared?.fields.map(({ name, type }) => ({ name, type })) ?? fieldsOf(files),
      first.schema.keyValues,
    ),
    isUniform: uniformityOf(files).map(canKeep),
    isAlike: uniformityOf(files, nullableLayoutOf).map(canKeep),
    isDeclared: declared !== undefined,
    codecs: [...codecs],
    zoneId,
  };
  return new ParquetSource(spec, { ...found, inputs, declared });
}

function readAll(
  names: readonly FileName[],
  footerAt: (position: number) => Footer,
  { zoneId, declared }: Opening,
): Files {
  const files: ParquetFile[] = [];
  const codecs = new Set<CompressionCodec>();
  const kept: (readonly RowGroup[])[] = [];
  const first = footerAt(0);
  const layouts = new Map<string, readonly SchemaNode[]>();
  const ordered = new WeakMap<FileSchema, readonly SchemaNode[]>();

  /** In the order of the table's fields. */
  function columnsOf(schema: FileSchema, file: string): readonly SchemaNode[] {
    const layout = `${schema.columns.map(layoutOf)}${declared ? schema.leaves.map(({ element }) => element.field_id) : ''}`;
    if (layouts.has(layout)) return layouts.get(layout)!;
    const namesOf = ({ columns }: FileSchema): string[] => columns.map(({ name }) => name);
    const columns = declared
      ? declaredColumns(schema.columns, declared.fields, file)
      : schema === first.schema
        ? schema.columns
        : matchColumns(namesOf(first.schema), namesOf(schema), file, names[0].name).map(
            (at) => schema.columns[at],
          );
    return layouts.set(layout, columns).get(layout)!;
  }

  let [weight, chunkCount] = [0, 0];
  for (const [position, { name, path }] of names.entries()) {
    const footer = position === 0 ? first : footerAt(position);
    const { schema, rowGroups } = footer;
    if (schema.columns.length === 0)
      throw new DataError('has no columns', { file: name, remedy: 'write it again' });
    checkDeleted(declared?.files[position].deletedRows, footer, name);
    if (!ordered.has(schema)) ordered.set(schema, columnsOf(schema, name));
    weight += weightOf(rowGroups);
    for (const { chunks } of rowGroups) for (const { codec } of chunks) codecs.add(codec);
    chunkCount += rowGroups.length * schema.leaves.length;
    if (position === 0 || chunkCount <= MAX_KEPT_CHUNKS) kept.push(rowGroups);
    files.push({
      name,
      path,
      columns: ordered.get(schema)!,
      calendar: legacyCalendarOf(schema.keyValues, zoneId),
    });
    if (schema === first.schema) keepSchema(files[position], schema);
  }
  const rowGroupsOf = (position: number): readonly RowGroup[] =>
    kept[position] ?? readFooter(files[position]).rowGroups;
  return { files, first, codecs, weight, rowGroupsOf };
}

/**
 * Reads only a sample of the footers, and each of the others when its turn comes, so that the threads need not wait
 * for them all. Undefined when the files are few, or those of the sample differ.
 */
function assumedAlike(
  names: readonly FileName[],
  footerAt: (position: number) => Footer,
  zoneId: string,
): Files | undefined {
  if (names.length < SAMPLED_FILES * 2) return undefined;
  const first = footerAt(0);
  const { columns, keyValues } = first.schema;
  const [layout, calendar] = [columns.map(layoutOf).join(), legacyCalendarOf(keyValues, zoneId)];
  const codecs = new Set(first.rowGroups.flatMap(({ chunks }) => chunks.map(({ codec }) => codec)));
  const isAlike = ({ schema, rowGroups }: Footer): boolean =>
    rowGroups.every(({ chunks }) => chunks.every(({ codec }) => codecs.has(codec))) &&
    (schema === first.schema ||
      (schema.columns.map(layoutOf).join() === layout &&
        isDeepStrictEqual(legacyCalendarOf(schema.keyValues, zoneId), calendar)));

  let weight = 0;
  for (let sample = 1; sample <= SAMPLED_FILES; sample++) {
    const footer = footerAt(Math.floor(((names.length - 1) * sample) / SAMPLED_FILES));
    if (!isAlike(footer) || columns.length === 0) return undefined;
    weight += (weightOf(footer.rowGroups) * names.length) / SAMPLED_FILES;
  }
  return {
    files: names.map(({ name, path }) => ({ name, path, columns, calendar })),
    first,
    codecs,
    weight,
    isAssumed: true,
    rowGroupsOf(position) {
      const footer = footerAt(position);
      if (isAlike(footer)) return footer.rowGroups;
      // The run then opens all the files, and shows this only if they turn out alike after all.
      throw new DataError('changed while it was read', {
        file: names[position].name,
        remedy: 'run it again',
      });
    },
  };
}
