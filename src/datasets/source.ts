import type { DeclaredTable } from '../formats/declared.js';
import { FORMATS, formatNamed, formatOfInputs } from '../formats/index.js';
import type { InputFile, ReadOptions, Source } from '../formats/source.js';
import type { Notify } from '../shared/account.js';
import { mapConcurrently, widthFor } from '../shared/concurrency.js';
import { DataError } from '../shared/errors.js';
import { openInput, type ByteInput } from '../storage/byte-input.js';

/**
 * Finds the one format of the files, and reads their headers. The caller closes the source.
 *
 * A folder may have thousands of files. Where the first one's reader looks at each file's start anyway, the others are
 * not opened beforehand to tell their format. Only if that reader refuses one are they all looked at.
 */
export async function openSource(
  files: readonly InputFile[],
  options: ReadOptions,
  notify: Notify,
  declared: DeclaredTable | undefined,
): Promise<{ format: string; source: Source }> {
  const inputs: ByteInput[] = [];
  const width = widthFor(files);

  async function open(): Promise<{ format: string; source: Source }> {
    const known = inputs.filter(({ isUnread }) => !isUnread);
    const { name, reader } = declared ? formatNamed('parquet') : formatOfInputs(known, options);
    return { format: name, source: await (await reader!()).open(inputs, options, notify, declared) };
  }

  try {
    await mapConcurrently(files, width, async (file, at) => (inputs[at] = await openInput(file, at > 0)));
    if (inputs.some(({ isUnread }) => isUnread) && (await takesUnread(inputs[0], options))) {
      try {
        return await open();
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
      }
    }
    await mapConcurrently(inputs, width, (input) => input.readHead());
    return await open();
  } catch (error) {
    await Promise.all(inputs.map((input) => input.close()));
    throw error;
  }
}

async function takesUnread({ head, name }: ByteInput, options: ReadOptions): Promise<boolean> {
  const format = FORMATS.find(({ matches }) => matches?.(head, options, name));
  return (await format?.reader?.())?.takesUnread === true;
}
