// What a router gets: a few legal access patterns that between them use every hit point that can be used at all.
import { range, sum } from '../../../base/collections.ts';
import type { AccessPattern } from '../../../db/access.ts';
import { widthOf } from '../../../geometry/rect.ts';
import { Method } from './method.ts';
import type { Solution } from './method.ts';
import { areAdjacent, choiceId, coverOf, middleOf, viaRect, wireRect } from './problem.ts';
import type { AccessProblem, Choice } from './problem.ts';
import { ViaColoring } from './via-masks.ts';

const MAX_TRIES = 2000;

/** `examples` has, by choice id, a valid combination through each choice that has one. Least extension comes first. */
export function storedPatterns(method: Method, examples: readonly (Choice[] | undefined)[]): AccessPattern[] {
  return pickCombinations(method, examples)
    .flatMap((choices) => {
      const solution = method.shortest(choices);
      return solution ? [patternOf(method.problem, choices, solution)] : [];
    })
    .sort((a, b) => a.extension - b.extension);
}

/** Ranks choices: wires that clash before extension will need some, and those near the outline may clash with a neighbour's. */
export function penaltyOf({ problem, conventional }: Method): (choice: Choice, chosen: readonly Choice[]) => number {
  return (choice, chosen) => {
    const [lo, hi] = coverOf(problem, choice, middleOf(choice.hitPoint));
    const clashes =
      chosen.filter((other) => !conventional.allowsBoth(choice, other)).length + Number(!conventional.allows(choice));
    return 2 * clashes + Number(Math.min(lo, problem.extent - hi) < problem.onTrackSpace / 2);
  };
}

/** This depends only on which combinations are valid, so both engines pick the same. */
function pickCombinations(method: Method, examples: readonly (Choice[] | undefined)[]): Choice[][] {
  const { problem } = method;
  const options = problem.choices.map((own) => own.filter((choice) => examples[choiceId(choice)]));
  const picked: Choice[][] = [];
  const hitPointUsed = ({ hitPoint }: Choice): boolean =>
    picked.some((choices) => choices[hitPoint.pin].hitPoint === hitPoint);
  const directionUsed = ({ hitPoint, high }: Choice): boolean =>
    picked.some((choices) => choices[hitPoint.pin].high === high);

  const penalty = penaltyOf(method);
  const novelFirst = (choice: Choice, chosen: readonly Choice[]): number =>
    1000 * Number(hitPointUsed(choice)) + 100 * Number(directionUsed(choice)) + penalty(choice, chosen);

  // The first needs no extension, if any can do without.
  const conventional = new Method('conventional', problem, method.engine);
  const plain = conventional.complete([], { options, rank: penalty, maxTries: 10 * MAX_TRIES });
  const first =
    Array.isArray(plain) && method.decide(plain) === 'feasible'
      ? plain
      : method.complete([], { options, rank: penalty, maxTries: MAX_TRIES });
  if (Array.isArray(first)) picked.push(first);

  // The pins with the most hit points set the number of patterns; the others change along with them.
  for (const own of options.toSorted((a, b) => b.length - a.length)) {
    for (let left; (left = own.filter((choice) => !hitPointUsed(choice) || !directionUsed(choice))).length > 0;) {
      const [target] = left.sort((a, b) => novelFirst(a, []) - novelFirst(b, []));
      const found = method.complete([target], { options, rank: novelFirst, maxTries: MAX_TRIES });
      picked.push(Array.isArray(found) ? found : examples[choiceId(target)]!);
    }
  }
  return picked;
}

export function patternOf(
  problem: AccessProblem,
  choices: readonly Choice[],
  { vias, wires, optimal }: Solution,
): AccessPattern {
  const { frame, pins, rules } = problem;
  const hitPoints = choices.map((choice) => choice.hitPoint);
  const masks = new ViaColoring(problem).masksWith(hitPoints, vias);
  if (!masks) throw new Error('the engine placed vias that two masks cannot print');
  // Alternate tracks are mandrel, from the first on, unless one of the cell's own wires says otherwise.
  const given = problem.wires.find((wire) => wire.mask);
  // As on the die, a gap holds one more track, such as the rail within a cell of two rows.
  const swapsTo = (track: number): number => range(track).filter((i) => areAdjacent(problem, i, i + 1)).length;
  const trackMask = (track: number): number =>
    1 + ((swapsTo(track) + (given ? swapsTo(given.track) + given.mask! - 1 : 0)) % 2);

  const needs = [
    ...problem.wires.map(({ pin, track, rect }) => ({ pin, track, own: true, needed: frame.turn(rect) })),
    ...choices.map((choice, i) => {
      const { pin, track } = choice.hitPoint;
      const needed = wireRect(problem, track, coverOf(problem, choice, vias[i]));
      return { pin: pins[pin].name, track, own: false, needed };
    }),
  ];
  const length = rules.grid * sum(wires.map(([lo, hi]) => hi - lo));
  return {
    choices: choices.map(({ hitPoint, high }) => ({
      pin: pins[hitPoint.pin].name,
      hitPoint: pins[hitPoint.pin].hitPoints.indexOf(hitPoint),
      direction: high ? 'high' : 'low',
    })),
    vias: [
      ...problem.vias.map(({ pin, rect }) => ({ pin, own: true, rect: frame.turn(rect) })),
      ...hitPoints.map((hitPoint, i) => ({
        pin: pins[hitPoint.pin].name,
        own: false,
        rect: viaRect(problem, hitPoint, vias[i]),
      })),
    ].map((via, i) => ({ ...via, mask: masks[i] })),
    wires: needs.map(({ track, ...wire }, i) => ({
      ...wire,
      rect: wireRect(problem, track, wires[i]),
      mask: trackMask(track),
    })),
    length,
    extension: length - sum(needs.map(({ needed }) => widthOf(frame.turn(needed)))),
    optimal,
  };
}
