// `decompose --process sadp`: a method labels the features, and the masks follow. With three masks, `satp` does the work.
import { sum, uniqueBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { flagOf } from '../../base/text.ts';
import { toNm } from '../../base/units.ts';
import type { MaskResult, MaskTerms, Sheet } from '../../db/masks.ts';
import { boundsOf, heightOf, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { edgesAround, grown, intersect, union } from '../../geometry/region.ts';
import { featuresOfSheet } from '../../solve/graph/conflict-graph.ts';
import { loadHighs } from '../../solve/milp/highs.ts';
import { Settings, solveInTurn, YIELD_TITLE, yieldEstimator } from '../patterning/index.ts';
import type { OverlayModel, Process } from '../patterning/index.ts';
import { satp, SATP_ONLY } from '../satp/index.ts';
import type { SatpRules } from '../satp/index.ts';
import { checkSadp } from './check/index.ts';
import { weightedColoring } from './engine/coloring.ts';
import { isCrowded } from './engine/estimate.ts';
import { cutsByIlp, searchCuts } from './engine/exact.ts';
import { mandrelsOf } from './engine/core.ts';
import { coreFlaws, trimFlaws, unwantedOf } from './engine/flaws.ts';
import { labelFriendly } from './engine/friendly/exact.ts';
import { labelByPartition } from './engine/friendly/partition.ts';
import { eitherWayRound, layoutOf, MOST_TO_TRY_BOTH, synthesize } from './engine/masks.ts';
import type { Layout } from './engine/masks.ts';
import { assignAfterwards, reprice, withoutEbeam } from './engine/matching.ts';
import { fieldOf } from './model.ts';
import { relabelled } from './engine/relabel.ts';
import type { Labelling, SadpRules } from './model.ts';
import { resolveSadp } from './rules.ts';
import type { DoubleRules, SadpSettings } from './rules.ts';

/** These give two colours, and leave open which is the mandrel. */
const COLORINGS = { coloring: weightedColoring, assign: assignAfterwards, reprice, optical: withoutEbeam };

async function decompose(sheet: Sheet, rules: SadpRules): Promise<MaskResult> {
  const { method } = rules;
  const layout = layoutOf(sheet, rules);
  if (method === 'search') return bestDrawn(layout, searched(layout, rules), rules);
  if (method === 'friendly') return synthesize(layout, labelFriendly(layout.graph, rules), rules);
  if (method === 'partition') return synthesize(layout, labelByPartition(layout.graph, rules), rules);
  const coloring = method === 'ilp' ? cutsByIlp(layout, await loadHighs()) : COLORINGS[method](layout, rules);
  return eitherWayRound(layout, coloring, rules);
}

/** The labellings worth drawing. Relabelling goes by an estimate, so on a small sheet each one is kept. */
function searched(layout: Layout, rules: SadpRules): Labelling[] {
  const fewestCuts = searchCuts(layout);
  if (fewestCuts.labels.length > MOST_TO_TRY_BOTH)
    return [relabelled(layout, fewestCuts, isCrowded(layout, rules), rules)];
  const others = [false, true].map((crowded) => relabelled(layout, fewestCuts, crowded, rules));
  return uniqueBy([...others, fewestCuts], ({ labels }) => labels.join(''));
}

/** Fewer errors decide, and then fewer cuts. */
const bestDrawn = (layout: Layout, labellings: readonly Labelling[], rules: SadpRules): MaskResult =>
  labellings
    .map((labelling) => eitherWayRound(layout, labelling, rules))
    .sort((a, b) => a.violations.length - b.violations.length || a.figures.cuts - b.figures.cuts)[0];

/** `decompose` under its default rules, for those who choose a cell's masks or draw its metal. Each feature has a mask. */
export interface MaskStep {
  rules: SadpRules;
  /** One place for each that it would mark. */
  errors: (sheet: Sheet) => Rect[];
  /** Those of a first drawing: a quick estimate of the errors. */
  flaws: (sheet: Sheet) => Rect[];
}

export function defaultMaskStep(terms: MaskTerms): MaskStep {
  const { rules } = resolveSadp(new Settings({}, terms.grid), { ...terms, source: 'cells', sheets: [], notes: [] });
  return {
    rules,
    errors(sheet) {
      const layout = layoutOf(sheet, rules);
      return bestDrawn(layout, searched(layout, rules), rules).violations.map(({ where }) => boundsOf(where));
    },
    flaws(sheet) {
      const [main, secondary] = [1, 2].map((mask) => union(sheet.rects.filter((_, i) => sheet.masks![i] === mask)));
      const drawn = { field: fieldOf(sheet, rules), main, secondary };
      const mandrels = mandrelsOf(drawn, rules);
      const trim = trimFlaws(unwantedOf(mandrels, drawn, rules), drawn, rules);
      const covered = intersect(grown(main, rules.spacer), secondary);
      return [...covered, ...[...coreFlaws(mandrels, rules), ...trim].map(({ rect }) => rect)];
    },
  };
}

/** The yield is a mean over all edge, of which only the exposed edge moves with overlay. */
function withYields(results: MaskResult[], sheets: readonly Sheet[], model: OverlayModel): MaskResult[] {
  const gaps = [{ gap: model.space, length: 1 }];
  const [shifted, aligned] = [model.overlay, 0].map((overlay) => yieldEstimator({ ...model, overlay })(gaps)!);
  return results.map((result, i) => {
    const edges = featuresOfSheet({ rects: sheets[i].rects }).flatMap(({ rects }) => edgesAround(rects));
    const edgeLength = toNm(sum(edges.map((edge) => widthOf(edge) + heightOf(edge))));
    const share = Math.min(1, result.figures.exposed / edgeLength);
    const yieldEstimate = Number((share * shifted + (1 - share) * aligned).toFixed(2));
    return { ...result, figures: { ...result.figures, edgeLength, yieldEstimate } };
  });
}

const isTriple = (rules: DoubleRules | SatpRules): rules is SatpRules => 'outer' in rules;

export const sadp: Process<SadpSettings, DoubleRules | SatpRules> = {
  resolve(settings, target) {
    if (settings.given.masks === 3) return satp.resolve(settings, target);
    const stray = SATP_ONLY.find((name) => name in settings.given);
    if (stray) throw new InputError(flagOf(stray), 'only triple patterning has it.', 'Add --masks 3, or leave it out.');
    return resolveSadp(settings, target);
  },

  async run(sheets, rules, jobs, context) {
    if (isTriple(rules)) return satp.run(sheets, rules, jobs, context);
    const results = await solveInTurn(sheets, 'Decomposing', context, (sheet) => decompose(sheet, rules));
    return withYields(results, sheets, rules.yieldModel);
  },

  check: (sheet, shapes, rules) =>
    isTriple(rules) ? satp.check(sheet, shapes, rules) : checkSadp(sheet, shapes, rules),

  figures: {
    conflicts: 'Conflicts',
    cuts: 'Cuts',
    clashes: 'Cuts too near another',
    shots: 'E-beam shots',
    exposed: 'Edge exposed to overlay (nm)',
    coreErrors: 'Core mask errors',
    trimErrors: 'Trim mask errors',
    widenings: 'Widenings',
    sensitive: 'Sensitive edge (nm)',
    atRisk: 'Edge that could be sensitive (nm)',
    boundary: 'All edge (nm)',
    edgeLength: 'All edge (nm)',
    yieldEstimate: YIELD_TITLE,
    ...satp.figures,
  },
};
