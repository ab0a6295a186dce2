import { describe, expect, it } from 'vitest';
import { toNm } from '../../../src-main/base/units.ts';
import { cellsOf } from '../../../src-main/tools/masks/inputs.ts';
import { chooseLayers } from '../../../src-main/tools/masks/target/layer-choice.ts';
import { targetOf } from '../../../src-main/tools/masks/target/target.ts';
import { cellLef, drawn, gds, macro, METAL, obs, source, TECH } from '../../support/files.ts';

/** Each rectangle in nm, and then its mask if it has one. */
const listed = ({ rects, masks }) =>
  rects.map((rect, i) => [...rect.map(toNm), ...(masks?.[i] ? [masks[i]] : [])].join(' ')).sort();

const STACK = `VERSION 5.8 ;
UNITS DATABASE MICRONS 1000 ; END UNITS
LAYER M1 TYPE ROUTING ; DIRECTION VERTICAL ; WIDTH 0.02 ;
  PROPERTY LEF58_WIDTH "WIDTH 0.03 WRONGDIRECTION ;" ; END M1
LAYER V1 TYPE CUT ; END V1
LAYER M2 TYPE ROUTING ; DIRECTION HORIZONTAL ; WIDTH 0.04 ; MASK 3 ; END M2
VIA V12 LAYER M1 ; RECT -0.01 -0.02 0.01 0.02 ; LAYER V1 ; RECT -0.01 -0.005 0.01 0.005 ;
  LAYER M2 ; RECT -0.03 -0.01 0.05 0.01 ; END V12
NONDEFAULTRULE THICK LAYER M2 WIDTH 0.1 ; END M2 END THICK
MACRO C CLASS CORE ; SIZE 0.2 BY 0.1 ; OBS LAYER M2 ; RECT MASK 2 0.01 0.02 0.05 0.03 ; END END C
END LIBRARY`;

it('takes a comma in --layer as part of a name, if a layer has that name', () => {
  const layers = ['a', 'b', 'a,b'].map((name) => ({ name, type: 'routing' }));
  const names = (text) => chooseLayers(text, layers, []).map(({ name }) => name);
  expect([names('a,b'), names('b, a')]).toEqual([['a,b'], ['b', 'a']]);
});

it('takes the shapes on a second number of a mapped layer, in a GDSII given alone', () => {
  const bytes = gds.library({ TOP: [gds.rect(METAL[0]), gds.rect(METAL[1], [19, 4])] });
  const from = { gds: [source(bytes, 'in.gds')], layerMap: source('M#1 NET 19 0 # wires\nM#1 SPNET 19 4#rails\n') };
  expect(listed(targetOf(from, { layer: 'M#1' }).sheets[0])).toEqual(['12 100 36 190', '60 100 84 190']);
});

it('takes the shapes that lie only on the number of a mask, locked or not', () => {
  const bytes = gds.library({ TOP: METAL.map((corners, i) => gds.rect(corners, [19, [0, 11, 12, 13][i]])) });
  const colors = ['', '11 mask1Color locked', '12 mask2Color locked', '13 mask1Color unlocked'];
  const map = colors.map((more) => `M1 drawing 19 ${more || 0}`).join('\n');
  const [sheet] = targetOf({ gds: [source(bytes, 'in.gds')], layerMap: source(map) }, { layer: 'M1' }).sheets;
  expect(listed(sheet)).toEqual(['0 -12 240 12 2', '0 276 240 300 1', '12 100 36 190', '60 100 84 190 1']);
});

