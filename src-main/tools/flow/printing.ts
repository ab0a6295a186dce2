// The third step: routes the design and makes its masks, and routes again where a line end keeps those from printing.
import { sum, unique } from '../../base/collections.ts';
import { onLayer, lefShapes } from '../../db/cell.ts';
import { drawnBy } from '../../db/routing.ts';
import { patternedLayers } from '../../db/rules.ts';
import { readDef } from '../../formats/def/read.ts';
import { withStatedWiring } from '../../formats/def/stated-wiring.ts';
import type { WiredDef } from '../../formats/def/stated-wiring.ts';
import type { Source } from '../../formats/source.ts';
import { around, centreOf } from '../../geometry/rect.ts';
import { finder, RectIndex } from '../../geometry/rect-index.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import type { MasksReport } from '../masks/index.ts';
import { checked, requireLegal, routeAndCheck, routingOutputs, routingTerms } from '../route/index.ts';
import type { Routed, RoutingJob } from '../route/index.ts';
import type { FlowOptions } from './arguments.ts';
import { lineEndsAt, routedOn } from './engine/line-ends.ts';
import type { LineEnd } from './engine/line-ends.ts';
import { layerMasks, unprintable } from './layer-masks.ts';
import type { LayerMasks } from './layer-masks.ts';
import type { Feedback, LayerPlan } from './model.ts';
import { during, filesOf, inFolder } from './steps.ts';
import type { Flow, Step } from './steps.ts';

type Outcome = Routed['outcome'];

export interface PrintingReport {
  routing: ReturnType<typeof routingOutputs>['report'];
  /** For each of the layers that have shapes. `isInDef` is whether design.def has what its masks print. */
  layers: { layer: string; masks: MasksReport; isInDef: boolean }[];
  feedback: Feedback[];
}

/** A routing, the masks of some of its layers, and its DEF as those print it. */
interface Printed {
  outcome: Outcome;
  layers: LayerMasks[];
  def: Uint8Array;
}

const MAX_EXTENSION_TRIES = 6;
const MAX_FEEDBACK_ROUNDS = 20;
/** Rounds in a row that may bring no gain. */
const PATIENCE = 4;

/** Its files are those of design/ and masks/. */
export async function printDesign(
  placed: Source,
  loaded: LoadedLibrary,
  plans: readonly LayerPlan[],
  { layers }: Pick<FlowOptions, 'layers'>,
  flow: Flow,
): Promise<Step<PrintingReport>> {
  const { library, deck } = loaded;
  const routing = during(flow, 'Routing');
  const def = withStatedWiring(readDef(placed, library), library);
  requireLegal(def, library, deck.rules, flow.waivers());
  const options = { layers, weights: [], keep: false, doubleVias: false, recolor: false };
  const terms = await routingTerms(def, loaded, { ...options, accessMethod: 'joint' }, flow.waivers(), flow.jobs);
  const { job } = terms;
  const shop = { job, cells: { ...terms.loaded, library: job.library }, flow };
  const [ofWires, others] = [true, false].map((is) => plans.filter(({ kind }) => (kind === 'wires') === is));

  const route = (own: RoutingJob): Promise<Outcome> =>
    routeAndCheck({ ...own, waivers: flow.waivers() }, flow.jobs, routing.context);
  const printWires = (outcome: Outcome): Promise<Printed> =>
    withMasks({ outcome, layers: [], def: outcome.bytes }, ofWires, shop);
  const { best, feedback } = await withFeedback(await printWires(await route(job)), job, route, printWires);
  const printed = await withMasks(best, others, shop);

  await checkpoint(routing.context, 'Checking what is printed');
  const outcome = asPrinted(printed, job);
  for (const violation of outcome.waived) job.waivers.excuses(violation);
  const rendered = routingOutputs(terms, outcome);
  const folders = printed.layers.map(({ plan, files }) => inFolder(plan.folder, files));
  return {
    report: {
      routing: rendered.report,
      layers: printed.layers.map(({ plan, report, def }) => ({ layer: plan.layer, masks: report, isInDef: !!def })),
      feedback,
    },
    files: Object.assign(inFolder('design', filesOf(rendered, flow)), ...folders) as Step<unknown>['files'],
  };
}

/** What the masks of each layer are made with. */
interface Shop {
  job: RoutingJob;
  cells: LoadedLibrary;
  flow: Flow;
}

/** Each layer starts from the DEF that the one before has left. */
async function withMasks(given: Printed, plans: readonly LayerPlan[], shop: Shop): Promise<Printed> {
  let printed = given;
  for (const plan of plans.filter(({ layer }) => hasShapes(given.outcome, shop.cells, layer))) {
    const own = await legalMasks(plan, printed, shop);
    printed = { ...printed, layers: [...printed.layers, own], def: own.def ?? printed.def };
  }
  return printed;
}

