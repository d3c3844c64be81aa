import { expect, test } from 'vitest';
import { scratch, shell } from '../support/command.js';

const FILES = {
  'in.csv': 'day,net sales,$(touch x),a\u001b[2J\n2024-01-05,1,2,3\n',
  'my file.csv': 'when;what\n2024-01-05;x\n',
};

/** What bash would offer for `line`, of which it is about to replace `word`. */
function offered(line: string, word: string) {
  const script = `eval "$(datepipe --completion bash)"
    COMP_LINE=$LINE COMP_POINT=\${#LINE} _datepipe datepipe "$WORD"
    for reply in "\${COMPREPLY[@]}"; do echo "$reply"; done`;
  const { stdout, stderr } = shell(script, {
    cwd: scratch(FILES),
    env: { LINE: `datepipe ${line}`, WORD: word },
  });
  expect(stderr).toBe('');
  return stdout.split('\n').slice(0, -1);
}

test.each([
  ['--group-by-d', '--group-by-d', ['--group-by-day', '--group-by-day-of-week']],
  ['--on-error ', '', ['fail', 'null', 'skip']],
  ['--day-of-week=s', 's', ['sun', 'short']],
  ['--next-day m', 'm', ['mon']],
  ['--week-start Su', 'Su', ['Sun']],
  ['--overwrite=', '', ['partitions', 'all']],
  ['--weekend fri,sa', 'fri,sa', ['fri,sat']],
  ['--tz Europe/Ber', 'Europe/Ber', ['Europe/Berlin']],
  ['in.csv -c ', '', ['day', 'net\\ sales', '\\$\\(touch\\ x\\)']],
  ["in.csv -c 'net s", 'net s', ['net sales']],
  ['in.csv -c "$', '$', ['\\$(touch x)']],
  ['my\\ file.csv --select when,wha', 'when,wha', ['when,what']],
  ['in.csv --date-add @n', '@n', ['@net\\ sales']],
  ['in.csv --group-by-week count,sum:n', 'n', ['net\\ sales']],
  ['in.csv --last-day --drop l', 'l', ['last_day']],
  ['in.csv --next-day Funday -c d', 'd', ['day']],
  ['absent.csv -c ', '', []],
  ['in', 'in', []],
  ['in.csv -o ', '', []],
])('datepipe %s', (line, word, expected) => {
  expect(offered(line, word)).toEqual(expected);
});
