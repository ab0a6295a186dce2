// The router on the public designs. SIDEWALL_DESIGNS, a pattern such as "gcd", leaves out the rows that it does not match.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDesign } from '../../scripts/demo-design/generate.ts';
import { once, sum } from '../../src-main/base/collections.ts';
import { signedPercent } from '../../src-main/base/text.ts';
import { toNm } from '../../src-main/base/units.ts';
import { unchanged } from '../../src-main/db/legalization.ts';
import { wireLengthOf } from '../../src-main/db/net-wiring.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { withStatedWiring } from '../../src-main/formats/def/stated-wiring.ts';
import { writeDef } from '../../src-main/formats/def/write.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { ROUTED_DESIGNS } from '../support/libraries.ts';
import { judgeRouted } from '../support/routed.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const SECONDS = {
  'nangate45/gcd_routed': 5,
  'asap7/gcd_routed': 5,
  'sky130hd/gcd_routed': 10,
  'nangate45/aes_routed': 180,
  'asap7/ibex_routed': 240,
};
const MEBIBYTES = 3072;
const REROUTED = ['nangate45/gcd_routed', 'asap7/gcd_routed', 'nangate45/aes_routed'];
const LARGE = 'nangate45/aes_routed';

const isWanted = (name) => new RegExp(process.env.SIDEWALL_DESIGNS ?? '').test(name);
let runs = 0;

/** Each run has a folder of its own, so it finds no stored result. */
function run(command, { lef, def }, ...flags) {
  const out = join(folder, `route-${runs++}`);
  return { out, ...timed(command, '--lef', ...lef, '--def', def, '--out', out, ...flags) };
}

function libraryOf(lef) {
  const { technology, macros } = readLef(lef.map(readSource));
  return { technology, cells: macros.map(({ cell }) => cell) };
}

function legalised(lef, bytes) {
  const def = join(folder, `placed-${runs++}.def`);
  writeFileSync(def, bytes);
  const { out } = run('legalize', { lef, def });
  return { lef: [join(out, 'tech.lef'), join(out, 'cells.lef')], def: join(out, 'design.def') };
}

/** The wiring that a design came with, and the design stripped of it, legalised and routed. */
function routed(name) {
  const { lef, def: path } = ROUTED_DESIGNS[name];
  const library = libraryOf(lef);
  const def = withStatedWiring(readDef(readSource(path), library), library);
  const wiring = Object.values(def.stated.wiring).flatMap((nets) => [...nets.values()]);
  const came = { wirelength: toNm(sum(wiring.map(wireLengthOf))), vias: sum(wiring.map(({ vias }) => vias.length)) };
  const stripped = new Set(def.netNames.keys());
  const input = legalised(
    lef,
    writeDef(def, { ...unchanged(def.design), cells: library.cells, stripped, fixedLayer: '' }),
  );
  return { name, came, input, ...run('route', input, '--jobs', '2') };
}

const total = (counts) => sum(Object.values(counts));
/** Conflicts between cells are those that `legalize` has left. */
const wiringViolations = ({ violations, cellConflicts }) => violations.length - cellConflicts;
const microns = (nm) => whole(nm / 1000);

function benchDesigns(designs) {
  const judged = designs.map((one) => ({ ...one, judge: judgeRouted({ out: one.out }) }));
  printTable(
    'route, on the public designs stripped and legalised',
    judged.map(({ name, came, result, judge, seconds, mebibytes }) => ({
      design: name,
      nets: whole(result.nets),
      'wire before, µm': microns(came.wirelength),
      wire: `${microns(result.wirelength)} (${signedPercent(result.wirelength / came.wirelength - 1)})`,
      'vias before': whole(came.vias),
      vias: `${whole(result.vias)} (${signedPercent(result.vias / came.vias - 1)})`,
      unrouted: result.unrouted,
      violations: whole(wiringViolations(result)),
      'by KLayout': whole(total(judge.faults)),
      'listed apart': whole(result.given.count),
      'between cells': whole(result.cellConflicts),
      passes: result.passes.length,
      seconds: seconds.toFixed(1),
      MiB: whole(mebibytes),
    })),
  );
  for (const { name, came, result, judge, seconds, mebibytes } of judged) {
    const faults = wiringViolations(result) + total(judge.faults);
    target(
      `${name}: every net whole, and no violation by the checker or by KLayout ${JSON.stringify(judge.faults)}`,
      faults === 0,
    );
    target(
      `${name}: at most 3% more wire and 20% more vias`,
      result.wirelength <= 1.03 * came.wirelength && result.vias <= 1.2 * came.vias,
    );
    target(`${name}: within ${SECONDS[name]} s and 3 GiB`, seconds <= SECONDS[name] && mebibytes <= MEBIBYTES);
  }
}

