import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { fromNm, toNm } from '../../src-main/base/units.ts';
import { mapShapes, onLayer, rectsOf } from '../../src-main/db/cell.ts';
import { union } from '../../src-main/geometry/region.ts';
import { inNm, m1 } from '../support/cells.ts';
import { A, cellLef, macro, obs, TECH } from '../support/files.ts';
import { latin1, read, withAreas, write } from '../support/lef.ts';

const CELLS = cellLef(macro('INV'));
const withA = (a) => cellLef(macro('INV', { a }));
const pinA = (...texts) => read(...texts).macros[0].cell.pins[0].shapes;
const generated = (more) =>
  `VIA G VIARULE R ; CUTSIZE 0.02 0.02 ; LAYERS M1 V1 M2 ; CUTSPACING 0.01 0.01 ; ENCLOSURE 0.002 0.004 0 0 ; ${more} END G\n`;
/** Its cuts are listed from right to left. */
const DOUBLE = `VIA D
  LAYER M1 ; RECT -0.04 -0.01 0.04 0.01 ;
  LAYER V1 ; RECT MASK 2 0.02 -0.01 0.04 0.01 ; RECT MASK 1 -0.04 -0.01 -0.02 0.01 ;
END D
`;

describe('reading', () => {
  it('builds a via from VIARULE parameters', () => {
    const shapes = pinA(TECH + generated('ROWCOL 1 2 ;'), withA('VIA 0.1 0.1 G ;'));
    expect(union(rectsOf(onLayer(shapes, 'M1'))).map(inNm)).toEqual([[73, 86, 127, 114]]);
  });

  it("gives a via's cut digit to its lower left cut", () => {
    const cuts = onLayer(pinA(TECH + DOUBLE, withA('VIA MASK 20 0.1 0.1 D ;')), 'V1');
    expect(cuts.map(({ rects, mask }) => [toNm(rects[0][0]), mask])).toEqual([
      [120, 1],
      [60, 2],
    ]);
  });

  it('sets the width of a PATH back at each LAYER', () => {
    const shapes = pinA(TECH, withA('WIDTH 0.04 ; PATH 0.1 0.1 ; LAYER M1 ; PATH 0.1 0.1 ;'));
    expect(rectsOf(shapes).map(inNm)).toEqual([
      [80, 80, 120, 120],
      [88, 88, 112, 112],
    ]);
  });

  it.each([
    ['ACCURRENTDENSITY RMS FREQUENCY 1 ; WIDTH 0.5 ; TABLEENTRIES 2 ;', undefined],
    ['SPACING 0.02 ; SPACING 0.03 ; SPACING 0.09 SAMENET ;', 30],
    ['SPACING 0.03 RANGE 0 0.1 ; SPACING 0.09 RANGE 0.101 9 ;', 30],
    ['SPACINGTABLE PARALLELRUNLENGTH 0 1\n WIDTH 0 0.03 0.04\n WIDTH 1 0.05 0.06 ;', 30],
    ['SPACINGTABLE TWOWIDTHS\n WIDTH 0 PRL 0 0.03 0.04\n WIDTH 1 0.05 0.06 ;', 30],
  ])('finds the width and the least spacing of a layer with %s', (rules, spacing) => {
    const [layer] = read(`LAYER M TYPE ROUTING ; WIDTH 0.02 ; ${rules} END M`).technology.layers;
    expect([layer.width, layer.spacing]).toEqual([fromNm(20), spacing && fromNm(spacing)]);
  });

  it('finds the width of a wire that runs the wrong way in a table of widths', () => {
    const table = '"WIDTHTABLE 0.02 0.06 ; WIDTHTABLE 0.04 0.08 WRONGDIRECTION ;"';
    const [layer] = read(`LAYER M TYPE ROUTING ; PROPERTY LEF58_WIDTHTABLE ${table} ; END M`).technology.layers;
    expect(layer.wrongWayWidth).toBe(fromNm(40));
  });

  it.each([
    ['CLASS BLOCK ;', 0.288, true],
    ['CLASS BLOCK ;', 0.576, false],
    ['CLASS ENDCAP PRE ;', 0.288, true],
    ['CLASS ENDCAP TOPLEFT ;', 0.288, true],
    ['CLASS ENDCAP TOPLEFT ;', 200, false],
    ['', 0.576, true],
    ['', 200, false],
  ])('with "%s" and a height of %d µm, a macro stands in rows: %s', (statement, height, inRows) => {
    const other = `MACRO X ${statement} SIZE 1 BY ${height} ; END X\n`;
    expect(read(TECH, cellLef(macro('INV'), other)).macros[1].cell.inRows).toBe(inRows);
  });
});

