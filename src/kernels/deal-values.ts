/** Deals values out to their parts. Each is read once and in order, where a gather would read its line for every part. */
import type { RowParts } from '../columns/consumer.js';
import { BATCH_ROWS } from '../columns/vectors.js';
import { FREE_START, PADDING, sharedKernel, SLOTS, type Kernel } from './kernel.js';

const [PARTS, VALUES] = SLOTS;
/** What a copy may run over. */
const GAP_BYTES = 16;

/** Where the parts' values go: `lengths[part]` bytes at `cursors[part]`, which then moves past them. */
export interface Places {
  readonly bytes: Uint8Array;
  readonly cursors: Int32Array;
  readonly lengths: Int32Array;
}

export function countParts(partOf: Int32Array, partCount: number): Int32Array {
  const kernel = sharedKernel();
  kernel.reserve(FREE_START + partCount * 4);
  kernel.bytes.fill(0, FREE_START, FREE_START + partCount * 4);
  inBatches(kernel, partOf, (_, count) => kernel.exports.countParts(PARTS, count, FREE_START));
  return kernel.take(FREE_START, new Int32Array(partCount), partCount);
}

/** With a width of 0, each value starts with the length of its rest. */
export function dealValues(values: Uint8Array, width: number, { partOf }: RowParts, to: Places): void {
  const isWords = width > 0 && width <= 8;
  dealing(to, isWords ? 0 : values.length + partOf.byteLength, (kernel, room) => {
    if (!isWords) {
      const parts = kernel.put(room + values.length, partOf, partOf.length);
      return kernel.exports.dealSpans(
        kernel.put(room, values, values.length),
        width,
        parts,
        partOf.length,
        FREE_START,
      );
    }
    return inBatches(kernel, partOf, (first, count) => {
      kernel.put(VALUES, values.subarray(first * width), count * width);
      kernel.exports.dealWords(VALUES, width, width, PARTS, count, FREE_START);
    });
  });
}

/** Each code becomes its entry of `table`, in two bytes. */
export function dealCodes(codes: Int32Array, table: Int32Array, { partOf }: RowParts, to: Places): void {
  dealing(to, table.byteLength, (kernel, room) => {
    kernel.put(room, table, table.length);
    inBatches(kernel, partOf, (first, count) => {
      kernel.exports.translateCodes(kernel.put(VALUES, codes.subarray(first), count), count, room);
      kernel.exports.dealWords(VALUES, 4, 2, PARTS, count, FREE_START);
    });
  });
}

/** `deal` finds the kernel's cursors at `FREE_START`, and is given the address of `roomBytes` more. */
function dealing(to: Places, roomBytes: number, deal: (kernel: Kernel, room: number) => unknown): void {
  const { cursors, lengths } = to;
  const kernel = sharedKernel();
  let end = FREE_START + lengths.byteLength;
  const starts = lengths.map((length) => (end += length + GAP_BYTES) - length - GAP_BYTES);
  kernel.reserve(end + roomBytes + PADDING);
  kernel.put(FREE_START, starts, starts.length);
  deal(kernel, end);
  for (let part = 0; part < starts.length; part++)
    cursors[part] += kernel.bytes.copy(to.bytes, cursors[part], starts[part], starts[part] + lengths[part]);
}

function inBatches(
  kernel: Kernel,
  partOf: Int32Array,
  take: (first: number, count: number) => unknown,
): void {
  for (let first = 0; first < partOf.length; first += BATCH_ROWS) {
    const count = Math.min(BATCH_ROWS, partOf.length - first);
    kernel.put(PARTS, partOf.subarray(first), count);
    take(first, count);
  }
}
