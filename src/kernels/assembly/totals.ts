// Adds to the totals of groups, which are arrays of doubles. `groups` has one for each addend. A loop that takes `left`
// lists there the addends that need more digits than it has, and returns how many they are.

const FACTORS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
]);

/**
 * Moves to the front the cells of `rows` that are not empty, with their groups, and returns how many they are. Their
 * positions among `rows` take the place of those.
 */
export function keepPresent(groups: i32, rows: i32, count: i32, nulls: i32, majors: i32, minors: i32): i32 {
  let to = 0;
  for (let index = 0; index < count; index++) {
    const row = load<i32>(rows + (index << 2));
    store<i32>(groups + to, load<i32>(groups + (index << 2)));
    store<i64>(majors + (to << 1), load<i64>(majors + (row << 3)));
    store<i32>(minors + to, load<i32>(minors + (row << 2)));
    store<i32>(rows + to, index);
    to += (<i32>(load<u8>(nulls + row) === 0)) << 2;
  }
  return to >> 2;
}

/** Brings decimals to `scale`, in place. One that has more decimals, or is then no safe integer, becomes NaN. */
export function alignUnits(units: i32, scales: i32, count: i32, scale: i32): void {
  if (areAll(scales, count, scale)) return;
  for (const end = units + (count << 3); units < end; units += 8, scales += 4) {
    const zeros = <u32>(scale - load<i32>(scales));
    const own = zeros > 15 ? NaN : load<f64>(units) * load<f64>(FACTORS + (zeros << 3));
    store<f64>(units, inline.always(isSafe(own)) ? own : NaN);
  }
}

export function addOnes(groups: i32, count: i32, totals: i32): void {
  if (isOneGroup(groups, count)) return addTo(totals + (load<i32>(groups) << 3), count);
  for (const end = groups + (count << 2); groups < end; groups += 4)
    inline.always(addTo(totals + (load<i32>(groups) << 3), 1));
}

/** The addends are safe integers, or NaN. */
export function addUnits(groups: i32, count: i32, addends: i32, totals: i32, left: i32): i32 {
  let at = 0;
  if (isOneGroup(groups, count)) {
    const place = totals + (load<i32>(groups) << 3);
    let total = load<f64>(place);
    for (; at < count << 2; at += 4) {
      const next = total + load<f64>(addends + (at << 1));
      if (!inline.always(isSafe(next))) break;
      total = next;
    }
    store<f64>(place, total);
  }
  let leftCount = 0;
  for (; at < count << 2; at += 4) {
    const place = totals + (load<i32>(groups + at) << 3);
    const total = load<f64>(place) + load<f64>(addends + (at << 1));
    if (inline.always(isSafe(total))) store<f64>(place, total);
    else store<i32>(left + (leftCount++ << 2), at >> 2);
  }
  return leftCount;
}

/** A group's sum is exactly that of three doubles: the rounded sum, what that has lost, and what the losses have lost. */
export function addDoubles(
  groups: i32,
  count: i32,
  addends: i32,
  sums: i32,
  losses: i32,
  rests: i32,
  left: i32,
): i32 {
  let leftCount = 0;
  for (let at = 0; at < count << 2; at += 4) {
    const addend = load<f64>(addends + (at << 1));
    if (!inline.always(addDouble(addend, load<i32>(groups + at) << 3, sums, losses, rests)))
      store<i32>(left + (leftCount++ << 2), at >> 2);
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

/** Rows in time order mostly have one group. Its total then stays in a register, where no addition waits for a store. */
function isOneGroup(groups: i32, count: i32): bool {
  return count > 0 && areAll(groups, count, load<i32>(groups));
}

/** It writes over the four ints after the last. */
export function areAll(ints: i32, count: i32, wanted: i32): bool {
  const wanteds = i32x4.splat(wanted);
  v128.store(ints + (count << 2), wanteds);
  for (const end = ints + (count << 2); ints < end; ints += 16)
    if (v128.any_true(v128.xor(v128.load(ints), wanteds))) return false;
  return true;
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
