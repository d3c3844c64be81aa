import { filesOutside } from '../datasets/partition-values.js';
import type { Table } from '../datasets/table.js';
import { footerRulesOf, type Plan } from '../plan/plan.js';
import { type Prepared, replanned } from '../plan/prepare.js';
import { BlockInput, type BlockSupply, type LocalRun } from './block-input.js';
import type { StageInput } from './stage-input.js';
import type { BlockUse } from '../columns/blocks.js';

/** Runs every stage that has an end, and gives the input of the last. `use` is what becomes of that one's blocks. */
export async function runToLastStage(
  table: Table,
  first: Prepared,
  run: LocalRun,
  use: BlockUse,
): Promise<StageInput> {
  let prepared = first;
  let supply = supplyOf(table, prepared.plan, run.policy);
  for (let index = 0; ; index++) {
    const input = new BlockInput(supply, prepared, index, run);
    await input.computeWindows(input.stage.end?.use ?? use);
    if (!input.stage.end) return input;
    const output = await input.aggregate(input.stage.end, 'end');
    if (!output.reader) run.pool.expect(output.weight);
    supply = output;
    prepared = output.types ? replanned(input.prepared, 'mergedTypes', output.types) : input.prepared;
  }
}

function supplyOf(
  { source, spec }: Table,
  plan: Plan,
  { onError, keepsRejects, isInPlace }: LocalRun['policy'],
): BlockSupply {
  const { ranges, valueTests } = plan;
  // Rejects and the check for lost values both need every column of a bad row.
  const columns = keepsRejects || isInPlace ? undefined : plan.usedColumns;
  const filters = plan.stages[0].operations.filter(({ kind }) => kind === 'filter');
  const dropsOnlyByRanges = onError !== 'skip' && filters.length === ranges.length;
  const footerRules = footerRulesOf(plan);
  return {
    get weight() {
      return source.weight;
    },
    blocks: (use, { peek, onSkipped, copiesWhole }) =>
      source.blocks({
        use,
        peek,
        ranges,
        valueTests,
        copiesWhole: dropsOnlyByRanges ? copiesWhole : undefined,
        columns,
        ...footerRules,
        onSkipped,
        skipFiles: filesOutside(spec, plan),
      }),
    spool: () => source.spool(),
    recycle: (memory) => source.recycle?.(memory),
  };
}
