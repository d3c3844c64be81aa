import type { Batch } from '../../table/batch.js';
import { TextDictionary } from '../../table/dictionary.js';
import { TEXT, type Column, type DataType } from '../../table/types.js';
import { intVector, textVector, type IntVector } from '../../table/vectors.js';
import type { Expression } from './step.js';

/** No two days within 179 years share a slot. */
const SLOTS = 1 << 16;
/** Makes the key of every possible day differ from an empty slot's 0. */
const KEY_BIAS = -0x80000000;
const MAX_TEXTS = 1 << 17;

/** Remembers a function of the day, since a file has many rows and few days. */
class DayTable {
  /** A key and a result for each slot. */
  private readonly slots = new Int32Array(SLOTS * 2);

  constructor(private readonly compute: (epochDay: number) => number) {}

  map({ values }: IntVector, batch: Batch): Int32Array {
    const { slots } = this;
    const results = batch.scratch.ints();
    for (let row = 0; row < batch.count; row++) {
      const day = values[row];
      const slot = (day & (SLOTS - 1)) << 1;
      if (slots[slot] !== (day ^ KEY_BIAS)) {
        slots[slot] = day ^ KEY_BIAS;
        slots[slot + 1] = this.compute(day);
      }
      results[row] = slots[slot + 1];
    }
    return results;
  }

  clear(): void {
    this.slots.fill(0);
  }
}

/** An int, date or boolean that depends on the day alone. */
export function valueByDay(
  day: Column,
  type: DataType,
  sql: string,
  compute: (epochDay: number) => number,
): Expression {
  const table = new DayTable(compute);
  return {
    type,
    sql,
    evaluate(batch) {
      const days = batch.ints(day);
      return intVector(table.map(days, batch), days.nulls);
    },
  };
}

/** Text that depends on the day alone. */
export function textByDay(day: Column, sql: string, compute: (epochDay: number) => string): Expression {
  let dictionary = new TextDictionary();
  const codes = new Map<string, number>();
  const table = new DayTable((epochDay) => {
    const text = compute(epochDay);
    if (!codes.has(text)) codes.set(text, dictionary.add(text));
    return codes.get(text)!;
  });
  return {
    type: TEXT,
    sql,
    evaluate(batch) {
      if (dictionary.count > MAX_TEXTS) {
        dictionary = new TextDictionary();
        codes.clear();
        table.clear();
      }
      const days = batch.ints(day);
      return textVector(dictionary, table.map(days, batch), days.nulls);
    },
  };
}
