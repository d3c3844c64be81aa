import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

interface CodePage {
  decode(bytes: Uint8Array): string;
  /** Undefined when the code page lacks one of the characters. */
  encode(text: string): Buffer | undefined;
}

let loaded: typeof Iconv | undefined;

/** Required rather than imported, since the need for it may show in the middle of a batch. */
export function iconv(): typeof Iconv {
  return (loaded ??= createRequire(import.meta.url)('iconv-lite') as typeof Iconv);
}

export function codePage(name: string): CodePage {
  const decode = (bytes: Uint8Array): string => iconv().decode(bytes, name);
  return {
    decode,
    encode(text) {
      const bytes = iconv().encode(text, name);
      return decode(bytes) === text ? bytes : undefined;
    },
  };
}

/** For bytes that are not UTF-8, in a file whose start was. */
export const FALLBACK_CODE_PAGE = 'windows-1252';

const UTF8_SEQUENCE = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/;

/** Text that should be UTF-8 and is not. A stray byte among whole characters does not spoil them. */
export function decodeDamaged(bytes: Buffer): string {
  const fallback = codePage(FALLBACK_CODE_PAGE);
  const runs = bytes
    .toString('latin1')
    .split(UTF8_SEQUENCE)
    .map((run) => Buffer.from(run, 'latin1'));
  const whole = runs.filter((run, index) => index % 2 === 1 && isUtf8(run)).length;
  const stray = runs.reduce(
    (sum, run) => sum + (isUtf8(run) ? 0 : run.filter((byte) => byte > 0x7f).length),
    0,
  );
  if (whole <= stray) return fallback.decode(bytes);
  return runs.map((run) => (isUtf8(run) ? run.toString() : fallback.decode(run))).join('');
}

export function guessNote(file: string, name: string): string {
  return `${file}: text that is not UTF-8 was read as ${name}; --encoding names another`;
}
