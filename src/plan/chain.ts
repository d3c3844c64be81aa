import { quote, UsageError } from '../shared/errors.js';
import { suggest } from '../options/guesses.js';
import { type ModifierDefinition, type ModifierName, MODIFIERS } from '../options/modifiers.js';
import { flagName } from '../options/option.js';
import type { StepCall } from '../options/request.js';
import { STEPS } from '../steps/index.js';
import type { Settings } from '../steps/shared/settings.js';
import type { StepDefinition } from '../steps/shared/step.js';

export interface ParsedCall {
  readonly call: StepCall;
  readonly definition: StepDefinition;
  readonly value: unknown;
}

const DEFINITIONS = new Map<string, StepDefinition>(STEPS.map((step) => [step.name, step]));

/** The calls in the order in which they act: a lone `-c`, `--parse` or `--find` that no step follows counts from the start. */
export function orderedChain(calls: readonly StepCall[]): StepCall[] {
  const end = calls.findLastIndex(({ step }) => !['column', 'parse', 'find'].includes(step)) + 1;
  const [steps, trailing] = [calls.slice(0, end), calls.slice(end)];
  const choices = calls.filter(({ step }) => step === 'column');
  if (choices.length <= 1) return [...trailing, ...steps];
  if (trailing.length === 0 || trailing.some(({ step }) => step === 'column')) return [...calls];
  throw new UsageError(
    `--${trailing[0].step} ${quote(String(trailing[0].value))} comes last, and there are several -c`,
    {
      remedy: 'put it straight after the -c of the column that is spelled so',
    },
  );
}

/** Throws for whatever is wrong with a call whatever the input. */
export function parseCall(call: StepCall, settings: Settings): ParsedCall {
  const definition = DEFINITIONS.get(call.step);
  if (!definition) {
    const near = suggest(String(call.step), [...DEFINITIONS.values()]).at(0)?.entry.name;
    throw new UsageError(`there is no step ${quote(String(call.step))}`, {
      remedy: near && `did you mean ${near}?`,
    });
  }
  const { name, argument } = definition;
  checkModifiers(call, definition);
  if (!argument) {
    if (call.value !== undefined) throw new UsageError(`--${name} takes no value`);
    return { call, definition, value: undefined };
  }
  const text = call.value ?? argument.fallback;
  if (text === undefined || call.value === '') {
    throw new UsageError(`--${name} needs a value`, { remedy: `write --${name} ${argument.label}` });
  }
  try {
    return { call, definition, value: argument.parse(String(text), settings) };
  } catch (error) {
    throw argument.label.includes('@COL') ? withColumnAdvice(error, name, String(text)) : error;
  }
}

/** A value that fails and looks like a name is most often a column without its `@`. */
function withColumnAdvice(error: unknown, flag: string, text: string): unknown {
  if (!(error instanceof UsageError) || !/^[\p{L}_][\p{L}\d_ .]{0,60}$/u.test(text)) return error;
  const word = text.includes(' ') ? `'@${text}'` : `@${text}`;
  const advice = `if that is a column, write --${flag} ${word}`;
  const rest = error.remedy && !error.remedy.includes('@NAME') ? `; otherwise, ${error.remedy}` : '';
  return new UsageError(error.reason, { remedy: advice + rest });
}

export function takesModifier({ modifiers }: StepDefinition, field: string): boolean {
  return field === 'as' || (modifiers?.some((name) => name === field) ?? false);
}

function checkModifiers(call: StepCall, definition: StepDefinition): void {
  for (const field of Object.keys(MODIFIERS) as ModifierName[]) {
    if (call[field] === undefined) continue;
    const { value, belongsTo }: ModifierDefinition = MODIFIERS[field];
    const flag = flagName(field);
    if (!takesModifier(definition, field))
      throw new UsageError(`--${flag} belongs to ${belongsTo.kind}, not to --${definition.name}`);
    value.check?.(call[field], flag);
  }
}

export function hasGrouping(calls: readonly StepCall[]): boolean {
  return calls.some(({ step }) => DEFINITIONS.get(step)?.groups);
}

/** Weeks by number would put January before the December that led to it, so a chart's weeks keep their year. */
export function chartedChain(calls: readonly StepCall[], { rules }: Settings): readonly StepCall[] {
  const at = calls.findLastIndex(({ step }) => DEFINITIONS.get(step)?.groups);
  const isByNumber =
    calls[at]?.step === 'group-by-week' && calls[at].key === undefined && rules.weekStart === 1;
  // A later filter may name the weeks by their numbers.
  const isFiltered = calls.slice(at + 1).some(({ step }) => step === 'where');
  return isByNumber && !isFiltered ? calls.with(at, { ...calls[at], key: 'label' }) : calls;
}
