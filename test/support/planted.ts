// A clean, coloured library and a routed design of it, as data that a test may spoil before they are written and checked.
import { call } from './call.ts';
import { RULES_JSON } from './cells.ts';
import { folderWith, gds } from './files.ts';

export const TECH = `VERSION 5.8 ;
UNITS DATABASE MICRONS 2000 ; END UNITS
MANUFACTURINGGRID 0.001 ;
PROPERTYDEFINITIONS
  LIBRARY LEF58_CELLEDGESPACINGTABLE STRING "CELLEDGESPACINGTABLE EDGETYPE NOISY NOISY 0.096 EDGETYPE SW1 SW1 0.048 ;" ;
END PROPERTYDEFINITIONS
SITE core CLASS CORE ; SIZE 0.048 BY 0.288 ; END core
LAYER VTH TYPE IMPLANT ; WIDTH 0.144 ; END VTH
LAYER VTL TYPE IMPLANT ; WIDTH 0.144 ; END VTL
LAYER M1 TYPE ROUTING ; MASK 2 ; DIRECTION VERTICAL ; PITCH 0.048 ; WIDTH 0.024 ; AREA 0.0009 ;
  SPACING 0.024 ; SPACING 0.03 ENDOFLINE 0.025 WITHIN 0.002 ; END M1
LAYER V1 TYPE CUT ; MASK 2 ; WIDTH 0.024 ; SPACING 0.024 ; ENCLOSURE BELOW 0 0.002 ; ENCLOSURE ABOVE 0.006 0 ; END V1
LAYER M2 TYPE ROUTING ; MASK 2 ; DIRECTION HORIZONTAL ; PITCH 0.048 ; WIDTH 0.024 ; AREA 0.001 ; MAXWIDTH 0.15 ;
  MINENCLOSEDAREA 0.001 ; SPACING 0.032 ENDOFLINE 0.025 WITHIN 0.002 ;
  SPACINGTABLE PARALLELRUNLENGTH 0 0.08 WIDTH 0 0.024 0.024 WIDTH 0.05 0.024 0.04 ; END M2
LAYER V2 TYPE CUT ; WIDTH 0.024 ; SPACING 0.06 CENTERTOCENTER ; END V2
LAYER M3 TYPE ROUTING ; MASK 2 ; DIRECTION VERTICAL ; PITCH 0.048 ; WIDTH 0.024 ; SPACING 0.024 ;
  PROPERTY LEF58_SPACING "SPACING 0.05 SAMEMASK ;" ;
  PROPERTY LEF58_EOLKEEPOUT "EOLKEEPOUT 0.025 EXTENSION 0 0 0.04 ;" ; END M3
VIA V12 DEFAULT LAYER M1 ; RECT -0.012 -0.014 0.012 0.014 ; LAYER V1 ; RECT -0.012 -0.012 0.012 0.012 ;
  LAYER M2 ; RECT -0.018 -0.012 0.018 0.012 ; END V12
VIA BARE LAYER M1 ; RECT -0.012 -0.014 0.012 0.014 ; LAYER V1 ; RECT -0.012 -0.012 0.012 0.012 ;
  LAYER M2 ; RECT -0.012 -0.012 0.012 0.012 ; END BARE
VIA V23 DEFAULT LAYER M2 ; RECT -0.018 -0.012 0.018 0.012 ; LAYER V2 ; RECT -0.012 -0.012 0.012 0.012 ;
  LAYER M3 ; RECT -0.012 -0.018 0.012 0.018 ; END V23
END LIBRARY
`;

const NUMBERS = { M1: 19, V1: 21, M2: 20, V2: 25, M3: 30 };
const LAYER_MAP = Object.entries(NUMBERS)
  .map(([name, number]) => `${name} drawing ${number} 0\n`)
  .join('');

/** `only` names the one view that has it. */
export const box = (layer, rect, more = {}) => ({ layer, rect, ...more });

export function master(name, sites, boxes = [], implant = 'VTH') {
  const width = 48 * sites;
  return {
    name,
    width,
    symmetry: 'X Y',
    kind: 'CORE',
    edges: '',
    pins: boxes.length > 0 ? ['A', 'Y', 'VSS', 'VDD'] : ['VSS', 'VDD'],
    boxes: [
      ...boxes,
      box('M1', [0, -12, width, 12], { pin: 'VSS', mask: 1 }),
      box('M1', [0, 276, width, 300], { pin: 'VDD', mask: 1 }),
      box(implant, [0, 0, width, 288]),
    ],
  };
}

/** Twelve sites, with pin A about x = 72 and pin Y about x = 168. The right half is empty. */
export const gate = (name) =>
  master(name, 12, [
    box('M1', [60, 80, 84, 210], { pin: 'A', mask: 1 }),
    box('M1', [156, 80, 180, 210], { pin: 'Y', mask: 2 }),
  ]);

const microns = (lengths) => lengths.map((nm) => nm / 1000).join(' ');

