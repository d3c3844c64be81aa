import fc from 'fast-check';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { compressSync, uncompressSync } from 'snappy';
import { describe, expect, test } from 'vitest';
import { loadCompress, loadDecompress } from '../../src/formats/parquet/codecs.js';
import { Damage } from '../../src/formats/parquet/damage.js';
import { HybridDecoder } from '../../src/formats/parquet/read/hybrid.js';
import { appendHybrid } from '../../src/formats/parquet/write/hybrid.js';
import { createDictionary } from '../../src/formats/parquet/write/dictionary.js';
import { Extremes } from '../../src/formats/parquet/write/extremes.js';
import { EACH_ROW, textEntries } from '../../src/columns/vectors.js';
import { ByteWriter } from '../../src/columns/byte-writer.js';
import { SEED } from './support.js';

test('hybrid runs of every width read back, by hyparquet and in pieces', () => {
  const runs = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 40 }))), {
    minLength: 1,
    maxLength: 700,
    size: 'max',
  });
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 28 }),
      runs,
      fc.integer({ min: 1, max: 99 }),
      (width, pairs, step) => {
        const values = Int32Array.from(
          pairs.flatMap(([value, count]) => Array(count).fill(value % 2 ** width)),
        );
        const out = new ByteWriter();
        appendHybrid(out, values, values.length, width);
        // hyparquet holds the bits in 32, which is too few for wider values.
        const theirs = width > 24 ? values : new Int32Array(values.length);
        if (width <= 24) readRleBitPackedHybrid({ view: out.view, offset: 0 }, width, theirs, out.length);
        const ours = new Int32Array(values.length);
        const decoder = new HybridDecoder(out.written(), width, 2 ** width - 1);
        for (let at = 0; at < ours.length; at += step)
          decoder.read(ours, at, Math.min(step, ours.length - at));
        return values.every((value, at) => theirs[at] === value && ours[at] === value);
      },
    ),
    { seed: SEED, numRuns: 300 },
  );
});

describe('Snappy', async () => {
  const decompress = (await loadDecompress('SNAPPY'))();
  const repetitive = fc
    .array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 90 }), fc.integer({ min: 1, max: 60 })), {
      minLength: 1,
      maxLength: 40,
    })
    .map((parts) => Buffer.concat(parts.map(([bytes, count]) => Buffer.alloc(bytes.length * count, bytes))));

  test('reads what the native library writes', () => {
    fc.assert(
      fc.property(repetitive, (bytes) => bytes.equals(decompress(compressSync(bytes), bytes.length))),
      { seed: SEED, numRuns: 1000 },
    );
  });

  test('agrees with the native library on damaged data', () => {
    const outcomes = new Set<boolean>();
    fc.assert(
      fc.property(repetitive, fc.nat(), fc.nat(255), fc.nat(3), (bytes, place, byte, cut) => {
        const whole = compressSync(bytes);
        const header = Math.ceil(Math.log2(bytes.length + 1) / 7);
        whole[header + (place % (whole.length - header))] = byte;
        const damaged = cut === 0 ? whole.subarray(0, -1) : whole;
        let expected: Buffer | undefined;
        try {
          expected = uncompressSync(damaged) as Buffer;
        } catch {
          expect(() => decompress(damaged, bytes.length)).toThrow(Damage);
        }
        outcomes.add(expected === undefined);
        return expected?.equals(decompress(damaged, bytes.length)) ?? true;
      }),
      { seed: SEED, numRuns: 2000 },
    );
    expect(outcomes.size).toBe(2);
  });

  test('writes large pages that the native library reads, and packs only those that start with a gain', async () => {
    const compress = await loadCompress('SNAPPY');
    const noise = (length) => Buffer.from(fc.sample(fc.noBias(fc.nat(255)), { seed: SEED, numRuns: length }));
    const start = noise(1 << 16);
    for (const length of [(1 << 17) - 1, 1 << 17, (1 << 17) + 1, 3 << 16, (1 << 21) + 5]) {
      const [even, uneven] = [Buffer.alloc(length, 'days'), Buffer.concat([start], length)];
      for (const bytes of [even, uneven])
        expect(bytes.equals(uncompressSync(Buffer.from(compress(bytes))) as Buffer)).toBe(true);
      expect(compress(even).length).toBeLessThan(length / 10);
      expect(compress(uneven).length > length).toBe(length >= 1 << 17);
    }
  });

  test('writes pages of longs that the native library reads, in little more than its own size', async () => {
    const compress = await loadCompress('SNAPPY');
    const steps = fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns: 40_000 });
    const shapes: [string, (at: number) => bigint][] = [
      ['ids', (at) => BigInt(at)],
      ['negative times', (at) => -(2n ** 50n) + BigInt(at * 5000 + (steps[at] % 5000))],
      ['rare leaps', (at) => BigInt(at) + (at % 97 === 0 ? BigInt(steps[at]) << BigInt(at % 33) : 0n)],
      ['runs', (at) => BigInt(at >> 6)],
      ['ids, then noise', (at) => (at < 9000 ? BigInt(at) : BigInt(steps[at]) ** 2n)],
    ];
    for (const [name, valueAt] of shapes) {
      const values = Buffer.from(BigInt64Array.from(steps, (_, at) => valueAt(at)).buffer);
      for (const levelBytes of [0, 3, 8, 70_001]) {
        const bytes = Buffer.concat([Buffer.alloc(levelBytes, 1), values]);
        const stored = Buffer.from(compress(bytes, true));
        expect(bytes.equals(uncompressSync(stored) as Buffer), name).toBe(true);
        expect(stored.length, name).toBeLessThan(compress(bytes).length + bytes.length / 20);
      }
    }
  });

  test('refuses a size that so few bytes cannot make', () => {
    const bytes = Uint8Array.of(0x80, 0x80, 0x80, 0x80, 0x04, 0, 0, 0, 0);
    expect(() => decompress(bytes, 2 ** 30)).toThrow(Damage);
  });
});