it('gives the masks of a layer of three as each digit of MASKSHIFT says', () => {
  const rects = [1, 2, 3].map((mask) => `RECT MASK ${mask} 0.0${mask} 0 0.0${mask}5 0.01 ;`).join(' ');
  const loaded = cellsOf({ lef: [source(STACK.replace(/RECT MASK 2[^;]*;/, rects))], gds: [], rules: 'auto' });
  const masksUnder = (shift) => {
    const components = `COMPONENTS 1 ;\n- u C + MASKSHIFT ${shift} + PLACED ( 0 0 ) N ;\nEND COMPONENTS`;
    const def = source(
      `DESIGN d ;\nUNITS DISTANCE MICRONS 1000 ;\nCOMPONENTMASKSHIFT M2 M1 ;\n${components}\nEND DESIGN`,
    );
    return targetOf({ loaded, def }, { layer: 'M2' }).sheets[0].masks.join('');
  };
  expect(['0', '10', '20', '30', '40', '0051'].map(masksUnder)).toEqual(['123', '231', '312', '132', '321', '213']);
  expect(() => masksUnder('60')).toThrow(/shifts M2 by 6, but 3 masks allow at most 5/);
  expect(() => masksUnder('2')).toThrow(/shifts M1 by 2/);
});

function design(body, layer = 'M2', choice = {}) {
  const def = `DESIGN d ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 900 900 ) ;\n${body}\nEND DESIGN\n`;
  const loaded = cellsOf({ lef: [source(STACK)], gds: [], rules: 'auto' });
  return listed(targetOf({ loaded, def: source(def, 'd.def') }, { layer, ...choice }).sheets[0]);
}
const section = (name, item) => `${name} 1 ;\n- ${item} ;\nEND ${name}\n`;
const net = (wiring) => section('NETS', `n ${wiring}`);
const special = (wiring) => section('SPECIALNETS', `VDD ( * VDD ) ${wiring} + USE POWER`);
const WIDE = section('NONDEFAULTRULES', 'W + HARDSPACING + LAYER M2 WIDTH 60 WIREEXT 50');
const ARRAY = '+ VIARULE R + CUTSIZE 10 10 + LAYERS M1 V1 M2 + CUTSPACING 10 10 + ENCLOSURE 1 2 3 4 + ROWCOL 2 2';

