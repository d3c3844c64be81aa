import type { BlockUse } from '../columns/blocks.js';
import type { FileWriter } from '../formats/format.js';
import type { TableSpec } from '../formats/source.js';
import type { Plan, Stage } from '../plan/plan.js';
import type { Part } from '../columns/consumer.js';
import type { BadRows } from './bad-rows.js';
import type { RunReporter } from './reporter.js';
import type { Policy } from './stage-runner.js';
import type { Target } from './encoders.js';

export interface RunState {
  readonly reporter: RunReporter;
  readonly badRows: BadRows;
  readonly policy: Policy;
  readonly signal?: AbortSignal;
}

export interface Pass {
  readonly target: Target;
  readonly use: BlockUse;
  readonly copies?: FileWriter['copies'];
  /** A look that counts no rows and keeps no rejects: at the first rows only, or at all. */
  readonly look?: 'start' | 'all';
  take(part: Part): Promise<void> | void;
}

/** Takes a task's answer. The bytes are overwritten once it returns, or its promise settles. */
export type TakeAnswer<Task> = (answer: unknown, task: Task, bytes: Buffer) => Promise<void> | void;

/** Rows and the stage that they go through: the input, or what an earlier stage has left. */
export interface StageInput {
  readonly stage: Stage;
  /** The plan to which the stage belongs, with its final types. */
  readonly plan?: Plan;
  /** Whether every row of the input comes out, in its order. */
  readonly keepsAllRows: boolean;
  /** Absent when the rows are not read from files. */
  readonly input?: TableSpec;
  /** Whether a pass that counts rows may be given up and run anew. */
  readonly canStartAgain: boolean;
  /** Gives the encoded blocks to `take`, in order. */
  run(pass: Pass): Promise<void>;
  /** Has the encoders of the latest pass perform the tasks, and gives what they make to `take`, in order. */
  perform<Task>(tasks: Iterable<Task>, take: TakeAnswer<Task>): Promise<void>;
  /** No pass will follow, so the other threads may end while the output is finished. */
  release?(): void;
  /** After a failure: drops the work that has not begun, and settles once no other thread is at any. */
  idle?(): Promise<void>;
}
