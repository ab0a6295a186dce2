// `--promote`, and the workbench's: makes an access pattern part of each cell.
import { drawnMargins } from '../engines/clearance/margins.ts';
import type { Jobs } from '../jobs/jobs.ts';
import type { AccessMethod, AccessPattern, AccessPick, Promotion } from '../model/access.ts';
import { isStandardCell, mapShapes } from '../model/cell.ts';
import type { Cell } from '../model/cell.ts';
import type { Outcome } from '../model/errors.ts';
import type { Library } from '../model/library.ts';
import { accessRulesOf, ruleLayers } from '../model/rules.ts';
import type { Rules } from '../model/rules.ts';
import { technologyView } from './technology-view.ts';

export interface Promotable {
  cell: Cell;
  patterns: AccessPattern[];
  picks?: AccessPick[];
}

/** `library` has the neighbours that the cells may meet. */
export async function findPromotions(
  cells: readonly Promotable[],
  library: Library,
  rules: Rules,
  method: AccessMethod,
  jobs: Jobs,
): Promise<Outcome<Promotion>[]> {
  const layers = ruleLayers(rules);
  const margins = drawnMargins(library.cells.filter(isStandardCell), [rules.via.layer, rules.access.layer]);
  const terms = {
    rules: accessRulesOf(rules),
    technology: technologyView(library.technology, layers),
    margins,
    method,
  };
  const inputs = cells.map(({ cell: { width, height, pins, obstructions, layout }, ...choices }) => ({
    cell: mapShapes({ width, height, pins, obstructions, layout }, (shapes) =>
      shapes.filter(({ layer }) => layers.includes(layer)),
    ),
    ...choices,
    ...terms,
  }));
  return (await jobs.run('promote', 'Promoting', inputs)).map((outcome) => outcome.value ?? { error: outcome.error });
}
