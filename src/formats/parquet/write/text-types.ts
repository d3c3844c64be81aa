/** Gives a column of CSV a type when every value fits it. One scan serves both to find the type and to convert. */
import { SECONDS_PER_DAY } from '../../../dates/civil.js';
import {
  hasEmptyEntry,
  nothingRead,
  readDates,
  readNumbers,
  type ReadCells,
  type ReadDates,
  type ReadNumbers,
} from '../../../kernels/read-cells.js';
import type { Batch } from '../../../columns/batch.js';
import type { Encoder } from '../../../columns/consumer.js';
import {
  BOOLEAN,
  DATE,
  DOUBLE,
  isTemporal,
  LONG,
  TEXT,
  TIMESTAMP,
  typeName,
  type Column,
  type DataType,
} from '../../../columns/types.js';
import {
  decimalVector,
  doubleVector,
  EACH_ROW,
  intVector,
  narrowed,
  NO_NULLS,
  textVector,
  timestampVector,
} from '../../../columns/vectors.js';
import type { TextVector, Vector } from '../../../columns/vectors.js';
import { CellScanner, KINDS } from './cell-kinds.js';

/** What a column's cells have shown. Plain data. */
export interface Evidence {
  kinds: number;
  wholeDigits: number;
  scale: number;
}

/** For each column that has no type of its own: what a block has shown, if any of it is new. */
export type NewEvidence = readonly (Evidence | undefined)[];

/** How the input writes its values. Plain data. */
export interface TextRules {
  readonly decimalMark: string | undefined;
  readonly nullTexts: readonly string[];
}

export interface EvidenceTarget extends TextRules {
  readonly format: 'evidence';
  readonly slots: readonly number[];
}

const NUMBERS = KINDS.whole | KINDS.fraction | KINDS.exponent;
const TIMES = KINDS.date | KINDS.clock | KINDS.instant;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => 10 ** power);

/** One serves all the columns of a table, which may have thousands. */
const scanners = new WeakMap<TextRules, CellScanner>();

export function noEvidence(): Evidence {
  return { kinds: 0, wholeDigits: 0, scale: 0 };
}

/** What is known of a column before its values are looked at. */
export function evidenceOfType(type: DataType): Evidence {
  return { ...noEvidence(), kinds: type.kind === 'text' && type.writtenAs === 'strings' ? KINDS.quoted : 0 };
}

export function mergedEvidence(a: Evidence, b: Evidence): Evidence {
  return {
    kinds: a.kinds | b.kinds,
    wholeDigits: Math.max(a.wholeDigits, b.wholeDigits),
    scale: Math.max(a.scale, b.scale),
  };
}

export function typeShownBy({ kinds, wholeDigits, scale }: Evidence): DataType {
  const values = kinds & ~(KINDS.marker | KINDS.notLong | KINDS.notDouble | KINDS.quoted);
  if (kinds === KINDS.truth) return BOOLEAN;
  if (values === KINDS.date) return DATE;
  if (values === KINDS.instant) return TIMESTAMP;
  if ((values & ~KINDS.date) === KINDS.clock) return { kind: 'timestamp', clock: 'wall' };
  if (values === 0 || kinds & KINDS.quoted || (values & ~NUMBERS) !== 0) return TEXT;
  if (values === KINDS.whole && !(kinds & KINDS.notLong)) return LONG;
  const precision = [18, 38].find((digits) => wholeDigits + scale <= digits);
  if (precision && !(values & KINDS.exponent)) return { kind: 'decimal', precision, scale };
  return kinds & KINDS.notDouble ? TEXT : DOUBLE;
}

/** Converts a column to the type that it is taken to have, and keeps the evidence by which that is checked. */
export class TextTyper {
  private evidence: Evidence;
  private readonly scanner: CellScanner;

