/**
 * An external sort. Records go to the spill in sorted runs, with the time of every 64th noted. From those notes the
 * whole order is cut into ranges, each of which any thread can read and sort alone.
 */
import { viewOf } from '../columns/vectors.js';
import { recordsInOrder } from '../kernels/records.js';
import type { Spill } from '../storage/spill.js';
import { orderByTime } from './order.js';
import { NANOS, recordEnd, SECONDS, type RecordBuffer } from './records.js';

const PAGE_RECORDS = 64;
/** Long records make shorter pages, since a range reads up to a page too much from every run. */
const PAGE_BYTES = 6 << 10;

/** Plain data. */
export interface Run {
  readonly position: number;
  /** For each page, the time of its first record. */
  readonly seconds: Float64Array;
  readonly nanos: Int32Array;
  /** Where each page starts, and then where the last ends. */
  readonly offsets: Int32Array;
}

/** A place in the whole order, which goes by time, then by run, then by position in the run. */
interface Cut {
  readonly seconds: number;
  readonly nanos: number;
  readonly run: number;
}

/** The records from one cut to the next. Plain data. */
export interface Range {
  /** Absent at the two ends of the order. */
  readonly from?: Cut;
  readonly to?: Cut;
  /** Three numbers for each run that may have some of them: the run, a position in the spill and a length. */
  readonly slices: Float64Array;
  readonly bytes: number;
}

export function writeRun(records: RecordBuffer, spill: Spill): Run {
  const starts = records.sorted();
  const sorted = recordsInOrder(records.data.written(), starts);
  const view = viewOf(sorted);
  const offsets = pageStarts(starts);
  return {
    position: spill.write(sorted),
    seconds: Float64Array.from(offsets, (offset) => view.getFloat64(offset + SECONDS, true)),
    nanos: Int32Array.from(offsets, (offset) => view.getInt32(offset + NANOS, true)),
    offsets: Int32Array.from([...offsets, sorted.length]),
  };
}

function pageStarts(starts: Int32Array): number[] {
  const offsets: number[] = [];
  for (let first = 0, next = 0; first < starts.length; first = next) {
    offsets.push(starts[first]);
    next = Math.min(starts.length, first + PAGE_RECORDS);
    while (starts[next - 1] - starts[first] >= PAGE_BYTES) next--;
  }
  return offsets;
}

/** The runs of one sort, in the order that settles ties. */
export class SortedRuns {
  readonly bytes: number;
  /** The run of each page, with the pages in the order of their first records. */
  private readonly pages: Int32Array;

  constructor(private readonly runs: readonly Run[]) {
    const count = runs.reduce((sum, run) => sum + run.seconds.length, 0);
    const [seconds, nanos, owners] = [new Float64Array(count), new Int32Array(count), new Int32Array(count)];
    let at = 0;
    for (const [index, run] of runs.entries()) {
      seconds.set(run.seconds, at);
      nanos.set(run.nanos, at);
      owners.fill(index, at, (at += run.seconds.length));
    }
    this.pages = orderByTime(seconds, nanos, count).map((page) => owners[page]);
    this.bytes = runs.reduce((sum, { offsets }) => sum + offsets[offsets.length - 1], 0);
  }

  /** Ranges of about `bytes` each, or more where there are so many runs that most of what is read would be others'. */
  *ranges(bytes: number): Iterable<Range> {
    const { runs, pages } = this;
    const wanted = Math.max(bytes, runs.length * PAGE_BYTES);
    // For each run: how many of its pages start before the latest cut, and before the next.
    const before = new Int32Array(runs.length);
    const passed = new Int32Array(runs.length);
    let from: Cut | undefined;
    for (let at = 0; at < pages.length;) {
      let size = 0;
      for (; at < pages.length && size < wanted; at++) {
        const { offsets } = runs[pages[at]];
        const page = passed[pages[at]]++;
        size += offsets[page + 1] - offsets[page];
      }
      const run = pages[at];
      const to =
        at < pages.length
          ? { seconds: runs[run].seconds[passed[run]], nanos: runs[run].nanos[passed[run]], run }
          : undefined;
      yield { from, to, slices: this.slices(before, passed, from), bytes: size };
      before.set(passed);
      from = to;
    }
  }

  private slices(before: Int32Array, passed: Int32Array, from: Cut | undefined): Float64Array {
    const slices: number[] = [];
    for (const [run, { position, offsets }] of this.runs.entries()) {
      // The page before may reach past the cut, except in the run at one of whose pages the cut lies.
      const first = run === from?.run ? before[run] : Math.max(0, before[run] - 1);
      if (passed[run] > first)
        slices.push(run, position + offsets[first], offsets[passed[run]] - offsets[first]);
    }
    return Float64Array.from(slices);
  }
}

/** Loads a range into `records`, and returns where each of its records starts, in order. */
export function readRange({ from, to, slices }: Range, records: RecordBuffer, spill: Spill): Int32Array {
  const { data } = records;
  records.clear();
  data.reserve(slices.reduce((sum, length, at) => (at % 3 === 2 ? sum + length : sum), 0));
  for (let slice = 0; slice < slices.length; slice += 3) {
    const [run, start] = [slices[slice], data.length];
    spill.readInto(data.bytes, start, slices[slice + 1], slices[slice + 2]);
    const { view } = data;
    const end = (data.length += slices[slice + 2]);
    // In a cut's own run the slice starts or ends just at the cut, and times could not tell ties apart.
    const [low, high] = [from?.run === run ? undefined : from, to?.run === run ? undefined : to];
    let at = start;
    while (low && at < end && isBefore(view, at, run, low)) at = recordEnd(view, at);
    for (; at < end && (!high || isBefore(view, at, run, high)); at = recordEnd(view, at)) records.add(at);
  }
  return records.sorted();
}

function isBefore(view: DataView, record: number, run: number, cut: Cut): boolean {
  const seconds = view.getFloat64(record + SECONDS, true);
  if (seconds !== cut.seconds) return seconds < cut.seconds;
  const nanos = view.getInt32(record + NANOS, true);
  return nanos === cut.nanos ? run < cut.run : nanos < cut.nanos;
}
