// The pictures of a routed design. However large it is, each has a bounded number of shapes.
import { groupBy, maxOf, range } from '../../../base/collections.ts';
import type { Content } from '../../../base/markup.ts';
import { count } from '../../../base/text.ts';
import { contactsOf } from '../../../check/placement/methods/figures.ts';
import { kindsOfWire } from '../../../db/patterning.ts';
import type { Patterning, RoutingMethod } from '../../../db/patterning.ts';
import type { Wire } from '../../../db/routing.ts';
import { masksUpTo } from '../../../db/rules.ts';
import {
  around,
  between,
  boundsOf,
  centreOf,
  contains,
  heightOf,
  overlaps,
  touches,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { histogram } from '../../../report/charts.ts';
import { Tally } from '../../../report/design/heat.ts';
import { maskStyle } from '../../../report/library/scenes.ts';
import type { Style } from '../../../report/palette.ts';
import { picture, scenePicture } from '../../../report/parts.ts';
import { area, atLeast, region } from '../../../report/scene.ts';
import type { Item } from '../../../report/scene.ts';
import type { Congestion, RouteResult } from '../model.ts';

/** Beyond this many shapes, a layer is shown as a density. */
const MAX_DRAWN = 3000;
const MAX_MARKS = 500;
const MAX_BARS = 14;
const BINS = 64;
const PIXELS = 525;
const CLOSE_UP_TRACKS = 36;

const TRIM_NAMES = ['mandrel', 'trim wire'];
const MASK_NAMES: Partial<Record<RoutingMethod, string[]>> = {
  panels: ['spacer'],
  planning: TRIM_NAMES,
  friendly: TRIM_NAMES,
  'two-color': ['mandrel', 'between mandrels'],
  directed: ['primary', 'secondary', 'tertiary'],
};

export function layerLegend(patterning: Patterning): Partial<Record<Style, string>> {
  const names = patterning.method && MASK_NAMES[patterning.method];
  const masks = masksUpTo(kindsOfWire(patterning)).map((mask): [Style, string] => [
    maskStyle('mask', mask),
    `mask ${mask}${names ? `: ${names[mask - 1]}` : ''}`,
  ]);
  return {
    ...Object.fromEntries(masks),
    ...(patterning.process === 'lele' && { overlap: 'stitch' }),
    fixed: 'no mask',
    obstacle: 'power grid',
    conflict: 'violation',
  };
}

export const CONGESTION_LEGEND = {
  heat1: 'over 25% of the tracks in use',
  heat2: 'over 50%',
  heat3: 'over 75%',
  heat4: 'over 100%',
};

const styleOf = ({ mask, special }: Wire): Style => (mask ? maskStyle('mask', mask) : special ? 'obstacle' : 'fixed');
const extentIn = (window: Rect): number => Math.max(widthOf(window), heightOf(window));

/** `draw` may give each mask's shapes an outline, which shows a bent wire as one. */
function wireItems(wires: readonly Wire[], window: Rect, draw: (style: Style, rects: Rect[]) => Item): Item[] {
  const shown = wires.filter(({ rect }) => overlaps(rect, window));
  const pixel = extentIn(window) / PIXELS;
  const clipped = ({ rect }: Wire): Rect => atLeast(between(rect, window), pixel / 2);
  const [first, second] = [1, 2].map((own) => shown.flatMap(({ mask, rect }) => (mask === own ? [rect] : [])));
  const stitches = contactsOf(first, second).map((contact) => atLeast(between(boundsOf(contact), window), 4 * pixel));
  return [
    ...[...groupBy(shown, styleOf)].map(([style, own]) => draw(style, own.map(clipped))),
    area('overlap', stitches),
  ];
}

const markItem = (marks: readonly Rect[], window: Rect): Item =>
  area(
    'conflict',
    marks
      .filter((rect) => touches(rect, window))
      .slice(0, MAX_MARKS)
      .map((rect) => around(centreOf(rect), extentIn(window) / 120)),
  );

/** The whole die. */
export function layerPicture(caption: string, wires: readonly Wire[], marks: readonly Rect[], bounds: Rect): Content {
  const density = (): Item[] => {
    const covered = new Tally(bounds, Math.ceil(extentIn(bounds) / BINS));
    for (const { rect } of wires) if (overlaps(rect, bounds)) covered.cover(between(rect, bounds));
    return covered.items('density', 0.5, bounds);
  };
  const isDrawn = wires.length <= MAX_DRAWN;
  const items = [
    area('outline', [bounds]),
    ...(isDrawn ? wireItems(wires, bounds, area) : density()),
    markItem(marks, bounds),
  ];
  return scenePicture(isDrawn ? caption : `${caption}, as a density`, { bounds, items }, extentIn(bounds) / PIXELS);
}

/** Around the first violation, or else around the middle wire. `cuts` are the vias that lie on it. */
export function closeUp(
  caption: string,
  wires: readonly Wire[],
  cuts: readonly Wire[],
  marks: readonly Rect[],
  pitch: number,
): Content {
  if (wires.length === 0) return false;
  const middle = (axis: 0 | 1): number => Float64Array.from(wires, ({ rect }) => rect[axis]).sort()[wires.length >> 1];
  const bounds = around(marks.length > 0 ? centreOf(marks[0]) : [middle(0), middle(1)], (CLOSE_UP_TRACKS * pitch) / 2);
  const vias = [
    ...groupBy(
      cuts.filter(({ rect }) => contains(bounds, rect)),
      ({ mask }) => mask,
    ),
  ].map(([mask, own]) =>
    area(
      mask === 1 ? 'via1' : mask === 2 ? 'via2' : 'via',
      own.map(({ rect }) => rect),
    ),
  );
  const items = [area('outline', [bounds]), ...wireItems(wires, bounds, region), ...vias, markItem(marks, bounds)];
  return scenePicture(caption, { bounds, items }, extentIn(bounds) / PIXELS);
}

/** Each square shows the worst of the global router's cells in it. */
export function congestionPicture({ xs, ys, use }: Congestion): Content {
  const [columns, rows] = [xs.length - 1, ys.length - 1];
  if (columns < 1 || rows < 1) return false;
  const step = Math.ceil(Math.max(columns, rows) / BINS);
  const shades: Rect[][] = [[], [], [], []];
  for (let row = 0; row < rows; row += step)
    for (let column = 0; column < columns; column += step) {
      const [right, top] = [Math.min(columns, column + step), Math.min(rows, row + step)];
      const within = range(top - row).flatMap((i) =>
        use.slice((row + i) * columns + column, (row + i) * columns + right),
      );
      const shade = Math.min(4, Math.ceil(4 * maxOf(within, Number)) - 1);
      if (shade > 0) shades[shade - 1].push([xs[column], ys[row], xs[right], ys[top]]);
    }
  const bounds: Rect = [xs[0], ys[0], xs[columns], ys[rows]];
  const items = [
    area('outline', [bounds]),
    ...([1, 2, 3, 4] as const).map((shade) => area(`heat${shade}`, shades[shade - 1])),
  ];
  const caption = `The tracks that global routing uses; at the worst place, ${count(Math.round(100 * maxOf(use, Number)))}%`;
  return scenePicture(caption, { bounds, items }, extentIn(bounds) / PIXELS);
}

/** Of many passes, the first ones and the last are shown. */
export function convergenceChart(passes: RouteResult['passes']): Content {
  const shown = [...passes.keys()].filter((i) => i < MAX_BARS - 1 || i === passes.length - 1);
  const values = shown.map((i) => passes[i].violations);
  const chart = histogram(
    shown.map((i) => String(i + 1)),
    [{ name: 'violations', style: 'after', values }],
  );
  return passes.length > 0 && picture('The violations that are left after each pass of detailed routing', chart);
}
