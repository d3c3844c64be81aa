import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteWriter } from '../../src/columns/byte-writer.js';
import { textEntries } from '../../src/columns/vectors.js';
import { quotePlainCells } from '../../src/kernels/quote.js';
import { datepipe } from '../support/command.js';
import { cellsOf, nearly } from './support.js';

const texts = nearly(fc.stringMatching(/^[a-zé€ \x7f]{0,50}$/, { size: 'max' }), '"\\\n\0\x1f');

test('a cell is put in quotes when that is all that JSON does to it, and else left', () => {
  const agrees = fc.property(fc.array(texts, { minLength: 1 }), (cells) => {
    const [out, ends] = [new ByteWriter(), new Int32Array(cells.length)];
    const left = quotePlainCells(cellsOf(cells).entries, cells.length, out, ends);
    const expected = cells.map((cell) => (JSON.stringify(cell) === `"${cell}"` ? `"${cell}"` : ''));
    expect(cells.map((_, row) => out.bytes.toString('utf8', ends[row - 1] ?? 0, ends[row]))).toEqual(
      expected,
    );
    expect(left).toBe(expected.filter((text) => text === '').length);
  });
  fc.assert(agrees, { seed: 1, numRuns: 1000 });
});

test('plain cells and others keep their rows in JSON Lines', () => {
  const cells = fc.sample(texts, { seed: 1, numRuns: 500 }).map((text) => `<${text.replaceAll('\0', '')}>`);
  const input = `d,t\n${cells.map((cell) => `2024-03-05,"${cell.replaceAll('"', '""')}"\n`).join('')}`;
  const { stdout } = datepipe(['-c', 'd', '--select', 't', '--output-format', 'jsonl'], { input });
  expect(stdout).toBe(cells.map((t) => `${JSON.stringify({ t })}\n`).join(''));
});

test('a cell of CSV is quoted as csv-stringify does it, and left when it holds a quote', () => {
  const cells = nearly(fc.stringMatching(/^[a-zé€ ]{0,50}$/, { size: 'max' }), '",;\n\r');
  const agrees = fc.property(
    fc.array(cells, { minLength: 1 }),
    fc.constantFrom(',', ';'),
    (own, delimiter) => {
      const [out, ends] = [new ByteWriter(), new Int32Array(own.length)];
      const left = quotePlainCells(cellsOf(own).entries, own.length, out, ends, delimiter.charCodeAt(0));
      const options = { delimiter, eof: false, quoted_match: /[\r\n]/ };
      expect(own.map((_, row) => out.bytes.toString('utf8', ends[row - 1] ?? 0, ends[row]))).toEqual(
        own.map((cell) => (cell.includes('"') ? '' : stringify([[cell]], options))),
      );
      expect(left).toBe(own.filter((cell) => cell.includes('"')).length);
    },
  );
  fc.assert(agrees, { seed: 1, numRuns: 1000 });
});

test.each([300_000, 2 ** 19 + 1])(
  'a batch that repeats a cell of %i bytes is refused as too large',
  (length) => {
    const count = 8192;
    const [starts, ends] = [new Int32Array(count), new Int32Array(count).fill(length)];
    const entries = textEntries(Buffer.alloc(length + 16, 'x'), starts, ends, count);
    expect(() => quotePlainCells(entries, count, new ByteWriter(), new Int32Array(count))).toThrow(
      'some rows are too large to hold in memory together',
    );
  },
);
