import manifest from '../../package.json' with { type: 'json' };
import type { Arguments } from './arguments.js';
import { OPTIONS } from './option-flags.js';
import { readValue } from './request.js';

/** What `--help`, `--version` or `--completion` prints in place of a run. */
export async function answer({ options, named }: Arguments): Promise<string> {
  if (options.help) {
    const { help } = await import('./help.js');
    return help(named);
  }
  if (!options.completion) return `${manifest.version}\n`;
  const { completion } = await import('./completion/shells.js');
  const flag = OPTIONS.find(({ name }) => name === 'completion')!;
  return completion(readValue(flag, options.completion) as 'bash' | 'zsh');
}
