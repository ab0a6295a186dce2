// What the reports and the Masks view say of a result.
import type { Setting, Stated } from './mask-settings.ts';
import { count } from './text.ts';

export interface Proof {
  isProved: boolean;
  text: string;
}

export function proofOf(optimal: boolean, { cost, lowerBound }: Partial<Record<string, number>>): Proof {
  if (optimal) return { isProved: true, text: 'proved optimal' };
  if (cost === undefined || !lowerBound) return { isProved: false, text: 'not proved optimal' };
  const excess = Math.ceil((1e4 * (cost - lowerBound)) / lowerBound) / 100;
  return { isProved: false, text: `not proved optimal: within ${excess}% of the bound` };
}

export function statedText({ value }: Stated, setting: Setting | undefined): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'number' ? `${count(value)}${setting?.type === 'length' ? ' nm' : ''}` : value;
}

interface Ranked {
  problems: number;
  figures: Partial<Record<string, number>>;
}

export const worstFirst = (a: Ranked, b: Ranked): number =>
  b.problems - a.problems || (b.figures.cost ?? 0) - (a.figures.cost ?? 0);
