// The finer points of DEF's wiring, on which KLayout is no judge.
import { describe, expect, it } from 'vitest';
import { toNm } from '../../src-main/base/units.ts';
import { readPlacement } from '../../src-main/formats/def/read.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';
import { source } from '../support/files.ts';
import { paintedBy, STACK } from './def-fixtures.ts';

function painted(body, layer = 'M2', stack = STACK) {
  const lef = readLef([source(stack)]);
  const cells = lef.macros.map(({ cell }) => cell);
  const text = `DESIGN d ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 900 900 ) ;\n${body}END DESIGN\n`;
  const def = readPlacement(source(text, 'd.def'), { technology: lef.technology, cells });
  const layers = lef.technology.layers.filter(({ name }) => name === layer);
  const { shapes: drawn, ...more } = paintedBy(def, lef, layers);
  const shapes = drawn.map(({ rect, mask }) => [...rect.map(toNm), ...(mask ? [mask] : [])].join(' '));
  return { shapes, ...more };
}

const section = (name, ...items) =>
  `${name} ${items.length} ;\n${items.map((item) => `- ${item} ;\n`).join('')}END ${name}\n`;
const net = (wiring) => section('NETS', `n ${wiring}`);
const special = (wiring) => section('SPECIALNETS', `VDD ${wiring}`);
const generated = (more) =>
  section('VIAS', `G + VIARULE R + CUTSIZE 10 10 + LAYERS M1 V1 M2 + CUTSPACING 10 10 + ENCLOSURE 0 0 0 0 ${more}`);
const GATE = section('COMPONENTS', 'u GATE + MASKSHIFT 1 + PLACED ( 0 0 ) N');

