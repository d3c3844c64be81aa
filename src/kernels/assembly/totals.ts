// Adds a batch's rows to their groups. `groups` has one for each of `rows`, which point into the other arrays. Each loop
// returns how many rows it has added, and `firstGroup` comes before each.

const FACTORS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
]);

export let lastGroup = 0;
/** Rows in time order mostly have one group. Its total then stays in a register, where no addition waits for a store. */
let isOneGroup = false;

/** The least of the groups, of which there must be one. It writes over the three after the last. */
export function firstGroup(groups: i32, count: i32): i32 {
  let lows = v128.load32_splat(groups);
  let highs = lows;
  v128.store(groups + (count << 2), lows);
  for (let at = groups; at < groups + (count << 2); at += 16) {
    lows = i32x4.min_s(lows, v128.load(at));
    highs = i32x4.max_s(highs, v128.load(at));
  }
  lows = i32x4.min_s(lows, i32x4.shuffle(lows, lows, 2, 3, 0, 1));
  highs = i32x4.max_s(highs, i32x4.shuffle(highs, highs, 2, 3, 0, 1));
  const first = min(i32x4.extract_lane(lows, 0), i32x4.extract_lane(lows, 1));
  lastGroup = max(i32x4.extract_lane(highs, 0), i32x4.extract_lane(highs, 1));
  isOneGroup = first === lastGroup;
  return first;
}

export function addCounts(groups: i32, rows: i32, count: i32, nulls: i32, counts: i32): i32 {
  if (isOneGroup) {
    let present = count;
    for (let at = 0; at < count << 2; at += 4) present -= <i32>(load<u8>(nulls + load<i32>(rows + at)) !== 0);
    addTo(counts + (lastGroup << 3), present);
    return count;
  }
  for (let at = 0; at < count << 2; at += 4)
    if (!load<u8>(nulls + load<i32>(rows + at)))
      inline.always(addTo(counts + (load<i32>(groups + at) << 3), 1));
  return count;
}

/** Adds decimals at `scale`. Stops at the first that needs more decimals or digits. */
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
  let at = 0;
  if (isOneGroup) {
    let total = load<f64>(totals + (lastGroup << 3));
    let present = 0;
    for (; at < count << 2; at += 4) {
      const row = load<i32>(rows + at);
      if (load<u8>(nulls + row)) continue;
      const next = total + inline.always(unitsAt(units, scales, row, scale));
      if (!inline.always(isSafe(next))) break;
      total = next;
      present++;
    }
    store<f64>(totals + (lastGroup << 3), total);
    addTo(counts + (lastGroup << 3), present);
    return at >> 2;
  }
  for (; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    if (load<u8>(nulls + row)) continue;
    const group = load<i32>(groups + at) << 3;
    const total = load<f64>(totals + group) + inline.always(unitsAt(units, scales, row, scale));
    if (!inline.always(isSafe(total))) break;
    store<f64>(totals + group, total);
    inline.always(addTo(counts + group, 1));
  }
  return at >> 2;
}

/** A group's state is its sum, what rounding has taken from that, and its count. */
export function addDoubles(groups: i32, rows: i32, count: i32, nulls: i32, values: i32, states: i32): i32 {
  if (isOneGroup) {
    const state = states + lastGroup * 24;
    let sum = load<f64>(state);
    let lost = load<f64>(state, 8);
    let present = 0;
    for (let at = 0; at < count << 2; at += 4) {
      const row = load<i32>(rows + at);
      if (load<u8>(nulls + row)) continue;
      lost += inline.always(roundedAway(sum, load<f64>(values + (row << 3))));
      sum += load<f64>(values + (row << 3));
      present++;
    }
    store<f64>(state, sum);
    store<f64>(state, lost, 8);
    addTo(state + 16, present);
    return count;
  }
  for (let at = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    if (load<u8>(nulls + row)) continue;
    const value = load<f64>(values + (row << 3));
    const state = states + load<i32>(groups + at) * 24;
    const before = load<f64>(state);
    store<f64>(state, before + value);
    inline.always(addTo(state + 8, inline.always(roundedAway(before, value))));
    inline.always(addTo(state + 16, 1));
  }
  return count;
}

/** Keeps the decimal that lies furthest in `direction`. Stops as `addUnits` does. */
export function keepUnits(
  groups: i32,
  rows: i32,
  count: i32,
  nulls: i32,
  units: i32,
  scales: i32,
  scale: i32,
  direction: f64,
  best: i32,
  seen: i32,
): i32 {
  for (let at = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    if (load<u8>(nulls + row)) continue;
    const value = inline.always(unitsAt(units, scales, row, scale));
    if (isNaN(value)) return at >> 2;
    const group = load<i32>(groups + at) << 3;
    if (load<i64>(seen + group) !== 0 && (value - load<f64>(best + group)) * direction <= 0) continue;
    store<f64>(best + group, value);
    store<f64>(seen + group, 1);
  }
  return count;
}

/** The same for numbers with nanoseconds. NaN is above every other, and -0 becomes 0. */
export function keepNumbers(
  groups: i32,
  rows: i32,
  count: i32,
  nulls: i32,
  values: i32,
  nanos: i32,
  direction: f64,
  best: i32,
  bestNanos: i32,
  seen: i32,
): i32 {
  for (let at = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    if (load<u8>(nulls + row)) continue;
    const value = load<f64>(values + (row << 3));
    const nano = <f64>load<i32>(nanos + (row << 2));
    const group = load<i32>(groups + at) << 3;
    if (load<i64>(seen + group) !== 0) {
      const own = load<f64>(best + group);
      const lead = value === own ? nano - load<f64>(bestNanos + group) : value - own;
      if ((isNaN(lead) ? (isNaN(value) ? 1 : -1) : lead) * direction <= 0) continue;
    }
    store<f64>(best + group, value === 0 ? 0 : value);
    store<f64>(bestNanos + group, nano);
    store<f64>(seen + group, 1);
  }
  return count;
}

/** Makes doubles of decimals, in place. One division rounds once, since both its numbers are exact. */
export function divideUnits(units: i32, scales: i32, nulls: i32, count: i32): bool {
  for (let row = 0; row < count; row++) {
    const isEmpty = load<u8>(nulls + row) !== 0;
    const own = isEmpty ? 0 : load<f64>(units + (row << 3));
    const scale = isEmpty ? 0 : load<u32>(scales + (row << 2));
    if (scale > 15 || !inline.always(isSafe(own))) return false;
    store<f64>(units + (row << 3), own / load<f64>(FACTORS + (scale << 3)));
  }
  return true;
}

/** A row's units at `scale`, or NaN when it has more decimals or they are no safe integer. */
function unitsAt(units: i32, scales: i32, row: i32, scale: i32): f64 {
  const zeros = <u32>(scale - load<i32>(scales + (row << 2)));
  if (zeros > 15) return NaN;
  const own = load<f64>(units + (row << 3)) * load<f64>(FACTORS + (zeros << 3));
  return inline.always(isSafe(own)) ? own : NaN;
}

function isSafe(value: f64): bool {
  return abs(value) <= f64.MAX_SAFE_INTEGER;
}

/** What the sum of the two loses to rounding, by Knuth's two-sum. */
function roundedAway(before: f64, value: f64): f64 {
  const sum = before + value;
  const taken = sum - before;
  return before - (sum - taken) + (value - taken);
}

function addTo(place: i32, addend: f64): void {
  store<f64>(place, load<f64>(place) + addend);
}
