import { compress, init } from '@bokuweb/zstd-wasm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadDecompress } from '../../src/formats/parquet/codecs.js';
import { Damage } from '../../src/formats/parquet/damage.js';
import { createZstdDecoder } from '../../src/storage/zstd.js';

await init();
const decompress = (await loadDecompress('ZSTD'))();

/** Words of a skewed vocabulary, which between them call for every kind of block, literal and table. */
const pages = (mostBits) =>
  fc
    .record({
      seed: fc.integer({ min: 1 }),
      bits: fc.noBias(fc.integer({ min: 0, max: mostBits })),
      alphabet: fc.constantFrom(1, 2, 10, 60, 256),
      words: fc.constantFrom(1, 3, 200, 50_000),
      longest: fc.constantFrom(1, 4, 8, 40, 3000),
    })
    .map(({ seed, bits, alphabet, words, longest }) => {
      const random = () => (seed = (seed * 48_271) % 0x7fffffff || 1) / 0x7fffffff;
      const letters = Buffer.alloc(words + longest).map(() => random() ** 2 * alphabet);
      const page = Buffer.alloc(Math.floor(2 ** (bits + random())));
      for (let at = 0; at < page.length;) {
        const word = Math.floor(random() ** 2 * words);
        at += letters.copy(page, at, word, word + 1 + ((word * 7) % longest));
      }
      return page;
    });
const levels = fc.constantFrom(-3, 1, 3, 7, 16);

test('what libzstd writes at any level reads back', () => {
  const readsBack = fc.property(pages(18), levels, (page, level) =>
    page.equals(decompress(compress(page, level), page.length)),
  );
  fc.assert(readsBack, { seed: 1, numRuns: 600 });
});

test('damaged data is refused, or gives what libzstd gives or what was written', async () => {
  const outcomes = new Set();
  const agrees = fc.asyncProperty(pages(11), levels, fc.nat(), fc.nat(7), async (page, level, place, bit) => {
    const damaged = compress(page, level);
    damaged[place % damaged.length] ^= 1 << bit;
    let own;
    try {
      own = Buffer.from(decompress(damaged, page.length));
    } catch (error) {
      expect(error).toBeInstanceOf(Damage);
    }
    outcomes.add(!own ? 'refused' : own.equals(page) ? 'whole' : 'changed');
    if (!own || own.equals(page)) return;
    const library = await createZstdDecoder();
    expect(Buffer.concat(Array.from(library.decode(damaged), (piece) => piece.slice())).equals(own)).toBe(
      true,
    );
    library.close();
  });
  await fc.assert(agrees, { seed: 1, numRuns: 3000 });
  expect(outcomes.size).toBe(3);
});

const CHECKED = [
  ['28b52ffd2403190000323032fd6472d9', 3],
  ['28b52ffd242f8d000058323032342d30332d30352c01004d162f3bb7bfcd', 47],
] as const;

test.each(CHECKED)('the checksum of %s is verified', (hex, size) => {
  const frame = Buffer.from(hex, 'hex');
  expect(Buffer.from(decompress(frame, size))).toEqual(Buffer.alloc(size, '2024-03-05,'));
  frame[10] ^= 1;
  expect(() => decompress(frame, size)).toThrow(Damage);
});

test('a page may have several frames, and some to skip, but no other size', () => {
  const skipped = Buffer.from('532a4d1802000000ffff', 'hex');
  const page = Buffer.concat([compress(Buffer.from('one,'), 3), skipped, compress(Buffer.from('two'), 3)]);
  expect(Buffer.from(decompress(page, 7)).toString()).toBe('one,two');
  for (const size of [6, 8, 2 ** 30]) expect(() => decompress(page, size)).toThrow(Damage);
  expect(() => decompress(page.subarray(0, -1), 7)).toThrow(Damage);
});
