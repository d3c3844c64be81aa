import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileFormat } from '../../src/dates/pattern/format.js';
import { UTC } from '../../src/dates/zone.js';
import { TimeFormatter } from '../../src/kernels/format.js';
import { ByteWriter } from '../../src/columns/byte-writer.js';
import { Scratch } from '../../src/columns/scratch.js';

const PIECES =
  "H HH h hh K KK k kk m mm s ss S SSS SSSSSS SSSSSSSSS a HH:mm:ss yyyy MMMM d EEEE : 'T' '時'".split(' ');
const pattern = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 })
  .map((pieces) => pieces.join('-'));
const instant = fc.tuple(
  fc.integer({ min: -800_000, max: 3_100_000 }),
  fc.integer({ min: 0, max: 86_399 }),
  fc.integer({ min: 0, max: 999_999 }),
);

test('a batch is written as its rows are one by one', () => {
  const property = fc.property(
    pattern,
    fc.constantFrom(undefined, 'ja', 'es'),
    fc.array(instant, { minLength: 1, maxLength: 50 }),
    (text, locale, rows) => {
      const format = compileFormat(text, { zone: UTC, locale });
      const seconds = Float64Array.from(rows, ([day, second]) => day * 86_400 + second);
      const nanos = Int32Array.from(rows, ([, , micro]) => micro * 1000);
      const [out, ends] = [new ByteWriter(), new Int32Array(rows.length)];
      new TimeFormatter(format).write(seconds, nanos, rows.length, new Scratch(), out, ends);
      const written = rows.map((_, row) => out.bytes.toString('utf8', ends[row - 1] ?? 0, ends[row]));
      expect(written).toEqual(rows.map((_, row) => format.text(seconds[row], nanos[row])));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('every second of a day has its clock', () => {
  const formatter = new TimeFormatter(compileFormat('HH:mm:ss', { zone: UTC, locale: undefined }));
  const [out, ends] = [new ByteWriter(), new Int32Array(3600)];
  for (let hour = 0; hour < 24; hour++) {
    const seconds = Float64Array.from(ends, (_, second) => hour * 3600 + second);
    out.length = 0;
    formatter.write(seconds, new Int32Array(3600), 3600, new Scratch(), out, ends);
    const clocks = Array.from(seconds, (second) => new Date(second * 1000).toISOString().slice(11, 19));
    expect(out.written().toString()).toBe(clocks.join(''));
  }
});
