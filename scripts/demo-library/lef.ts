// The technology LEF and the cells' LEF.
import { fromNm, microns } from '../../src-main/base/units.ts';
import { around } from '../../src-main/geometry/rect.ts';
import type { Rect } from '../../src-main/geometry/rect.ts';
import type { Layout, Shape } from './layout.ts';
import type { Plan } from './plan.ts';
import { CUT, CUT_SPACE, HEIGHT, LINE_END_SPACE, MIN_LENGTH, OVERHANG, PITCH, SITE_WIDTH, WIDTH } from './process.ts';

const SITE = 'core';
const SIDE_ENCLOSURE = (WIDTH - CUT) / 2;
const HEADER = ['VERSION 5.8 ;', 'BUSBITCHARS "[]" ;', 'DIVIDERCHAR "/" ;'];

const um = (...lengths: number[]): string => lengths.map((nm) => microns(fromNm(nm))).join(' ');
const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const block = (open: string, body: string[], close = ''): string[] => [open, ...indent(body), `END ${close}`.trim()];
const onLayer = (layer: string, rects: Rect[]): string[] =>
  rects.length > 0 ? [`LAYER ${layer} ;`, ...indent(rects.map((rect) => `RECT ${um(...rect)} ;`))] : [];

const file = (title: string, sections: string[][]): string =>
  [[`# ${title}`, '# Written by scripts/demo-library.'], HEADER, ...sections, ['END LIBRARY']]
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');

function metal(name: string, direction: string, rules: string[]): string[] {
  const common = [
    'TYPE ROUTING ;',
    `DIRECTION ${direction} ;`,
    `PITCH ${um(PITCH)} ;`,
    // Vertical tracks lie on the cells' columns, horizontal ones half a pitch off the rails' middles.
    `OFFSET ${um(direction === 'VERTICAL' ? 0 : PITCH / 2)} ;`,
    `WIDTH ${um(WIDTH)} ;`,
    `AREA ${(WIDTH * MIN_LENGTH) / 1e6} ;`,
    `SPACING ${um(PITCH - WIDTH)} ;`,
  ];
  return block(`LAYER ${name}`, [...common, ...rules], name);
}

const cut = (name: string): string[] =>
  block(`LAYER ${name}`, ['TYPE CUT ;', `WIDTH ${um(CUT)} ;`, `SPACING ${um(CUT_SPACE)} ;`], name);

function via(name: string, enclosures: Record<string, [x: number, y: number]>): string[] {
  const pads = Object.entries(enclosures).flatMap(([layer, [x, y]]) =>
    onLayer(layer, [around([0, 0], CUT / 2 + x, CUT / 2 + y)]),
  );
  return block(`VIA ${name} DEFAULT`, pads, name);
}

export function techLef(): string {
  // M1 runs both ways, and so has no line-end rule.
  const lineEnd = [`SPACING ${um(LINE_END_SPACE)} ENDOFLINE ${um(WIDTH + 1)} WITHIN ${um(WIDTH / 2)} ;`];
  return file("Sidewall's demo technology: made up, and not for manufacture.", [
    block('UNITS', ['DATABASE MICRONS 1000 ;'], 'UNITS'),
    ['MANUFACTURINGGRID 0.001 ;'],
    metal('M1', 'VERTICAL', []),
    cut('V1'),
    metal('M2', 'HORIZONTAL', lineEnd),
    cut('V2'),
    metal('M3', 'VERTICAL', lineEnd),
    via('VIA12', { M1: [SIDE_ENCLOSURE, SIDE_ENCLOSURE], V1: [0, 0], M2: [OVERHANG, SIDE_ENCLOSURE] }),
    via('VIA23', { M2: [OVERHANG, SIDE_ENCLOSURE], V2: [0, 0], M3: [SIDE_ENCLOSURE, OVERHANG] }),
    block(`SITE ${SITE}`, ['CLASS CORE ;', 'SYMMETRY Y ;', `SIZE ${um(SITE_WIDTH)} BY ${um(HEIGHT)} ;`], SITE),
  ]);
}

export const cellsLef = (layouts: Layout[]): string => file("Sidewall's demo cells.", layouts.map(macro));

const geometry = (shapes: Shape[]): string[] =>
  ['M1', 'V1', 'M2'].flatMap((name) =>
    onLayer(
      name,
      shapes.filter(({ layer }) => layer === name).map(({ rect }) => rect),
    ),
  );

function roleOf(pin: string, { output, clock }: Plan): string[] {
  const supply = { VDD: 'POWER', VSS: 'GROUND' }[pin];
  if (supply) return ['DIRECTION INOUT ;', `USE ${supply} ;`, 'SHAPE ABUTMENT ;'];
  return [`DIRECTION ${pin === output ? 'OUTPUT' : 'INPUT'} ;`, `USE ${pin === clock ? 'CLOCK' : 'SIGNAL'} ;`];
}

function macro({ plan, width, shapes, pins }: Layout): string[] {
  const pin = (name: string): string[] =>
    block(
      `PIN ${name}`,
      [...roleOf(name, plan), ...block('PORT', geometry(shapes.filter(({ net }) => net === name)))],
      name,
    );
  const internal = geometry(shapes.filter(({ net }) => !pins.some(({ name }) => name === net)));
  const body = [
    `CLASS CORE${plan.subclass ? ` ${plan.subclass}` : ''} ;`,
    `FOREIGN ${plan.name} 0 0 ;`,
    'ORIGIN 0 0 ;',
    `SIZE ${um(width)} BY ${um(HEIGHT)} ;`,
    'SYMMETRY X Y ;',
    `SITE ${SITE} ;`,
    ...pins.flatMap(({ name }) => pin(name)),
    ...(internal.length > 0 ? block('OBS', internal) : []),
  ];
  return block(`MACRO ${plan.name}`, body, plan.name);
}
