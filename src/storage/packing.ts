/** The compressions of a whole file, and how their first bytes tell them apart. */
export type Packing = 'gzip' | 'zstd';

export const PACKED_EXTENSIONS: Record<Packing, string> = { gzip: '.gz', zstd: '.zst' };

export function packingOf(head: Buffer): Packing | undefined {
  const text = head.toString('latin1', 0, 4);
  if (text.startsWith('\x1f\x8b')) return 'gzip';
  // The second is a frame to skip, which parallel compressors put first.
  // oxlint-disable-next-line no-control-regex
  return /^(?:\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/.test(text) ? 'zstd' : undefined;
}

/** Packed data ends before its last part does. */
export class CutShort extends Error {}
