// The workers' tasks. A colouring is handed back only if the checker finds just the conflicts that it reports.
import { checkColoring } from '../../check/library/coloring.ts';
import type { CellGeometry } from '../../db/cell.ts';
import type { Abutment, CellCandidates, CellFeatures, LibraryTerms } from '../../db/coloring.ts';
import { marksOf } from '../../db/cures.ts';
import { paintLayer } from '../../db/paint.ts';
import type { AccessRules, ColorRules } from '../../db/rules.ts';
import type { Site } from '../../db/technology.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import type { SpacingTerms } from '../../solve/clearance/spacing.ts';
import { analyseAbutment } from './engine/abutment.ts';
import type { AbuttingCell } from './engine/abutment.ts';
import { analyseCandidates } from './engine/candidates.ts';
import { analyseFeatures } from './engine/features.ts';

export const featuresTask = defineTask(
  'coloring.features',
  ({ cell, rules }: { cell: CellGeometry; rules: ColorRules }): CellFeatures => {
    return analyseFeatures(cell, rules);
  },
);

export const candidatesTask = defineTask(
  'coloring',
  ({ cell, rules, terms }: { cell: CellGeometry; rules: ColorRules; terms: LibraryTerms }): CellCandidates => {
    const graph = analyseFeatures(cell, rules);
    const result = analyseCandidates(graph, cell.width, terms);
    result.candidates.forEach((masks, i) => {
      const painted = paintLayer(
        cell,
        rules.layer,
        graph.features.map(({ rects }, feature) => ({ rects, mask: masks[feature] })),
      );
      const found = checkColoring(painted, rules, marksOf(cell, 'stitch').length > 0).violations.filter(
        ({ rule }) => rule !== 'views' && rule !== 'pins.stitchOverlap',
      );
      const summary = (list: readonly { native?: boolean }[]): string =>
        `${list.length} violations, ${list.filter(({ native }) => native).length} of them native`;
      if (summary(found) !== summary(result.conflicts[i])) {
        throw new Error(`the colouring has ${summary(result.conflicts[i])}, but the checker finds ${summary(found)}`);
      }
    });
    return result;
  },
);

export const abutmentTask = defineTask(
  'coloring.abutment',
  (input: {
    cells: AbuttingCell[];
    site: Site;
    edgeDepth: number;
    rules: ColorRules;
    technology: SpacingTerms;
    wiring?: AccessRules;
  }): Abutment => {
    return analyseAbutment(input.cells, input.site, input.edgeDepth, input.rules, input.technology, input.wiring);
  },
);
