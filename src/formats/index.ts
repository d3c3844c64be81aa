import { DataError, UsageError } from '../shared/errors.js';
import type { ByteInput } from '../storage/byte-input.js';
import { csv, tsv } from './csv/format.js';
import { bars, svg, table } from './display/format.js';
import type { Format } from './format.js';
import { jsonArray, jsonLines } from './jsonl/format.js';
import { objects } from './objects/format.js';
import { parquet } from './parquet/format.js';
import { refuseOtherFiles } from './signatures.js';
import type { ReadOptions } from './source.js';
import { xlsx } from './xlsx/format.js';

export const FORMATS: readonly Format[] = [
  parquet,
  xlsx,
  objects,
  jsonLines,
  jsonArray,
  csv,
  tsv,
  table,
  bars,
  svg,
];

export function formatNamed(name: string): Format {
  return FORMATS.find((format) => format.name === name)!;
}

/** The one format of all the inputs. CSV has no signature, so it is what is left. */
export function formatOfInputs(
  inputs: readonly Pick<ByteInput, 'name' | 'head'>[],
  options: ReadOptions,
): Format {
  const formats = inputs.map(({ name, head }) => {
    const format = FORMATS.find(({ matches }) => matches?.(head, options, name));
    if (!format) refuseOtherFiles(head, name);
    return format ?? csv;
  });
  const [first] = formats;
  const other = formats.findIndex((format) => format !== first);
  if (options.sheet !== undefined && !formats.includes(xlsx)) {
    throw new UsageError(`is ${first.title}, and has no sheets`, {
      file: inputs[0].name,
      remedy: 'leave out --sheet',
    });
  }
  if (other < 0) return first;
  if (inputs[other].head.length === 0)
    throw new DataError('is empty', { file: inputs[other].name, remedy: 'write it again, or leave it out' });
  const what = formats[other] === csv ? `not ${first.title}` : formats[other].title;
  throw new DataError(`is ${what}, unlike ${inputs[0].name}`, {
    file: inputs[other].name,
    remedy: 'give inputs of one format',
  });
}
