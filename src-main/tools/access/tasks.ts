// The workers' tasks. Each hands back only access patterns that the checker accepts.
import type { AccessMethod, AccessOptions, AccessPattern, AccessPick } from '../../db/access.ts';
import type { CellGeometry } from '../../db/cell.ts';
import type { AccessRules } from '../../db/rules.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import { loadGlpk } from '../../solve/milp/glpk.ts';
import { checkPattern } from './check/pattern.ts';
import { analyseAccess } from './engine/index.ts';
import { solvePicks } from './engine/pick.ts';

interface AccessInput {
  cell: CellGeometry;
  rules: AccessRules;
}

export const accessTask = defineTask('access', async (input: AccessInput & { options: AccessOptions }) => {
  const { cell, rules, options } = input;
  const solver = options.engine === 'milp' ? await loadGlpk() : undefined;
  const result = analyseAccess(cell, rules, { ...options, solver });
  requireLegal(input, result.patterns);
  return result;
});

export const picksTask = defineTask(
  'access.picks',
  (input: AccessInput & { method: AccessMethod; picks: AccessPick[] }) => {
    const result = solvePicks(input.cell, input.rules, input.method, input.picks);
    requireLegal(input, result.pattern ? [result.pattern] : []);
    return result;
  },
);

export function requireLegal({ cell, rules }: AccessInput, patterns: readonly AccessPattern[]): void {
  const [violation] = patterns.flatMap((pattern) => checkPattern(cell, pattern, rules));
  if (violation) throw new Error(`the checker rejects one of its access patterns (${violation.message})`);
}