  constructor(
    private readonly known: Evidence,
    private readonly rules: TextRules,
  ) {
    this.evidence = { ...known };
    if (!scanners.has(rules)) scanners.set(rules, new CellScanner(rules.decimalMark, rules.nullTexts));
    this.scanner = scanners.get(rules)!;
  }

  /** After a cell that does not fit, all come out empty: the evidence shows another type, and the work is done again. */
  convert(cells: TextVector, batch: Batch, rows: Int32Array): Vector {
    const type = typeShownBy(this.known);
    const { scratch } = batch;
    const asText = (): Vector => (this.known.kinds & KINDS.quoted ? cells : withoutEmptyText(cells, batch));
    if (this.known.kinds & KINDS.text) return asText();
    const read = this.readOrdinary(cells, batch, type);
    const { majors, minors } = read;
    const [empty, wide] = [scratch.flags(), new Map<number, bigint>()];
    const rest = isTemporal(type)
      ? noteDates(read as ReadDates, rows, batch, this.evidence)
      : noteNumbers(read as ReadNumbers, rows, batch, this.evidence);
    const missing = this.scanAll(cells, rest, type, majors, minors, empty, wide);
    if (type.kind === 'text') return asText();
    const fits = typeName(typeShownBy(this.evidence)) === typeName(type);
    const nulls = !fits ? empty.fill(1) : missing > 0 ? empty : NO_NULLS;
    if (type.kind === 'timestamp') return timestampVector(majors, minors, nulls);
    if (type.kind === 'double') return doubleVector(majors, nulls);
    if (type.kind === 'long' || type.kind === 'decimal') return decimalVector(majors, minors, nulls, wide);
    const divisor = type.kind === 'date' ? SECONDS_PER_DAY : 1;
    for (let row = 0; row < batch.count; row++) minors[row] = majors[row] / divisor;
    return intVector(minors, nulls);
  }

  /** The evidence since the last call, with what was known before. Undefined when nothing is new, as is usual. */
  finish(): Evidence | undefined {
    const { evidence, known } = this;
    if (
      evidence.kinds === known.kinds &&
      evidence.wholeDigits === known.wholeDigits &&
      evidence.scale === known.scale
    )
      return undefined;
    this.evidence = { ...this.known };
    return evidence;
  }

  private readOrdinary(cells: TextVector, { count, scratch }: Batch, type: DataType): ReadCells {
    const { decimalMark, nullTexts } = this.rules;
    // The kernel knows nothing of --null.
    if (cells.nulls !== NO_NULLS || nullTexts.some((text) => /\d/.test(text)))
      return nothingRead(count, scratch);
    if (isTemporal(type)) return readDates(cells, count, scratch);
    const isExact = type.kind === 'long' || type.kind === 'decimal';
    return isExact && decimalMark
      ? readNumbers(cells, count, scratch, decimalMark)
      : nothingRead(count, scratch);
  }

  /** Returns how many cells came out empty. */
  private scanAll(
    { entries, codes, nulls }: TextVector,
    rows: Int32Array,
    type: DataType,
    majors: Float64Array,
    minors: Int32Array,
    empty: Uint8Array,
    wide: Map<number, bigint>,
  ): number {
    const { scanner, evidence } = this;
    const { starts, ends } = entries;
    const isDouble = type.kind === 'double';
    const converted =
      type.kind === 'text' ? 0 : TIMES | KINDS.truth | (isDouble ? NUMBERS : NUMBERS & ~KINDS.exponent);
    let { kinds, wholeDigits, scale } = evidence;
    let missing = 0;
    for (let index = 0; index < rows.length && !(kinds & KINDS.text); index++) {
      const row = rows[index];
      const kind = nulls[row] ? 0 : scanner.scan(entries, starts[codes[row]], ends[codes[row]]);
      kinds |= kind;
      if (kind & (KINDS.whole | KINDS.fraction)) {
        if (scanner.wholeDigits > wholeDigits) wholeDigits = scanner.wholeDigits;
        if (scanner.scale > scale) scale = scanner.scale;
      }
      if (!(kind & converted)) missing += empty[row] = 1;
      else if (kind & TIMES) {
        majors[row] = scanner.dates.epochSec;
        minors[row] = scanner.dates.nano;
      } else if (!Number.isNaN(scanner.units)) {
        majors[row] = isDouble ? scanner.units / POWERS_OF_TEN[scanner.scale] : scanner.units;
        minors[row] = scanner.scale;
      } else {
        majors[row] = isDouble
          ? Number(scanner.text)
          : narrowed(BigInt(scanner.text.replace('.', '')), row, wide);
        minors[row] = scanner.scale;
      }
    }
    this.evidence = { kinds, wholeDigits, scale };
    return missing;
  }
}

