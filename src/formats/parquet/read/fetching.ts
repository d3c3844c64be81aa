/** A remote file's local copy has only the parts that were fetched, and threads cannot wait for more. */
import type { ByteInput } from '../../../storage/byte-input.js';
import { fetchRanges } from '../../../storage/sparse.js';
import type { ByteRange } from '../../../storage/storage.js';
import type { FileName } from '../file.js';
import { footerLengthOf } from '../footer.js';

/** It holds the whole footer of most files. */
const TAIL_BYTES = 64 << 10;

/** The local file that stands for the input, with at least its footer in it. */
export async function withFooter(input: ByteInput): Promise<FileName> {
  const { path, size, isSparse } = await input.randomAccess('sparse');
  const file = { name: input.name, path, size };
  if (!isSparse) return file;
  const tail = (length: number): ByteRange => ({
    offset: Math.max(0, size - length),
    length: Math.min(size, length),
  });
  await fetchRanges(path, [tail(TAIL_BYTES)]);
  await fetchRanges(path, [tail(footerLengthOf(file))]);
  return file;
}
