// Reads Parquet's mix of repeated and bit-packed runs. formats/parquet/read/hybrid.ts keeps the state between calls.

/** Four ints: the bytes used, what is left of the run, its repeated value, and its bit within a byte or else -1. */
const USED = 0;
const LEFT = 4;
const REPEATED = 8;
const BIT = 12;
/** A lane holds a value of so many bits wherever in a byte it starts. */
const MAX_VECTOR_WIDTH = 25;

/** Returns how many values it read before the bytes ended, or -1 at a bad header or a value above `highest`. */
export function unpackHybrid(
  start: i32,
  length: i32,
  state: i32,
  width: i32,
  highest: u32,
  out: i32,
  count: i32,
): i32 {
  const end = start + length;
  const mask = ((<u64>1) << width) - 1;
  let at = start;
  let left = load<u32>(state, LEFT);
  let repeated = load<u32>(state, REPEATED);
  let bit = load<i32>(state, BIT);
  let done = 0;
  do {
    if (left === 0) {
      let header: u64 = 0;
      let next = at;
      for (let shift = 0, byte = 0x80; byte >= 0x80 && next <= end; shift += 7) {
        if (shift > 28) return -1;
        byte = load<u8>(next++);
        header |= (<u64>(byte & 0x7f)) << shift;
      }
      const valueBytes = header & 1 ? 0 : (width + 7) >> 3;
      if (next + valueBytes > end) break;
      // No page has more values than an int can count.
      left = <u32>min<u64>(header & 1 ? (header >> 1) << 3 : header >> 1, 0x7ffffff8);
      repeated = <u32>(load<u64>(next) & (((<u64>1) << (valueBytes << 3)) - 1));
      if (repeated > highest) return -1;
      bit = header & 1 ? 0 : -1;
      at = next + valueBytes;
    }
    let taken = min<i32>(left, count - done);
    const to = out + (done << 2);
    if (bit < 0)
      for (let index = 0; index < taken; index += 4) v128.store(to + (index << 2), i32x4.splat(repeated));
    else {
      if (width > 0) taken = min(taken, (((end - at) << 3) - bit) / width);
      if (taken <= 0 && left > 0) break;
      const inEights = width <= MAX_VECTOR_WIDTH ? taken & ~7 : 0;
      let most = inEights > 0 ? unpackEights(at, bit, width, to, inEights) : 0;
      at += (inEights >> 3) * width;
      for (let index = inEights; index < taken; index++, bit += width) {
        const value = <u32>((load<u64>(at + (bit >> 3)) >> (bit & 7)) & mask);
        store<u32>(to + (index << 2), value);
        most = max(most, value);
      }
      if (most > highest) return -1;
      at += bit >> 3;
      bit &= 7;
    }
    left -= taken;
    done += taken;
  } while (done < count);
  store<i32>(state, at - start, USED);
  store<u32>(state, left, LEFT);
  store<u32>(state, repeated, REPEATED);
  store<i32>(state, bit, BIT);
  return done;
}

/** Eight values take `width` bytes, so every eight lie alike. Returns the greatest. */
function unpackEights(at: i32, bit: i32, width: i32, to: i32, count: i32): u32 {
  const steps = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(width));
  const half = bit + 4 * width;
  const firstBits = i32x4.add(steps, i32x4.splat(bit));
  const secondBits = i32x4.add(steps, i32x4.splat(half & 7));
  const firstBytes = bytesOf(firstBits);
  const secondBytes = bytesOf(secondBits);
  const firstFactors = factorsOf(firstBits);
  const secondFactors = factorsOf(secondBits);
  const masks = i32x4.splat((1 << width) - 1);
  let most = i32x4.splat(0);
  for (const end = to + (count << 2); to < end; to += 32, at += width) {
    const first = i32x4.mul(i8x16.swizzle(v128.load(at), firstBytes), firstFactors);
    const second = i32x4.mul(i8x16.swizzle(v128.load(at + (half >> 3)), secondBytes), secondFactors);
    const firstValues = v128.and(i32x4.shr_u(first, 7), masks);
    const secondValues = v128.and(i32x4.shr_u(second, 7), masks);
    v128.store(to, firstValues);
    v128.store(to, secondValues, 16);
    most = i32x4.max_u(most, i32x4.max_u(firstValues, secondValues));
  }
  most = i32x4.max_u(most, i32x4.shuffle(most, most, 2, 3, 0, 1));
  return max<u32>(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1));
}

/** For each lane, the four bytes from the one in which its bit lies. */
function bytesOf(bits: v128): v128 {
  return i32x4.add(i32x4.mul(i32x4.shr_u(bits, 3), i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
}

/** Lanes cannot be shifted by different amounts, so each is multiplied to bring its bit to place 7. */
function factorsOf(bits: v128): v128 {
  const places = v128.or(v128.and(bits, i32x4.splat(7)), i32x4.splat(0xffffff00));
  return i8x16.swizzle(i64x2(0x0102040810204080, 0), places);
}
