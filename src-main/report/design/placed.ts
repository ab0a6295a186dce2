// Placed cells, in as much detail as their size on the screen allows.
import { sharedPieces } from '../../base/short-names.ts';
import { remember } from '../../base/collections.ts';
import type { Marker } from '../../check/placement/markers.ts';
import { allShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell, Shape } from '../../db/cell.ts';
import { footprintOf, isFiller, isMirrored, isUpright, outlineOf, placing } from '../../db/design.ts';
import type { Instance } from '../../db/design.ts';
import { boundsOf, centreOf, grow, holdsPoint, touches, widthOf } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { edgesAround, union } from '../../geometry/region.ts';
import { apply, applyToRect, invert } from '../../geometry/transform.ts';
import { MASK_STYLES } from '../library/scenes.ts';
import type { Style } from '../palette.ts';
import { area, atLeast, label, line } from '../scene.ts';
import type { Item, View } from '../scene.ts';

/** An instance as a view shows it. */
export interface Pose extends Instance {
  /** In the middle of a flip: the share of its width that shows. */
  squeeze?: number;
  changed?: boolean;
  locked?: boolean;
}

/** A master in one orientation: for no mask and for each mask, its metal and the edges of that. */
type MasterMetal = { rects: Rect[]; edges: Rect[] }[];

/** Rows at least this many pixels high get lines around their metal, and names. */
const CLOSE_ROW_PIXELS = 70;
const CHARACTER_PIXELS = 6.2;

export class PlacedCells {
  readonly cells: readonly Cell[];
  private readonly layer: string;
  /** By master. */
  private readonly shortNames: string[];
  private readonly fillers: boolean[];
  private readonly metals = new Map<string, MasterMetal>();

  /** `cells` have their masks on `layer`. */
  constructor(cells: readonly Cell[], layer: string) {
    this.cells = cells;
    this.layer = layer;
    const shared = sharedPieces(cells.map(({ name }) => name));
    this.shortNames = cells.map(({ name }) => name.replace(shared.get(name) ?? '', ''));
    this.fillers = cells.map(isFiller);
  }

  /** Merges these masters' metal now, rather than in the middle of a zoom. */
  prepare(masters: Iterable<number>): this {
    for (const master of masters) if (this.cells[master].inRows) this.masterMetal(master);
    return this;
  }

  /** One block for each cell. */
  blocks(poses: readonly Pose[], { pixel }: View): Item[] {
    const groups: Partial<Record<Style, Rect[]>> = { filler: [], instance: [], fixed: [], moved: [], obstacle: [] };
    for (const pose of poses) {
      const cell = this.cells[pose.master];
      // Neighbours stay apart, where there are pixels for it.
      const seam = Math.min(pixel / 2, cell.width / 8);
      if (!this.fillers[pose.master] || cell.height > 6 * pixel)
        for (const rect of footprintOf(pose, cell))
          groups[this.blockStyle(pose)]!.push(cell.footprint ? rect : grow(rect, -seam));
    }
    return Object.entries(groups).map(([style, rects]) => area(style as Style, rects));
  }

  /** Each cell's masks. */
  details(poses: readonly Pose[], { pixel }: View): Item[] {
    const isClose = (pose: Pose): boolean => this.cells[pose.master].height > CLOSE_ROW_PIXELS * pixel;
    const outlines = (list: readonly Pose[]): Rect[] => list.map((pose) => this.outline(pose));
    const [inRows, macros] = [true, false].map((wanted) => poses.filter((p) => this.cells[p.master].inRows === wanted));
    const logic = inRows.filter(({ master }) => !this.fillers[master]);
    const masks = MASK_STYLES.mask.flatMap((style, mask): Item[] => {
      const [rects, edges]: Rect[][] = [[], []];
      for (const pose of inRows) {
        const [metal, place] = [this.orientedMetal(pose)[mask], this.placer(pose)];
        for (const rect of metal.rects) rects.push(place(rect));
        if (isClose(pose) && !this.fillers[pose.master]) for (const edge of metal.edges) edges.push(place(edge));
      }
      return [{ kind: 'area', style, rects, edges }];
    });
    const obstacles = macros.flatMap((pose) => footprintOf(pose, this.cells[pose.master]));
    return [
      area('filler', outlines(inRows.filter(({ master }) => this.fillers[master]))),
      area('obstacle', obstacles),
      area('changed', outlines(logic.filter(({ changed }) => changed))),
      ...masks,
      area('frame', outlines(logic)),
      area('locked', outlines(logic.filter(({ locked, fixed }) => locked || fixed))),
      ...logic.filter(isClose).flatMap((pose) => this.names(pose, pixel)),
    ];
  }

