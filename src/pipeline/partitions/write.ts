import { mkdir, open } from 'node:fs/promises';
import { join } from 'node:path';
import { DataError, fileError, UsageError } from '../../errors.js';
import { emptyChain, Spill, type Chain } from '../../formats/spill.js';
import type { Options } from '../../options.js';
import { findColumns } from '../../steps/kit/column-list.js';
import type { Sink } from '../../table/consumer.js';
import { findField } from '../../table/names.js';
import type { Column } from '../../table/types.js';
import type { Feed } from '../feed.js';
import type { RunState } from '../input-feed.js';
import { finalPath } from '../output/paths.js';
import type { Result } from '../result.js';
import { writeWithTypes, type FileFormat, type FileWriter } from '../writers.js';
import type { Pieces } from './encoder.js';
import { PartitionedFolder } from './folder.js';

const MAX_PARTITIONS = 100_000;
const PACKED_EXTENSIONS = { gzip: '.gz', zstd: '.zst' };
/** Small pieces are joined up to this before they are written. */
const RUN_BYTES = 1 << 20;

export function partitionColumns(columns: readonly Column[], names: readonly string[]): Column[] {
  const keys = findColumns({ columns, find: (name) => findField(columns, name) }, names.join());
  if (keys.length < columns.length) return keys;
  throw new UsageError('--partition-by leaves no column for the files', {
    remedy: 'partition by fewer columns',
  });
}

/** All rows first go to one temporary file, so that each partition is then written once, with one file open. */
export async function writePartitions(
  result: Result,
  format: FileFormat,
  options: Options,
  state: RunState,
): Promise<void> {
  const path = await finalPath(options.output as string);
  const { output } = result.plan;
  const columns = partitionColumns(output, options.partitionBy!);
  const keys = columns.map((column) => output.indexOf(column));
  const name = `part-00000.${format.format}${format.packing ? PACKED_EXTENSIONS[format.packing] : ''}`;
  let folder: PartitionedFolder | undefined;
  try {
    folder = new PartitionedFolder(
      path,
      columns.map((column) => column.name),
      options.overwrite,
      format.format === 'parquet',
    );
    const { finished } = folder;
    const chains = new Map<string, Chain>();
    const feed = await result.open();
    await writeWithTypes(
      feed,
      { ...format, keys },
      (await state.badRows.canStartAgain()) ? async () => chains.clear() : undefined,
      async (writer) => {
        const spill = new Spill(finished);
        try {
          await spillRows(feed, writer, spill, chains, state);
          for (const [partition, chain] of chains) {
            await mkdir(join(finished, partition), { recursive: true });
            await writePart(join(finished, partition, name), writer, spill.read(chain), state.signal);
          }
        } finally {
          spill.close();
        }
      },
    );
    await state.badRows.finish();
    state.signal?.throwIfAborted();
    folder.commit([...chains.keys()]);
  } catch (error) {
    state.signal?.throwIfAborted();
    throw error instanceof Error && 'syscall' in error
      ? fileError(error, 'write', options.output as string)
      : error;
  } finally {
    folder?.abort();
  }
}

function spillRows(
  feed: Feed,
  writer: FileWriter,
  spill: Spill,
  chains: Map<string, Chain>,
  { ledger }: RunState,
): Promise<void> {
  return feed.run({
    target: writer.target,
    use: writer.use,
    take({ bytes, summary, rows }) {
      const { folders, ends, inner } = summary as Pieces;
      writer.check?.(inner);
      for (const folder of folders) if (!chains.has(folder)) chains.set(folder, emptyChain());
      if (chains.size > MAX_PARTITIONS) {
        throw new DataError(`--partition-by would make over ${MAX_PARTITIONS} folders`, {
          remedy: 'partition by a column with fewer values',
        });
      }
      spill.append(
        bytes,
        ends,
        folders.map((folder) => chains.get(folder)!),
      );
      ledger.rows.written += rows;
    },
  });
}

async function writePart(
  path: string,
  writer: FileWriter,
  pieces: Iterable<Buffer>,
  signal: AbortSignal | undefined,
): Promise<void> {
  const file = await open(path, 'wx');
  let sink: Sink | undefined;
  try {
    sink = await writer.createSink({ write: (bytes) => file.writeFile(bytes) });
    for (const bytes of joined(pieces)) {
      signal?.throwIfAborted();
      await sink.write({ bytes, summary: undefined, rows: 0 });
    }
    await sink.end();
    await file.sync();
  } finally {
    sink?.close?.();
    await file.close();
  }
}

function* joined(pieces: Iterable<Buffer>): Iterable<Buffer> {
  const run: Buffer[] = [];
  let length = 0;
  for (const piece of pieces) {
    run.push(piece);
    length += piece.length;
    if (length < RUN_BYTES) continue;
    yield Buffer.concat(run.splice(0));
    length = 0;
  }
  if (run.length > 0) yield Buffer.concat(run);
}
