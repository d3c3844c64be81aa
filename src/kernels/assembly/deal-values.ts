// Deals values out to their parts. `cursors` has each part's next address. A copy may run over by up to 16 bytes.
import { copyBytes } from './span-table';

/** Adds to each part's count. */
export function countParts(parts: i32, count: i32, counts: i32): void {
  for (const end = parts + (count << 2); parts < end; parts += 4) {
    const slot = counts + (load<i32>(parts) << 2);
    store<i32>(slot, load<i32>(slot) + 1);
  }
}

/** Takes the first `width` bytes, at most 8, of every `stride`. */
export function dealWords(values: i32, stride: i32, width: i32, parts: i32, count: i32, cursors: i32): void {
  for (const end = parts + (count << 2); parts < end; parts += 4, values += stride) {
    const cursor = cursors + (load<i32>(parts) << 2);
    const to = load<i32>(cursor);
    store<i32>(cursor, to + width);
    store<u64>(to, load<u64>(values));
  }
}

/** For values of any width. With a width of 0, each starts with the length of its rest. */
export function dealSpans(values: i32, width: i32, parts: i32, count: i32, cursors: i32): void {
  for (const end = parts + (count << 2); parts < end; parts += 4) {
    const cursor = cursors + (load<i32>(parts) << 2);
    const length = width > 0 ? width : 4 + load<i32>(values);
    store<i32>(cursor, inline.always(copyBytes(values, length, load<i32>(cursor))));
    values += length;
  }
}
