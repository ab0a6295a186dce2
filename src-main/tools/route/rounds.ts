// Routes a design until the checker agrees with the router: route, write, read back, check, and mend what the check finds.
import { groupBy, remember, unique } from '../../base/collections.ts';
import { checkPlacement } from '../../check/placement/index.ts';
import type { PlacementVerdict } from '../../check/placement/index.ts';
import type { Design, Padding } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import type { NetWiring } from '../../db/net-wiring.ts';
import type { SpacerMasks } from '../../db/patterning.ts';
import { drawnBy, hasSignalWiring } from '../../db/routing.ts';
import type { Tracks, Wire } from '../../db/routing.ts';
import type { Rules } from '../../db/rules.ts';
import type { DesignViolation } from '../../db/violation.ts';
import { readDef } from '../../formats/def/read.ts';
import { withRouting } from '../../formats/def/routing.ts';
import type { WiredDef } from '../../formats/def/stated-wiring.ts';
import type { DesignDrawing } from '../../formats/gds/write-design.ts';
import { Waivers } from '../../formats/waivers.ts';
import { grow, touches } from '../../geometry/rect.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { Jobs } from '../../runtime/jobs/jobs.ts';
import { RoutedDesign } from './design.ts';
import type { SignalWiring } from './design.ts';
import type { Doubling } from './doubling/model.ts';
import { spacerMasks } from './masks/spacer/index.ts';
import type { Leftover, RouteInput, RouteResult } from './model.ts';
import { routeDesign } from './passes.ts';

const MAX_REPAIR_ROUNDS = 2;

export interface RoutingJob extends Pick<
  RouteInput,
  'access' | 'isConventional' | 'process' | 'method' | 'weights' | 'only' | 'layers'
> {
  def: WiredDef;
  /** Coloured, as it is written. */
  library: Library;
  rules: Rules;
  keep: boolean;
  /** Under `keep`: further places where the wiring must go, for reasons that the checker does not know. */
  illegal?: RouteInput['illegal'];
  /** Under `keep`: what the checker finds in that wiring, if it has just been asked. */
  faults?: Checked['ofWiring'];
  doubleVias?: boolean;
  waivers: Waivers;
  padding?: readonly Padding[];
}

/** A DEF, the design as that reads back, and its check. */
interface Checked {
  wiring: SignalWiring;
  bytes: Buffer;
  design: Design;
  /** Under a spacer method, what prints each patterned layer. */
  masks: SpacerMasks[];
  /** Without those that are `waived`. Only the last round's are reported as such. */
  verdict: PlacementVerdict;
  waived: DesignViolation[];
  /** The violations that the routed wiring has a part in, each with those of its nets whose wiring does. */
  ofWiring: Map<DesignViolation, number[]>;
}

export interface RoutingOutcome extends Checked, Omit<RouteResult, 'wiring' | 'newVias' | 'cellVias'> {
  /** The nets whose routed wiring is not as it came. */
  touched: number[];
  fixed: ReadonlyMap<number, NetWiring>;
  addedTracks: Tracks[];
  doubling?: Doubling;
}

interface RoundTerms {
  before: SignalWiring;
  faults: Checked['ofWiring'];
  earlier: Pick<RouteResult, 'congestion' | 'passes' | 'notes'>[];
}

export async function routeAndCheck(job: RoutingJob, jobs: Jobs, context: JobContext): Promise<RoutingOutcome> {
  const { def, library, rules, access, isConventional, process, method, weights, only, layers, keep } = job;
  const routed = new RoutedDesign(def, library, rules, job, keep);
  const { design, fixed, addedTracks } = routed;
  const terms = {
    design,
    library: routed.routerLibrary(),
    rules,
    access,
    isConventional,
    process,
    method,
    weights,
    only,
    layers,
    fixed,
    wireRules: def.stated.netRules,
  };
  const check = async (wiring: SignalWiring, stage: string): Promise<Checked> => {
    await checkpoint(context, stage);
    return checked(job, wiring, routed.write(wiring));
  };
  /** The outcome, or only what the next round needs of it: two checked designs would not fit the memory of one. */
  const round = async ({ before, faults, earlier }: RoundTerms): Promise<RoutingOutcome | RoundTerms> => {
    const result = await routeDesign(
      { ...terms, kept: before.nets, illegal: [...illegalPlaces(faults, rules), ...(job.illegal ?? [])] },
      jobs,
      context,
    );
    const wiring = routed.merged(before, result);
    const all = [...earlier, { congestion: result.congestion, passes: result.passes, notes: result.notes }];
    const outcome = {
      ...result,
      ...(await check(wiring, 'Checking the result')),
      congestion: all[0].congestion,
      passes: all.flatMap(({ passes }) => passes),
      notes: unique(all.flatMap(({ notes }) => notes)),
      touched: [...routed.changedNets(wiring).keys()],
      fixed,
      addedTracks,
    };
    const isLast = earlier.length === MAX_REPAIR_ROUNDS || !hasUnownedFaults(outcome, rules);
    return isLast ? outcome : { before: wiring, faults: outcome.ofWiring, earlier: all };
  };

  const given = keep ? routed.givenWiring() : { nets: new Map(), newVias: [], cellVias: [] };
  const faultsOf = async (): Promise<Checked['ofWiring']> => (await check(given, 'Checking the wiring')).ofWiring;
  const faults = job.faults ?? (given.nets.size > 0 ? await faultsOf() : new Map<DesignViolation, number[]>());
  let outcome = await round({ before: given, faults, earlier: [] });
  while ('earlier' in outcome) outcome = await round(outcome);
  for (const violation of outcome.waived) job.waivers.excuses(violation);
  return outcome;
}

