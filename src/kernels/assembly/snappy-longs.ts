/**
 * Writes Snappy's elements for integers of 8 bytes, each as its low bytes and a copy of the high bytes of the one
 * before it, which the first must have too. Returns the end, which lies at most 9 bytes on for each.
 */
export function snappyLongs(at: i32, end: i32, out: i32): i32 {
  for (; at < end; at += 8) {
    const value = load<u64>(at);
    const differing = 8 - ((<i32>clz((value ^ load<u64>(at - 8)) | 1)) >> 3);
    // A copy is at least four bytes long.
    const isCopied = differing <= 4;
    const length = select(differing, 8, isCopied);
    store<u8>(out, (length - 1) << 2);
    store<u64>(out, value, 1);
    store<u16>(out + length, ((4 - length) << 2) | 1 | (8 << 8), 1);
    out += length + select(3, 1, isCopied);
  }
  return out;
}
