const DIRECTIVES: Record<string, string> = {
  Y: 'yyyy',
  y: 'yy',
  m: 'MM',
  '-m': 'M',
  b: 'MMM',
  h: 'MMM',
  B: 'MMMM',
  d: 'dd',
  '-d': 'd',
  e: 'd',
  j: 'DDD',
  a: 'EEE',
  A: 'EEEE',
  H: 'HH',
  '-H': 'H',
  I: 'hh',
  '-I': 'h',
  M: 'mm',
  S: 'ss',
  f: 'SSSSSS',
  p: 'a',
  z: 'xx',
  ':z': 'xxx',
  Z: 'z',
  F: 'yyyy-MM-dd',
  D: 'MM/dd/yy',
  T: 'HH:mm:ss',
  R: 'HH:mm',
  '%': '%',
};

/** The Spark pattern for a strftime format, if `pattern` is one and all of it has a translation. */
export function translateStrftime(pattern: string): string | undefined {
  if (!/%[-:]?[A-Za-z]/.test(pattern) || pattern.includes("'")) return undefined;
  let complete = true;
  const translation = pattern.replace(/%([-:]?.)|[A-Za-z[\]{}#]+/g, (text, directive?: string) => {
    if (directive === undefined) return `'${text}'`;
    complete &&= directive in DIRECTIVES;
    return DIRECTIVES[directive];
  });
  return complete ? translation : undefined;
}
