/**
 * Thrift's compact protocol, driven by the declarations in structs.ts. Damage can put any type or size in any field,
 * so each is checked as it is read, and no claimed size takes memory.
 */
import { ByteWriter } from '../../columns/byte-writer.js';
import { check, Damage } from './damage.js';

/** How one type is read and written. `wire` is its number in the protocol. */
export interface Codec<Value> {
  readonly wire: number;
  /** Undefined for a value that has no meaning here, which then counts as absent. */
  read(input: Input, wire: number): Value | undefined;
  write(out: ByteWriter, value: Value): void;
}

export type ValueOf<Of> = Of extends Codec<infer Value> ? Value : never;

type Fields = Record<string, readonly [id: number, codec: Codec<unknown>, presence?: 'required']>;
type RequiredName<Of extends Fields> = {
  [Name in keyof Of]: Of[Name][2] extends 'required' ? Name : never;
}[keyof Of];
type Struct<Of extends Fields> = { readonly [Name in RequiredName<Of>]: ValueOf<Of[Name][1]> } & {
  readonly [Name in Exclude<keyof Of, RequiredName<Of>>]?: ValueOf<Of[Name][1]>;
};

const [TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST, SET, STRUCT] = [
  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12,
];
export const WIRE = { i16: I16, i64: I64, binary: BINARY, list: LIST, struct: STRUCT };
const MAX_DEPTH = 16;
const MAX_VARINT_BYTES = 10;
const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });
export const UNREADABLE = 'its metadata cannot be read';

/** Serves every call of `encode`. */
const encoding = new ByteWriter();

class Input {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  byte(): number {
    if (this.at++ >= this.bytes.length) throw new Damage(UNREADABLE);
    return this.bytes[this.at - 1];
  }

  /** Moves past `length` bytes and returns where they start. */
  advance(length: number): number {
    check((this.at += length) <= this.bytes.length, UNREADABLE);
    return this.at - length;
  }

  /** A view of the bytes from `start` up to here. */
  since(start: number): Uint8Array {
    return new Uint8Array(this.bytes.buffer, this.bytes.byteOffset + start, this.at - start);
  }