describe('bad input names the file, the line and the cause', () => {
  it.each([
    ['', /^1\.lef: the file is empty/],
    ['# nothing\n', /^1\.lef:1: the file is empty/],
    [CELLS.slice(0, CELLS.indexOf('0.19')), /^1\.lef:12: the file ends in the middle of MACRO INV \(line 2\)/],
    [
      CELLS.replace('LAYER M1', 'LAYER metal1'),
      /^1\.lef:11: pin A of INV is on layer "metal1", which no LEF file defines.\nAdd the technology LEF/,
    ],
    [CELLS.replace('0.036', '0,036'), /^1\.lef:12: RECT needs .* "0,036"/],
    [CELLS.replace(A, 'RECT 0 0 1 ;'), /^1\.lef:12: RECT needs a number/],
    [CELLS.replace(A, 'RECT 0 0 1 1 2 2 ;'), /^1\.lef:12: RECT needs 4 numbers/],
    [CELLS.replace(A, 'RECT 0 0 1 0.12345678 ;'), /^1\.lef:12: 0.12345678 µm lies on no LEF database grid/],
    [CELLS.replace('RECT', 'RCET'), /^1\.lef:12: .*\nDid you mean RECT/],
    [CELLS.replace('0.19 ;', '0.19'), /^1\.lef:12: the RECT statement does not end with ";"/],
    [CELLS.replace('END A', 'END B'), /^1\.lef:14: expected "END A"/],
    [CELLS.replace('  END A\n', ''), /^1\.lef:14: PIN begins before PIN A \(line 8\) has its END/],
    [CELLS.replace('USE POWER', 'USE POWR'), /^1\.lef:30: USE needs one of/],
    [CELLS.replace('SIZE', 'SISE'), /^1\.lef:2: macro INV has no SIZE/],
    [CELLS.replace('ORIGIN', 'ORGIN'), /^1\.lef:4: .*\nDid you mean ORIGIN/],
    [CELLS.replace(A, 'VIA 0 0 V99 ;'), /^1\.lef:12: pin A of INV uses via "V99"/],
    [
      CELLS.replace(A, 'RECT ITERATE 0 0 1 1 DO 99999 BY 99999 STEP 1 1 ;'),
      /^1\.lef:12: .* 1,000,000 shapes from ITERATE/,
    ],
    [CELLS.replace('SITE core ;', 'PROPERTY a "b ;'), /^1\.lef:7: a quoted string/],
    [
      cellLef(macro('INV'), macro('INV', { a: 'RECT 0 0 1 1 ;' })),
      /^1\.lef:38: macro INV is defined twice, and differs from the one at 1\.lef:2/,
    ],
    ['LAYER M9\n TYPE ;\nEND M9', /^1\.lef:2: TYPE needs a name/],
    [withA('LAYER M1\nVIA 0 0 V12 ;'), /^1\.lef:12: the LAYER statement does not end with ";"/],
    [withA('LAYER M1 RECT 0 0 1 1 ;'), /^1\.lef:12: LAYER needs ";" here, but has "RECT"/],
    [CELLS.replace('SITE core ;', 'SITE core FIXEDMASK ;'), /^1\.lef:7: the SITE statement does not end/],
    [CELLS.replace('USE POWER', 'SHAPE ABUTMENT USE POWER'), /^1\.lef:30: the SHAPE statement does not end/],
    ['LAYER M9\n THICKNESS 1\n WIDTH 1 ;\nEND M9', /^1\.lef:2: the THICKNESS statement does not end/],
    ['LAYER M9\n PITCH 1 WIDTH 1 ;\nEND M9', /^1\.lef:2: PITCH needs ";" here/],
    [CELLS.replace('USE SIGNAL', 'VIA 0 0 V12'), /^1\.lef:9: VIA stands outside any PORT/],
    [CELLS.replace('CLASS CORE', 'CLASS BLOK'), /^1\.lef:3: CLASS needs one of/],
    [CELLS.replace('USE POWER', 'UES POWER'), /^1\.lef:30: .*\nDid you mean USE/],
    [CELLS.replace('SITE core', 'ORIGIN 1 0'), /^1\.lef:7: macro INV has a second ORIGIN/],
    [withA('RECT MASK a 0 0 1 1 ;'), /^1\.lef:12: RECT needs a mask from 0 to 15/],
    [withA('VIA MASK 1212 0 0 V12 ;'), /^1\.lef:12: VIA needs one to three mask digits/],
    [withA('WIDTH -0.02 ; PATH 0 0 1 0 ;'), /^1\.lef:12: WIDTH cannot be negative/],
    [withA('RECT ITERATE 0 0 1 1 DO 0 BY 1 STEP 1 1 ;'), /^1\.lef:12: RECT needs a whole number from 1 up/],
    [generated('ROWCLO 2 2 ;'), /^1\.lef:1: .*\nDid you mean ROWCOL/],
    [generated('').replace('M2', 'M9') + withA('VIA 0 0 G ;'), /^1\.lef:13: pin A of INV uses via "G"/],
    [`&DEFINES &s = "core" ;\n${CELLS.replace('core', '&s')}`, /^1\.lef:8: &s stands for a &DEFINE/],
    [CELLS.replace('SITE core', 'PROPERTY LEF58_EDGETYPE "EDGETYPE LEFT ;"'), /^1\.lef:7: cannot read "EDGETYPE LEFT"/],
    [
      'PROPERTYDEFINITIONS\nLIBRARY LEF58_CELLEDGESPACINGTABLE STRING "CELLEDGESPACINGTABLE EDGETYPE a 0.1 ;" ;\nEND PROPERTYDEFINITIONS',
      /^1\.lef:2: cannot read "EDGETYPE a 0.1"/,
    ],
    ['UNITS\nDATABASE MICRONS 0.5 ;\nEND UNITS END LIBRARY', /^1\.lef:2: DATABASE needs a whole number/],
    ['VERSION 5.8 ;\nBUSBITCHARS "[]" ;', /^1\.lef:2: the file ends without defining/],
    [withA('WIDTH 0 ; PATH 0 0 1 0 ;'), /^1\.lef:12: this PATH has no width/],
    [CELLS.replace('USE SIGNAL', 'FIXEDMASK'), /^1\.lef:9: FIXEDMASK is no statement of a PIN/],
    [generated('').replace('0 0 ;', '0 -1 ;'), /^1\.lef:1: via G has an ENCLOSURE that leaves no metal/],
    [withA('PROPERTY a 1 RECT 0 0 1 1 ;'), /^1\.lef:12: the PROPERTY statement does not end/],
    [CELLS.replace('CLASS CORE', 'CLASS CORE FIXEDMASK'), /^1\.lef:3: CLASS needs ";" here/],
    ['DESIGN top ;', /^1\.lef:1: this is a DEF design/],
    ['<html>', /^1\.lef:1: expected a LEF keyword/],
    [Buffer.from([0, 6, 0, 2, 2, 88]), /^1\.lef: byte 0: .*\nIt looks like GDSII/],
    [gzipSync(CELLS).subarray(0, 60), /^1\.lef: byte 60: the gzip data is cut off/],
  ])('case %#', (text, message) => expect(() => read(TECH, text)).toThrow(message));

  it('refuses a file that is cut off anywhere inside a macro', () => {
    for (let end = CELLS.indexOf('MACRO') + 1; end < CELLS.indexOf('END INV') + 7; end++) {
      expect(() => read(TECH, CELLS.slice(0, end))).toThrow(/^1\.lef:\d+: /);
    }
  });
});

