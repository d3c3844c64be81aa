import { advance } from './deal';
import { longOf } from './instants';

/**
 * Numbers the periods from 1 for the earliest, with 0 for minus infinity. Returns a number above them all, or 0 if that
 * would be over `most`.
 */
export function rankClosePeriods(periods: i32, count: i32, most: i32, ranks: i32): i32 {
  const end = periods + (count << 3);
  let least: f64 = Infinity;
  let greatest: f64 = -Infinity;
  for (let at = periods; at < end; at += 8) {
    const period = load<f64>(at);
    if (period > greatest) greatest = period;
    if (period < least && period !== -Infinity) least = period;
  }
  const span = greatest - least + 1;
  if (!(span > 0 && span < <f64>most)) return 0;
  for (let at = periods; at < end; at += 8, ranks += 4) {
    const period = load<f64>(at);
    store<i32>(ranks, period === -Infinity ? 0 : <i32>longOf(period - least) + 1);
  }
  return <i32>span + 1;
}

/**
 * Orders groups by the rank of their period and then by their key, in two counting sorts, so ties keep their order.
 * `keyOrder` lists the keys' codes. The order replaces `series`. `room` has 8 bytes for each group, and 4 for each key
 * and each rank.
 */
export function sortGroups(
  ranks: i32,
  series: i32,
  count: i32,
  rankCount: i32,
  keyOrder: i32,
  keyCount: i32,
  room: i32,
): void {
  const keyPlaces = room + (count << 3);
  const rankPlaces = keyPlaces + (keyCount << 2);
  memory.fill(keyPlaces, 0, (keyCount + rankCount) << 2);
  for (let at = 0; at < count << 2; at += 4) {
    advance(keyPlaces + (load<i32>(series + at) << 2), 8);
    advance(rankPlaces + (load<i32>(ranks + at) << 2), 4);
  }
  for (let index = 0, next = room; index < keyCount; index++)
    next = startAt(keyPlaces + (load<i32>(keyOrder + (index << 2)) << 2), next);
  for (let rank = 0, next = series; rank < rankCount; rank++) next = startAt(rankPlaces + (rank << 2), next);

  // A group takes its rank along, so that the second sort reads memory in order.
  for (let group = 0; group < count; group++) {
    const to = advance(keyPlaces + (load<i32>(series + (group << 2)) << 2), 8);
    store<i32>(to, group);
    store<i32>(to, load<i32>(ranks + (group << 2)), 4);
  }
  for (let from = room; from < keyPlaces; from += 8)
    store<i32>(advance(rankPlaces + (load<i32>(from, 4) << 2), 4), load<i32>(from));
}

/** Puts `start` in place of a size, and returns the end. */
function startAt(place: i32, start: i32): i32 {
  const size = load<i32>(place);
  store<i32>(place, start);
  return start + size;
}
