import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findZone } from '../../src/dates/zone.js';
import { readerOf, readWith } from './support.js';

test('the word-at-a-time path agrees with the pattern, whichever byte is spoiled', () => {
  const [fast, slow] = [readerOf('iso'), readerOf('yyyy-MM-dd[ HH:mm:ss]')];
  for (const text of ['2023-04-11', '2023-04-11 17:30:45']) {
    for (let at = 0; at < text.length; at++) {
      for (let byte = 0x21; byte < 256; byte++) {
        const bytes = Buffer.from(text);
        bytes[at] = byte;
        // These spell other things that only ISO allows: an offset, a fraction, a T, a trimmed end.
        if ('+-.TZ\x7f'.includes(String.fromCharCode(byte))) continue;
        const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
        const [got, expected] = [fast, slow].map(
          (reader) => reader.read(bytes, view, 0, bytes.length) && reader.epochSec,
        );
        if (got !== expected) expect.fail(`${bytes.toString('latin1')}: ${got}, not ${expected}`);
      }
    }
  }
});

test.each([
  ['iso', '2023-04-11T17:30Z', '2023-04-11 17:30:00'],
  ['iso', '2023', null],
  ['iso', '202001', null],
  ['iso', '10:11', null],
  ['iso', '0000-01-01', null],
  ['dd.MM.yyyy', ' 05.03.2024 ', '2024-03-05 00:00:00'],
  ['epoch-s', '1709640000.25', '2024-03-05 12:00:00.25'],
  ['epoch-ms', '-1', '1969-12-31 23:59:59.999'],
  ['epoch-ms', '1.70964E+12', '2024-03-05 12:00:00'],
  ['epoch-us', '253402300799999999', '9999-12-31 23:59:59.999999'],
  ['epoch-ns', '-1', '1969-12-31 23:59:59.999999'],
  ['epoch-s', '1e999', null],
  ['excel', '45356.333333333', '2024-03-05 08:00:00'],
  ['excel', '45356,75', '2024-03-05 18:00:00'],
  ['excel', '45356.9999999999', '2024-03-06 00:00:00'],
  ['excel', '45,356', null],
  ['excel', '59', '1900-02-28 00:00:00'],
  ['excel', '60', null],
  ['excel', '61', '1900-03-01 00:00:00'],
  ['excel-1904', '0', '1904-01-01 00:00:00'],
])('%s reads %j as %s', (pattern, text, expected) => {
  expect(readWith(readerOf(pattern), text)).toBe(expected);
});

test('nanoseconds since the epoch are exact', () => {
  const reader = readerOf('epoch-ns');
  const exact = fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n), (nanos) => {
    expect(reader.readText(String(nanos))).toBe(true);
    const lost = nanos - BigInt(reader.epochSec) * 1_000_000_000n - BigInt(reader.nano);
    expect(lost >= 0n && lost < 1000n).toBe(true);
  });
  fc.assert(exact, { seed: 1, numRuns: 1000 });
});

test('an epoch count is an instant, and a serial day is a wall clock', () => {
  const options = { zone: findZone('Europe/Berlin'), ignoreOffset: true };
  expect(readWith(readerOf('epoch-s', options), '0')).toBe('1970-01-01 00:00:00');
  expect(readWith(readerOf('excel', options), '25569')).toBe('1969-12-31 23:00:00');
});

test('offsets are applied and remembered', () => {
  const reader = readerOf('iso');
  reader.readText('2024-03-05 12:00:00 IST');
  expect(reader).toMatchObject({
    sawOffset: true,
    offsetChangedDay: false,
    zoneWarning: 'IST means several zones; it is read as Asia/Kolkata, as in Spark',
    hadTime: true,
  });
  reader.readText('2024-03-05 23:00:00-05:00');
  reader.readText('2024-03-05');
  expect(reader).toMatchObject({ sawOffset: true, offsetChangedDay: true, hadTime: false });
  expect(readWith(readerOf('iso', { ignoreOffset: true }), '2024-03-05 23:00:00-05:00')).toBe(
    '2024-03-05 23:00:00',
  );
});

test('two-digit years', () => {
  const reader = readerOf('yy', { centuryStart: 1930 });
  expect(['29', '30'].map((text) => readWith(reader, text).slice(0, 4))).toEqual(['2029', '1930']);
  expect(reader.latestTwoDigitYear).toBe(2029);
});

test.each([
  ['iso', '2024-02-30', 'is not a date: February 2024 has 29 days'],
  ['iso', '2024-02-03 24:00:00', 'is not a date: there is no hour 24'],
  ['iso', '2024-02-03 10:00:00 Mars', 'is not a date: "Mars" is not a time zone'],
  ['iso', 'soon', 'is not a date like 2024-01-31 or 2024-01-31 17:30:00'],
  ['MM/dd/yyyy', '1/2/2024', 'does not fit the pattern "MM/dd/yyyy"'],
  ['MM/dd/yyyy', '13/02/2024', 'is not a date: there is no month 13'],
  [['yyyy', 'MM/yyyy'], 'x', 'fits none of the patterns "yyyy", "MM/yyyy"'],
  ['epoch-s', '1709640000000', 'is outside the range of dates'],
])('%s explains %j', (pattern, text, reason) => {
  expect(readerOf(pattern).explain(text)).toBe(reason);
});
