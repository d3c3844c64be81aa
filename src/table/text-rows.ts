import type { Zone } from '../dates/zone.js';
import type { Encoder } from './consumer.js';
import { textOf } from './text.js';
import type { Column } from './types.js';
import { textAt } from './vectors.js';

export type TextRow = (string | null)[];

/** Gives rows as strings, for what is small enough to be looked at: tables and charts. */
export function createTextRowsEncoder(columns: readonly Column[], zone: Zone): Encoder<TextRow[]> {
  const rows: TextRow[] = [];
  return {
    write(batch) {
      const texts = columns.map((column) =>
        textOf(batch.vector(column), column.type, batch.count, batch.scratch, { zone }),
      );
      for (const row of batch.selected)
        rows.push(texts.map((text) => (text.nulls[row] ? null : textAt(text, row))));
    },
    finish: () => rows.splice(0),
  };
}
