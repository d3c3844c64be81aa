import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as arrow from '@uwdata/flechette';
import { expect, test } from 'vitest';
import { arrowSchema } from '../../src/formats/parquet/write/arrow-schema.js';
import { datepipe, scratch } from '../support/command.js';
import {
  DATE,
  keyValuesOf,
  metadataOf,
  parquetOf,
  rowsOf,
  sample,
  STRING,
  written,
  times,
} from './support.js';

const SPARK = 'org.apache.spark.sql.parquet.row.metadata';
const DAY = 19_723;

const withKeys = (keys: Record<string, string>) => ({
  kvMetadata: Object.entries(keys).map(([key, value]) => ({ key, value })),
});
const encoded = (fields: arrow.Field[]) =>
  Buffer.from(arrow.tableToIPC(new arrow.Table({ fields }, []), { format: 'stream' })!).toString('base64');
const decoded = (base64: string) => arrow.tableFromIPC(new Uint8Array(Buffer.from(base64, 'base64'))).schema;

const ARROW = encoded([
  arrow.field('day', arrow.dateDay()),
  arrow.field('size', arrow.dictionary(arrow.utf8())),
]);
const PANDAS = JSON.stringify({
  index_columns: [],
  column_indexes: [{ pandas_type: 'int64' }],
  columns: [
    { name: 'day', pandas_type: 'date' },
    { name: 'size', pandas_type: 'categorical' },
  ],
});
const SIZES = ['small', 'medium', 'large'];
const sizesWith = (keys: Record<string, string>) =>
  parquetOf(
    {
      day: [DATE, [...Array(30).fill(DAY), DAY + 1, DAY + 1]],
      size: [STRING, [...SIZES.flatMap((size) => Array(10).fill(size)), 'large', 'medium']],
    },
    withKeys(keys),
  );

test("other programs' copies of the schema follow the columns", () => {
  const fields = [
    { name: 'day', type: 'date' },
    { name: 'size', type: 'string', metadata: { comment: 'kept' } },
  ];
  const input = sizesWith({
    [SPARK]: JSON.stringify({ type: 'struct', fields }),
    'ARROW:schema': ARROW,
    pandas: PANDAS,
    'avro.schema': '{}',
    owner: 'me',
  });
  const keys = keyValuesOf(written(scratch(), ['--day-of-week', '--format', 'E', '--as', 'day'], input));
  expect(Object.keys(keys)).toEqual([SPARK, 'ARROW:schema', 'pandas', 'owner']);
  expect(JSON.parse(keys[SPARK]!).fields).toMatchObject([
    { name: 'day', type: 'string' },
    fields[1],
    { name: 'day_of_week', type: 'integer' },
  ]);
  expect(decoded(keys['ARROW:schema']!).fields.map(({ type }) => type.typeId)).toEqual([
    arrow.Type.Utf8,
    arrow.Type.Dictionary,
    arrow.Type.Int,
  ]);
  expect(JSON.parse(keys.pandas!)).toMatchObject({
    column_indexes: [],
    columns: [
      { name: 'size', pandas_type: 'categorical' },
      { name: 'day', pandas_type: 'unicode' },
      { name: 'day_of_week', numpy_type: 'Int32' },
    ],
  });
});

test.each([{ pandas: PANDAS }, { 'ARROW:schema': ARROW }])(
  'categories keep their order: %#',
  async (keys) => {
    const cwd = scratch({ 'in.parquet': sizesWith(keys as never) });
    datepipe(['in.parquet', '--partition-by', 'day', '--compression', 'none', '-o', 'out'], { cwd });
    for (const bytes of [
      written(cwd, ['in.parquet', '--since', '2024-01-02', '--select', 'size', '--compression', 'none']),
      readFileSync(join(cwd, 'out/day=2024-01-02/part-00000.parquet')),
    ]) {
      expect(await rowsOf(bytes)).toEqual([{ size: 'large' }, { size: 'medium' }]);
      const { data_page_offset, statistics } = metadataOf(bytes).row_groups[0].columns[0].meta_data!;
      expect(bytes.toString('latin1', 0, Number(data_page_offset)).match(/small|medium|large/g)).toEqual(
        SIZES,
      );
      expect(statistics).toMatchObject({ min_value: 'large', max_value: 'medium' });
    }
  },
);

