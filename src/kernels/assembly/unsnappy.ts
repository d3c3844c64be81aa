/**
 * Decompresses Snappy's elements, which follow its length. Returns false unless they make exactly the bytes from `out`
 * to `outEnd`. It moves 16 bytes at a time, and so may write that far past the end.
 */
export function unsnappy(at: u32, end: u32, out: u32, outEnd: u32): bool {
  const outStart = out;
  while (at < end) {
    const tag = <u32>load<u8>(at++);
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      if (length > 60) {
        const width = length - 60;
        length = (load<u32>(at) & ((<u32>-1) >> (32 - (width << 3)))) + 1;
        at += width;
        if (at > end || length === 0) return false;
      }
      if (length > end - at || length > outEnd - out) return false;
      if (length <= 16) v128.store(out, v128.load(at));
      else memory.copy(out, at, length);
      at += length;
    } else {
      const word = load<u32>(at);
      const distance = kind === 1 ? ((tag >> 5) << 8) | (word & 0xff) : kind === 2 ? word & 0xffff : word;
      if (kind === 1) length = ((tag >> 2) & 7) + 4;
      at += kind + <u32>(kind === 3);
      if (distance - 1 >= out - outStart || length > outEnd - out) return false;
      const from = out - distance;
      if (distance >= 16)
        for (let done: u32 = 0; done < length; done += 16) v128.store(out + done, v128.load(from + done));
      else if (distance >= 8)
        for (let done: u32 = 0; done < length; done += 8) store<u64>(out + done, load<u64>(from + done));
      else for (let done: u32 = 0; done < length; done++) store<u8>(out + done, load<u8>(from + done));
    }
    out += length;
  }
  return at === end && out === outEnd;
}
