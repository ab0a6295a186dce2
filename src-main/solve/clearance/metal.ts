// A cell's shapes on the routing, cut and implant layers, as its surroundings meet them.
import { groupBy, range } from '../../base/collections.ts';
import { allShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { CellGeometry, Supply } from '../../db/cell.ts';
import { contains, heightOf, meets, touches, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { featuresOf, runsOf } from '../../geometry/region.ts';
import { applyToRect } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';

export interface Metal {
  layer: string;
  rect: Rect;
  mask?: number;
  /** Those of its sides that may be line ends, as indices into `rect`. */
  ends: readonly number[];
}

export interface CellMetal extends Metal {
  /** The index of the pin that it is joined to. */
  pin?: number;
  supply?: Supply;
  /** It runs along the row, on into the neighbours: a rail's strap, or an implant from side to side. */
  strap: boolean;
}

export const EVERY_SIDE = range(4);

/** Each feature of both views, as its longest rectangles. Those on `maskless` layers are given no mask. */
export function metalOf(cell: CellGeometry, layers: ReadonlySet<string>, maskless: string): CellMetal[] {
  const { pins, width, height } = cell;
  const spans = (rect: Rect): boolean => rect[0] <= 0 && rect[2] >= width;
  const isOnBorder = (rect: Rect): boolean => rect[1] <= 0 || rect[3] >= height;
  const isAlongRail = (rect: Rect): boolean =>
    spans(rect) || (isOnBorder(rect) && (rect[0] <= 0 || rect[2] >= width) && widthOf(rect) > heightOf(rect));
  const shapes = allShapes(cell).filter(({ layer }) => layers.has(layer));
  return [...groupBy(shapes, ({ layer }) => layer)].flatMap(([layer, drawn]) =>
    featuresOf(rectsOf(drawn)).flatMap((feature) => {
      let index = pins.findIndex((pin) => meets(rectsOf(onLayer(pin.shapes, layer)), feature));
      // Where a rail is on several layers, the LEF may name only one of them.
      if (index < 0) {
        const outer = feature.filter(isOnBorder);
        index = pins.findIndex(({ use, shapes: own }) => use !== 'signal' && meets(rectsOf(own), outer));
      }
      const use = pins[index]?.use;
      const supply = use === 'signal' ? undefined : use;
      const runs = runsOf(feature);
      return runs.map((rect) => ({
        layer,
        rect,
        mask: layer === maskless ? undefined : drawn.find(({ mask, rects }) => mask && meets(rects, [rect]))?.mask,
        ends: endsOf(rect, runs),
        pin: index < 0 ? undefined : index,
        supply,
        strap: supply ? isAlongRail(rect) : spans(rect),
      }));
    }),
  );
}

/** A side is a line end unless other metal carries on from it, ahead or to a side. */
export function endsOf(rect: Rect, runs: readonly Rect[]): number[] {
  return EVERY_SIDE.filter((side) => {
    const edge = rect.with((side + 2) % 4, rect[side]) as unknown as Rect;
    const [along, across] = [side % 2, 1 - (side % 2)];
    const carriesOn = (other: Rect): boolean =>
      other[across] < rect[across] ||
      other[across + 2] > rect[across + 2] ||
      (side < 2 ? other[along] < rect[side] : other[along + 2] > rect[side]);
    return !runs.some((other) => !contains(rect, other) && touches(other, edge) && carriesOn(other));
  });
}

export function placeMetal<T extends Metal>(metal: T, transform: Transform): T {
  const [xx, xy, yx, yy] = transform;
  const turn = (side: number): number => {
    const [x, y] = side % 2 === 0 ? [side - 1, 0] : [0, side - 2];
    const [u, v] = [xx * x + xy * y, yx * x + yy * y];
    return u !== 0 ? u + 1 : v + 2;
  };
  return { ...metal, rect: applyToRect(transform, metal.rect), ends: metal.ends.map(turn) };
}
