import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { ROOT } from '../../support/command.js';
import { expectSameBothWays } from './support.js';

/** docs/spark.md lists why Spark cannot do these alike. */
const LOCAL_ONLY =
  /^(?:german-|utf-16|title-rows|arrow-nanos|pandas|fastparquet|untouched-bytes|unclosed-quote|json-lines)/;

describe.each(['spark', 'calendar', 'examples', 'behaviour', 'files', 'parquet'])('%s', (group) => {
  const folder = join(ROOT, 'test/cases', group);
  for (const { name, args } of JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8'))) {
    if (args && !LOCAL_ONLY.test(name)) test.concurrent(name, () => expectSameBothWays(args, folder));
  }
});

describe('forms', () => {
  const folder = join(ROOT, 'test/cases/forms');
  const chosen =
    /^(?:bom|crlf|cp1251|date-|decimal-comma|thousands|exponent|header-|newline|quote-all|se(?:mi|parator)|space|tabs|na-)/;
  for (const { name, args } of JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8'))) {
    if (args && chosen.test(name)) test.concurrent(name, () => expectSameBothWays(args, folder));
  }
});