describe('writing', () => {
  const byX = (cell) =>
    mapShapes(cell, (shapes) =>
      shapes.map((shape) =>
        shape.layer === 'M1' ? { ...shape, mask: shape.rects[0][0] < fromNm(150) ? 1 : 2 } : shape,
      ),
    );

  it('changes nothing but the masks, and carries comments and unknown statements byte for byte', () => {
    const cells = `# Licence \xa9\n${cellLef(macro('INV', { a: `${A} # the \xb5 pin`, extra: '  WHATEVER 1 "two" ;\n' }))}`;
    const [tech, written] = write(read(TECH, latin1(cells)), byX);
    expect(written).toContain('RECT MASK 1 0.012 0.1 0.036 0.19 ;');
    const lines = (text) => text.split('\n').filter(Boolean);
    expect(lines(written.replaceAll(' MASK 1', '').replace(/UNITS[^]*END UNITS/, ''))).toEqual(lines(cells));
    expect(lines(tech)).toEqual(lines(TECH.replace('TYPE ROUTING ;', 'TYPE ROUTING ;\n  MASK 2 ;')));
  });

  it.each([
    ['RECT MASK 1 0.2 0.1 0.22 0.2 ;', 'RECT MASK 2 0.2 0.1 0.22 0.2 ;'],
    ['PATH 0.2 0.1 0.2 0.2 ;', 'PATH MASK 2 0.2 0.1 0.2 0.2 ;'],
    ['VIA MASK 110 0.2 0.1 V12 ;', 'VIA MASK 112 0.2 0.1 V12 ;'],
    ['VIA ITERATE 0.2 0.1 V12 DO 1 BY 2 STEP 0 0.1 ;', 'VIA ITERATE MASK 002 0.2 0.1 V12 DO 1 BY 2 STEP 0 0.1 ;'],
    [
      'RECT ITERATE 0.2 0.1 0.22 0.12 DO 1 BY 2 STEP 0 0.1 ;',
      'RECT MASK 2 ITERATE 0.2 0.1 0.22 0.12 DO 1 BY 2 STEP 0 0.1 ;',
    ],
    [
      'RECT ITERATE 0.12 0.1 0.14 0.2 DO 2 BY 1 STEP 0.05 0 ;',
      'RECT MASK 1 0.12 0.1 0.14 0.2 ;\n      RECT MASK 2 0.17 0.1 0.19 0.2 ;',
    ],
    [
      'VIA ITERATE 0.13 0.1 V12 DO 2 BY 1 STEP 0.05 0 ;',
      'VIA MASK 001 0.13 0.1 V12 ;\n      VIA MASK 002 0.18 0.1 V12 ;',
    ],
  ])('gives %s its masks', (geometry, expected) => {
    const lef = read(TECH, cellLef(macro('INV', { extra: obs(geometry) })));
    const written = write(lef, byX);
    expect(written[1]).toContain(expected);
    expect(read(...written).macros[0].cell).toEqual(byX(lef.macros[0].cell));
  });

  it('draws out a via whose masks no digits can give', () => {
    const lef = read(TECH + DOUBLE, withA('VIA 0.1 0.1 D ; RECT 0 0.1 0.02 0.2 ;'));
    const alike = (cell) => mapShapes(cell, (shapes) => shapes.map((shape) => ({ ...shape, mask: 1 })));
    const written = write(lef, alike);
    expect(written[1]).not.toContain('VIA');
    expect(withAreas(read(...written).macros[0].cell)).toEqual(withAreas(alike(lef.macros[0].cell)));
  });

  it('gives a macro with no statement its FIXEDMASK and edge types', () => {
    const fixed = (cell) => ({ ...cell, fixedMask: true, edgeTypes: [{ side: 'left', name: 'SW1' }] });
    const lef = read(TECH, 'MACRO E END E');
    expect(read(...write(lef, fixed)).macros[0].cell).toEqual(fixed(lef.macros[0].cell));
  });

  it('puts each definition after those that it may name, and extensions last', () => {
    const extension = 'BEGINEXT "x" ENDEXT\n';
    const lef = read(
      `${TECH}MAXVIASTACK 4 ;\n${extension}`,
      'FIXEDMASK ;\nLAYER M3 TYPE MASTERSLICE ; END M3\n',
      withA('VIA 0 0 D ;') + extension,
      `${DOUBLE}SITE other SIZE 1 BY 1 ; END other\n${macro('BUF')}`,
    );
    const keywords = (text) => text.match(/^(?!END)[A-Z]+/gm).join(' ');
    expect(write(lef).map(keywords)).toEqual([
      'VERSION UNITS MANUFACTURINGGRID FIXEDMASK SITE LAYER LAYER LAYER LAYER VIA MAXVIASTACK BEGINEXT',
      'VERSION UNITS VIA SITE MACRO MACRO BEGINEXT',
    ]);
  });

  it('keeps the bus characters, property values and comments of each file that it merges', () => {
    const file = (name, characters) =>
      `VERSION 5.8 ;\n# About ${name}\nVERSION 5.8 ;\nBUSBITCHARS "${characters}" ;\n` +
      `PROPERTYDEFINITIONS LIBRARY origin STRING "${name}" ; END PROPERTYDEFINITIONS\n${macro(name)}`;
    const written = write(read(TECH, file('INV', '[]'), file('BUF', '<>')));
    expect(written[1]).toMatch(/"\[\]"[^]*"INV"[^]*"BUF"[^]*END INV[^]*"<>"[^]*MACRO BUF[^]*About INV\n# About BUF/);
    expect(write(read(...written))).toEqual(written);
  });

  it('leaves nothing of an older version that a reader of 5.8 refuses', () => {
    const old = CELLS.replace('5.8 ;', '5.4.1 ;\nNAMESCASESENSITIVE OFF ;').replace('END INV', 'END inv');
    expect(write(read(TECH, old))[1]).toMatch(/^VERSION 5.8 ;\nNAMESCASESENSITIVE ON ;[^]*END INV\n/);
  });

  it('adds shapes under an ORIGIN, and raises the version', () => {
    const lef = read(TECH, CELLS.replace('ORIGIN 0 0', 'ORIGIN 0.1 0').replace('5.8', '5.6'));
    const add = (cell) =>
      mapShapes(cell, (shapes, pin) => (pin?.name === 'A' ? [...shapes, m1([100, 150, 130, 160], 2)] : shapes));
    const written = write(lef, add);
    expect(written[1]).toMatch(/^VERSION 5.8 ;[^]*RECT MASK 2 0 0.15 0.03 0.16 ;/);
    expect(read(...written).macros[0].cell).toEqual(add(lef.macros[0].cell));
  });

  it("replaces its own edge types and table entries, and keeps the user's", () => {
    const table =
      'PROPERTYDEFINITIONS\n LIBRARY LEF58_CELLEDGESPACINGTABLE STRING "CELLEDGESPACINGTABLE\n EDGETYPE G1 G1 EXACT 0.1 EDGETYPE SW9 SW9 0.2 ;" ;\nEND PROPERTYDEFINITIONS\n';
    const lef = read(
      TECH,
      table,
      cellLef(macro('INV', { extra: 'PROPERTY LEF58_EDGETYPE "EDGETYPE TOP G1 RANGE 0 1 ; EDGETYPE LEFT SW9 ;" ;\n' })),
    );
    const edgeTypes = [{ side: 'left', name: 'SW1', row: 2 }];
    const written = write(lef, (cell) => ({ ...cell, edgeTypes }), [{ a: 'SW1', b: 'SW1', spacing: fromNm(48) }]);
    expect(written[0]).toContain('"CELLEDGESPACINGTABLE\n    EDGETYPE G1 G1 EXACT 0.1\n    EDGETYPE SW1 SW1 0.048 ;"');
    expect(written[1]).toMatch(
      /MACRO LEF58_EDGETYPE STRING ;[^]*"EDGETYPE TOP G1 RANGE 0 1 ; EDGETYPE LEFT SW1 CELLROW 2 ;"/,
    );
    expect(read(...written).macros[0].cell.edgeTypes).toEqual(edgeTypes);
    expect(write(read(...written))).toEqual(written);
  });
});

it.each([
  ['VPB', 'LAYER nwell TYPE MASTERSLICE ; END nwell', '', 'power'],
  ['B', 'LAYER deep TYPE MASTERSLICE ; PROPERTY LEF58_TYPE "TYPE PWELL ;" ; END deep', 'USE SIGNAL ;', 'ground'],
  ['VNB', 'LAYER body TYPE MASTERSLICE ; END body', '', 'ground'],
  ['G', 'LAYER poly TYPE MASTERSLICE ; END poly', '', 'signal'],
])('takes pin %s, which lies on no metal, for a supply only on a well', (name, layer, use, wanted) => {
  const extra = `PIN ${name} ${use} PORT LAYER ${layer.split(' ')[1]} ; RECT 0 0 0.1 0.1 ; END END ${name}\n`;
  const { macros } = read(TECH.replace('LAYER M1', `${layer}\nLAYER M1`), cellLef(macro('INV', { extra })));
  expect(macros[0].cell.pins.at(-1).use).toBe(wanted);
});
