// The pictures of a placed design.
import { range } from '../../base/collections.ts';
import { allShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { footprintOf, isFiller, isPlaced, outlineOf, placing, rowEnd } from '../../db/design.ts';
import type { Design, Instance } from '../../db/design.ts';
import { around, boundsOf, grow, heightOf, overlaps, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { subtract, union } from '../../geometry/region.ts';
import { applyToRect } from '../../geometry/transform.ts';
import { area, atLeast } from '../scene.ts';
import type { Item, Scene } from '../scene.ts';

/** Beyond this many, cells are shown as a density, and conflicts are gathered into squares. */
const MAX_DRAWN = 4000;
const BINS = 72;

/** What the pictures of a design show: its rows and its cells. */
export function extentOf({ rows, instances }: Design, cells: readonly Cell[]): Rect {
  const rects = rows.map((row): Rect => [row.x, row.y, rowEnd(row), row.y + row.height]);
  const bounds = boundsOf([
    ...rects,
    ...instances.filter(isPlaced).map((instance) => outlineOf(instance, cells[instance.master])),
  ]);
  return Number.isFinite(bounds[0]) ? grow(bounds, widthOf(bounds) / 100) : [0, 0, 1, 1];
}

/** `conflicts` holds x and y in turn. */
export function dieScene(
  design: Design,
  cells: readonly Cell[],
  bounds: Rect,
  conflicts: readonly number[],
  isChanged?: (instance: Instance) => boolean,
): Scene {
  const fillers = cells.map(isFiller);
  const placed = design.instances.filter(isPlaced);
  const logic = placed.filter(({ master }) => cells[master].inRows && !fillers[master]);
  const outlines = (instances: readonly Instance[]): Rect[] =>
    instances.flatMap((instance) => footprintOf(instance, cells[instance.master]));
  const size = Math.max(widthOf(bounds), heightOf(bounds)) / BINS;
  const binOf = (x: number, y: number): number =>
    Math.floor((x - bounds[0]) / size) + (BINS + 1) * Math.floor((y - bounds[1]) / size);
  const square = (bin: number): Rect =>
    around(
      [bounds[0] + ((bin % (BINS + 1)) + 0.5) * size, bounds[1] + (Math.floor(bin / (BINS + 1)) + 0.5) * size],
      size / 2,
    );
  const bins = range((BINS + 1) ** 2);

  const drawn = (): Item[] => {
    const inset = (rects: Rect[]): Rect[] => rects.map((rect) => grow(rect, -Math.min(size / 16, widthOf(rect) / 8)));
    return [
      area('pin', inset(outlines(logic.filter((instance) => !isChanged?.(instance))))),
      area('moved', inset(outlines(logic.filter((instance) => isChanged?.(instance))))),
    ];
  };
  const density = (): Item[] => {
    const covered = new Float64Array(bins.length);
    for (const { x, y, master } of logic) covered[binOf(x, y)] += cells[master].width * cells[master].height;
    const level = (bin: number): number => Math.min(4, Math.ceil((4 * covered[bin]) / size ** 2));
    return ([1, 2, 3, 4] as const).map((shade) =>
      area(`density${shade}`, bins.filter((bin) => level(bin) === shade).map(square)),
    );
  };
  const points = range(conflicts.length / 2).map((i) => [conflicts[2 * i], conflicts[2 * i + 1]] as const);
  const tally = new Float64Array(bins.length);
  for (const point of points) tally[binOf(...point)]++;
  const most = tally.reduce((a, b) => Math.max(a, b), 1);
  const marks =
    points.length <= MAX_DRAWN
      ? points.map((point) => around(point, size / 3))
      : bins
          .filter((bin) => tally[bin] > 0)
          .map((bin) => grow(square(bin), (size / 2) * (Math.sqrt(tally[bin] / most) - 1)));
  const blocks = placed.filter(({ master }) => !cells[master].inRows);
  return {
    bounds,
    items: [
      area('outline', [bounds]),
      ...(logic.length <= MAX_DRAWN ? drawn() : density()),
      area('obstacle', [...outlines(blocks), ...design.blockages]),
      area('conflict', marks),
    ],
  };
}

/** The masks of the cells in a window, with these places marked. */
export function closeUpScene(
  design: Design,
  cells: readonly Cell[],
  layer: string,
  window: Rect,
  marks: readonly Rect[],
): Scene {
  const shown = design.instances.filter(
    (instance) =>
      isPlaced(instance) &&
      cells[instance.master].inRows &&
      overlaps(outlineOf(instance, cells[instance.master]), window),
  );
  const clip = (rects: Rect[]): Rect[] => subtract(rects, subtract(rects, [window]));
  const onMask = (mask: number): Rect[] =>
    shown.flatMap(({ master, orientation, x, y }) =>
      rectsOf(onLayer(allShapes(cells[master]), layer).filter((shape) => shape.mask === mask)).map((rect) =>
        applyToRect(placing(cells[master], orientation, x, y), rect),
      ),
    );
  const outlines = shown.map((instance) => clip([outlineOf(instance, cells[instance.master])]));
  return {
    bounds: window,
    items: [
      ...shown.map(({ name, master, orientation }, i) =>
        area('outline', outlines[i], `${name} (${cells[master].name}, ${orientation})`),
      ),
      area('mask1', clip(union(onMask(1)))),
      area('mask2', clip(union(onMask(2)))),
      area('conflict', clip(marks.map((rect) => atLeast(rect, heightOf(window) / 30)))),
    ],
  };
}
