import { UTC, type Zone } from '../../../dates/zone.js';
import { describePlace } from '../../../shared/errors.js';
import { type Batch, ownRows } from '../../../columns/batch.js';
import { ByteWriter } from '../../../columns/byte-writer.js';
import type { Encoder, PartEncoder, RowParts } from '../../../columns/consumer.js';
import { typeName, type Column, type DataType } from '../../../columns/types.js';
import { type Vector, EACH_ROW, type TextVector } from '../../../columns/vectors.js';
import { loadCompress, type Compress } from '../codecs.js';
import { isLeftOut } from '../legacy-calendar.js';
import type { ParquetBlock, ParquetRows, Stored } from '../read/spec.js';
import { leavesOf, type Leaf } from '../schema.js';
import { ChunkEncoder, chunkKindOf, type ChunkFacts } from './chunk.js';
import { VectorPicker } from './from-vector.js';
import { type Picked, pickRows } from './picked.js';
import type { ParquetTarget, TargetColumn } from './target.js';
import { TextTyper, withoutEmptyText, type NewEvidence } from './text-types.js';
import { PieceWriter } from './piece-writer.js';
import { appendPiece, appendSection, PieceReader } from './pieces.js';

export interface ParquetSummary {
  /** For each leaf that is encoded; their pages lie in this order. Absent when the bytes are a piece, or no rows. */
  readonly chunks?: readonly ChunkFacts[];
  readonly evidence: NewEvidence;
  /** The block of the input, when the chunks of its kept columns are to be copied. */
  readonly copied?: Omit<ParquetBlock, 'chunks'>;
}

const LEFT_OUT =
  "the input's legacy calendar has no days from 1582-10-05 to 1582-10-14, so those are stored as 1582-10-15, as Spark does; --format keeps them as text";

/** An encoder for each of more leaves would take more memory than their rows do. */
const MANY_LEAVES = 256;

/** A leaf that is written, and where its values come from. */
interface LeafWriter {
  readonly leaf: Leaf;
  /** For a column that keeps the input's values. */
  storedIn?(rows: ParquetRows): Stored;
  /** For any other. The result lasts until the next column is picked. */
  pick?(batch: Batch): Picked;
  chunk?: ChunkEncoder;
  sharedChunk?: ChunkEncoder;
}

export async function createParquetEncoder(
  target: ParquetTarget,
  columns: readonly Column[],
  zone: Zone,
): Promise<Encoder<ParquetSummary> & PartEncoder<ParquetSummary>> {
  return new ParquetEncoder(target, columns, zone, await loadCompress(target.codec));
}

class ParquetEncoder implements Encoder<ParquetSummary>, PartEncoder<ParquetSummary> {
  private readonly writers: LeafWriter[];
  private readonly typers: TextTyper[] = [];
  private readonly physical = new ByteWriter();
  private pieces: PieceWriter | undefined;
  /** For leaves that are encoded one after another, by their kind. */
  private readonly sharedChunks = new Map<unknown, ChunkEncoder>();

  // The block being written.
  private rowCount = 0;
  /** How many rows it was read with, or 0 if that is not known. */
  private blockRows = 0;
  private makesPieces = false;
  /** With many leaves, each batch waits here as a piece until the block ends. */
  private readonly waiting = new ByteWriter();
  private waits = false;
  /** The latest rows, for as long as the kept columns are left to be copied. */
  private copied: ParquetRows | undefined;

  constructor(
    private readonly target: ParquetTarget,
    columns: readonly Column[],
    private readonly zone: Zone,
    private readonly compress: Compress,
  ) {
    this.writers = target.columns.flatMap((planned, position) =>
      planned.keeps === undefined ? this.newLeafWriter(planned, columns[position]) : keptLeafWriters(planned),
    );
  }

  write(batch: Batch): void {
    const rows = ownRows(batch.rows) as ParquetRows;
    if (this.rowCount === 0) this.startBlock(rows);
    const isWhole = batch.selected.length === batch.count && rows.offset === this.rowCount;
    if (this.copied && !isWhole) this.encodeAfterAll();
    this.rowCount += batch.selected.length;
    if (this.waits) appendPiece(this.waiting, batch.selected.length, () => this.addLeaves(batch, rows));
    else this.addLeaves(batch, rows);
  }

  finish(out: ByteWriter): ParquetSummary {
    if (this.waits) return { ...this.combine(this.waiting.written(), out), ...this.endBlock() };
    if (this.copied && this.rowCount < this.copied.block.rowCount) this.encodeAfterAll();
    const { rowCount, copied } = this;
    const encoded = this.writers.filter(({ pick }) => pick || !copied);
    const chunks =
      rowCount > 0 && !this.makesPieces
        ? finishChunks(
            encoded.map(({ chunk }) => chunk!),
            out,
          )
        : undefined;
    if (rowCount > 0 && this.makesPieces)
      this.pieces?.finish(out, { partOf: new Int32Array(rowCount), counts: Int32Array.of(rowCount) });
    const { chunks: _, ...place } = copied?.block ?? ({} as ParquetBlock);
    return { ...this.endBlock(), chunks, copied: copied && place };
  }

  finishInParts(out: ByteWriter, parts: RowParts): { ends: number[]; summary: ParquetSummary } {
    return { ends: this.rowCount > 0 ? this.pieces!.finish(out, parts) : [], summary: this.endBlock() };
  }