/** A cut mask may lengthen routed wires. One that then breaks a rule is held as it was routed, and the mask is made again. */
async function legalMasks(plan: LayerPlan, { outcome, def }: Printed, { job, cells, flow }: Shop): Promise<LayerMasks> {
  const { tracks, routing } = outcome.design;
  if (plan.kind !== 'wires' || plan.process === 'trim') return layerMasks(plan, cells, { def, tracks }, flow);
  let extensible = routing!.nets.flatMap((net) => routedOn(net, plan.layer));
  for (let tries = 1; ; tries++) {
    const own = await layerMasks(plan, cells, { def, tracks, extensible }, flow);
    if (!own.def || tries === MAX_EXTENSION_TRIES) return own;
    const { verdict } = checked(job, outcome.wiring, Buffer.from(own.def));
    const faults = [verdict.violations, verdict.conflicts, verdict.accessConflicts, verdict.given]
      .flatMap(({ listed }) => listed)
      .flatMap(({ layer, where }) => (layer === plan.layer ? where : []));
    const wires = finder(own.shapes.target ?? [], (rect) => rect);
    const held = new RectIndex(faults.flatMap(wires));
    const free = extensible.filter((rect) => held.overlapping(rect).length === 0);
    if (free.length === extensible.length) return own;
    extensible = free;
  }
}

function hasShapes({ design }: Outcome, { library }: LoadedLibrary, layer: string): boolean {
  const { nets, fills } = design.routing!;
  const masters = unique(design.instances.map(({ master }) => library.cells[master]));
  return (
    masters.some((cell) => onLayer([...lefShapes(cell), ...(cell.layout ?? [])], layer).length > 0) ||
    [fills, ...nets, ...nets.flatMap(({ ports }) => ports)].some((wired) =>
      [...drawnBy(wired)].some((wire) => wire.layer === layer),
    )
  );
}

const placesIn = ({ layers }: Printed): number => sum(layers.map(({ report }) => report.problems.length));

const faultsIn = ({ verdict }: Outcome): number =>
  sum([verdict.violations, verdict.conflicts, verdict.accessConflicts, verdict.unrouted].map(({ count }) => count));

/** The best result, which has no more faults of its own than the first. */
async function withFeedback(
  first: Printed,
  job: RoutingJob,
  route: (job: RoutingJob) => Promise<Outcome>,
  print: (outcome: Outcome) => Promise<Printed>,
): Promise<{ best: Printed; feedback: Feedback[] }> {
  const feedback: Feedback[] = [];
  let [best, barred, vain] = [first, [] as LineEnd[], 0];
  while (feedback.length < MAX_FEEDBACK_ROUNDS && vain < PATIENCE) {
    const { outcome, layers } = best;
    const ends = layers.flatMap((own) => {
      const rules = patternedLayers(job.rules).find(({ layer }) => layer === own.plan.layer)!;
      return lineEndsAt(unprintable(own), outcome.design.routing!.nets, rules, vain);
    });
    if (ends.length === 0) break;
    const again = await without(ends, barred, outcome, job, route);
    const next = again && (await print(continued(outcome, again.outcome)));
    const [before, after] = [placesIn(best), placesIn(next ?? best)];
    // As many places, but other ones, may be cured by the next round.
    const kept = !!next && after <= before;
    feedback.push({ lineEnds: ends.length, before, after, kept });
    if (kept) [best, barred] = [next, [...barred, ...again.ends]];
    vain = after < before ? 0 : vain + 1;
  }
  return { best, feedback };
}

/** Routes again without these ends. One that its net cannot do without, as at a pin's only hit point, stays. */
async function without(
  wanted: readonly LineEnd[],
  barred: readonly LineEnd[],
  before: Outcome,
  job: RoutingJob,
  route: (job: RoutingJob) => Promise<Outcome>,
): Promise<{ outcome: Outcome; ends: readonly LineEnd[] } | undefined> {
  for (let ends = wanted; ends.length > 0;) {
    const def = withBlockages(before, job, [...barred, ...ends]);
    const outcome = await route({ ...job, def, keep: true, illegal: ends });
    if (faultsIn(outcome) <= faultsIn(before)) return { outcome, ends };
    const faulty = new Set([...outcome.ofWiring.values(), ...outcome.leftovers.map(({ nets }) => nets)].flat());
    const others = ends.filter(({ net }) => !faulty.has(net));
    ends = others.length < ends.length ? others : [];
  }
  return undefined;
}

/** Only the router sees them, so that it does not end a wire there again. The DEF's text stays as it is. */
function withBlockages({ bytes }: Outcome, { library }: RoutingJob, ends: readonly LineEnd[]): WiredDef {
  const def = withStatedWiring(readDef({ name: 'design.def', bytes }, library), library);
  const { routing } = def.design;
  const more = ends.map(({ layer, where }) => ({ layer, rects: [where], exceptSupplies: true, spacing: 0 }));
  return { ...def, design: { ...def.design, routing: { ...routing!, blockages: [...routing!.blockages, ...more] } } };
}

/** A later routing, with what the report tells of the earlier ones. */
const continued = (earlier: Outcome, later: Outcome): Outcome => ({
  ...later,
  congestion: earlier.congestion,
  addedTracks: earlier.addedTracks,
  passes: [...earlier.passes, ...later.passes],
  notes: unique([...earlier.notes, ...later.notes]),
});

/** The routing with its masks written back, and checked again. The cells' own vias are on the masks that print them. */
function asPrinted({ outcome, layers, def }: Printed, job: RoutingJob): Outcome {
  const { mask1 = [], mask2 = [] } = layers.find(({ plan }) => plan.kind === 'via')?.shapes ?? {};
  const masks = [mask1, mask2].map((rects) => new RectIndex(rects));
  const cellVias = outcome.wiring.cellVias.map(({ rect, mask }) => ({
    rect,
    mask: masks.findIndex((own) => own.touching(around(centreOf(rect), 0)).length > 0) + 1 || mask,
  }));
  return { ...outcome, ...checked(job, { ...outcome.wiring, cellVias }, Buffer.from(def)) };
}
