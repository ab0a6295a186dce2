// The metal of a layer as straight runs on the lines of its lattice, and the points at which these meet.
import { groupBy, remember } from '../../../base/collections.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import { mergeIntervals, overlaps, touches } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { touchingItems } from '../../../geometry/rect-index.ts';
import { covers } from '../../../geometry/region.ts';
import { isCell, isOfVia } from '../flat-design.ts';
import type { DesignBox, LayerViolation } from '../flat-design.ts';
import { beyond } from '../layer-wires.ts';
import type { LayerWire, Obstacle } from '../layer-wires.ts';
import { otherAxis, sizeOf } from './lattice.ts';
import type { Axis, BoxOnLine } from './lattice.ts';
import type { MethodLayer } from './layer.ts';

/** It has no end where it bends. */
export interface Run extends LayerWire {
  across: Axis;
  line: number;
}

/** A point at which a horizontal and a vertical run meet. */
export interface Junction {
  /** Its indices. */
  point: Point;
  square: Rect;
  /** Whether metal goes on to the west, the south, the east and the north. */
  arms: boolean[];
  boxes: DesignBox[];
}

export class Runs {
  readonly wires: Run[] = [];
  readonly junctions: Junction[] = [];
  readonly obstacles: Obstacle[] = [];
  /** Of the wiring that is off the lattice. */
  readonly violations: LayerViolation[] = [];
  /** The features whose signal wiring is broader than a wire in some place. */
  readonly broad = new Set<number>();
  private readonly layer: MethodLayer;

  constructor(layer: MethodLayer) {
    this.layer = layer;
    layer.given.forEach((given, feature) => {
      const boxes = layer.layout.boxesOf(feature);
      if (given.every(({ isWire }) => isWire)) return this.addTouching(feature, boxes, []);
      const others = given.flatMap((shape) => (shape.isWire ? [] : shape.boxes));
      for (const box of others) this.obstacles.push({ feature, box });
      this.checkMeantAsWires(others);
      const metal = others.map(({ rect }) => rect);
      const wires = given.flatMap((shape) => (shape.isWire ? shape.boxes : []));
      const added = boxes.filter(({ rect, movable }) => movable && !covers(metal, rect));
      for (const group of touchingItems([...wires, ...added])) this.addTouching(feature, group, metal);
    });
  }

  /** Fixed signal wiring and a master's coloured wires. Where a cell stands is never excused. */
  private checkMeantAsWires(others: readonly DesignBox[]): void {
    const meant = others.filter((box) => !isOfVia(box) && (box.kind === 'wire' || (isCell(box) && box.mask)));
    const lines = this.layer.lattice.linesOf(meant);
    const stray = meant.find((_, i) => !lines[i]);
    if (stray) this.violations.push({ ...this.offLattice(stray), isGiven: !isCell(stray) });
  }

  private offLattice(box: DesignBox): LayerViolation {
    const cause = `A wire on ${this.layer.own.layer} is on neither a track nor a cross track of the die`;
    return this.layer.violation('access.tracks', box.rect, cause, [box]);
  }

  /** `metal` is that of the feature's given shapes that are no wires. */
  private addTouching(feature: number, boxes: readonly DesignBox[], metal: readonly Rect[]): void {
    const { lattice } = this.layer;
    // A via must land on a pin that is off the tracks, and its pad is then one more shape of that pin.
    const isLanding = (box: DesignBox): boolean =>
      box.movable && isOfVia(box) && metal.some((rect) => touches(rect, box.rect));
    const lines = boxes.every(isLanding) ? [] : lattice.linesOf(boxes);
    const strays = boxes.filter((_, i) => !lines[i]);
    for (const box of strays) if (isLanding(box)) this.obstacles.push({ feature, box });
    const stray = strays.find((box) => box.movable && !isLanding(box)) ?? strays.find(({ movable }) => !movable);
    if (stray) this.violations.push(this.offLattice(stray));

    const placed = lines.filter((one) => one !== undefined);
    if (placed.some(({ box, across }) => box.kind === 'wire' && sizeOf(box.rect, across) > lattice.width))
      this.broad.add(feature);
    const byLine = groupBy(placed, ({ across, line }) => 2 * line + across);
    const runs = [...byLine.values()].flatMap((own) => this.runsOn(feature, own, metal));
    if (runs.length > 1) this.addJunctions(runs, boxes);
    for (const run of runs) this.wires.push(run);
  }

  private runsOn(feature: number, placed: readonly BoxOnLine[], metal: readonly Rect[]): Run[] {
    const { lattice } = this.layer;
    const [{ across, line }] = placed;
    const along = otherAxis(across);
    return mergeIntervals(placed.map(({ box: { rect } }) => [rect[along], rect[along + 2]])).map(([lo, hi]) => {
      const rect = lattice.band(across, line, lo, hi);
      const boxes = placed.flatMap(({ box }) => (touches(box.rect, rect) ? box : []));
      const endAt = (side: number): DesignBox | undefined => {
        if (metal.length > 0 && covers(metal, beyond(rect, side))) return undefined;
        const reaching = boxes.filter((box) => box.rect[side] === rect[side]);
        return reaching.find(({ movable }) => !movable) ?? reaching[0];
      };
      const box = boxes.find(({ mask, movable }) => mask && movable) ?? boxes.find(({ mask }) => mask) ?? boxes[0];
      const [ends, middle] = [{ lo: endAt(along), hi: endAt(along + 2) }, lattice.lines[across][line]];
      return { rect, middle, mask: this.layer.maskOf(box), box, feature, lo, hi, ends, boxes, across, line };
    });
  }

  private addJunctions(runs: readonly Run[], all: readonly DesignBox[]): void {
    const { lattice, own } = this.layer;
    const meeting = new Map<string, { point: Point; runs: Set<Run> }>();
    eachNearPair(
      runs.map(({ rect }) => rect),
      0,
      0,
      (i, j) => {
        if (runs[i].across === runs[j].across) return;
        const [vertical, horizontal] = runs[i].across === 0 ? [runs[i], runs[j]] : [runs[j], runs[i]];
        const point: Point = [vertical.line, horizontal.line];
        remember(meeting, String(point), () => ({ point, runs: new Set<Run>() }))
          .runs.add(vertical)
          .add(horizontal);
      },
    );
    for (const { point, runs: met } of meeting.values()) {
      const square = lattice.square(...point);
      const arms = [0, 1, 2, 3].map((side) => [...met].some(({ rect }) => overlaps(rect, beyond(square, side))));
      if (!(arms[0] || arms[2]) || !(arms[1] || arms[3])) continue;
      const boxes = all.filter(({ rect }) => touches(rect, square));
      const metal = boxes.map(({ rect }) => rect);
      if (!covers(metal, square)) {
        const cause = `Wires on ${own.layer} meet without filling their corner`;
        this.violations.push(this.layer.violation('access.turn', square, cause, boxes));
      }
      for (const run of met) {
        const along = otherAxis(run.across);
        if (run.lo >= square[along]) run.ends.lo = undefined;
        if (run.hi <= square[along + 2]) run.ends.hi = undefined;
      }
      this.junctions.push({ point, square, arms, boxes });
    }
  }
}

export const isBranch = ({ arms }: Junction): boolean => arms.filter(Boolean).length > 2;

/** The box that draws this part of a run: a given one, if there is any. */
export function drawerOf({ boxes, box }: Run, part: Rect): DesignBox {
  const drawing = boxes.filter(({ rect }) => overlaps(rect, part));
  return drawing.find(({ movable }) => !movable) ?? drawing.at(0) ?? box;
}
