/** Files as programs export them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { datepipe, scratch } from '../support/command.js';

const SUM = '--group-by-year sum:n --normalize';
const ROWS = '2024-03-05,a,1\n2024-03-06,b,2\n';

function over(text: string, line: string) {
  return datepipe(['in.csv', ...line.split(' ')], { cwd: scratch({ 'in.csv': text }) });
}

test.each([
  ['a logger', `"TOA5","st","CR6","12"\nd,w,n\nTS,,kg\n,Smp,Avg\n${ROWS}`, '--header-rows 3'],
  [
    'a survey with choices',
    'id,d,Why?,,n\n,,Price,Taste,Response\n7,2024-03-05,Price,,3\n',
    '--header-rows 2',
  ],
  [
    'a survey with JSON',
    `d,w,n\nStart,"What,\nif?",N\n"{""tz"":""GMT+10""}",{},{}\n${ROWS}`,
    '--header-rows 3',
  ],
  ['a query', `d,w,n\n----,-,-\n${ROWS}`, '--header-rows 2'],
  ['units only above numbers', `d,w,n\n,,kg\n${ROWS}`, '--header-rows 2'],
  ['a count of rows', `d,w,n\n${ROWS}\n(2 rows affected)\n\n`, '--skip-footer 1'],
  ['a padded note', `d,w,n\n${ROWS},,\nDate downloaded 01/24/2023 10:28 am,,`, '--skip-footer 1'],
  [
    'a balance',
    'd;n\r\n05.03.2024;3\r\nClosing balance;3\r\n\r\nErrors, if any, are yours.\r\n',
    '--skip-footer 3',
  ],
  ['a total beside names', 'w,d,n\na,2024-03-05,3\nTotal,,3\n*** End of report ***\n', '--skip-footer 2'],
  ['a total with a dash', 'id,d,n\n1,2024-03-05,3\nTotal,-,3\n', '--skip-footer 1'],
  ['a footnote', `d,w,n\n${ROWS}2024 Total,,3\n\n1) Not yet audited\n`, '--skip-footer 3'],
  ['a date in parts', 'Year,Month,Day,n\n2024,3,5,3\nTotals, , ,3\n', '--skip-footer 1'],
  ['the header again', `d,w,n\n${ROWS}d,w,n\n`, '--skip-footer 1'],
  ['empty fields', 'd;w;n\n2024-03-05;a;1;;\n2024-03-06;b;2;"";;\n2024-03-07;c;0;;\n', '--names d,w,n'],
])('%s is read with a warning, and silently with the flag that it names', (_, text, flag) => {
  const judged = over(text, `${SUM} --quiet`);
  expect(judged.stdout).toBe('year,sum_n\n2024,3\n');
  expect(over(text, `${SUM} --strict`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(flag.replace('d,w,n', '')),
  });
  expect(over(text, `${SUM} --strict ${flag}`)).toMatchObject({ status: 0, stdout: judged.stdout });
});

test.each([
  ['1709596800,1\n1709683200,2\n', '-c _c0 --parse epoch-s'],
  ['20240305,1\n20240306,2\n', '-c _c0'],
  ['05 Mar 2024,3\n', '-c _c0'],
  ['2024-Q1,1\n2024-Q2,2\n', '-c _c0'],
  ['# logger seven\n# started late\n2024-03-05,1\n2024-03-06,2\n', '-c _c0'],
])('%j has no header', (text, line) => {
  const { stdout, stderr } = over(text, `${line} --group-by-year sum:_c1`);
  expect(stdout).toBe('year,sum__c1\n2024,3\n');
  expect(stderr).toContain('--no-header');
  expect(over(text, `${line} --no-header --strict --group-by-year sum:_c1`).stdout).toBe(stdout);
});

test.each([
  ['d,2019,2020\n2024-03-05,1,2\n', '--select 2020', '2020\n2\n'],
  ['0,1\n1709596800,2\n', '--select 1', '1\n2\n'],
  [`d,w,n\n${ROWS}Total,,3\n`, '--select n', 'n\n1\n2\n3\n'],
  ['d,w\nsoon,x\n2024-03-05,y\n', '--null soon --extract year --select w', 'w\nx\ny\n'],
  ['id,d\n#1,2024-03-05\n#2,2024-03-06\n', '--select id', 'id\n#1\n#2\n'],
  [`// a,"b\nd,w,n\n//\n${ROWS}// end`, '--comment // --select n', 'n\n1\n2\n'],
  [`Sales,,Units\nd,w,n\n${ROWS}`, '--header-rows 2 --select Units', 'Units\n1\n2\n'],
  ['d,n\n(0 rows)\n', '--skip-footer 1', 'd,n\n'],
  ['d,w\n2024-03-05,"a ""b""" \t\n2024-03-06,"c\nd"\t\n', '--select w --normalize', 'w\n"a ""b"""\n"c\nd"\n'],
])('%j %s is read as it stands', (text, line, stdout) => {
  expect(over(text, line)).toMatchObject({ status: 0, stdout, stderr: '' });
});

test.each([
  ['d,n\n2024-03-05,10:00,1\n2024-03-06,10:00,2\n', '--on-error skip', '3 names with --names'],
  ['d,n\n2024-03-05,1,,\n2024-03-06,2,,\n2024-03-07,2,,x\n', '', 'in.csv:4: the row has 4 fields, not 2'],
  [`d,w,n\n${ROWS}d,w,n\n${ROWS}`, '', 'repeats the header'],
  [`d,w,n\n${ROWS}# the end\n`, '', "--comment '#'"],
  [`d,w,n\n${ROWS}${'This is a line of small print.\n'.repeat(31)}`, '', 'in.csv:4: '],
  [`d,w,n\n${'u,v,kg\n'.repeat(6)}${ROWS}`, '', 'in.csv:2: '],
  ['d,n\n2024-03-05,1%\n2024-03-06,2%\n2024-03-07,3\n', '', '"3" has no percent sign'],
  ['d,n\n2024-03-05,1\n2024-03-06,2\n2024-03-07,3%\n', '', '"3%" is a percentage'],
  ['d,n\n2024-03-05,1:00:00\n2024-03-06,1:00:00\n2024-03-07,1:60:00\n', '', '"1:60:00" is not a duration'],
])('%j %s stops the run', (text, flags, message) => {
  expect(over(text, `-c d ${SUM} ${flags}`.trim())).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});

test('lines that are only judged to be no rows are not lost in place', () => {
  const text = `d,w,n\nUTC,,kg\n${ROWS}`;
  const cwd = scratch({ 'in.csv': text });
  const line = ['in.csv', '--extract', 'day', '-o', 'in.csv'];
  expect(datepipe(line, { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--header-rows 2'),
  });
  expect(readFileSync(join(cwd, 'in.csv'), 'utf8')).toBe(text);
  expect(datepipe([...line, '--header-rows', '2'], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, 'in.csv'), 'utf8')).toBe('d,w,n,day\n2024-03-05,a,1,5\n2024-03-06,b,2,6\n');
});

test.each([
  ['9 %;10,5 %;-0,5%;NA', 'sum:n,max:n', '19.0,10.5'],
  ['(2.5%);1,000.5%', 'sum:n,min:n', '998.0,-2.5'],
  ['9:00:00;100:00:01;;0:00:00', 'sum:n,avg:n,max:n,median:n', '109:00:01,36:20:00.333333,100:00:01,9:00:00'],
  ['-0:30:00; 0:00:01.250;0:00:00.25', 'sum:n,min:n,count:n', '-0:29:58.5,-0:30:00,3'],
])('%s gives %s', (cells, aggregates, results) => {
  const rows = cells.split(';').map((cell) => `2024-03-05|${cell}\n`);
  const { stdout, stderr } = over(`d|n\n${rows.join('')}`, `--group-by-year ${aggregates} --normalize`);
  expect([stdout.split('\n')[1], stderr]).toEqual([`2024,${results}`, '']);
});

test.each([
  ['settings', 'Solar yield,,,\nSite:,Roof,,\nLatitude:,39.73,,\nTilt:,20,,\nYear,Month,Day,n\n', ''],
  [
    'a table about the site',
    'Source,Site,City,Lat,Unit,Version\nmodel,4011,Reno,40.5,kW,v3\nYear,Month,Day,n,,\n',
    ',,',
  ],
])('the header is found under %s as wide as the rows', (_, start, end) => {
  const rows = [1, 0, 0, 0, 2].map((n, day) => `2024,3,${day + 1},${n}${end}\n`).join('');
  const { stdout, stderr } = over(start + rows, `-c Year,Month,Day ${SUM}`);
  expect(stdout).toBe('year,sum_n\n2024,3\n');
  expect(stderr).toContain('--skip-rows');
});

test('names that have the form of the labels under them are still a header', () => {
  const input = 'day,sku_1001\n2024-01-30,sku_2002\n2024-01-31,sku_3003\n';
  expect(datepipe(['--select', 'sku_1001'], { input })).toMatchObject({
    stdout: 'sku_1001\nsku_2002\nsku_3003\n',
    stderr: '',
  });
});

test('rows that grow far longer than they were read are joined whole', () => {
  const filler = 'x'.repeat(900);
  const rows = Array.from({ length: 9000 }, (_, row) => `${row},2024-01-0${1 + (row % 9)}`);
  const { status, stdout } = datepipe(['-c', 'd', '--format', `d'${filler}'`], {
    input: `n,d\n${rows.join('\n')}\n`,
  });
  const expected = rows.map((row) => `${row},${row.at(-1)}${filler}\n`).join('');
  expect([status, stdout === `n,d,formatted_date\n${expected}`]).toEqual([0, true]);
});
