/** What the main thread and its workers say to each other. */
import { DataError, DatepipeError, SystemError, UsageError, type ErrorDetails } from '../../shared/errors.js';
import type { Assignment, BlockResult, WorkItem } from '../block-work.js';

/** `unfinished` counts the worker's blocks, in shared memory. */
export type Command =
  { assignment: Assignment; unfinished: Int32Array } | { item: WorkItem; spare?: ArrayBuffer; claim?: Claim };

/** A flag in shared memory, for a block that more than one thread may take. */
export type Claim = Int32Array<SharedArrayBuffer>;

/** One for each block, in the order of the blocks. */
export type Reply = Outcome | { error: SentError };

/** A block that another thread had claimed has no result, and its spare memory comes back. */
export type Outcome = { result: BlockResult } | { result?: undefined; spare?: ArrayBuffer };

/** An error as plain data, since its class does not survive a message between threads. */
interface SentError extends ErrorDetails {
  readonly status: 1 | 2 | 3;
  readonly reason: string;
}

export function sentError(error: unknown): SentError {
  if (!(error instanceof DatepipeError))
    return { status: 3, reason: `a worker thread failed: ${String(error)}` };
  const { status, reason, remedy, file, line, column } = error;
  return { status, reason, remedy, file, line, column };
}

export function receivedError({ status, reason, ...details }: SentError): DatepipeError {
  return new [DataError, UsageError, SystemError][status - 1](reason, details);
}

export function transferable(...memories: (ArrayBuffer | undefined)[]): ArrayBuffer[] {
  return memories.filter((memory) => memory !== undefined);
}

export function createClaim(): Claim {
  return new Int32Array(new SharedArrayBuffer(4));
}

/** True for the first thread to ask. */
export function wins(claim: Claim): boolean {
  return Atomics.exchange(claim, 0, 1) === 0;
}
