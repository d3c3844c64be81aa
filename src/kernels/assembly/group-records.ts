// Writes columns into records of `stride` bytes, from `at` on, and reads them. Record `i` takes the group `order[i]`.
import { INTEGER_SHIFT, longOf } from './instants';
import { unknownZero } from './registers';
import { copyBytes } from './span-table';

/** The bytes that these doubles need: 8, or for ints 4, 2 or 1, or none when they are all the same int. */
export function fieldWidth(values: i32, count: i32): i32 {
  if (count === 0) return 0;
  const shifts = f64x2.splat(INTEGER_SHIFT + <f64>unknownZero(count));
  const first = <i32>longOf(load<f64>(values));
  const firsts = i32x4.splat(first);
  let differing = i32x4.splat(0);
  for (let index = 0; index < count; index += 2) {
    const at = values + (index << 3);
    const pair = index + 1 < count ? v128.load(at) : v128.load64_splat(at);
    const shifted = f64x2.add(pair, shifts);
    const ints = i32x4.shuffle(shifted, shifted, 0, 2, 0, 2);
    if (v128.any_true(v128.xor(f64x2.convert_low_i32x4_s(ints), pair))) return 8;
    differing = v128.or(differing, v128.xor(ints, firsts));
  }
  const bits = i32x4.extract_lane(differing, 0) | i32x4.extract_lane(differing, 1);
  return bits === 0 ? 0 : (bits | first) >>> 8 === 0 ? 1 : (bits | first) >>> 16 === 0 ? 2 : 4;
}

export function writeField(values: i32, width: i32, order: i32, count: i32, at: i32, stride: i32): void {
  for (const end = order + (count << 2); order < end; order += 4, at += stride) {
    const value = load<f64>(values + (load<i32>(order) << 3));
    if (width === 8) store<f64>(at, value);
    else if (width === 4) store<i32>(at, <i32>longOf(value));
    else if (width === 2) store<u16>(at, <i32>longOf(value));
    else store<u8>(at, <i32>longOf(value));
  }
}

export function readField(at: i32, stride: i32, width: i32, count: i32, values: i32): void {
  const end = values + (count << 3);
  const mask = -1 >>> (32 - (width << 3));
  if (width === 8) for (; values < end; values += 8, at += stride) store<i64>(values, load<i64>(at));
  else for (; values < end; values += 8, at += stride) store<f64>(values, <f64>(load<i32>(at) & mask));
}

/** Each takes two bytes. */
export function writeCodes(codes: i32, count: i32, at: i32, stride: i32): void {
  for (const end = codes + (count << 2); codes < end; codes += 4, at += stride)
    store<u16>(at, load<i32>(codes));
}

/** Reads codes or bounds, which are the bits of `mask`, less `first`. */
export function readInts(at: i32, stride: i32, mask: i32, first: i32, count: i32, ints: i32): void {
  for (const end = ints + (count << 2); ints < end; ints += 4, at += stride)
    store<i32>(ints, (load<i32>(at) & mask) - first);
}

/** The bytes of the spans `codes`. */
export function sizeOfSpans(bounds: i32, codes: i32, count: i32): f64 {
  let size: i64 = 0;
  for (let at = 0; at < count << 2; at += 4) {
    const bound = bounds + (load<i32>(codes + at) << 2);
    size += load<i32>(bound, 4) - load<i32>(bound);
  }
  return <f64>size;
}

/** Replaces each of `positions` by the int that lies there in `values`. */
export function pickInts(values: i32, positions: i32, count: i32): void {
  for (let at = positions; at < positions + (count << 2); at += 4)
    store<i32>(at, load<i32>(values + (load<i32>(at) << 2)));
}

/**
 * Copies the spans `codes` to `offset` after `out`. Each record takes the offset of its span, and one more record that
 * of their end, which is returned.
 */
export function writeSpans(
  text: i32,
  bounds: i32,
  codes: i32,
  count: i32,
  out: i32,
  offset: i32,
  at: i32,
  stride: i32,
): i32 {
  for (const end = codes + (count << 2); codes < end; codes += 4, at += stride) {
    const bound = bounds + (load<i32>(codes) << 2);
    const start = load<i32>(bound);
    const length = load<i32>(bound, 4) - start;
    store<i32>(at, offset);
    inline.always(copyBytes(text + start, length, out + offset));
    offset += length;
  }
  store<i32>(at, offset);
  return offset;
}
