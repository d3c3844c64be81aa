import { constants, crc32, deflateRawSync, gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crc32 as quickCrc32 } from '../../src/storage/gzip/crc32.js';
import { gunzipPieces } from '../../src/storage/gzip/gunzip.js';
import { unpacked } from '../../src/storage/unpack.js';

function piecesOf(bytes: Buffer, chunkBytes: number) {
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  return unpacked(chunks(), 'gzip', 'in.gz');
}

async function unpack(bytes: Buffer, chunkBytes = 1 << 18) {
  const pieces: Uint8Array[] = [];
  for await (const piece of piecesOf(bytes, chunkBytes)) pieces.push(piece);
  return Buffer.concat(pieces);
}

function unpackAtOnce(bytes: Buffer) {
  return Buffer.concat(Array.from(gunzipPieces(bytes), (piece) => Buffer.from(piece)));
}

/** Bytes of very unequal frequency, for long codes, among copies from near and far. */
function sample(seed: number, length: number, copyShare = 0.2, skew = 0.7) {
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length;) {
    if (at === 0 || random() >= copyShare) bytes[at++] = Math.log(1 - random()) / Math.log(skew);
    else {
      const distance = Math.ceil(Math.min(at, 40_000) ** random());
      for (const end = Math.min(length, at + 400 ** random()); at < end; at++)
        bytes[at] = bytes[at - distance];
    }
  }
  return bytes;
}

function member(header: Buffer, data: Buffer, text: Buffer) {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc32(text));
  trailer.writeUInt32LE(text.length, 4);
  return Buffer.concat([header, data, trailer]);
}

const [A, B, NUL] = [gzipSync('a\n'), gzipSync('b\n'), Buffer.alloc(30)];
const HEADER = A.subarray(0, 10);
const STRATEGIES = [
  constants.Z_DEFAULT_STRATEGY,
  constants.Z_FILTERED,
  constants.Z_HUFFMAN_ONLY,
  constants.Z_RLE,
  constants.Z_FIXED,
];

const packings = fc.record({
  level: fc.integer({ min: 0, max: 9 }),
  memLevel: fc.integer({ min: 1, max: 9 }),
  strategy: fc.constantFrom(...STRATEGIES),
});
const texts = (lengths: fc.Arbitrary<number>) =>
  fc
    .tuple(fc.nat(), lengths, fc.constantFrom(0, 0.02, 0.3, 0.9), fc.constantFrom(0.01, 0.6, 0.9, 0.999))
    .map((shape) => sample(...shape));

test('whatever zlib packs comes back, in chunks of any size', async () => {
  const lengths = fc.oneof(fc.nat(40), fc.integer({ min: 4700, max: 9700 }), fc.nat(700_000));
  await fc.assert(
    fc.asyncProperty(texts(lengths), packings, fc.constantFrom(97, 2048, 70_000), async (text, how, size) => {
      expect((await unpack(gzipSync(text, how), size)).equals(text)).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('damaged data is refused unless zlib too makes the same of it', () => {
  const attempt = (decode: (bytes: Buffer) => Buffer, bytes: Buffer) => {
    try {
      return decode(bytes).toString('latin1');
    } catch {
      return undefined;
    }
  };
  fc.assert(
    fc.property(texts(fc.nat(3000)), packings, fc.nat(), fc.nat(7), (text, how, at, bit) => {
      const bytes = gzipSync(text, how);
      bytes[at % Math.min(bytes.length, at % 2 ? 80 : Infinity)] ^= 1 << bit;
      expect(attempt(unpackAtOnce, bytes)).toBe(attempt(gunzipSync, bytes));
    }),
    { seed: 2, numRuns: 4000 },
  );
});

test.each([{ level: 0 }, { level: 6 }, { strategy: constants.Z_FIXED }])(
  'data packed with %o is cut short wherever it ends early',
  async (how) => {
    const bytes = gzipSync(sample(3, 900, 0.02), how);
    for (let end = 0; end < bytes.length; end++)
      await expect(unpack(bytes.subarray(0, end))).rejects.toThrow('the gzip data is cut short');
  },
);

test('a match cannot reach into the member before, though the checksum would agree', async () => {
  const text = sample(4, 500, 0);
  const second = member(HEADER, deflateRawSync(text, { dictionary: text }), text);
  await expect(unpack(Buffer.concat([gzipSync(text), second]))).rejects.toThrow('invalid compressed data');
});

test('every optional field of a header is passed over, and its checksum is checked', async () => {
  const text = Buffer.from('a,b\n');
  const fields = Buffer.concat([
    Buffer.from(HEADER).fill(0x1e, 3, 4),
    Buffer.of(0xff, 0xff),
    sample(5, 0xffff),
    Buffer.from('name.csv\0a comment\0'),
  ]);
  const withCheck = (sum: number) =>
    member(Buffer.concat([fields, Buffer.of(sum, sum >> 8)]), deflateRawSync(text), text);
  expect(await unpack(withCheck(crc32(fields)), 1000)).toEqual(text);
  await expect(unpack(withCheck(crc32(fields) ^ 1))).rejects.toThrow('incorrect header check');
});

test.each([1, 7, A.length, 1000])('members after padding are read, in chunks of %i bytes', async (size) => {
  const bytes = Buffer.concat([A, NUL, B, A, NUL.subarray(0, 1), B, Buffer.alloc(size * 200), A, NUL]);
  expect((await unpack(bytes, size)).toString()).toBe('a\nb\na\nb\na\n');
});

test.each([
  ['other bytes', Buffer.from('b,2\n'), 'other bytes follow its end'],
  ['half a member', B.subarray(0, 12), 'is cut short'],
])('%s after padding are an error', async (_, rest, reason) => {
  await expect(unpack(Buffer.concat([A, NUL, rest]))).rejects.toThrow(reason);
});

test.each([
  [5, 'incorrect data check'],
  [1, 'incorrect length check'],
])('a wrong byte %i from the end of a long member is found', async (back, reason) => {
  const bytes = gzipSync(sample(6, 1 << 20));
  bytes[bytes.length - back] ^= 1;
  await expect(unpack(bytes)).rejects.toThrow(reason);
});

test('streams that take turns keep apart, also after one was left unfinished', async () => {
  const wanted = [7, 8, 9].map((seed) => sample(seed, 600_000));
  const left = piecesOf(gzipSync(wanted[0]), 5000);
  await left.next();
  await left.return!();
  const got = await Promise.all(wanted.map((text) => unpack(gzipSync(text), 5000)));
  expect(got.map((text, at) => text.equals(wanted[at]))).toEqual([true, true, true]);
});

test("the quick CRC-32 is zlib's, around every size at which it changes its way", () => {
  const bytes = Uint8Array.from({ length: 200_000 }, (_, at) => Math.imul(at, at + 0x9e3779b1) >>> 11);
  for (const length of [0, 1 << 16, (1 << 16) + 4800, 1 << 17, 199_000])
    for (const more of [0, 1, 15, 16, 17]) {
      const own = bytes.subarray(3, 3 + length + more);
      expect(quickCrc32(own)).toBe(crc32(own));
    }
});
