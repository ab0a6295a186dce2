// The workers' tasks. Each hands back only patterns that the checker accepts.
import type {
  AccessMethod,
  AccessOptions,
  AccessPattern,
  AccessPick,
  CellAccess,
  PickResult,
} from '../../db/access.ts';
import type { CellGeometry } from '../../db/cell.ts';
import type { AccessRules } from '../../db/rules.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import { loadGlpk } from '../../solve/milp/glpk.ts';
import { checkPattern } from './check/pattern.ts';
import { analyseAccess } from './engine/index.ts';
import { solvePicks } from './engine/pick.ts';

export const accessTask = defineTask(
  'access',
  async ({
    cell,
    rules,
    options,
  }: {
    cell: CellGeometry;
    rules: AccessRules;
    options: AccessOptions;
  }): Promise<CellAccess> => {
    const solver = options.engine === 'milp' ? await loadGlpk() : undefined;
    const result = analyseAccess(cell, rules, { ...options, solver });
    requireLegal(cell, result.patterns, rules);
    return result;
  },
);

export const picksTask = defineTask(
  'access.picks',
  (input: { cell: CellGeometry; rules: AccessRules; method: AccessMethod; picks: AccessPick[] }): PickResult => {
    const result = solvePicks(input.cell, input.rules, input.method, input.picks);
    requireLegal(input.cell, result.pattern ? [result.pattern] : [], input.rules);
    return result;
  },
);

function requireLegal(cell: CellGeometry, patterns: readonly AccessPattern[], rules: AccessRules): void {
  const [violation] = patterns.flatMap((pattern) => checkPattern(cell, pattern, rules));
  if (violation) throw new Error(`the checker rejects one of its patterns (${violation.message})`);
}
