// A Parquet leaf's share of each row's bytes. Each level is its repetition if the leaf repeats, its definition, and any
// value as PLAIN has it. Levels come in as bytes, and an address of 0 stands for those that are not stored: repetitions
// of a flat leaf, and definitions that are all `highest`. A width of 0 is that of texts.
import { copyBytes } from './span-table';

/** Follows the last level of a row in a leaf that repeats. No level is this high. */
const ROW_END = 0xff;

/** Of the last call of `unpackLeaf`. */
export let unpackedValues = 0;

function lengthAt(value: i32, width: i32): i32 {
  return width > 0 ? width : 4 + load<i32>(value);
}

/** Adds to each row's size. */
export function measureLeaf(
  repetitions: i32,
  definitions: i32,
  levelCount: i32,
  highest: i32,
  values: i32,
  width: i32,
  sizes: i32,
): void {
  sizes -= 4;
  for (let level = 0; level < levelCount; level++) {
    let size = repetitions ? 2 : 1;
    if (!repetitions || load<u8>(repetitions + level) === 0) {
      sizes += 4;
      size += <i32>(repetitions !== 0);
    }
    if (!definitions || load<u8>(definitions + level) === highest) {
      const length = inline.always(lengthAt(values, width));
      size += length;
      values += length;
    }
    store<i32>(sizes, load<i32>(sizes) + size);
  }
}

/** Replaces each row's size by its start, and returns the end of the last gap. */
export function spaceRows(sizes: i32, count: i32, gap: i32): i32 {
  let start = 0;
  for (const end = sizes + (count << 2); sizes < end; sizes += 4) {
    const size = load<i32>(sizes);
    store<i32>(sizes, start);
    start += size + gap;
  }
  return start;
}

/** Writes at each row's cursor, which counts from `text`, and moves that on. A copy may run over by 16 bytes. */
export function packLeaf(
  repetitions: i32,
  definitions: i32,
  levelCount: i32,
  highest: i32,
  values: i32,
  width: i32,
  cursors: i32,
  text: i32,
): void {
  for (let level = 0; level < levelCount; cursors += 4) {
    let at = text + load<i32>(cursors);
    do {
      if (repetitions) store<u8>(at++, load<u8>(repetitions + level));
      const definition = definitions ? <i32>load<u8>(definitions + level) : highest;
      store<u8>(at++, definition);
      if (definition === highest) {
        const length = inline.always(lengthAt(values, width));
        at = inline.always(copyBytes(values, length, at));
        values += length;
      }
    } while (++level < levelCount && repetitions && load<u8>(repetitions + level) > 0);
    if (repetitions) store<u8>(at++, ROW_END);
    store<i32>(cursors, at - text);
  }
}

/**
 * Reads at each row's cursor, which counts from `text`, and moves that on. Levels go out as ints, and their number is
 * returned. Texts stay where they are, with their starts in `values` and their ends in `ends`.
 */
export function unpackLeaf(
  text: i32,
  cursors: i32,
  rowCount: i32,
  highest: i32,
  width: i32,
  repetitions: i32,
  definitions: i32,
  values: i32,
  ends: i32,
): i32 {
  let level = 0;
  let count = 0;
  for (const last = cursors + (rowCount << 2); cursors < last; cursors += 4) {
    let at = text + load<i32>(cursors);
    do {
      if (repetitions) store<i32>(repetitions + (level << 2), load<u8>(at++));
      const definition = <i32>load<u8>(at++);
      store<i32>(definitions + (level++ << 2), definition);
      if (definition < highest) continue;
      const length = inline.always(lengthAt(at, width));
      if (width > 0) inline.always(copyBytes(at, width, values + count * width));
      else {
        store<i32>(values + (count << 2), at + 4 - text);
        store<i32>(ends + (count << 2), at + length - text);
      }
      at += length;
      count++;
    } while (repetitions && load<u8>(at) !== ROW_END);
    store<i32>(cursors, at - text + <i32>(repetitions !== 0));
  }
  unpackedValues = count;
  return level;
}
