import { isAscii, isUtf8 } from 'node:buffer';
import type { Notify } from '../../shared/account.js';
import type { Fault, Rows } from '../../columns/batch.js';
import { copySpan, type ByteWriter } from '../../columns/byte-writer.js';
import type { Scratch } from '../../columns/scratch.js';
import {
  EACH_ROW,
  NO_NULLS,
  textEntries,
  textVector,
  type TextEntries,
  type TextVector,
} from '../../columns/vectors.js';
import { codePage, decodeDamaged, FALLBACK_CODE_PAGE, guessNote } from './code-page.js';
import type { Scan } from './scanner.js';
import type { CsvFile } from './source.js';

const QUOTE = 0x22;
const SPACE = 0x20;
const TAB = 0x09;

/** A batch of CSV rows, still in the bytes that they were read as. */
export class CsvRows implements Rows {
  readonly count: number;
  private isAllUtf8: boolean | undefined;

  constructor(
    private readonly scan: Scan,
    readonly file: CsvFile,
    readonly faults: readonly Fault[],
    private readonly notify: Notify,
  ) {
    this.count = scan.count;
  }

  /** Whether every row has all its fields, so that `raw` may span several. */
  get isRegular(): boolean {
    return this.scan.oddRows.length === 0;
  }

  /** The file's fields `first` to `last` exactly as written, with their quotes and the separators between. */
  raw(first: number, last: number, scratch: Scratch, unquotes = false): TextVector {
    const [starts, ends] = [scratch.ints(), scratch.ints()];
    this.scan.spans(first, last, unquotes, starts, ends);
    return textVector(textEntries(this.scan.bytes, starts, ends, this.count), EACH_ROW, NO_NULLS);
  }

  /** Each row exactly as written, without its line end. */
  whole(scratch: Scratch): TextEntries {
    return this.raw(0, this.scan.stride - 2, scratch).entries;
  }

  column(index: number, scratch: Scratch): TextVector {
    const position = this.file.positions[index];
    const { isSpaced } = this.file.dialect;
    const isPlain = !isSpaced && !this.scan.sawEscape;
    const cells = this.raw(position, position, scratch, isPlain);
    if (!isPlain) {
      if (isSpaced) skipPadding(cells);
      if (this.scan.sawEscape) trimAfterQuotes(cells);
      if (this.scan.sawEscape && hasEscape(cells)) return this.rewritten(cells, scratch, unescape);
      stripQuotes(cells);
    }
    return this.isForeign(cells) ? this.rewritten(cells, scratch, copyCell) : cells;
  }

  lineOf(row: number): number {
    return this.scan.lines[row];
  }

  textOf(row: number): string {
    const { bytes, bounds, stride } = this.scan;
    return this.decode(bytes.subarray(bounds[row * stride], bounds[(row + 1) * stride - 1] - 1));
  }

  remedyFor(row: number): string | undefined {
    const { bytes, bounds, stride } = this.scan;
    const text = bytes.toString('latin1', bounds[row * stride], bounds[(row + 1) * stride - 1] - 1);
    if (text === this.file.headerText)
      return 'this line repeats the header; give files apart rather than joined, or drop it with --rejects bad.csv';
    const mayBeComment = text.startsWith('#') && !this.file.rowsStartWithHash;
    return mayBeComment ? `if lines that start with # are comments, add --comment '#'` : undefined;
  }

  /** Whether any of the cells may be in another encoding than UTF-8. */
  private isForeign({ entries: { bytes, starts, ends, count } }: TextVector): boolean {
    const { bounds, stride } = this.scan;
    const isValid = this.file.dialect.encoding === 'utf-8' ? isUtf8 : isAscii;
    if ((this.isAllUtf8 ??= isValid(bytes.subarray(bounds[0], bounds[count * stride - 1])))) return false;
    for (let row = 0; row < count; row++) if (hasHighByte(bytes, starts[row], ends[row])) return true;
    return false;
  }

  /** Copies the cells through `copy`, and makes them UTF-8. */
  private rewritten(cells: TextVector, scratch: Scratch, copy: typeof copyCell): TextVector {
    const { starts, ends, count } = cells.entries;
    const isForeign = this.isForeign(cells);
    const out = scratch.writer();
    for (let row = 0; row < count; row++) {
      const start = out.length;
      out.reserve(ends[row] - starts[row]);
      copy(cells, row, out);
      if (isForeign && hasHighByte(out.bytes, start, out.length)) {
        const text = this.decode(out.bytes.subarray(start, out.length));
        out.length = start;
        out.appendText(text);
      }
      starts[row] = start;
      ends[row] = out.length;
    }
    return textVector(textEntries(out.bytes, starts, ends, count), EACH_ROW, NO_NULLS);
  }

  private decode(text: Buffer): string {
    const { encoding, isEncodingGuessed } = this.file.dialect;
    if (encoding === 'utf-8' ? isUtf8(text) : isAscii(text)) return text.toString();
    const name = encoding === 'utf-8' ? FALLBACK_CODE_PAGE : encoding;
    if (isEncodingGuessed || encoding === 'utf-8') {
      this.notify({ level: 'note', text: guessNote(this.file.name, name) });
    }
    return encoding === 'utf-8' ? decodeDamaged(text) : codePage(name).decode(text);
  }
}

function hasHighByte(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] > 0x7f) return true;
  return false;
}

function skipPadding({ entries: { bytes, starts, ends, count } }: TextVector): void {
  for (let row = 0; row < count; row++) {
    while (starts[row] < ends[row] && bytes[starts[row]] === SPACE) starts[row]++;
  }
}

function trimAfterQuotes({ entries: { bytes, starts, ends, count } }: TextVector): void {
  for (let row = 0; row < count; row++) {
    if (bytes[starts[row]] !== QUOTE) continue;
    let end = ends[row];
    while (bytes[end - 1] === SPACE || bytes[end - 1] === TAB) end--;
    if (bytes[end - 1] === QUOTE) ends[row] = end;
  }
}

function stripQuotes({ entries: { bytes, starts, ends, count } }: TextVector): void {
  for (let row = 0; row < count; row++) {
    if (bytes[starts[row]] === QUOTE && ends[row] - starts[row] >= 2) {
      starts[row]++;
      ends[row]--;
    }
  }
}

/** Whether a quoted cell has a quote anywhere but at its two ends. */
function hasEscape({ entries: { bytes, starts, ends, count } }: TextVector): boolean {
  for (let row = 0; row < count; row++) {
    if (bytes[starts[row]] !== QUOTE) continue;
    for (let at = starts[row] + 1; at < ends[row] - 1; at++) if (bytes[at] === QUOTE) return true;
  }
  return false;
}

function copyCell({ entries: { view, starts, ends } }: TextVector, row: number, out: ByteWriter): void {
  out.length = copySpan(view, starts[row], ends[row], out.view, out.length);
}

/** Takes a cell out of its quotes. One that goes on after its closing quote, like `"5" nail`, is text as it stands. */
function unescape(cells: TextVector, row: number, out: ByteWriter): void {
  const { bytes, starts, ends } = cells.entries;
  const end = ends[row];
  if (starts[row] === end || bytes[starts[row]] !== QUOTE) return copyCell(cells, row, out);
  let length = out.length;
  let at = starts[row] + 1;
  for (; at < end; at++) {
    if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) break;
    out.bytes[length++] = bytes[at];
  }
  if (at < end) return copyCell(cells, row, out);
  out.length = length;
}
