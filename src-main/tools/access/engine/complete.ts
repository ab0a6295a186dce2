// Finds one valid combination, where a count is not needed.
import { inPinOrder } from './method.ts';
import type { Method } from './method.ts';
import type { Choice } from './problem.ts';

export interface Completion {
  /** For each pin that is to be reached, its choices. By default, all. */
  options?: readonly (readonly Choice[])[];
  /** Lower is tried sooner. */
  rank?: (choice: Choice, chosen: readonly Choice[]) => number;
  maxTries: number;
}

/** The first valid combination that has `start`, depth first; "none" if there is none; undefined if the tries run out. */
export function complete(
  method: Method,
  start: readonly Choice[],
  { options = method.problem.choices, rank, maxTries }: Completion,
): Choice[] | 'none' | undefined {
  const open = options.filter((own) => !start.some(({ hitPoint }) => hitPoint.pin === own[0]?.hitPoint.pin));
  let tries = 0;
  let certain = true;
  const descend = (chosen: readonly Choice[]): Choice[] | undefined => {
    if (++tries > maxTries) return void (certain = false);
    const own = open[chosen.length - start.length];
    if ((own || method.name !== 'joint') && !method.mayExtend(chosen)) return undefined;
    if (!own) {
      const verdict = method.decide(inPinOrder(chosen));
      certain &&= verdict !== 'unknown';
      return verdict === 'feasible' ? inPinOrder(chosen) : undefined;
    }
    const ranked = own.map((choice) => ({ choice, rank: rank?.(choice, chosen) ?? 0 })).sort((a, b) => a.rank - b.rank);
    for (const { choice } of ranked) {
      const found = descend([...chosen, choice]);
      if (found) return found;
    }
    return undefined;
  };
  return descend(start) ?? (certain ? 'none' : undefined);
}
