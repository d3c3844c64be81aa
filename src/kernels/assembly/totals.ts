// Adds a batch's rows to their groups. `groups` has one for each of `rows`, which point into the other arrays.

const FACTORS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
]);

export function addCounts(groups: i32, rows: i32, count: i32, nulls: i32, counts: i32): void {
  for (let at = 0; at < count << 2; at += 4) {
    if (load<u8>(nulls + load<i32>(rows + at))) continue;
    const place = counts + (load<i32>(groups + at) << 3);
    store<f64>(place, load<f64>(place) + 1);
  }
}

/** Adds decimals at `scale`. Stops at the first that needs more decimals or digits, and returns how many came before. */
export function addUnits(
  groups: i32,
  rows: i32,
  count: i32,
  nulls: i32,
  units: i32,
  scales: i32,
  scale: i32,
  totals: i32,
  counts: i32,
): i32 {
  for (let at = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    if (load<u8>(nulls + row)) continue;
    const zeros = <u32>(scale - load<i32>(scales + (row << 2)));
    if (zeros > 15) return at >> 2;
    const addend = load<f64>(units + (row << 3)) * load<f64>(FACTORS + (zeros << 3));
    const group = load<i32>(groups + at) << 3;
    const total = load<f64>(totals + group) + addend;
    if (!(abs(total) <= f64.MAX_SAFE_INTEGER && abs(addend) <= f64.MAX_SAFE_INTEGER)) return at >> 2;
    store<f64>(totals + group, total);
    store<f64>(counts + group, load<f64>(counts + group) + 1);
  }
  return count;
}

/** A group's state is its sum, what rounding has taken from that (by Knuth's two-sum), and its count. */
export function addDoubles(groups: i32, rows: i32, count: i32, nulls: i32, values: i32, states: i32): void {
  for (let at = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    if (load<u8>(nulls + row)) continue;
    const value = load<f64>(values + (row << 3));
    const state = states + load<i32>(groups + at) * 24;
    const before = load<f64>(state);
    const sum = before + value;
    const taken = sum - before;
    store<f64>(state, sum);
    store<f64>(state, load<f64>(state, 8) + (before - (sum - taken) + (value - taken)), 8);
    store<f64>(state, load<f64>(state, 16) + 1, 16);
  }
}
