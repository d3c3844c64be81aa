import { availableParallelism } from 'node:os';
import type { Account, Notice, Progress } from '../shared/account.js';
import { run } from '../library/run.js';
import { type Arguments, readArguments } from './arguments.js';
import { allSaid, asFailure, print, sayFailure, sayNotice } from './messages.js';
import { ProgressLine } from './progress.js';
import { toRequest } from './request.js';
import { exitSoon, Interruption, watchSignals } from './signals.js';
import { explainStrayValue } from './stray-value.js';

interface Limits {
  /** How many threads fit in the address space, where that is limited. */
  readonly maxThreads?: number;
}

/** The whole command. */
export async function main(argv: readonly string[], limits: Limits = {}): Promise<void> {
  exitSoon(await statusOf(argv, limits));
}

/** Does all but end the process. */
export async function statusOf(argv: readonly string[], limits: Limits = {}): Promise<number> {
  const status = await dispatch(argv, limits).catch(fail);
  await allSaid();
  return status;
}

async function dispatch(argv: readonly string[], limits: Limits): Promise<number> {
  const args = readArguments(argv);
  const { help, version, completion } = args.options;
  if (!help && !version && !completion) return execute(args, argv, limits);
  const { answer } = await import('./answers.js');
  await print(await answer(args));
  return 0;
}

async function execute(args: Arguments, argv: readonly string[], limits: Limits): Promise<number> {
  const signal = watchSignals((reason) => exitSoon(fail(reason)));
  const report = args.options.report && (await (await import('./report.js')).openReport(args));
  let account: Account;
  try {
    account = await runAloud(args, signal, limits);
  } catch (error) {
    const status = fail(explainStrayValue(error, argv));
    await report?.failed(status, error);
    return status;
  }
  await report?.succeeded(account);
  return 0;
}

/** Runs the request, with its notices and progress on standard error. */
async function runAloud(args: Arguments, signal: AbortSignal, limits: Limits): Promise<Account> {
  const request = toRequest(args);
  const { quiet } = args.options;
  const progress =
    !quiet && process.stderr.isTTY && process.env.TERM !== 'dumb' ? new ProgressLine() : undefined;
  const onNotice = (notice: Notice): void => {
    if (notice.level === 'warning' || !quiet) sayNotice(notice);
  };
  const onHint = (text: string): void => {
    if (process.stderr.isTTY) onNotice({ level: 'hint', text });
  };
  const onProgress = (news: Progress): void => progress?.update(news);
  try {
    const threads = threadsWithin(limits, request.threads);
    return await run({ ...request, threads, signal, onNotice, onHint, onProgress });
  } finally {
    progress?.stop();
  }
}

function threadsWithin({ maxThreads }: Limits, asked: number | undefined): number | undefined {
  if (maxThreads === undefined) return asked;
  return (asked ?? availableParallelism()) > maxThreads ? maxThreads : asked;
}

/** Tells the user what went wrong, and gives the status for it. */
function fail(error: unknown): number {
  if (error instanceof Interruption) return error.status;
  const failure = asFailure(error);
  sayFailure(failure);
  return failure.status;
}
