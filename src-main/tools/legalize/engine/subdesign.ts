// A few rows of a design as a design of their own, so that the work on them does not grow with the die.
import { remember } from '../../../base/collections.ts';
import type { Cell } from '../../../db/cell.ts';
import { baseRows, outlineOf, rowRect } from '../../../db/design.ts';
import type { Design } from '../../../db/design.ts';
import type { Wired } from '../../../db/routing.ts';
import { pinCentres } from '../../../db/wirelength.ts';
import { mergeIntervals } from '../../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../../geometry/rect.ts';

export interface Subdesign {
  design: Design;
  /** For each of its instances, the index in the whole design. */
  indices: number[];
}

/** Rows outside the bands of y are blocked. Instances within `margin` of a band are kept, as fixed neighbours. */
export function subdesignOf(design: Design, cells: readonly Cell[], bands: Interval[], margin: number): Subdesign {
  const merged = mergeIntervals(bands);
  const isInside = ([, y0, , y1]: Rect): boolean => merged.some(([lo, hi]) => lo <= y0 && y1 <= hi);
  const isNear = ([, y0, , y1]: Rect): boolean => merged.some(([lo, hi]) => lo - margin < y1 && y0 < hi + margin);
  const indices: number[] = [];
  const instances = design.instances.flatMap((instance, index) => {
    const outline = outlineOf(instance, cells[instance.master]);
    if (instance.unplaced || (!instance.halo && !isNear(outline))) return [];
    indices.push(index);
    return [isInside(outline) ? instance : { ...instance, fixed: true }];
  });
  const rows = baseRows(design.rows).map(rowRect);
  const blockages = [...design.blockages, ...rows.filter((rect) => !isInside(rect))];
  const movable = new Map(indices.flatMap((index, i) => (instances[i].fixed ? [] : [[index, i] as const])));
  const near = <T extends Wired>(wired: T): T => ({
    ...wired,
    wires: wired.wires.filter(({ rect }) => isNear(rect)),
    vias: wired.vias.filter(({ x, y }) => isNear([x, y, x, y])),
  });
  const given = design.routing;
  const routing = given && { ...given, nets: given.nets.map(near), fills: near(given.fills) };
  return { indices, design: { ...design, instances, routing, blockages, ...netsOf(design, cells, movable) } };
}

/** Renumbers the movable instances. Every other terminal of their nets becomes a port, and other nets get none. */
function netsOf(
  { nets, ports, instances }: Design,
  cells: readonly Cell[],
  movable: ReadonlyMap<number, number>,
): Pick<Design, 'nets' | 'ports'> {
  const centres = new Map<string, Point[]>();
  const pointOf = (terminal: number): Point => {
    if (nets.instance[terminal] < 0) return ports[nets.pin[terminal]];
    const { master, orientation, x, y } = instances[nets.instance[terminal]];
    const pins = remember(centres, `${master} ${orientation}`, () => pinCentres(cells[master], orientation));
    const [dx, dy] = pins[nets.pin[terminal]];
    return [x + dx, y + dy];
  };
  const [first, instance, pin, points]: [number[], number[], number[], Point[]] = [[0], [], [], []];
  for (let net = 0; net + 1 < nets.first.length; net++) {
    const [from, to] = [nets.first[net], nets.first[net + 1]];
    const matters = nets.instance.subarray(from, to).some((index) => movable.has(index));
    for (let terminal = from; matters && terminal < to; terminal++) {
      const index = movable.get(nets.instance[terminal]);
      if (index === undefined && instances[nets.instance[terminal]]?.unplaced) continue;
      instance.push(index ?? -1);
      pin.push(index === undefined ? points.push(pointOf(terminal)) - 1 : nets.pin[terminal]);
    }
    first.push(pin.length);
  }
  return {
    nets: { first: Int32Array.from(first), instance: Int32Array.from(instance), pin: Int32Array.from(pin) },
    ports: points,
  };
}
