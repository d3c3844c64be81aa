import { FREE_START, PADDING, sharedKernel, SLOTS } from '../../kernels/kernel.js';
import { check, Damage } from './damage.js';
import { listAt, UNREADABLE, WIRE } from './thrift.js';

const [FIELDS] = SLOTS;
/** The doubles that the kernel gives each field. */
const [TYPE, START, END, VALUE, FIELD_LENGTH] = [0, 1, 2, 3, 4];
const FIELD_COUNT = 16;
const MAX_SIZE = 2 ** 52;

/**
 * Finds the fields of one Thrift struct at a time, by their ids. The kernel walks the bytes, since a footer may list
 * very many chunks and is read while the code is still cold. Nothing else may use the shared kernel meanwhile.
 */
export class StructReader {
  private readonly kernel = sharedKernel();
  private readonly fields: Float64Array;

  constructor(readonly bytes: Buffer) {
    const { kernel } = this;
    kernel.reserve(FREE_START + bytes.length + PADDING);
    kernel.bytes.set(bytes, FREE_START);
    this.fields = new Float64Array(kernel.bytes.buffer, FIELDS, FIELD_COUNT * FIELD_LENGTH);
  }

  /** Turns to the struct that starts here, and returns where it ends. */
  open(start: number): number {
    const end = this.kernel.exports.listThriftFields(
      FREE_START + start,
      FREE_START + this.bytes.length,
      FIELDS,
    );
    check(end > 0, UNREADABLE);
    return end - FREE_START;
  }

  /** A count, a size or an offset. Integers of all widths are stored alike, and some writers mix them up. */
  size(id: number): number | undefined {
    const type = this.fields[id * FIELD_LENGTH + TYPE];
    const value = this.fields[id * FIELD_LENGTH + VALUE];
    return type >= WIRE.i16 && type <= WIRE.i64 && value >= 0 && value <= MAX_SIZE ? value : undefined;
  }

  startOf(id: number, type: number): number | undefined {
    const at = id * FIELD_LENGTH;
    return this.fields[at + TYPE] === type ? this.fields[at + START] - FREE_START : undefined;
  }

  /** A view of the field's value, still encoded. */
  encoded(id: number, type: number): Buffer | undefined {
    const start = this.startOf(id, type);
    if (start === undefined) return undefined;
    return this.bytes.subarray(start, this.fields[id * FIELD_LENGTH + END] - FREE_START);
  }

  /** Turns to each struct of the list that starts here, and calls `read`. */
  mapList<Item>(listStart: number, read: (index: number) => Item): Item[] {
    const { type, count, start } = listAt(this.bytes, listStart);
    check(type === WIRE.struct || count === 0, UNREADABLE);
    const items: Item[] = [];
    for (let at = start; items.length < count; items.push(read(items.length))) at = this.open(at);
    return items;
  }
}

export function required<Value>(value: Value | undefined, name: string): Value {
  if (value === undefined) throw new Damage(`its metadata has no valid ${name}`);
  return value;
}
