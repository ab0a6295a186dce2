// The masks of one layer of a routed design.
import { fromNm } from '../../base/units.ts';
import type { MaskShapes, Sheet, Solution } from '../../db/masks.ts';
import type { Rect } from '../../geometry/rect.ts';
import { finder, RectIndex } from '../../geometry/rect-index.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import type { Outputs } from '../../runtime/outputs/move-in.ts';
import {
  checkedFiles,
  confirmedResults,
  maskJob,
  masksReport,
  readSettings,
  solveUnchecked,
  targetOf,
  writtenBack,
} from '../masks/index.ts';
import type { MasksReport } from '../masks/index.ts';
import { checked } from '../route/index.ts';
import type { Routed } from '../route/index.ts';
import { routedOn } from './engine/line-ends.ts';
import type { LayerPlan } from './model.ts';
import { during } from './steps.ts';
import type { Flow, Step } from './steps.ts';

/** What the masks of each layer are made with. */
export interface MaskTerms {
  cells: LoadedLibrary;
  flow: Flow;
}

export interface SolvedLayer {
  plan: LayerPlan;
  solution: Solution;
}

export interface LayerMasks extends Step<MasksReport> {
  plan: LayerPlan;
  /** The design as these masks print it. Absent if no DEF can state that. */
  def?: Uint8Array;
  shapes: MaskShapes;
}

const MAX_EXTENSION_TRIES = 6;

/** The flow has one DEF and one pair of LEF files, in design/. */
const WRITTEN_BACK = ['design.def', 'tech.lef', 'cells.lef'];

const sourceOf = (bytes: Uint8Array, loaded: LoadedLibrary): Parameters<typeof targetOf>[0] => ({
  loaded,
  def: { name: 'design.def', bytes },
});

/** A cut mask may lengthen routed wires. One that then breaks a rule is held as it was routed, and the mask is made again. */
export async function solveLayer(plan: LayerPlan, { job, outcome }: Routed, terms: MaskTerms): Promise<SolvedLayer> {
  const { jobs, context } = during(terms.flow, plan.layer);
  await checkpoint(context, 'Reading');
  const source = sourceOf(outcome.bytes, terms.cells);
  const { settings } = readSettings(plan.tool, plan.settings, {});
  const target = targetOf(source, plan);
  const [sheet] = target.sheets;
  const solve = (own: Sheet): Promise<Solution> =>
    solveUnchecked(maskJob(plan.tool, settings, { ...target, sheets: [own] }), jobs, context);
  if (plan.kind !== 'wires' || plan.process === 'trim') return { plan, solution: await solve(sheet) };

  let extensible = outcome.design.routing!.nets.flatMap((net) => routedOn(net, plan.layer));
  for (let tries = 1; ; tries++) {
    const solution = await solve({ ...sheet, extensible });
    const def = tries < MAX_EXTENSION_TRIES && writtenBack(solution, source).files['design.def'];
    if (!def) return { plan, solution };
    const { verdict } = checked(job, outcome.wiring, Buffer.from(def));
    const faults = [verdict.violations, verdict.conflicts, verdict.accessConflicts, verdict.given]
      .flatMap(({ listed }) => listed)
      .flatMap(({ layer, where }) => (layer === plan.layer ? where : []));
    const held = new RectIndex(faults.flatMap(finder(solution.results[0].shapes.target ?? [], (rect) => rect)));
    const free = extensible.filter((rect) => held.overlapping(rect).length === 0);
    if (free.length === extensible.length) return { plan, solution };
    extensible = free;
  }
}

/** What no waiver excuses. A waiver goes by the checker's names. */
export function unprintable({ solution }: SolvedLayer, { waivers }: Flow): Rect[] {
  if (solution.results[0].violations.length === 0) return [];
  const { problems } = masksReport({ ...solution, results: confirmedResults(solution) }, waivers());
  return problems.map(({ where: [x0, y0, x1, y1] }) => [fromNm(x0), fromNm(y0), fromNm(x1), fromNm(y1)]);
}

/** Its files, checked, and `def` with its masks written back. */
export async function writeLayer(
  { plan, solution }: SolvedLayer,
  def: Uint8Array,
  { cells, flow }: MaskTerms,
): Promise<LayerMasks> {
  await checkpoint(during(flow, plan.layer).context, 'Writing');
  const { report, files: all } = checkedFiles(solution, sourceOf(def, cells), flow.sources, flow.waivers());
  const files: Outputs = Object.fromEntries(Object.entries(all).filter(([name]) => !WRITTEN_BACK.includes(name)));
  return { plan, report, files, def: all['design.def'] as Uint8Array | undefined, shapes: solution.results[0].shapes };
}
