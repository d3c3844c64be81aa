/**
 * x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the polynomial of CRC-32, and so is its 128th power. So a vector may
 * be XORed into those 145, 183, 211 and 300 places later and then dropped, and the checksum stays the same. This is
 * Sam Russell's Chorba method.
 */
const SPAN: u32 = 300 * 16;

/**
 * Reduces the whole vectors from `at` to `end`, at least 301, to 300 with the same checksum at `rest`. `register` is
 * the checksum's before them. `room` is for as many bytes and 300 vectors more, and it starts with 300 of zeros.
 */
export function foldChecksum(register: u32, at: u32, end: u32, room: u32, rest: u32): void {
  const dropped = end - at - SPAN;
  store<u32>(at, load<u32>(at) ^ register);
  fold(at, room, room + SPAN, dropped);
  store<u32>(at, load<u32>(at) ^ register);
  memory.fill(room + SPAN + dropped, 0, SPAN);
  fold(end - SPAN, room + dropped, rest, SPAN);
}

/** `earlier` holds the folded vectors from 300 places before `at` on. */
function fold(at: u32, earlier: u32, to: u32, length: u32): void {
  for (let done: u32 = 0; done < length; done += 16) {
    const from = earlier + done;
    const far = v128.xor(v128.load(from), v128.load(from, 89 * 16));
    const near = v128.xor(v128.load(from, 117 * 16), v128.load(from, 155 * 16));
    v128.store(to + done, v128.xor(v128.load(at + done), v128.xor(far, near)));
  }
}