test('ints get the codes of a Map, page after page, whether they lie close together or far apart', () => {
  const near = (middle: number) => fc.integer({ min: -20, max: 20 }).map((step) => (middle + step) | 0);
  const page = fc.oneof(
    ...[near(0), near(64), near(0x7fffffff), fc.integer()].map((int) =>
      fc.array(int, { minLength: 1, size: 'medium' }),
    ),
  );
  const holds = fc.property(fc.array(page), (pages) => {
    const dictionary = createDictionary({ width: 4 });
    const known = new Map<number, number>();
    for (const ints of pages) {
      const bytes = Buffer.from(Int32Array.from([...ints, 0, 0]).buffer);
      dictionary.add({
        values: textEntries(bytes, EACH_ROW, EACH_ROW, ints.length),
        picks: EACH_ROW,
        valueCount: ints.length,
      });
      for (const int of ints) if (!known.has(int)) known.set(int, known.size);
      expect([...dictionary.codes()!.subarray(0, ints.length)]).toEqual(ints.map((int) => known.get(int)));
      dictionary.endPage();
    }
  });
  fc.assert(holds, { seed: 1, numRuns: 500 });
});

test('so do longs, also when they differ only in their high halves', () => {
  const near = (middle: bigint) => fc.bigInt(middle - 20n, middle + 20n);
  const high = fc.bigInt(0n, 3n).map((half) => half << 32n);
  const page = fc.oneof(
    ...[near(20n), near(0n), near(1n << 31n), near(1n << 32n), high].map((long) =>
      fc.array(long, { minLength: 1, size: 'medium' }),
    ),
  );
  const holds = fc.property(fc.array(page), (pages) => {
    const dictionary = createDictionary({ width: 8 });
    const known = new Map<bigint, number>();
    for (const longs of pages) {
      const bytes = Buffer.from(BigInt64Array.from([...longs, 0n, 0n]).buffer);
      const values = textEntries(bytes, EACH_ROW, EACH_ROW, longs.length);
      dictionary.add({ values, picks: EACH_ROW, valueCount: longs.length });
      for (const long of longs) if (!known.has(long)) known.set(long, known.size);
      expect([...dictionary.codes()!.subarray(0, longs.length)]).toEqual(
        longs.map((long) => known.get(long)),
      );
      dictionary.endPage();
    }
  });
  fc.assert(holds, { seed: 1, numRuns: 500 });
});

test.each([
  ['text', 0, Buffer.compare],
  ['uuid', 16, Buffer.compare],
  ['decimal', 20, (a: Buffer, b: Buffer) => a.readInt8() - b.readInt8() || Buffer.compare(a, b)],
])('the statistics of %s go by its order', (kind, width, compare) => {
  // Mostly zeros, so that values agree far into their bytes.
  const byte = fc.oneof(
    { arbitrary: fc.constant(0), weight: 15 },
    { arbitrary: fc.constantFrom(1, 0x7f, 0x80, 0xff), weight: 1 },
  );
  const value = fc
    .array(byte, { minLength: width, maxLength: width || 40, size: 'max' })
    .map((bytes) => Buffer.from(bytes));
  const holds = fc.property(fc.array(value, { minLength: 1 }), (values) => {
    const plain = new ByteWriter();
    for (const bytes of values) {
      if (width === 0) plain.append(Buffer.from(Int32Array.of(bytes.length).buffer));
      plain.append(bytes);
    }
    const extremes = new Extremes({ logical: { kind }, width, element: {} });
    extremes.observe(plain);
    const { min, max } = extremes.finish()!;
    const sorted = values.toSorted(compare);
    expect([Buffer.from(min), Buffer.from(max)]).toEqual([sorted[0], sorted.at(-1)]);
  });
  fc.assert(holds, { seed: 1, numRuns: 1000 });
});
