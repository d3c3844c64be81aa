/** How far the stream has come: the address of the next bit of input, and that of the next byte of output. */
export let inflatedBit: u32 = 0;
export let inflatedEnd: u32 = 0;

export function moveTo(bit: u32, end: u32): void {
  inflatedBit = bit;
  inflatedEnd = end;
}

/** Up to 25 bits. */
export function peek(count: u32): u32 {
  return (load<u32>(inflatedBit >> 3) >> (inflatedBit & 7)) & ((1 << count) - 1);
}

export function take(count: u32): u32 {
  const value = peek(count);
  inflatedBit += count;
  return value;
}
