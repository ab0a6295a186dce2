import { describe, expect, it } from 'vitest';
import { fromNm, toNm } from '../../src-main/base/units.ts';
import { outlineOf } from '../../src-main/db/design.ts';
import { unchanged } from '../../src-main/db/legalization.ts';
import { wirelengthOf } from '../../src-main/db/wirelength.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { writeDef } from '../../src-main/formats/def/write.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';
import { ORIENTATIONS } from '../../src-main/geometry/transform.ts';
import { trackMasker } from '../../src-main/solve/track-masks.ts';
import { inNm } from '../support/cells.ts';
import { defOf, LEF } from '../support/designs.ts';
import { source, TECH } from '../support/files.ts';

function libraryOf(...texts) {
  const { technology, macros } = readLef(texts.map((text) => source(text)));
  return { technology, cells: macros.map(({ cell }) => cell) };
}

const library = libraryOf(TECH, LEF);
const read = (text, known = library) => readDef(source(text, 'in.def'), known);
const write = (def, changes = {}) =>
  writeDef(def, {
    ...unchanged(def.design),
    cells: library.cells,
    fixedLayer: 'none',
    ...changes,
  }).toString('latin1');

const PORTS =
  'PINS 2 ;\n  - in[0] + NET n0 + PORT + LAYER M2 ( -9 -9 ) ( 9 9 ) + PLACED ( 0 500 ) N ;\n  - loose + NET n0 ;\nEND PINS\n';
const WIRE = '\n    + ROUTED M2 ( 24 144 ) ( 300 * ) V12\n    NEW M1 ( 300 144 ) V12';
const DEF = defOf(['a[1] LEFT 0 0 N', 'b BOTH 4 1 S', 'f FILL1 3 0 N'], {
  rows: 2,
  after: PORTS,
  nets: [`( PIN in[0] ) ( PIN loose ) ( a[1] A ) ( b A )${WIRE} + USE SIGNAL`],
});

