/**
 * Puts finished partitions in the place of old ones. The moves are written down before the first is made, and each
 * can be made again, so whoever next reads or writes the folder can finish a swap that a kill cut short.
 */
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { DataError, errorCode } from '../../errors.js';
import { makerOf, syncFolder } from './aside.js';
import { parsePartitionName } from './names.js';

/** Paths within the folder. */
export interface Moves {
  readonly put: readonly string[];
  readonly remove: readonly string[];
}

/** Within a stage. */
export const FINISHED = 'new';
const JOURNAL = 'swap.json';
const MAX_ATTEMPTS = 10;

/** `stage` lies in `folder`. It does not wait, so that no signal is handled halfway. */
export function swapIn(folder: string, stage: string, moves: Moves): void {
  writeFileSync(join(stage, `${JOURNAL}.tmp`), JSON.stringify(moves), { flush: true });
  renameSync(join(stage, `${JOURNAL}.tmp`), join(stage, JOURNAL));
  syncFolder(stage);
  replay(folder, stage, moves);
}

export function isSwapping(stage: string): boolean {
  return existsSync(join(stage, JOURNAL));
}

/** Finishes the swaps that other runs have begun. */
export function finishSwaps(folder: string): void {
  for (const name of readdirSync(folder)) {
    const stage = join(folder, name);
    if (makerOf(name) !== undefined && isSwapping(stage))
      replay(folder, stage, readMoves(join(stage, JOURNAL)));
  }
}

function readMoves(file: string): Moves {
  const isInside = (path: string): boolean =>
    path.split('/').every((name) => parsePartitionName(name) && !name.includes('\\'));
  try {
    const moves = JSON.parse(readFileSync(file, 'utf8')) as Moves;
    if (moves.put.every(isInside) && moves.remove.every((name) => /^(?!\.\.?$)[^/\\]+$/.test(name)))
      return moves;
  } catch (error) {
    // Its own run has just finished it.
    if (errorCode(error) === 'ENOENT') return { put: [], remove: [] };
  }
  throw new DataError('is not the record of a swap', { file, remedy: 'remove its folder' });
}

function replay(folder: string, stage: string, { put, remove }: Moves): void {
  const discard = (path: string): void =>
    renameIfThere(join(folder, path), join(mkdtempSync(join(stage, 'old-')), 'old'));
  for (const path of put) {
    const [from, to] = [join(stage, FINISHED, path), join(folder, path)];
    mkdirSync(dirname(to), { recursive: true });
    // Another run may put its own in the gap.
    for (let attempt = 1; existsSync(from); attempt++) {
      if (existsSync(to)) discard(path);
      try {
        renameIfThere(from, to);
      } catch (error) {
        if (attempt === MAX_ATTEMPTS) throw error;
      }
    }
  }
  for (const path of remove) discard(path);
  for (const parent of new Set(put.map((path) => dirname(join(folder, path))))) syncFolder(parent);
  rmSync(join(stage, JOURNAL), { force: true });
  rmSync(stage, { recursive: true, force: true });
}

function renameIfThere(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' || existsSync(from)) throw error;
  }
}