describe('a layer of a DEF', () => {
  it.each([
    ['a bend', net('+ ROUTED M2 ( 0 0 ) ( 100 * ) ( * 200 )'), ['-20 -20 120 20', '80 -20 120 220']],
    ['extensions', net('+ FIXED M2 ( 100 0 5 ) ( 0 * 0 )'), ['0 -20 105 20']],
    ['a change of layer', net('+ ROUTED M1 ( 0 0 ) V12 ( 100 * )'), ['-20 -20 120 20', '-30 -10 50 10']],
    ['a turned via with masks', net('+ ROUTED M1 ( 0 0 ) MASK 312 V12 W'), ['-10 -30 10 50 3']],
    ['a patch', net('+ ROUTED M2 ( 50 50 ) MASK 2 RECT ( -5 0 10 7 )'), ['45 50 60 57 2']],
    ['VIRTUAL', net('+ ROUTED M2 ( 0 0 ) VIRTUAL ( 70 70 ) MASK 1 ( 90 * )'), ['50 50 110 90 1']],
    ["the LEF's rule", net('+ NONDEFAULTRULE THICK + ROUTED M2 ( 0 0 ) ( 100 0 )'), ['-50 -50 150 50']],
    [
      'a rule named last, and TAPER',
      WIDE + net('+ ROUTED M2 ( 0 0 ) ( 9 0 ) NEW M2 TAPER ( 0 0 ) ( 9 0 ) + NONDEFAULTRULE W'),
      ['-20 -20 29 20', '-50 -30 59 30'],
    ],
    ['TAPERRULE', WIDE + net('+ ROUTED M2 TAPERRULE W ( 0 0 ) ( 9 0 )'), ['-50 -30 59 30']],
    ['a subnet', net('+ SUBNET s ( VPIN a ) NONDEFAULTRULE THICK ROUTED M2 ( 0 0 ) ( 9 0 )'), ['-50 -50 59 50']],
    [
      'a square style',
      section('STYLES', 'STYLE 1 ( 5 5 ) ( 5 -5 ) ( -5 -5 ) ( -5 5 )') + net('+ ROUTED M2 STYLE 1 ( 0 0 ) ( 9 0 )'),
      ['-5 -5 14 5'],
    ],
    ['a special wire', special('+ ROUTED M2 10 + SHAPE RING ( 0 0 ) ( 90 0 ) ( * 50 )'), ['0 -5 95 5', '85 -5 95 50']],
    [
      'special shapes',
      special('+ FIXED + MASK 1 + RECT M2 ( 0 0 ) ( 5 5 ) + POLYGON M2 ( 0 10 ) ( 9 * ) ( * 20 ) ( 0 * )'),
      ['0 0 5 5 1', '0 10 9 20'],
    ],
    ['special vias', special('+ VIA V12 S ( 0 0 ) ( 0 100 )'), ['-50 -10 30 10', '-50 90 30 110']],
    ['a via array', special('+ ROUTED M1 0 ( 0 0 ) V12 DO 1 BY 2 STEP 0 50'), ['-30 -10 50 10', '-30 40 50 60']],
    [
      'a pin',
      section('PINS', 'p + NET n + PORT + LAYER M2 MASK 1 ( 0 0 ) ( 10 30 ) + FIXED ( 50 50 ) E'),
      ['50 40 80 50 1'],
    ],
    ['a fill', section('FILLS', 'LAYER M2 + MASK 2 + OPC RECT ( 0 0 ) ( 5 5 )'), ['0 0 5 5 2']],
    ['a turned instance', section('COMPONENTS', 'u C + PLACED ( 100 100 ) W'), ['170 110 180 150 2']],
    [
      'shifted masks',
      `COMPONENTMASKSHIFT M2 M1 ;\n${section('COMPONENTS', 'u C + MASKSHIFT 20 + PLACED ( 0 0 ) N')}`,
      ['10 20 50 30 1'],
    ],
  ])('has %s', (_, body, expected) => expect(design(body)).toEqual(expected.toSorted()));

  it('has the cuts of a generated via that its pattern keeps', () => {
    const body = section('VIAS', `G ${ARRAY} + ORIGIN 100 0 + PATTERN 1_C_1_4`) + net('+ ROUTED M1 ( 0 0 ) G');
    expect(design(body, 'V1')).toEqual(['105 -15 115 -5', '105 5 115 15', '85 -15 95 -5']);
    expect(design(body)).toEqual(['82 -19 118 19']);
  });

  it('has wider wires against the direction of the layer', () =>
    expect(design(net('+ ROUTED M1 ( 0 0 ) ( 50 0 )'), 'M1')).toEqual(['-10 -15 60 15']));

  it('drops its masks for --recolor', () =>
    expect(design(net('+ ROUTED M2 ( 0 0 ) MASK 1 ( 9 0 )'), 'm2', { recolor: true })).toEqual(['-20 -20 29 20']));

  it.each([
    [net('+ ROUTED M2 ( 0 0 ) ( 9 9 )'), /d.def:5: there is a slanted shape on M2 at \(0, 0\)/],
    [special('+ POLYGON M2 ( 0 0 ) ( 5 0 ) ( 5 9 ) ( 9 9 ) ( 9 4 ) ( 0 4 )'), /d.def:5: .*self-crossing/],
    [net('+ ROUTED M2 ( 0 0 ) V13'), /d.def:5: .*via "V13"[^]*V12/],
    [net('+ ROUTED M1 ( 0 0 ) ( 0 9 )'), /M2 is empty in d.def.\nThere are shapes on M1/],
  ])('refuses %s', (body, message) => expect(() => design(body)).toThrow(message));

  it('names the layers that there are', () =>
    expect(() => design('', 'M9')).toThrow(/no layer "M9".\nThe layers are M1, V1 and M2/));
});