  outline(pose: Pose): Rect {
    const { master, orientation } = pose;
    return this.placer(pose)(outlineOf({ x: 0, y: 0, orientation }, this.cells[master]));
  }

  /** Of the pin layer, where it lies on the die. */
  metalOf(pose: Pose): Rect[] {
    return this.orientedMetal(pose).flatMap(({ rects }) => rects.map(this.placer(pose)));
  }

  /** The master, and the shape at a point. `netOf` takes a pin's index. */
  describe(pose: Pose, point: Point, netOf?: (pin: number) => string | undefined): string[] {
    const [cell, { orientation }] = [this.cells[pose.master], pose];
    const [pin, shape] = [this.pinAt(pose, point), this.shapeAt(pose, point, allShapes(cell))];
    const net = pin >= 0 && netOf?.(pin);
    const owner = pin >= 0 ? `Pin ${cell.pins[pin].name}${net ? `, net ${net}` : ''}` : 'Inner net';
    return [`${cell.name}, facing ${orientation}`, ...(shape ? [`${owner}, mask ${shape.mask ?? 'none'}`] : [])];
  }

  /** Its index, or -1. */
  pinAt(pose: Pose, point: Point): number {
    return this.cells[pose.master].pins.findIndex(({ shapes }) => this.shapeAt(pose, point, shapes));
  }

  private shapeAt({ master, orientation, x, y }: Pose, point: Point, shapes: Shape[]): Shape | undefined {
    const probe = apply(invert(placing(this.cells[master], orientation, x, y)), point);
    return onLayer(shapes, this.layer).findLast(({ rects }) => holdsPoint(rects, probe));
  }

  private blockStyle({ master, fixed, locked, changed }: Pose): Style {
    if (!this.cells[master].inRows) return 'obstacle';
    return this.fillers[master] ? 'filler' : fixed || locked ? 'fixed' : changed ? 'moved' : 'instance';
  }

  /** The master's name, and a notch in the corner that is its origin, which shows how it faces. */
  private names(pose: Pose, pixel: number): Item[] {
    const outline = this.outline(pose);
    const room = Math.floor(widthOf(outline) / pixel / CHARACTER_PIXELS) - 1;
    const name = this.shortNames[pose.master];
    const [x, dx] = isMirrored(pose.orientation) ? [outline[2], -1] : [outline[0], 1];
    const [y, dy] = isUpright(pose.orientation) ? [outline[1], 1] : [outline[3], -1];
    const size = Math.min(14 * pixel, widthOf(outline) / 2);
    const notch = line('measure', [x + dx * size, y], [x, y + dy * size]);
    const text = name.length > room ? `${name.slice(0, room - 1)}…` : name;
    return room < 4 ? [notch] : [notch, label(text, centreOf(outline), 'name')];
  }

  /** From the oriented master to the die. */
  private placer({ x, y, master, squeeze = 1 }: Pose): (rect: Rect) => Rect {
    const left = x + ((1 - squeeze) * this.cells[master].width) / 2;
    return (rect) => [left + squeeze * rect[0], y + rect[1], left + squeeze * rect[2], y + rect[3]];
  }

  private orientedMetal({ master, orientation }: Pose): MasterMetal {
    return remember(this.metals, `${master}${orientation}`, () => {
      const turn = placing(this.cells[master], orientation);
      const turned = (rects: Rect[]): Rect[] => rects.map((rect) => applyToRect(turn, rect));
      return this.masterMetal(master).map(({ rects, edges }) => ({ rects: turned(rects), edges: turned(edges) }));
    });
  }

  private masterMetal(master: number): MasterMetal {
    return remember(this.metals, `${master}`, () => {
      const shapes = onLayer(allShapes(this.cells[master]), this.layer);
      const isColored = shapes.some(({ mask }) => mask);
      return MASK_STYLES.mask.map((_, mask) => {
        const rects = union(rectsOf(shapes.filter((shape) => (mask > 0 ? shape.mask === mask : !isColored))));
        return { rects, edges: edgesAround(rects) };
      });
    });
  }
}

export function markerItems(markers: readonly Marker[], { window, pixel }: View, leastPixels: number): Item[] {
  const seen = markers.filter(({ where }) => touches(boundsOf(where), window));
  const rects = (kind: Marker['kind']): Rect[] =>
    seen.flatMap((marker) => (marker.kind === kind ? [atLeast(boundsOf(marker.where), leastPixels * pixel)] : []));
  return [area('violation', rects('violation')), area('conflict', rects('conflict'))];
}