test('an Arrow schema is dropped wherever it claims a huge list', () => {
  const bytes = Buffer.from(ARROW, 'base64');
  const columns = [{ name: 'day', keeps: 0 }] as never;
  const results = [...bytes.keys()].map((at) => {
    const damaged = Buffer.from(bytes).fill(0x20, at, at + 1);
    return arrowSchema([damaged.toString('base64')], columns, (_, [value]) => value);
  });
  expect(results).toContain(undefined);
  for (const result of results) if (result) expect(decoded(result).fields[0].name).toBe('day');
});

test('new dates beside kept ones are stored in the legacy calendar too', async () => {
  // The Julian 1000-01-01, as Spark 2 stores it.
  const stored = -354_280;
  const cwd = scratch({
    'in.parquet': parquetOf({ day: [DATE, [stored]] }, withKeys({ 'org.apache.spark.version': '2.4.8' })),
  });
  const beside = written(cwd, ['in.parquet', '--date-add', '1']);
  expect(await rowsOf(beside)).toEqual([{ day: stored, date_add: stored + 1 }]);
  expect(datepipe(['out.parquet'], { cwd }).stdout).toBe('day,date_add\n1000-01-01,1000-01-02\n');
  const alone = written(cwd, ['in.parquet', '--date-add', '1', '--drop', 'day']);
  expect(keyValuesOf(alone)).toEqual({});
  expect(await rowsOf(alone)).toEqual([{ date_add: Date.parse('1000-01-02') / 86_400_000 }]);
});

test('untouched chunks are copied byte for byte', () => {
  const input = sample('arrow-v2.parquet');
  const output = written(scratch(), ['--current-date'], input);
  const chunksOf = (bytes: Buffer) =>
    metadataOf(bytes).row_groups[0].columns.map(({ meta_data: chunk }) => {
      const start = Number(chunk!.dictionary_page_offset || chunk!.data_page_offset);
      return bytes.toString('hex', start, start + Number(chunk!.total_compressed_size));
    });
  expect(chunksOf(output).slice(0, -1)).toEqual(chunksOf(input));
});

test('a huge row group is cut when it gains columns, which would be held until its end', () => {
  const rowCount = 2_200_000;
  const input = parquetOf({ day: [DATE, times(rowCount, () => 100)] }, { rowGroupSize: rowCount });
  const groupCount = (...args: string[]) =>
    metadataOf(written(scratch(), ['--since', '1970-01-01', ...args], input)).row_groups.length;
  expect([groupCount(), groupCount('--last-day')]).toEqual([1, 3]);
});

test('large row groups inside a range are copied, and statistics never decide which rows are kept', () => {
  const [groupRows, dayRows] = [1_100_000, 110_000];
  const days = times(groupRows * 3, (row) => Math.floor(row / dayRows));
  const input = parquetOf({ day: [DATE, days] }, { rowGroupSize: groupRows, codec: 'UNCOMPRESSED' });
  const groupsOf = (bytes: Buffer) =>
    metadataOf(bytes).row_groups.map(({ num_rows, columns }) => [
      Number(num_rows),
      columns[0].meta_data!.codec,
    ]);
  const range = ['--since', '1970-01-08', '--until', '1970-01-22'];
  expect(groupsOf(written(scratch(), range, input))).toEqual([
    [3 * dayRows, 'SNAPPY'],
    [groupRows, 'UNCOMPRESSED'],
    [2 * dayRows, 'SNAPPY'],
  ]);

  // The first group now claims to lie well inside the range.
  const footer = input.length - 8 - input.readInt32LE(input.length - 8);
  const bounds = Buffer.from('0409000000180400000000', 'hex');
  input[input.indexOf(bounds, footer) + 7] = 9;
  expect(metadataOf(input).row_groups[0].columns[0].meta_data!.statistics!.min_value).toEqual(
    new Date('1970-01-10'),
  );
  expect(metadataOf(written(scratch(), range, input)).num_rows).toBe(BigInt(15 * dayRows));
});
