/** Tells a format's writer what it needs to know of the plan and the run. */
import type { BlockUse } from '../columns/blocks.js';
import type { Column } from '../columns/types.js';
import type { Transaction } from '../datasets/dataset.js';
import { settleFormat, type Destination } from '../formats/destination.js';
import type { FileWriter, OutputRequest } from '../formats/format.js';
import type { TableSpec } from '../formats/source.js';
import type { Options } from '../options/request.js';
import type { Plan } from '../plan/plan.js';
import type { Prepared } from '../plan/prepare.js';
import type { Notify } from '../shared/account.js';
import type { Target } from './encoders.js';
import type { StageInput } from './stage-input.js';
import { declareColumns } from './table-output.js';
import { columnRoles } from '../plan/column-roles.js';

/** The rows that a run will write. */
export interface Result extends Prepared {
  /** The input, whose format and dialect the output may follow. */
  readonly table?: TableSpec;
  /** Present when the rows go to a table. Whoever began it aborts it. */
  readonly transaction?: Transaction;
  /** Does the work that comes before the first row can be written, such as grouping. `use` is the writer's. */
  open(use: BlockUse): Promise<StageInput>;
}

export function outputRequestOf(
  { plan, job, findings, table }: Omit<Result, 'open'>,
  destination: Destination,
  options: Options,
  notify: Notify,
): OutputRequest {
  return {
    ...settleFormat(destination, table, options),
    ...columnsOf(plan),
    isForTable: destination.dataset !== undefined,
    roles: columnRoles(plan),
    limit: destination.limit,
    options,
    table,
    decimalMark: Object.values(findings.numberStyles).find((style) => !style.isMarkOpen)?.decimalMark,
    nullTexts: job.settings.nullTexts,
    notify,
  };
}

/** Checks the request, and does the work that comes before the first row. */
export async function openResult(result: Result, request: OutputRequest): Promise<StageInput> {
  const writer = await request.format.writer!();
  writer.check?.(request);
  const stageInput = await result.open(writer.blockUse?.(request.table) ?? 'text');
  if (result.transaction)
    declareColumns(
      result.transaction,
      stageInput,
      stageInput.plan ?? result.plan,
      request.options.partitionBy,
    );
  return stageInput;
}

export interface Writing {
  /** For files in partitions' folders: the positions of the columns that the folders' names hold. */
  readonly keys?: readonly number[];
  /** Takes back what was written. */
  readonly restart?: () => Promise<void>;
  /** Called again after a restart. */
  write(file: FileWriter, target: Target): Promise<void>;
}

/** Lets the format settle how the rows are written, and then calls `write`. */
export async function writeRows(
  stageInput: StageInput,
  request: OutputRequest,
  { keys, restart, write }: Writing,
): Promise<void> {
  const { format, packing } = request;
  const writer = await format.writer!();
  await writer.write({
    ...request,
    // The plan may have been made anew, once its types were known.
    ...(stageInput.plan && { ...columnsOf(stageInput.plan), roles: columnRoles(stageInput.plan) }),
    columns: stageInput.stage.columns.filter((_, position) => !keys?.includes(position)),
    input: stageInput.input,
    keepsAllRows: stageInput.keepsAllRows,
    isPartitioned: keys !== undefined,
    restart,
    look: (settings, look, take) =>
      stageInput.run({
        target: { format: format.name, settings },
        use: 'text',
        look,
        take: ({ summary }) => take(summary),
      }),
    write: (file) => write(file, { format: format.name, settings: file.settings, packing }),
  });
}

function columnsOf({
  stages,
  output,
  declared,
}: Plan): Pick<OutputRequest, 'columns' | 'declared' | 'grouped'> {
  const grouping = stages.findLast((stage) => stage.grouping)?.grouping;
  if (!grouping) return { columns: output, declared };
  const keys: Column[] = [...stages.at(-1)!.inputs];
  const period = grouping.hasPeriod ? keys.shift() : undefined;
  return { columns: output, declared, grouped: { period, by: keys.slice(0, grouping.byCount) } };
}
