import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findZone, zoneNames } from '../../src/dates/zone.js';
import { dayOf, secondsOf } from './support.js';

/** The slow twin: the wall clock that Intl shows, less the instant. */
function intlOffsets(timeZone) {
  const numeric = Object.fromEntries(
    ['year', 'month', 'day', 'hour', 'minute', 'second'].map((field) => [field, 'numeric']),
  );
  const format = new Intl.DateTimeFormat('en-US', { ...numeric, timeZone, hourCycle: 'h23' });
  return (epochSec) => {
    const [month, day, year, ...clock] = format
      .format(epochSec * 1000)
      .match(/\d+/g)
      .map(Number);
    return Date.UTC(year, month - 1, day, ...clock) / 1000 - epochSec;
  };
}

test('offsets agree with Intl in every zone, also on both sides of a change', () => {
  const spans = [
    ['0200', '9999'],
    ['1850', '2100'],
    ['1970', '2040'],
  ];
  const instants = spans
    .flatMap(([from, to]) =>
      fc.sample(fc.noBias(fc.integer({ min: secondsOf(from), max: secondsOf(to) })), {
        seed: 1,
        numRuns: 10,
      }),
    )
    .sort((a, b) => a - b);
  const wrong = [];
  for (const id of zoneNames()) {
    const zone = findZone(id);
    // EST, MST and HST are plain offsets in Java.
    if (zone.id.startsWith('-')) continue;
    const expected = intlOffsets(zone.id);
    const probes = instants.flatMap((high, index) => {
      let low = instants[index - 1] ?? high;
      if (zone.offsetAt(low) === zone.offsetAt(high)) return [high];
      while (high - low > 1) {
        const middle = Math.floor((low + high) / 2);
        if (zone.offsetAt(middle) === zone.offsetAt(low)) low = middle;
        else high = middle;
      }
      return [instants[index], low, high];
    });
    wrong.push(...probes.filter((sec) => zone.offsetAt(sec) !== expected(sec)).map((sec) => [id, sec]));
  }
  expect(wrong).toEqual([]);
}, 60_000);

test("Boa Vista's one week of summer time in 2000 is not missed", () => {
  const offsets = ['07', '11', '16'].map((day) =>
    findZone('America/Boa_Vista').offsetAt(secondsOf(`2000-10-${day}`)),
  );
  expect(offsets).toEqual([-14_400, -10_800, -14_400]);
});

test('a skipped time moves forward, and a repeated one is the earlier unless the later is preferred', () => {
  const zone = findZone('America/Los_Angeles');
  expect(zone.toEpochSec(secondsOf('2024-03-10T02:30Z'))).toBe(secondsOf('2024-03-10T03:30-07:00'));
  expect(zone.toEpochSec(secondsOf('2024-11-03T01:30Z'))).toBe(secondsOf('2024-11-03T01:30-07:00'));
  expect(zone.toEpochSec(secondsOf('2024-11-03T01:30Z'), -28_800)).toBe(secondsOf('2024-11-03T01:30-08:00'));
});

test.each([
  ['America/Sao_Paulo', '2018-11-04', '2018-11-04T01:00-02:00'],
  ['America/Toronto', '1919-03-31', '1919-03-31T00:30-04:00'],
  ['Pacific/Apia', '2011-12-30', '2011-12-31T00:00+14:00'],
])('%s skipped the midnight of %s', (id, day, start) => {
  expect(findZone(id).startOfDay(dayOf(day))).toBe(secondsOf(start));
});

test("ids are Java's", () => {
  const ids = ['+8', '+1:3', 'GMT-0', 'UTC+0530', '-00:00', 'PST', 'Asia/Kolkata'];
  expect(ids.map((id) => findZone(id).id)).toEqual([
    '+08:00',
    '+01:03',
    'GMT',
    'UTC+05:30',
    'Z',
    'America/Los_Angeles',
    'Asia/Kolkata',
  ]);
  expect(['utc', 'z', '+800', '+18:01', 'asia/kolkata', 'PDT', 'constructor', ''].filter(findZone)).toEqual(
    [],
  );
});
