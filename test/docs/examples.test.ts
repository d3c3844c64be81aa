import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { datepipe, fixturesCopy, ROOT, shell } from '../support/command.js';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && existsSync(join(ROOT, page)),
);

/** The commands of a page's console blocks, each with what it prints. A backslash or a pipe continues a line. */
function examplesIn(page: string) {
  const blocks = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```console\n(.*?)^```$/gms)];
  return blocks
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((text) => /^((?:.*[\\|]\n)*.*)\n([^]*)$/.exec(text)!)
    .map(([, command, printed]) => ({ command, printed }));
}

// A page's commands share one folder, since a later one may read what an earlier one wrote.
test.each(PAGES.filter((page) => examplesIn(page).length > 0))('the examples in %s', (page) => {
  const cwd = fixturesCopy();
  for (const { command, printed } of examplesIn(page)) {
    const { stdout, status } = shell(`exec 2>&1\n${command}`, { cwd });
    expect.soft(stdout, command).toBe(printed);
    if (!printed.includes('datepipe: ')) expect.soft(status, command).toBe(0);
  }
});

test('the examples in --help', () => {
  const commands = datepipe(['--help']).stdout.match(/(?<=^ {2})datepipe .*/gm) ?? [];
  expect(commands.length).toBeGreaterThan(5);
  const cwd = fixturesCopy();
  for (const command of commands)
    expect.soft(shell(command, { cwd }), command).toMatchObject({ status: 0, stderr: '' });
});
