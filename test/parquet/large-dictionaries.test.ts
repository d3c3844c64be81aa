// Texts of which few rows share an entry are spelled out in the kernel, and written again in one piece.
import { expect, test } from 'vitest';
import { Damage } from '../../src/formats/parquet/damage.js';
import { HeapDictionary } from '../../src/formats/parquet/read/heap-dictionary.js';
import { datepipe, scratch } from '../support/command.js';
import { DATE, metadataOf, parquetOf, rowsOf, STRING, times, written } from './support.js';

const DAY = 19_723;
const ROWS = 30_000;

function fileOf(texts: (string | null)[]) {
  const days = texts.map((_, row) => DAY + (row % 3));
  const columnData = [
    { name: 'day', data: days },
    { name: 'text', data: texts, encoding: 'RLE_DICTIONARY' },
  ];
  return parquetOf({ day: [DATE, days], text: [STRING, texts] }, { rowGroupSize: ROWS, columnData });
}

test.each([
  ['short', 'é'],
  ['one very long', 'x'.repeat(5000)],
])('%s texts keep their rows', async (_, odd) => {
  const texts = times(ROWS, (row) =>
    row % 97 === 0 ? null : row === 20_000 ? odd : `k${(row * 7919) % 14_000}`,
  );
  const input = fileOf(texts);
  expect(metadataOf(input).row_groups[0].columns[1].meta_data!.dictionary_page_offset).toBeDefined();
  const cwd = scratch({ 'in.parquet': input });
  const textsAfter = async (...flags: string[]) =>
    (await rowsOf(written(cwd, ['in.parquet', ...flags]))).map(({ text }) => text);
  const onDay = (day: number) => texts.filter((_, row) => row % 3 === day);
  expect(await textsAfter('--compression', 'gzip')).toEqual(texts);
  expect(await textsAfter('--since', '2024-01-03')).toEqual(onDay(2));
  expect(await textsAfter('--sort')).toEqual([0, 1, 2].flatMap(onDay));
  const { stdout } = datepipe(['in.parquet', '--aggregate', 'distinct:text'], { cwd });
  expect(stdout).toBe(`distinct_text\n${new Set(texts).size - 1}\n`);
});

test('an entry that runs past its page is damage', () => {
  const page = (length: number) => Uint8Array.of(1, 0, 0, 0, 97, length, 0, 0, 0, 98, 99);
  const dictionary = new HeapDictionary(0);
  expect(dictionary.load(page(2), 2)).toBe(true);
  expect(() => dictionary.load(page(3), 2)).toThrow(Damage);
  expect(() => dictionary.load(page(2), 3)).toThrow(Damage);
  dictionary.release();
});
