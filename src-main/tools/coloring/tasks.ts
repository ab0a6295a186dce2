// The workers' tasks. A colouring is handed back only if the checker finds just the conflicts that it reports.
import { checkColoring } from '../../check/cell/coloring.ts';
import { marksOf } from '../../db/cell.ts';
import type { CellGeometry } from '../../db/cell.ts';
import type { LibraryConstraints } from '../../db/coloring.ts';
import type { MaskTerms } from '../../db/masks.ts';
import { paintLayer } from '../../db/paint.ts';
import type { ColorRules } from '../../db/rules.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import { analyseAbutment } from './engine/abutment.ts';
import { analyseCandidates } from './engine/candidates.ts';
import { analyseFeatures } from './engine/features.ts';
import { CellPrinter } from './engine/printing.ts';

export interface ColoringInput {
  cell: CellGeometry;
  rules: ColorRules;
}

export const featuresTask = defineTask('coloring.features', ({ cell, rules }: ColoringInput) =>
  analyseFeatures(cell, rules),
);

export const abutmentTask = defineTask('coloring.abutment', analyseAbutment);

interface CandidatesInput extends ColoringInput {
  constraints: LibraryConstraints;
  /** Given if the cell is to go through SADP's mask step, which it does if it has no conflict and no stitch. */
  maskTerms?: MaskTerms;
}

export const candidatesTask = defineTask('coloring', ({ cell, rules, constraints, maskTerms }: CandidatesInput) => {
  const graph = analyseFeatures(cell, rules);
  const plain = analyseCandidates(graph, constraints, rules.spacer);
  const isStitched = marksOf(cell, 'stitch').length > 0;
  const result =
    maskTerms && !isStitched && plain.conflicts[0].length === 0
      ? new CellPrinter(cell, maskTerms, constraints.rails).printedCandidates(graph, plain)
      : plain;
  const summary = (list: readonly { native?: boolean }[]): string =>
    `${list.length} violations, ${list.filter(({ native }) => native).length} of them native`;
  result.candidates.forEach((masks, i) => {
    const paints = graph.features.map(({ rects }, feature) => ({ rects, mask: masks[feature] }));
    const painted = paintLayer(cell, rules.layer, paints);
    const { violations } = checkColoring(painted, rules, isStitched);
    const found = violations.filter(({ rule }) => rule !== 'views' && rule !== 'pins.stitchOverlap');
    if (summary(found) !== summary(result.conflicts[i]))
      throw new Error(`the colouring has ${summary(result.conflicts[i])}, but the checker finds ${summary(found)}`);
  });
  return result;
});