describe('a layer of a GDSII', () => {
  const box = gds.rect([0, 0, 10, 20]);
  const layout = (cells, choice = {}, more = {}) =>
    listed(targetOf({ gds: [source(gds.library(cells), 'in.gds')], ...more }, { layer: '19/0', ...choice }).sheets[0]);

  it('is flattened, whatever is on other layers', () => {
    const cells = {
      LEAF: [box, gds.rect([0, 0, 5, 5], [7, 0])],
      ROW: [gds.array('LEAF', 2, 1, [0, 0, 200, 0, 0, 0])],
      TOP: [gds.ref('ROW', [1000, 0], { angle: 90, mag: 2 })],
    };
    expect(layout(cells)).toEqual(['960 0 1000 20', '960 200 1000 220']);
    expect(layout(cells, { top: 'LEAF', layer: '19/0, 7/0' })).toEqual(['0 0 10 20', '0 0 5 5']);
    expect(layout(cells, { top: 'LEAF', layer: 'poly' }, { layerMap: source('poly 7/0') })).toEqual(['0 0 5 5']);
  });

  it('takes its masks from datatypes 101 to 104', () => {
    expect(layout({ TOP: [box, gds.rect([0, 0, 10, 20], [19, 103])] })).toEqual(['0 0 10 20 3']);
    expect(layout({ TOP: [gds.rect([0, 0, 10, 20], [19, 101])] })).toEqual(['0 0 10 20 1']);
  });

  it('may have a hole with a cut line', () =>
    expect(
      layout({ TOP: [gds.polygon([0, 0, 9, 0, 9, 9, 0, 9, 0, 3, 3, 3, 3, 6, 6, 6, 6, 3, 0, 3, 0, 0])] }),
    ).toHaveLength(4));

  it.each([
    [{ A: [box], B: [box] }, /top cell is ambiguous.*A and B.\n.*--top/],
    [{ A: [gds.rect([0, 0, 5, 5], [7, 1])] }, /19\/0 is empty.*\nThere are shapes on 7\/1/],
    [{ A: [gds.polygon([1, 2, 9, 2, 9, 9, 1, 2])] }, /byte \d+: cell A has a slanted shape on 19\/0 at \(1, 2\)/],
    [{ A: [gds.polygon([0, 0, 5, 0, 5, 9, 9, 9, 9, 4, 0, 4, 0, 0])] }, /self-crossing/],
    [{ A: [box], B: [gds.ref('A', [0, 0], { angle: 45 })] }, /places A at 45°/],
    [{ A: [gds.ref('B', [0, 0])] }, /no GDSII file defines/],
    [{ A: [box], B: [gds.array('A', 30000, 30000, [0, 0, 30000, 0, 0, 30000])] }, /more than 10,000,000 shapes/],
  ])('refuses bad layout %#', (cells, message) => expect(() => layout(cells)).toThrow(message));
});

describe('a layer of a library', () => {
  const slanted = { extra: obs('POLYGON 0.1 0.1 0.2 0.1 0.2 0.2 ;') };
  const lef = [source(TECH), source(cellLef(macro('A'), macro('B', slanted)))];

  it('unites both views, and goes on after a slanted cell', () => {
    const layout = gds.library({ A: drawn([...METAL, [120, 100, 144, 190]]) });
    const loaded = cellsOf({ lef, gds: [source(layout)], rules: 'auto' });
    const { sheets, skipped, gds: numbers } = targetOf({ loaded }, { layer: 'M1' });
    expect(sheets.map(listed)).toEqual([[...METAL, [120, 100, 144, 190]].map((rect) => rect.join(' ')).sort()]);
    expect(skipped).toMatchObject([{ name: 'B', reason: 'its LEF has a slanted shape on M1 at (100, 100) nm.' }]);
    expect(numbers).toEqual([{ name: 'M1', layer: 19, datatype: 0 }]);
    expect(() => targetOf({ loaded }, { layer: '19/0', cells: ['B'] })).toThrow(/B: .*slanted/);
  });
});
