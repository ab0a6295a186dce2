// `decompose --process sadp`: every method on metal1 of a routed design, the lower bound and the settings that beat it,
// the redrawn and the migrated cells, and the one-way layers that `route` makes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../../src-main/base/collections.ts';
import { maskJob, targetOf } from '../../src-main/tools/masks/index.ts';
import { SADP_METHODS } from '../../src-main/tools/sadp/model.ts';
import { DESIGNS, LIBRARIES } from '../support/libraries.ts';
import { leastSpoiltWires } from '../support/sadp-bound.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const GCD = DESIGNS['nangate45/gcd_routed'];
const MASKS = join(folder, 'sadp-masks');
const SETTINGS = [['--trim-space', '70'], ['--max-widening', '65'], ['--ebeam']];

const lefsIn = (out) => [join(out, 'tech.lef'), join(out, 'cells.lef')];
const filesIn = (out) => ['--lef', ...lefsIn(out), '--def', join(out, 'design.def')];
const decompose = (...flags) => timed('decompose', '--process', 'sadp', ...flags, '--out', MASKS);

export function benchSadp() {
  benchAsDrawn();
  benchNewCells();
  benchOneWay('nangate45/gcd_routed', ['metal2', 'metal3']);
  benchOneWay('asap7/gcd_routed', ['M2', 'M3']);
}

function benchAsDrawn() {
  const run = (flags) => ({
    flags,
    ...decompose('--lef', ...GCD.lef, '--def', GCD.def, '--layer', 'metal1', ...flags),
  });
  const runs = SADP_METHODS.map((method) => run(['--method', method]));
  const [best] = runs;
  printBound(best.result);
  printTable(
    'SADP, metal1 of nangate45/gcd_routed',
    [...runs, ...SETTINGS.map(run)].map(({ flags, result, seconds }) => ({
      Flags: flags.join(' '),
      Conflicts: whole(result.conflicts),
      Clashes: whole(result.clashes),
      Shots: whole(result.shots),
      'Exposed edge, µm': whole(result.exposed / 1000),
      'Core errors': whole(result.coreErrors),
      'Trim errors': whole(result.trimErrors),
      Seconds: seconds.toFixed(1),
    })),
  );
  target(
    'no method leaves fewer conflicts than the default',
    runs.every(({ result }) => result.conflicts >= best.result.conflicts),
  );
  target(`at most 28 core errors: ${best.result.coreErrors}`, best.result.coreErrors <= 28);
  target(`at most 592 trim errors: ${whole(best.result.trimErrors)}`, best.result.trimErrors <= 592);
}

/** For the layer that was decomposed last. */
function printBound({ gdsLayer, rules }) {
  const gds = [{ name: 'masks.gds', bytes: readFileSync(join(MASKS, 'masks.gds')) }];
  const layer = targetOf({ gds }, { layer: gdsLayer });
  const settings = Object.fromEntries(rules.map(({ name, value }) => [name, value]));
  const { wires, least } = leastSpoiltWires(layer.sheets[0].rects, maskJob('sadp', settings, layer).rules);
  console.log(`Under any masks, at least ${whole(least)} of the ${whole(wires.length)} narrow wires have an error.`);
}

/** The cells that the design uses: redrawn, and then placed and routed again, or migrated. */
function benchNewCells() {
  const { lef, gds } = LIBRARIES.nangate45;
  const cells = unique(readFileSync(GCD.def, 'utf8').match(/(?<=^\s*- \S+ )[A-Z\d]+_X\d+/gm));
  const library = ['--lef', ...lef, '--gds', ...gds, '--cells', ...cells];
  const [redrawn, migrated] = ['redrawn', 'migrated'].map((step) => join(folder, `sadp-${step}`));
  timed('prepare', ...library, '--repair', 'spread,cut,reroute', '--out', redrawn);
  const { result } = decompose(...routedAgain({ lef: lefsIn(redrawn), def: GCD.def }), '--layer', 'metal1');
  printBound(result);
  target(`no error with the redrawn cells: ${whole(errorsOf(result))}`, errorsOf(result) === 0);
  timed('migrate', ...library, '--out', migrated);
  const left = errorsOf(decompose('--lef', ...lefsIn(migrated), '--layer', 'M1').result);
  target(`no error in the migrated cells: ${whole(left)}`, left === 0);
}

const errorsOf = ({ conflicts, coreErrors, trimErrors }) => conflicts + coreErrors + trimErrors;

function routedAgain({ lef, def }) {
  const [placed, routed] = ['placed', 'routed'].map((step) => join(folder, `sadp-${step}`));
  timed('legalize', '--lef', ...lef, '--def', def, '--out', placed);
  timed('route', ...filesIn(placed), '--out', routed);
  return filesIn(routed);
}

function benchOneWay(name, layers) {
  const files = routedAgain(DESIGNS[name]);
  for (const layer of layers) {
    const { result } = decompose(...files, '--layer', layer);
    target(`${layer} of ${name}, as we route it, has no mask error`, errorsOf(result) === 0);
  }
}
