import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteWriter } from '../../src/columns/byte-writer.js';
import { Scratch } from '../../src/columns/scratch.js';
import { textEntries } from '../../src/columns/vectors.js';
import { valueReader } from '../../src/formats/parquet/read/encodings.js';
import { LeafUnpacker, packRows, unpackRows } from '../../src/formats/parquet/read/leaf-rows.js';
import { ValueBuffer } from '../../src/formats/parquet/read/value-buffer.js';
import { PieceWriter } from '../../src/formats/parquet/write/piece-writer.js';
import { inTurn } from '../../src/formats/parquet/write/picked.js';
import { PieceReader } from '../../src/formats/parquet/write/pieces.js';
import { scratch } from '../support/command.js';
import { INT, parquetOf, rowsOf, SEED, seeded, times, written } from './support.js';

/** A row of a leaf is its levels, each of which is a repetition, a definition and any value, as Latin-1. */
type Row = [number, number, string?][];

const shapes = fc.record({
  width: fc.constantFrom(0, 0, 1, 4, 8, 12, 20),
  nesting: fc.constantFrom([0, 0], [0, 1], [0, 1], [1, 3], [2, 5]),
  hasGaps: fc.boolean(),
  distinct: fc.constantFrom(1, 7, 20_000),
  isCoded: fc.boolean(),
});
const tables = fc.tuple(
  fc.array(shapes, { minLength: 1, maxLength: 4 }),
  fc.constantFrom(1, 9, 1500, 5000),
  fc.nat(),
);

function columnOf({ width, nesting, hasGaps, distinct, isCoded }, rowCount: number, random) {
  const [repetitionLevel, definitionLevel] = nesting;
  const valueOf = (id: number) => `${id}\xff`.repeat(20).slice(0, width || id % 41);
  const rows: Row[] = times(rowCount, () =>
    times(repetitionLevel > 0 ? 1 + random(4) : 1, (at) => {
      const repetition = at > 0 ? 1 + random(repetitionLevel) : 0;
      const definition = hasGaps ? random(definitionLevel + 1) : definitionLevel;
      return definition < definitionLevel
        ? [repetition, definition]
        : [repetition, definition, valueOf(random(distinct))];
    }),
  );
  const levels = rows.flat();
  const texts = levels.flatMap(([, , value]) => value ?? []);
  const entries = isCoded ? [...new Set(texts)] : texts;
  const codeOf = new Map(entries.map((text, code) => [text, code]));
  let end = 0;
  const ends = Int32Array.from(entries, (text) => (end += text.length));
  const bytes = Buffer.alloc(end + 16);
  bytes.write(entries.join(''), 'latin1');
  const stored = {
    levelCount: levels.length,
    repetitions: Int32Array.from(levels, ([repetition]) => repetition),
    definitions: Int32Array.from(levels, ([, definition]) => definition),
    valueCount: texts.length,
    values: textEntries(
      bytes,
      ends.map((own, at) => own - entries[at].length),
      ends,
      entries.length,
    ),
    codes: isCoded ? Int32Array.from(texts, (text) => codeOf.get(text)!) : undefined,
  };
  return { leaf: { width, repetitionLevel, definitionLevel } as never, rows, stored };
}

function rowsIn({ levelCount, valueCount, repetitions, definitions, values, picks }, leaf): Row[] {
  const rows: Row[] = [];
  for (let level = 0, value = 0; level < levelCount; level++) {
    const repetition = leaf.repetitionLevel > 0 ? repetitions[level] : 0;
    const definition = valueCount < levelCount ? definitions[level] : leaf.definitionLevel;
    if (repetition === 0) rows.push([]);
    const entry = definition === leaf.definitionLevel ? (picks?.[value++] ?? value++) : -1;
    const [start, end] = leaf.width
      ? [entry * leaf.width, (entry + 1) * leaf.width]
      : [values.starts[entry], values.ends[entry]];
    rows
      .at(-1)!
      .push(
        entry < 0
          ? [repetition, definition]
          : [repetition, definition, values.bytes.toString('latin1', start, end)],
      );
  }
  return rows;
}

