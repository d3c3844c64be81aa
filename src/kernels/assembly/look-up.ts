/** A slot holds a day with its top bit flipped, so that none is an empty slot's 0, and then that day's result. */
export function lookUpDays(slots: i32, mask: i32, days: i32, count: i32, results: i32, misses: i32): i32 {
  let next = misses;
  for (let at = 0; at < count << 2; at += 4) {
    const day = load<i32>(days + at);
    const slot = slots + ((day & mask) << 3);
    store<i32>(results + at, load<i32>(slot, 4));
    if (load<i32>(slot) !== (day ^ i32.MIN_VALUE)) {
      store<i32>(next, at >> 2);
      next += 4;
    }
  }
  return (next - misses) >> 2;
}
