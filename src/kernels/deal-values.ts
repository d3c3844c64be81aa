/** Deals values out to their parts. Each is read once and in order, where a gather would read its line for every part. */
import type { RowParts } from '../columns/consumer.js';
import { BATCH_ROWS } from '../columns/vectors.js';
import { FREE_START, PADDING, sharedKernel, SLOTS, type Kernel } from './kernel.js';

const [INTS, VALUES] = SLOTS;
/** What a copy may run over. */
const GAP_BYTES = 16;

/** Where the parts' values go: `lengths[part]` bytes at `cursors[part]`, which then moves past them. */
interface Destination {
  readonly bytes: Uint8Array;
  readonly cursors: Int32Array;
  readonly lengths: Int32Array;
}

let latest: { parts?: RowParts; places: Int32Array } = { places: new Int32Array(0) };

export function countParts(partOf: Int32Array, partCount: number): Int32Array {
  const kernel = sharedKernel();
  kernel.reserve(FREE_START + partCount * 4);
  kernel.bytes.fill(0, FREE_START, FREE_START + partCount * 4);
  inBatches(kernel, partOf, (_, count) => kernel.exports.countParts(INTS, count, FREE_START));
  return kernel.take(FREE_START, new Int32Array(partCount), partCount);
}

/** With a width of 0, each value starts with the length of its rest. */
export function dealValues(values: Uint8Array, width: number, parts: RowParts, to: Destination): void {
  if (to.lengths.length === 1) {
    to.bytes.set(values, to.cursors[0]);
    to.cursors[0] += values.length;
    return;
  }
  if (width !== 4 && width !== 8) return dealSpans(values, width, parts, to);
  const [kernel, places] = [sharedKernel(), placesOf(parts)];
  kernel.reserve(FREE_START + values.length);
  inBatches(kernel, places, (first, count) => {
    kernel.put(VALUES, values.subarray(first * width), count * width);
    kernel.exports.scatterWords(VALUES, width, INTS, count, FREE_START);
  });
  handOver(kernel, FREE_START, 0, to);
}

/** Each code becomes its entry of `table`, in two bytes. */
export function dealCodes(codes: Int32Array, table: Int32Array, parts: RowParts, to: Destination): void {
  const [kernel, places] = [sharedKernel(), placesOf(parts)];
  const out = FREE_START + table.byteLength;
  kernel.reserve(out + places.length * 2);
  kernel.put(FREE_START, table, table.length);
  inBatches(kernel, places, (first, count) =>
    kernel.exports.scatterCodes(
      kernel.put(VALUES, codes.subarray(first), count),
      FREE_START,
      INTS,
      count,
      out,
    ),
  );
  handOver(kernel, out, 0, to);
}

function dealSpans(values: Uint8Array, width: number, { partOf }: RowParts, to: Destination): void {
  const kernel = sharedKernel();
  const partsAt = FREE_START + values.length;
  const cursorsAt = partsAt + partOf.byteLength;
  const out = cursorsAt + to.lengths.byteLength;
  kernel.reserve(out + values.length + to.lengths.length * GAP_BYTES + PADDING);
  kernel.put(FREE_START, values, values.length);
  kernel.put(partsAt, partOf, partOf.length);
  kernel.put(cursorsAt, startsOf(to.lengths, out, GAP_BYTES), to.lengths.length);
  kernel.exports.dealSpans(FREE_START, width, partsAt, partOf.length, cursorsAt);
  handOver(kernel, out, GAP_BYTES, to);
}

/** Where each value comes when the parts lie end to end. Columns without empty values all ask for the same. */
function placesOf(parts: RowParts): Int32Array {
  const { partOf, counts } = parts;
  if (latest.parts !== parts) {
    const kernel = sharedKernel();
    const places = partOf.length > latest.places.length ? new Int32Array(partOf.length) : latest.places;
    kernel.reserve(FREE_START + counts.byteLength);
    kernel.put(FREE_START, startsOf(counts, 0, 0), counts.length);
    inBatches(kernel, partOf, (first, count) => {
      kernel.exports.placeValues(INTS, count, FREE_START);
      kernel.take(INTS, places.subarray(first), count);
    });
    latest = { parts, places };
  }
  return latest.places.subarray(0, partOf.length);
}

function startsOf(lengths: Int32Array, first: number, gap: number): Int32Array {
  const starts = new Int32Array(lengths.length);
  for (let part = 0, start = first; part < lengths.length; start += lengths[part++] + gap)
    starts[part] = start;
  return starts;
}

function handOver({ bytes }: Kernel, start: number, gap: number, to: Destination): void {
  const { cursors, lengths } = to;
  for (let part = 0; part < lengths.length; start += lengths[part++] + gap)
    cursors[part] += bytes.copy(to.bytes, cursors[part], start, start + lengths[part]);
}

function inBatches(kernel: Kernel, ints: Int32Array, take: (first: number, count: number) => unknown): void {
  for (let first = 0; first < ints.length; first += BATCH_ROWS) {
    const count = Math.min(BATCH_ROWS, ints.length - first);
    kernel.put(INTS, ints.subarray(first), count);
    take(first, count);
  }
}