// Each adds what the kernel has read among `rows` to the evidence, and returns the other rows.

function noteDates(
  { states, left, timed }: ReadDates,
  rows: Int32Array,
  batch: Batch,
  evidence: Evidence,
): Int32Array {
  const isAll = rows.length === batch.count;
  const timedCount = isAll ? timed : rows.filter((row) => states[row] === 2).length;
  const rest = left === 0 ? rows.subarray(0, 0) : rows.filter((row) => states[row] === 0);
  evidence.kinds |=
    (timedCount > 0 ? KINDS.clock : 0) | (timedCount + rest.length < rows.length ? KINDS.date : 0);
  return rest;
}

function noteNumbers(read: ReadNumbers, rows: Int32Array, batch: Batch, evidence: Evidence): Int32Array {
  const { states, minors: scales } = read;
  let { seenStates, seenScales } = read;
  if (rows.length < batch.count) {
    seenStates = seenScales = 0;
    for (let index = 0; index < rows.length; index++) {
      seenStates |= 1 << states[rows[index]];
      if (states[rows[index]] > 1) seenScales |= 1 << scales[rows[index]];
    }
  }
  evidence.kinds |= (seenScales & 1 ? KINDS.whole : 0) | (seenScales > 1 ? KINDS.fraction : 0);
  evidence.wholeDigits = Math.max(evidence.wholeDigits, 30 - Math.clz32(seenStates));
  evidence.scale = Math.max(evidence.scale, 31 - Math.clz32(seenScales));
  return (seenStates & 0b11) === 0 ? rows.subarray(0, 0) : rows.filter((row) => states[row] < 2);
}

/** As Spark reads CSV, an empty cell holds no text at all. */
export function withoutEmptyText(cells: TextVector, batch: Batch): TextVector {
  const { entries, codes, nulls } = cells;
  const { starts, ends } = entries;
  const { count } = batch;
  const first = codes === EACH_ROW && !hasEmptyEntry(entries, count) ? count : firstEmpty(cells, count);
  if (first === count) return cells;
  const empty = batch.ownNulls(nulls);
  for (let row = first; row < count; row++) if (starts[codes[row]] === ends[codes[row]]) empty[row] = 1;
  return textVector(entries, codes, empty);
}

function firstEmpty({ entries: { starts, ends }, codes }: TextVector, count: number): number {
  for (let row = 0; row < count; row++) if (starts[codes[row]] >= ends[codes[row]]) return row;
  return count;
}

export function createEvidenceEncoder(
  target: EvidenceTarget,
  columns: readonly Column[],
): Encoder<Evidence[]> {
  const bySlot = new Map(columns.map((column) => [column.slot, column]));
  const typers = target.slots.map((slot) => ({
    column: bySlot.get(slot)!,
    typer: new TextTyper(noEvidence(), target),
  }));
  return {
    write(batch) {
      for (const { column, typer } of typers) {
        const mark = batch.scratch.mark();
        typer.convert(batch.vectorOnce(column) as TextVector, batch, batch.selected);
        batch.scratch.release(mark);
      }
    },
    finish: () => typers.map(({ typer }) => typer.finish() ?? noEvidence()),
  };
}
