import { fileError, UsageError } from '../../shared/errors.js';
import type { Spill } from '../../storage/spill.js';
import type { Output } from '../../storage/storage.js';
import type { Sink } from '../../columns/consumer.js';
import { findColumns } from '../../steps/shared/column-list.js';
import { findField } from '../../columns/names.js';
import type { Column } from '../../columns/types.js';
import type { StageInput, RunState } from '../stage-input.js';
import type { Target } from '../encoders.js';
import { openResult, writeRows, type Result } from '../writers.js';
import type { FileWriter, OutputRequest } from '../../formats/format.js';
import { createShards } from './shards.js';
import { PieceStore, type Pieces, type Portion } from './store.js';
import { PACKED_EXTENSIONS } from '../../storage/packing.js';
import { beginWrite } from '../../datasets/index.js';

/** A row group should be large, whereas text gains nothing from that. */
const PORTION_BYTES = { rowGroup: 32 << 20, text: 4 << 20 };

export function partitionColumns(columns: readonly Column[], names: readonly string[]): Column[] {
  const keys = findColumns({ columns, find: (name) => findField(columns, name) }, names.join());
  if (keys.length < columns.length) return keys;
  throw new UsageError('--partition-by leaves no column for the files', {
    remedy: 'partition by fewer columns',
  });
}

/** All rows first go to temporary files, so that each partition is then written once, with one file open at a time. */
export async function writePartitions(
  result: Result,
  request: OutputRequest,
  state: RunState,
): Promise<void> {
  const { format, packing, options } = request;
  const { output } = result.plan;
  const columns = partitionColumns(output, options.partitionBy!);
  const keys = columns.map((column) => output.indexOf(column));
  const extension = format.extensions[0] + (packing ? PACKED_EXTENSIONS[packing] : '');
  let { transaction } = result;
  try {
    const { spillPath, create } = (transaction ??= await beginWrite(options.output as string, {
      partitionBy: columns.map(({ name }) => name),
      overwrite: options.overwrite,
      extension,
      signal: state.signal,
    }));
    const stageInput = await openResult(result, request);
    await writeRows(stageInput, request, {
      keys,
      restart: stageInput.canStartAgain && (await state.badRows.canStartAgain()) ? async () => {} : undefined,
      async write(writer, target) {
        const place = { beside: spillPath, name: options.output as string };
        const shards = createShards(place);
        try {
          const partitions = { keys, shards: shards.map(({ handle }) => handle), place };
          const portions = await spillRows(stageInput, writer, { ...target, partitions }, shards, state);
          await writeFiles(stageInput, portions, shards, writer, create);
        } finally {
          // A worker that is still writing must not find the descriptor given to another file.
          await stageInput.idle?.();
          for (const shard of shards) shard.close();
        }
      },
    });
    await state.badRows.finish();
    state.signal?.throwIfAborted();
    await transaction.commit();
  } catch (error) {
    state.signal?.throwIfAborted();
    throw error instanceof Error && 'syscall' in error
      ? fileError(error, 'write', options.output as string)
      : error;
  } finally {
    await transaction?.abort();
  }
}

async function spillRows(
  stageInput: StageInput,
  writer: FileWriter,
  target: Target,
  shards: readonly Spill[],
  { reporter }: RunState,
): Promise<Portion[]> {
  const store = new PieceStore(shards, writer.use === 'text' ? PORTION_BYTES.text : PORTION_BYTES.rowGroup);
  await stageInput.run({
    target,
    use: writer.use,
    take({ bytes, summary, rows }) {
      writer.check?.((summary as Pieces).inner);
      store.add(bytes, summary as Pieces);
      reporter.rows.written += rows;
    },
  });
  return store.finish();
}

/** The threads encode the portions, and this one puts them in their files. */
async function writeFiles(
  stageInput: StageInput,
  portions: readonly Portion[],
  shards: readonly Spill[],
  writer: FileWriter,
  create: (folder: string) => Promise<Output>,
): Promise<void> {
  let output: Output | undefined;
  let sink: Sink | undefined;
  let next = 0;
  let writing: Promise<void> | undefined;

  async function write(summary: unknown, { folder, shard, rowCount }: Portion, bytes: Buffer): Promise<void> {
    const following = portions[++next];
    if (following?.shard !== shard) shards[shard].close();
    output ??= await create(folder);
    sink ??= await writer.createSink(output);
    await sink.write({ bytes, summary, rows: rowCount });
    if (following?.folder === folder) return;
    await sink.end();
    sink.close?.();
    await output.commit();
    output = sink = undefined;
  }

  try {
    await stageInput.perform(portions, (...answer) => (writing = write(...answer)));
    stageInput.release?.();
  } finally {
    // After a signal, a write that is under way could otherwise make a file once the others are removed.
    await writing?.catch(() => {});
    sink?.close?.();
    await output?.abort();
  }
}
