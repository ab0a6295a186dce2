// Self-aligned double patterning, by each of its methods.
import type { MaskResult } from '../../db/masks.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import { loadHighs } from '../../solve/milp/highs.ts';
import type { Process } from '../patterning/index.ts';
import type { SADP_METHODS } from './arguments.ts';
import { checkSadp } from './check/index.ts';
import { weightedColoring } from './engine/coloring.ts';
import { searchCuts } from './engine/exact.ts';
import { labelFriendly } from './engine/friendly/exact.ts';
import { labelByPartition } from './engine/friendly/partition.ts';
import { cutsByIlp } from './engine/ilp.ts';
import { eitherWayRound, layoutOf } from './engine/index.ts';
import { synthesize } from './engine/masks.ts';
import type { Layout } from './engine/masks.ts';
import { assignAfterwards, reprice, withoutEbeam } from './engine/matching.ts';
import type { Labelling, SadpRules } from './model.ts';
import { resolveSadp, sadpSchema } from './rules.ts';
import type { SadpSettings } from './rules.ts';

type MethodName = (typeof SADP_METHODS)[number];
type Method = (layout: Layout, rules: SadpRules) => MaskResult;

const colors =
  (label: (layout: Layout, rules: SadpRules) => Labelling): Method =>
  (layout, rules) =>
    eitherWayRound(layout, label(layout, rules), rules);

/** Each is made once for a run. */
const METHODS: Record<MethodName, () => Method | Promise<Method>> = {
  search: () => colors(searchCuts),
  coloring: () => colors(weightedColoring),
  assign: () => colors(assignAfterwards),
  reprice: () => colors(reprice),
  optical: () => colors(withoutEbeam),
  ilp: () => loadHighs().then((solver) => colors((layout) => cutsByIlp(layout, solver))),
  friendly: () => (layout, rules) => synthesize(layout, labelFriendly(layout.graph, rules), rules),
  partition: () => (layout, rules) => synthesize(layout, labelByPartition(layout.graph, rules), rules),
};

export const sadp: Process<SadpSettings, SadpRules> = {
  schema: sadpSchema,
  resolve: resolveSadp,

  async run(sheets, rules, _jobs, context) {
    const method = await METHODS[rules.method as MethodName]();
    const results: MaskResult[] = [];
    for (const sheet of sheets) {
      await checkpoint(context, 'Decomposing', { done: results.length, total: sheets.length });
      results.push(method(layoutOf(sheet, rules), rules));
    }
    return results;
  },

  check: checkSadp,

  figures: {
    conflicts: 'Conflicts',
    cuts: 'Cuts',
    shots: 'E-beam shots',
    exposed: 'Edge exposed to overlay (nm)',
    coreErrors: 'Core mask errors',
    trimErrors: 'Trim mask errors',
    widenings: 'Widenings',
    sensitive: 'Sensitive edge (nm)',
    atRisk: 'Edge that could be sensitive (nm)',
    boundary: 'All edge (nm)',
  },
};
