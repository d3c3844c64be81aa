import { isAscii } from 'node:buffer';
import { quotePlainCells } from '../../kernels/quote.js';
import { DataError, quote } from '../../shared/errors.js';
import type { Escape } from '../text/escaper.js';
import { codePage } from './code-page.js';

const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const FORMULA_STARTS = new Set(Buffer.from('=+-@\t\r'));
const NUMBER = /^[+-]?(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?$/i;

/** Quotes the cells that hold a separator, a quote or a line end. */
export function quoting(delimiter: string): Escape {
  const specials = Buffer.from(`${delimiter}"\n\r`);
  const isSpecial = new Uint8Array(256);
  for (const byte of specials) isSpecial[byte] = 1;
  return {
    mayApply: (stretch) => specials.some((byte) => stretch.includes(byte)),
    appliesTo(bytes, start, end) {
      for (let at = start; at < end; at++) if (isSpecial[bytes[at]]) return true;
      return false;
    },
    write(bytes, start, end, out) {
      out.reserve((end - start) * 2 + 2);
      const to = out.bytes;
      let length = out.length;
      to[length++] = QUOTE;
      for (let at = start; at < end; at++) {
        if (bytes[at] === QUOTE) to[length++] = QUOTE;
        to[length++] = bytes[at];
      }
      to[length++] = QUOTE;
      out.length = length;
    },
    writePlain: (entries, count, out, ends) => quotePlainCells(entries, count, out, ends, specials[0]),
  };
}

/** Puts an apostrophe before what a spreadsheet would run. It takes cells as they are written, quotes and all. */
export const FORMULAS: Escape = {
  appliesTo(bytes, start, end) {
    const quotes = Number(end > start && bytes[start] === QUOTE);
    if (end - start <= quotes * 2 || !FORMULA_STARTS.has(bytes[start + quotes])) return false;
    return !NUMBER.test(bytes.toString('latin1', start + quotes, end - quotes));
  },
  write(bytes, start, end, out) {
    const text = start + Number(bytes[start] === QUOTE);
    out.append(bytes.subarray(start, text));
    out.append(Uint8Array.of(APOSTROPHE));
    out.append(bytes.subarray(text, end));
  },
};

/** Writes new text in the code page of the cells around it. */
export function recoding(encoding: string): Escape {
  return {
    mayApply: (stretch) => !isAscii(stretch),
    appliesTo: (bytes, start, end) => !isAscii(bytes.subarray(start, end)),
    write(bytes, start, end, out) {
      const text = bytes.toString('utf8', start, end);
      const encoded = codePage(encoding).encode(text);
      if (encoded) return out.append(encoded);
      throw new DataError(`${quote(text)} cannot be written in ${encoding}, the input's encoding`, {
        remedy: 'add --normalize to write UTF-8',
      });
    },
  };
}
