// A large sheet from afar: how dense its layer is, and where its violations are.
import { sum } from '../../../base/collections.ts';
import { centreOf, heightOf, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { Tally } from '../../../report/design/heat.ts';
import { area, atLeast } from '../../../report/scene.ts';
import type { Item } from '../../../report/scene.ts';
import { rectsIn } from './sheet.ts';
import type { MaskLayout, DisplayLayer } from './sheet.ts';

export interface Overview {
  density: Item[];
  /** Few violations are marked one by one, and many make a heat map. */
  marks: Rect[];
  heat: Item[];
  /** The area that one shape has to itself, where there are any. */
  room: number;
}

const SQUARES = 96;
const MAX_MARKS = 600;

export const shapeCount = ({ shapes, violations, remarks }: MaskLayout): number =>
  sum([...Object.values(shapes), violations, remarks].map(({ length }) => length));

export function overviewOf(layout: MaskLayout): Overview {
  const { bounds } = layout;
  const size = Math.ceil(Math.max(widthOf(bounds), heightOf(bounds), 1) / SQUARES);
  const [metal, heat] = [new Tally(bounds, size), new Tally(bounds, size)];
  const [drawn, violations] = [rectsIn(layout, 'drawn'), rectsIn(layout, 'violations')];
  const isFew = violations.length <= MAX_MARKS;
  for (const rect of drawn) metal.cover(rect);
  for (const rect of violations) heat.add(...centreOf(rect));
  const occupied = new Set(drawn.map(([x, y]) => `${Math.floor(x / size)} ${Math.floor(y / size)}`)).size;
  return {
    density: metal.items('density', metal.most, bounds),
    marks: isFew ? violations : [],
    heat: isFew ? [] : heat.items('heat', heat.most, bounds),
    room: (occupied * size ** 2) / shapeCount(layout),
  };
}

export function overviewItems(
  { density, marks, heat }: Overview,
  bounds: Rect,
  pixel: number,
  shows: (layer: DisplayLayer) => boolean = () => true,
): Item[] {
  const dots = marks.map((rect) => atLeast(rect, 5 * pixel));
  return [
    area('outline', [bounds]),
    ...(shows('drawn') ? density : []),
    ...(shows('violations') ? [...heat, area('conflict', dots)] : []),
  ];
}
