// The routing methods: each on the demo and on Nangate45's gcd, and on its paper's kind of grid beside that paper's baseline.
// SIDEWALL_METHODS, a pattern such as "panels|directed", leaves out the methods that it does not match.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateGrid } from '../../scripts/grid-benchmark/generate.ts';
import { KINDS, SMALLER } from '../../scripts/grid-benchmark/kinds.ts';
import { range, sum } from '../../src-main/base/collections.ts';
import { signedPercent } from '../../src-main/base/text.ts';
import { fromNm } from '../../src-main/base/units.ts';
import { bareTrim, planningFigures } from '../../src-main/check/placement/methods/figures.ts';
import { maskDistances, METHODS_OF } from '../../src-main/db/patterning.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { readMasksGds } from '../../src-main/tools/masks/formats/read-masks.ts';
import { ROUTED_DESIGNS } from '../support/libraries.ts';
import { judgeRouted } from '../support/routed.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const isWanted = (name) => new RegExp(process.env.SIDEWALL_METHODS ?? '').test(name);
let runs = 0;
const newFolder = () => join(folder, `method-${runs++}`);
const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)}%`;

function route(input, ...flags) {
  const out = newFolder();
  const { result, seconds } = timed('route', ...input, '--out', out, '--jobs', '2', ...flags);
  return { ...result, seconds, out };
}

const isWhole = ({ unrouted, violations }) => unrouted + violations.length === 0;

export function benchMethodsOnDesigns() {
  const { lef, def } = ROUTED_DESIGNS['nangate45/gcd_routed'];
  const legal = newFolder();
  timed('legalize', '--lef', ...lef, '--def', def, '--out', legal);
  const inputs = {
    demo: ['--demo'],
    gcd: ['--lef', join(legal, 'tech.lef'), join(legal, 'cells.lef'), '--def', join(legal, 'design.def')],
  };
  const methods = Object.entries(METHODS_OF).flatMap(([process, own]) => own.map((method) => ({ process, method })));
  for (const [name, input] of Object.entries(inputs)) {
    const results = methods
      .filter(({ method }) => isWanted(method))
      .map(({ process, method }) => route(input, '--process', process, '--method', method))
      .map((result) => ({ ...result, faults: sum(Object.values(judgeRouted({ out: result.out }).faults)) }));
    printTable(
      `route, by method: ${name}`,
      results.map((one) => ({
        process: one.process,
        method: one.method,
        'wire, µm': whole(one.wirelength / 1000),
        vias: whole(one.vias),
        'stitches or cuts': one.process === 'lele' || one.cuts ? whole(one.cuts ?? one.stitches) : '',
        'trim errors': one.trimErrors ?? '',
        violations: one.violations.length,
        'by KLayout': one.faults,
        seconds: one.seconds.toFixed(1),
      })),
    );
    const isClean = results.every((one) => isWhole(one) && one.faults === 0);
    target(`${name}: every method routes all nets, with no violation by the checker or by KLayout`, isClean);
  }
}

function grid(kind, changes = {}) {
  const options = { ...KINDS[kind], ...changes };
  const { lef, def, rules, halfPerimeter } = generateGrid(options);
  const out = newFolder();
  mkdirSync(out);
  const files = { '--lef': ['tech.lef', lef], '--def': ['design.def', def], '--rules': ['rules.json', rules] };
  for (const [name, text] of Object.values(files)) writeFileSync(join(out, name), text);
  const { pitch, width } = JSON.parse(rules).access;
  const sizes = { pitch: fromNm(pitch), width: fromNm(width) };
  const input = Object.entries(files).flatMap(([flag, [name]]) => [flag, join(out, name)]);
  const terms = { ...maskDistances(sizes, { pins: { sameMaskSpacing: sizes.pitch } }), width: sizes.width };
  const name = `${whole(options.nets)} nets on ${options.size}² x ${options.layers}`;
  return {
    name,
    input,
    pitch,
    terms,
    bound: halfPerimeter * pitch,
    layers: range(options.layers).map((i) => `M${i + 2}`),
  };
}

/** A paper's baseline: routed by the LEF alone, and coloured afterwards. */
function routedThenColored({ input, layers, pitch }, ...flags) {
  const routed = route(input, '--process', 'none');
  const design = [
    '--lef',
    join(routed.out, 'tech.lef'),
    join(routed.out, 'cells.lef'),
    '--def',
    join(routed.out, 'design.def'),
  ];
  const colored = layers.map((layer) => {
    const out = newFolder();
    const { result } = timed(
      'decompose',
      ...design,
      '--layer',
      layer,
      '--distance',
      `${pitch}`,
      '--out',
      out,
      ...flags,
    );
    const drawn = [{ layer: parseInt(result.gdsLayer), datatype: 0 }];
    const { mask1 = [], mask2 = [] } = readMasksGds([readSource(join(out, 'masks.gds'))], drawn).sheets[0].shapes;
    return { ...result, mask1, mask2 };
  });
  return { ...routed, total: (figureOf) => sum(colored.map(figureOf)) };
}

const row = (name, { wirelength, vias, violations, seconds }, { bound }, figures) => ({
  run: name,
  'over the half-perimeter': signedPercent(wirelength / bound - 1),
  vias: whole(vias),
  ...figures,
  violations: violations.length,
  seconds: seconds.toFixed(1),
});

function benchPanels() {
  const own = grid('panels');
  for (const process of ['sadp', 'saqp']) {
    const [base, ours] = [['--weights', 'jog=0'], []].map((flags) =>
      route(own.input, '--process', process, '--method', 'panels', ...flags),
    );
    const rowOf = (name, one) => row(name, one, own, { 'non-preferred jogs': whole(one.jogs.feasible) });
    printTable(`panels, ${process}: ${own.name}`, [rowOf('no jog penalty', base), rowOf('panels', ours)]);
    const cut = 1 - ours.jogs.feasible / base.jogs.feasible;
    target(`panels, ${process}: all routed, with 61% fewer jogs: ${percent(cut)}`, isWhole(ours) && cut >= 0.61);
    target(`panels, ${process}: within 15 s`, ours.seconds <= 15);
  }
}

/** The paper's `gain` is over this baseline only on two layers. */
function benchPlanning(kind, gain) {
  const own = grid(kind);
  const [base, ours] = [routedThenColored(own, '--process', 'sadp'), route(own.input, '--method', 'planning')];
  const keys = ['protectedTrim', 'exposedTrim', 'forbiddenGaps'];
  const before = keys.map((key) => base.total(({ mask1, mask2 }) => planningFigures(mask1, mask2, own.terms)[key]));
  const figures = (values, merges) => ({
    ...Object.fromEntries(keys.map((key, i) => [key, whole(values[i])])),
    merges,
  });
  printTable(`planning: ${own.name}`, [
    row(
      'decomposed afterwards',
      base,
      own,
      figures(
        before,
        base.total(({ conflicts, cuts }) => conflicts + cuts),
      ),
    ),
    row(
      'planning',
      ours,
      own,
      figures(
        keys.map((key) => ours[key]),
        0,
      ),
    ),
  ]);
  const [ratio, wire] = [ours.protectedTrim / before[0], ours.wirelength / base.wirelength - 1];
  target(`planning: no conflict, within 3% of wire: ${signedPercent(wire)}`, isWhole(ours) && wire <= 0.03);
  if (gain) target(`planning: ${gain}x the protected trim: ${ratio.toFixed(2)}x`, ratio >= gain);
}

function benchTwoColor() {
  const cases = [...SMALLER['two-color'], {}].map((changes) => grid('two-color', changes));
  const results = cases.map(({ input }) =>
    [['--weights', 'contact=0'], []].map((flags) => route(input, '--method', 'two-color', ...flags)),
  );
  printTable(
    'two-color',
    cases.flatMap((own, i) =>
      results[i].map((one, k) => row(k === 0 ? `${own.name}, γ = 0` : 'γ = 10', one, own, { cuts: one.cuts })),
    ),
  );
  const change = (key) => sum(results.map(([, ours]) => ours[key])) / sum(results.map(([base]) => base[key])) - 1;
  target(
    `two-color: 65% fewer cuts: ${signedPercent(change('cuts'))}, for ${signedPercent(change('wirelength'))} of wire`,
    results.flat().every(isWhole) && change('cuts') <= -0.65,
  );
}

function benchDirected() {
  const own = grid('directed');
  const [base, ours] = [route(own.input, '--process', 'none'), route(own.input, '--method', 'directed')];
  printTable(`directed: ${own.name}`, [row('unconstrained', base, own), row('directed', ours, own)]);
  target(
    'directed: all routed, at most 2.6% over the half-perimeter',
    isWhole(ours) && ours.wirelength <= 1.026 * own.bound,
  );
  target('directed: within 10 s', ours.seconds <= 10);
}

function benchFriendly() {
  const own = grid('friendly');
  const [base, ours] = [routedThenColored(own, '--process', 'sadp'), route(own.input, '--method', 'friendly')];
  const before = base.total(({ mask1, mask2 }) => bareTrim(mask1, mask2, own.terms));
  const merges = base.total(({ conflicts, cuts }) => conflicts + cuts);
  printTable(`friendly: ${own.name}`, [
    row('decomposed afterwards', base, own, { 'bare trim, nm': whole(before), merges }),
    row('friendly', ours, own, { 'bare trim, nm': whole(ours.bareTrim), merges: 0 }),
  ]);
  const change = ours.bareTrim / before - 1;
  target(`friendly: no conflict, and 65% less bare trim: ${signedPercent(change)}`, isWhole(ours) && change <= -0.65);
}

function benchShadows() {
  const own = grid('shadows');
  const [base, ours] = [
    routedThenColored(own, '--process', 'lele', '--masks', '2'),
    route(own.input, '--method', 'shadows'),
  ];
  const [stitches, conflicts] = ['stitches', 'conflicts'].map((key) => base.total((layer) => layer[key]));
  printTable(`shadows: ${own.name}`, [
    row('decomposed afterwards', base, own, { stitches, conflicts }),
    row('shadows', ours, own, { stitches: ours.stitches, conflicts: ours.conflicts }),
  ]);
  target(`shadows: no conflict, and 21x fewer stitches`, isWhole(ours) && 21 * ours.stitches <= stitches);
}

function benchDoubleVias() {
  const own = grid('double-vias');
  const [base, ours] = [
    route(own.input, '--method', 'shadows', '--double-vias'),
    route(own.input, '--method', 'double-vias'),
  ];
  const rowOf = (name, one) =>
    row(name, one, own, { doubled: percent(one.doubledShare), dead: one.deadVias, stitches: one.stitches });
  printTable(`double-vias: ${own.name}`, [rowOf('shadows, and insertion', base), rowOf('double-vias', ours)]);
  target(
    'double-vias: 99.3% doubled, proved optimal',
    isWhole(ours) && ours.doubledShare >= 0.993 && ours.insertionOptimal,
  );
}

function benchDoppler() {
  const own = grid('doppler');
  const [base, ours] = ['shadows', 'doppler'].map((method) => route(own.input, '--method', method));
  const rowOf = (one) =>
    row(one.method, one, own, {
      imbalance: percent(one.imbalance, 2),
      'OPC pairs': whole(one.opcPairs),
      stitches: one.stitches,
    });
  printTable(`doppler: ${own.name}`, [base, ours].map(rowOf));
  target('doppler: no conflict, and an imbalance under 1%', isWhole(ours) && ours.imbalance < 0.01);
  target(
    `doppler: half the OPC pairs of shadows: ${percent(ours.opcPairs / base.opcPairs)}`,
    2 * ours.opcPairs <= base.opcPairs,
  );
}

const GRIDS = {
  panels: benchPanels,
  planning: () => [benchPlanning('planning'), benchPlanning('planning-two-layers', 2.87)],
  'two-color': benchTwoColor,
  directed: benchDirected,
  friendly: benchFriendly,
  shadows: benchShadows,
  'double-vias': benchDoubleVias,
  doppler: benchDoppler,
};

export function benchMethodsOnGrids() {
  for (const [method, bench] of Object.entries(GRIDS)) if (isWanted(method)) bench();
}
