// CBC, the solver of the published flow, as a peer: the program `cbc` of Debian's coinor-cbc.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder } from './measure.ts';

export const hasCbc = () => spawnSync('cbc', ['-quit']).status === 0;

/**
 * A process for each, since within one process CBC can call a feasible model infeasible after an earlier solve.
 * The time of a process that only starts and reads the same file is taken off.
 */
export function solveWithCbc(milps) {
  const cwd = mkdtempSync(join(folder, 'cbc-'));
  const secondsFor = (...commands) => {
    const start = performance.now();
    execFileSync('cbc', ['-log', '0', '-import', 'model.lp', ...commands, '-quit'], { cwd, stdio: 'ignore' });
    return (performance.now() - start) / 1000;
  };
  let seconds = 0;
  const statuses = milps.map((milp, i) => {
    writeFileSync(join(cwd, 'model.lp'), lpOf(milp));
    seconds += secondsFor('-solve', '-solution', `${i}.txt`) - secondsFor();
    return statusOf(readFileSync(join(cwd, `${i}.txt`), 'utf8'));
  });
  return { seconds, statuses };
}

function statusOf(solution) {
  if (solution.startsWith('Optimal')) return 'optimal';
  return /^(Integer i|I)nfeasible/.test(solution) ? 'infeasible' : 'unknown';
}

function lpOf({ variables, rows, objective }) {
  const sumOf = (terms) => terms.map(([factor, i]) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} x${i}`).join(' ');
  // The reader learns of a variable only from the objective or a row.
  const costs = new Map(objective.map(([factor, i]) => [i, factor]));
  return [
    'Minimize',
    `cost: ${sumOf(variables.map((_, i) => [costs.get(i) ?? 0, i]))}`,
    'Subject To',
    ...rows.map(({ terms, least, equal }, i) => `r${i}: ${sumOf(terms)} ${equal ? '=' : '>='} ${least}`),
    'Bounds',
    ...variables.map(({ lower, upper }, i) => `${lower} <= x${i} <= ${upper}`),
    'Generals',
    ...variables.flatMap(({ integer }, i) => (integer ? [`x${i}`] : [])),
    'End\n',
  ].join('\n');
}
