import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import { codePage } from '../code-page.js';

const WESTERN = 'windows-1252';
/** Files come from Windows, whose code pages extend the standards that chardet names. */
const SUPERSETS: Record<string, string> = {
  'iso-8859-1': WESTERN,
  'iso-8859-2': 'windows-1250',
  'iso-8859-7': 'windows-1253',
  'iso-8859-8': 'windows-1255',
  'iso-8859-9': 'windows-1254',
  'euc-kr': 'cp949',
};
const MAX_WORDS = 2000;
/** Below this, chardet's first choice for Latin letters is no better than the commonest code page. */
const MIN_LATIN_CONFIDENCE = 30;
const LATIN = /^windows-125[024]$/;

/** Takes text that is not all UTF-8. */
export function guessCodePage(lines: Buffer): string {
  // Digits and English names would drown the few words that tell.
  const words = (lines.toString('latin1').match(/[@-~\x80-\xff]+/g) ?? [])
    .filter((word) => /[\x80-\xff]/.test(word))
    .slice(0, MAX_WORDS);
  const whole = words.filter((word) => isUtf8(Buffer.from(word, 'latin1')));
  if (whole.length * 2 >= words.length) return 'utf-8';

  const text = words.join(' ');
  const bytes = Buffer.from(text, 'latin1');
  const isLatin = !/[\x80-\xff]{4}/.test(text) && !/(?:^| )(?:[\x81-\x9f][@-~\x80-\xff]){2}/.test(text);
  const guesses = analyse(bytes)
    .map(({ name, confidence }) => ({
      name: SUPERSETS[name.toLowerCase()] ?? name.toLowerCase(),
      confidence,
    }))
    .filter(({ name }) => !/^(?:utf|iso-2022|ascii)/.test(name) && LATIN.test(name) === isLatin)
    .filter(({ confidence }) => !isLatin || confidence >= MIN_LATIN_CONFIDENCE);
  // A few words are too few for chardet, but Western ones are never all accents.
  const otherwise = !isLatin && /^[ \xa8\xb8\xc0-\xff]+$/.test(text) ? 'windows-1251' : WESTERN;
  return guesses.find(({ name }) => !codePage(name).decode(bytes).includes('\ufffd'))?.name ?? otherwise;
}
