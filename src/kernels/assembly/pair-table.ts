// Numbers pairs of a double and an int as they are first met; grouping/pair-table.ts makes the room. Each loop writes
// an id over each of `seconds`. A slot holds an id plus one, or 0.
import { longOf } from './instants';

/** Pair `i` is `firsts[i]` and `seconds[i]`. */
@unmanaged
class Table {
  firsts!: i32;
  seconds!: i32;
  slots!: i32;
  count!: i32;
}

/** Of the last `measurePairs`. Minus infinity does not count. */
export let leastFirst: f64 = 0;
export let greatestFirst: f64 = 0;

/**
 * The grid has a row for minus infinity, and then one for each first from `least` on. Stops at a pair that lies outside
 * it, and returns how many came before.
 */
export function numberInGrid(
  table: Table,
  least: f64,
  rows: u32,
  columns: u32,
  firsts: i32,
  seconds: i32,
  count: i32,
): i32 {
  const slots = table.slots;
  for (let at = 0; at < count << 2; at += 4) {
    const first = load<f64>(firsts + (at << 1));
    const second = load<u32>(seconds + at);
    // Minus infinity, like any offset that is too large, comes out beyond the rows.
    const offset = <u64>inline.always(longOf(first - least));
    let row = <u32>offset + 1;
    if (offset >= <u64>rows) {
      if (first !== -Infinity) return at >> 2;
      row = 0;
    }
    if (second >= columns) return at >> 2;
    const slot = slots + ((row * columns + second) << 2);
    if (load<i32>(slot) === 0) inline.always(add(table, first, second, slot));
    store<i32>(seconds + at, load<i32>(slot) - 1);
  }
  return count;
}

/** There are 2 ** `slotBits` slots, of which half stay free. */
export function numberByHash(table: Table, slotBits: i32, firsts: i32, seconds: i32, count: i32): void {
  const slots = table.slots;
  const mask = (1 << slotBits) - 1;
  for (let at = 0; at < count << 2; at += 4) {
    const first = load<f64>(firsts + (at << 1));
    const second = load<i32>(seconds + at);
    let slot =
      (((<i32>inline.always(longOf(first))) ^ (second * 0x85ebca6b)) * 0x9e3779b1) >>> (32 - slotBits);
    let id: i32;
    while ((id = load<i32>(slots + (slot << 2)) - 1) >= 0) {
      if (load<i32>(table.seconds + (id << 2)) === second && load<f64>(table.firsts + (id << 3)) === first)
        break;
      slot = (slot + 1) & mask;
    }
    if (id < 0) id = inline.always(add(table, first, second, slots + (slot << 2)));
    store<i32>(seconds + at, id);
  }
}

function add(table: Table, first: f64, second: i32, slot: i32): i32 {
  const id = table.count++;
  store<f64>(table.firsts + (id << 3), first);
  store<i32>(table.seconds + (id << 2), second);
  store<i32>(slot, id + 1);
  return id;
}

/** Returns the greatest of `seconds`. */
export function measurePairs(firsts: i32, seconds: i32, count: i32): i32 {
  let least: f64 = Infinity;
  let greatest: f64 = -Infinity;
  let greatestSecond = 0;
  for (let at = 0; at < count << 2; at += 4) {
    const first = load<f64>(firsts + (at << 1));
    if (first < least && first !== -Infinity) least = first;
    if (first > greatest) greatest = first;
    greatestSecond = max(greatestSecond, load<i32>(seconds + at));
  }
  leastFirst = least;
  greatestFirst = greatest;
  return greatestSecond;
}

export function countFrom(first: i32, count: i32, out: i32): void {
  for (let index = 0; index < count; index++) store<i32>(out + (index << 2), first + index);
}
