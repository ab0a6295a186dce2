// Exact counts. Each gives undefined if it would take more than `maxSteps`.
// They rest on one fact: removing a wire never breaks a legal access pattern. So choices that fail do so in every
// combination that has them, and a solution with more wire than a combination needs proves that combination too. A rule
// that a further wire could satisfy, such as a least density, would make the learned nogoods wrong.
import { pairs } from '../../../base/collections.ts';
import type { Feasibility } from '../../../solve/differences/satisfy.ts';
import { fallsApart, walkByChains } from './chains.ts';
import { DirectionSet } from './direction-set.ts';
import { JOINT } from './method.ts';
import type { Engine, Method } from './method.ts';
import { choicesOf } from './problem.ts';
import type { Choice } from './problem.ts';
import { emptyTally, walkByPins } from './walk.ts';
import type { Nogood, Tally, Walk } from './walk.ts';

/** Without extension, every rule but the via masks is between two wires, so those nogoods are listed first. */
export function countConventional(
  { problem, conventional }: Method,
  maxSteps: number,
  byChains = fallsApart(problem),
): Tally | undefined {
  if (!conventional.ownAreLegal) return emptyTally(problem);
  const { walk, run } = (byChains ? walkByChains : walkByPins)(problem);
  const choices = choicesOf(problem.hitPoints);
  for (const choice of choices) if (!conventional.allows(choice)) walk.forbid([choice]);
  for (const [a, b] of pairs(choices.filter((choice) => conventional.allows(choice)))) {
    if (a.hitPoint.pin !== b.hitPoint.pin && !conventional.allowsBoth(a, b)) walk.forbid([a, b]);
  }
  return run(
    () => conventional.allowsVias(walk.tuple) || walk.possible.clear(),
    () => STEPS_PER_VISIT * walk.visited > maxSteps,
  );
}

/** What a step of the walk costs, in steps of the native engine. */
const STEPS_PER_VISIT = 10;

/** As published: the engine is asked about every combination. */
export function countOneByOne(method: Method): Tally {
  const { walk, run } = walkByPins(method.problem);
  return run(
    () => settleEach(walk, (choices) => method.decide(choices)),
    () => false,
  )!;
}

/** The `joint` count by shared solutions and learned nogoods. Other methods then try only what is left. */
export function countByLearning(
  method: Method,
  maxSteps: number,
  byChains = method.name === 'joint' && fallsApart(method.problem),
): Tally | undefined {
  const { engine } = method;
  const { walk, run } = (byChains ? walkByChains : walkByPins)(method.problem);
  const open = new DirectionSet(method.problem.pins.length);
  const start = engine.steps;
  return run(
    () => {
      settleJoint(walk, engine, open);
      if (method.name !== 'joint') settleEach(walk, (choices) => method.decide(choices));
    },
    () => engine.steps - start + STEPS_PER_VISIT * walk.visited > maxSteps,
  );
}

function settleEach(walk: Walk, decide: (choices: Choice[]) => Feasibility): void {
  for (let vector = walk.possible.next(); vector >= 0; vector = walk.possible.next(vector + 1)) {
    const verdict = decide(walk.combination(vector));
    if (verdict !== 'feasible') walk.possible.removeOne(vector);
    if (verdict === 'unknown') walk.undecided++;
  }
}

/**
 * A wire that leaves its via in both directions serves either. So an open vector is widened to both directions at as
 * many pins as the known nogoods allow, and one solution then proves all the vectors that it covers. A failure
 * teaches a new nogood.
 */
function settleJoint(walk: Walk, engine: Engine, open: DirectionSet): void {
  const all = 2 ** walk.bits.length - 1;
  const known: Nogood[] = [];
  for (const nogoods of walk.nogoods) for (const nogood of nogoods) known.push(nogood);
  open.copyFrom(walk.possible);
  for (let vector = open.next(); vector >= 0; vector = open.next(vector)) {
    const both = widen(vector, all, known);
    let [low, high] = [(all & ~vector) | both, vector | both];
    let verdict = engine.decide(walk.choicesWith(low, high), JOINT);
    if (verdict === 'unknown' && both !== 0) {
      [low, high] = [all & ~vector, vector];
      verdict = engine.decide(walk.choicesWith(low, high), JOINT);
    }
    if (verdict === 'infeasible') {
      const nogood = walk.forbid(shrink(walk.choicesWith(low, high), engine));
      known.push(nogood);
      open.remove(nogood.low, nogood.high);
      continue;
    }
    open.remove(all & ~high, all & ~low);
    if (verdict === 'unknown') {
      walk.possible.removeOne(vector);
      walk.undecided++;
    }
  }
}

/** The pins, as bits, that can take both directions without meeting a known nogood. */
function widen(vector: number, all: number, known: readonly Nogood[]): number {
  let both = all;
  for (const { low, high } of known) {
    // The pins at which the vector itself avoids this nogood. One of them must stay as it is.
    const avoiding = (low & vector) | (high & ~vector);
    if ((avoiding & ~both) === 0) both &= ~(avoiding & -avoiding);
  }
  return both;
}

/** Drops every pin, and then every direction, that the failure does not need. The latest in the tuple go first. */
function shrink(choices: Choice[], engine: Engine): Choice[] {
  let core = choices;
  const attempt = (smaller: Choice[]): void => {
    if (smaller.length > 0 && engine.decide(smaller, JOINT) === 'infeasible') core = smaller;
  };
  for (let i = core.length - 1; i >= 0; i--) attempt(core.toSpliced(i, 1));
  for (let i = core.length - 1; i >= 0; i--) {
    for (const side of ['low', 'high'] as const)
      if (core[i][side]) attempt(core.with(i, { ...core[i], [side]: false }));
  }
  return core;
}
