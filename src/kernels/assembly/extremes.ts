// Keeps each group's greatest number or, with a `direction` of -1, its least. The arguments are as in totals.ts. `seen`
// is 0 for a group that has no number yet, and `bestNanos` is 0 unless ties go by nanoseconds.
import { unitsAt } from './totals';

/** For decimals at `scale`. */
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
  left: i32,
): i32 {
  let leftCount = 0;
  for (let at = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    if (load<u8>(nulls + row)) continue;
    const value = inline.always(unitsAt(units, scales, row, scale));
    const group = load<i32>(groups + at) << 3;
    if (isNaN(value)) store<i32>(left + (leftCount++ << 2), at >> 2);
    else if (!inline.always(loses(value, direction, best + group, seen + group))) {
      store<f64>(best + group, value);
      store<f64>(seen + group, 1);
    }
  }
  return leftCount;
}

export function keepNumbers(
  groups: i32,
  rows: i32,
  count: i32,
  nulls: i32,
  values: i32,
  nanos: i32,
  direction: f64,
  best: i32,
  seen: i32,
  bestNanos: i32,
): void {
  for (let at = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    const value = load<f64>(values + (row << 3));
    const group = load<i32>(groups + at) << 3;
    if (inline.always(loses(value, direction, best + group, seen + group)) || load<u8>(nulls + row)) continue;
    inline.always(offer(value, <f64>load<i32>(nanos + (row << 2)), direction, group, best, seen, bestNanos));
  }
}

/** `values`, `present` and `nanos` are another table's `best`, `seen` and `bestNanos`. */
export function mergeNumbers(
  groups: i32,
  count: i32,
  values: i32,
  present: i32,
  nanos: i32,
  direction: f64,
  best: i32,
  seen: i32,
  bestNanos: i32,
): void {
  for (let at = 0; at < count << 3; at += 8) {
    if (load<i64>(present + at) === 0) continue;
    const nano = bestNanos ? load<f64>(nanos + at) : 0;
    const group = load<i32>(groups + (at >> 1)) << 3;
    inline.always(offer(load<f64>(values + at), nano, direction, group, best, seen, bestNanos));
  }
}

/** Most rows do, and this is quick to tell. */
function loses(value: f64, direction: f64, best: i32, seen: i32): bool {
  return (value - load<f64>(best)) * direction < 0 && load<i64>(seen) !== 0;
}

/** As in Spark, NaN is above every other number, and -0 is 0. A merge wins at random, so no branch asks who does. */
function offer(
  value: f64,
  nano: f64,
  direction: f64,
  group: i32,
  best: i32,
  seen: i32,
  bestNanos: i32,
): void {
  const own = load<f64>(best + group);
  let lead = value - own;
  if (bestNanos && lead === 0) lead = nano - load<f64>(bestNanos + group);
  // Equal infinities come here too, and for them it does not matter.
  if (isNaN(lead)) lead = isNaN(value) ? 1 : -1;
  const wins = (<i32>(lead * direction > 0)) | (<i32>(load<i64>(seen + group) === 0));
  store<i64>(best + group, select(reinterpret<i64>(value + 0), reinterpret<i64>(own), wins));
  store<f64>(seen + group, 1);
  if (bestNanos && wins) store<f64>(bestNanos + group, nano);
}
