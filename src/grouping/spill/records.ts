/** Groups as records of one size, in which each column takes only the bytes that its numbers need. */
import { borrowHeap, HeapBlock, heapKernel } from '../../kernels/heap.js';
import { FREE_START, PADDING, sharedKernel } from '../../kernels/kernel.js';
import type { Groups } from '../groups.js';
import { bytesOf, type Spans } from '../spans.js';

/** Where a column lies in a record. One whose numbers are all the same small int takes no bytes. Plain data. */
export interface RecordField {
  readonly offset: number;
  readonly width: 0 | 1 | 2 | 4 | 8;
  readonly constant: number;
}

/** Where each column lies in a record. `spans` is the offset of where the group's bytes start. Plain data. */
export interface RecordLayout {
  /** Where the records start, after all spans. */
  readonly records: number;
  readonly stride: number;
  readonly periods: RecordField;
  /** The offset of where the key's bytes start, or of its code when keys are listed apart. */
  readonly keys: number;
  readonly states: readonly ({ numbers: RecordField[]; spans?: number; detail?: number } | null)[];
}

/** The kernel's copy of a span runs over by up to this much. */
const GAP_BYTES = 16;

let output: HeapBlock | undefined;

/**
 * The bytes of the groups' keys and states, then a record for each, in this order. They last until the heap is next used.
 * With `codesKeys`, records hold the keys' codes, and the keys are left out.
 */
export function writeRecords(
  groups: Groups,
  order: Int32Array,
  codesKeys: boolean,
): { bytes: Buffer; layout: RecordLayout } {
  const kernel = heapKernel();
  const { exports } = kernel;
  const count = order.length;
  let next = borrowHeap(sizeInKernel(groups));
  const put = (array: Uint8Array | Int32Array | Float64Array): number => {
    const address = kernel.put(next, array, array.length);
    next += array.byteLength;
    return address;
  };
  const [orderAt, seriesAt] = [put(order), put(order)];
  exports.pickInts(put(groups.series), seriesAt, count);

  const numbers: [RecordField, address: number][] = [];
  const spans: { offset: number; text: number; bounds: number; codes: number }[] = [];
  let [stride, records] = [0, GAP_BYTES];
  const addNumbers = (values: Float64Array): RecordField => {
    const address = put(values);
    const width = exports.fieldWidth(address, count) as RecordField['width'];
    const field = { offset: stride, width, constant: values[0] | 0 };
    if (width > 0) numbers.push([field, address]);
    stride += width;
    return field;
  };
  const addSpans = (own: Spans, codes: number): number => {
    const [text, bounds] = [put(bytesOf(own)) - own.bounds[0], put(own.bounds)];
    spans.push({ offset: stride, text, bounds, codes });
    records += exports.sizeOfSpans(bounds, codes, count);
    return (stride += 4) - 4;
  };
  const periods = addNumbers(groups.periods);
  const keys = codesKeys ? (stride += 2) - 2 : addSpans(groups.keys, seriesAt);
  const states = groups.states.map((state) =>
    state
      ? {
          numbers: state.numbers.map(addNumbers),
          spans: state.spans && addSpans(state.spans, orderAt),
          detail: state.detail,
        }
      : null,
  );

  const end = records + (count + 1) * stride;
  const out = (output ??= new HeapBlock()).reserve(end);
  for (const [{ offset, width }, values] of numbers)
    exports.writeField(values, width, orderAt, count, out + records + offset, stride);
  if (codesKeys) exports.writeCodes(seriesAt, count, out + records + keys, stride);
  let written = 0;
  for (const { offset, text, bounds, codes } of spans)
    written = exports.writeSpans(text, bounds, codes, count, out, written, out + records + offset, stride);
  return { bytes: kernel.bytes.subarray(out, out + end), layout: { records, stride, periods, keys, states } };
}

/** All the arrays of the groups, and their order twice. */
function sizeInKernel({ periods, series, keys, states }: Groups): number {
  const spans = [keys, ...states.flatMap((state) => state?.spans ?? [])];
  const numbers = [periods, ...states.flatMap((state) => state?.numbers ?? [])];
  const arrays = [...numbers, ...spans.flatMap((own) => [bytesOf(own), own.bounds])];
  return arrays.reduce((sum, { byteLength }) => sum + byteLength, series.byteLength * 3);
}

/** Some records in the shared kernel, which nothing else may use until they have been read. */
export class RecordReader {
  private readonly kernel = sharedKernel();
  private readonly room: number;

  /** `fill` puts `count` records at an address of the memory. */
  constructor(
    private readonly stride: number,
    count: number,
    fill: (memory: Uint8Array, address: number) => void,
  ) {
    this.room = FREE_START + count * stride;
    this.kernel.reserve(this.room + count * 8 + PADDING);
    fill(this.kernel.bytes, FREE_START);
  }

  /** A column, from the record `first` on and for as many as `values` holds. */
  numbers({ offset, width, constant }: RecordField, first: number, values: Float64Array): Float64Array {
    const { kernel, stride, room } = this;
    if (width === 0) return values.fill(constant);
    kernel.exports.readField(FREE_START + first * stride + offset, stride, width, values.length, room);
    return kernel.take(room, values, values.length);
  }

  codes(offset: number, codes: Int32Array): Int32Array {
    return this.ints(FREE_START + offset, 0xffff, 0, codes);
  }

  /** Fills `bounds` with where some records' spans start, counted from the first. Returns where that one does. */
  bounds(offset: number, first: number, bounds: Int32Array): number {
    const at = FREE_START + first * this.stride + offset;
    const start = this.kernel.bytes.readInt32LE(at);
    this.ints(at, -1, start, bounds);
    return start;
  }

  private ints(at: number, mask: number, less: number, into: Int32Array): Int32Array {
    this.kernel.exports.readInts(at, this.stride, mask, less, into.length, this.room);
    return this.kernel.take(this.room, into, into.length);
  }
}
