/** Looks at a chunk's dictionary ahead of its rows. Damage is left to whoever decodes the column. */
import type { Decompress } from '../codecs.js';
import { Damage, Unsupported } from '../damage.js';
import type { RandomFile } from '../file.js';
import type { ChunkPlace } from '../row-groups.js';
import { PageMemory, Pages, type PageHeader } from './pages.js';

/** What `look` makes of the dictionary's page, or undefined when there is none that can be read. */
export function lookAtDictionary<Result>(
  file: RandomFile,
  chunk: ChunkPlace,
  look: (header: PageHeader, pages: Pages) => Result,
  decompress: Decompress = (bytes) => bytes,
): Result | undefined {
  try {
    const pages = new Pages(file, chunk, decompress, new PageMemory(), false);
    const header = pages.nextHeader();
    return header.type === 'DICTIONARY_PAGE' && header.valueCount > 0 ? look(header, pages) : undefined;
  } catch (error) {
    if (error instanceof Damage || error instanceof Unsupported || error instanceof RangeError)
      return undefined;
    throw error;
  }
}
