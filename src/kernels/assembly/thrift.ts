// Walks Thrift's compact protocol, in which Parquet's footers are written. Each function returns where its value ends,
// or `DAMAGED`. The bytes end at `end`, and may be read a little beyond it.

const enum Wire {
  True = 1,
  False,
  Byte,
  I16,
  I32,
  I64,
  Double,
  Binary,
  List,
  Set,
  Struct = 12,
}

const DAMAGED: u32 = 1 << 31;
const MAX_DEPTH = 16;
/** Fields with higher ids are passed over. */
const FIELD_COUNT: u32 = 16;

/** The value of the latest varint. */
let varint: u64 = 0;

/** Gives each field of a struct four doubles: its wire type or else 0, its start, its end, and any integer value. */
export function listThriftFields(at: u32, end: u32, fields: u32): u32 {
  for (let id: u32 = 0; id < FIELD_COUNT; id++) store<f64>(fields + id * 32, 0);
  for (let id: i64 = 0; at < end;) {
    const head = <u32>load<u8>(at++);
    if ((head & 15) === 0) return at;
    if (head >> 4 === 0) at = endOfVarint(at);
    id = head >> 4 === 0 ? signed(varint) : id + (head >> 4);
    const start = at;
    at = endOf(head & 15, at, end, 1);
    if (<u64>id >= FIELD_COUNT) continue;
    const field = fields + <u32>id * 32;
    store<f64>(field, head & 15);
    store<f64>(field, start, 8);
    store<f64>(field, at, 16);
    store<f64>(field, <f64>signed(varint), 24);
  }
  return DAMAGED;
}

function signed(zigzag: u64): i64 {
  return (zigzag >> 1) ^ -(zigzag & 1);
}

function endOf(wire: u32, at: u32, end: u32, depth: i32): u32 {
  if (at > end || depth > MAX_DEPTH) return DAMAGED;
  if (wire === Wire.True || wire === Wire.False) return at;
  if (wire === Wire.Byte || wire === Wire.Double) return at + (wire === Wire.Byte ? 1 : 8);
  if (wire === Wire.I16 || wire === Wire.I32 || wire === Wire.I64) return endOfVarint(at);
  if (wire === Wire.List || wire === Wire.Set) return endOfList(at, end, depth);
  if (wire === Wire.Struct) return endOfStruct(at, end, depth);
  if (wire !== Wire.Binary) return DAMAGED;
  at = endOfVarint(at);
  return at > end || varint > end - at ? DAMAGED : at + <u32>varint;
}

function endOfList(at: u32, end: u32, depth: i32): u32 {
  const head = <u32>load<u8>(at++);
  const item = (head & 15) === Wire.True || (head & 15) === Wire.False ? <u32>Wire.Byte : head & 15;
  if (head >> 4 === 15) at = endOfVarint(at);
  for (let left: u64 = head >> 4 === 15 ? varint : head >> 4; left > 0 && at <= end; left--)
    at = endOf(item, at, end, depth + 1);
  return at;
}

function endOfStruct(at: u32, end: u32, depth: i32): u32 {
  while (at < end) {
    const head = <u32>load<u8>(at++);
    if ((head & 15) === 0) return at;
    if (head >> 4 === 0) at = endOfVarint(at);
    // Most fields are integers, and a call for each would take most of the time.
    const isInteger = (head & 15) - <u32>Wire.I16 <= <u32>(Wire.I64 - Wire.I16) && at < end;
    const lastBytes = isInteger ? ~load<u64>(at) & 0x8080808080808080 : 0;
    at = lastBytes ? at + <u32>(ctz(lastBytes) >> 3) + 1 : endOf(head & 15, at, end, depth + 1);
  }
  return DAMAGED;
}

function endOfVarint(at: u32): u32 {
  varint = 0;
  for (let shift: u64 = 0; shift < 64; shift += 7) {
    const byte = <u64>load<u8>(at++);
    varint |= (byte & 0x7f) << shift;
    if (byte < 0x80) return at;
  }
  return DAMAGED;
}
