import type { Encoding } from 'hyparquet';
import { alpDecode } from 'hyparquet/src/alp.js';
import { BATCH_ROWS, viewOf } from '../../../columns/vectors.js';
import { sharedKernel, SLOTS } from '../../../kernels/kernel.js';
import { check, Damage, Unsupported } from '../damage.js';
import type { Leaf } from '../schema.js';
import { PageInput } from './bits.js';
import { DeltaDecoder } from './delta.js';
import { HybridDecoder } from './hybrid.js';
import { withRoom, type ValueBuffer } from './value-buffer.js';

/** Adds a page's next `count` values to `out`. A page is never decoded whole, since it can be a whole column. */
export type ReadValues = (out: ValueBuffer, count: number) => void;

const [TEXT, STARTS, ENDS] = SLOTS;
const STRETCH_BYTES = 32 << 10;

/** Serves every decoder of the thread, for the length of one call. */
let numbers: Int32Array = new Int32Array(0);

function numbersFor(count: number): Int32Array {
  return (numbers = withRoom(numbers, count));
}

export function valueReader(encoding: Encoding | undefined, bytes: Uint8Array, leaf: Leaf): ReadValues {
  const { physical, width } = leaf;
  const input = new PageInput(bytes);
  const isInteger = physical === 'INT32' || physical === 'INT64';
  const isBytes = physical === 'BYTE_ARRAY' || physical === 'FIXED_LEN_BYTE_ARRAY';
  if (encoding === 'PLAIN') {
    if (physical === 'BOOLEAN') return plainBooleans(input);
    return width === 0 ? plainByteArrays(input) : plainFixed(input);
  }
  if (encoding === 'RLE' && physical === 'BOOLEAN') return runsOfBooleans(input.takeSized());
  if (encoding === 'DELTA_BINARY_PACKED' && isInteger) return deltas(bytes);
  if (encoding === 'DELTA_LENGTH_BYTE_ARRAY' && width === 0) return deltaLengths(bytes);
  if (encoding === 'DELTA_BYTE_ARRAY' && isBytes) return sharedPrefixes(bytes);
  if (encoding === 'BYTE_STREAM_SPLIT' && width > 0) return splitStreams(bytes, width);
  if (encoding === 'ALP' && (physical === 'FLOAT' || physical === 'DOUBLE')) {
    return plainFixed(new PageInput(plainOfAlp(input, leaf)));
  }
  throw new Unsupported(
    `${physical} values in ${encoding ? `the ${encoding}` : 'an unknown'} encoding are not read`,
    'write the file again with the default encodings',
  );
}

function plainFixed(input: PageInput): ReadValues {
  return (out, count) => {
    const bytes = input.take(count * out.width);
    const at = out.extend(count);
    out.writer.bytes.set(bytes, at);
  };
}

function plainBooleans(input: PageInput): ReadValues {
  let bit = 0;
  return (out, count) => {
    input.advance(Math.ceil((bit + count) / 8) - input.at);
    const at = out.extend(count);
    const { bytes } = out.writer;
    for (let index = 0; index < count; index++, bit++)
      bytes[at + index] = (input.bytes[bit >>> 3] >> (bit & 7)) & 1;
  };
}

/** The values are copied in one piece, with the lengths that lie between them. */
function plainByteArrays(input: PageInput): ReadValues {
  return (out, count) => {
    const start = input.at;
    check(count * 4 <= input.bytes.length - start, 'a page ends before its values do');
    let index = out.count;
    const shift = out.extend(count, 0) - start;
    while (index < out.count) index += listTexts(input, out, index, shift);
    const bytes = input.bytes.subarray(start, input.at);
    const to = out.extend(0, bytes.length);
    out.writer.bytes.set(bytes, to);
  };
}

/** Moves past the values in the next stretch of the page, and sets their bounds from `first` on. Returns how many. */
function listTexts(
  input: PageInput,
  { starts, ends, count }: ValueBuffer,
  first: number,
  shift: number,
): number {
  const kernel = sharedKernel();
  const wanted = Math.min(count - first, BATCH_ROWS);
  const length = Math.min(input.bytes.length - input.at, STRETCH_BYTES);
  const at = kernel.put(TEXT, input.bytes.subarray(input.at), length);
  const listed = kernel.exports.listPlainTexts(at, at + length, wanted, shift + input.at - at, STARTS, ENDS);
  if (listed > 0) {
    kernel.take(STARTS, starts.subarray(first), listed);
    input.at = kernel.take(ENDS, ends.subarray(first), listed)[listed - 1] - shift;
    return listed;
  }
  // The value is longer than a stretch.
  starts[first] = input.advance(input.view.getUint32(input.advance(4), true)) + shift;
  ends[first] = input.at + shift;
  return 1;
}

