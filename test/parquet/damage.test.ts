import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { StructReader } from '../../src/formats/parquet/struct-reader.js';
import { decode, encoded } from '../../src/formats/parquet/thrift.js';
import { DataError } from '../../src/shared/errors.js';
import { run } from '../../src/library/run.js';
import { datepipe, scratch } from '../support/command.js';
import { discard, INT, parquetOf, rowsOf, sample, SEED, seeded, written } from './support.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 30);
const JOBS = [
  { outputFormat: 'jsonl' },
  { outputFormat: 'parquet' },
  { outputFormat: 'parquet', compression: 'gzip' },
] as const;

test.each([
  'arrow-v2',
  'arrow-nanos',
  'duckdb',
  'fastparquet',
  'pandas',
  'polars',
  'spark-int96',
  'spark-julian',
])('changed bytes in %s.parquet give a result or an error that names the file', async (name) => {
  const whole = sample(`${name}.parquet`);
  const footerStart = whole.length - 8 - whole.readUInt32LE(whole.length - 8);
  const input = join(scratch(), 'in.parquet');
  const random = seeded(SEED);
  const strays = new Set<string>();
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = Buffer.from(whole);
    // Much of a footer's end is text, in which a change does little.
    const [start, length] =
      round % 2 ? [4, footerStart] : [footerStart, (whole.length - footerStart) >> random(2)];
    for (let left = 1 + random(3); left > 0; left--) bytes[start + random(length)] ^= 1 << random(8);
    writeFileSync(input, bytes);
    for (const job of JOBS) {
      await run({ input, output: discard(), steps: [], threads: 1, ...job }).catch((error) => {
        refused++;
        if (!(error instanceof DataError && error.file === input))
          strays.add(error.stack.split('\n').slice(0, 3).join());
      });
    }
  }
  expect([...strays]).toEqual([]);
  expect(refused).toBeGreaterThan(0);
});

test('a field that no number can name is left out of the copy', async () => {
  const input = parquetOf({ n: [INT, [7]] });
  const name = input.indexOf('\x18\x01n', input.length - 8 - input.readUInt32LE(input.length - 8), 'latin1');
  // After the column's name: an i32 of 1, in the field numbered 0.
  const odd = Buffer.concat([input.subarray(0, name + 3), Buffer.of(0x05, 0, 2), input.subarray(name + 3)]);
  odd.writeUInt32LE(input.readUInt32LE(input.length - 8) + 3, odd.length - 8);
  expect(await rowsOf(written(scratch(), [], odd))).toEqual([{ n: 7 }]);
});

const whole = sample('duckdb.parquet');
const withTail = (tail: Buffer) => Buffer.concat([whole.subarray(0, -tail.length), tail]);

test.each([
  ['cut short', whole.subarray(0, 500), 'the Parquet file is cut short: it has no footer'],
  ['only a magic', whole.subarray(0, 4), 'the Parquet file is cut short: it has no footer'],
  [
    'encrypted',
    Buffer.concat([Buffer.from('PARE'), withTail(Buffer.from('PARE')).subarray(4)]),
    'the Parquet file is encrypted',
  ],
  [
    'boastful',
    withTail(Buffer.from('\xff\xff\xff\x7fPAR1', 'latin1')),
    'the Parquet file is damaged: its footer claims to be 2147483647 bytes long',
  ],
])('a file that is %s', (_, bytes, reason) => {
  const { status, stderr } = datepipe(['in.parquet'], { cwd: scratch({ 'in.parquet': bytes }) });
  expect([status, stderr.split('\n')[0]]).toEqual([1, `datepipe: in.parquet: ${reason}`]);
});

test('a number of more than ten bytes is damage, also in a part of the footer that is passed over', () => {
  const structOf = (numberBytes: number) => Uint8Array.of(0x16, ...Array(numberBytes - 1).fill(0x80), 1, 0);
  expect(decode(encoded('struct'), structOf(10))).toHaveLength(12);
  expect(() => decode(encoded('struct'), structOf(11))).toThrow('its metadata cannot be read');
  expect(new StructReader(Buffer.from(structOf(10))).open(0)).toBe(12);
  expect(() => new StructReader(Buffer.from(structOf(11))).open(0)).toThrow('its metadata cannot be read');
});

test('both walkers of a footer take a length that is padded to ten bytes', () => {
  const struct = Buffer.of(0x18, 0x81, ...Array(8).fill(0x80), 0, 0x76, 0);
  expect(new StructReader(struct).open(0)).toBe(13);
  expect(decode(encoded('struct'), struct)).toHaveLength(13);
});

test.each([
  ['structs nested without end', Array(100_000).fill(0x1c)],
  ['a list of 2^62 structs', [0x19, 0xfc, ...Array(8).fill(0x80), 0x40, 0, 0]],
  ['a list of 2^62 booleans', [0x19, 0xf1, ...Array(8).fill(0x80), 0x40, 1, 0]],
  ['a text of 2^32 bytes', [0x18, 0x80, 0x80, 0x80, 0x80, 0x10, 0]],
  ['a double that is cut short', [0x17, 1, 2, 0]],
  ['no end', [0x15, 2]],
])('a footer with %s is damage', (_, bytes) => {
  expect(() => new StructReader(Buffer.from(bytes)).open(0)).toThrow('its metadata cannot be read');
});

test('a page that does not match its checksum fails when it is decoded', () => {
  const cwd = scratch();
  const bytes = written(cwd, ['--compression', 'none'], 'n,word\n1,hello\n');
  bytes[bytes.indexOf('hello')] ^= 1;
  const { status, stderr } = datepipe([], { input: bytes });
  expect(status).toBe(1);
  expect(stderr).toContain('column "word": the Parquet file is damaged: a page does not match its checksum');
  expect(datepipe(['--drop', 'word'], { input: bytes }).stdout).toBe('n\n1\n');
});
