import type { DateFormat } from '../dates/pattern/format.js';
import { ByteWriter } from '../columns/byte-writer.js';
import { DayTable } from '../columns/day-table.js';
import type { Scratch } from '../columns/scratch.js';
import { daysOfSeconds } from './instants.js';
import { FREE_START, PADDING, sharedKernel, SLOTS } from './kernel.js';

const [SECONDS, NANOS, DAYS, DAY_TEXTS, ENDS] = SLOTS;
/** All the days' texts are copied in for each batch, so they start anew past this. */
const MAX_TEXT_BYTES = 1 << 20;

/** Writes batches in a pattern that has no zone. What depends on the day is worked out once for each day. */
export class TimeFormatter {
  private readonly parts: Int32Array;
  private readonly texts = new ByteWriter();
  private readonly days = new DayTable((epochDay) => this.addTexts(epochDay));

  constructor(private readonly format: DateFormat) {
    this.parts = Int32Array.from(
      format.parts.flatMap(({ kind, size, unitSec, cycle, zero }) => [kind, size, unitSec, cycle, zero]),
    );
  }

  /** `seconds` are those of the local clock. The rows' texts go to `out` end to end, and their ends to `ends`. */
  write(
    seconds: Float64Array,
    nanos: Int32Array,
    count: number,
    scratch: Scratch,
    out: ByteWriter,
    ends: Int32Array,
  ): void {
    const { parts, texts, format } = this;
    if (texts.length > MAX_TEXT_BYTES) {
      texts.length = 0;
      this.days.clear();
    }
    const days = daysOfSeconds(seconds, count, 0, scratch.ints());
    const dayTexts = this.days.map(days, count, scratch.ints());
    const kernel = sharedKernel();
    const textsAt = FREE_START + parts.byteLength;
    const outAt = textsAt + texts.length + PADDING;
    kernel.reserve(outAt + count * format.maxBytes + PADDING);
    kernel.exports.formatTimes(
      kernel.put(FREE_START, parts, parts.length),
      format.parts.length,
      kernel.put(SECONDS, seconds, count),
      kernel.put(NANOS, nanos, count),
      kernel.put(DAYS, days, count),
      kernel.put(DAY_TEXTS, dayTexts, count),
      count,
      kernel.put(textsAt, texts.bytes, texts.length),
      outAt,
      ENDS,
    );
    out.append(kernel.bytes.subarray(outAt, outAt + kernel.take(ENDS, ends, count)[count - 1]));
  }

  /** Adds each run's text on this day, and both names of each half day, in the parts' order and after their lengths. */
  private addTexts(epochDay: number): number {
    const { texts } = this;
    const start = texts.length;
    for (const { run, names, maxBytes } of this.format.parts) {
      for (let index = 0; index < (run ? 1 : names.length); index++) {
        texts.reserve(4 + maxBytes);
        const at = (texts.length += 4);
        if (run) texts.length = run.spell(texts.bytes, at, epochDay);
        else texts.append(names[index]);
        texts.view.setInt32(at - 4, texts.length - at, true);
      }
    }
    return start;
  }
}
