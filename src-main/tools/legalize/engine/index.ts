import { minBy } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import { each } from '../../../base/steps.ts';
import type { Steps } from '../../../base/steps.ts';
import { plural } from '../../../base/text.ts';
import { grown, isFiller } from '../../../db/design.ts';
import { unchanged } from '../../../db/legalization.ts';
import type { Legalization, LegalizeOptions } from '../../../db/legalization.ts';
import { FillerPlacer } from './finish/fillers.ts';
import { finish } from './finish/finish.ts';
import { pack } from './initial/abacus.ts';
import { assignSegments } from './initial/assign-segments.ts';
import { placeGlobally } from './initial/global-placement.ts';
import { orientRows } from './initial/orient-rows.ts';
import { cutSegments, isImmovable, preplaceInstances } from './initial/preplace.ts';
import { flipPairs, pushApart, rigidCapacity } from './optimize/greedy.ts';
import { growRows } from './optimize/grow-rows.ts';
import { Optimizer } from './optimize/optimizer.ts';
import { relocate } from './optimize/relocate.ts';
import { Reorderer } from './optimize/reorder.ts';
import { PENALTY } from './rules/abutment.ts';
import { FillableGaps } from './rules/fillable-gaps.ts';
import type { LegalizeInput } from './state/configuration-cache.ts';
import { Placement } from './state/placement.ts';
import type { PlacedInstance, Segment } from './state/placement.ts';

/** Mending one segment can trouble the rows next to it, so the die is swept up to this many times. */
const MAX_SWEEPS = 4;
/** If the wire has grown, moves are allowed for less and less gain until it has not. */
const DISPLACEMENT_WEIGHTS = [1.5, 0.9, 0.5, 0.1, 0.1];
/** After this many cells in a row that find no clear place, the trouble is taken to be everywhere. */
const MAX_FAILURES = 20;

export function* legalize(given: LegalizeInput, options: LegalizeOptions): Steps<Legalization> {
  const { rows, obstacle } = orientRows(
    given.design,
    given.masters.map(({ cell }) => cell),
  );
  if (obstacle) return { ...unchanged(given.design), obstacle };
  const input = { ...given, design: { ...given.design, rows, instances: yield* placeGlobally(given) } };
  const { placement, lifted, widening } = initialPlacement(input, options);
  const filler = new FillerPlacer(placement, lifted);

  const gaps = new FillableGaps(input);
  const optimizer = new Optimizer(placement, gaps, options);
  const wireBefore = placement.hpwl.length();
  const growth = yield* options.method === 'greedy' ? greedy(optimizer, gaps, options) : optimal(optimizer, options);
  yield* relocateIllegal(optimizer);
  if (options.access) yield* assignAccess(optimizer);
  if (options.method === 'optimal' && !options.minimal) yield* recoverWire(optimizer, wireBefore);

  const reasons = reasonsOf(optimizer, options);
  return {
    ...(yield* finish(placement, filler, placement.segments.flat(), { lifted, growth: widening + growth, reasons })),
    rows,
  };
}

/** Under --grow, rows that cannot even hold the cells are lengthened until they do, to twice their length at the most. */
function initialPlacement(
  input: LegalizeInput,
  options: LegalizeOptions,
): { placement: Placement; lifted: PlacedInstance[]; widening: number } {
  const fillerMasters = input.masters.map(({ cell }) => isFiller(cell));
  const longest = input.design.rows.reduce((most, { sites }) => Math.max(most, sites), 0);
  let refusal: InputError | undefined;
  for (let sites = 0; ; sites += Math.max(1, sites >> 2)) {
    const widening = sites * input.site.width;
    const placement = new Placement(
      { ...input, design: grown(input.design, widening) },
      options.access,
      options.grow ? widening : undefined,
    );
    const isLifted = ({ original, index }: PlacedInstance): boolean =>
      fillerMasters[original.master] && !original.fixed && !placement.hpwl.isConnected(index);
    try {
      const loose = preplaceInstances(
        placement,
        placement.instances.filter((instance) => !isLifted(instance)),
      );
      cutSegments(placement);
      assignSegments(placement, loose);
      return { placement, lifted: placement.instances.filter(isLifted), widening };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= error;
      if (!options.grow || sites >= longest) throw refusal;
    }
  }
}

/** Works on the segments that have a fault, until a sweep leaves no fewer of them. Returns those. */
function* sweep(stage: string, optimizer: Optimizer, work: (segment: Segment) => unknown): Steps<Segment[]> {
  const hasViolations = (segment: Segment): boolean => optimizer.violating(segment).length > 0;
  let left = optimizer.placement.segments.flat().filter(hasViolations);
  for (let round = 0, before = Infinity; round < MAX_SWEEPS && left.length > 0 && left.length < before; round++) {
    before = left.length;
    yield* each(stage, left, (segment) => hasViolations(segment) && work(segment));
    left = optimizer.placement.segments.flat().filter(hasViolations);
  }
  return left;
}

function* optimal(optimizer: Optimizer, options: LegalizeOptions): Steps<number> {
  const reorderer = new Reorderer(optimizer);
  const left = yield* sweep('Legalising', optimizer, (segment) => {
    if (optimizer.optimize(segment)) return;
    if (optimizer.capacityOf(segment).excess <= 0) reorderer.reorder(segment);
    else reorderer.makeRoom(segment);
  });
  if (!options.grow || left.length === 0) return 0;
  const { growth, changed } = growRows(optimizer.placement, left, (segment) => optimizer.capacityOf(segment));
  yield* each('Growing', changed, (segment) => optimizer.optimize(segment));
  return growth;
}

