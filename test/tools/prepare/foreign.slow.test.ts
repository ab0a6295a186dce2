// A macro's GDSII is where its FOREIGN says, in a library and in a design.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { rectsOf } from '../../../src-main/db/cell.ts';
import { union } from '../../../src-main/geometry/region.ts';
import { ORIENTATIONS } from '../../../src-main/geometry/transform.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import { LayerReader } from '../../../src-main/tools/masks/formats/layer-reader.ts';
import { targetOf } from '../../../src-main/tools/masks/target/target.ts';
import { call } from '../../support/call.ts';
import { inNm } from '../../support/cells.ts';
import { cellLef, drawn, folderWith, gds, macro, METAL, obs, source, TECH } from '../../support/files.ts';
import { klayout, withKlayout } from '../../support/outside.ts';

const WIRE = [100, 200, 130, 700];
const block = (name, more) =>
  `MACRO ${name}\n CLASS BLOCK ;\n ${more}\n SIZE 1 BY 2 ;\n${obs('RECT 0 0 1 2 ;')}END ${name}\n`;
const defOf = (...components) =>
  [
    'DESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\nROW r core 0 0 N DO 10 BY 1 STEP 48 0 ;',
    `COMPONENTS ${components.length} ;`,
    ...components.map((text, i) => `- u${i} ${text} ;`),
    'END COMPONENTS\nEND DESIGN\n',
  ].join('\n');

const load = (macros, structures) =>
  loadLibrary({
    lef: [source(TECH), source(cellLef(macro('INV'), ...macros))],
    gds: [source(gds.library({ INV: drawn(), ...structures }), 'in.gds')],
    rules: 'auto',
  });
const printed = (loaded, def) => targetOf({ loaded, def: source(def) }, { layer: 'M1' });
const listed = ({ sheets }) => sheets[0].rects.map((rect) => inNm(rect).join(' ')).sort();

describe('a block', () => {
  const placed = defOf('RAM + FIXED ( 1000 1000 ) N');
  const ram = block('RAM', 'FOREIGN layout 0.05 0.03 ;');

  it('is printed from its structure, and its obstruction is no metal', () => {
    expect(listed(printed(load([ram], { layout: drawn([WIRE]) }), placed))).toEqual(['1050 1170 1080 1670']);
  });

  it('is in the GDSII of a design', async () => {
    const path = folderWith({
      'tech.lef': TECH,
      'cells.lef': cellLef(macro('INV'), ram),
      'cells.gds': gds.library({ INV: drawn(), layout: drawn([WIRE]) }),
      'in.def': placed,
    });
    const files = { lef: [path('tech.lef'), path('cells.lef')], gds: [path('cells.gds')], def: path('in.def') };
    await call('legalize', { ...files, out: path('out'), jobs: 1 });
    const reader = new LayerReader([source(readFileSync(path('out/design.gds')))], [{ layer: 19, datatype: 0 }]);
    expect(reader.rects(reader.top())[0].map(inNm)).toEqual([[1050, 1170, 1080, 1670]]);
  });

  it('has every structure that it names', () => {
    const loaded = load([block('RAM', 'FOREIGN a ; FOREIGN a -0.5 0 ; FOREIGN b 0 -1 ; FOREIGN a 0 0 N ;')], {
      a: drawn([WIRE]),
      b: drawn([[0, 0, 30, 30]]),
    });
    expect(listed(printed(loaded, placed))).toEqual([
      '1000 2000 1030 2030',
      '1100 1200 1130 1700',
      '1600 1200 1630 1700',
    ]);
  });

  it('is listed as left out if there is no GDSII of it', () => {
    const target = printed(
      load([block('RAM', '')], {}),
      defOf('INV + PLACED ( 0 0 ) N', 'RAM + FIXED ( 1000 1000 ) N'),
    );
    expect([target.sheets[0].rects.length, target.skipped.map(({ name }) => name)]).toEqual([METAL.length, ['u1']]);
  });
});

withKlayout('KLayout', () => {
  it('places a structure alike under each orientation of FOREIGN', () => {
    const turns = Object.keys(ORIENTATIONS);
    const macros = turns.map((turn) => block(`RAM_${turn}`, `FOREIGN layout 0.05 0.03 ${turn} ;`));
    const def = defOf(...turns.map((turn, i) => `RAM_${turn} + FIXED ( ${5000 * i} 0 ) ${turns[(3 * i) % 8]}`));
    const structures = { layout: drawn([WIRE]) };
    const lef = TECH.replace('END LIBRARY', `${macros.join('')}END LIBRARY`);
    const path = folderWith({ 'in.lef': lef, 'in.gds': gds.library(structures), 'in.def': def });
    const script = fileURLToPath(new URL('../../support/placed-shapes.py', import.meta.url));
    const theirs = klayout(script, { lef: path('in.lef'), gds: path('in.gds'), design: path('in.def') });
    expect(listed(printed(load(macros, structures), def))).toEqual(JSON.parse(theirs.trim().split('\n').at(-1)));
  });
});

it('gives each standard cell that names one structure its own, with its own masks', async () => {
  const twin = macro('TWIN', { a: 'RECT MASK 2 0.012 0.1 0.036 0.19 ;', extra: 'FOREIGN INV 0 0 ;\n' });
  const first = macro('INV', { a: 'RECT MASK 1 0.012 0.1 0.036 0.19 ;' });
  const path = folderWith({
    'tech.lef': TECH,
    'cells.lef': cellLef(twin, first),
    'cells.gds': gds.library({ INV: drawn() }),
  });
  await call('prepare', {
    lef: [path('tech.lef'), path('cells.lef')],
    gds: [path('cells.gds')],
    out: path('out'),
    jobs: 1,
  });
  const [tech, cells, layout] = ['tech.lef', 'cells.lef', 'cells.gds'].map((name) =>
    source(readFileSync(path(`out/${name}`))),
  );
  const { library } = loadLibrary({ lef: [tech, cells], gds: [layout], rules: 'auto' });
  const maskOfA = ({ layout }) => layout.find(({ mask, rects }) => mask && inNm(rects[0])[0] === 12).mask;
  expect(library.cells.map(maskOfA)).toEqual([2, 1]);
  for (const { layout } of library.cells) expect(union(rectsOf(layout)).map(inNm)).toEqual(union(METAL));
});
