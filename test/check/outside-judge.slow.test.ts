// The outside judge of routed designs must be able to fail: on planted defects, and on colour-blind wiring.
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { inPackage } from '../../src-main/base/root.ts';
import { fromNm } from '../../src-main/base/units.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { withRouting } from '../../src-main/formats/def/routing.ts';
import { designGdsFiles } from '../../src-main/formats/gds/write-design.ts';
import { rulesText } from '../../src-main/formats/rules/write.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { call } from '../support/call.ts';
import { coloredDef, LIBRARY, m2, m3, v1 } from '../support/colored-design.ts';
import { folderWith, source } from '../support/files.ts';
import { CASES, LATTICE_LIBRARY, latticeDef } from '../support/lattice-design.ts';
import { ROUTED_DESIGNS } from '../support/libraries.ts';
import { withKlayout, withShared } from '../support/outside.ts';
import { judgeRouted } from '../support/routed.ts';

const { library, deck } = loadLibrary({
  lef: [source(LIBRARY['tech.lef']), source(LIBRARY['cells.lef'])],
  gds: [],
  rules: source(LIBRARY['rules.json']),
});
const VIAS = { cells: ['VIAS'], wires: [v1(280, 120, 1)] };

/** The GDSII is of the `drawn` design, with these masks for the vias of a cell VIAS at the origin. */
function folderOf(text, drawn?, viaMasks = []) {
  const design = drawn && withRouting(readDef(source(drawn), library), library).design;
  const masks = viaMasks.map((mask, i) => ({
    layer: 'V1',
    mask,
    rect: [348 + 80 * i, 108, 372 + 80 * i, 132].map(fromNm),
  }));
  const gds = drawn && designGdsFiles(design, library, undefined, deck.rules, { markers: [], masks }).files;
  return folderWith({ ...LIBRARY, ...gds, 'rules.json': rulesText(deck, false), 'design.def': text });
}

const judged = (...inputs) => judgeRouted({ out: folderOf(...inputs)('') });

withKlayout('the outside judge', () => {
  it('passes a clean design, and measures it', () => {
    const { faults, given, wirelength, vias, comparedGds } = judged(coloredDef(VIAS), coloredDef(VIAS), [2, 1]);
    expect([faults, given, wirelength, vias, comparedGds]).toEqual([{}, {}, 240 + 3 * 24 + 16, 5, true]);
  });

  it('finds each planted defect, and keeps those of the cells and the grid apart', () => {
    const wires = [
      ...[m3(100, 159, 24), m3(100, 300, 120), m3(243, 500, 168), m3(100, 300, 264), m3(321, 500, 312)],
      ...[m3(100, 300, 408), m3(100, 343, 456), m3(100, 200, 552), m3(231, 400, 552), m3(100, 300, 648, 1)],
      ...[`${m3(100, 300, 744)} MASK 2 ( 840 * )`, 'M3 ( 936 100 ) ( * 300 )', m3(100, 300, 1032), m3(300, 500, 1032)],
      ...[`${m3(100, 200, 1128)} NEW ${m3(300, 500, 1128)}`, m3(100, 300, 1224), m3(100, 300, 1262, 1)],
      ...[m2(1500, 1540, 408), v1(1800, 120, 1), v1(1899, 120, 1), v1(2000, 408, 1), v1(2000, 456, 2)],
      ...[v1(896, 120, 1), v1(1056, 120, 2), m2(1460, 1700, 168)],
    ];
    const { faults, given } = judged(
      coloredDef({ cells: ['STAGGERED', 'VIA', 'ASIDE'], grid: 'M3 20 ( 1600 100 ) ( * 300 )', wires }),
    );
    const onM3 = ['minLength', 'offTrackOverlap', 'offTrackSpace', 'offTrackOffset', 'onTrackSpace'];
    expect(faults).toMatchObject({
      ...Object.fromEntries([...onM3, 'direction', 'uncolored', 'track', 'spacing'].map((rule) => [`${rule} M3`, 1])),
      ...{ short: 1, open: 1, 'mask M3': 2, 'area M2': 1, 'obstacle M2': 1, 'minDistance V1': 1, 'sameMask V1': 2 },
    });
    expect(given).toEqual({ 'offTrackOffset M2': 1, 'width M3': 1 });
  });

  it("finds a GDSII that differs, and the wrong masks for a cell's vias", () => {
    const drawn = coloredDef({ ...VIAS, wires: [...VIAS.wires, m3(100, 300, 120)] });
    expect(judged(coloredDef(VIAS), drawn, [1, 2]).faults).toEqual({ 'gds M3': 1, 'sameMask V1': 1 });
  });

  withShared('colour-blind wiring', () =>
    it('is whole, and cannot be printed', () => {
      const { lef, def } = ROUTED_DESIGNS['nangate45/gcd_routed'];
      const rules = fileURLToPath(inPackage('resources/rules/nangate45.json'));
      const { faults, wirelength, vias } = judgeRouted({ lef: lef.join(), design: def, rules });
      expect([wirelength, vias, faults.open, faults.short]).toEqual([2_724_200, 2438, undefined, undefined]);
      expect(faults).toMatchObject({ 'direction metal2': 481, 'offTrackOverlap metal2': 83 });
    }),
  );
});