describe('reading finds', () => {
  const lengthOf = (text, known = library) => toNm(wirelengthOf(read(text, known).design, known.cells));
  // From the port at (0, 500) to a's pin at (24, 144) and b's, mirrored, at (192 + 120, 288 + 144).
  const LENGTH = 312 + 356;

  it.each([
    ['a net', DEF],
    ['a subnet', DEF.replace('( b A )', '+ SUBNET s ( b A ) ( VPIN v )')],
    ['every instance', DEF.replace('( a[1] A ) ( b A )', '( * A ) ( * A ) ( * Q )')],
    ['names that start with a quote', DEF.replaceAll(' b ', ' "b ').replaceAll(' a[1] ', ' "a ')],
    ['a net that comes before its ports', DEF.replace(PORTS, '').replace('END DESIGN', `${PORTS}END DESIGN`)],
    [
      'extensions and aliases',
      DEF.replace(') S ;', ') S + BEGINEXT "x" - + ; ENDEXT ;').replace('PINS 2', '&ALIAS x = y &ENDALIAS\nPINS 2'),
    ],
  ])('the pins of %s', (_, text) => expect(lengthOf(text)).toBe(LENGTH));

  it('the bit of a bus under other BUSBITCHARS', () =>
    expect(lengthOf(DEF.replaceAll(' A )', ' D<1> )'), libraryOf(TECH, LEF.replaceAll(' A', ' D[1]')))).toBe(LENGTH));

  it('each form of row', () => {
    const before =
      'ROW one core 0 288 FS ;\nROW up core 96 288 N DO 1 BY 2 ;\nROW none core 0 0 N DO 0 BY 1 ;\nROW wide core 0 864 FS DO 2 BY 1 STEP 96 0 ;\n';
    const { rows } = read(defOf([], { before })).design;
    expect(rows.slice(1).map(({ x, y, sites, step }) => [toNm(x), toNm(y), sites, toNm(step)].join())).toEqual([
      '0,288,1,48',
      '96,288,1,48',
      '96,576,1,48',
      '0,864,2,96',
    ]);
  });

  it.each([
    ['m/%', ['m/a', 'm/*']],
    ['m/\\*', ['m/*']],
    ['*a*', ['m/a', 'm/ab', 'a'.repeat(60)]],
    [`${'*a'.repeat(25)}b`, []],
  ])('the members of a group by the pattern %s', (pattern, members) => {
    const cells = ['m/a', 'm/ab', 'm/*', 'a'.repeat(60)].map((name) => `${name} SAFE 0 0 N`);
    const after = `GROUPS 1 ;\n- g ${pattern} + REGION ( 0 0 ) ( 9 9 ) ;\nEND GROUPS\n`;
    const { instances } = read(defOf(cells, { after })).design;
    expect(instances.filter(({ region }) => region === 0).map(({ name }) => name)).toEqual(members);
  });

  it('no die where it has no area, and nothing after the end, and says so', () => {
    const { design, notes } = read(`${DEF.replace('( 576 576 )', '( 0 0 )')}DESIGN next ;`);
    expect([design.die, notes]).toEqual([
      [],
      ['What follows END DESIGN is not read.', 'DIEAREA has no area, and is ignored.'],
    ]);
  });

  it.each([
    ['Y 24 DO 9 STEP 48 LAYER M2', 1],
    ['Y -24 DO 9 STEP 48 MASK 1 LAYER M2', 2],
    ['Y 24 DO 9 STEP 96 MASK 2 SAMEMASK LAYER M1 M2', 2],
  ])('the masks of TRACKS %s, however far from the rows', (tracks, first) => {
    const { design } = read(defOf([], { before: `TRACKS ${tracks} ;\n` }));
    const access = {
      layer: 'M2',
      direction: 'horizontal',
      pitch: fromNm(48),
      tracks: { period: fromNm(48), offsets: [fromNm(24)] },
    };
    const maskAt = (y) => trackMasker(design, { access })([0, fromNm(y), 0, fromNm(y)]);
    expect([24, 72, 30, 24 + 96e6].map(maskAt)).toEqual([first, 3 - first, undefined, first]);
  });

  it.each([
    ['MASK 2', [2, 3, 1, 2]],
    ['MASK 3 SAMEMASK', [3, 3, 3, 3]],
  ])('tracks of three masks under %s', (masks, wanted) => {
    const { design } = read(defOf([], { before: `TRACKS Y 24 DO 9 STEP 48 ${masks} LAYER M2 ;\n` }));
    const access = {
      layer: 'M2',
      direction: 'horizontal',
      pitch: fromNm(48),
      tracks: { period: fromNm(48), offsets: [0] },
    };
    const maskAt = (y) => trackMasker(design, { access }, 3)([0, fromNm(y), 0, fromNm(y)]);
    expect([24, 72, 120, 168].map(maskAt)).toEqual(wanted);
  });

  it('all eight orientations', () => {
    const { instances } = read(defOf(Object.keys(ORIENTATIONS).map((turn) => `${turn} LEFT 1 0 ${turn}`))).design;
    const widths = instances.map((instance) => inNm(outlineOf(instance, library.cells[0]))[2] - 48);
    expect(widths).toEqual([144, 288, 144, 288, 144, 288, 144, 288]);
  });

  it('blockages, regions and groups', () => {
    const before =
      'REGIONS 2 ;\n- r ( 0 0 ) ( 99 99 ) + TYPE FENCE ;\n- g ( 0 0 ) ( 9 9 ) + TYPE GUIDE ;\nEND REGIONS\n';
    const after =
      'BLOCKAGES 3 ;\n- PLACEMENT RECT ( 9 9 ) ( 1 1 ) ;\n- PLACEMENT + SOFT RECT ( 0 0 ) ( 5 5 ) ;\n- LAYER M1 RECT ( 0 0 ) ( 5 5 ) ;\nEND BLOCKAGES\nGROUPS 2 ;\n- x m[0]/* + REGION r ;\n- y c + REGION g ;\nEND GROUPS\n';
    const { blockages, instances } = read(
      defOf(['m[0]/a/b SAFE 0 0 N', 'm0/a SAFE 0 0 N', 'c SAFE 0 0 N', 'd SAFE 0 0 N + REGION r'], { before, after }),
    ).design;
    expect([blockages.map(inNm), instances.map(({ region }) => region)]).toEqual([
      [[1, 1, 9, 9]],
      [0, undefined, undefined, 0],
    ]);
  });
});

