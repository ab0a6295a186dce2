// `decompose --process sadp`: every method on metal1 of a routed design, without e-beam and with it.
import { join } from 'node:path';
import { SADP_METHODS } from '../../src-main/tools/sadp/model.ts';
import { DESIGNS } from '../support/libraries.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

export function benchSadp() {
  const { lef, def } = DESIGNS['nangate45/gcd_routed'];
  const input = ['--process', 'sadp', '--lef', ...lef, '--def', def, '--layer', 'metal1'];
  const runs = SADP_METHODS.map((method) => {
    const run = (...flags) =>
      timed(
        'decompose',
        ...input,
        '--method',
        method,
        ...flags,
        '--out',
        join(folder, `sadp-${method}${flags.join('')}`),
      );
    return { method, ...run(), hybrid: run('--ebeam').result };
  });
  printTable(
    'SADP, metal1 of nangate45/gcd_routed',
    runs.map(({ method, result, seconds, hybrid }) => ({
      Method: method,
      Conflicts: whole(result.conflicts),
      Cuts: whole(result.cuts),
      'Shots with --ebeam': whole(hybrid.shots),
      'Exposed edge, µm': whole(result.exposed / 1000),
      'Core errors': whole(result.coreErrors),
      'Trim errors': whole(result.trimErrors),
      Seconds: seconds.toFixed(1),
    })),
  );
  const [best] = runs;
  target(
    'no method leaves fewer conflicts than the default',
    runs.every(({ result }) => result.conflicts >= best.result.conflicts),
  );
  target('with e-beam, the default leaves no conflict', best.hybrid.conflicts === 0);
}
