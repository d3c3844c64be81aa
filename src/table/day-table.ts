/** No two days within 179 years share a slot. */
const SLOTS = 1 << 16;
/** Makes the key of every possible day differ from an empty slot's 0. */
const KEY_BIAS = -0x80000000;

/** Remembers a function of the day, since a file has many rows and few days. */
export class DayTable {
  /** A key and a result for each slot. */
  private readonly slots = new Int32Array(SLOTS * 2);

  constructor(private readonly compute: (epochDay: number) => number) {}

  map(days: Int32Array, count: number, results: Int32Array): Int32Array {
    const { slots } = this;
    if (lookUp(slots, days, count, results)) return results;
    for (let row = 0; row < count; row++) {
      const day = days[row];
      const slot = (day & (SLOTS - 1)) << 1;
      if (slots[slot] !== (day ^ KEY_BIAS)) {
        slots[slot] = day ^ KEY_BIAS;
        slots[slot + 1] = this.compute(day);
      }
      results[row] = slots[slot + 1];
    }
    return results;
  }

  clear(): void {
    this.slots.fill(0);
  }
}

/** False unless every day was known. A call in this loop, even one never made, would have V8 check every array on every turn. */
function lookUp(slots: Int32Array, days: Int32Array, count: number, results: Int32Array): boolean {
  let differences = 0;
  for (let row = 0; row < count; row++) {
    const day = days[row];
    const slot = (day & 0xffff) << 1;
    differences |= slots[slot] ^ day ^ -0x80000000;
    results[row] = slots[slot + 1];
  }
  return differences === 0;
}