describe('a bad file names the line and the cause', () => {
  it.each([
    ['', /^in\.def: the file is empty/],
    [
      DEF.replace('BOTH', 'BOHT'),
      /^in\.def:9: component b is a BOHT, which no LEF file defines.\n.*nearest name.* BOTH/,
    ],
    [DEF.replace('core 0 288', 'unit 0 288'), /^in\.def:6: row r1 is of site "unit"/],
    [DEF.replace('- b ', '- a[1] '), /^in\.def:9: component a\[1\] is listed twice/],
    [DEF.replace('( b A )', '( c A )'), /^in\.def:17: net n0 connects c, which is not in COMPONENTS/],
    [DEF.replace('( b A )', '( b Q )'), /^in\.def:17: .*BOTH has no such pin/],
    [DEF.replace('( 192 288 )', '( 192 2,88 )'), /^in\.def:9: expected a number in COMPONENTS, but found "2,88"/],
    [DEF.replace(') S ;', ') R180 ;'), /^in\.def:9: "R180" is no orientation/],
    [DEF.replace(') S ;', ') S'), /^in\.def:10: expected "\+"/],
    [DEF.replace(') S ;', ') S + SOURCE DIST'), /^in\.def:9: a statement in COMPONENTS does not end with ";"/],
    [DEF.replace(') S ;', ') S + REGOIN r ;'), /^in\.def:9: .*\nDid you mean REGION/],
    [DEF.replace(/UNITS.*\n/, ''), /^in\.def:3: a coordinate comes before any UNITS/],
    [DEF.replace('COMPONENTS 3', 'COMPONETS 3'), /^in\.def:7: .*\nDid you mean COMPONENTS/],
    [TECH, /^in\.def:4: .*\nIt looks like LEF/],
    [DEF.replace('( 192 288 )', '(192 288)'), /^in\.def:9: .*\nDEF needs a space on each side of a bracket/],
    [DEF.replace('( 192 288 )', '( * 288 )'), /^in\.def:9: a "\*" repeats a coordinate, but no point/],
    [DEF.replace(') S ;', ') S + FIXED ( 0 0 ) N ;'), /^in\.def:9: component b is placed twice/],
    [DEF.replace(') S ;', ') S + WEIGHT 1 HALO 1 1 1 1 ;'), /^in\.def:9: expected "\+" or ";"/],
    [DEF.replace('+ ROUTED', '+ ROUTD'), /^in\.def:18: .*\nDid you mean ROUTED/],
    [DEF.replace('+ ROUTED', '+ USE CLOCK ROUTED'), /^in\.def:18: expected "\+" or ";"/],
    [DEF.replace('- b BOTH', '- b\u00a0BOTH'), /^in\.def:9: .*\nThat line has a no-break space/],
    [DEF.replace('ROW r0', 'COMPONENTMASKSHIFT M1 M1 ;\nROW r0'), /^in\.def:5: COMPONENTMASKSHIFT has M1 twice/],
    [DEF.replace('N DO', 'N D0'), /^in\.def:5: expected ";" in ROW, but found "D0"/],
    [DEF.replace('48 0 ;', '48 0'), /^in\.def:6: expected ";" in ROW, but found "ROW"/],
    [DEF.replace('DO 12', 'DO 1.5'), /^in\.def:5: expected a whole number/],
    [DEF.replace('288 FS', '288 E'), /^in\.def:6: row r1 is turned on its side/],
    [DEF.replace('5.8 ;', '5.8'), /^in\.def:2: expected ";" in VERSION/],
    [DEF.replace('ROW r0', 'UNITS DISTANCE MICRONS 2000 ;\nROW r0'), /^in\.def:5: there is a second UNITS/],
    [DEF.replace('ROW r0', 'DIEAREA ( 0 0 ) ( 1 1 ) ;\nROW r0'), /^in\.def:5: there is a second DIEAREA/],
    [DEF.replace('( 576 576 )', '( 576 0 ) ( 0 576 )'), /^in\.def:4: DIEAREA has an edge that is parallel to neither/],
    [
      DEF.replace('PINS 2', 'BLOCKAGES 1 ;\n- PLACEMNT RECT ( 0 0 ) ( 1 1 ) ;\nEND BLOCKAGES\nPINS 2'),
      /^in\.def:13: expected LAYER or PLACEMENT/,
    ],
    [
      DEF.replace('PINS 2', 'REGIONS 1 ;\n- r ( 0 0 ) ( 1 1 ) + TYPE FENSE ;\nEND REGIONS\nPINS 2'),
      /^in\.def:13: expected FENCE or GUIDE/,
    ],
    [
      DEF.replace('END NETS', '- p ( * Y ) ;\n- q ( * Y ) ;\nEND NETS'),
      /^in\.def:21: nets p and q both connect every pin Y/,
    ],
    [
      DEF.replace('COMPONENTS 3', 'COMPONENTMASKSHIFT m1 ;\nCOMPONENTS 3').replace(') S ;', ') S + MASKSHIFT 1 ;'),
      /^in\.def:7: .*layer "m1"/,
    ],
  ])('case %#', (text, message) => expect(() => read(text)).toThrow(message));

  it('wherever it is cut off', () => {
    for (let end = 1; end < DEF.length - 1; end++) expect(() => read(DEF.slice(0, end))).toThrow(/^in\.def:\d+: /);
  });
});

