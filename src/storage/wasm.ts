import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

// Node's types leave WebAssembly out, and the DOM's would bring in much else.
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

export type Global = { readonly value: number };
/** Takes addresses and counts. The functions in `assembly` name and explain them. */
export type Loop = (...numbers: number[]) => number;

const compiled = new Map<string, object>();

/** A new instance of one of the program's own modules, which `imports` in package.json names. */
export function instantiate<Exports>(name: '#kernels' | '#inflate'): Exports {
  if (!compiled.has(name))
    compiled.set(name, new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve(name))));
  return new WebAssembly.Instance(compiled.get(name)!).exports as Exports;
}
