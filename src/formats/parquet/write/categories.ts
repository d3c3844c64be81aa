/**
 * pandas and Arrow keep a column's categories, their order and the unused ones nowhere but in its dictionary page.
 * A column of categories that is encoded again therefore starts each chunk from the input's dictionary.
 */
import { isDeepStrictEqual } from 'node:util';
import { SPARE_BYTES } from '../../../columns/vectors.js';
import { fetchRanges } from '../../../storage/sparse.js';
import { loadDecompress } from '../codecs.js';
import { RandomFile } from '../file.js';
import { readFooter, type FileSchema } from '../footer.js';
import { statisticsOf, type Chunk } from '../row-groups.js';
import { lookAtDictionary } from '../read/dictionary-page.js';
import { valueReader } from '../read/encodings.js';
import type { PageHeader, Pages } from '../read/pages.js';
import type { ParquetSpec } from '../read/spec.js';
import { ValueBuffer } from '../read/value-buffer.js';
import { isLeaf, type Leaf } from '../schema.js';
import { ARROW_SCHEMA } from '../time-units.js';
import type { Categories } from './dictionary.js';
import { categoricalNames } from './pandas-schema.js';

/** Every chunk of every file repeats them. */
const MAX_BYTES = 256 << 10;

/** By the column's position in the table. They are `mixed` unless every row group of every file lists the same. */
export async function readCategories({
  files,
  isAlike,
}: ParquetSpec): Promise<Map<number, Categories | 'mixed'>> {
  const found = new Map<number, Categories | 'mixed'>();
  const names = await categoryNames(readFooter(files[0]).schema);
  let positions = files[0].columns.flatMap((node, position) =>
    names.has(node.name) && isAlike[position] && isLeaf(node) && node.width === 0 ? [position] : [],
  );
  for (const input of files) {
    if (positions.length === 0) break;
    const { rowGroups } = readFooter(input);
    const leaves = positions.map((position) => input.columns[position] as Leaf);
    await fetchRanges(
      input.path,
      rowGroups.flatMap(({ chunks }) => leaves.map(({ chunk }) => chunks[chunk])),
    );
    const file = new RandomFile(input);
    try {
      for (const { chunks } of rowGroups) {
        for (const position of positions) {
          const leaf = input.columns[position] as Leaf;
          const own = await categoriesOf(file, chunks[leaf.chunk], leaf);
          if (own) found.set(position, isDeepStrictEqual(own, found.get(position) ?? own) ? own : 'mixed');
        }
        positions = positions.filter((position) => found.get(position) !== 'mixed');
      }
    } finally {
      file.close();
    }
  }
  return found;
}

/** The columns that the footer's copies of the schema call categories. */
async function categoryNames({ keyValues }: FileSchema): Promise<Set<string>> {
  const arrow = keyValues.get(ARROW_SCHEMA);
  const names = arrow ? (await import('./arrow-schema.js')).dictionaryNames(arrow) : [];
  return new Set([...names, ...categoricalNames(keyValues.get('pandas'))]);
}

/** Undefined for a chunk that has neither categories nor values. */
async function categoriesOf(
  file: RandomFile,
  chunk: Chunk,
  leaf: Leaf,
): Promise<Categories | 'mixed' | undefined> {
  if (chunk.valueCount === 0) return undefined;
  const decompress = (await loadDecompress(chunk.codec))();
  const own = lookAtDictionary(file, chunk, (header, pages) => entriesOf(header, pages, leaf), decompress);
  return own ?? (statisticsOf(chunk)?.null_count === chunk.valueCount ? undefined : 'mixed');
}

function entriesOf(header: PageHeader, pages: Pages, leaf: Leaf): Categories | undefined {
  if (header.decodedLength > MAX_BYTES) return undefined;
  const entries = new ValueBuffer(0);
  valueReader('PLAIN', pages.body(header), leaf)(entries, header.valueCount);
  const { writer, starts, ends, count } = entries;
  return {
    bytes: writer.bytes.fill(0, writer.length).subarray(0, writer.length + SPARE_BYTES),
    starts: starts.slice(0, count),
    ends: ends.slice(0, count),
  };
}