function* greedy(optimizer: Optimizer, gaps: FillableGaps, options: LegalizeOptions): Steps<number> {
  const { placement } = optimizer;
  const violating = (): Segment[] =>
    placement.segments.flat().filter((segment) => optimizer.violating(segment).length > 0);
  const given = violating().map((segment) => ({
    segment,
    illegalCount: placement.illegalCountIn(segment),
    restore: placement.save([segment]),
  }));
  yield* each('Flipping', given, ({ segment }) => flipPairs(placement, segment));
  yield* each('Spreading', violating(), (segment) => pushApart(placement, segment, gaps));
  // The published method knows only colours, but the result must be legal.
  const isIllegal = (segment: Segment): boolean =>
    placement.penaltiesIn(segment).some((penalty) => penalty >= PENALTY.illegal || penalty % PENALTY.conflict > 0);
  for (const segment of violating().filter(isIllegal)) optimizer.optimize(segment);
  for (const { segment, illegalCount, restore } of given)
    if (placement.illegalCountIn(segment) > illegalCount) restore();
  if (!options.grow) return 0;
  const left = violating();
  const { growth, changed } = growRows(placement, left, (segment) => rigidCapacity(placement, segment, gaps));
  for (const segment of new Set([...left, ...changed])) {
    const capacity = rigidCapacity(placement, segment, gaps);
    if (capacity.excess <= 0) pack(placement, segment, capacity.neededGaps());
    if (isIllegal(segment)) optimizer.optimize(segment);
  }
  return growth;
}

function* relocateIllegal(optimizer: Optimizer): Steps {
  const { placement } = optimizer;
  let unplaced = 0;
  yield* each('Clearing', placement.segments.flat(), (segment) => {
    const isIllegal = (instance: PlacedInstance): boolean =>
      placement.penaltiesIn(segment)[segment.instances.indexOf(instance)] >= PENALTY.illegal;
    const penalty = placement.penaltiesIn(segment);
    for (const instance of segment.instances.filter((_, i) => penalty[i] >= PENALTY.illegal)) {
      if (unplaced >= MAX_FAILURES || !isIllegal(instance)) continue;
      const other = relocate(optimizer, instance, segment);
      unplaced = other ? 0 : unplaced + 1;
      for (const changed of other ? [segment, other] : [])
        if (optimizer.violating(changed).length > 0) optimizer.optimize(changed);
    }
  });
}

/** Each cell takes a stored pattern. Anchored cells choose first, and again after the others. */
function* assignAccess(optimizer: Optimizer): Steps {
  const { placement } = optimizer;
  const preplaced = [...new Set(placement.preplaced.flat())];
  const chooseForPreplaced = (): void => {
    for (const instance of preplaced)
      instance.config = minBy(placement.configurations.withAccess(instance.config), (config) =>
        placement.penaltyAt(instance, config),
      )!;
  };
  optimizer.wired = true;
  chooseForPreplaced();
  yield* each('Pin access', placement.segments.flat(), (segment) => optimizer.optimize(segment));
  chooseForPreplaced();
  const reorderer = new Reorderer(optimizer);
  yield* sweep('Pin access', optimizer, (segment) => optimizer.optimize(segment) || reorderer.reorder(segment));
}

function* recoverWire(optimizer: Optimizer, target: number): Steps {
  const { placement } = optimizer;
  const touched = placement.segments.flat().filter((segment) => segment.touched);
  let surplus = placement.hpwl.length() - target;
  for (const weight of DISPLACEMENT_WEIGHTS) {
    optimizer.displacementWeight = weight;
    if (surplus > 0) yield* each('Shortening', touched, (segment) => (surplus -= optimizer.shorten(segment)));
  }
}

function reasonsOf(optimizer: Optimizer, { method, grow }: LegalizeOptions): Map<string, string> {
  const { placement } = optimizer;
  const reasons = new Map<string, string>();
  for (const instance of new Set(placement.preplaced.flat())) {
    if (placement.penaltyAt(instance) > 0)
      reasons.set(
        instance.original.name,
        isImmovable(placement, instance)
          ? 'is fixed'
          : placement.isHeld(instance)
            ? 'cannot move without cutting fixed wiring or a rail'
            : 'has no clean place within a few rows',
      );
  }
  for (const segment of placement.segments.flat()) {
    const violating = optimizer.violating(segment);
    const excess = violating.length > 0 ? optimizer.capacityOf(segment).excess : 0;
    const crowded = `is in a stretch of row that is ${plural(excess, 'site')} short, with no room found nearby${grow ? ', and that cannot grow' : ' (--grow lengthens the rows)'}`;
    const reason =
      method === 'greedy'
        ? 'was not cleared by the greedy flips and pushes'
        : excess > 0
          ? crowded
          : 'has no flip or shift in its row that clears this without another fault';
    for (const i of violating) reasons.set(segment.instances[i].original.name, reason);
  }
  for (const { original, config, x, y } of placement.instances)
    if (placement.abutment.isOffTrack(config, x, y))
      reasons.set(original.name, "has no pattern on the die's tracks, which the deck's access.tracks miss in its row");
  return reasons;
}