describe('writing changes only', () => {
  const filler = {
    name: 'new',
    master: library.cells.findIndex(({ name }) => name === 'FILL2'),
    x: fromNm(96),
    y: 0,
    orientation: 'N',
  };

  it('the place of a cell that moved, and the wiring that is dropped', () => {
    const def = read(DEF);
    const instances = def.design.instances.with(1, { ...def.design.instances[1], x: fromNm(240), orientation: 'FS' });
    expect(write(def, { instances, stripped: new Set([0]) })).toBe(
      DEF.replace('( 192 288 ) S', '( 240 288 ) FS').replace(WIRE, ''),
    );
  });

  it("a subnet's wiring, but not its pins", () => {
    const subnet = (wiring) => DEF.replace(WIRE, ` + SUBNET s ( b Y ) NONDEFAULTRULE r${wiring}`);
    expect(write(read(subnet(' ROUTED M1 ( 0 0 ) V12 FIXED M2 ( 0 0 ) ( 9 0 )')), { stripped: new Set([0]) })).toBe(
      subnet(''),
    );
  });

  it('the count of each COMPONENTS', () => {
    const def = read(
      DEF.replace('COMPONENTS 3', 'COMPONENTS 2').replace('  - f', 'END COMPONENTS\nCOMPONENTS 1 ;\n  - f'),
    );
    expect(write(def, { fillers: [filler] }).match(/COMPONENTS \d/g)).toEqual(['COMPONENTS 2', 'COMPONENTS 2']);
  });

  it('a row of one site that grows', () =>
    expect(write(read(defOf([], { before: 'ROW end core 576 0 N ;\n' })), { growth: fromNm(96) })).toContain(
      'ROW end core 576 0 N DO 3 BY 1 STEP 48 0 ;',
    ));

  it('the lines of fillers, their count, and the lists that name them', () => {
    const lists = (name) =>
      `SPECIALNETS 1 ;\n- VDD ( b VDD ) ( ${name} VDD ) ;\nEND SPECIALNETS\nGROUPS 1 ;\n- g b${name === 'f' ? ' f' : ''} ;\nEND GROUPS\nNETS 1`;
    const def = read(DEF.replace('NETS 1', lists('f')).replaceAll('\n', '\r\n'));
    const expected = DEF.replace('NETS 1', lists('new')).replace(
      /- f FILL1.*/,
      '- new FILL2 + SOURCE DIST + PLACED ( 96 0 ) N ;',
    );
    expect(write(def, { instances: def.design.instances.with(2, undefined), fillers: [filler] })).toBe(
      expected.replaceAll('\n', '\r\n'),
    );
    expect(write(def, { fillers: [filler] })).toContain('COMPONENTS 4 ;');
  });

  it("the pin layer's mask shifts", () => {
    const shifted = (...digits) =>
      DEF.replace('COMPONENTS 3', 'COMPONENTMASKSHIFT M2 M1 ;\nCOMPONENTS 3').replace(
        /(LEFT|BOTH) \+/g,
        (_, name) => `${name}${digits.shift()} +`,
      );
    expect(write(read(shifted(' + MASKSHIFT 1', ' + MASKSHIFT 11')), { fixedLayer: 'M1' })).toBe(
      shifted('', ' + MASKSHIFT 10'),
    );
    expect(write(read(shifted(' + MASKSHIFT 01', '')), { fixedLayer: 'M1' })).toBe(DEF);
  });

  it('the rows, the die and the tracks that grow', () => {
    const text = DEF.replace('COMPONENTS 3', 'TRACKS X 24 DO 12 STEP 48 LAYER M1 ;\nCOMPONENTS 3');
    expect(write(read(text), { growth: fromNm(96) })).toBe(
      text.replaceAll('DO 12', 'DO 14').replace('( 576 576 )', '( 672 576 )'),
    );
  });
});
