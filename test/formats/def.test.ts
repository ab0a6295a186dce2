import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readDef } from '../../src-main/formats/def/read.ts';
import { writeDef } from '../../src-main/formats/def/write.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';
import { outlineOf } from '../../src-main/model/design.ts';
import { InputError } from '../../src-main/model/errors.ts';
import { ORIENTATIONS } from '../../src-main/model/transform.ts';
import { fromNm, toNm } from '../../src-main/model/units.ts';
import { wirelengthOf } from '../../src-main/model/wirelength.ts';
import { inNm } from '../support/cells.ts';
import { defOf, LEF } from '../support/designs.ts';
import { source, TECH } from '../support/files.ts';
import { data } from '../support/libraries.ts';
import { withShared } from '../support/outside.ts';

function libraryOf(...texts) {
  const { technology, macros } = readLef(texts.map((text) => source(text)));
  return { technology, cells: macros.map(({ cell }) => cell) };
}

const library = libraryOf(TECH, LEF);
const read = (text, known = library) => readDef(source(text, 'in.def'), known);
const write = (def, changes = {}) =>
  writeDef(def, {
    instances: def.design.instances,
    fillers: [],
    growth: 0,
    cells: library.cells,
    unrouted: new Set(),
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

describe('ordinary files give the clean result, and are written back as they came', () => {
  it.each([
    ['as it is', DEF],
    ['CRLF and tabs', DEF.replaceAll('\n', '\r\n').replaceAll(' ', '\t')],
    [
      'lower-case keywords',
      DEF.replace(
        /\b(DESIGN|UNITS|DISTANCE|MICRONS|ROW|DO|BY|STEP|COMPONENTS|PLACED|END|NETS|ROUTED|NEW|S)\b/g,
        (word) => word.toLowerCase(),
      ),
    ],
    ['glued semicolons and no final newline', DEF.replaceAll(' ;', ';').trimEnd()],
    ['Latin-1 in comments', DEF.replace('COMPONENTS 3 ;', 'COMPONENTS 3 ; # \xb5m ; END')],
    ['escaped brackets on one side', DEF.replace('- a[1]', '- a\\[1\\]').replace('( PIN in[0]', '( PIN in\\[0\\]')],
    ['a wrong count', DEF.replace('COMPONENTS 3', 'COMPONENTS 7')],
    ['a polygonal die', DEF.replace(/DIEAREA.*/, 'DIEAREA ( 0 0 ) ( 0 576 ) ( 500 * ) ( * 288 ) ( 576 * ) ( * 0 ) ;')],
    [
      'masks on tracks and wires',
      DEF.replace('COMPONENTS', 'TRACKS Y 7 DO 9 STEP 48 MASK 2 SAMEMASK LAYER M2 ;\nCOMPONENTS').replace(
        '( 300 * )',
        'MASK 2 ( 300 * 5 )',
      ),
    ],
    [
      'other units, and halves of them',
      DEF.replace('MICRONS 1000', 'MICRONS 500')
        .replace(/\( (\d+) (\d+) \)/g, (_, x, y) => `( ${x / 2} ${y / 2} )`)
        .replace('( 72 0 )', '( 72.5 0 )'),
    ],
    [
      'sections that are only carried',
      DEF.replace(
        'NETS 1',
        'HISTORY a 5" wafer # b ;\nFILLS 1 ;\n- LAYER M1 RECT ( 0 0 ) ( 1 1 ) ;\nEND FILLS\nBEGINEXT "x" END ; ENDEXT\nNETS 1',
      ),
    ],
    ['a quoted property', DEF.replace(') S ;', ') S + PROPERTY note "a ; + b" ;')],
  ])('%s', (_, text) => {
    const def = read(Buffer.from(text, 'latin1'));
    // From the port at (0, 500) to a's pin at (24, 144) and b's, mirrored, at (192 + 120, 288 + 144).
    expect([def.design.instances.length, toNm(wirelengthOf(def.design, library.cells))]).toEqual([3, 312 + 356]);
    expect(write(def)).toBe(text);
  });

  it('gzip and a byte-order mark', () => expect(write(read(gzipSync(`\ufeff${DEF}`)))).toBe(DEF));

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
    [DEF.replaceAll(/PLACED \( \d+ 0 \) N/g, 'UNPLACED'), /^in\.def:8: 2 of the 3 components are unplaced/],
    [DEF.replace(') S ;', ') S + REGOIN r ;'), /^in\.def:9: .*\nDid you mean REGION/],
    [DEF.replace(/UNITS.*\n/, ''), /^in\.def:3: a coordinate comes before any UNITS/],
    [DEF.replace('COMPONENTS 3', 'COMPONETS 3'), /^in\.def:7: .*\nDid you mean COMPONENTS/],
    [TECH, /^in\.def:\d+: /],
  ])('case %#', (text, message) => expect(() => read(text)).toThrow(message));

  it('wherever it is cut off', () => {
    for (let end = 1; end < DEF.length - 1; end++) expect(() => read(DEF.slice(0, end))).toThrow(/^in\.def:\d+: /);
  });

  it('or still gives a result, whatever the damage', () => {
    fc.assert(
      fc.property(
        fc.nat(DEF.length),
        fc.nat(12),
        fc.constantFrom('', ' ', ';', '"', '#', 'END ', '-', '9e99', '+ ', '( ', '*'),
        (at, length, inserted) => {
          try {
            write(read(DEF.slice(0, at) + inserted + DEF.slice(at + length)));
          } catch (error) {
            expect(error).toBeInstanceOf(InputError);
          }
        },
      ),
      { numRuns: 3000 },
    );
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
    expect(write(def, { instances, unrouted: new Set([0]) })).toBe(
      DEF.replace('( 192 288 ) S', '( 240 288 ) FS').replace(WIRE, ''),
    );
  });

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

withShared('the public DEF samples', () => {
  it.each([
    ['ispd18_sample.input.def', 'ispd18_sample.input.lef'],
    ['sky130hd_multi_patterned.def', 'sky130hd_multi_patterned.tlef'],
  ])('%s is written back as it came', (...names) => {
    const [text, lef] = names.map((name) => readFileSync(data(`format/openroad/${name}`)));
    expect(write(read(text, libraryOf(lef)))).toBe(text.toString('latin1'));
  });
});
