// A hash table that numbers byte strings, each with a tag, as they are first met. The caller makes room beforehand.
import { isSame } from './spans';

/** Entry `i` is the bytes of `store` from `bounds[i]` to `bounds[i + 1]`. A slot is a hash and an entry plus one, or 0. */
@unmanaged
export class Table {
  slots!: i32;
  slotMask!: i32;
  bounds!: i32;
  tags!: i32;
  store!: i32;
  count!: i32;
}

/** A table of no more slots stays in the processor's cache. */
const CACHED_SLOTS = 1 << 15;

export function hashSpan(start: i32, length: i32, seed: u64): u64 {
  let hash = (seed ^ ((<u64>length) << 40)) * 0x9e3779b97f4a7c15;
  for (; length >= 8; length -= 8, start += 8)
    hash = (rotl<u64>(hash, 29) ^ load<u64>(start)) * 0x9e3779b97f4a7c15;
  hash = (rotl<u64>(hash, 29) ^ (load<u64>(start) & (((<u64>1) << (length << 3)) - 1))) * 0x9e3779b97f4a7c15;
  return (hash ^ (hash >> 32)) * 0xc2b2ae3d27d4eb4f;
}

/** Runs over by up to 16 bytes, and returns the end of the copy. */
export function copyBytes(from: i32, length: i32, to: i32): i32 {
  let at = 0;
  do v128.store(to + at, v128.load(from + at));
  while ((at += 16) < length);
  return to + length;
}

export function slotHash(start: i32, length: i32, tag: i32): i32 {
  return <i32>(inline.always(hashSpan(start, length, <u64>tag)) >> 32);
}

/** Spans are hashed this many at a time, and their slots fetched together, so that the waits for memory overlap. */
const ROUND = 128;
const HASHES = memory.data(ROUND << 2);
/** Takes what was fetched, or the compiler would leave the loads out. */
const FETCHED = memory.data(4);

/** Brings into the processor's cache the slots of the first `count` of `HASHES`, and the entries that they point to. */
function fetchSlots(table: Table, count: i32): void {
  const slots = table.slots;
  const mask = table.slotMask;
  if (mask < CACHED_SLOTS) return;
  let sum = 0;
  for (let at = 0; at < count << 2; at += 4) sum += load<i32>(slots + ((load<i32>(HASHES + at) & mask) << 3));
  for (let at = 0; at < count << 2; at += 4) {
    const hash = load<i32>(HASHES + at);
    const slot = slots + ((hash & mask) << 3);
    const entry = select(max(load<i32>(slot, 4) - 1, 0), 0, load<i32>(slot) === hash) << 2;
    sum += load<i32>(table.tags + entry) + load<i32>(table.store + load<i32>(table.bounds + entry));
  }
  store<i32>(FETCHED, sum);
}

export function entryOf(table: Table, start: i32, length: i32, tag: i32, hash: i32): i32 {
  const slots = table.slots;
  const text = table.store;
  let slot = hash & table.slotMask;
  let entry = load<i32>(slots + (slot << 3), 4) - 1;
  while (entry >= 0) {
    if (load<i32>(slots + (slot << 3)) === hash) {
      const own = load<i32>(table.bounds + (entry << 2));
      if (
        load<i32>(table.bounds + (entry << 2), 4) - own === length &&
        load<i32>(table.tags + (entry << 2)) === tag &&
        inline.always(isSame(start, text + own, length))
      )
        return entry;
    }
    slot = (slot + 1) & table.slotMask;
    entry = load<i32>(slots + (slot << 3), 4) - 1;
  }
  entry = table.count++;
  const end = load<i32>(table.bounds + (entry << 2));
  inline.always(copyBytes(start, length, text + end));
  store<i32>(table.bounds + (entry << 2), end + length, 4);
  store<i32>(table.tags + (entry << 2), tag);
  store<i32>(slots + (slot << 3), hash);
  store<i32>(slots + (slot << 3), entry + 1, 4);
  return entry;
}

/** Writes the entry of each span over its tag. */
export function numberSpans(table: Table, text: i32, starts: i32, ends: i32, tags: i32, count: i32): void {
  for (; count > 0; count -= ROUND, starts += ROUND << 2, ends += ROUND << 2, tags += ROUND << 2) {
    const size = min(count, ROUND) << 2;
    for (let at = 0; at < size; at += 4) {
      const start = load<i32>(starts + at);
      const length = load<i32>(ends + at) - start;
      store<i32>(HASHES + at, inline.always(slotHash(text + start, length, load<i32>(tags + at))));
    }
    fetchSlots(table, size >> 2);
    for (let at = 0; at < size; at += 4) {
      const start = load<i32>(starts + at);
      const length = load<i32>(ends + at) - start;
      const tag = load<i32>(tags + at);
      store<i32>(tags + at, inline.always(entryOf(table, text + start, length, tag, load<i32>(HASHES + at))));
    }
  }
}

/** Adds each span as an entry without a tag or a slot, and writes its number. */
export function appendSpans(table: Table, text: i32, starts: i32, ends: i32, numbers: i32, count: i32): void {
  const first = table.count;
  const bounds = table.bounds + (first << 2);
  const own = table.store;
  let end = load<i32>(bounds);
  for (let at = 0; at < count << 2; at += 4) {
    const start = load<i32>(starts + at);
    end = inline.always(copyBytes(text + start, load<i32>(ends + at) - start, own + end)) - own;
    store<i32>(bounds + at, end, 4);
    store<i32>(numbers + at, first + (at >> 2));
  }
  memory.fill(table.tags + (first << 2), 0, count << 2);
  table.count += count;
}

/** Moves these slots into the table's, which are empty. */
export function spreadSlots(table: Table, slots: i32, slotCount: i32): void {
  for (let from = slots; from < slots + (slotCount << 3); from += 8) {
    if (load<i32>(from, 4) === 0) continue;
    let slot = load<i32>(from) & table.slotMask;
    while (load<i32>(table.slots + (slot << 3), 4) !== 0) slot = (slot + 1) & table.slotMask;
    store<i64>(table.slots + (slot << 3), load<i64>(from));
  }
}

/** Of the last call of `pickSpans`: where the text of its spans starts and ends. */
export let pickedStart = 0;
export let pickedEnd = 0;

/** Takes the spans of `rows`, of which the empty ones get no bytes, and returns how many bytes they have in all. */
export function pickSpans(
  rows: i32,
  count: i32,
  nulls: i32,
  starts: i32,
  ends: i32,
  pickedStarts: i32,
  pickedEnds: i32,
): f64 {
  let first = i32.MAX_VALUE;
  let last = 0;
  let size: i64 = 0;
  for (let at = 0; at < count << 2; at += 4) {
    const row = load<i32>(rows + at);
    const start = load<i32>(starts + (row << 2));
    const end = select(start, load<i32>(ends + (row << 2)), load<u8>(nulls + row));
    store<i32>(pickedStarts + at, start);
    store<i32>(pickedEnds + at, end);
    first = min(first, start);
    last = max(last, end);
    size += end - start;
  }
  pickedStart = first;
  pickedEnd = last;
  return <f64>size;
}

/** Whether any of these bytes is at least `least`. It may look at 15 more. */
export function hasByteFrom(start: i32, end: i32, least: u8): bool {
  let greatest = i8x16.splat(0);
  for (; start < end; start += 16) greatest = i8x16.max_u(greatest, v128.load(start));
  return v128.any_true(i8x16.ge_u(greatest, i8x16.splat(least)));
}
