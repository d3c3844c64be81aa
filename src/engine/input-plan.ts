import { isDeepStrictEqual } from 'node:util';
import type { Table } from '../datasets/table.js';
import type { Prepared } from '../plan/prepare.js';
import { DataError, UsageError } from '../shared/errors.js';

export interface Planned {
  readonly table: Table;
  readonly prepared: Prepared;
}

/**
 * Plans for a table that may be open only for planning, and opens the files that the plan needs. The tables that it
 * opens are added to `opened`, and the caller closes them.
 */
export async function planAndOpen(
  first: Table,
  prepare: (table: Table) => Promise<Prepared>,
  opened: Table[],
): Promise<Planned> {
  const { within, isProvisional } = first;
  if (!within) return { table: first, prepared: await prepare(first) };
  const keep = (table: Table): Table => (opened.push(table), table);
  const prepared = await prepare(first).catch((error) => {
    if (!isProvisional || !mayComeFromTypes(error)) throw error;
  });
  if (prepared) {
    const table = keep(await within(prepared.plan));
    if (!isProvisional || isDeepStrictEqual(shapeOf(table), shapeOf(first))) return { table, prepared };
  }
  // The first file's columns are not those of the others, so plan again with all the files.
  const table = keep(await within({ ranges: [], valueTests: [] }));
  return { table, prepared: await prepare(table) };
}

/**
 * For a table whose files are assumed to be alike: plans with them all after a failure. It throws that failure again
 * unless they are not, and then the run must start again with the plan that it returns.
 */
export async function correctedPlan(
  assumed: Table,
  failure: unknown,
  planForAll: () => Promise<Planned>,
): Promise<Planned> {
  if (!assumed.source.isAssumed || !mayComeFromTypes(failure)) throw failure;
  const planned = await planForAll();
  if (isDeepStrictEqual(planned.table.spec, assumed.spec)) throw failure;
  return planned;
}

function mayComeFromTypes(error: unknown): boolean {
  return error instanceof DataError || error instanceof UsageError;
}

function shapeOf({ fields, numberClues: clues }: Table): unknown {
  return [fields, clues?.delimiter, clues?.decimalMark, clues?.showsDecimalMark, clues?.isMarkDisputed];
}
