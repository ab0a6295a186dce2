// What the reports and the Masks view say of a result.
import { count, plural } from '../../base/text.ts';
import type { Setting, SettingInForce } from '../../db/mask-settings.ts';
import type { Verdict } from '../../db/verdict.ts';

type Grounds = Partial<
  Record<'violations' | 'marked' | 'problems' | 'leftOut' | 'skipped' | 'waived', { length: number }>
>;

/** The grounds of a verdict on masks. What a check lists as `marked`, a run's report lists as `problems`. */
export function groundsOf({ violations, problems, marked = problems, leftOut, skipped, waived }: Grounds): string {
  const grounds = [
    violations?.length && plural(violations.length, 'violation'),
    marked?.length && `${plural(marked.length, 'place')} cannot be printed`,
    leftOut?.length && `the masks leave out ${plural(leftOut.length, 'shape')}`,
    skipped?.length && `${plural(skipped.length, 'cell')} left without masks`,
  ].filter(Boolean);
  return grounds.join('; ') || `all can be printed${waived?.length ? `, but for ${count(waived.length)} waived` : ''}`;
}

type Searched = Pick<Ranked, 'figures'> & { verdict: Verdict; proved: boolean };

/** What the search has shown. Only clean masks are spoken of as optimal. */
export function proofOf({ verdict, proved, figures: { cost, lowerBound } }: Searched): string {
  const isClean = verdict === 'clean';
  if (proved) return isClean ? 'proved optimal' : 'the method can do no better, by its own measure';
  const text = isClean ? 'not proved optimal' : 'a better result may exist';
  if (cost === undefined || !lowerBound) return text;
  return `${text}: within ${Math.ceil((1e4 * (cost - lowerBound)) / lowerBound) / 100}% of the bound`;
}

export function valueText({ value }: SettingInForce, setting: Setting): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'number' ? `${count(value)}${setting.type === 'length' ? ' nm' : ''}` : value;
}

interface Ranked {
  problems: number;
  leftOut: number;
  figures: Partial<Record<string, number>>;
}

export const worstFirst = (a: Ranked, b: Ranked): number =>
  b.problems - a.problems || b.leftOut - a.leftOut || (b.figures.cost ?? 0) - (a.figures.cost ?? 0);
