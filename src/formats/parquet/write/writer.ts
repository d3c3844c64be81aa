import type { FileWriter, FormatWriter, WriteJob } from '../../format.js';
import type { ParquetSpec } from '../read/spec.js';
import { readCategories } from './categories.js';
import { createParquetEncoder, type ParquetSummary } from './encoder.js';
import { calendarKeyValues, inheritedKeyValues } from './key-values.js';
import { ParquetSink } from './sink.js';
import { planParquet, type ParquetTarget } from './target.js';
import { createEvidenceEncoder, evidenceOfType, mergedEvidence, typeShownBy } from './text-types.js';
import type { Evidence, EvidenceTarget, NewEvidence, TextRules } from './text-types.js';
import { checkWideDecimals } from './wide-decimals.js';
import { typeName } from '../../../columns/types.js';

/** A value does not fit the type that the first rows suggested. */
class TypeMisfit extends Error {}

type Settings = ParquetTarget | EvidenceTarget;

export const parquetWriter: FormatWriter<Settings> = {
  blockUse: (table) => (table?.format === 'parquet' ? 'digest' : 'row-group'),
  write: writeParquet,
  createEncoder: (settings, { columns, zone }) =>
    settings.format === 'evidence'
      ? createEvidenceEncoder(settings, columns)
      : createParquetEncoder(settings, columns, zone),
};

/**
 * A CSV file's first rows nearly always show its types, so it is written with those and checked on the way. After a
 * misfit, or when what is written cannot be taken back, all rows are looked at first.
 */
async function writeParquet(job: WriteJob<Settings>): Promise<void> {
  const { input, columns, declared, nullTexts, restart } = job;
  const newColumns = columns.filter(({ source }) => !input || source === undefined);
  checkWideDecimals(newColumns, job.notify);
  const textRules = input?.untyped && { decimalMark: input.untyped.decimalMark, nullTexts };
  const open = columns.filter(
    (column) =>
      textRules &&
      ((column.source ?? Infinity) < input!.ownCount || (column.holdsCells && column.type.kind === 'text')) &&
      !declared.has(column),
  );

  async function attempt(look: 'start' | 'all'): Promise<void> {
    const evidence = open.map(({ type }) => evidenceOfType(type));
    if (open.length > 0) {
      const target = { format: 'evidence', slots: open.map(({ slot }) => slot), ...textRules! } as const;
      await job.look(target, look, (summary) => addTo(evidence, summary as Evidence[]));
    }
    const bySlot = new Map(open.map(({ slot }, index) => [slot, evidence[index]]));
    await job.write(await writerFor(job, textRules, bySlot));
  }

  try {
    await attempt(restart ? 'start' : 'all');
  } catch (error) {
    if (!(error instanceof TypeMisfit) || !restart) throw error;
    await restart();
    await attempt('all');
  }
}

function addTo(evidence: Evidence[], more: NewEvidence): void {
  for (const [index, one] of more.entries()) if (one) evidence[index] = mergedEvidence(evidence[index], one);
}

async function writerFor(
  {
    input: table,
    columns,
    keepsAllRows,
    isPartitioned,
    isForTable,
    options: { compression },
  }: WriteJob<Settings>,
  textRules: TextRules | undefined,
  evidence: ReadonlyMap<number, Evidence>,
): Promise<FileWriter<Settings>> {
  const input = table?.format === 'parquet' ? (table.source as ParquetSpec) : undefined;
  // A table's schema overrules the copies that other programs keep in a footer.
  const ofTable = isForTable || input?.isDeclared === true;
  const target = planParquet({
    columns,
    input,
    keepsAllRows,
    isPartitioned,
    needsPortableTypes: isForTable,
    compression,
    textRules,
    evidence,
    categories: input && !ofTable ? await readCategories(input) : undefined,
  });
  const keyValues = !input
    ? new Map()
    : ofTable
      ? calendarKeyValues(input, target)
      : await inheritedKeyValues(input, target);
  const keepsAll = target.columns.every(({ keeps }) => keeps !== undefined);
  const assumed = [...evidence.values()];
  const seen = [...assumed];
  return {
    settings: target,
    use: target.layout === 'beside-copies' ? 'digest' : 'row-group',
    copies: target.layout !== 'copies-where-whole' ? undefined : keepsAll ? 'all-columns' : 'some-columns',
    check(summary) {
      const more = (summary as ParquetSummary).evidence;
      addTo(seen, more);
      const typeOf = (one: Evidence): string => typeName(typeShownBy(one));
      if (more.some((one, index) => one && typeOf(seen[index]) !== typeOf(assumed[index]))) {
        throw new TypeMisfit('the input changed while it was read');
      }
    },
    createSink: async (output) => new ParquetSink(target, input, keyValues, output),
  };
}
