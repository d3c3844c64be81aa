import type { Account, Link, Options } from './options.js';
import { run as runRequest } from './run.js';
import type { STEPS } from './steps/index.js';

export { DataError, DatepipeError, SystemError, UsageError } from './errors.js';
export type { Account, Notice, Progress } from './options.js';

/** One step of the chain, named as its flag is, without the dashes. */
export interface Step extends Link {
  step: (typeof STEPS)[number]['name'];
}

export interface Request extends Options {
  steps?: readonly Step[];
}

/** Runs a chain of steps over the input. It never prints, exits or handles signals. */
export const run: (request: Request) => Promise<Account> = runRequest;
