import { setImmediate } from 'node:timers/promises';
import { readingAhead } from '../../../shared/concurrency.js';
import { fetchRanges, sparseCopies } from '../../../storage/sparse.js';
import type { Field } from '../../../columns/types.js';
import { BATCH_ROWS } from '../../../columns/vectors.js';
import type { ByteInput } from '../../../storage/byte-input.js';
import type { BlockRequest, Source } from '../../source.js';
import type { BlockUse } from '../../../columns/blocks.js';
import { RandomFile } from '../file.js';
import { packedPlaces, type Chunk, type RowGroup } from '../row-groups.js';
import { leavesOf, type Leaf } from '../schema.js';
import { lookAtDictionary } from './dictionary-page.js';
import type { ParquetBlock, ParquetFile, ParquetSpec } from './spec.js';
import { hasNoRowFor, seemsInside } from './statistics.js';
import type { DeclaredTable } from '../../declared.js';
import { isAbsent } from './declared.js';
import { between } from './deleted.js';

/** A row group up to `wholeRows` is one block; a larger one is cut into blocks of `rows`. Wide rows make fewer. */
const BLOCK_SIZES: Record<BlockUse, { wholeRows: number; rows: number; bytes: number }> = {
  text: { wholeRows: 1 << 17, rows: 1 << 17, bytes: 6 << 20 },
  'row-group': { wholeRows: 1 << 20, rows: 1 << 20, bytes: 32 << 20 },
  digest: { wholeRows: 1 << 21, rows: 1 << 18, bytes: Infinity },
};
/** A row group that is to be copied stays whole, unless it would be too much to encode if it lost a row after all. */
const MAX_WHOLE_BYTES = 256 << 20;
/** New columns are held until their row group ends. */
const MAX_WHOLE_ROWS = { 'all-columns': Infinity, 'some-columns': 1 << 21 };
/** With a pause after each file, this thread would work on blocks sooner than find more for the others. */
const FILES_IN_TURN = 32;
const MAX_BATCH_BYTES = 8 << 20;
/** What a value takes as text, beyond its stored bytes, which in a dictionary's column are few. */
const TEXT_BYTES_PER_VALUE = 8;
/** Shorter entries of a dictionary cannot swell a block much. */
const LONG_ENTRY_BYTES = 64;
/** So much of a remote file is fetched ahead of the threads. Each row group also counts for its requests. */
const AHEAD_BYTES = 48 << 20;
const REQUEST_BYTES = 1 << 20;

type GroupPlace = Pick<ParquetBlock, 'file' | 'rowGroup' | 'deletedRows' | 'fetched'> & { firstLine: number };

interface FoundGroup {
  readonly file: ParquetFile;
  readonly group: RowGroup;
  /** The leaves that will be decoded or copied. */
  readonly used: readonly Leaf[];
  readonly place: GroupPlace;
  readonly isOutside: boolean;
  /** For a remote file: the chunks to fetch. */
  readonly wanted: readonly Chunk[] | undefined;
}

/** What only the main thread knows of the files. */
interface OpenFiles {
  readonly inputs: readonly ByteInput[];
  readonly declared: DeclaredTable | undefined;
  readonly weight: number;
  readonly isAssumed?: boolean;
  rowGroupsOf(position: number): readonly RowGroup[];
}

/** Cuts the row groups of Parquet files into blocks. */
export class ParquetSource implements Source<ParquetSpec, ParquetBlock> {
  readonly fields: readonly Field[];
  readonly weight: number;
  readonly isAssumed: boolean | undefined;

  constructor(
    readonly spec: ParquetSpec,
    private readonly opened: OpenFiles,
  ) {
    this.fields = spec.fields;
    ({ weight: this.weight, isAssumed: this.isAssumed } = opened);
  }

  async *blocks(request: BlockRequest): AsyncIterable<ParquetBlock> {
    const { use = 'text', peek, onSkipped, copiesWhole, ranges = [] } = request;
    const groups = readingAhead(
      this.rowGroups(request),
      peek ? 0 : AHEAD_BYTES,
      async (one) => (await fetchRanges(one.file.path, one.wanted ?? []), one),
      ({ wanted }) => wanted?.reduce((sum, { length }) => sum + length, REQUEST_BYTES) ?? AHEAD_BYTES,
    );
    let position = 0;
    for await (const { file, group, used, place, isOutside } of groups) {
      // Lets signals be heard, also when every file is passed over.
      if (place.file >= position + FILES_IN_TURN) {
        position = place.file;
        await setImmediate();
      }
      if (isOutside) onSkipped?.(group.rowCount - (place.deletedRows?.length ?? 0));
      else {
        const isCopied =
          copiesWhole && group.rowCount <= MAX_WHOLE_ROWS[copiesWhole] && seemsInside(group, file, ranges);
        yield* blocksOf(group, use, repeatedBytesOf(file, group, used), place, isCopied);
      }
    }
  }

