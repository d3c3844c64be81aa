/**
 * Other programs keep their own copies of the schema in the footer, and trust them over the real one. What the inputs
 * say is passed on only as far as it holds for the rows and columns that are written.
 */
import { isDeepStrictEqual } from 'node:util';
import { DataError, DatepipeError, quote } from '../../../shared/errors.js';
import { typeName, type Field } from '../../../columns/types.js';
import { readFileSchema, type FileSchema } from '../footer.js';
import type { ParquetSpec } from '../read/spec.js';
import { ARROW_SCHEMA, holdsTimeUnits, SPARK_SCHEMA } from '../time-units.js';
import { geoSchema } from './geo-schema.js';
import type { KeyValues } from './metadata.js';
import { pandasSchema } from './pandas-schema.js';
import type { ParquetTarget, TargetColumn } from './target.js';

const CALENDAR_KEYS = /^org\.apache\.spark\.(?:version|legacyDateTime|legacyINT96|timeZone)$/;
/** Copies that are not brought up to date. Their readers fall back on the real schema. */
const OTHER_SCHEMAS =
  /^(?:(?:parquet\.)?avro\.schema|iceberg\.schema|parquet\.proto\..*|thrift\.(?:class|descriptor)|pig\.schema|huggingface|r)$/;
const SPARK_TYPES: Record<string, string> = {
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
};

/** The keys of the file that is written from these inputs. */
export async function inheritedKeyValues({ files }: ParquetSpec, target: ParquetTarget): Promise<KeyValues> {
  const { columns, calendar, mirrorsInput } = target;
  const schemas = [...new Set(files.map(readFileSchema))];
  const valuesOf = (key: string): (string | undefined)[] => [
    ...new Set(schemas.map(({ keyValues }) => keyValues.get(key))),
  ];

  /** `values` are those of the different inputs, the first one's first. Undefined drops the key. */
  function updated(key: string, values: readonly (string | undefined)[]): string | undefined {
    try {
      if (key === SPARK_SCHEMA) return sparkSchema(values, columns);
      if (key === 'pandas') return pandasSchema(values, columns, mirrorsInput);
      if (key === 'geo') return geoSchema(values, columns, mirrorsInput);
    } catch (error) {
      if (error instanceof DatepipeError) throw error;
      // A copy that cannot be read cannot be kept true.
      return undefined;
    }
    if (CALENDAR_KEYS.test(key)) return files[0].calendar && !calendar ? undefined : values[0];
    return OTHER_SCHEMAS.test(key) || values.length > 1 ? undefined : values[0];
  }

  const keyValues = new Map<string, string | Uint8Array | undefined>();
  const [first] = schemas;
  for (const [key, stored] of first.storedValues) {
    const old = first.keyValues.get(key) ?? '';
    const values = valuesOf(key).with(0, old);
    const value =
      key === ARROW_SCHEMA
        ? (await import('./arrow-schema.js')).arrowSchema(values, columns, updated)
        : updated(key, values);
    if (value !== undefined) keyValues.set(key, value === old ? stored : value);
  }
  checkTimeUnits(first, columns, keyValues);
  return keyValues;
}

/** Only those that say in which calendar the dates are. */
export function calendarKeyValues({ files: [first] }: ParquetSpec, { calendar }: ParquetTarget): KeyValues {
  const keys = first.calendar && !calendar ? [] : [...readFileSchema(first).storedValues];
  return new Map(keys.filter(([key]) => CALENDAR_KEYS.test(key)));
}

/** Without the key that gives its unit, a length of time would silently become a bare number. */
function checkTimeUnits(input: FileSchema, columns: readonly TargetColumn[], keyValues: KeyValues): void {
  if (keyValues.has(ARROW_SCHEMA) || keyValues.has(SPARK_SCHEMA)) return;
  const names = new Set(input.columns.filter(holdsTimeUnits).map(({ name }) => name));
  const lost = columns.find(({ name, keeps }) => keeps !== undefined && names.has(name));
  if (!lost) return;
  throw new DataError(
    `column ${quote(lost.name)} would lose its unit of time, since the inputs' schemas differ`,
    {
      remedy: 'make it text with --types NAME:string, or leave it out with --drop',
    },
  );
}

interface SparkField {
  name: string;
  type: unknown;
}

function sparkSchema(
  values: readonly (string | undefined)[],
  columns: readonly TargetColumn[],
): string | undefined {
  const schemas = values.map((json) => JSON.parse(json ?? '{"fields":[]}') as { fields: SparkField[] });
  const fields = columns.map((column) => {
    if (column.keeps === undefined) return sparkField(column);
    const [first, ...others] = schemas.map(({ fields }) => fields.find(({ name }) => name === column.name));
    if (others.every((other) => isDeepStrictEqual(other, first))) return first;
    const hasOneType = first && others.every((other) => !other || isDeepStrictEqual(other.type, first.type));
    return hasOneType ? { ...first, nullable: true, metadata: {} } : undefined;
  });
  return fields.includes(undefined) ? undefined : JSON.stringify({ ...schemas[0], fields });
}

function sparkField({ name, type }: Field): object {
  return { name, type: SPARK_TYPES[typeName(type)] ?? typeName(type), nullable: true, metadata: {} };
}
