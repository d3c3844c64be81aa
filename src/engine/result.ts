import { checkOutsideTables } from '../datasets/index.js';
import type { Destination } from '../formats/destination.js';
import type { FileWriter } from '../formats/format.js';
import type { Options } from '../options/request.js';
import { openOutput, ReaderLeft } from '../storage/output.js';
import type { Output } from '../storage/storage.js';
import type { Target } from './encoders.js';
import type { RunState, StageInput } from './stage-input.js';
import { wholeTableOutput } from './table-output.js';
import { openResult, outputRequestOf, writeRows, type Result } from './writers.js';

const ENOUGH = Symbol('enough rows');

/** Writes the whole result, or after a failure leaves the output as it was. */
export async function writeResult(
  result: Result,
  destination: Destination,
  options: Options,
  state: RunState,
): Promise<void> {
  const request = outputRequestOf(result, destination, options, state.reporter.notify);
  if (options.partitionBy)
    return (await import('./partitions/write.js')).writePartitions(result, request, state);
  const { transaction } = result;
  if (!destination.isDirect && !transaction) await checkOutsideTables(options.output as string);
  // Opened first, so that a wrong path costs no work.
  const output = await (transaction
    ? wholeTableOutput(transaction, options.output as string)
    : openOutput(options.output, state.signal));
  try {
    const stageInput = await openResult(result, request);
    await writeRows(stageInput, request, {
      restart: stageInput.canStartAgain && (await state.badRows.canStartAgain()) ? output.restart : undefined,
      write: (file, target) => writeFile(stageInput, file, target, output, state),
    });
    await state.badRows.finish();
    state.signal?.throwIfAborted();
    await output.commit();
  } catch (error) {
    await output.abort();
    if (!(error instanceof ReaderLeft)) throw error;
    await state.badRows.finish();
  }
}

async function writeFile(
  stageInput: StageInput,
  file: FileWriter,
  target: Target,
  output: Output,
  { reporter }: RunState,
): Promise<void> {
  const sink = await file.createSink(output);
  const { limit = Infinity } = sink;
  try {
    await stageInput
      .run({
        target,
        use: file.use,
        copies: file.copies,
        async take(part) {
          file.check?.(part.summary);
          await sink.write(part);
          const written = reporter.rows.written + part.rows;
          reporter.rows.written = Math.min(written, limit);
          if (written > limit) throw ENOUGH;
        },
      })
      .catch((error) => {
        if (error !== ENOUGH) throw error;
      });
    stageInput.release?.();
    await sink.end();
  } finally {
    sink.close?.();
  }
}
