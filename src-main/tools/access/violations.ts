// Whether a router can reach each cell. The engine only proposes an access pattern: the cell passes if the checker accepts it.
import { remember } from '../../base/collections.ts';
import { unlessThrown, UnsupportedCell } from '../../base/errors.ts';
import { DEFAULT_ACCESS } from '../../db/access.ts';
import type { Blocker } from '../../db/access.ts';
import { isStandardCell } from '../../db/cell.ts';
import type { Cell, CellGeometry } from '../../db/cell.ts';
import type { Rules } from '../../db/rules.ts';
import type { CellViolation, Violation } from '../../db/violation.ts';
import { checkPattern } from './check/pattern.ts';
import { analyseAccess } from './engine/index.ts';
import { solvePicks } from './engine/pick.ts';
import { requireLegal } from './tasks.ts';
import { accessView } from './tool.ts';

export function checkAccess(cells: readonly Cell[], rules: Rules): CellViolation[] {
  const known = new Map<string, Violation[]>();
  return cells.filter(isStandardCell).flatMap((cell) => {
    const view = accessView(cell, rules);
    const found = remember(known, JSON.stringify(view), () => accessViolations(view, rules));
    return found.map((violation) => ({ cell: cell.name, ...violation }));
  });
}

export const noAccess = ({ access }: Rules, [why]: readonly Pick<Blocker, 'message' | 'where'>[]): Violation => ({
  rule: 'access',
  layer: access.layer,
  message: `No access pattern reaches all its pins. ${why?.message ?? ''}`.trim(),
  where: why?.where ?? [],
});

export const unknownAccess = ({ access }: Rules, why: string): Violation => ({
  rule: 'access',
  layer: access.layer,
  message: `Its pin access cannot be analysed: ${why}.`,
  where: [],
});

function accessViolations(cell: CellGeometry, rules: Rules): Violation[] {
  const quick = unlessThrown([UnsupportedCell], () => solvePicks(cell, rules, 'joint', []).pattern);
  if (quick && checkPattern(cell, quick, rules).length === 0) return [];
  try {
    // The full analysis searches further, and says what is in the way.
    const { patterns, blockedBy = [] } = analyseAccess(cell, rules, DEFAULT_ACCESS);
    if (patterns.length === 0) return [noAccess(rules, blockedBy)];
    requireLegal({ cell, rules }, patterns.slice(0, 1));
    return [];
  } catch (error) {
    if (error instanceof UnsupportedCell) return [unknownAccess(rules, error.message)];
    throw error;
  }
}
