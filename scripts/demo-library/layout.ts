// Turns a plan into rectangles, in nm. LEF and GDSII are both written from these, so they cannot differ.
import { around, boundsOf, centreOf, contains, grow, rectOf } from '../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../src-main/geometry/rect.ts';
import { union } from '../../src-main/geometry/region.ts';
import type { Plan } from './plan.ts';
import { CUT, EDGE_MARGIN, HEIGHT, OVERHANG, PITCH, RAIL_WIDTH, SITE_WIDTH, TRACKS_OF, WIDTH } from './process.ts';
import type { LayerName } from './process.ts';

export interface Shape {
  layer: LayerName;
  rect: Rect;
  /** Only on M1, V1 and M2. */
  net?: string;
}

export interface Layout {
  plan: Plan;
  width: number;
  shapes: Shape[];
  /** Every pin, power and ground included, with a point on its M1. */
  pins: { name: string; label: Point }[];
}

const DUMMY = '|';
const UNCONTACTED = '.';
const POLY_END = 30;

const words = (text: string): string[] => text.split(' ').filter(Boolean);
const at = (column: number, track: number): Point => [column * PITCH, (track + 0.5) * PITCH];
const cutAt = (column: number, track: number): Rect => around(at(column, track), CUT / 2);
const on = (layer: LayerName, rects: Rect[], net?: string): Shape[] => rects.map((rect) => ({ layer, rect, net }));

export function layoutOf(plan: Plan): Layout {
  const width = words(plan.p).length * SITE_WIDTH;
  const m1 = wiresOf(plan, width);
  const signals = [...(plan.inputs ?? []), ...(plan.output ? [plan.output] : [])];
  return {
    plan,
    width,
    shapes: [
      ...on('outline', [[0, 0, width, HEIGHT]]),
      ...on('nwell', [[0, HEIGHT / 2, width, HEIGHT + RAIL_WIDTH / 2]]),
      ...diffusionOf(plan, 'n', m1),
      ...diffusionOf(plan, 'p', m1),
      ...gatesOf(plan, m1),
      ...m1,
      ...strapsOf(plan),
    ],
    pins: [
      ...signals.map((name) => ({ name, label: centreOf(m1.find(({ net }) => net === name)!.rect) })),
      { name: 'VDD', label: [width / 2, HEIGHT - RAIL_WIDTH / 4] },
      { name: 'VSS', label: [width / 2, RAIL_WIDTH / 4] },
    ],
  };
}

function wiresOf({ m1 }: Plan, width: number): Shape[] {
  const inset = EDGE_MARGIN + WIDTH / 2;
  const pointOf = (text: string): Point => {
    const [column, track] = text.split(',').map(Number);
    const [x, y] = at(column, track);
    return [Math.min(Math.max(x, inset), width - inset), y];
  };
  const segmentsOf = (path: string): Rect[] => {
    const points = words(path).map(pointOf);
    return points.slice(1).map((point, i) => grow(rectOf(points[i], point), WIDTH / 2));
  };
  const rail = (y: number): Rect => [0, y - RAIL_WIDTH / 2, width, y + RAIL_WIDTH / 2];
  return [
    ...on('M1', [rail(HEIGHT)], 'VDD'),
    ...on('M1', [rail(0)], 'VSS'),
    ...Object.entries(m1).flatMap(([net, paths]) => on('M1', paths.split(';').flatMap(segmentsOf), net)),
  ];
}

/** The contacts that `net`'s M1 would cover on these tracks of a column. */
const contactsUnder = (m1: Shape[], net: string, column: number, tracks: number[]): Rect[] =>
  tracks
    .map((track) => cutAt(column, track))
    .filter((cut) => m1.some((wire) => wire.net === net && contains(wire.rect, cut)));

function diffusionOf(plan: Plan, type: 'n' | 'p', m1: Shape[]): Shape[] {
  const tracks = TRACKS_OF[type];
  const activeOver = (first: number, last: number): Rect =>
    grow(boundsOf([cutAt(first, tracks[0]), cutAt(last, tracks.at(-1)!)]), OVERHANG);
  const channels = words(plan.gates).flatMap((gate, i) => (gate === DUMMY ? [] : [activeOver(2 * i + 1, 2 * i + 3)]));
  const contacted = words(plan[type]).flatMap((net, i) => (net === UNCONTACTED ? [] : [{ net, column: 2 * i + 1 }]));
  const islands = contacted.map(({ column }) => activeOver(column, column));
  const contacts = contacted.flatMap(({ net, column }) => contactsUnder(m1, net, column, tracks));
  return [...on('active', union([...channels, ...islands])), ...on('contact', contacts)];
}

/** Each side of the cell has a dummy, which it shares with its neighbour. */
function gatesOf({ gates }: Plan, m1: Shape[]): Shape[] {
  const { nGate, pGate } = TRACKS_OF;
  return [DUMMY, ...words(gates), DUMMY].flatMap((gate, i) => {
    const [x] = at(2 * i, 0);
    const stripe = (net: string, y0: number, y1: number, tracks: number[]): Shape[] => [
      ...on('poly', [[x - WIDTH / 2, y0, x + WIDTH / 2, y1]]),
      ...on('contact', contactsUnder(m1, net, 2 * i, tracks).slice(0, 1)),
    ];
    const [p, n] = gate.split('/');
    if (!n) return stripe(gate, POLY_END, HEIGHT - POLY_END, [nGate[1], ...pGate, nGate[0]]);
    return [
      ...stripe(n, POLY_END, (HEIGHT - WIDTH) / 2, nGate),
      ...stripe(p, (HEIGHT + WIDTH) / 2, HEIGHT - POLY_END, pGate.toReversed()),
    ];
  });
}

function strapsOf({ m2 = [] }: Plan): Shape[] {
  return m2.flatMap(([net, track, columns]) => {
    const vias = columns.map((column) => cutAt(column, track));
    return [...on('V1', vias, net), ...on('M2', [grow(boundsOf(vias), OVERHANG, (WIDTH - CUT) / 2)], net)];
  });
}
