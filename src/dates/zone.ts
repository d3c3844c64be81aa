import { DAYS_PER_CYCLE, SECONDS_PER_DAY } from './civil.js';
import { offsetText, parseOffset } from './offset.js';
import { knownRegionIds, SHORT_IDS } from './zone-ids.js';

/** No zone has changed its offset twice within six days, so a window holds at most one change. */
const WINDOW_SEC = 5 * SECONDS_PER_DAY;
/** 1840-01-01. Until then every place kept its local mean time. */
const FIRST_SEC = -47_482 * SECONDS_PER_DAY;
/** 2100-01-01. From then on every zone follows a yearly rule, and so repeats with the calendar. */
const REPEATS_FROM_SEC = 47_482 * SECONDS_PER_DAY;
const CYCLE_SEC = DAYS_PER_CYCLE * SECONDS_PER_DAY;
const END_SEC = REPEATS_FROM_SEC + CYCLE_SEC;
const WINDOW_COUNT = Math.ceil((END_SEC - FIRST_SEC) / WINDOW_SEC);
/** Added to a stored offset to make it positive. */
const OFFSET_BIAS = SECONDS_PER_DAY;

/** A time zone with Java's rules. Offsets are seconds east of UTC. */
export class Zone {
  /**
   * Per window: 0 until first asked for, a biased offset if that holds throughout, else the complement
   * of an index into `changes`.
   */
  private readonly windows: Int32Array;
  /** Triples: seconds into the window, the offset before, the offset after. */
  private readonly changes: number[] = [];
  private format: Intl.DateTimeFormat | undefined;

  constructor(
    /** As Java prints it: `PST` is `America/Los_Angeles`, `+8` is `+08:00`. */
    readonly id: string,
    readonly fixedOffsetSec: number | undefined,
  ) {
    this.windows = new Int32Array(fixedOffsetSec === undefined ? WINDOW_COUNT : 0);
  }

  offsetAt(epochSec: number): number {
    if (this.fixedOffsetSec !== undefined) return this.fixedOffsetSec;
    const sinceFirstSec =
      (epochSec >= FIRST_SEC && epochSec < END_SEC ? epochSec : fold(epochSec)) - FIRST_SEC;
    const window = (sinceFirstSec / WINDOW_SEC) | 0;
    const entry = this.windows[window] || this.learn(window);
    if (entry > 0) return entry - OFFSET_BIAS;
    const change = ~entry;
    return this.changes[sinceFirstSec - window * WINDOW_SEC < this.changes[change] ? change + 1 : change + 2];
  }

  /** The day that calendars show at this instant. */
  dayOf(epochSec: number): number {
    return Math.floor((epochSec + this.offsetAt(epochSec)) / SECONDS_PER_DAY);
  }

  /**
   * The instant at which clocks show `localSec`. A skipped time moves forward by the length of the gap. A
   * repeated one is the earlier instant, unless `preferredOffsetSec` is the later one's offset.
   */
  toEpochSec(localSec: number, preferredOffsetSec?: number): number {
    if (this.fixedOffsetSec !== undefined) return localSec - this.fixedOffsetSec;
    const before = this.offsetAt(localSec - SECONDS_PER_DAY);
    const after = this.offsetAt(localSec + SECONDS_PER_DAY);
    if (before === after || this.offsetAt(localSec - after) !== after) return localSec - before;
    const repeated = this.offsetAt(localSec - before) === before;
    return localSec - (repeated && preferredOffsetSec !== after ? before : after);
  }

  /** The first instant of a day, which is the end of the gap where midnight was skipped. */
  startOfDay(epochDay: number): number {
    const midnightSec = epochDay * SECONDS_PER_DAY;
    const epochSec = this.toEpochSec(midnightSec);
    const skippedSec = epochSec + this.offsetAt(epochSec) - midnightSec;
    if (skippedSec === 0) return epochSec;
    return findChange(epochSec - skippedSec, epochSec, (sec) => this.offsetAt(sec));
  }

