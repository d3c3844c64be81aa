import yargs, { type Argv } from 'yargs';
import manifest from '../../package.json' with { type: 'json' };
import { type Flag, STEP_FLAGS, synopsis } from './flags.js';
import { CHAIN, INPUTS, STATUSES, TOPICS, USAGE } from './overview.js';

/** The published types lack this method. */
type Yargs = Argv & { usageConfiguration(configuration: { 'hide-types': boolean }): Argv };

const USUAL_WIDTH = 100;
const WIDEST = 120;

/** The help for the steps among `asked`, or the whole of it when there are none. */
export async function help(asked: readonly Flag[]): Promise<string> {
  const steps = STEP_FLAGS.filter((step) => asked.includes(step));
  if (steps.length > 0) return `${await listFlags(steps, `Usage: ${USAGE}`)}\n\n${examples(steps)}`;
  const introduction = [`Usage: ${USAGE}`, `${manifest.description}.`, INPUTS, CHAIN].join('\n\n');
  const statuses = `Exit status: ${STATUSES.map((pair) => pair.join(' ')).join('; ')}.`;
  const everything = TOPICS.flatMap(({ flags }) => flags);
  const firsts = TOPICS.map(({ flags }) => flags[0]);
  return `${await listFlags(everything, introduction, statuses)}\n\n${examples(firsts)}`;
}

async function listFlags(flags: readonly Flag[], introduction: string, closing?: string): Promise<string> {
  const page = (yargs([]) as Yargs)
    .usageConfiguration({ 'hide-types': true })
    .locale('en')
    .help(false)
    .version(false)
    .usage(introduction)
    .wrap(Math.min(process.stdout.columns || USUAL_WIDTH, WIDEST));
  for (const flag of flags) {
    // yargs has no place for a value's label but the flag's name.
    const label = synopsis(flag).slice('--'.length);
    const alias = flag.letter ? { alias: flag.letter } : {};
    page.option(label, { group: `${flag.topic}:`, describe: flag.summary, ...alias });
  }
  if (closing) page.epilogue(closing);
  return (await page.getHelp()).trimEnd();
}

/** Not left to yargs, whose wrapping would break a command for those who copy it. */
function examples(flags: readonly Flag[]): string {
  const steps = STEP_FLAGS.filter((step) => flags.includes(step));
  const lines = steps.map(({ example }) => `  datepipe ${example}\n`);
  return `Examples, on the files in the project's fixtures folder:\n${lines.join('')}`;
}
