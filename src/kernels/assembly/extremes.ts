// Keeps each group's greatest number or, with a `direction` of -1, its least. `groups` has one for each value.
// `seen` is 0 for a group that has no number yet, and `bestNanos` is 0 unless ties go by nanoseconds.

export function keepNumbers(
  groups: i32,
  count: i32,
  values: i32,
  nanos: i32,
  direction: f64,
  best: i32,
  seen: i32,
  bestNanos: i32,
): void {
  for (let at = 0; at < count << 2; at += 4) {
    const value = load<f64>(values + (at << 1));
    const group = load<i32>(groups + at) << 3;
    // Most rows lose, and this is quick to tell.
    if ((value - load<f64>(best + group)) * direction < 0) if (load<i64>(seen + group) !== 0) continue;
    inline.always(offer(value, <f64>load<i32>(nanos + at), direction, group, best, seen, bestNanos));
  }
}

export function hasNaN(values: i32, count: i32): bool {
  for (const end = values + (count << 3); values < end; values += 8)
    if (isNaN(load<f64>(values))) return true;
  return false;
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
