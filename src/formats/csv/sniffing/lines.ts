const LF = 0x0a;
const CR = 0x0d;

/** Where the text goes on after `count` lines from `start`, or after as many whole ones as it has. */
export function skipLines(text: Buffer, start: number, count: number): { end: number; lines: number } {
  let [end, lines] = [start, 0];
  for (let at = start; at < text.length && lines < count; at++) {
    // A CR at the very end may be half of a CRLF.
    if (text[at] === LF || (text[at] === CR && at + 1 < text.length && text[at + 1] !== LF)) {
      end = at + 1;
      lines++;
    }
  }
  return { end, lines };
}

export function lineEndAt(text: Buffer, at: number): string {
  return text[at] !== CR ? '\n' : text[at + 1] === LF ? '\r\n' : '\r';
}
