import { lowerAscii } from './bytes.js';

/** Finds the longest of a set of names at a place in UTF-8 bytes, in any letter case. */
export class NameTree {
  /** The value of the last match. */
  value = 0;
  /** Bytes that no name holds are column 0, where every node has no child. */
  private readonly columns = new Uint8Array(256);
  private readonly width: number;
  private readonly children: Uint16Array;
  private readonly values: Int32Array;

  /** Values are not negative. Of two equal names, the first counts. */
  constructor(entries: [name: string, value: number][]) {
    const encoder = new TextEncoder();
    const spellings = entries.flatMap(([name, value]) =>
      caseForms(name).map((form) => ({ bytes: encoder.encode(form).map(lowerAscii), value })),
    );
    const alphabet = [...new Set(spellings.flatMap(({ bytes }) => [...bytes]))];
    for (let byte = 0; byte < 256; byte++) this.columns[byte] = alphabet.indexOf(lowerAscii(byte)) + 1;
    this.width = alphabet.length + 1;
    const maxNodes = spellings.reduce((sum, { bytes }) => sum + bytes.length, 1);
    this.children = new Uint16Array(maxNodes * this.width);
    this.values = new Int32Array(maxNodes).fill(-1);
    let nodeCount = 1;
    for (const { bytes, value } of spellings) {
      let node = 0;
      for (const byte of bytes) node = this.children[node * this.width + this.columns[byte]] ||= nodeCount++;
      if (this.values[node] < 0) this.values[node] = value;
    }
  }

  /** The end of the name that starts at `at`, or -1. */
  match(bytes: Uint8Array, at: number, end: number): number {
    const { children, columns, values, width } = this;
    let matchEnd = -1;
    for (let node = 0; at < end;) {
      node = children[node * width + columns[bytes[at++]]];
      if (node === 0) break;
      if (values[node] >= 0) {
        this.value = values[node];
        matchEnd = at;
      }
    }
    return matchEnd;
  }
}

/** ASCII is folded byte by byte; other letters need each usual form spelled out. */
function caseForms(name: string): string[] {
  if (/^[ -~]*$/.test(name)) return [name];
  const lower = name.toLowerCase();
  return [...new Set([name, lower, name.toUpperCase(), name.charAt(0).toUpperCase() + lower.slice(1)])];
}
