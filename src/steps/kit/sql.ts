/** A Spark SQL string literal. Spark substitutes `${...}` even inside one, so that pair is never written. */
export function sqlString(text: string): string {
  // oxlint-disable-next-line no-control-regex
  const escaped = text.replace(/[\\'\u0000-\u001f\u007f-\u009f]|\$(?=\{)/g, (character) =>
    character === '\\' || character === "'"
      ? `\\${character}`
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `'${escaped}'`;
}

export function sqlName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}
