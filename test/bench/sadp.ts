// `decompose --process sadp`: every method on metal1 of a routed design, and the one-way layers that `route` makes.
import { join } from 'node:path';
import { SADP_METHODS } from '../../src-main/tools/sadp/model.ts';
import { DESIGNS } from '../support/libraries.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

export function benchSadp() {
  const { lef, def } = DESIGNS['nangate45/gcd_routed'];
  const input = ['--process', 'sadp', '--lef', ...lef, '--def', def, '--layer', 'metal1'];
  const runs = SADP_METHODS.map((method) => {
    const out = join(folder, `sadp-${method}`);
    return { method, ...timed('decompose', ...input, '--method', method, '--out', out) };
  });
  printTable(
    'SADP, metal1 of nangate45/gcd_routed',
    runs.map(({ method, result, seconds }) => ({
      Method: method,
      Conflicts: whole(result.conflicts),
      Clashes: whole(result.clashes),
      Cuts: whole(result.cuts),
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
  target(`at most 28 core errors: ${best.result.coreErrors}`, best.result.coreErrors <= 28);
  target(`at most 592 trim errors: ${whole(best.result.trimErrors)}`, best.result.trimErrors <= 592);
  benchOneWay('nangate45/gcd_routed', ['metal2', 'metal3']);
  benchOneWay('asap7/gcd_routed', ['M2', 'M3']);
}

function benchOneWay(name, layers) {
  const { lef, def } = DESIGNS[name];
  const [placed, routed, masks] = ['placed', 'routed', 'masks'].map((step) => join(folder, `sadp-${step}`));
  const filesIn = (out) => ['--lef', join(out, 'tech.lef'), join(out, 'cells.lef'), '--def', join(out, 'design.def')];
  timed('legalize', '--lef', ...lef, '--def', def, '--out', placed);
  timed('route', ...filesIn(placed), '--out', routed);
  for (const layer of layers) {
    const { result } = timed('decompose', '--process', 'sadp', ...filesIn(routed), '--layer', layer, '--out', masks);
    target(`${layer} of ${name}, as we route it, has no mask error`, result.problems.length === 0);
  }
}
