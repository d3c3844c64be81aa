import { stringify } from 'csv-stringify/sync';
import type { CompressionCodec } from 'hyparquet';
import { findZone } from '../../../dates/zone.js';
import type { Rows } from '../../../columns/batch.js';
import { Scratch } from '../../../columns/scratch.js';
import { textOf } from '../../../columns/text.js';
import { textAt, type TextVector, type Vector } from '../../../columns/vectors.js';
import type { BlockReader } from '../../../columns/blocks.js';
import { loadDecompress, type Decompress } from '../codecs.js';
import { check, explained } from '../damage.js';
import { RandomFile } from '../file.js';
import { placeAt } from '../row-groups.js';
import { isLeaf, type Leaf, type SchemaNode } from '../schema.js';
import { Cursor } from './cursor.js';
import { isAbsent } from './declared.js';
import { liveRows, onlyRows } from './deleted.js';
import { nestedTexts } from './nested.js';
import { PageMemory, Pages } from './pages.js';
import type { ParquetBlock, ParquetRows, ParquetSpec, Stored } from './spec.js';
import { cellsOf, emptyVector, vectorOf } from './vectors.js';

/** What a thread keeps for one leaf, from block to block. */
interface LeafReader {
  readonly cursor: Cursor;
  readonly memory: PageMemory;
  /** Each has its own, since a page lasts only until the next is decompressed. */
  readonly decompressors: Map<CompressionCodec, Decompress>;
  /** The position of the file that the cursor is in. */
  file?: number;
  rowGroup?: number;
}

export async function createParquetReader(spec: ParquetSpec): Promise<BlockReader<ParquetBlock>> {
  const codecs = await Promise.all(
    spec.codecs.map(async (codec) => [codec, await loadDecompress(codec)] as const),
  );
  return new ParquetReader(spec, new Map(codecs));
}

class ParquetReader implements BlockReader<ParquetBlock> {
  private readonly leafReaders = new Map<Leaf, LeafReader>();
  private columns: readonly SchemaNode[] | undefined;
  private file: RandomFile | undefined;
  /** Cursors outlive a block, and go on in the file as it is opened for the next. */
  private readonly currentFile: Pick<RandomFile, 'read'> = { read: (into, at) => this.file!.read(into, at) };

  constructor(
    readonly spec: ParquetSpec,
    private readonly codecs: ReadonlyMap<CompressionCodec, () => Decompress>,
  ) {}

  /** The file is closed after each block, since Windows cannot replace one that is open. */
  read(block: ParquetBlock, take: (rows: Rows) => boolean): number {
    const input = this.spec.files[block.file];
    if (this.columns !== input.columns) this.close();
    this.columns = input.columns;
    this.file = new RandomFile(input);
    try {
      for (let offset = 0; offset < block.rowCount; offset += block.batchRows) {
        const rows = new BlockRows(this, block, offset, Math.min(block.batchRows, block.rowCount - offset));
        if (rows.count > 0 && !take(rows)) break;
      }
    } finally {
      this.file.close();
    }
    return block.rowCount;
  }

  close(): void {
    for (const { cursor } of this.leafReaders.values()) cursor.close();
    this.leafReaders.clear();
  }

  /** A reader with cursors of its own. The caller closes it. */
  another(): ParquetReader {
    return new ParquetReader(this.spec, this.codecs);
  }

  /** A cursor goes on from where it is when it can, so that no page is decompressed twice in one thread. */
  stored(block: ParquetBlock, leaf: Leaf, firstRow: number, count: number): Stored {
    const { file } = block;
    const leafReader: LeafReader = this.leafReaders.get(leaf) ?? {
      cursor: new Cursor(leaf),
      memory: new PageMemory(),
      decompressors: new Map(),
    };
    this.leafReaders.set(leaf, leafReader);
    const { cursor, decompressors } = leafReader;
    if (leafReader.file !== file || leafReader.rowGroup !== block.rowGroup || !cursor.canReach(firstRow)) {
      if (block.fetched?.has(leaf.chunk) === false) throw new Error(`${leaf.path[0]} was not fetched`);
      const chunk = placeAt(block.chunks, leaf.chunk);
      if (!decompressors.has(chunk.codec)) decompressors.set(chunk.codec, this.codecs.get(chunk.codec)!());
      cursor.open(
        new Pages(this.currentFile, chunk, decompressors.get(chunk.codec)!, leafReader.memory),
        chunk,
      );
      [leafReader.file, leafReader.rowGroup] = [file, block.rowGroup];
    }
    const stored = cursor.read(firstRow, count);
    check(
      firstRow + count < block.groupRowCount || cursor.isAtEnd,
      'a column has more rows than its row group',
    );
    return stored;
  }
}

class BlockRows implements ParquetRows {
  readonly columns: readonly SchemaNode[];
  private readonly leaves: (Stored | undefined)[] = [];
  private texts: TextVector[] | undefined;
  /** Those of the stored rows that are not deleted, unless that is all of them. */
  private readonly live: Int32Array | undefined;
  readonly count: number;

  constructor(
    private readonly reader: ParquetReader,
    readonly block: ParquetBlock,
    readonly offset: number,
    private readonly storedCount: number,
  ) {
    this.live = block.deletedRows && liveRows(block.deletedRows, block.start + offset, storedCount);
    this.count = this.live?.length ?? storedCount;
    this.columns = reader.spec.files[block.file].columns;
  }

  stored(leaf: Leaf): Stored {
    try {
      return (this.leaves[leaf.chunk] ??= this.read(leaf));
    } catch (error) {
      throw this.explained(error, leaf.path[0]);
    }
  }

  reread(rowCount: number, take: (rows: ParquetRows) => void): void {
    const reader = this.reader.another();
    try {
      reader.read({ ...this.block, rowCount }, (rows) => (take(rows as ParquetRows), true));
    } finally {
      reader.close();
    }
  }

  column(index: number, scratch: Scratch): Vector {
    const { fields, files, zoneId } = this.reader.spec;
    const { calendar } = files[this.block.file];
    const node = this.columns[index];
    if (isAbsent(node)) return emptyVector(fields[index].type, scratch);
    try {
      if (!isLeaf(node) || node.repetition === 'REPEATED')
        return nestedTexts(this, node, calendar, findZone(zoneId)!);
      return vectorOf(
        cellsOf(this.stored(node), node, this.count, scratch),
        node,
        fields[index].type,
        calendar,
        scratch,
      );
    } catch (error) {
      throw this.explained(error, node.name);
    }
  }

  lineOf(row: number): number {
    return this.offset + (this.live?.[row] ?? row);
  }

  textOf(row: number): string {
    const { fields, zoneId } = this.reader.spec;
    const [scratch, zone] = [new Scratch(), findZone(zoneId)!];
    this.texts ??= fields.map(({ type }, index) =>
      textOf(this.column(index, scratch), type, this.count, scratch, { zone }),
    );
    return stringify([this.texts.map((texts) => textAt(texts, row))], { eof: false });
  }

  private read(leaf: Leaf): Stored {
    const stored = this.reader.stored(this.block, leaf, this.block.start + this.offset, this.storedCount);
    return this.live ? onlyRows(stored, leaf, this.live) : stored;
  }

  private explained(error: unknown, column: string): unknown {
    return explained(error, { file: this.reader.spec.files[this.block.file].name, column });
  }
}
