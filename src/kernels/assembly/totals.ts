// Adds to the totals of groups, which are arrays of doubles. A batch has a group for each of `rows`, which point into
// its other arrays; a merge has a group for each addend. A loop that returns a number has listed the positions of so
// many in `left`, since they need more digits than it has.

const FACTORS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
]);

/**
 * Rows in time order mostly have one group. Its total then stays in a register, where no addition waits for a store.
 * It writes over the three after the last.
 */
function isOneGroup(groups: i32, count: i32): bool {
  const firsts = v128.load32_splat(groups);
  v128.store(groups + (count << 2), firsts);
  for (const end = groups + (count << 2); groups < end; groups += 16)
    if (v128.any_true(v128.xor(v128.load(groups), firsts))) return false;
  return true;
}

export function addCounts(groups: i32, rows: i32, count: i32, nulls: i32, counts: i32): void {
  if (isOneGroup(groups, count)) {
    let present = count;
    for (let at = 0; at < count << 2; at += 4) present -= <i32>(load<u8>(nulls + load<i32>(rows + at)) !== 0);
    return addTo(counts + (load<i32>(groups) << 3), present);
  }
  for (let at = 0; at < count << 2; at += 4)
    if (!load<u8>(nulls + load<i32>(rows + at)))
      inline.always(addTo(counts + (load<i32>(groups + at) << 3), 1));
}

/** Adds decimals at `scale`, and counts them, also those that it leaves. */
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
  left: i32,
): i32 {
  let at = 0;
  if (isOneGroup(groups, count)) {
    const group = load<i32>(groups) << 3;
    let total = load<f64>(totals + group);
    let present = 0;
    for (; at < count << 2; at += 4) {
      const row = load<i32>(rows + at);
      if (load<u8>(nulls + row)) continue;
      const next = total + inline.always(unitsAt(units, scales, row, scale));
      if (!inline.always(isSafe(next))) break;
      total = next;
      present++;
    }
    store<f64>(totals + group, total);
    addTo(counts + group, present);
  }
  let leftCount = 0;
  for (; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    if (load<u8>(nulls + row)) continue;
    const group = load<i32>(groups + at) << 3;
    const total = load<f64>(totals + group) + inline.always(unitsAt(units, scales, row, scale));
    if (inline.always(isSafe(total))) store<f64>(totals + group, total);
    else store<i32>(left + (leftCount++ << 2), at >> 2);
    inline.always(addTo(counts + group, 1));
  }
  return leftCount;
}

/** Adds safe integers, each times `factor`. */
export function mergeUnits(groups: i32, count: i32, addends: i32, factor: f64, totals: i32, left: i32): i32 {
  let leftCount = 0;
  for (let index = 0; index < count; index++) {
    const place = totals + (load<i32>(groups + (index << 2)) << 3);
    const addend = load<f64>(addends + (index << 3)) * factor;
    const total = load<f64>(place) + addend;
    if (inline.always(isSafe(addend)) && inline.always(isSafe(total))) store<f64>(place, total);
    else store<i32>(left + (leftCount++ << 2), index);
  }
  return leftCount;
}

/** A group's sum is exactly that of three doubles: the rounded sum, what that has lost, and what the losses have lost. */
export function addDoubles(
  groups: i32,
  rows: i32,
  count: i32,
  nulls: i32,
  values: i32,
  sums: i32,
  losses: i32,
  rests: i32,
  counts: i32,
  left: i32,
): i32 {
  let at = 0;
  if (isOneGroup(groups, count)) {
    const group = load<i32>(groups) << 3;
    let sum = load<f64>(sums + group);
    let lost = load<f64>(losses + group);
    let present = 0;
    for (; at < count << 2; at += 4) {
      const row = load<i32>(rows + at);
      if (load<u8>(nulls + row)) continue;
      const value = load<f64>(values + (row << 3));
      const loss = inline.always(roundedAway(sum, value));
      if (inline.always(roundedAway(lost, loss)) !== 0) break;
      sum += value;
      lost += loss;
      present++;
    }
    store<f64>(sums + group, sum);
    store<f64>(losses + group, lost);
    addTo(counts + group, present);
  }
  let leftCount = 0;
  for (; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    if (load<u8>(nulls + row)) continue;
    const group = load<i32>(groups + at) << 3;
    if (!inline.always(addDouble(load<f64>(values + (row << 3)), group, sums, losses, rests)))
      store<i32>(left + (leftCount++ << 2), at >> 2);
    inline.always(addTo(counts + group, 1));
  }
  return leftCount;
}

export function mergeDoubles(
  groups: i32,
  count: i32,
  addends: i32,
  sums: i32,
  losses: i32,
  rests: i32,
  left: i32,
): i32 {
  let leftCount = 0;
  for (let index = 0; index < count; index++) {
    const addend = load<f64>(addends + (index << 3));
    if (addend === 0) continue;
    if (!inline.always(addDouble(addend, load<i32>(groups + (index << 2)) << 3, sums, losses, rests)))
      store<i32>(left + (leftCount++ << 2), index);
  }
  return leftCount;
}

/** False, with nothing changed, when the three doubles cannot hold the sum. */
function addDouble(value: f64, group: i32, sums: i32, losses: i32, rests: i32): bool {
  const sum = load<f64>(sums + group);
  const lost = load<f64>(losses + group);
  const loss = inline.always(roundedAway(sum, value));
  const rest = inline.always(roundedAway(lost, loss));
  if (rest !== 0) {
    if (!isFinite(sum) || !isFinite(value)) {
      // Beside an infinity or NaN, the finite parts no longer count.
      store<f64>(sums + group, sum + value);
      return true;
    }
    if (inline.always(roundedAway(load<f64>(rests + group), rest)) !== 0) return false;
    inline.always(addTo(rests + group, rest));
  }
  store<f64>(sums + group, sum + value);
  store<f64>(losses + group, lost + loss);
  return true;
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
export function unitsAt(units: i32, scales: i32, row: i32, scale: i32): f64 {
  const zeros = <u32>(scale - load<i32>(scales + (row << 2)));
  if (zeros > 15) return NaN;
  const own = load<f64>(units + (row << 3)) * load<f64>(FACTORS + (zeros << 3));
  return inline.always(isSafe(own)) ? own : NaN;
}

function isSafe(value: f64): bool {
  return abs(value) <= f64.MAX_SAFE_INTEGER;
}

/** What the sum of the two loses to rounding, by Knuth's two-sum. NaN when it overflows. */
function roundedAway(before: f64, value: f64): f64 {
  const sum = before + value;
  const taken = sum - before;
  return before - (sum - taken) + (value - taken);
}

function addTo(place: i32, addend: f64): void {
  store<f64>(place, load<f64>(place) + addend);
}
