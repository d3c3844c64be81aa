import { UsageError } from '../errors.js';

export async function runOnSpark(..._: unknown[]): Promise<void> {
  throw new UsageError('--emit and --spark are not in this build');
}
