/** The `stats` of a data file, by which other readers skip it. They are made from its footer. */
import { isUtf8 } from 'node:buffer';
import { decimalText } from '../../columns/number-text.js';
import type { Footer } from '../../formats/parquet/footer.js';
import { statisticsOf } from '../../formats/parquet/row-groups.js';
import { isLeaf, type Leaf } from '../../formats/parquet/schema.js';

type Bound = bigint | number | Buffer;

const MS_PER_DAY = 86_400_000;
/** Before this year calendars differ, and after that one readers do not parse the text. */
const YEARS = { first: 1583, last: 9999 };

export function rowCountOf({ rowGroups }: Footer): number {
  return rowGroups.reduce((sum, { rowCount }) => sum + rowCount, 0);
}

/** NaN when a chunk does not say. */
export function nullCountOf({ rowGroups }: Footer, leaf: Leaf): number {
  if (leaf.definitionLevel === 0) return 0;
  return rowGroups.reduce(
    (sum, { chunks }) => sum + (statisticsOf(chunks[leaf.chunk])?.null_count ?? NaN),
    0,
  );
}

/** The JSON is put together as text, since its numbers may have more digits than a double. */
export function statisticsJson(footer: Footer): string {
  const [minima, maxima, nulls]: string[][] = [[], [], []];
  for (const leaf of footer.schema.columns) {
    if (!isLeaf(leaf) || leaf.repetitionLevel > 0) continue;
    const key = JSON.stringify(leaf.name);
    const nullCount = nullCountOf(footer, leaf);
    if (nullCount >= 0) nulls.push(`${key}:${nullCount}`);
    const [least, greatest] = boundsOf(footer, leaf).map((bound, side) => jsonOf(bound, leaf, side === 1));
    if (!least || !greatest) continue;
    minima.push(`${key}:${least}`);
    maxima.push(`${key}:${greatest}`);
  }
  return `{"numRecords":${rowCountOf(footer)},"minValues":{${minima}},"maxValues":{${maxima}},"nullCount":{${nulls}}}`;
}

/** The least and the greatest value, or nothing if a chunk that has values does not give them. */
function boundsOf({ rowGroups }: Footer, leaf: Leaf): Bound[] {
  const bounds: Bound[] = [];
  for (const { chunks, rowCount } of rowGroups) {
    const { null_count, min_value, max_value } = statisticsOf(chunks[leaf.chunk]) ?? {};
    if (null_count === rowCount) continue;
    for (const bytes of [min_value, max_value]) {
      const bound = bytes && boundOf(Buffer.from(bytes), leaf);
      if (bound === undefined) return [];
      bounds.push(bound);
    }
  }
  bounds.sort((a, b) => (a instanceof Buffer ? a.compare(b as Buffer) : a < b ? -1 : Number(a > b)));
  return bounds.length > 0 ? [bounds[0], bounds.at(-1)!] : [];
}

function boundOf(bytes: Buffer, { physical, logical }: Leaf): Bound | undefined {
  if (physical === 'INT32') return BigInt(bytes.readInt32LE());
  if (physical === 'INT64') return bytes.readBigInt64LE();
  if (logical.kind === 'decimal')
    return BigInt.asIntN(bytes.length * 8, BigInt(`0x${bytes.toString('hex')}`));
  if (logical.kind === 'text') return isUtf8(bytes) ? bytes : undefined;
  const value =
    physical === 'DOUBLE' ? bytes.readDoubleLE() : physical === 'FLOAT' ? bytes.readFloatLE() : NaN;
  return Number.isFinite(value) ? value : undefined;
}

function jsonOf(bound: Bound, { logical }: Leaf, isGreatest: boolean): string | undefined {
  if (typeof bound !== 'bigint') return JSON.stringify(typeof bound === 'number' ? bound : bound.toString());
  if (logical.kind === 'decimal') return decimalText(bound, logical.scale);
  if (logical.kind === 'date') return timeJson(Number(bound) * MS_PER_DAY, 'yyyy-MM-dd'.length);
  if (logical.kind !== 'timestamp') return String(bound);
  // Statistics have milliseconds. Rounding outwards keeps every value within them.
  const perMs = BigInt(logical.perSecond / 1000);
  const below = ((bound % perMs) + perMs) % perMs;
  const ms = Number((bound - below) / perMs) + Number(isGreatest && below > 0n);
  return timeJson(ms, logical.isUtc ? undefined : -1);
}

function timeJson(ms: number, end: number | undefined): string | undefined {
  const time = new Date(ms);
  const year = time.getUTCFullYear();
  return year >= YEARS.first && year <= YEARS.last ? `"${time.toISOString().slice(0, end)}"` : undefined;
}
