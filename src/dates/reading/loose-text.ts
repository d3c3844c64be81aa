/** What a detected spelling lets pass around its fields. */
import {
  CLOSE_PARENTHESIS,
  COMMA,
  isDigit,
  MINUS,
  OPEN_PARENTHESIS,
  PLUS,
  skipDigits,
  skipSpaces,
  SPACE,
  trimSpacesEnd,
} from './bytes.js';
import type { NameTree } from './name-tree.js';

/** The end of a run of spaces of any kind, or -1. */
export function matchSpaces(bytes: Uint8Array, at: number, end: number): number {
  if (at + 1 < end && bytes[at] === SPACE && (bytes[at + 1] - 0x21) >>> 0 < 0x5e) return at + 1;
  const spacesEnd = skipSpaces(bytes, at, end);
  return spacesEnd > at ? spacesEnd : -1;
}

/** Mail dates may end in a comment after their offset: `-0800 (PST)`. Gives `end` if there is none. */
export function commentStart(bytes: Uint8Array, start: number, end: number): number {
  let at = end - 1;
  while (at > start && bytes[at] !== OPEN_PARENTHESIS) at--;
  const sign = at - 6;
  const afterOffset =
    sign > start && (bytes[sign] === PLUS || bytes[sign] === MINUS) && bytes[at - 1] === SPACE;
  return afterOffset && skipDigits(bytes, sign + 1, at) === at - 1 ? at - 1 : end;
}

/** Where the text ends without the name that closes it, as in `…, Wed` or `…(Wed)`; else -1. */
export function endBeforeName(names: NameTree, bytes: Uint8Array, start: number, end: number): number {
  const enclosed = bytes[end - 1] === CLOSE_PARENTHESIS;
  const nameEnd = enclosed ? end - 1 : end;
  let at = nameEnd;
  while (at > start && !isDigit(bytes[at - 1])) at--;
  while (at < nameEnd && names.match(bytes, at, nameEnd) !== nameEnd) at++;
  if (at === nameEnd || at === start || (enclosed && bytes[--at] !== OPEN_PARENTHESIS)) return -1;
  at = trimSpacesEnd(bytes, start, at);
  return at > start && bytes[at - 1] === COMMA ? at - 1 : at;
}
