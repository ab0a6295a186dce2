// `--promote`, and the workbench's: makes an access pattern part of each cell.
import type { Outcome } from '../../base/errors.ts';
import type { AccessMethod, AccessPattern, AccessPick } from '../../db/access.ts';
import { isStandardCell } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import { accessRulesOf, ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import { narrowedTo } from '../../runtime/jobs/cells.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { drawnMargins } from '../../solve/clearance/margins.ts';
import { technologyView } from '../../solve/clearance/technology-view.ts';
import type { Promotion } from './engine/apply.ts';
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
  const shared = {
    rules: accessRulesOf(rules),
    technology: technologyView(library.technology, layers),
    margins: drawnMargins(library.cells.filter(isStandardCell), [rules.via.layer, rules.access.layer]),
    method,
  };
  const inputs = cells.map(({ cell, ...choices }) => ({
    cell: narrowedTo(cell, layers, false),
    ...choices,
    ...shared,
  }));
  return (await jobs.run(promoteTask, 'Promoting', inputs)).map((outcome) => outcome.value ?? { error: outcome.error });
}
