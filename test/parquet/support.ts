import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect } from 'vitest';
import { datepipe, ROOT } from '../support/command.js';

export const SEED = 20_240_229;

export const sample = (name: string) => readFileSync(join(ROOT, 'test/cases/parquet', name));

/** Numbers from 0 up to `limit`, the same on every run. */
export function seeded(seed: number) {
  return (limit: number) => {
    seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

export const times = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));

const bufferOf = (bytes: Uint8Array) => new Uint8Array(bytes).buffer;

export const metadataOf = (bytes: Uint8Array) => parquetMetadata(bufferOf(bytes));

/** Dates come as days and timestamps as their stored counts, so that nothing is rounded. */
export function rowsOf(bytes: Uint8Array) {
  const same = (value: unknown) => value;
  const parsers = {
    dateFromDays: same,
    timestampFromMilliseconds: same,
    timestampFromMicroseconds: same,
    timestampFromNanoseconds: same,
  };
  return parquetReadObjects({ file: bufferOf(bytes), compressors, parsers } as never);
}

export function keyValuesOf(bytes: Uint8Array) {
  return Object.fromEntries(
    (metadataOf(bytes).key_value_metadata ?? []).map(({ key, value }) => [key, value]),
  );
}

/** A file of optional columns, each given by its schema element and its values. */
export function parquetOf(columns: Record<string, [element: object, data: unknown[]]>, options: object = {}) {
  const entries = Object.entries(columns);
  return Buffer.from(
    parquetWriteBuffer({
      schema: [
        { name: 'root', num_children: entries.length },
        ...entries.map(([name, [element]]) => ({ name, repetition_type: 'OPTIONAL', ...element })),
      ],
      columnData: entries.map(([name, [, data]]) => ({ name, data })),
      ...options,
    } as never),
  );
}

export const DATE = { type: 'INT32', converted_type: 'DATE' };
export const INT = { type: 'INT32' };
export const LONG = { type: 'INT64' };
export const STRING = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };

/** Runs a command that must succeed, and gives what it wrote to `out.parquet`. */
export function written(cwd: string, args: string[], input?: string | Uint8Array) {
  const { status, stderr } = datepipe([...args, '-o', 'out.parquet'], { cwd, input });
  expect(status, stderr).toBe(0);
  return readFileSync(join(cwd, 'out.parquet'));
}

export const discard = () => new Writable({ write: (_bytes, _encoding, done) => done() });
