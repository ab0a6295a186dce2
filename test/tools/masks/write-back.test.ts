// What `cuts`, `vias` and `decompose` write back into a DEF or a LEF. Positions are in nm.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { onLayer, rectsOf } from '../../../src-main/db/cell.ts';
import { drawnBy } from '../../../src-main/db/routing.ts';
import { readDef } from '../../../src-main/formats/def/read.ts';
import { withRouting } from '../../../src-main/formats/def/routing.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { union } from '../../../src-main/geometry/region.ts';
import { readSource } from '../../../src-main/runtime/read-source.ts';
import { readMasksGds } from '../../../src-main/tools/masks/formats/read-masks.ts';
import { call } from '../../support/call.ts';
import { folderWith } from '../../support/files.ts';

const TECH = readFileSync('resources/demo/tech.lef', 'utf8');
const macro = (body) =>
  `VERSION 5.8 ;\nMACRO A CLASS CORE ; SIZE 0.96 BY 0.576 ; SITE core ;\n${body}\nEND A\nEND LIBRARY\n`;
const section = (name, items) =>
  items.length > 0 ? `${name} ${items.length} ;\n${items.map((item) => `- ${item} ;\n`).join('')}END ${name}\n` : '';

async function run(command, options, { nets = [], special = [], pins = [], tracks = '', cells = macro('') }) {
  const def = `VERSION 5.8 ;\nDESIGN small ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 2400 2400 ) ;
${tracks}${section('PINS', pins)}${section('SPECIALNETS', special)}${section('NETS', nets)}END DESIGN\n`;
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': cells, 'in.def': def });
  const isDesign = nets.length + special.length > 0;
  const input = { lef: [path('tech.lef'), path('cells.lef')], ...(isDesign && { def: path('in.def') }) };
  const report = await call(command, { ...input, ...options, out: path('out'), jobs: 1 });
  const lef = readLef(['tech', 'cells'].map((name) => readSource(path(`out/${name}.lef`))));
  const library = { technology: lef.technology, cells: lef.macros.map(({ cell }) => cell) };
  const drawn = [{ layer: parseInt(report.gdsLayer), datatype: 0 }];
  const { shapes } = readMasksGds([readSource(path('out/masks.gds'))], drawn).sheets[0];
  if (!isDesign) return { report, shapes, library };
  const { routing } = withRouting(readDef(readSource(path('out/design.def')), library), library).design;
  const metal = routing.nets.flatMap((net) =>
    [net, ...net.ports].flatMap((wired) => [...drawnBy(wired)].map((shape) => ({ ...shape, net: net.name }))),
  );
  const text = readFileSync(path('out/design.def'), 'utf8');
  return { report, shapes, library, text, metal: metal.filter(({ layer }) => layer === options.layer) };
}

const regionOf = (metal, test = () => true) => union(metal.filter(test).map(({ rect }) => rect));

function expectMasks({ shapes, metal }, count = 2) {
  for (let mask = 1; mask <= count; mask++)
    expect(regionOf(metal, (own) => own.mask === mask)).toEqual(union(shapes[`mask${mask}`] ?? []));
}

