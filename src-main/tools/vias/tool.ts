// `vias`
import { InputError, UnsupportedCell } from '../../base/errors.ts';
import type { MaskResult } from '../../db/masks.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import { loadHighs } from '../../solve/milp/highs.ts';
import type { Process } from '../patterning/index.ts';
import { checkViaMasks } from './check/index.ts';
import { groupVias } from './engine/index.ts';
import type { ViaRules } from './model.ts';
import { resolveVias, viaSchema } from './rules.ts';
import type { ViaSettings } from './rules.ts';

export const dsaVias: Process<ViaSettings, ViaRules> = {
  schema: viaSchema,
  resolve: resolveVias,

  // A design's vias are too many to copy to a worker.
  async run(sheets, rules, _jobs, context) {
    const solver = rules.method === 'ilp' ? await loadHighs() : undefined;
    const pause = (done: number, total: number): Promise<void> => checkpoint(context, 'Grouping vias', { done, total });
    const results: MaskResult[] = [];
    for (const sheet of sheets) {
      await pause(results.length, sheets.length);
      try {
        results.push(await groupVias(sheet, rules, { solver, pause }));
      } catch (error) {
        if (!(error instanceof UnsupportedCell)) throw error;
        throw new InputError(sheet.name, error.message, 'Give each via one mask, or none.');
      }
    }
    return results;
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
