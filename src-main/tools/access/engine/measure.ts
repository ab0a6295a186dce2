// How many combinations are valid: exactly where that is in reach, and otherwise as an estimate.
import type { AccessEngine, CellAccess } from '../../../db/access.ts';
import type { Interval } from '../../../geometry/rect.ts';
import { seededRandom } from '../../../solve/random.ts';
import { countByLearning, countConventional, countOneByOne } from './count.ts';
import type { Method } from './method.ts';
import { choiceId } from './problem.ts';
import type { AccessProblem, Choice } from './problem.ts';
import { emptyTally, MAX_PINS } from './walk.ts';
import type { Tally } from './walk.ts';

export interface Measurement extends Pick<CellAccess, 'conventional' | 'valid' | 'exact' | 'estimate' | 'undecided'> {
  /** By hit point id. */
  scores: number[];
  /** By choice id, a valid combination through it. */
  examples: (Choice[] | undefined)[];
  /** The ids of the hit points through which a search gave up, so that a missing example proves nothing. */
  unsettled: Set<number>;
}

export interface Effort {
  /** A cell with no more combinations than this is counted, whatever it takes. */
  alwaysExact: number;
  /** For a larger one: the native engine's steps before it turns to a sample. Steps, unlike seconds, are the same on every run. */
  maxSteps: number;
  samples: Record<AccessEngine, number>;
}

export const DEFAULT_EFFORT: Effort = {
  alwaysExact: 1_000_000,
  maxSteps: 100_000_000,
  samples: { native: 40_000, milp: 2_000 },
};

const MAX_TRIES = 5000;
/** A combination costs the square of its pins, so a cell with more than these gets a smaller sample. */
const FULL_SAMPLE_PINS = 32;

export const combinationsOf = (problem: AccessProblem): number =>
  problem.pins.reduce((product, pin) => product * 2 * pin.hitPoints.length, 1);

export function measure(method: Method, engine: AccessEngine, effort: Effort): Measurement {
  const { problem } = method;
  const combinations = combinationsOf(problem);
  const small = combinations <= effort.alwaysExact;
  const maxSteps = small ? Infinity : effort.maxSteps;
  const countable = problem.pins.length <= MAX_PINS && combinations <= Number.MAX_SAFE_INTEGER;
  const conventional = countable ? countConventional(method, maxSteps) : undefined;

  let tally: Tally | undefined;
  if (method.name === 'conventional') tally = conventional;
  else if (conventional && engine === 'native' && (small || method.name === 'joint'))
    tally = countByLearning(method, maxSteps);
  else if (small) tally = countOneByOne(method);
  if (!tally || !conventional) {
    const share = Math.min(1, (FULL_SAMPLE_PINS / problem.pins.length) ** 2);
    return estimate(method, Math.ceil(share * effort.samples[engine]), conventional?.valid);
  }

  const { valid, undecided, through, examples } = tally;
  const scores = problem.hitPoints.map(
    ({ id, pin }) => ((through[2 * id] + through[2 * id + 1]) * problem.pins[pin].hitPoints.length) / combinations,
  );
  return {
    conventional: conventional.valid,
    valid,
    exact: undecided === 0,
    ...(undecided > 0 && { undecided }),
    scores,
    examples,
    unsettled: new Set(undecided > 0 ? problem.hitPoints.keys() : []),
  };
}

function estimate(method: Method, size: number, conventional: number | undefined): Measurement {
  const { problem } = method;
  const combinations = combinationsOf(problem);
  const sample = drawSample(method, size);
  const { examples, through } = sample;
  // A score of 0 tells the router to avoid a hit point, so a choice that the sample missed is searched for.
  const unsettled = new Set<number>();
  for (const choice of problem.choices.flat()) {
    if (examples[choiceId(choice)]) continue;
    const found = method.complete([choice], { maxTries: MAX_TRIES });
    if (found === undefined) unsettled.add(choice.hitPoint.id);
    if (Array.isArray(found)) for (const member of found) examples[choiceId(member)] ??= found;
  }
  const known = new Set(examples.filter(Boolean).map((choices) => choices!.map(choiceId).join())).size;

  const scaled = (hits: number): number => Math.round((hits / size) * combinations);
  const interval = (hits: number, unsure: number, least: number): Interval => [
    Math.max(least, Math.floor(shareInterval(hits, size)[0] * combinations)),
    Math.max(least, Math.ceil(shareInterval(hits + unsure, size)[1] * combinations)),
  ];
  // Whatever is valid by the conventional method is so by the joint one.
  const least = Math.max(known, method.name === 'joint' ? (conventional ?? 0) : 0);
  return {
    conventional: conventional ?? scaled(sample.conventional),
    valid: Math.max(least, scaled(sample.valid)),
    exact: false,
    estimate: {
      samples: size,
      valid: interval(sample.valid, sample.undecided, least),
      conventional: conventional === undefined ? interval(sample.conventional, 0, 0) : [conventional, conventional],
    },
    scores: problem.hitPoints.map(({ id, pin }) => {
      const share = (through[2 * id] + through[2 * id + 1]) / Math.max(1, sample.drawn[id]);
      const hasExample = examples[2 * id] || examples[2 * id + 1];
      return share || (hasExample ? problem.pins[pin].hitPoints.length / combinations : 0);
    }),
    examples,
    unsettled,
  };
}

/** The tally of the drawn combinations only. */
interface Sample extends Tally {
  conventional: number;
  /** By hit point id, how many of them go through it. */
  drawn: Float64Array;
}

const SEED = 1;

/** Combinations drawn uniformly, from a fixed seed. */
function drawSample(method: Method, size: number): Sample {
  const { problem } = method;
  const random = seededRandom(SEED);
  const sample = { ...emptyTally(problem), conventional: 0, drawn: new Float64Array(problem.hitPoints.length) };
  for (let i = 0; i < size; i++) {
    const choices = problem.choices.map((own) => own[Math.floor(random() * own.length)]);
    // The via search is slow to find that there are no vias.
    const verdict = method.name === 'joint' || method.mayExtend(choices) ? method.decide(choices) : 'infeasible';
    if (method.conventional.isLegal(choices)) sample.conventional++;
    if (verdict === 'unknown') sample.undecided++;
    if (verdict === 'feasible') sample.valid++;
    for (const choice of choices) {
      sample.drawn[choice.hitPoint.id]++;
      if (verdict !== 'feasible') continue;
      sample.through[choiceId(choice)]++;
      sample.examples[choiceId(choice)] ??= choices;
    }
  }
  return sample;
}

/** Wilson's 95% interval for a share, which stays honest when there are few hits or none. */
function shareInterval(hits: number, size: number): Interval {
  const z = 1.96;
  const centre = (hits + z ** 2 / 2) / (size + z ** 2);
  const half = (z * Math.sqrt((hits * (size - hits)) / size + z ** 2 / 4)) / (size + z ** 2);
  return [Math.max(0, centre - half), Math.min(1, centre + half)];
}