test('packed rows come back in any order, and as often as they are listed', () => {
  fc.assert(
    fc.property(tables, fc.constantFrom(1, 3, 8192), ([kinds, rowCount, seed], listedCount) => {
      const random = seeded(seed);
      const columns = kinds.map((kind) => columnOf(kind, rowCount, random));
      const { bytes, starts, ends } = packRows(columns, rowCount, new Scratch());
      const order = Int32Array.from(times(listedCount, () => random(rowCount)));
      const listed = textEntries(
        bytes,
        order.map((row) => starts[row]),
        order.map((row) => ends[row]),
        listedCount,
      );
      const leaves = unpackRows(
        listed,
        columns.map(({ leaf }) => new LeafUnpacker(leaf)),
      );
      for (const { leaf, rows } of columns)
        expect(JSON.stringify(rowsIn(leaves.get(leaf) as never, leaf))).toBe(
          JSON.stringify(Array.from(order, (row) => rows[row])),
        );
    }),
    { seed: SEED, numRuns: 80 },
  );
});

test("each part's piece holds its own rows in their order, block after block", () => {
  fc.assert(
    fc.property(tables, fc.constantFrom(1, 2, 300), ([kinds, rowCount, seed], partCount) => {
      const random = seeded(seed);
      const writer = new PieceWriter();
      const leaves = kinds.map((kind) => columnOf(kind, 0, random).leaf);
      for (const batchCount of [3, 1]) {
        const batches = times(batchCount, () => kinds.map((kind) => columnOf(kind, rowCount, random)));
        for (const columns of batches) {
          for (const [at, { stored }] of columns.entries())
            writer.add(leaves[at], {
              ...stored,
              picks: stored.codes ?? inTurn(stored.valueCount),
              isDictionary: !!stored.codes,
            });
        }
        const counts = new Int32Array(Math.min(partCount, rowCount));
        const partOf = Int32Array.from(
          times(rowCount * batchCount, (row) => (row < counts.length ? row : random(counts.length))),
        );
        for (const part of partOf) counts[part]++;
        const out = new ByteWriter();
        const ends = writer.finish(out, { partOf, counts });
        const all = leaves.map((_, at) => batches.flatMap((columns) => columns[at].rows));
        for (const part of new Set([0, random(counts.length), counts.length - 1])) {
          const reader = new PieceReader(
            Buffer.from(new Uint8Array(out.bytes.subarray(ends[part - 1], ends[part])).buffer),
          );
          for (const [at, leaf] of leaves.entries()) {
            const read: Row[][] = [];
            reader.readLeaf(leaf, (picked) => read.push(rowsIn(picked, leaf)));
            expect(JSON.stringify(read.flat())).toBe(
              JSON.stringify(all[at].filter((_, row) => partOf[row] === part)),
            );
          }
        }
      }
    }),
    { seed: SEED, numRuns: 50 },
  );
});

test('plain texts of any length are found, and a page that ends within one is damage', () => {
  const lengths = [0, 5, 32_763, 32_764, 32_765, 0, 100_000, 1, ...times(20_000, (at) => at % 9)];
  const page = Buffer.concat(
    lengths.map((length, at) =>
      Buffer.concat([Buffer.from(Int32Array.of(length).buffer), Buffer.alloc(length, at)]),
    ),
  );
  const leaf = { physical: 'BYTE_ARRAY', width: 0 } as never;
  const [read, out] = [valueReader('PLAIN', page, leaf), new ValueBuffer(0)];
  for (const count of [3, 4, lengths.length - 7]) read(out, count);
  const { bytes, starts, ends } = out.values();
  expect(
    lengths.every((length, at) => bytes.subarray(starts[at], ends[at]).equals(Buffer.alloc(length, at))),
  ).toBe(true);
  for (const end of [page.length - 1, 150_000])
    expect(() => valueReader('PLAIN', page.subarray(0, end), leaf)(out, lengths.length)).toThrow(
      'a page ends before its values do',
    );
});

test('a batch without empty values owes nothing to the levels of the one before', async () => {
  const isEmpty = (row: number) =>
    [9000, 9001, 30_000, 49_151].includes(row) || (row > 41_000 && row < 42_000);
  const values = times(70_000, (row) => (isEmpty(row) ? null : row));
  const input = parquetOf({ n: [INT, values] }, { pageSize: 20_000, rowGroupSize: 70_000 });
  const output = written(scratch(), ['--compression', 'gzip'], input);
  expect((await rowsOf(output)).map(({ n }) => n)).toEqual(values);
});
