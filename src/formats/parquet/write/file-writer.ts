import type { ByteOutput } from '../../byte-output.js';
import type { Thrift } from '../thrift.js';
import type { KeyValues } from './key-values.js';
import { fileMetadata, rowGroupOf } from './metadata.js';
import type { ParquetTarget } from './target.js';
import { thriftBytes } from './thrift-bytes.js';

const MAGIC = Buffer.from('PAR1');

/** A Parquet file as it is written: pages, then the footer that lists them. */
export class ParquetFileWriter {
  /** Where the next bytes will lie. */
  position = MAGIC.length;
  private hasStarted = false;
  private groupStart = MAGIC.length;
  private readonly rowGroups: Thrift[] = [];

  constructor(
    private readonly target: ParquetTarget,
    private readonly keyValues: KeyValues,
    private readonly output: ByteOutput,
  ) {}

  async write(bytes: Uint8Array): Promise<void> {
    if (!this.hasStarted) await this.output.write(MAGIC);
    this.hasStarted = true;
    this.position += bytes.length;
    if (bytes.length > 0) await this.output.write(bytes);
  }

  /** `chunks` are the ColumnMetaData of all that was written since the last row group. */
  endRowGroup(chunks: readonly Thrift[], rowCount: number): void {
    this.rowGroups.push(rowGroupOf(chunks, rowCount, this.groupStart));
    this.groupStart = this.position;
  }

  end(): Promise<void> {
    const footer = thriftBytes(
      fileMetadata(
        this.target.columns.map(({ node }) => node),
        this.rowGroups,
        this.keyValues,
      ),
    );
    const length = Buffer.alloc(4);
    length.writeUInt32LE(footer.length);
    return this.write(Buffer.concat([footer, length, MAGIC]));
  }
}