  private *rowGroups({
    skipFiles,
    ranges = [],
    valueTests = [],
    columns,
  }: BlockRequest): Iterable<FoundGroup> {
    const { declared, rowGroupsOf } = this.opened;
    const tests = { ranges, valueTests };
    let [layout, used]: [unknown, Leaf[]] = [undefined, []];
    for (const [position, file] of this.spec.files.entries()) {
      if (skipFiles?.has(position)) {
        // Its types count for the table too.
        if (this.isAssumed) rowGroupsOf(position);
        continue;
      }
      if (layout !== file.columns) {
        layout = file.columns;
        used = file.columns
          .filter((node, at) => !isAbsent(node) && (columns?.includes(at) ?? true))
          .flatMap(leavesOf);
      }
      const fetched = sparseCopies.has(file.path) ? new Set(used.map(({ chunk }) => chunk)) : undefined;
      const deleted = declared?.files[position].deletedRows;
      let firstLine = 1;
      for (const [rowGroup, group] of rowGroupsOf(position).entries()) {
        const isOutside = hasNoRowFor(group, file, this.fields, tests);
        const deletedRows =
          deleted &&
          between(deleted, firstLine - 1, firstLine - 1 + group.rowCount).map((row) => row - (firstLine - 1));
        const wanted = fetched && (isOutside ? [] : group.chunks.filter((_, at) => fetched.has(at)));
        yield {
          file,
          group,
          used,
          isOutside,
          wanted,
          place: { file: position, rowGroup, firstLine, deletedRows, fetched },
        };
        firstLine += group.rowCount;
      }
    }
  }

  async spool(): Promise<void> {
    // Every input already has a path.
  }

  async close(): Promise<void> {
    await Promise.all(this.opened.inputs.map((input) => input.close()));
  }
}

function* blocksOf(
  group: RowGroup,
  use: BlockUse,
  repeatedBytes: number,
  place: GroupPlace,
  isCopied: boolean | undefined,
): Iterable<ParquetBlock> {
  const { wholeRows, rows, bytes } = BLOCK_SIZES[use];
  const rowBytes = rowBytesOf(group);
  const rowsIn = (room: number): number => Math.max(1, Math.floor(room / (rowBytes + repeatedBytes)));
  const most = Math.min(group.rowCount <= wholeRows ? wholeRows : rows, rowsIn(bytes));
  const staysWhole = isCopied === true && group.rowCount <= rowsIn(MAX_WHOLE_BYTES);
  const blockRows = staysWhole
    ? group.rowCount
    : Math.ceil(group.rowCount / Math.ceil(group.rowCount / most));
  const chunks = packedPlaces(group.chunks);
  const { file, rowGroup, firstLine, deletedRows, fetched } = place;
  const batchRows = Math.min(BATCH_ROWS, rowsIn(MAX_BATCH_BYTES));
  for (let start = 0; start < group.rowCount; start += blockRows) {
    const rowCount = Math.min(blockRows, group.rowCount - start);
    yield {
      file,
      rowGroup,
      deletedRows,
      fetched,
      chunks,
      groupRowCount: group.rowCount,
      batchRows,
      start,
      rowCount,
      firstLine: firstLine + start,
      weight: rowCount * rowBytes,
      isCopied: isCopied && staysWhole,
    };
  }
}

/** What a row gains when long entries of dictionaries are spelled out, of which the footer shows nothing. */
function repeatedBytesOf(name: ParquetFile, { chunks, rowCount }: RowGroup, leaves: readonly Leaf[]): number {
  const texts = leaves.filter(({ width }) => width === 0 || width > LONG_ENTRY_BYTES);
  if (texts.length === 0 || rowCount === 0) return 0;
  const file = new RandomFile(name);
  try {
    return texts.reduce((sum, leaf) => {
      const chunk = chunks[leaf.chunk];
      const entryBytes = lookAtDictionary(file, chunk, (page) => page.decodedLength / page.valueCount) ?? 0;
      // Values that hardly repeat are already counted in the chunk's size.
      const gained = entryBytes * chunk.valueCount - chunk.decodedLength;
      return entryBytes > LONG_ENTRY_BYTES ? sum + Math.max(0, gained) / rowCount : sum;
    }, 0);
  } finally {
    file.close();
  }
}

export function weightOf(groups: readonly RowGroup[]): number {
  return groups.reduce((sum, group) => sum + group.rowCount * rowBytesOf(group), 0);
}

/** A guess, from the sizes that the footer claims. No memory is taken by it. */
function rowBytesOf({ chunks, rowCount }: RowGroup): number {
  const bytes = chunks.reduce(
    (sum, { decodedLength, valueCount }) => sum + decodedLength + valueCount * TEXT_BYTES_PER_VALUE,
    0,
  );
  return Math.max(1, Math.ceil(bytes / Math.max(1, rowCount)));
}
