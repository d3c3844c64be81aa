import type { ParquetType } from 'hyparquet';
import { ConvertedTypes } from 'hyparquet/src/constants.js';
import { check } from './damage.js';
import { sizeOf, structOf, type Thrift } from './thrift.js';

/** What a stored value or group means, whether the file says so in the new way, the old way or not at all. */
export type LogicalType =
  | { kind: 'boolean' | 'date' | 'text' | 'binary' | 'uuid' | 'interval' | 'null' }
  | { kind: 'integer'; bits: number; isSigned: boolean }
  | { kind: 'float'; bits: 16 | 32 | 64 }
  | { kind: 'decimal'; precision: number; scale: number }
  | { kind: 'time'; perSecond: number }
  | { kind: 'timestamp'; perSecond: number; isUtc: boolean }
  | { kind: 'struct' | 'list' | 'map' | 'variant' };

/** Far beyond any writer's, but it keeps a damaged scale from asking for gigabytes of zeros. */
const MAX_SCALE = 1000;

const UNANNOTATED: Record<ParquetType, LogicalType> = {
  BOOLEAN: { kind: 'boolean' },
  INT32: { kind: 'integer', bits: 32, isSigned: true },
  INT64: { kind: 'integer', bits: 64, isSigned: true },
  INT96: { kind: 'timestamp', perSecond: 1e9, isUtc: true },
  FLOAT: { kind: 'float', bits: 32 },
  DOUBLE: { kind: 'float', bits: 64 },
  BYTE_ARRAY: { kind: 'binary' },
  FIXED_LEN_BYTE_ARRAY: { kind: 'binary' },
};

/** `physical` is undefined for a group. An annotation that is unknown is passed over, as the format asks. */
export function logicalTypeOf(
  element: Thrift,
  physical: ParquetType | undefined,
  width: number,
): LogicalType {
  const type = (element.field_10 && fromLogical(structOf(element.field_10))) || fromConverted(element);
  if (!type) return physical ? UNANNOTATED[physical] : { kind: 'struct' };
  check(fits(type, physical, width), `its schema calls ${physical ?? 'a group'} a ${type.kind}`);
  return type;
}

function fromLogical(union: Thrift): LogicalType | undefined {
  if (union.field_1 || union.field_4 || union.field_12) return { kind: 'text' };
  if (union.field_2) return { kind: 'map' };
  if (union.field_3) return { kind: 'list' };
  if (union.field_5) {
    const { field_1: scale, field_2: precision } = structOf(union.field_5);
    return { kind: 'decimal', precision: sizeOf(precision), scale: sizeOf(scale) };
  }
  if (union.field_6) return { kind: 'date' };
  if (union.field_7) return { kind: 'time', perSecond: perSecondOf(structOf(union.field_7)) };
  if (union.field_8) {
    const timestamp = structOf(union.field_8);
    return { kind: 'timestamp', perSecond: perSecondOf(timestamp), isUtc: timestamp.field_1 === true };
  }
  if (union.field_10) {
    const { field_1: bits, field_2: isSigned } = structOf(union.field_10);
    return { kind: 'integer', bits: sizeOf(bits), isSigned: isSigned === true };
  }
  if (union.field_11) return { kind: 'null' };
  if (union.field_14) return { kind: 'uuid' };
  if (union.field_15) return { kind: 'float', bits: 16 };
  return union.field_16 ? { kind: 'variant' } : undefined;
}

function perSecondOf(time: Thrift): number {
  const unit = structOf(time.field_2);
  check(unit.field_1 || unit.field_2 || unit.field_3, 'its schema has an unknown unit of time');
  return unit.field_1 ? 1e3 : unit.field_2 ? 1e6 : 1e9;
}

function fromConverted(element: Thrift): LogicalType | undefined {
  const name: string = ConvertedTypes[element.field_6 as number] ?? '';
  const [family, detail] = name.split('_');
  const perSecond = detail === 'MILLIS' ? 1e3 : 1e6;
  switch (family) {
    case 'UTF8':
    case 'ENUM':
    case 'JSON':
      return { kind: 'text' };
    case 'MAP':
      return { kind: 'map' };
    case 'LIST':
      return { kind: 'list' };
    case 'DECIMAL':
      return { kind: 'decimal', precision: sizeOf(element.field_8), scale: sizeOf(element.field_7 ?? 0) };
    case 'DATE':
      return { kind: 'date' };
    case 'TIME':
      return { kind: 'time', perSecond };
    case 'TIMESTAMP':
      return { kind: 'timestamp', perSecond, isUtc: true };
    case 'INT':
    case 'UINT':
      return { kind: 'integer', bits: Number(detail), isSigned: family === 'INT' };
    case 'INTERVAL':
      return { kind: 'interval' };
    default:
      return undefined;
  }
}

function fits(type: LogicalType, physical: ParquetType | undefined, width: number): boolean {
  const isInteger = physical === 'INT32' || physical === 'INT64';
  const isFixed = physical === 'FIXED_LEN_BYTE_ARRAY';
  switch (type.kind) {
    case 'text':
      return physical === 'BYTE_ARRAY' || isFixed;
    case 'decimal':
      return (isInteger || isFixed || physical === 'BYTE_ARRAY') && type.scale <= MAX_SCALE;
    case 'date':
      return physical === 'INT32';
    case 'time':
    case 'integer':
      return isInteger;
    case 'timestamp':
      return physical === 'INT64' || physical === 'INT96';
    case 'uuid':
      return isFixed && width === 16;
    case 'interval':
      return isFixed && width === 12;
    case 'float':
      return isFixed && width === 2;
    case 'null':
      return physical !== undefined;
    default:
      return physical === undefined;
  }
}
