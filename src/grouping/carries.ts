/** A carry is the part of a group's number that its doubles cannot hold. Few groups have one. */
import { bufferOf, buildSpans, type Spans } from './spans.js';

/** The carries as digits, if there are any. */
export function savedCarries(carries: ReadonlyMap<number, bigint>, groupCount: number): Spans | undefined {
  if (carries.size === 0) return undefined;
  return buildSpans(groupCount, (group, out) => out.appendText(String(carries.get(group) ?? '')));
}

/** The carries that were saved, by the position of their group. */
export function carriesOf(spans: Spans | undefined): Map<number, bigint> {
  const carries = new Map<number, bigint>();
  if (!spans) return carries;
  const [bytes, bounds] = [bufferOf(spans.bytes), spans.bounds];
  for (let index = 0; index < bounds.length - 1; index++) {
    if (bounds[index] < bounds[index + 1])
      carries.set(index, BigInt(bytes.toString('latin1', bounds[index], bounds[index + 1])));
  }
  return carries;
}
