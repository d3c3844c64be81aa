import { EACH_ROW, NO_NULLS, ZEROS, type TextEntries, type TextVector } from '../columns/vectors.js';
import { translatedCodes } from '../kernels/distinct.js';
import { withRoom } from './arrays.js';
import { SpanTable } from './span-table.js';
import type { Spans } from './spans.js';

const UNKNOWN = -1;

/** Numbers the different values of a column as they are first met. Empty cells are the value of no bytes. */
export class ValueSet {
  private readonly table = new SpanTable();
  private dictionary: TextEntries | undefined;
  /** For each entry of `dictionary`, its code, or `UNKNOWN`. */
  private known: Int32Array = new Int32Array(0);
  private knownCount = 0;
  /** The code in NFC of each value that is not. */
  private readonly twins = new Map<number, number>();

  /** With `composes`, all the spellings of a text get the code of the one in NFC. */
  constructor(private readonly composes = false) {}

  get count(): number {
    return this.table.count;
  }

  /** The bytes of all its values. */
  get size(): number {
    return this.table.size;
  }

  /** Sets `codes[i]` to the code of `rows[i]`. */
  codesOf(vector: TextVector, rows: Int32Array, codes: Int32Array): void {
    if (vector.codes === EACH_ROW) return this.lookUp(vector, rows, codes);
    const { entries } = vector;
    // A step's dictionary may have grown since the last batch.
    const first = this.dictionary === entries ? this.knownCount : 0;
    this.known = withRoom(this.known, entries.count).fill(UNKNOWN, first, entries.count);
    [this.dictionary, this.knownCount] = [entries, entries.count];
    if (first > 0 && recall(this.known.subarray(0, entries.count), vector, rows, codes)) return;
    this.lookUp(vector, rows, codes);
    remember(this.known, vector, rows, codes);
  }

  /** A copy of the values, by their codes. */
  spans(): Spans {
    return this.table.spans();
  }

  /** Forgets the values, and keeps the memory. */
  clear(): void {
    this.table.clear();
    this.twins.clear();
    this.dictionary = undefined;
  }

  private lookUp(vector: TextVector, rows: Int32Array, codes: Int32Array): void {
    const { table, twins, count } = this;
    table.numberCells(vector, rows, ZEROS, codes);
    if (this.composes) table.compose(count, (code, composed) => twins.set(code, composed));
    if (twins.size === 0) return;
    for (let index = 0; index < rows.length; index++) codes[index] = twins.get(codes[index]) ?? codes[index];
  }
}

/** False when a row is empty, or has an entry that is not yet known. */
function recall(
  known: Int32Array,
  { codes, nulls }: TextVector,
  rows: Int32Array,
  into: Int32Array,
): boolean {
  const isEveryRow = rows[rows.length - 1] === rows.length - 1;
  if (isEveryRow && nulls === NO_NULLS) return translatedCodes(known, codes, rows.length, into);
  for (let index = 0; index < rows.length; index++) {
    into[index] = known[codes[rows[index]]];
    if (into[index] < 0 || nulls[rows[index]] !== 0) return false;
  }
  return true;
}

function remember(
  known: Int32Array,
  { codes, nulls }: TextVector,
  rows: Int32Array,
  found: Int32Array,
): void {
  for (let index = 0; index < rows.length; index++)
    if (nulls[rows[index]] === 0) known[codes[rows[index]]] = found[index];
}
