// The third step: routes the design, makes its masks, and writes them back into it.
import { unique } from '../../base/collections.ts';
import { onLayer, lefShapes } from '../../db/cell.ts';
import { drawnBy } from '../../db/routing.ts';
import { readDef } from '../../formats/def/read.ts';
import { withStatedWiring } from '../../formats/def/stated-wiring.ts';
import type { Source } from '../../formats/source.ts';
import { around, centreOf } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import type { MasksReport } from '../masks/index.ts';
import { checked, requireLegal, routeAndCheck, routingOutputs, routingTerms } from '../route/index.ts';
import type { Routed, RoutingJob } from '../route/index.ts';
import type { FlowOptions } from './arguments.ts';
import { routeWithFeedback } from './feedback.ts';
import type { Attempt } from './feedback.ts';
import { solveLayer, unprintable, writeLayer } from './layer-masks.ts';
import type { LayerMasks, SolvedLayer } from './layer-masks.ts';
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
  const masking = { cells: { ...terms.loaded, library: job.library }, flow };
  const plansFor = (outcome: Outcome, areWires: boolean): LayerPlan[] =>
    plans.filter(({ kind, layer }) => (kind === 'wires') === areWires && hasShapes(outcome, masking.cells, layer));

  const route = (own: RoutingJob): Promise<Outcome> =>
    routeAndCheck({ ...own, waivers: flow.waivers() }, flow.jobs, routing.context);
  const solveWires = async (outcome: Outcome): Promise<Attempt> => {
    const solved: Attempt['layers'] = [];
    for (const plan of plansFor(outcome, true)) {
      const own = await solveLayer(plan, { job, outcome }, masking);
      solved.push({ ...own, places: unprintable(own, flow) });
    }
    return { outcome, layers: solved };
  };
  const { best, feedback } = await routeWithFeedback(job, route, solveWires);
  const routed = { job, outcome: best.outcome };

  // Each layer is written back into the DEF that the one before has left.
  const written: LayerMasks[] = [];
  let bytes: Uint8Array = best.outcome.bytes;
  const write = async (solved: SolvedLayer): Promise<void> => {
    written.push(await writeLayer(solved, bytes, masking));
    bytes = written.at(-1)!.def ?? bytes;
  };
  // A large layer's solution is let go as soon as it is written.
  while (best.layers.length > 0) await write(best.layers.shift()!);
  for (const plan of plansFor(best.outcome, false)) await write(await solveLayer(plan, routed, masking));

  await checkpoint(routing.context, 'Checking what is printed');
  const outcome = asPrinted(routed, written, bytes);
  for (const violation of outcome.waived) job.waivers.excuses(violation);
  const rendered = routingOutputs(terms, outcome);
  const folders = written.map(({ plan, files }) => inFolder(plan.folder, files));
  return {
    report: {
      routing: rendered.report,
      layers: written.map(({ plan, report, def }) => ({ layer: plan.layer, masks: report, isInDef: !!def })),
      feedback,
    },
    files: Object.assign(inFolder('design', filesOf(rendered, flow)), ...folders) as Step<unknown>['files'],
  };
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

/** The routing with its masks written back, and checked again. The cells' own vias are on the masks that print them. */
function asPrinted({ job, outcome }: Routed, layers: readonly LayerMasks[], def: Uint8Array): Outcome {
  const { mask1 = [], mask2 = [] } = layers.find(({ plan }) => plan.kind === 'via')?.shapes ?? {};
  const masks = [mask1, mask2].map((rects) => new RectIndex(rects));
  const cellVias = outcome.wiring.cellVias.map(({ rect, mask }) => ({
    rect,
    mask: masks.findIndex((own) => own.touching(around(centreOf(rect), 0)).length > 0) + 1 || mask,
  }));
  return { ...outcome, ...checked(job, { ...outcome.wiring, cellVias }, Buffer.from(def)) };
}
