// The access pattern through hit points that a user picks.
import { UnsupportedCell } from '../../../base/errors.ts';
import type { AccessMethod, AccessPick, PickResult } from '../../../db/access.ts';
import type { CellGeometry } from '../../../db/cell.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { Explainer } from './explain.ts';
import { Method } from './method.ts';
import { NativeEngine } from './native.ts';
import { patternOf } from './patterns.ts';
import { choiceOf, middleVias, problemOf } from './problem.ts';
import type { Choice } from './problem.ts';

const MAX_TRIES = 20_000;

/** The pins that are not picked take any hit point that works. */
export function solvePicks(
  cell: CellGeometry,
  rules: AccessRules,
  name: AccessMethod,
  picks: readonly AccessPick[],
): PickResult {
  const problem = problemOf(cell, rules);
  const picked = picks.map(({ pin, hitPoint, direction }) => {
    const found = problem.pins.find(({ name }) => name === pin)?.hitPoints[hitPoint];
    if (!found) throw new UnsupportedCell(`pin ${pin} has no hit point ${hitPoint + 1}`);
    return choiceOf(found, direction);
  });
  const bare = problem.pins.find(({ hitPoints }) => hitPoints.length === 0);
  if (bare) throw new UnsupportedCell(`pin ${bare.name} has no hit point`);

  const native = new NativeEngine(problem);
  const method = new Method(name, problem, native);
  const clashes = (choice: Choice, chosen: readonly Choice[]): number =>
    chosen.filter((other) => !method.conventional.allowsBoth(choice, other)).length;
  const found = method.complete(picked, { rank: clashes, maxTries: MAX_TRIES });
  const solution = Array.isArray(found) && method.shortest(found);
  if (solution) return { pattern: patternOf(problem, found, solution) };
  if (found === 'none') return { blockedBy: new Explainer(name, problem, native).deadEnd(picked) };
  const where = middleVias(problem, picked);
  const message = 'No pattern was found in the tries allowed; one may exist. Pick more of the pins.';
  return { blockedBy: [{ rule: 'undecided', message, where }] };
}