withKlayout('the outside judge of the methods', () => {
  const lattice = loadLibrary({
    lef: [source(LATTICE_LIBRARY['tech.lef']), source(LATTICE_LIBRARY['cells.lef'])],
    gds: [],
    rules: source(LATTICE_LIBRARY['rules.json']),
  });
  const judgedWith = (files) =>
    judgeRouted({
      out: folderWith({ ...LATTICE_LIBRARY, 'rules.json': rulesText(lattice.deck, false), ...files })(''),
      places: 99,
    });

  it.each(Object.entries(CASES))('finds the defects of %s, side by side', (method, cases) => {
    const nets = cases.flatMap(([, own], i) => own.map((net) => net.replace(/[\d.]+(?=,)/g, (x) => +x + 20 * i)));
    const { examples } = judgedWith({ 'design.def': latticeDef(method, nets, 20 * cases.length) });
    const found = cases.map(([name]) => [name, new Set()]);
    for (const [key, places] of Object.entries(examples))
      for (const [x0, , x1] of /open|spacing/.test(key) ? [] : places)
        found[Math.floor((x0 + x1) / 2 / 960)][1].add(key.split(':')[0]);
    const kindOf = (rule) => (rule.startsWith('given') ? 'given' : 'faults');
    expect(found).toEqual(cases.map(([name, , rules]) => [name, new Set(rules.map(kindOf))]));
  });

  it('finds masks that do not print the wires', () => {
    const text = latticeDef('sadp panels', ['1: 0,0 4,0', '1: 0,6 4,6']);
    const { design } = withRouting(readDef(source(text), lattice.library), lattice.library);
    const spacer = [{ layer: 'M2', core: [[36, 36, 204, 60].map(fromNm)], trim: [], dummy: [] }];
    const { files } = designGdsFiles(design, lattice.library, undefined, lattice.deck.rules, { markers: [], spacer });
    expect(judgedWith({ ...files, 'design.def': text }).faults).toEqual({ 'print.missing M2': 1, 'print.extra M2': 1 });
  });
});

it("check verifies the masks that design.gds gives a cell's vias", async () => {
  const rulesWith = async (masks) => {
    const path = folderOf(coloredDef(VIAS), coloredDef(VIAS), masks);
    const files = { gds: [path('design.gds')], layerMap: path('layers.map'), rules: path('rules.json') };
    const { design } = await call('check', {
      lef: [path('tech.lef'), path('cells.lef')],
      def: path('design.def'),
      ...files,
    });
    return design.findings.map(({ rule }) => rule);
  };
  expect([await rulesWith([2, 1]), await rulesWith([1, 2])]).toEqual([[], ['via.sameMaskDistance']]);
});
