import { unlessAborted } from '../shared/abort.js';
import { UsageError } from '../shared/errors.js';
import { isS3Url } from '../shared/urls.js';
import type { Transaction } from '../datasets/dataset.js';
import { isAmongInputs } from '../datasets/overlap.js';
import { openForPlanning, openTable, type Table } from '../datasets/table.js';
import type { Request } from '../options/request.js';
import type { BlockUse } from '../columns/blocks.js';
import { hasGrouping } from '../plan/chain.js';
import { needsAllRows, type Recipe } from '../plan/plan.js';
import { preparePlan, type Prepared } from '../plan/prepare.js';
import { Spill } from '../storage/spill.js';
import { BadRows } from './bad-rows.js';
import { prepareWithColumns } from './column-search.js';
import { WorkerPool } from './threads/pool.js';
import { destinationOf, type Destination } from '../formats/destination.js';
import type { RunReporter } from './reporter.js';
import { runToLastStage } from './stages.js';
import { isSameFile, isWithin, statOf } from '../storage/local/paths.js';
import type { StageInput } from './stage-input.js';
import { correctedPlan, planAndOpen, type Planned } from './input-plan.js';
import { loadJoins } from './joins.js';
import { writeResult } from './result.js';
import type { Result } from './writers.js';
import { schemaResult } from './schema.js';
import { beginTable } from './table-output.js';

/** Opening a file is about as much work as reading this many bytes. */
const FILE_WEIGHT = 32 << 10;

export async function runLocally(request: Request, recipe: Recipe, reporter: RunReporter): Promise<void> {
  const { signal } = request;
  const destination = await destinationOf(request);
  const badRows = new BadRows(request, recipe.settings.onError, reporter);
  const pool = new WorkerPool(request.threads);
  const readsAll = !request.schema && destination.limit === Infinity;
  // A grouping has written nothing before its last row is read, so it can start again.
  const mayAssumeAlike = hasGrouping(recipe.chain) && !request.schema && request.rejects === undefined;
  const opened: Table[] = [];
  let spill: Spill | undefined;
  let transaction: Transaction | undefined;
  try {
    if (destination.dataset) transaction = await beginTable(destination.dataset, request, recipe.settings.tz);
    if (readsAll) pool.expect((await statOf([request.input].flat()[0]))?.size);
    const first = await openInputs(request, reporter, (options, notify) =>
      openForPlanning(
        { ...options, mayAssumeAlike },
        notify,
        (fileCount) => readsAll && pool.expect(fileCount * FILE_WEIGHT),
      ),
    );
    opened.push(first);
    if (readsAll) pool.expect(first.source.weight);
    const joins = await unlessAborted(loadJoins(recipe, request, first, reporter.notify, opened), signal);
    const prepare = (input: Table, notify = reporter.notify): Promise<Prepared> =>
      preparePlan(
        input,
        { ...recipe, fields: input.fields, fieldOrder: input.spec.order, targetFields: transaction?.fields },
        request,
        notify,
        joins,
      );
    const planForAll = async (): Promise<Planned> => {
      const all = await openInputs(request, reporter);
      opened.push(all);
      return { table: all, prepared: await unlessAborted(prepare(all), signal) };
    };
    const planned = await unlessAborted(
      first.search
        ? prepareWithColumns(first, prepare, destination, request, reporter.notify)
        : planAndOpen(request.schema ? { ...first, within: undefined } : first, prepare, opened),
      signal,
    ).catch((failure) => correctedPlan(first, failure, planForAll));
    // A warning cannot be taken back, so it must not rest on an assumption.
    const isDoubtful = planned.table.source.isAssumed && planned.prepared.plan.warnings.length > 0;
    const { table, prepared } = isDoubtful ? await planForAll() : planned;
    reporter.recordPlan(prepared);
    if (readsAll && table !== first) pool.expect(table.source.weight);
    const isInPlace = await replacesInput(
      request,
      destination,
      table,
      joins.map(({ file }) => file.name),
    );
    const policy = {
      onError: recipe.settings.onError,
      keepsRejects: request.rejects !== undefined,
      isInPlace,
    };
    const state = { reporter, badRows, policy, signal };
    if (needsAllRows(prepared.plan)) spill = Spill.create();
    const runStages = (own: Planned, use: BlockUse): Promise<StageInput> =>
      runToLastStage(
        own.table,
        own.prepared,
        { ...state, table: own.table.spec, pool, spill, origins: [] },
        use,
      );
    // After a new start, writers find the new plan in the stage's input.
    const open = (use: BlockUse): Promise<StageInput> =>
      runStages({ table, prepared }, use).catch(async (failure) => {
        const again = await correctedPlan(table, failure, planForAll);
        await pool.idle();
        reporter.startAgain(again.prepared);
        return runStages(again, use);
      });
    const result: Result = request.schema
      ? schemaResult(prepared, state)
      : { ...prepared, table: table.spec, transaction, open };
    await writeResult(result, destination, request, state);
  } finally {
    await Promise.all([
      pool.close(),
      badRows.abort(),
      ...opened.map(({ source }) => source.close()),
      transaction?.abort(),
    ]);
    // A worker that is still writing must not find the descriptor given to another file.
    if (spill?.hasFile) await pool.stopped;
    spill?.close();
  }
}

export async function openInputs(request: Request, reporter: RunReporter, open = openTable): Promise<Table> {
  const opening = open(request, reporter.notify);
  try {
    const table = await unlessAborted(opening, request.signal);
    reporter.recordTable(table);
    return table;
  } catch (error) {
    // After an abort it may still be waiting for a pipe.
    for (const input of [request.input].flat()) if (typeof input === 'object') input.destroy();
    opening.then((table) => table.source.close()).catch(() => {});
    throw error;
  }
}

/** Whether the output takes the place of an input. The rejects may take the place of nothing. */
async function replacesInput(
  { input: given, output, rejects, holidays, partitionBy, append }: Request,
  { dataset }: Destination,
  { files }: Table,
  joined: readonly string[],
): Promise<boolean> {
  const inputs = files.map(({ origin }) => origin);
  const clash = (use: string): UsageError =>
    new UsageError(`--rejects would overwrite ${use}`, {
      file: rejects,
      remedy: 'give the rejects a file of their own',
    });
  if (rejects !== undefined) {
    for (const other of [...inputs, output, holidays ?? []].flat())
      if (await isSameFile(other, rejects)) throw clash(other === output ? 'the output' : 'an input');
    // The table lacks the files of skipped partitions, and a join's FILE may be a folder or a pattern.
    const named = [given, joined].flat().filter((name) => typeof name === 'string');
    if (await isAmongInputs(rejects, named)) throw clash('an input');
  }
  if (typeof output !== 'string' || append) return false;
  const isFolder = partitionBy !== undefined || dataset !== undefined;
  // A folder's thousands of files need not be compared with one that is yet to be made.
  if (!isFolder && !isS3Url(output) && !(await statOf(output))) return false;
  for (const input of inputs) {
    if (await (isFolder && typeof input === 'string' ? isWithin(input, output) : isSameFile(input, output)))
      return true;
  }
  return false;
}