describe('a layer has', () => {
  it.each([
    [
      "the net's rule again after a tapered wire's via",
      net('+ NONDEFAULTRULE THICK + ROUTED M1 TAPER ( 0 0 ) V12 ( 100 * )'),
      ['-30 -10 50 10', '-50 -50 150 50'],
    ],
    [
      'the extension that a repeated point gives',
      net('+ ROUTED M1 ( 0 0 ) V12 ( * * 70 ) ( * 100 )'),
      ['-30 -10 50 10', '-20 -70 20 120'],
    ],
    ['a dot for a wire of no length', net('+ ROUTED M2 ( 0 0 ) ( 0 0 )'), ['-20 -20 20 20']],
    [
      'a special wire that is flush where it runs straight on',
      special('+ ROUTED M2 40 ( 0 0 ) ( 90 * ) ( 95 * )'),
      ['0 -20 90 20', '90 -20 95 20'],
    ],
    [
      'a wire whose style is a line',
      section('STYLES', 'STYLE 1 ( 0 9 ) ( 0 -9 )') + special('+ ROUTED M2 18 + STYLE 1 ( 0 0 ) ( 50 0 )'),
      ['0 -9 50 9'],
    ],
    [
      "a special via's masks",
      special('+ MASK 300 + VIA V12 ( 0 0 ) + VIA V12 ( 0 50 )'),
      ['-30 -10 50 10 3', '-30 40 50 60'],
    ],
    [
      "a pin's vias and polygons",
      section(
        'PINS',
        'p + NET n + VIA V12 MASK 200 ( 100 0 ) + POLYGON M2 ( 0 0 ) ( 9 * ) ( * 5 ) ( 0 * ) + COVER ( 200 200 ) S',
      ),
      ['50 190 130 210 2', '191 195 200 200'],
    ],
    [
      'the vias of a fill',
      section('FILLS', 'VIA V12 + MASK 100 + OPC ( 0 0 ) ( * 50 )'),
      ['-30 -10 50 10 1', '-30 40 50 60 1'],
    ],
  ])('%s', (_, body, expected) => expect(painted(body).shapes).toEqual(expected));

  it.each([
    ['a checkerboard', generated('+ ROWCOL 2 3'), '212121'],
    ['a checkerboard with a gap', generated('+ ROWCOL 2 3 + PATTERN 1_A_1_R1E'), '22121'],
    ['rows', generated('+ ROWCOL 2 3 + PATTERN 2_E_MR'), '222111'],
    ['columns', generated('+ ROWCOL 2 3 + PATTERN 2_E_MC'), '212212'],
    [
      'a checkerboard of drawn cuts',
      section('VIAS', 'G + RECT V1 ( 9 0 ) ( 12 3 ) + RECT V1 ( 0 0 ) ( 3 3 ) + RECT V1 ( 0 9 ) ( 3 12 )'),
      '121',
    ],
  ])('cuts that alternate in %s', (_, via, masks) => {
    const { shapes } = painted(via + net('+ ROUTED M1 ( 0 0 ) MASK 20 G'), 'V1');
    expect(shapes.map((shape) => shape.at(-1)).join('')).toBe(masks);
  });

  it("a via's masks only where its digits give some, whatever its definition has", () => {
    const via = section(
      'VIAS',
      'G + RECT M1 + MASK 2 ( 0 0 ) ( 9 9 ) + RECT V1 + MASK 2 ( 0 0 ) ( 9 9 ) + RECT M2 ( 0 0 ) ( 9 9 )',
    );
    const on = (layer, mask) => painted(via + net(`+ ROUTED M1 ( 0 0 ) ${mask} G`), layer).shapes[0];
    expect([on('M1', ''), on('V1', ''), on('M1', 'MASK 10')]).toEqual(Array(3).fill('0 0 9 9'));
    expect(on('V1', 'MASK 10')).toBe('0 0 9 9 1');
  });

  it('cuts that alternate by rows in a generated via of the LEF', () => {
    const sizes = 'CUTSIZE 0.01 0.01 ; LAYERS M1 V1 M2 ; CUTSPACING 0.01 0.01 ; ENCLOSURE 0 0 0 0 ;';
    const lef = STACK.replace('MACRO', `VIA L VIARULE R ; ${sizes} ROWCOL 2 2 ; PATTERN 2_C_MR ; END L\nMACRO`);
    const { shapes } = painted(net('+ ROUTED M1 ( 0 0 ) MASK 20 L'), 'V1', lef);
    expect(shapes.map((shape) => shape.at(-1)).join('')).toBe('2211');
  });

  it('a wide wire without its slots', () => {
    const slots = section('SLOTS', 'LAYER M2 RECT ( 10 -50 ) ( 20 20 )');
    const { shapes } = painted(special('+ ROUTED M2 100 ( 0 0 ) ( 200 0 )') + slots);
    expect(shapes.sort()).toEqual(['0 -50 10 20', '0 20 200 50', '20 -50 200 20']);
  });

  it('its shapes whatever the rows, the names and the connections', () => {
    const twice = section('COMPONENTS', 'u GATE + MASKSHIFT 1 + PLACED ( 0 0 ) N', 'u GATE + PLACED ( 200 0 ) N');
    const { shapes } = painted(`ROW r other 0 0 E ;\nCOMPONENTMASKSHIFT M1 ;\n${twice}${net('( v Q )')}`, 'M1');
    expect(shapes).toEqual(['20 50 40 200 2', '120 100 140 300 1', '220 50 240 200 1', '320 100 340 300 2']);
  });

  it('the masks that a master fixes, and a note of the shift', () => {
    const { shapes, notes } = painted(
      `COMPONENTMASKSHIFT M1 ;\n${GATE}`,
      'M1',
      STACK.replace('CLASS CORE ; SIZE 0.2', 'FIXEDMASK ; SIZE 0.2'),
    );
    expect([shapes, notes]).toEqual([
      ['20 50 40 200 1', '120 100 140 300 2'],
      ['MASKSHIFT is not applied where the master has FIXEDMASK: u.'],
    ]);
  });

  it('bounds that hold what lies outside the die', () => {
    const { bounds, notes } = painted(net('+ ROUTED M2 ( 1000 0 ) ( 2000 0 )'));
    expect([bounds.map(toNm), notes]).toEqual([
      [0, -20, 2020, 900],
      ['Outside the die, and taken all the same: 1 shape.'],
    ]);
  });

  it('notes of what is left out', () => {
    const pins = section('PINS', 'p + NET n + LAYER M2 ( 0 0 ) ( 9 9 )', 'q + NET n + LAYER M1 ( 0 0 ) ( 9 9 )');
    expect(painted(pins).notes).toEqual(['Left out, since they are not placed: the shapes of 1 pin, p.']);
  });
});

