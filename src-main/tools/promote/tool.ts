// `--promote`, and the workbench's: makes an access pattern part of each cell.
import type { Outcome } from '../../base/errors.ts';
import type { AccessMethod, AccessPattern, AccessPick, Promotion } from '../../db/access.ts';
import { isStandardCell, mapShapes } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import { accessRulesOf, ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { drawnMargins } from '../../solve/clearance/margins.ts';
import { technologyView } from '../../solve/clearance/technology-view.ts';
import { promoteTask } from './tasks.ts';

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
  return (await jobs.run(promoteTask, 'Promoting', inputs)).map((outcome) => outcome.value ?? { error: outcome.error });
}
