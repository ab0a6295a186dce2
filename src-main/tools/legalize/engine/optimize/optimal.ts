// The passes of the optimal method over the whole design. That for pin access also follows the greedy method.
import { minBy } from '../../../../base/collections.ts';
import { each } from '../../../../base/steps.ts';
import type { Steps } from '../../../../base/steps.ts';
import type { Segment } from '../state/instance.ts';
import { growRows } from './grow-rows.ts';
import { Optimizer } from './optimizer.ts';
import { makeRoom, reorder } from './reorder.ts';

/** A change in one segment can cause violations in the adjacent rows, so the design is swept up to this many times. */
const MAX_SWEEPS = 4;
/** While the wirelength is above its initial value, displacement is made cheaper in these steps. */
const DISPLACEMENT_WEIGHTS = [1.5, 0.9, 0.5, 0.1, 0.1];

/** Works on the segments that have violations, until a sweep leaves no fewer of them. Returns those that are left. */
function* sweep(stage: string, optimizer: Optimizer, work: (segment: Segment) => unknown): Steps<Segment[]> {
  let left = optimizer.violatingSegments();
  for (let round = 0, before = Infinity; round < MAX_SWEEPS && left.length > 0 && left.length < before; round++) {
    before = left.length;
    yield* each(stage, left, (segment) => optimizer.hasViolations(segment) && work(segment));
    left = optimizer.violatingSegments();
  }
  return left;
}

/** Returns the length that was added to the rows. */
export function* optimal(optimizer: Optimizer, mayGrow: boolean): Steps<number> {
  const left = yield* sweep('Legalising', optimizer, (segment) => {
    if (optimizer.optimize(segment)) return;
    if (optimizer.capacityOf(segment).excess <= 0) reorder(optimizer, segment);
    else makeRoom(optimizer, segment);
  });
  if (!mayGrow || left.length === 0) return 0;
  const { growth, changed } = growRows(optimizer.placement, left, (segment) => optimizer.capacityOf(segment));
  yield* each('Growing', changed, (segment) => optimizer.optimize(segment));
  return growth;
}

/** Gives each instance an access pattern. Preplaced instances choose first, and again after the others. */
export function* assignAccess(optimizer: Optimizer): Steps {
  const { placement } = optimizer;
  const chooseForPreplaced = (): void => {
    for (const instance of placement.allPreplaced()) {
      const configs = placement.configurations.withAccess(instance.config);
      instance.config = minBy(configs, (config) => placement.penaltyAt(instance, config))!;
    }
  };
  optimizer.assignsAccess = true;
  chooseForPreplaced();
  yield* each('Pin access', placement.segments.flat(), (segment) => optimizer.optimize(segment));
  chooseForPreplaced();
  yield* sweep('Pin access', optimizer, (segment) => optimizer.optimize(segment) || reorder(optimizer, segment));
}

/** Shortens the nets of the segments that have changed, until the total wirelength is down to `target`. */
export function* recoverWirelength(optimizer: Optimizer, target: number): Steps {
  const { placement } = optimizer;
  const touched = placement.segments.flat().filter((segment) => segment.touched);
  let surplus = placement.hpwl.length() - target;
  for (const weight of DISPLACEMENT_WEIGHTS) {
    optimizer.displacementWeight = weight;
    if (surplus > 0) yield* each('Shortening', touched, (segment) => (surplus -= optimizer.shorten(segment)));
  }
}
