// The masks of one layer of a routed design.
import { fromNm } from '../../base/units.ts';
import type { MaskShapes, Sheet } from '../../db/masks.ts';
import type { Tracks } from '../../db/routing.ts';
import { patternedLayers } from '../../db/rules.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import type { Outputs } from '../../runtime/outputs/move-in.ts';
import { checkedFiles, maskJob, readSettings, solveUnchecked, targetOf } from '../masks/index.ts';
import type { MasksReport } from '../masks/index.ts';
import { withTrackMasks } from './engine/track-masks.ts';
import type { LayerPlan } from './model.ts';
import { during } from './steps.ts';
import type { Flow, Step } from './steps.ts';

export interface LayerMasks extends Step<MasksReport> {
  plan: LayerPlan;
  /** The design as these masks print it. Absent if no DEF can state that. */
  def?: Uint8Array;
  shapes: MaskShapes;
}

export interface LayerInput extends Pick<Sheet, 'extensible'> {
  def: Uint8Array;
  tracks: readonly Tracks[];
}

/** The flow has one DEF and one pair of LEF files, in design/. */
const WRITTEN_BACK = ['design.def', 'tech.lef', 'cells.lef'];

export async function layerMasks(
  plan: LayerPlan,
  loaded: LoadedLibrary,
  { def, tracks, extensible }: LayerInput,
  flow: Flow,
): Promise<LayerMasks> {
  const { jobs, context, sources, waivers } = during(flow, plan.layer);
  const source = { loaded, def: { name: 'design.def', bytes: def } };
  const { settings } = readSettings(plan.tool, plan.settings, {});
  const target = targetOf(source, plan);
  const wires = patternedLayers(flow.deck.rules).find(({ layer }) => layer === plan.layer);
  const sheets = target.sheets.map((sheet) =>
    wires ? withTrackMasks({ ...sheet, extensible }, tracks, wires) : sheet,
  );
  const job = maskJob(plan.tool, settings, { ...target, sheets });
  const solution = await solveUnchecked(job, jobs, context);
  const { report, files: all } = checkedFiles(solution, source, sources, waivers());
  const files: Outputs = Object.fromEntries(Object.entries(all).filter(([name]) => !WRITTEN_BACK.includes(name)));
  return { plan, report, files, def: all['design.def'] as Uint8Array | undefined, shapes: solution.results[0].shapes };
}

/** What no waiver excuses. */
export const unprintable = ({ report }: LayerMasks): Rect[] =>
  report.problems.map(({ where: [x0, y0, x1, y1] }) => [fromNm(x0), fromNm(y0), fromNm(x1), fromNm(y1)]);