it.each([
  [special('+ RECTT M2 ( 0 0 ) ( 9 9 )'), /\nDid you mean RECT/],
  [special('+ USE POWER RECT M2 ( 0 0 ) ( 9 9 )'), /expected "\+" or ";"/],
  [special('+ RECT M2 ( 0 0 ) ( 9 0 ) ( 9 9 ) ( 0 9 )'), /expected ";"/],
  [special('+ MASK a + RECT M2 ( 0 0 ) ( 9 9 )'), /"a" is no mask number/],
  [special('+ ROUTED M2 -10 ( 0 0 ) ( 9 0 )'), /expected a size of 0 or more/],
  [special('+ ROUTED M2 0.0025 ( 0 0 ) ( 9 0 )'), /does not round/],
  [special('+ ROUTED M2 0 ( 0 0 ) V12 DO 1.5 BY 2 STEP 9 9'), /expected a whole number of 1 or more/],
  [net('+ ROUTED M2 ( * 0 ) ( 9 0 )'), /no point of its statement comes before it/],
  [section('PINS', 'p + NET n + LAYR M2 ( 0 0 ) ( 9 9 )'), /\nDid you mean LAYER/],
  [section('PINS', 'p + NET n + FIXED ( 0 0 ) N + FIXED ( 9 9 ) N'), /placed twice/],
  [section('NONDEFAULTRULES', 'W + LAYER M2 WIDHT 60'), /expected WIDTH, .* but found "WIDHT"/],
  [
    net('+ ROUTED M2 TAPERRULE W ( 0 0 ) ( 9 0 )') + section('NONDEFAULTRULES', 'W + LAYER M2 WIDTH 0'),
    /gives this wire on M2 a WIDTH/,
  ],
  [generated('+ ROWCOL 3 3 + PATTERN 2_E'), /via G has a PATTERN that does not give 3 by 3 cuts/],
  [generated('+ ROWCOL 1 5 + PATTERN 1_F'), /via G has a PATTERN/],
  [generated('+ RECT M2 ( 0 0 ) ( 9 9 )'), /via G is generated/],
  [section('VIAS', 'G + CUTSIZE 10 10'), /via G is generated/],
  [section('VIAS', 'G + RECT M2 ( 0 0 ) ( 9 9 )', 'G + RECT M2 ( 0 0 ) ( 9 8 )'), /via G is defined twice/],
])('refuses what would lose or change metal, case %#', (body, message) => {
  expect(() => painted(body)).toThrow(message);
  expect(() => painted(body)).toThrow(/^d\.def:[56]: /);
});

it("an implant under a via's bottom metal takes no part in its masks or in the path", () => {
  const stack = STACK.replace('LAYER M1 TYPE', 'LAYER IMP TYPE IMPLANT ; END IMP\n$&').replace(
    'VIA V12',
    '$& LAYER IMP ; RECT -0.05 -0.05 0.05 0.05 ;',
  );
  const { shapes } = painted(net('+ ROUTED M2 ( 0 0 ) MASK 102 V12 ( * 100 )'), 'M1', stack);
  expect(shapes).toEqual(['-10 -20 10 20 2', '-10 -10 10 110']);
});
