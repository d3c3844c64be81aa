import type { Format, FormatReader } from '../format.js';
import type { ParquetSpec } from './read/spec.js';

/** A column may be named PAR1, but text does not go on with a control code. */
function matches(head: Buffer): boolean {
  if (!/^PAR[1E]$/.test(head.toString('latin1', 0, 4))) return false;
  return head.length === 4 || head.some((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x20));
}

const reader: FormatReader<ParquetSpec> = {
  takesUnread: true,
  open: async (inputs, { tz, mayAssumeAlike }, _, declared) =>
    (await import('./read/open.js')).openParquet(inputs, {
      zoneId: tz?.trim() ?? 'UTC',
      declared,
      mayAssumeAlike,
    }),
  createBlockReader: async (spec) => (await import('./read/reader.js')).createParquetReader(spec),
  createCodec: async (spec) => new (await import('./read/codec.js')).ParquetCodec(spec),
};

export const parquet = {
  name: 'parquet',
  title: 'Parquet',
  extensions: ['.parquet', '.pq'],
  kind: 'binary',
  matches,
  writtenAs: (_, { canBeBinary }) => (canBeBinary ? 'parquet' : undefined),
  reader: async () => reader,
  writer: async () => (await import('./write/writer.js')).parquetWriter,
  spark: {
    source: 'parquet',
    readsBy: 'schema',
    values: () => ({ kind: 'typed' }),
    writerOptions: ({ options }) => ({ compression: options.compression ?? 'snappy' }),
  },
} satisfies Format;
