// `vias`: close vias share a DSA template, or go on different masks.
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import { loadHighs } from '../../solve/milp/highs.ts';
import { solveInTurn } from '../patterning/index.ts';
import type { Process } from '../patterning/index.ts';
import { checkViaMasks } from './check/index.ts';
import { groupVias } from './engine/index.ts';
import type { ViaRules } from './model.ts';
import { resolveVias } from './rules.ts';
import type { ViaSettings } from './rules.ts';

export const dsaVias: Process<ViaSettings, ViaRules> = {
  resolve: resolveVias,

  // A design's vias are too many to copy to a worker.
  async run(sheets, rules, _jobs, context) {
    const solver = rules.method === 'ilp' ? await loadHighs() : undefined;
    const pause = (done: number, total: number): Promise<void> => checkpoint(context, 'Grouping vias', { done, total });
    return solveInTurn(sheets, 'Grouping vias', context, (sheet) => groupVias(sheet, rules, { solver, pause }));
  },

  check: checkViaMasks,

  figures: {
    conflicts: 'Conflicts (via pairs)',
    groupConflicts: 'Conflicts (group pairs)',
    barConflicts: 'Conflicts between bars',
    strayBars: 'Bars on DSA masks',
    hotspots: 'Hotspots',
    cost: 'Cost',
    lowerBound: 'Lower bound',
    groups: 'Groups',
    groupedVias: 'Vias in groups',
    vias: 'Vias',
    bars: 'Bar vias',
    placements: 'Potential hotspots',
    unfixed: 'Potential hotspots with no fix',
  },
};
