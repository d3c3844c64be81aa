/** Small pieces of SQL text. */
import { sqlString } from '../../steps/kit/sql.js';

/** Gives an expression a name, by which later ones refer to it. The hint ends that name. */
export type Define = (hint: string, sql: string) => string;

/** A Java regular expression, as a raw string where it can be one, so that backslashes stay single. */
export function sqlRegex(source: string): string {
  return /^[ -&(-~]*$/.test(source) && !source.includes('${') && !source.endsWith('\\')
    ? `r'${source}'`
    : sqlString(source);
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.|?*+()[\]{}]/g, '\\$&');
}

export function firstOf(choices: readonly string[]): string {
  return choices.length === 1 ? choices[0] : `coalesce(\n${indent(choices.join(',\n'))})`;
}

/** Literals hold no raw line breaks, so only the layout changes. */
export function indent(sql: string): string {
  // A quoted name may hold one, so those are stepped over.
  return `  ${sql.replace(/r'[^']*'|'(?:[^'\\]|\\.)*'|`[^`]*`|\n/gs, (piece) => (piece === '\n' ? '\n  ' : piece))}`;
}