export function lefOf({ name, width, symmetry, kind, edges, pins, boxes, mustJoin = {} }) {
  const shapesOf = (pin) =>
    boxes
      .filter((each) => each.pin === pin && each.only !== 'gds')
      .map(({ layer, rect, mask }) => `LAYER ${layer} ; RECT ${mask ? `MASK ${mask} ` : ''}${microns(rect)} ;`)
      .join('\n');
  const port = (pin) => (shapesOf(pin) ? `PORT\n${shapesOf(pin)}\nEND` : '');
  const use = (pin) => ({ VSS: 'GROUND', VDD: 'POWER' })[pin] ?? 'SIGNAL';
  return `MACRO ${name}
CLASS ${kind} ; FIXEDMASK ; SIZE ${width / 1000} BY 0.288 ; SYMMETRY ${symmetry} ; SITE core ;
${edges && `PROPERTY LEF58_EDGETYPE "EDGETYPE BOTH ${edges} ;" ;`}
${pins.map((pin) => `PIN ${pin} USE ${use(pin)} ; ${mustJoin[pin] ? `MUSTJOIN ${mustJoin[pin]} ; ` : ''}${port(pin)}\nEND ${pin}`).join('\n')}
OBS\n${shapesOf(undefined)}\nEND
END ${name}\n`;
}

/** In units of half a nm, as the LEF. */
const gdsOf = ({ boxes }) =>
  boxes.flatMap(({ layer, rect, mask, gdsMask = mask, only }) => {
    const datatypes = NUMBERS[layer] && only !== 'lef' ? [0, ...(gdsMask ? [100 + gdsMask] : [])] : [];
    return datatypes.map((datatype) =>
      gds.rect(
        rect.map((nm) => 2 * nm),
        [NUMBERS[layer], datatype],
      ),
    );
  });

/**
 * Gates u0 and u1 stand side by side from `x`, and u2 above u0. Net n joins Y of u0 to A of u1 on M2, at y = 120. Net m
 * joins A of u0 to A of u2 by way of M3. The die is free from `x` + 1200 on.
 */
export const design = (x) => ({
  x,
  rows: ['N', 'FS'],
  before: '',
  after: '',
  components: {
    u0: `G0 + PLACED ( ${x} 0 ) N`,
    u1: `G1 + PLACED ( ${x + 576} 0 ) N`,
    u2: `G2 + PLACED ( ${x} 288 ) FS`,
  },
  special: {
    VSS: '( * VSS ) + USE GROUND + ROUTED M1 24 ( 0 0 ) ( 2880 * ) NEW M1 24 ( 0 576 ) ( 2880 * )',
    VDD: '( * VDD ) + USE POWER + ROUTED M1 24 ( 0 288 ) ( 2880 * )',
  },
  nets: {
    n: `( u0 Y ) ( u1 A ) + ROUTED M2 ( ${x + 168} 120 ) ( ${x + 648} * ) NEW M1 ( ${x + 168} 120 ) V12 NEW M1 ( ${x + 648} 120 ) V12`,
    m:
      `( u0 A ) ( u2 A ) + ROUTED M3 ( ${x + 72} 168 ) ( * 408 )` +
      [168, 408].map((y) => ` NEW M2 ( ${x + 40} ${y} ) ( ${x + 72} * ) V23 NEW M1 ( ${x + 72} ${y} ) V12`).join(''),
  },
});

export function defOf({ rows, before, after, components, special, nets }) {
  const section = (keyword, items) =>
    `${keyword} ${Object.keys(items).length} ;\n${Object.entries(items)
      .map(([name, text]) => `- ${name} ${text} ;\n`)
      .join('')}END ${keyword}\n`;
  return `VERSION 5.8 ;\nDESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 2880 576 ) ;
${rows.map((facing, i) => `ROW r${i} core 0 ${288 * i} ${facing} DO 60 BY 1 STEP 48 0 ;\n`).join('')}${before}
${section('COMPONENTS', components)}${after}
${section('SPECIALNETS', special)}${section('NETS', nets)}END DESIGN\n`;
}

/** The files, and the arguments that name them. */
export function written(masters, placed?, files = {}) {
  const path = folderWith({
    'tech.lef': TECH,
    'cells.lef': masters.map(lefOf).join(''),
    'cells.gds': gds.library(Object.fromEntries(masters.map((each) => [each.name, gdsOf(each)])), 0.5),
    'layers.map': LAYER_MAP,
    'rules.json': JSON.stringify(RULES_JSON),
    ...(placed && { 'design.def': defOf(placed) }),
    ...files,
  });
  const args = {
    lef: [path('tech.lef'), path('cells.lef')],
    gds: [path('cells.gds')],
    layerMap: path('layers.map'),
    rules: path('rules.json'),
    ...(placed && { def: path('design.def') }),
    ...(files['waivers.json'] && { waivers: path('waivers.json') }),
  };
  return { path, args };
}

export const checked = (masters, placed?, files?, more = {}) =>
  call('check', { ...written(masters, placed, files).args, ...more });
