/**
 * pandas and Arrow keep a column's categories, their order and the unused ones nowhere but in its dictionary page.
 * A column of categories that is encoded again therefore starts each chunk from the input's dictionary.
 */
import { loadDecompress } from '../codecs.js';
import { RandomFile } from '../file.js';
import type { Footer } from '../footer.js';
import { lookAtDictionary } from '../read/dictionary-page.js';
import { valueReader } from '../read/encodings.js';
import type { PageHeader, Pages } from '../read/pages.js';
import type { ParquetFile } from '../read/spec.js';
import { ValueBuffer } from '../read/value-buffer.js';
import { isLeaf, type Leaf } from '../schema.js';
import { categoryNames } from './key-values.js';

/** Plain data, like any leaf. */
export interface WrittenLeaf extends Leaf {
  readonly categories?: Categories;
}

export interface Categories {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Every chunk of every file repeats them. */
const MAX_BYTES = 256 << 10;

/** By the column's position in the table. */
export async function readCategories(input: ParquetFile, footer: Footer): Promise<Map<number, Categories>> {
  const found = new Map<number, Categories>();
  const names = await categoryNames(footer);
  const group = footer.rowGroups.find(({ rowCount }) => rowCount > 0);
  if (!group || names.size === 0) return found;
  const file = new RandomFile(input);
  try {
    for (const [position, leaf] of input.columns.entries()) {
      if (!names.has(leaf.name) || !isLeaf(leaf) || leaf.width !== 0) continue;
      const chunk = group.chunks[leaf.chunk];
      const decompress = (await loadDecompress(chunk.codec))();
      const own = lookAtDictionary(
        file,
        chunk,
        (header, pages) => entriesOf(header, pages, leaf),
        decompress,
      );
      if (own) found.set(position, own);
    }
  } finally {
    file.close();
  }
  return found;
}

function entriesOf(header: PageHeader, pages: Pages, leaf: Leaf): Categories | undefined {
  if (header.decodedLength > MAX_BYTES) return undefined;
  const entries = new ValueBuffer(0);
  valueReader('PLAIN', pages.body(header), leaf)(entries, header.valueCount);
  const { writer, starts, ends, count } = entries;
  return { bytes: writer.bytes, starts: starts.slice(0, count), ends: ends.slice(0, count) };
}
