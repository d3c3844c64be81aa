import type { Batch } from '../columns/batch.js';
import type { Block, BlockUse } from '../columns/blocks.js';
import type { StageEnd } from '../columns/stage-end.js';
import type { Column } from '../columns/types.js';
import { RowUnpacker, writeRows } from './carried-rows.js';
import { RecordBuffer } from './records.js';
import { readRange, SortedRuns, writeRun, type Range, type Run } from './runs.js';

interface SortedBlock extends Block {
  readonly range: Range;
}

const RANGE_BYTES: Record<BlockUse, number> = { text: 3 << 20, digest: 3 << 20, 'row-group': 8 << 20 };
const NANOS_PER_SECOND = 1e9;

/** Sorts the rows by a column of timestamps. Each block of the input becomes a run, in the thread that read it. */
export function sortEnd(time: Column, isDescending: boolean): StageEnd<Run> {
  return {
    use: 'row-group',
    createEncoder(setup) {
      const records = new RecordBuffer();
      return {
        write: (batch) => writeRows(batch, keysOf(batch, time, isDescending), setup, records.data),
        finish() {
          records.addAll();
          const run = writeRun(records, setup.spill);
          records.clear();
          return run;
        },
      };
    },
    createCollector() {
      const runs: Run[] = [];
      return {
        add: ({ summary }) => void runs.push(summary),
        finish() {
          const sorted = new SortedRuns(runs);
          function* blocks(use: BlockUse): Iterable<SortedBlock> {
            for (const range of sorted.ranges(RANGE_BYTES[use]))
              yield { file: 0, weight: range.bytes, range };
          }
          return { spec: undefined, weight: sorted.bytes, blocks };
        },
      };
    },
    createReader(_, setup) {
      const [records, unpacker] = [new RecordBuffer(), new RowUnpacker(setup)];
      return {
        read({ range }: SortedBlock, take) {
          const order = readRange(range, records, setup.spill);
          records.rearrange(order);
          unpacker.read(records.data, order, take);
          return order.length;
        },
      };
    },
  };
}

/** Times that give the wanted order when sorted upwards. An empty date counts as the earliest. */
function keysOf(
  batch: Batch,
  time: Column,
  isDescending: boolean,
): { seconds: Float64Array; nanos: Int32Array } {
  const own = batch.timestamps(time);
  const [seconds, nanos] = [batch.scratch.doubles(), batch.scratch.ints()];
  for (let row = 0; row < batch.count; row++) {
    const isEmpty = own.nulls[row] !== 0;
    const upwards = isEmpty ? -Infinity : own.seconds[row];
    seconds[row] = isDescending ? -upwards : upwards;
    nanos[row] = isEmpty ? 0 : own.nanos[row];
    // A fraction that is counted back must borrow a second. Whole seconds keep a fraction of 0, which sorts faster.
    if (isDescending && nanos[row] > 0)
      [seconds[row], nanos[row]] = [seconds[row] - 1, NANOS_PER_SECOND - nanos[row]];
  }
  return { seconds, nanos };
}