export function checked(
  { library, rules, waivers, padding, process, method }: RoutingJob,
  wiring: SignalWiring,
  bytes: Buffer,
): Checked {
  const { design } = withRouting(readDef({ name: 'design.def', bytes }, library), library);
  const waived: DesignViolation[] = [];
  // The report applies the waivers to unrouted nets itself, since it knows their causes.
  const isWaived = (one: DesignViolation): boolean =>
    one.rule !== 'unrouted' && waivers.matches(one) && waived.push(one) > 0;
  const options = { padding, maxListed: Infinity, listsGivenApart: true, cellVias: wiring.cellVias };
  const masks = spacerMasks(design, library, rules, { process, method });
  const verdict = checkPlacement(design, library, rules, {
    ...options,
    patterning: { process, method },
    masksOf: (layer) => masks.find((own) => own.layer === layer) ?? { layer, core: [], trim: [], dummy: [] },
    isWaived: waivers.isEmpty ? undefined : isWaived,
  });
  return { wiring, bytes, design, masks, verdict, waived, ofWiring: wiringFaults(design, verdict) };
}

function wiringFaults(
  { routing }: Design,
  { violations, conflicts, accessConflicts }: PlacementVerdict,
): Checked['ofWiring'] {
  const indexOf = new Map(routing!.nets.map(({ name }, i) => [name, i]));
  const drawn = new Map<number, Map<string, Wire[]>>();
  const routedBy = (net: number): Map<string, Wire[]> =>
    remember(drawn, net, () =>
      groupBy(
        [...drawnBy(routing!.nets[net])].filter(({ special, fixed }) => !special && !fixed),
        ({ layer }) => layer,
      ),
    );
  const hasPart = (net: number, { rule, layer, where }: DesignViolation): boolean => {
    if (rule === 'open') return hasSignalWiring(routing!.nets[net]);
    return !!routedBy(net)
      .get(layer!)
      ?.some(({ rect }) => touches(rect, where[0]));
  };
  const faults: Checked['ofWiring'] = new Map();
  for (const violation of [violations, conflicts, accessConflicts].flatMap(({ listed }) => listed)) {
    const nets = (violation.nets ?? [])
      .flatMap((name) => indexOf.get(name) ?? [])
      .filter((net) => hasPart(net, violation));
    if (nets.length > 0) faults.set(violation, nets);
  }
  return faults;
}

/** The router finds opens itself, and gives a mask to each cut that has none. */
function illegalPlaces(faults: Checked['ofWiring'], rules: Rules): RouteInput['illegal'] {
  return [...faults].flatMap(([{ rule, layer, where }, nets]) =>
    rule === 'open' || (rule === 'uncolored' && layer === rules.via.layer)
      ? []
      : nets.map((net) => ({ net, layer: layer!, where: where[0] })),
  );
}

/** Whether the check finds what the router did not own up to. */
function hasUnownedFaults({ ofWiring, leftovers }: RoutingOutcome, { access }: Rules): boolean {
  const byNet = groupBy(
    leftovers.flatMap((leftover) => leftover.nets.map((net) => ({ net, leftover }))),
    ({ net }) => net,
  );
  const explains = (leftover: Leftover, { rule, where }: DesignViolation): boolean =>
    rule === 'open' ? leftover.rule === 'unrouted' : touches(grow(leftover.where, 2 * access.pitch), where[0]);
  return [...ofWiring].some(
    ([violation, nets]) => !nets.some((net) => byNet.get(net)?.some(({ leftover }) => explains(leftover, violation))),
  );
}

/** What design.gds shows beyond the DEF: the masks of the masters' own vias, the spacer's masks, and each violation. */
export const drawingOfRouting = ({ verdict, wiring, masks }: RoutingOutcome, { via }: Rules): DesignDrawing => ({
  markers: [verdict.violations, verdict.conflicts, verdict.accessConflicts, verdict.masks?.trimErrors].flatMap(
    (list) => list?.listed ?? [],
  ),
  spacer: masks,
  masks: wiring.cellVias.map((own) => ({ ...own, layer: via.layer })),
});

export interface Routed {
  job: RoutingJob;
  outcome: RoutingOutcome;
}
