// Gives the vias of a routed design a second cut where there is room, and changes nothing else.
import { groupBy, sum, unique } from '../../../base/collections.ts';
import { SignalCuts } from '../../../check/doubling/cuts.ts';
import { SecondCutTrials } from '../../../check/doubling/dead-vias.ts';
import { insertionViolations } from '../../../check/doubling/insertion.ts';
import { hasLattice } from '../../../db/patterning.ts';
import type { DesignViolation } from '../../../db/violation.ts';
import { boundsOf, touches } from '../../../geometry/rect.ts';
import { finder } from '../../../geometry/rect-index.ts';
import { checkpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { RoutedDesign } from '../design.ts';
import type { SignalWiring } from '../design.ts';
import { checked } from '../rounds.ts';
import type { RoutingJob, RoutingOutcome } from '../rounds.ts';
import { choose } from './choose.ts';
import type { Box, Insertion, SingleVia } from './model.ts';
import { insertionProblem } from './problem.ts';
import type { InsertionProblem } from './problem.ts';

/** How often the model is solved again without what the checker has refused. After that, insertions are only withdrawn. */
const MAX_RETRIES = 3;

/**
 * The outcome with its second cuts, checked, and with its `doubling`. If the job does not ask for them, only the nets
 * that had some and were routed again get them.
 */
export async function withSecondCuts(
  job: RoutingJob,
  routed: RoutingOutcome,
  context: JobContext,
): Promise<RoutingOutcome> {
  if (!job.doubleVias && job.method !== 'double-vias') {
    const nets = formerlyDoubled(job, routed);
    return nets.length > 0 ? (await doubleNets(job, routed, nets, context)).outcome : routed;
  }
  const { outcome, dead, stitches, isOptimal } = await doubleNets(job, routed, [...routed.wiring.nets.keys()], context);
  const deadVias = confirmedDead(job, routed, dead).length;
  const doubling = {
    ...new SignalCuts(outcome.design, job.library, job.rules).figures(),
    deadVias,
    insertionStitches: stitches,
    insertionOptimal: isOptimal && deadVias === dead.length,
  };
  return { ...outcome, doubling };
}

/** A via that its definition gives several cuts is no sign that the net was doubled. */
function formerlyDoubled(job: RoutingJob, { touched }: RoutingOutcome): number[] {
  const rerouted = new Set(job.keep ? touched.filter((net) => job.def.stated.wiring.ROUTED.has(net)) : []);
  if (rerouted.size === 0 || hasLattice(job)) return [];
  const vias = new SignalCuts(job.def.design, job.library, job.rules).vias();
  const doubled = vias.filter(({ cuts }) => cuts.some(({ stack }) => stack !== cuts[0].stack));
  return unique(doubled.map(({ cuts }) => cuts[0].net)).filter((net) => rerouted.has(net));
}

interface Inserted {
  outcome: RoutingOutcome;
  stitches: number;
  isOptimal: boolean;
}

async function doubleNets(
  job: RoutingJob,
  outcome: RoutingOutcome,
  nets: readonly number[],
  context: JobContext,
): Promise<Inserted & Pick<InsertionProblem, 'dead'>> {
  await checkpoint(context, 'Doubling vias');
  const { def, library, rules, process, keep } = job;
  const routed = new RoutedDesign(def, library, rules, job, keep);
  const problemOf = ({ design, wiring }: RoutingOutcome): InsertionProblem => {
    const own = new Map(nets.flatMap((net) => (wiring.nets.has(net) ? [[net, wiring.nets.get(net)!]] : [])));
    const vias = unique([...routed.routerLibrary().technology.vias, ...def.stated.vias, ...wiring.newVias]);
    return insertionProblem({ design, library, rules, process, nets: own, cellVias: wiring.cellVias, vias });
  };
  let problem = problemOf(outcome);
  const total = { dead: problem.dead, stitches: 0, isOptimal: true };
  // New metal can make room, as a longer wire does beside a line end. A second run must find none.
  while (problem.insertions.length > 0) {
    const step = await insert(job, routed, outcome, problem, context);
    total.stitches += step.stitches;
    total.isOptimal &&= step.isOptimal;
    if (step.outcome === outcome) break;
    outcome = step.outcome;
    problem = problemOf(outcome);
  }
  return { ...total, outcome };
}

/** Those for which the checker finds no place either. It has no trials for the line-end rules of `sadp`. */
function confirmedDead(
  { library, rules, process }: RoutingJob,
  routed: RoutingOutcome,
  dead: SingleVia[],
): SingleVia[] {
  if (process === 'sadp' || dead.length === 0) return dead;
  const signals = new SignalCuts(routed.design, library, rules);
  const trials = new SecondCutTrials(signals, process === 'lele', routed.wiring.cellVias);
  return dead.filter(({ cut: { layer: name, rect } }) => {
    const layer = library.technology.layers.find((own) => own.name === name)!;
    return !trials.hasPlace(
      layer,
      signals.near(layer, rect).find(({ movable }) => movable)!,
    );
  });
}

/** The best choice that the checker accepts. */
async function insert(
  job: RoutingJob,
  design: RoutedDesign,
  before: RoutingOutcome,
  { insertions, rivals }: InsertionProblem,
  context: JobContext,
): Promise<Inserted> {
  const known = new Set(violationsOf(before).map(keyOf));
  for (let retries = 0; insertions.length > 0; retries++) {
    const { chosen, isOptimal } = choose(insertions, rivals);
    await checkpoint(context, 'Checking the second cuts');
    const wiring = withInsertions(before.wiring, chosen);
    const touched = [...design.changedNets(wiring).keys()];
    const outcome = { ...before, ...checked(job, wiring, design.write(wiring)), touched };
    const found = [
      ...violationsOf(outcome).filter((violation) => !known.has(keyOf(violation))),
      ...insertionViolations(before.design, new SignalCuts(outcome.design, job.library, job.rules)),
    ];
    const stitches = sum(chosen.map((insertion) => insertion.stitches));
    if (found.length === 0) return { outcome, stitches, isOptimal: isOptimal && retries === 0 };
    const refused = causesOf(found, chosen, job);
    insertions = (retries < MAX_RETRIES ? insertions : chosen).filter((insertion) => !refused.has(insertion));
  }
  return { outcome: before, stitches: 0, isOptimal: false };
}

function withInsertions(wiring: SignalWiring, chosen: readonly Insertion[]): SignalWiring {
  const nets = new Map(wiring.nets);
  for (const [net, own] of groupBy(chosen, ({ single }) => single.net)) {
    const parts = [nets.get(net)!, ...own.map((insertion) => insertion.wiring)];
    nets.set(net, {
      segments: parts.flatMap(({ segments }) => segments),
      vias: parts.flatMap(({ vias }) => vias),
      patches: parts.flatMap(({ patches }) => patches),
    });
  }
  return { ...wiring, nets };
}

/** No insertion may add one, even if it would be waived or counted as given. */
function violationsOf({ verdict, waived }: RoutingOutcome): DesignViolation[] {
  const { violations, conflicts, accessConflicts, given } = verdict;
  return [...[violations, conflicts, accessConflicts, given].flatMap(({ listed }) => listed), ...waived];
}

const keyOf = ({ rule, layer, where }: DesignViolation): string => `${rule} ${layer} ${where.join()}`;

/** For each violation: the insertions that touch it, or failing that those of its nets, or else all. */
function causesOf(
  found: readonly DesignViolation[],
  chosen: readonly Insertion[],
  { def }: RoutingJob,
): Set<Insertion> {
  const boxesOf = ({ cut, stubs }: Insertion): Box[] => [cut, ...stubs];
  const near = finder(chosen, (insertion) => boundsOf(boxesOf(insertion).map(({ rect }) => rect)));
  const byNet = groupBy(chosen, ({ single }) => def.netNames[single.net]);
  const causes = new Set<Insertion>();
  for (const { layer, where, nets = [] } of found) {
    const place = boundsOf(where);
    const touching = near(place).filter((own) =>
      boxesOf(own).some((box) => box.layer === layer && touches(box.rect, place)),
    );
    const suspects = touching.length > 0 ? touching : nets.flatMap((name) => byNet.get(name) ?? []);
    if (suspects.length === 0) return new Set(chosen);
    for (const insertion of suspects) causes.add(insertion);
  }
  return causes;
}