function runsOfBooleans(bytes: Uint8Array): ReadValues {
  const runs = new HybridDecoder(bytes, 1, 1);
  return (out, count) => {
    const truths = numbersFor(count);
    runs.read(truths, 0, count);
    const at = out.extend(count);
    out.writer.bytes.set(truths.subarray(0, count), at);
  };
}

function deltas(bytes: Uint8Array): ReadValues {
  const decoder = new DeltaDecoder(bytes);
  return (out, count) => {
    const at = out.extend(count);
    decoder.read(out.words(), at / 4, count, out.width / 4);
  };
}

function deltaLengths(bytes: Uint8Array): ReadValues {
  const decoder = new DeltaDecoder(bytes);
  const input = new PageInput(DeltaDecoder.after(bytes));
  return (out, count) => {
    const lengths = numbersFor(count);
    decoder.read(lengths, 0, count, 1);
    const start = input.at;
    const first = out.count;
    out.hasLengths = false;
    const shift = out.extend(count, 0) - start;
    for (let index = 0; index < count; index++) {
      out.starts[first + index] = input.advance(lengths[index]) + shift;
      out.ends[first + index] = input.at + shift;
    }
    const to = out.extend(0, input.at - start);
    out.writer.bytes.set(input.bytes.subarray(start, input.at), to);
  };
}

/** Each value is the start of the one before it, then a suffix of its own. */
function sharedPrefixes(bytes: Uint8Array): ReadValues {
  const suffixPart = DeltaDecoder.after(bytes);
  const [prefixes, suffixes] = [new DeltaDecoder(bytes), new DeltaDecoder(suffixPart)];
  const input = new PageInput(DeltaDecoder.after(suffixPart));
  let latest: Uint8Array = new Uint8Array(0);
  return (out, count) => {
    const lengths = numbersFor(count * 2);
    prefixes.read(lengths, 0, count, 1);
    suffixes.read(lengths, count, count, 1);
    out.hasLengths = false;
    let [source, start, end] = [latest, 0, latest.length];
    for (let index = 0; index < count; index++) {
      const prefix = lengths[index];
      const from = input.advance(lengths[count + index]);
      const length = prefix + input.at - from;
      check(prefix >= 0 && prefix <= end - start, 'a page holds a bad prefix');
      check(out.width === 0 || length === out.width, 'a page holds a value of the wrong length');
      const at = out.extend(1, length);
      const to = out.writer.bytes;
      for (let offset = 0; offset < prefix; offset++) to[at + offset] = source[start + offset];
      for (let offset = prefix; offset < length; offset++)
        to[at + offset] = input.bytes[from + offset - prefix];
      source = to;
      start = at;
      end = at + length;
      if (out.width > 0) continue;
      out.starts[out.count - 1] = start;
      out.ends[out.count - 1] = end;
    }
    latest = new Uint8Array(source.subarray(start, end));
  };
}

/** All the values' first bytes, then all their second bytes, and so on. */
function splitStreams(bytes: Uint8Array, width: number): ReadValues {
  const total = bytes.length / width;
  let done = 0;
  return (out, count) => {
    check(Number.isInteger(total) && done + count <= total, 'a page ends before its values do');
    const at = out.extend(count);
    const to = out.writer.bytes;
    for (let stream = 0; stream < width; stream++) {
      const from = stream * total + done;
      for (let index = 0; index < count; index++) to[at + index * width + stream] = bytes[from + index];
    }
    done += count;
  };
}

function plainOfAlp({ bytes, view }: PageInput, { physical }: Leaf): Uint8Array {
  const count = view.getInt32(3, true);
  // Each vector of values has an offset of four bytes and a header of at least nine.
  check(view.getUint8(2) <= 15 && count <= (bytes.length / 13) * 2 ** bytes[2], 'a page holds a bad count');
  try {
    return new Uint8Array(
      (alpDecode({ view: viewOf(bytes), offset: 0 }, count, physical) as Float64Array).buffer,
    );
  } catch (cause) {
    throw new Damage('a page is not valid ALP data', { cause });
  }
}
