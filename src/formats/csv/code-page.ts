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

export function guessNote(file: string, name: string): string {
  return `${file}: text that is not UTF-8 was read as ${name}; --encoding names another`;
}