describe('in a DEF', () => {
  it.each([1, 2])('a rail without a mask takes that of its track, %i', async (mask) => {
    const design = {
      special: ['VSS + ROUTED M2 24 ( 0 600 ) ( 2400 * )'],
      tracks: `TRACKS Y 600 DO 9 STEP 48 MASK ${mask} LAYER M2 ;\n`,
    };
    const { metal } = await run('decompose', { layer: 'M2', process: 'sadp' }, design);
    expect(metal.map((own) => own.mask)).toEqual([mask]);
  });

  it('a cut lengthens a wire, which keeps its mask', async () => {
    const nets = ['a + ROUTED M2 ( 300 600 ) MASK 1 ( 900 * )', 'b + ROUTED M2 ( 300 648 ) MASK 2 ( 930 * )'];
    const { report, shapes, metal, text } = await run('cuts', { layer: 'M2', process: 'dsa' }, { nets });
    expect(report.extension).toBeGreaterThan(0);
    expect(regionOf(metal)).toEqual(union(shapes.target));
    expect(
      metal
        .map(({ net, mask }) => net + mask)
        .sort()
        .join(),
    ).toMatch(/^(a1,)+(b2,?)+$/);
    expect(text).not.toContain('RECT');
  });

  it('a wire is split at a stitch, and the grid, a via and a port get their masks', async () => {
    const result = await run(
      'decompose',
      { layer: 'M2', process: 'lele' },
      {
        nets: [
          'a + ROUTED M2 ( 300 600 ) ( 1500 * ) VIA23',
          'b + FIXED M2 ( 300 648 ) MASK 1 ( 600 * )',
          'c + ROUTED M2 ( 1200 648 ) MASK 2 ( 1500 * )',
          'd ( PIN d )',
        ],
        pins: ['d + NET d + LAYER M2 ( 0 0 ) ( 96 24 ) + PLACED ( 300 900 ) N'],
        special: [
          'VDD + ROUTED M2 48 + SHAPE STRIPE ( 0 1200 ) ( 2400 1200 ) NEW M2 0 ( 600 1200 ) VIA23 + RECT M2 ( 0 1500 ) ( 96 1548 )',
        ],
      },
    );
    expect(result.report).toMatchObject({ stitches: 1, conflicts: 0 });
    expectMasks(result);
    const [[, end], [, start]] = [/\( 300 600 \) MASK 2 \( (\d+) 600/, /\( (\d+) 600 \d+ \) MASK 1 \( 1500 600/].map(
      (wire) => wire.exec(result.text),
    );
    expect(start).toBe(end);
    expect(result.text).toMatch(/\( 0 1200 \) MASK \d \( 2400 1200 \) NEW M2 0 \( 600 1200 \) MASK 00\d VIA23/);
    expect(result.library.technology.layers.find(({ name }) => name === 'M2').masks).toBe(2);
  });

  it('--recolor replaces the masks that it had', async () => {
    const nets = ['a', 'b'].map((name, i) => `${name} + ROUTED M2 ( 300 ${600 + 48 * i} ) MASK 1 ( 900 * )`);
    const special = [
      'VDD + ROUTED M2 24 ( 300 696 ) MASK 2 ( 900 696 )',
      'VSS + ROUTED M2 24 ( 300 744 ) MASK 2 ( 900 744 )',
    ];
    const result = await run('decompose', { layer: 'M2', process: 'lele', recolor: true }, { nets, special });
    expect(result.report.conflicts).toBe(0);
    expectMasks(result);
  });

  it('each via has the mask of its cut, and keeps those of its metal', async () => {
    const nets = [0, 1, 2].map((i) => `n${i} + ROUTED M2 ( ${300 + 100 * i} 600 ) MASK 102 VIA23`);
    const result = await run('vias', { layer: 'V2', masks: 2 }, { nets });
    expectMasks(result);
    expect(result.text.match(/MASK 1[12]2 VIA23/g)).toHaveLength(3);
  });

  it('a wire that moves is where the masks have it', async () => {
    const nets = [
      'a + FIXED M2 ( 300 600 ) MASK 1 ( 900 * )',
      'b + ROUTED M2 ( 300 654 ) ( 900 * )',
      'c + FIXED M2 ( 300 712 ) MASK 2 ( 900 * )',
    ];
    const result = await run('decompose', { layer: 'M2', process: 'lele', method: 'wisdom', distance: 40 }, { nets });
    expect(regionOf(result.metal)).toEqual(union(result.shapes.target));
    expect(regionOf(result.metal, ({ net }) => net === 'b')).toEqual([[288, 636, 912, 660].map((nm) => 400 * nm)]);
    expectMasks(result);
  });
});

describe('in a LEF', () => {
  const cells = macro(`PIN X PORT LAYER M2 ; RECT 0.2 0.108 0.6 0.132 ; END END X
OBS LAYER M2 ; RECT 0.2 0.156 0.63 0.18 ; END`);

  it('an extension joins its pin', async () => {
    const { shapes, library } = await run('cuts', { layer: 'M2', process: 'dsa' }, { cells });
    const [{ pins, obstructions }] = library.cells;
    expect(union(rectsOf([...pins[0].shapes, ...obstructions]))).toEqual(union(shapes.target));
    expect(union(rectsOf(pins[0].shapes))).toEqual([[200, 108, 630, 132].map((nm) => 400 * nm)]);
  });

  it('each shape has its mask', async () => {
    const { shapes, library } = await run('decompose', { layer: 'M2', process: 'lele' }, { cells });
    const all = onLayer([...library.cells[0].pins[0].shapes, ...library.cells[0].obstructions], 'M2');
    expectMasks({ shapes, metal: all.map(({ mask, rects: [rect] }) => ({ mask, rect })) });
  });
});
