export const MAX_OFFSET_SEC = 18 * 3600;

/** Java's spellings of an offset: `+8`, `+08`, `+0800`, `+08:00`, and the last two with seconds. */
export function parseOffset(text: string): number | undefined {
  const match = /^[+-](?:(\d)|(\d\d)(?:(:?)([0-5]\d)(?:\3([0-5]\d))?)?)$/.exec(text);
  if (!match) return undefined;
  const sizeSec = Number(match[1] ?? match[2]) * 3600 + Number(match[4] ?? 0) * 60 + Number(match[5] ?? 0);
  if (sizeSec > MAX_OFFSET_SEC) return undefined;
  return (text[0] === '-' ? -sizeSec : sizeSec) | 0;
}

/** `+05:30`, with seconds only where there are some. */
export function offsetText(offsetSec: number): string {
  const sizeSec = Math.abs(offsetSec);
  const parts = [Math.floor(sizeSec / 3600), Math.floor(sizeSec / 60) % 60];
  if (sizeSec % 60 !== 0) parts.push(sizeSec % 60);
  return (offsetSec < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join(':');
}
