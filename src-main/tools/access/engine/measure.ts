// How many combinations are valid: exactly where that is in reach, and otherwise as an estimate.
import type { AccessEngine, CellAccess } from '../../../db/access.ts';
import type { Interval } from '../../../geometry/rect.ts';
import { complete } from './complete.ts';
import { countByLearning, countConventional, countOneByOne } from './count.ts';
import type { Method } from './method.ts';
import { choiceId, choicesOf } from './problem.ts';
import type { Choice, Problem } from './problem.ts';
import { drawSample, shareInterval } from './sample.ts';
import { MAX_PINS } from './walk.ts';
import type { Tally } from './walk.ts';

export interface Measurement extends Pick<CellAccess, 'conventional' | 'valid' | 'exact' | 'estimate' | 'undecided'> {
  /** By hit point id. */
  scores: number[];
  /** By choice id, a valid combination through it. */
  examples: (Choice[] | undefined)[];
  /** The ids of the hit points through which a search gave up, so that the want of an example proves nothing. */
  doubtful: Set<number>;
}

export interface Effort {
  /** A cell with no more combinations than this is counted, whatever it takes. */
  alwaysExact: number;
  /** For a larger one: the native engine's steps before it turns to a sample. */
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

export const combinationsOf = (problem: Problem): number =>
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
    doubtful: new Set(undecided > 0 ? problem.hitPoints.keys() : []),
  };
}

function estimate(method: Method, size: number, conventional: number | undefined): Measurement {
  const { problem } = method;
  const combinations = combinationsOf(problem);
  const sample = drawSample(method, size);
  const { tally } = sample;
  const { examples } = tally;
  // A score of 0 tells the router to keep off, so a choice that the sample missed is searched for.
  const options = problem.pins.map((pin) => choicesOf(pin.hitPoints));
  const doubtful = new Set<number>();
  for (const choice of options.flat()) {
    if (examples[choiceId(choice)]) continue;
    const found = complete(method, [choice], { options, maxTries: MAX_TRIES });
    if (found === undefined) doubtful.add(choice.hitPoint.id);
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
    valid: Math.max(least, scaled(tally.valid)),
    exact: false,
    estimate: {
      samples: size,
      valid: interval(tally.valid, tally.undecided, least),
      conventional: conventional === undefined ? interval(sample.conventional, 0, 0) : [conventional, conventional],
    },
    scores: problem.hitPoints.map(({ id, pin }) => {
      const share = (tally.through[2 * id] + tally.through[2 * id + 1]) / Math.max(1, sample.drawn[id]);
      return (
        share || (examples[2 * id] || examples[2 * id + 1] ? problem.pins[pin].hitPoints.length / combinations : 0)
      );
    }),
    examples,
    doubtful,
  };
}