function benchAccessMethods(designs) {
  const rowOf = (design, method, { result, seconds }) => ({
    design,
    'access patterns': method,
    'violations after the first pass': whole(result.passes[0].violations),
    left: whole(wiringViolations(result)),
    passes: result.passes.length,
    reroutes: whole(sum(result.passes.map(({ reroutes }) => reroutes))),
    seconds: seconds.toFixed(1),
  });
  printTable(
    'route, by the method of pin access',
    designs.flatMap((joint) => [
      rowOf(joint.name, 'conventional', run('route', joint.input, '--jobs', '2', '--access-method', 'conventional')),
      rowOf('', 'joint', joint),
    ]),
  );
}

function benchWorkers(two) {
  const one = run('route', two.input, '--jobs', '1');
  const [first, second] = [one, two].map(({ out }) => readFileSync(join(out, 'design.def')));
  const times = `${one.seconds.toFixed(1)} s and ${two.seconds.toFixed(1)} s`;
  target(
    `${two.name}: two workers are 1.7x one: ${(one.seconds / two.seconds).toFixed(2)}x, ${times}`,
    one.seconds >= 1.7 * two.seconds,
  );
  target(`${two.name}: both write the same design.def`, first.equals(second));
}

function benchScaling() {
  const { lef } = ROUTED_DESIGNS[LARGE];
  const library = once(() => libraryOf(lef));
  const [small, large] = [2000, 20_000].map((cells) =>
    run(
      'route',
      legalised(lef, generateDesign(library(), { name: 'generated', cells, utilisation: 0.6, seed: 1 })),
      '--jobs',
      '2',
    ),
  );
  printTable(
    'route, on generated Nangate45 designs',
    [small, large].map(({ result, seconds, mebibytes }) => ({
      nets: whole(result.nets),
      violations: whole(result.violations.length),
      seconds: seconds.toFixed(1),
      MiB: whole(mebibytes),
    })),
  );
  target(
    `ten times the nets in at most 15x the time: ${(large.seconds / small.seconds).toFixed(1)}x`,
    large.seconds <= 15 * small.seconds,
  );
}

function benchReroute(names) {
  const rows = names.map((name) => {
    const { out, result, seconds } = run('legalize', ROUTED_DESIGNS[name], '--reroute', '--jobs', '2');
    const { faults } = judgeRouted({ out, process: result.rerouted.process });
    const broken = sum(
      Object.entries(faults).map(([rule, found]) => (/^(open|short|unrouted)/.test(rule) ? found : 0)),
    );
    return { name, result, seconds, faults, broken };
  });
  printTable(
    'legalize --reroute',
    rows.map(({ name, result, seconds, faults }) => ({
      design: name,
      'cells moved': whole(result.moved),
      flipped: whole(result.flipped),
      nets: whole(result.rerouted.nets),
      touched: whole(result.rerouted.touched.length),
      'old wire in place': `${(100 * result.rerouted.keptShare).toFixed(1)}%`,
      violations: whole(result.violations.length + result.conflicts.length),
      'by KLayout': whole(total(faults)),
      seconds: seconds.toFixed(1),
    })),
  );
  for (const { name, result, broken } of rows) {
    const isWhole =
      result.unrouted.length + broken === 0 && !result.violations.some(({ rule }) => /^(open|short)$/.test(rule));
    target(
      `${name}: every net whole, no short, and 80% of the old wire in place`,
      isWhole && result.rerouted.keptShare >= 0.8,
    );
  }
}

export function benchRoute() {
  const designs = Object.keys(SECONDS).filter(isWanted).map(routed);
  benchDesigns(designs);
  benchAccessMethods(designs);
  for (const design of designs) if (design.name === LARGE) benchWorkers(design);
  if (isWanted('generated')) benchScaling();
  benchReroute(REROUTED.filter(isWanted));
}
