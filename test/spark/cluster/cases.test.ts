import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { ROOT } from '../../support/command.js';
import { expectSameBothWays } from './support.js';

/** Spark cannot read these alike, and refusals.test.ts shows that it says so. */
const LOCAL_ONLY =
  /^(?:german-names|utf-16|title-rows|latin-1|arrow-nanos|pandas|fastparquet|json-lines|unclosed-quote|stray-quote)/;

describe.each(['spark', 'calendar', 'examples', 'behaviour', 'files', 'parquet'])('%s', (group) => {
  const folder = join(ROOT, 'test/cases', group);
  for (const { name, args } of JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8'))) {
    if (args && !LOCAL_ONLY.test(name)) test.concurrent(name, () => expectSameBothWays(args, folder));
  }
});
