// The pictures of a placed design.
import { groupBy, range } from '../../base/collections.ts';
import type { Markup } from '../../base/markup.ts';
import { allShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { footprintOf, isFiller, isPlaced, outlineOf, placing, rowRect } from '../../db/design.ts';
import type { Design, Instance } from '../../db/design.ts';
import { MASK_RANGE, masksUpTo } from '../../db/rules.ts';
import { around, boundsOf, grow, heightOf, overlaps, widthOf } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { intersect, union } from '../../geometry/region.ts';
import { applyToRect } from '../../geometry/transform.ts';
import { maskStyle } from '../library/scenes.ts';
import { scenePicture } from '../parts.ts';
import { area, atLeast } from '../scene.ts';
import type { Item, Scene } from '../scene.ts';
import { Tally } from './heat.ts';
import type { JudgedDesign } from './json.ts';

/** Beyond this many, cells are shown as a density, and conflicts are gathered into squares. */
const MAX_DRAWN = 4000;
const BINS = 72;
const DIE_PIXELS = 540;

/** What the pictures of a design show: its rows and its cells. */
export function extentOf({ rows, instances }: Design, cells: readonly Cell[]): Rect {
  const outlines = instances.filter(isPlaced).map((instance) => outlineOf(instance, cells[instance.master]));
  const bounds = boundsOf([...rows.map(rowRect), ...outlines]);
  return Number.isFinite(bounds[0]) ? grow(bounds, widthOf(bounds) / 100) : [0, 0, 1, 1];
}

export function diePicture(
  caption: string,
  { design, verdict }: JudgedDesign,
  cells: readonly Cell[],
  bounds: Rect,
  isChanged?: (instance: Instance) => boolean,
): Markup {
  const conflicts = [...verdict.conflicts.centres, ...verdict.accessConflicts.centres];
  const fillers = cells.map(isFiller);
  const placed = design.instances.filter(isPlaced);
  const logic = placed.filter(({ master }) => cells[master].inRows && !fillers[master]);
  const macros = placed.filter(({ master }) => !cells[master].inRows);
  const outlines = (instances: readonly Instance[]): Rect[] =>
    instances.flatMap((instance) => footprintOf(instance, cells[instance.master]));
  const extent = Math.max(widthOf(bounds), heightOf(bounds));
  const size = extent / BINS;

  const drawn = (): Item[] => {
    const inset = (rects: Rect[]): Rect[] => rects.map((rect) => grow(rect, -Math.min(size / 16, widthOf(rect) / 8)));
    return [
      area('pin', inset(outlines(logic.filter((instance) => !isChanged?.(instance))))),
      area('moved', inset(outlines(logic.filter((instance) => isChanged?.(instance))))),
    ];
  };
  const density = (): Item[] => {
    const covered = new Tally(bounds, size);
    for (const { x, y, master } of logic) covered.add(x, y, cells[master].width * cells[master].height);
    return covered.items('density', size ** 2, bounds);
  };
  const items = [
    area('outline', [bounds]),
    ...(logic.length <= MAX_DRAWN ? drawn() : density()),
    area('obstacle', [...outlines(macros), ...design.blockages]),
    area('conflict', conflictMarks(conflicts, bounds, size)),
  ];
  return scenePicture(caption, { bounds, items }, extent / DIE_PIXELS);
}

/** A dot for each x and y or, if they are many, a square for each bin, whose area shows their number. */
function conflictMarks(centres: readonly number[], bounds: Rect, size: number): Rect[] {
  const points = range(centres.length / 2).map((i): Point => [centres[2 * i], centres[2 * i + 1]]);
  if (points.length <= MAX_DRAWN) return points.map((point) => around(point, size / 3));
  const indexOf = (point: Point, axis: 0 | 1): number => Math.floor((point[axis] - bounds[axis]) / size);
  const middle = (point: Point, axis: 0 | 1): number => bounds[axis] + (indexOf(point, axis) + 0.5) * size;
  const bins = [...groupBy(points, (point) => indexOf(point, 0) + (BINS + 1) * indexOf(point, 1)).values()];
  const most = Math.max(...bins.map(({ length }) => length));
  return bins.map((bin) => around([middle(bin[0], 0), middle(bin[0], 1)], (size / 2) * Math.sqrt(bin.length / most)));
}

/** The masks of the cells in a window, with these places marked. */
export function closeUpScene(
  design: Design,
  cells: readonly Cell[],
  layer: string,
  window: Rect,
  marks: readonly Rect[],
): Scene {
  const outline = (instance: Instance): Rect => outlineOf(instance, cells[instance.master]);
  const inRows = design.instances.filter((instance) => isPlaced(instance) && cells[instance.master].inRows);
  const shown = inRows.filter((instance) => overlaps(outline(instance), window));
  const clip = (rects: Rect[]): Rect[] => intersect(rects, [window]);
  const onMask = (mask: number): Rect[] =>
    shown.flatMap(({ master, orientation, x, y }) =>
      rectsOf(onLayer(allShapes(cells[master]), layer).filter((shape) => shape.mask === mask)).map((rect) =>
        applyToRect(placing(cells[master], orientation, x, y), rect),
      ),
    );
  const outlines = shown.map((instance) => clip([outline(instance)]));
  return {
    bounds: window,
    items: [
      ...shown.map(({ name, master, orientation }, i) =>
        area('outline', outlines[i], `${name} (${cells[master].name}, ${orientation})`),
      ),
      ...masksUpTo(MASK_RANGE[1]).map((mask) => area(maskStyle('mask', mask), clip(union(onMask(mask))))),
      area('conflict', clip(marks.map((rect) => atLeast(rect, heightOf(window) / 30)))),
    ],
  };
}
