// The values of a sweep, and the deck at each.
import { range } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { closestWord } from '../../base/text.ts';
import { MASK_RANGE } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import { rulesToJson } from '../../formats/rules/schema.ts';
import type { Range } from './model.ts';

const MAX_VALUES = 50;
const USUAL_STEPS = 10;

/** The lengths and counts that a cell's colouring or pin access depends on. */
export const SWEPT_RULES = Object.entries({
  pins: ['sameMaskSpacing', 'masks', 'spacer', 'cutWidth', 'cutSpacing', 'stitchOverlap'],
  via: ['size', 'wireEnclosure', 'minDistance', 'sameMaskDistance', 'step'],
  access: [
    'width',
    'pitch',
    'escape',
    'minLength',
    'onTrackSpace',
    'offTrackOverlap',
    'offTrackSpace',
    'offTrackOffset',
  ],
}).flatMap(([section, keys]) => keys.map((key) => `${section}.${key}`));

/** The last is `to`, even if that is less than a step on. */
export function valuesOf({ rule, from, to, step }: Range): number[] {
  if (!SWEPT_RULES.includes(rule)) {
    const meant = closestWord(rule, SWEPT_RULES) ?? SWEPT_RULES.find((key) => key.endsWith(`.${rule}`));
    const remedy = meant ? `Did you mean "${meant}"?` : `Give one of ${SWEPT_RULES.join(', ')}.`;
    throw new InputError('--rule', `"${rule}" is no rule that can be swept.`, remedy);
  }
  if (to < from) throw new InputError('--to', `${to} is less than the first value, ${from}.`);
  if (step === 0) throw new InputError('--step', 'must be above 0.');
  step ??= roundStep(to - from);
  const steps = Math.ceil((to - from) / step - 1e-9);
  if (steps >= MAX_VALUES)
    throw new InputError('--step', `this gives more than ${MAX_VALUES} values, the limit.`, 'Take longer steps.');
  return [...range(Math.max(0, steps)).map((i) => Number((from + i * step).toPrecision(12))), to];
}

function roundStep(span: number): number {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(span / USUAL_STEPS)));
  return power * ([1, 2, 5].find((factor) => factor * power * USUAL_STEPS >= span) ?? 10);
}

type Sections = Record<string, Record<string, unknown>>;

export function valueIn(rules: Rules, rule: string): number | undefined {
  const [section, key] = rule.split('.');
  const value = (rulesToJson(rules) as unknown as Sections)[section][key];
  return typeof value === 'number' ? value : undefined;
}

/** As the text of a rules file. */
export function deckWith(rules: Rules, rule: string, value: number): string {
  const [section, key] = rule.split('.');
  const json = rulesToJson(rules) as unknown as Sections;
  return JSON.stringify({ ...json, [section]: { ...json[section], [key]: value } });
}

/** A quarter either way from the deck's own value, or else from a wire's width. */
export function usualRange(rules: Rules, rule: string): Pick<Range, 'from' | 'to'> {
  if (rule === 'pins.masks') return { from: MASK_RANGE[0], to: MASK_RANGE[1] };
  const value = valueIn(rules, rule) || valueIn(rules, 'access.width')!;
  const reach = roundStep(value / 2) * Math.ceil(value / 4 / roundStep(value / 2));
  return { from: Math.max(0, value - reach), to: value + reach };
}
