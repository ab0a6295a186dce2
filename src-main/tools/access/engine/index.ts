// The published method solves a MILP for each combination, and a cell can have billions. The native engine decides one
// without an LP (encoding.ts), asks about few (count.ts), and finds the least extension only for the stored patterns.
import { UnsupportedCell } from '../../../base/errors.ts';
import type { AccessOptions, Blocker, CellAccess, PinResult } from '../../../db/access.ts';
import type { CellGeometry } from '../../../db/cell.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { nearestMiss, pinsToReach } from '../../../solve/access/hit-points.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import { Explainer } from './explain.ts';
import { combinationsOf, DEFAULT_EFFORT, measure } from './measure.ts';
import type { Effort, Measurement } from './measure.ts';
import { Method } from './method.ts';
import { MilpEngine } from './milp.ts';
import { NativeEngine } from './native.ts';
import { storedPatterns } from './patterns.ts';
import { DIRECTIONS, problemOf } from './problem.ts';
import { ViaColoring } from './via-masks.ts';

export interface AccessSettings extends AccessOptions {
  /** For the `milp` engine. */
  solver?: MilpSolver;
  effort?: Effort;
}

const MAX_PINS = 100;
const MAX_HIT_POINTS = 2000;
const NOTHING_VALID: Measurement = {
  conventional: 0,
  valid: 0,
  exact: true,
  scores: [],
  examples: [],
  unsettled: new Set(),
};
const UNDECIDED: Blocker = {
  rule: 'undecided',
  message: 'No valid combination was found in the time or the tries allowed; one may exist.',
  where: [],
};

/** A cell's hit points, counts, scores and access patterns, and the reason wherever it has no access. */
export function analyseAccess(cell: CellGeometry, rules: AccessRules, settings: AccessSettings): CellAccess {
  const problem = problemOf(cell, rules);
  const combinations = combinationsOf(problem);
  if (problem.pins.length > MAX_PINS || problem.hitPoints.length > MAX_HIT_POINTS) {
    throw new UnsupportedCell(
      `with ${problem.pins.length} pins and ${problem.hitPoints.length} hit points, it is too large for a standard cell`,
    );
  }
  const native = new NativeEngine(problem);
  const engine = settings.engine === 'milp' ? new MilpEngine(problem, settings.solver!, settings.timeLimit) : native;
  const method = new Method(settings.method, problem, engine);
  const explainer = new Explainer(settings.method, problem, native);

  // With the sequential methods too, whatever breaks a rule among the cell's own shapes does so in every combination.
  const ownAreLegal = new ViaColoring(problem).ownAreLegal && method.mayExtend([]);
  const { scores, examples, unsettled, ...counts } =
    ownAreLegal && combinations > 0
      ? measure(method, settings.engine, settings.effort ?? DEFAULT_EFFORT)
      : NOTHING_VALID;

  const toReach = pinsToReach(cell, rules);
  const pins = problem.pins.map(({ name, hitPoints }, i): PinResult => ({
    name,
    hitPoints: hitPoints.map((hitPoint) => {
      const directions = DIRECTIONS.filter((_, high) => examples[2 * hitPoint.id + high]);
      return {
        track: hitPoint.v,
        lo: hitPoint.lo * rules.grid,
        hi: hitPoint.hi * rules.grid,
        score: scores[hitPoint.id] ?? 0,
        directions,
        ...(directions.length === 0 &&
          counts.valid > 0 && { blockedBy: unsettled.has(hitPoint.id) ? [UNDECIDED] : explainer.hitPoint(hitPoint) }),
      };
    }),
    ...(hitPoints.length === 0 && { blockedBy: [nearestMiss(toReach[i], problem.frame, rules)] }),
  }));

  const whyNone = (): Blocker[] => {
    const plain = [...(ownAreLegal ? [] : explainer.choices([])), ...pins.flatMap((pin) => pin.blockedBy ?? [])];
    if (plain.length > 0) return plain;
    return counts.exact || explainer.provesNone() ? explainer.cell() : [UNDECIDED];
  };
  return {
    combinations,
    ...counts,
    pins,
    onAccessLayer: cell.pins.filter((pin) => pin.use === 'signal' && !toReach.includes(pin)).map((pin) => pin.name),
    obstacles: problem.obstacles.flat().map(problem.frame.turn),
    patterns: counts.valid > 0 ? storedPatterns(method, examples) : [],
    ...(counts.valid === 0 && { blockedBy: whyNone() }),
  };
}
