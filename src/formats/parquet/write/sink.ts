import type { Part, Sink } from '../../../columns/consumer.js';
import type { ByteOutput } from '../../../storage/storage.js';
import { loadCompress } from '../codecs.js';
import { explained } from '../damage.js';
import { RandomFile } from '../file.js';
import { readFooter, type Footer } from '../footer.js';
import type { Chunk } from '../row-groups.js';
import type { ParquetSpec } from '../read/spec.js';
import { leavesOf, type Leaf } from '../schema.js';
import type { ColumnMetaData } from '../structs.js';
import type { ParquetSummary } from './encoder.js';
import { ParquetFileWriter } from './file-writer.js';
import { movedChunk, newChunk, type KeyValues } from './metadata.js';
import { PieceChunks } from './piece-chunks.js';
import type { ParquetTarget } from './target.js';

interface OpenInput {
  readonly position: number;
  readonly footer: Footer;
  readonly file: RandomFile;
}

/** Little enough to stay in the processor's cache between its reading and its writing. */
const COPY_BYTES = 1 << 19;

/** Writes the row groups that the threads have encoded, with any chunks that are copied from the input beside them. */
export class ParquetSink implements Sink<ParquetSummary> {
  private readonly file: ParquetFileWriter;
  private source: OpenInput | undefined;
  private pieces: PieceChunks | undefined;
  private buffer: Buffer | undefined;

  constructor(
    private readonly target: ParquetTarget,
    private readonly input: ParquetSpec | undefined,
    keyValues: KeyValues,
    output: ByteOutput,
  ) {
    this.file = new ParquetFileWriter(target, keyValues, output);
  }

  async write(part: Part<ParquetSummary>): Promise<void> {
    const { file, target } = this;
    const { chunks, copied } = part.summary;
    if (copied) return this.writeBesideCopies(part);
    if (!chunks) return;
    const leaves = target.columns.flatMap(({ node }) => leavesOf(node));
    let offset = file.position;
    const metadata = chunks.map((facts, index) =>
      newChunk(facts, leaves[index], target.codec, (offset += facts.length) - facts.length),
    );
    await file.write(part.bytes);
    file.endRowGroup(metadata, part.rows);
  }

  end(): Promise<void> {
    return this.file.end();
  }

  close(): void {
    this.source?.file.close();
    this.source = undefined;
    this.pieces?.close();
    this.file.close();
  }

  private async writeBesideCopies({
    bytes,
    summary: { copied, chunks: encoded },
  }: Part<ParquetSummary>): Promise<void> {
    const { file, target } = this;
    const { start, rowCount, groupRowCount, rowGroup, file: position } = copied!;
    if (!encoded) {
      const leaves = target.columns.flatMap(({ node, keeps }) => (keeps === undefined ? (node as Leaf) : []));
      (this.pieces ??= new PieceChunks(leaves, await loadCompress(target.codec))).add(bytes);
    }
    if (start + rowCount < groupRowCount) return;

    const { footer } = this.open(position);
    const chunks: ColumnMetaData[] = [];
    let [next, at] = [0, 0];
    for (const { node, keeps } of target.columns) {
      const offset = file.position;
      if (keeps !== undefined) {
        for (const leaf of leavesOf(this.input!.files[position].columns[keeps])) {
          const chunk = footer.rowGroups[rowGroup].chunks[leaf.chunk];
          chunks.push(movedChunk(chunk, leaf, footer, file.position));
          await this.copy(chunk);
        }
        continue;
      }
      const facts = encoded?.[next] ?? (await this.pieces!.end(next, (pages) => file.write(pages)));
      if (encoded) await file.write(bytes.subarray(at, (at += facts.length)));
      chunks.push(newChunk(facts, node as Leaf, target.codec, offset));
      next++;
    }
    file.endRowGroup(chunks, groupRowCount);
  }

  private open(position: number): OpenInput {
    if (this.source?.position === position) return this.source;
    this.source?.file.close();
    this.source = undefined;
    const name = this.input!.files[position];
    return (this.source = { position, footer: readFooter(name), file: new RandomFile(name) });
  }

  private async copy({ offset, length }: Chunk): Promise<void> {
    const { file } = this.source!;
    const buffer = (this.buffer ??= Buffer.allocUnsafe(COPY_BYTES));
    try {
      for (let done = 0; done < length; done += COPY_BYTES) {
        await this.file.write(
          file.read(buffer.subarray(0, Math.min(COPY_BYTES, length - done)), offset + done),
        );
      }
    } catch (error) {
      throw explained(error, { file: file.name });
    }
  }
}