  varint(): number {
    const { bytes } = this;
    for (let value = 0, weight = 1; weight <= 2 ** 63 && this.at++ < bytes.length; weight *= 128) {
      const byte = bytes[this.at - 1];
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
    throw new Damage(UNREADABLE);
  }

  zigzag(): number {
    const value = this.varint();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  skip(wire: number): void {
    check((this.at = endOf(wire, this.bytes, this.at, 0)) <= this.bytes.length, UNREADABLE);
  }
}

/** Where the value at `at` ends, which is past the bytes when they end first. */
function endOf(wire: number, bytes: Uint8Array, at: number, depth: number): number {
  if (wire === TRUE || wire === FALSE) return at;
  if (wire === BYTE || wire === DOUBLE) return at + (wire === BYTE ? 1 : 8);
  if (wire >= I16 && wire <= BINARY)
    return endOfVarint(bytes, at) + (wire === BINARY ? sizeAt(bytes, at) : 0);
  if (depth === MAX_DEPTH || (wire !== LIST && wire !== SET && wire !== STRUCT)) throw new Damage(UNREADABLE);
  if (wire === STRUCT) {
    for (let head = bytes[at++]; head & 15; head = bytes[at++]) {
      if (head >> 4 === 0) at = endOfVarint(bytes, at);
      at = endOf(head & 15, bytes, at, depth + 1);
    }
    return at;
  }
  const { type, count, start } = listAt(bytes, at);
  const item = type === TRUE || type === FALSE ? BYTE : type;
  at = start;
  for (let left = count; left > 0 && at <= bytes.length; left--) at = endOf(item, bytes, at, depth + 1);
  return at;
}

function endOfVarint(bytes: Uint8Array, at: number): number {
  for (const most = at + MAX_VARINT_BYTES; at < most;) if (!(bytes[at++] > 0x7f)) return at;
  throw new Damage(UNREADABLE);
}

function sizeAt(bytes: Uint8Array, at: number): number {
  let size = 0;
  for (let weight = 1; weight < 128 ** MAX_VARINT_BYTES; weight *= 128) {
    size += (bytes[at] & 0x7f) * weight;
    if (!(bytes[at++] > 0x7f)) return size;
  }
  throw new Damage(UNREADABLE);
}

/** The type and number of the items of the list at `at`, and where the first starts. */
export function listAt(bytes: Uint8Array, at: number): { type: number; count: number; start: number } {
  const isLong = bytes[at] >> 4 === 15;
  return {
    type: bytes[at] & 15,
    count: isLong ? sizeAt(bytes, at + 1) : bytes[at] >> 4,
    start: isLong ? endOfVarint(bytes, at + 1) : at + 1,
  };
}

/** The value at the start of `bytes`, or undefined when it does not end within them. */
export function decodeStart<Value>(
  codec: Codec<Value>,
  bytes: Uint8Array,
): { value: Value; length: number } | undefined {
  const input = new Input(bytes);
  try {
    return { value: codec.read(input, codec.wire)!, length: input.at };
  } catch (error) {
    if (input.at > bytes.length) return undefined;
    throw error;
  }
}

export function decode<Value>(codec: Codec<Value>, bytes: Uint8Array): Value {
  return codec.read(new Input(bytes), codec.wire)!;
}

export function encode<Value>(codec: Codec<Value>, value: Value): Buffer {
  encoding.length = 0;
  codec.write(encoding, value);
  return Buffer.from(encoding.written());
}

export function writeVarint(out: ByteWriter, value: number): void {
  out.reserve(MAX_VARINT_BYTES);
  for (; value > 0x7f; value = Math.floor(value / 128)) out.bytes[out.length++] = (value % 128) | 0x80;
  out.bytes[out.length++] = value;
}

function writeByte(out: ByteWriter, byte: number): void {
  out.reserve(1);
  out.bytes[out.length++] = byte;
}

function writeZigzag(out: ByteWriter, value: number): void {
  writeVarint(out, value < 0 ? -2 * value - 1 : 2 * value);
}

function integer(wire: number, lowest: number, highest: number): Codec<number> {
  return {
    wire,
    read(input) {
      const value = input.zigzag();
      return value >= lowest && value <= highest ? value : undefined;
    },
    write: writeZigzag,
  };
}

export const i8: Codec<number> = { wire: BYTE, read: (input) => input.byte(), write: writeByte };
export const i32 = integer(I32, -(2 ** 31), 2 ** 31 - 1);
/** Counts, sizes and offsets, which are never negative. */
export const size32 = integer(I32, 0, 2 ** 31 - 1);
export const size64 = integer(I64, 0, 2 ** 52);

/** A field's truth lies in its header. */
export const bool: Codec<boolean> = { wire: TRUE, read: (_, wire) => wire === TRUE, write() {} };

/** What is read is a view of the input. */
export const binary: Codec<Uint8Array> = {
  wire: BINARY,
  read: (input) => input.since(input.advance(input.varint())),
  write(out, bytes) {
    writeVarint(out, bytes.length);
    out.append(bytes);
  },
};

export const string: Codec<string> = {
  wire: BINARY,
  read: (input) => UTF8.decode(input.since(input.advance(input.varint()))),
  write(out, text) {
    writeVarint(out, Buffer.byteLength(text));
    out.appendText(text);
  },
};

/** A struct or a list that stays encoded, as a view of the input. */
export function encoded(kind: 'struct' | 'list'): Codec<Uint8Array> {
  return {
    wire: kind === 'list' ? LIST : STRUCT,
    read(input, wire) {
      const start = input.at;
      input.skip(wire);
      return input.since(start);
    },
    write: (out, bytes) => out.append(bytes),
  };
}

export function enumOf<Name extends string>(names: readonly Name[]): Codec<Name> {
  return {
    wire: I32,
    read: (input) => names[input.zigzag()],
    write: (out, name) => writeZigzag(out, names.indexOf(name)),
  };
}

export function listOf<Item>(codec: Codec<Item>): Codec<readonly Item[]> {
  return {
    wire: LIST,
    read(input) {
      const head = input.byte();
      const items: Item[] = [];
      for (let left = head >> 4 === 15 ? input.varint() : head >> 4; left > 0; left--) {
        const item = fits(head & 15, codec) ? codec.read(input, head & 15) : undefined;
        check(item !== undefined, UNREADABLE);
        items.push(item);
      }
      return items;
    },
    write(out, items) {
      writeByte(out, (Math.min(items.length, 15) << 4) | codec.wire);
      if (items.length >= 15) writeVarint(out, items.length);
      for (const item of items) codec.write(out, item);
    },
  };
}

/** Fields are declared in the order of their ids. Any others are passed over. */
export function struct<const Of extends Fields>(fields: Of): Codec<Struct<Of>> {
  const declared = Object.entries(fields).map(([name, [id, codec, presence]]) => ({
    name,
    id,
    codec,
    presence,
  }));
  const required = declared.filter(({ presence }) => presence).map(({ name }) => name);
  const byId: (typeof declared)[number][] = [];
  for (const field of declared) byId[field.id] = field;
  return {
    wire: STRUCT,
    read(input) {
      const value: Record<string, unknown> = {};
      for (let id = 0, head = input.byte(); head & 15; head = input.byte()) {
        id = head >> 4 === 0 ? input.zigzag() : id + (head >> 4);
        const field = byId[id];
        if (field && fits(head & 15, field.codec)) value[field.name] = field.codec.read(input, head & 15);
        else input.skip(head & 15);
      }
      for (const name of required)
        if (value[name] === undefined) throw new Damage(`its metadata has no valid ${name}`);
      return value as Struct<Of>;
    },
    write(out, value) {
      let previous = 0;
      for (const { name, id, codec } of declared) {
        const own = (value as Record<string, unknown>)[name];
        if (own === undefined) continue;
        const wire = own === false ? FALSE : codec.wire;
        writeByte(out, id - previous <= 15 ? ((id - previous) << 4) | wire : wire);
        if (id - previous > 15) writeZigzag(out, id);
        codec.write(out, own);
        previous = id;
      }
      writeByte(out, 0);
    },
  };
}

/** Integers of all sizes are stored alike, and some writers mix them up. */
function fits(found: number, { wire }: Codec<unknown>): boolean {
  if (wire === I32 || wire === I64) return found >= I16 && found <= I64;
  return found === wire || (wire === TRUE && found === FALSE);
}