  private learn(window: number): number {
    const startSec = FIRST_SEC + window * WINDOW_SEC;
    const endSec = startSec + WINDOW_SEC;
    const before = this.steadyOffset(window - 1) ?? this.askIntl(startSec);
    const after = this.steadyOffset(window + 1) ?? this.askIntl(endSec);
    if (before === after) return (this.windows[window] = before + OFFSET_BIAS);
    const changeSec = findChange(startSec, endSec, (sec) => this.askIntl(sec));
    this.windows[window] = ~this.changes.length;
    this.changes.push((changeSec - startSec) | 0, before, after);
    return this.windows[window];
  }

  /** Neighbouring windows share an end, which saves half the questions to Intl. */
  private steadyOffset(window: number): number | undefined {
    const entry = this.windows[window];
    return entry > 0 ? entry - OFFSET_BIAS : undefined;
  }

  private askIntl(epochSec: number): number {
    this.format ??= offsetFormat(this.id);
    const text = this.format.format(epochSec * 1000);
    return parseOffset(text.slice(text.indexOf('GMT') + 3).replace('−', '-')) ?? 0;
  }
}

/** An instant inside the windows that has the same offset as `epochSec`. */
function fold(epochSec: number): number {
  if (!(epochSec >= FIRST_SEC)) return FIRST_SEC;
  return epochSec - Math.floor((epochSec - REPEATS_FROM_SEC) / CYCLE_SEC) * CYCLE_SEC;
}

/** The first second after `lowSec`, up to `highSec`, with another offset. */
function findChange(lowSec: number, highSec: number, offsetAt: (epochSec: number) => number): number {
  const before = offsetAt(lowSec);
  while (highSec - lowSec > 1) {
    const middleSec = Math.floor((lowSec + highSec) / 2);
    if (offsetAt(middleSec) === before) lowSec = middleSec;
    else highSec = middleSec;
  }
  return highSec;
}

function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  // Naming one cheap field keeps Intl from printing the whole date.
  return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset', second: 'numeric' });
}

export const UTC = new Zone('UTC', 0);

const regions = new Map<string, Zone>();
/** By spelling. Cells can spell offsets in very many ways, so this one is emptied when full. */
const recent = new Map<string, Zone | undefined>();
const MAX_RECENT = 4096;

/** The zone that Spark takes `id` for. */
export function findZone(id: string): Zone | undefined {
  if (id === 'UTC') return UTC;
  let zone = recent.get(id);
  if (zone || recent.has(id)) return zone;
  const padded = id.replace(/([+-])(\d):/, '$10$2:').replace(/([+-]\d\d):(\d)$/, '$1:0$2');
  const javaId = Object.hasOwn(SHORT_IDS, padded) ? SHORT_IDS[padded] : padded;
  zone = offsetZone(javaId) ?? regionZone(javaId);
  if (recent.size === MAX_RECENT) recent.clear();
  recent.set(id, zone);
  return zone;
}

function offsetZone(id: string): Zone | undefined {
  if (id === 'Z' || id === 'UT') return new Zone(id, 0);
  const [, prefix = '', offset = ''] = /^(UTC|GMT|UT)?([+-].*)$/.exec(id) ?? [];
  const offsetSec = parseOffset(offset);
  if (offsetSec === undefined) return undefined;
  return new Zone(offsetSec === 0 ? prefix || 'Z' : prefix + offsetText(offsetSec), offsetSec);
}

function regionZone(id: string): Zone | undefined {
  if (!regions.has(id) && (knownRegionIds().has(id) || isNewerRegion(id))) {
    regions.set(id, new Zone(id, fixedOffsetOfRegion(id)));
  }
  return regions.get(id);
}

let intlRegionIds: string[] | undefined;

/** A zone that was founded after the list of ids was made. */
function isNewerRegion(id: string): boolean {
  return id.includes('/') && (intlRegionIds ??= Intl.supportedValuesOf('timeZone')).includes(id);
}

function fixedOffsetOfRegion(id: string): number | undefined {
  const match = /^(?:Etc\/)?(?:GMT([+-]?\d+)?|UTC|UCT|Greenwich|Universal|Zulu)$/.exec(id);
  // The sign in Etc/GMT+5 is POSIX's: west is positive.
  return match ? (Number(match[1] ?? 0) * -3600) | 0 : undefined;
}

export function zoneNames(): string[] {
  return [...knownRegionIds(), ...Object.keys(SHORT_IDS)];
}
