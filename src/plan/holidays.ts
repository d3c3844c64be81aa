import { SpellingDetector, looksLikeDate } from '../dates/detect.js';
import { DateReader } from '../dates/reader.js';
import { UTC } from '../dates/zone.js';
import { DataError, quote, type Place } from '../errors.js';
import { openTable } from '../formats/table.js';
import type { DialectOptions, Notify } from '../options.js';
import type { Settings } from '../steps/kit/settings.js';
import { Scratch } from '../table/scratch.js';
import { textOf } from '../table/text.js';
import { textAt } from '../table/vectors.js';

interface Entry {
  readonly text: string;
  readonly place: Place;
}

/** Divides no line, so that names may hold commas and lines may differ in their number of fields. */
const WHOLE_LINES: DialectOptions = { noHeader: true, delimiter: '\x1f' };
const MAX_DATE_WORDS = 8;

/** The days of a file that has a date first on each line. Lines above the first date are titles or a header. */
export async function readHolidays(path: string, settings: Settings, notify: Notify): Promise<number[]> {
  const { order, locale, centuryStart } = settings;
  const lines = (await readLines(path, notify)).filter(({ text }) => !/^(?:#|[\s,;|]*$)/.test(text));
  const entries = lines.map(({ text, place }) => ({ text: leadingDate(text, locale), place }));
  const first = entries.findIndex(({ text }) => looksLikeDate(text, locale) || /^\d[\d\W]{5}/.test(text));
  if (first < 0 && entries.length > 1) throw notADate(entries[1], 'is not a date');
  const dates = first < 0 ? [] : entries.slice(first);

  const detector = new SpellingDetector({ order, locale, centuryStart });
  for (const { text } of dates) detector.add(Buffer.from(text), 0, Buffer.byteLength(text));
  let reader: DateReader;
  try {
    const spelling = detector.result((doubt) => notify({ level: 'warning', text: `${path}: ${doubt}` }));
    reader = new DateReader(spelling, { zone: UTC, ignoreOffset: true, locale, centuryStart });
  } catch (error) {
    throw error instanceof DataError
      ? new DataError(error.reason, { file: path, remedy: error.remedy })
      : error;
  }
  return dates.map((entry) => {
    if (!reader.readText(entry.text)) throw notADate(entry, reader.explain(entry.text));
    return UTC.dayOf(reader.epochSec);
  });
}

async function readLines(input: string, notify: Notify): Promise<Entry[]> {
  const table = await openTable(
    { input, ...WHOLE_LINES },
    (notice) => notice.level === 'warning' && notify(notice),
  );
  const entries: Entry[] = [];
  try {
    await table.peek((rows, placeOf) => {
      const scratch = new Scratch();
      const texts = textOf(rows.column(0, scratch), table.fields[0].type, rows.count, scratch, { zone: UTC });
      for (let row = 0; row < rows.count; row++)
        entries.push({ text: textAt(texts, row).trim(), place: placeOf(row) });
      return true;
    });
  } finally {
    await table.source.close();
  }
  return entries;
}

/** The longest start of the line that looks like a date, since `Jan 1, 2024` holds a separator itself. */
function leadingDate(line: string, locale: string | undefined): string {
  const text = line.replace(/^"([^"]*)".*/s, '$1');
  const ends = [...text.matchAll(/[\s,;|]+|$/g)].slice(0, MAX_DATE_WORDS).map(({ index }) => index);
  const end = ends.findLast((at) => looksLikeDate(text.slice(0, at), locale));
  return end === undefined ? text.split(/[\t,;|]/)[0] : text.slice(0, end);
}

function notADate({ text, place }: Entry, reason: string): DataError {
  return new DataError(`${quote(text)} ${reason}`, {
    ...place,
    remedy: 'each line of --holidays starts with a date',
  });
}
