// Writes timestamps in a pattern. dates/pattern/format.ts explains the parts, and ../format.ts lays out the memory.
import { longOf } from './instants';

const DAY_RUN = 0;
const CLOCK = 1;
const BYTE = 2;
const NUMBER = 3;
const FRACTION = 4;
/** A part is its kind, size, unit, cycle and zero. */
const PART_BYTES = 20;

/** `dayTexts[row]` is where, within `texts`, the texts of the row's day lie in turn, each after its length. */
export function formatTimes(
  parts: i32,
  partCount: i32,
  seconds: i32,
  nanos: i32,
  days: i32,
  dayTexts: i32,
  count: i32,
  texts: i32,
  out: i32,
  ends: i32,
): void {
  const partsEnd = parts + partCount * PART_BYTES;
  let at = out;
  for (let row = 0; row < count; row++) {
    const second = <u32>(longOf(load<f64>(seconds + (row << 3))) - <i64>load<i32>(days + (row << 2)) * 86400);
    let text = texts + load<i32>(dayTexts + (row << 2));
    for (let part = parts; part < partsEnd; part += PART_BYTES) {
      const kind = load<i32>(part);
      const size = load<i32>(part, 4);
      if (kind === DAY_RUN) {
        at = inline.always(copyText(text, at));
        text += 4 + load<i32>(text);
      } else if (kind === CLOCK) {
        store<u64>(at, inline.always(clockOf(second)));
        at += 8;
      } else if (kind === BYTE) store<u8>(at++, size);
      else if (kind === NUMBER) {
        const turns = (second / load<u32>(part, 8)) % load<u32>(part, 12);
        const value = select(turns, load<u32>(part, 16), turns !== 0);
        const skipped = select(2 - size, 0, value < 10);
        store<u16>(at, inline.always(pair(value)) >> (skipped << 3));
        at += 2 - skipped;
      } else if (kind === FRACTION) {
        const micro = load<u32>(nanos + (row << 2)) / 1000;
        store<u32>(at, pair(micro / 10000) | (pair((micro / 100) % 100) << 16));
        store<u64>(at, (<u64>pair(micro % 100)) | 0x3030300000, 4);
        at += size;
      } else {
        const afternoon = text + 4 + load<i32>(text);
        at = copyText(select(text, afternoon, second < 43200), at);
        text = afternoon + 4 + load<i32>(afternoon);
      }
    }
    store<i32>(ends + (row << 2), at - out);
  }
}

function copyText(text: i32, to: i32): i32 {
  const length = load<i32>(text);
  v128.store(to, v128.load(text, 4));
  for (let done = 16; done < length; done += 16) v128.store(to + done, v128.load(text + done, 4));
  return to + length;
}

/** HH:mm:ss. The three numbers lie where their digits will, and are divided by ten at once. */
function clockOf(second: u32): u64 {
  const minutes = second / 60;
  const hours = minutes / 60;
  const numbers =
    (<u64>hours) | ((<u64>(minutes - hours * 60)) << 24) | ((<u64>(second - minutes * 60)) << 48);
  const tens = ((numbers * 103) >> 10) & 0x000f00000f00000f;
  return tens | ((numbers - tens * 10) << 8) | 0x30303a30303a3030;
}

/** The two digits of 0 to 99. */
function pair(value: u32): u32 {
  const tens = (value * 103) >> 10;
  return 0x3030 + tens + ((value - tens * 10) << 8);
}
