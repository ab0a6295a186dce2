// Estimates for cells that are too large to count: combinations drawn uniformly, from a fixed seed.
import type { Interval } from '../../../geometry/rect.ts';
import { seededRandom } from '../../../solve/random.ts';
import type { Method } from './method.ts';
import { choiceId, choicesOf } from './problem.ts';
import { emptyTally } from './walk.ts';
import type { Tally } from './walk.ts';

export interface Sample {
  /** Of the drawn combinations only. */
  tally: Tally;
  conventional: number;
  /** By hit point id, how many of them go through it. */
  drawn: Float64Array;
}

const SEED = 1;

export function drawSample(method: Method, size: number): Sample {
  const { problem } = method;
  const random = seededRandom(SEED);
  const options = problem.pins.map((pin) => choicesOf(pin.hitPoints));
  const sample = { tally: emptyTally(problem), conventional: 0, drawn: new Float64Array(problem.hitPoints.length) };
  for (let i = 0; i < size; i++) {
    const choices = options.map((own) => own[Math.floor(random() * own.length)]);
    // The Via-1 search is slow to find that there are no vias.
    const verdict = method.name === 'joint' || method.mayExtend(choices) ? method.decide(choices) : 'infeasible';
    if (method.conventional.isLegal(choices)) sample.conventional++;
    if (verdict === 'unknown') sample.tally.undecided++;
    if (verdict === 'feasible') sample.tally.valid++;
    for (const choice of choices) {
      sample.drawn[choice.hitPoint.id]++;
      if (verdict !== 'feasible') continue;
      sample.tally.through[choiceId(choice)]++;
      sample.tally.examples[choiceId(choice)] ??= choices;
    }
  }
  return sample;
}

/** Wilson's 95% interval for a share, which stays honest when there are few hits or none. */
export function shareInterval(hits: number, size: number): Interval {
  const z = 1.96;
  const centre = (hits + z ** 2 / 2) / (size + z ** 2);
  const half = (z * Math.sqrt((hits * (size - hits)) / size + z ** 2 / 4)) / (size + z ** 2);
  return [Math.max(0, centre - half), Math.min(1, centre + half)];
}
