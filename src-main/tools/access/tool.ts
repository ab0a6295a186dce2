// The pin access of a library's cells.
import type { Outcome } from '../../base/errors.ts';
import type { AccessOptions, CellAccess } from '../../db/access.ts';
import type { Cell, CellGeometry } from '../../db/cell.ts';
import { accessRulesOf, ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import { forStandardCells, narrowedTo } from '../../runtime/jobs/cells.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { accessTask } from './tasks.ts';

export function libraryAccess(
  cells: readonly Cell[],
  rules: Rules,
  options: AccessOptions,
  jobs: Jobs,
): Promise<Map<string, Outcome<CellAccess>>> {
  // The cells with the most pins take longest, so they start first.
  const ordered = cells.toSorted((a, b) => b.pins.length - a.pins.length);
  return forStandardCells(ordered, (standard) => {
    const inputs = standard.map((cell) => ({ cell: accessView(cell, rules), rules: accessRulesOf(rules), options }));
    return jobs.run(accessTask, 'Pin access', inputs);
  });
}

/** What the engine sees of a cell. A pin with no shape on the rules' layers keeps its others, so that they can be named. */
export function accessView(cell: Cell, rules: Rules): CellGeometry {
  const narrowed = narrowedTo({ ...cell, layout: undefined }, ruleLayers(rules), false);
  return {
    ...narrowed,
    pins: narrowed.pins.map((pin, i) => (pin.use === 'signal' && pin.shapes.length === 0 ? cell.pins[i] : pin)),
  };
}
