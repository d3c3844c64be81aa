import { DataError, UsageError } from '../shared/errors.js';
import type { Table } from '../datasets/table.js';
import type { Options } from '../options/request.js';
import type { Account, Notice, Progress } from '../shared/account.js';
import type { Prepared } from '../plan/prepare.js';

const STRICT_REMEDY = 'this warning is a failure because of --strict';

/** Keeps the account of a run, and passes on its notices, once each, and its progress. */
export class RunReporter {
  rows: Account['rows'] = { read: 0, written: 0, filtered: 0, bad: 0 };
  readonly detected: Account['detected'] = { spellings: {}, decimalMarks: {} };
  private readonly said = { warning: new Set<string>(), note: new Set<string>(), hint: new Set<string>() };
  private readonly startSec = process.uptime();

  constructor(private readonly options: Options) {}

  readonly notify = (notice: Notice): void => {
    if (notice.level === 'warning' && this.options.strict)
      throw new DataError(notice.text, { remedy: STRICT_REMEDY });
    this.say(notice);
  };

  warnOfChain(warnings: readonly string[]): void {
    for (const text of warnings) {
      if (this.options.strict) throw new UsageError(text, { remedy: STRICT_REMEDY });
      this.say({ level: 'warning', text });
    }
  }

  /** Passes a notice on without failing the run, even under `--strict`. */
  say(notice: Notice): void {
    const said = this.said[notice.level];
    if (said.has(notice.text)) return;
    said.add(notice.text);
    // Hints have their own callback, because programs expect only warnings and notes from onNotice.
    if (notice.level === 'hint') this.options.onHint?.(notice.text);
    else this.options.onNotice?.(notice);
  }

  progress(progress: Omit<Progress, 'seconds'>): void {
    this.options.onProgress?.({ ...progress, seconds: this.seconds });
  }

  recordTable({ spec, source }: Pick<Table, 'spec' | 'source'>): void {
    Object.assign(this.detected, { format: spec.format }, source.detected);
  }

  recordPlan({ job, findings, plan }: Prepared): void {
    const { detected } = this;
    if (findings.dateColumns)
      detected.dateColumn = findings.dateColumns.map((column) => job.fields[column].name).join();
    const readings = plan.stages[0].operations.filter((operation) => operation.kind === 'read');
    // A column may be named __proto__, which only fromEntries takes as a plain key.
    detected.spellings = Object.fromEntries(
      readings.flatMap(({ from, reading }) =>
        reading.as === 'date' && reading.spelling ? [[from.name, reading.spelling.patterns]] : [],
      ),
    );
    detected.decimalMarks = Object.fromEntries(
      readings.flatMap(({ from, reading }) =>
        reading.as === 'number' ? [[from.name, reading.style.decimalMark]] : [],
      ),
    );
    this.warnOfChain(plan.warnings);
  }

  /** Forgets the rows that were counted under another plan. */
  startAgain(prepared: Prepared): void {
    this.rows = { read: 0, written: 0, filtered: 0, bad: 0 };
    this.recordPlan(prepared);
  }

  account(): Account {
    const { rows, detected, said, seconds } = this;
    return { rows: { ...rows }, detected, warnings: [...said.warning], notes: [...said.note], seconds };
  }

  private get seconds(): number {
    return Math.round((process.uptime() - this.startSec) * 1000) / 1000;
  }
}
