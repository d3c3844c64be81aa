import { Scratch } from '../../columns/scratch.js';
import { textAt } from '../../columns/vectors.js';
import { createParquetReader } from '../../formats/parquet/read/reader.js';
import { openParquet } from '../../formats/parquet/read/open.js';
import { openInput } from '../../storage/byte-input.js';
import type { Action } from './actions.js';

const WANTED = new Set(['protocol', 'metaData', 'add', 'sidecar']);

/** The actions in a Parquet checkpoint or sidecar. Nested columns are read as JSON, so they look as a commit's do. */
export async function readCheckpoint(url: string): Promise<Action[]> {
  const input = await openInput({ name: url, origin: url });
  try {
    const source = await openParquet([input], { zoneId: 'UTC' });
    const reader = await createParquetReader(source.spec);
    const actions: Action[] = [];
    const scratch = new Scratch();
    for await (const block of source.blocks({})) {
      reader.read(block, (rows) => {
        for (const [index, { name }] of source.fields.entries()) {
          scratch.release();
          const texts = WANTED.has(name) ? rows.column(index, scratch) : undefined;
          if (texts?.kind !== 'texts') continue;
          for (let row = 0; row < rows.count; row++)
            if (!texts.nulls[row]) actions.push({ [name]: JSON.parse(textAt(texts, row)) });
        }
        return true;
      });
    }
    return actions;
  } finally {
    await input.close();
  }
}
