import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

// Node's types leave WebAssembly out, and the DOM's would bring in much else.
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { exports: { memory: Memory } };
};

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

const PAGE_BYTES = 65_536;
const modules = new Map<string, object>();

/** An instance of the WebAssembly that the build makes from `NAME.as.ts`, with a memory of its own. */
export class Kernel<Exports> {
  readonly exports: Exports;
  private readonly memory: Memory;
  /** The whole memory. Both views are replaced when it grows. */
  bytes: Buffer;
  ints: Int32Array;

  constructor(name: string) {
    if (!modules.has(name)) {
      const path = createRequire(import.meta.url).resolve(`#kernels/${name}.wasm`);
      modules.set(name, new WebAssembly.Module(readFileSync(path)));
    }
    const { exports } = new WebAssembly.Instance(modules.get(name)!);
    this.exports = exports as Exports;
    this.memory = exports.memory;
    this.bytes = Buffer.from(this.memory.buffer);
    this.ints = new Int32Array(this.memory.buffer);
  }

  /** Makes the memory at least this large. */
  reserve(size: number): void {
    if (size <= this.bytes.length) return;
    this.memory.grow(Math.ceil((size - this.bytes.length) / PAGE_BYTES));
    this.bytes = Buffer.from(this.memory.buffer);
    this.ints = new Int32Array(this.memory.buffer);
  }
}
