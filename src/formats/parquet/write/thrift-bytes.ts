import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { serializeTCompactProtocol, ThriftStruct } from 'hyparquet-writer/src/thrift.js';
import type { Thrift, ThriftValue } from '../thrift.js';

const [TRUE, FALSE, BYTE] = [1, 2, 3];

/** A number is written as an i32 and a bigint as an i64. Fields must be in the order of their numbers. */
export function thriftBytes(struct: Thrift): Uint8Array {
  const writer = new ByteWriter();
  serializeTCompactProtocol(writer, struct);
  return writer.getBytes();
}

/** A value that was read, as it can be written: fields in the order of their numbers, which start at 1. */
export function carried<Value extends ThriftValue | undefined>(value: Value): Value {
  if (Array.isArray(value)) return value.map(carried) as Value;
  if (value?.constructor !== Object) return value;
  const numberOf = ([key]: [string, unknown]): number => Number(key.slice('field_'.length));
  const fields = Object.entries(value).filter((field) => numberOf(field) > 0);
  fields.sort((a, b) => numberOf(a) - numberOf(b));
  return Object.fromEntries(fields.map(([key, inner]) => [key, carried(inner)])) as Value;
}

/** A SchemaElement that can be written: the first field of an integer's or a variant's annotation is an i8. */
export function writableElement(stored: Thrift): Thrift {
  const element = carried(stored);
  const logical = element.field_10 as Thrift | undefined;
  const key = logical?.field_10 ? 'field_10' : logical?.field_16 ? 'field_16' : undefined;
  if (!key) return element;
  const { field_1: byte, field_2: isSigned } = logical![key] as Thrift;
  const struct = new ThriftStruct([
    [1, BYTE, byte as number],
    [2, isSigned ? TRUE : FALSE, isSigned as boolean],
  ]);
  return { ...element, field_10: { [key]: struct as object as Thrift } };
}
