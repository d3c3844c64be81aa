import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { datepipe, FIXTURES, ROOT, scratch } from '../support/command.js';

const BY_SHOP = ['--group-by-month', 'sum:n', '--by', 'shop'];
const ODD_LABELS = [
  'd,shop,n',
  '2024-01-01,東京の店,40',
  '2024-01-01,<script>&</script>,-20',
  '2024-01-01,\u001b[31m,',
  '2024-02-01,,0',
  '2024-02-01,a label far too long for any legend: north,1',
  '',
].join('\n');

function svgOf(args: string[], input?: string): string {
  const cwd = scratch();
  expect(datepipe([...args, '-o', 'chart.svg'], { cwd, input })).toMatchObject({ status: 0, stderr: '' });
  return readFileSync(join(cwd, 'chart.svg'), 'utf8');
}

const textsOf = (svg: string): string[] => svg.match(/(?<=>)[^<>]+(?=<\/text>)/g) ?? [];
const tableOf = (count: number, row: (index: number) => string): string =>
  `d,shop,n\n${Array.from({ length: count }, (_, index) => `${row(index)}\n`).join('')}`;

test('bars for negative, empty and zero values, under wide labels and control codes', () => {
  const { stdout } = datepipe([...BY_SHOP, '--chart'], { input: ODD_LABELS, env: { COLUMNS: '50' } });
  expect(`\n${stdout}`).toMatchInlineSnapshot(`
    "
    sum_n by month and shop
    2024-01 \\u001b[31m                   │
            <script>&</script> -20 ▐█████│
            東京の店            40       │███████████▍
    2024-02 (empty)              0       │
            a label far… north   1       │▎
    "
  `);
  expect(Math.max(...stdout.split('\n').map((line) => stringWidth(line)))).toBeLessThanOrEqual(50);
});

test('a table lines up wide text and spells out control codes', () => {
  expect(`\n${datepipe([...BY_SHOP, '--show=3'], { input: ODD_LABELS }).stdout}`).toMatchInlineSnapshot(`
    "
    month    shop                sum_n
    -------  ------------------  -----
    2024-01  \\u001b[31m
    2024-01  <script>&</script>    -20
    2024-01  東京の店               40
    Only the first 3 rows are shown: --show=N shows more, -o FILE writes all.
    "
  `);
});

test('labels in a picture stay text, and keep their ends', () => {
  const svg = svgOf(BY_SHOP, ODD_LABELS);
  expect(svg).not.toContain('<script');
  expect(textsOf(svg)).toEqual(
    expect.arrayContaining([
      'sum_n by month and shop',
      '2024-02',
      '-20',
      '東京の店',
      '&lt;script&gt;&amp;&lt;/script&gt;',
      '\\u001b[31m',
      '(empty)',
      'a label far to…: north',
    ]),
  );
});

test('series whose labels are alike stay apart', () => {
  const svg = svgOf(BY_SHOP, 'd,shop,n\n2024-01-01,,1\n2024-01-01,(empty),2\n');
  expect(textsOf(svg).filter((text) => text === '(empty)')).toHaveLength(2);
});

test('300 periods are a line with a few ticks', () => {
  const input = tableOf(
    300,
    (day) => `${new Date(Date.UTC(2024, 0, 1 + day)).toISOString()},a,${(day * 37) % 101}`,
  );
  const svg = svgOf(['--group-by-day', 'sum:n'], input);
  expect(svg).toMatch(/d="M[^L"]+(?:L[^L"]+){299}"/);
  expect(textsOf(svg).filter((text) => text.startsWith('2024-'))).toHaveLength(10);
});

test('each of 30 series has its own colour, and more are refused', () => {
  const shops = (count: number): string => tableOf(count, (shop) => `2024-01-01,s${shop},${shop + 1}`);
  const colours = svgOf(BY_SHOP, shops(30)).match(
    /(?<=fill=")#\w+(?=" ecmeta_series_index="\d+" ecmeta_data_index="0" ecmeta_ssr_type="chart")/g,
  );
  expect(new Set(colours).size).toBe(30);
  expect(datepipe([...BY_SHOP, '-o', 'x.svg'], { cwd: scratch(), input: shops(31) })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('31 series; the most is 30'),
  });
});

test('a chart of nothing says so', () => {
  const args = ['--since', '2030-01-01', ...BY_SHOP];
  expect(datepipe([...args, '--chart'], { input: ODD_LABELS }).stdout).toBe(
    'sum_n by month and shop\n(no rows)\n',
  );
  expect(textsOf(svgOf(args, ODD_LABELS))).toContain('(no rows)');
});

test('docs/weekly.svg is what the product draws', async () => {
  const svg = svgOf([join(FIXTURES, 'shops.csv'), '--group-by-week', 'sum:sales', '--by', 'shop', '--fill']);
  await expect(svg).toMatchFileSnapshot(join(ROOT, 'docs/weekly.svg'));
});
