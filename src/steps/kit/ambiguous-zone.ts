import { ambiguousZoneMeaning } from '../../dates/zone.js';
import type { Moment } from './moment.js';
import type { StepContext } from './step.js';

export function ambiguousZoneWarning(id: string): string | undefined {
  const meaning = ambiguousZoneMeaning(id);
  return meaning && `${id} means several zones; it is read as ${meaning}, as in Spark`;
}

export function warnOfZone(context: StepContext, { ambiguousZone }: Moment): void {
  if (ambiguousZone) context.warn(ambiguousZoneWarning(ambiguousZone)!);
}