  /** Makes a row group, one leaf at a time. */
  combine(pieces: Buffer, out: ByteWriter): ParquetSummary {
    const reader = new PieceReader(pieces);
    const chunks = this.writers.map((writer) => {
      const chunk = (writer.sharedChunk ??= this.sharedChunkOf(writer.leaf));
      reader.readLeaf(writer.leaf, (picked) => chunk.add(picked));
      return chunk.finishInto(out);
    });
    return { chunks, evidence: [] };
  }

  private addLeaves(batch: Batch, rows: ParquetRows): void {
    for (const writer of this.writers) {
      const { leaf, storedIn, pick } = writer;
      if (pick) {
        const mark = batch.scratch.mark();
        this.add(writer, pick(batch));
        batch.scratch.release(mark);
      } else if (!this.copied) this.add(writer, pickRows(storedIn!(rows), leaf, batch.count, batch.selected));
    }
  }

  private startBlock(rows: ParquetRows): void {
    const { layout } = this.target;
    this.blockRows = rows.reread ? rows.block.rowCount : 0;
    const isRowGroup = rows.reread !== undefined && rows.block.rowCount === rows.block.groupRowCount;
    const copies =
      layout === 'beside-copies' ||
      (layout === 'copies-where-whole' && isRowGroup && rows.block.isCopied !== false);
    this.copied = copies ? rows : undefined;
    this.makesPieces = layout === 'pieces' || (copies && !isRowGroup);
    this.waits = !copies && !this.makesPieces && this.writers.length > MANY_LEAVES;
  }

  private endBlock(): ParquetSummary {
    [this.rowCount, this.copied, this.waits, this.waiting.length] = [0, undefined, false, 0];
    return { evidence: this.typers.map((typer) => typer.finish()) };
  }

  /** A row was dropped, so the row group cannot be copied. The rows before it are read again for their kept columns. */
  private encodeAfterAll(): void {
    const copied = this.copied!;
    this.copied = undefined;
    if (this.rowCount === 0) return;
    copied.reread!(this.rowCount, (rows) => {
      const all = EACH_ROW.subarray(0, rows.count);
      for (const writer of this.writers)
        if (writer.storedIn) this.add(writer, pickRows(writer.storedIn(rows), writer.leaf, rows.count, all));
    });
  }

  private add(writer: LeafWriter, picked: Picked): void {
    if (this.waits) appendSection(this.waiting, writer.leaf, picked);
    else if (this.makesPieces) (this.pieces ??= new PieceWriter()).add(writer.leaf, picked, this.blockRows);
    else this.chunkOf(writer).add(picked);
  }

  private chunkOf(writer: LeafWriter): ChunkEncoder {
    return (writer.chunk ??= new ChunkEncoder(writer.leaf, this.compress));
  }

  private sharedChunkOf(leaf: Leaf): ChunkEncoder {
    const kind = chunkKindOf(leaf);
    if (!this.sharedChunks.has(kind)) this.sharedChunks.set(kind, new ChunkEncoder(leaf, this.compress));
    return this.sharedChunks.get(kind)!;
  }

  private newLeafWriter(planned: TargetColumn, column: Column): LeafWriter {
    const { textRules, calendar } = this.target;
    const leaf = planned.node as Leaf;
    const picker = new VectorPicker(planned, leaf, this.zone, calendar);
    const typer = planned.evidence && new TextTyper(planned.evidence, textRules!);
    if (typer) this.typers.push(typer);
    const isCell = textRules !== undefined && column.source !== undefined && column.type.kind === 'text';
    const vectorOf = (batch: Batch): Vector => {
      const vector = batch.vectorOnce(column);
      if (typer) return typer.convert(vector as TextVector, batch, batch.selected);
      return isCell ? withoutEmptyText(vector as TextVector, batch) : vector;
    };
    return {
      leaf,
      pick: (batch) => {
        const vector = vectorOf(batch);
        if (calendar?.dates && holdsLeftOutDay(vector, planned.type, batch.selected))
          batch.warn(describePlace({ column: planned.name }) + LEFT_OUT);
        return picker.pick(vector, batch.selected, this.physical);
      },
    };
  }
}

function finishChunks(chunks: readonly ChunkEncoder[], out: ByteWriter): ChunkFacts[] {
  out.reserve(chunks.reduce((sum, { size }) => sum + size, 0));
  return chunks.map((chunk) => chunk.finishInto(out));
}

function keptLeafWriters({ node, keeps }: TargetColumn): LeafWriter[] {
  return leavesOf(node).map((leaf, position) => ({
    leaf,
    storedIn: (rows) => rows.stored(leavesOf(rows.columns[keeps!])[position]),
  }));
}

function holdsLeftOutDay(vector: Vector, type: DataType, rows: Int32Array): boolean {
  if (vector.kind === 'ints' && type.kind === 'date')
    return rows.some((row) => !vector.nulls[row] && isLeftOut(vector.values[row]));
  if (vector.kind !== 'timestamps' || typeName(type) !== 'timestamp') return false;
  return rows.some((row) => !vector.nulls[row] && isLeftOut(UTC.dayOf(vector.seconds[row])));
}
