import { quote, UsageError } from '../errors.js';
import { CellCache } from '../table/cell-cache.js';
import { sqlString, trimmedSql } from './kit/sql.js';
import { defineStep } from './kit/step.js';

export const where = defineStep({
  name: 'where',
  topic: 'Rows and columns',
  summary: 'Keep the rows whose text is (=) or is not (!=) one of these',
  spark: 'COL IN (A, B)',
  example: 'orders.csv --where region=north,south',
  argument: {
    label: 'COL=A,B',
    completes: 'columns',
    parse(test) {
      const [, name, not, list] = /^(.*?)(!?)=(.*)$/s.exec(test) ?? [];
      // `a>=1` and `a==1` would otherwise match nothing, without a word.
      if (!name || /[<>]$/.test(name) || list.startsWith('=')) {
        throw new UsageError(`--where ${quote(test)} is not COL=A,B or COL!=A,B`, {
          remedy: 'it compares text; for a range of dates, use --since and --until',
        });
      }
      const forms = list.split(',').flatMap((text) => [text, text.normalize('NFC'), text.normalize('NFD')]);
      return { name, keepsListed: not === '', listed: new Set(forms.map((text) => text.trim())) };
    },
  },
  plan(context, { name, keepsListed, listed }) {
    const column = context.readText(context.find(name));
    const drops = (text: string): number => Number(listed.has(text) !== keepsListed);
    const verdicts = new CellCache(drops);
    const literals = [...listed].map(sqlString).join(', ');
    context.keep({
      sql: `coalesce(${trimmedSql(column.sql)}, '') ${keepsListed ? 'IN' : 'NOT IN'} (${literals})`,
      apply(batch) {
        const { entries, codes, nulls } = batch.texts(column);
        const dropped = batch.droppable();
        const dropsEmpty = drops('');
        for (let row = 0; row < batch.count; row++) {
          dropped[row] |= nulls[row] ? dropsEmpty : verdicts.get(entries, codes[row]);
        }
      },
    });
  },
});
