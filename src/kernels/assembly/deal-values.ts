// Deals values out to their parts.
import { copyBytes } from './span-table';

/** Adds to each part's count. */
export function countParts(parts: i32, count: i32, counts: i32): void {
  for (const end = parts + (count << 2); parts < end; parts += 4) {
    const slot = counts + (load<i32>(parts) << 2);
    store<i32>(slot, load<i32>(slot) + 1);
  }
}

/** Replaces each part by its cursor, which counts values. */
export function placeValues(parts: i32, count: i32, cursors: i32): void {
  for (const end = parts + (count << 2); parts < end; parts += 4) {
    const cursor = cursors + (load<i32>(parts) << 2);
    store<i32>(parts, load<i32>(cursor));
    store<i32>(cursor, load<i32>(cursor) + 1);
  }
}

/** For values of 4 or 8 bytes. With their places known, no store waits for the one before. */
export function scatterWords(values: i32, width: i32, places: i32, count: i32, out: i32): void {
  const end = places + (count << 2);
  if (width === 4)
    for (; places < end; places += 4, values += 4)
      store<i32>(out + (load<i32>(places) << 2), load<i32>(values));
  else
    for (; places < end; places += 4, values += 8)
      store<i64>(out + (load<i32>(places) << 3), load<i64>(values));
}

/** Each code becomes its entry of `table`, in two bytes. */
export function scatterCodes(codes: i32, table: i32, places: i32, count: i32, out: i32): void {
  for (const end = places + (count << 2); places < end; places += 4, codes += 4)
    store<u16>(out + (load<i32>(places) << 1), load<i32>(table + (load<i32>(codes) << 2)));
}

/**
 * For values of any width. With a width of 0, each starts with the length of its rest. `cursors` has each part's next
 * address, and a copy may run over by 16 bytes.
 */
export function dealSpans(values: i32, width: i32, parts: i32, count: i32, cursors: i32): void {
  for (const end = parts + (count << 2); parts < end; parts += 4) {
    const cursor = cursors + (load<i32>(parts) << 2);
    const length = width > 0 ? width : 4 + load<i32>(values);
    store<i32>(cursor, inline.always(copyBytes(values, length, load<i32>(cursor))));
    values += length;
  }
}
