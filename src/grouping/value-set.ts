import {
  BATCH_ROWS,
  EACH_ROW,
  NO_NULLS,
  ZEROS,
  type TextEntries,
  type TextVector,
} from '../columns/vectors.js';
import { translatedCodes } from '../kernels/distinct.js';
import { withRoom } from './arrays.js';
import { SpanTable } from './span-table.js';
import type { Spans } from './spans.js';

const UNKNOWN = -1;

/** The rows of a batch that are looked up, their positions among those asked for, and their codes. It serves every set. */
const unknown = {
  rows: new Int32Array(BATCH_ROWS),
  positions: new Int32Array(BATCH_ROWS),
  codes: new Int32Array(BATCH_ROWS),
};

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
    const isEveryRow = rows[rows.length - 1] === rows.length - 1 && vector.nulls === NO_NULLS;
    const mayKnowAll = first > 0 && isEveryRow && entries.count <= BATCH_ROWS;
    if (
      mayKnowAll &&
      translatedCodes(this.known.subarray(0, entries.count), vector.codes, rows.length, codes)
    )
      return;
    // A dictionary lists its entries as they first appear, so the new ones lie side by side and little text is copied.
    const count = listUnknown(this.known, vector, rows, codes);
    this.lookUp(vector, unknown.rows.subarray(0, count), unknown.codes);
    remember(this.known, vector, count, codes);
  }

  /** As `codesOf`, but each row gets a new code. `codesOf` must then wait for a `clear`. */
  append(vector: TextVector, rows: Int32Array, codes: Int32Array): void {
    const { count } = this;
    this.table.appendCells(vector, rows, codes);
    this.compose(count, rows.length, codes);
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
    const { count } = this;
    this.table.numberCells(vector, rows, ZEROS, codes);
    this.compose(count, rows.length, codes);
  }

  /** Gives the first `count` codes those of their values in NFC. The values from `firstNew` on are yet to be looked at. */
  private compose(firstNew: number, count: number, codes: Int32Array): void {
    const { table, twins } = this;
    if (this.composes) table.compose(firstNew, (code, composed) => twins.set(code, composed));
    if (twins.size === 0) return;
    for (let index = 0; index < count; index++) codes[index] = twins.get(codes[index]) ?? codes[index];
  }
}

/** Sets the codes that are known, and returns how many rows are left. */
function listUnknown(
  known: Int32Array,
  { codes, nulls }: TextVector,
  rows: Int32Array,
  into: Int32Array,
): number {
  const { rows: left, positions } = unknown;
  let count = 0;
  for (let index = 0, end = rows.length; index < end; index++) {
    const row = rows[index];
    if (nulls[row] === 0 && (into[index] = known[codes[row]]) !== UNKNOWN) continue;
    left[count] = row;
    positions[count++] = index;
  }
  return count;
}

function remember(known: Int32Array, { codes, nulls }: TextVector, count: number, into: Int32Array): void {
  const { rows, positions, codes: found } = unknown;
  for (let index = 0; index < count; index++) {
    into[positions[index]] = found[index];
    if (nulls[rows[index]] === 0) known[codes[rows[index]]] = found[index];
  }
}
