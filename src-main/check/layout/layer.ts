// One layer of a cell or a design, merged into features. A *box* is a rectangle as it was drawn, and a *shape* is a
// maximal rectangle of a feature.
import { groupBy, once, remember } from '../../base/collections.ts';
import { setIndices } from '../../base/disjoint-sets.ts';
import { at } from '../../base/text.ts';
import type { Layer } from '../../db/technology.ts';
import type { Violation } from '../../db/violation.ts';
import { eachNearPair } from '../../geometry/near-pairs.ts';
import { between, boundsOf, centreOf, contains, overlaps, touches } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex, touchingGroups } from '../../geometry/rect-index.ts';
import { subtract, union } from '../../geometry/region.ts';
import type { Clearance } from '../../geometry/spacing.ts';

/** Boxes of one net have the same `net`. */
export interface NetBox {
  rect: Rect;
  net: number;
  mask?: number;
  /** Boxes that share this number are the maximal rectangles of one feature already, and need no merging. */
  merged?: number;
  /** A number from 0 up that a cut shares with the metal that it likely lies on, such as the pads of its own via. */
  stack?: number;
}

/** A violation, with the boxes that it is between. */
export interface BoxViolation<Box> extends Violation {
  boxes: Box[];
}

/** In a feature of up to this many rectangles, looking at each is quicker than a search by place. */
const FEW = 32;

/** Completes the message of `LayerLayout.violation` with its place, and with `whose` shapes it is between. */
export function describe({ message, where }: Violation, whose = ''): string {
  const [found, ...asked] = message.split('; ');
  return `${[`${found} at ${at(centreOf(boundsOf(where)))}${whose}`, ...asked].join('; ')}.`;
}

export class LayerLayout<Box extends NetBox = NetBox> {
  readonly layer: Layer;
  readonly clearance: Clearance;
  readonly boxes: readonly Box[];
  /** The boxes of each feature, and the feature of each box, by index. */
  readonly features: number[][];
  readonly featureOfBox: Int32Array;
  /** The shapes of feature f are those from `firstShape[f]` up to `firstShape[f + 1]`. */
  readonly shapes: Rect[] = [];
  readonly firstShape: number[] = [0];
  readonly featureOfShape: number[] = [];
  /** By feature, the net of all its boxes, or undefined if they are of several. */
  readonly netOfFeature: (number | undefined)[] = [];
  // Most layers have no violation, and so never need an index of their boxes.
  private readonly boxIndex = once(() => new RectIndex(this.boxes.map(({ rect }) => rect)));
  private readonly shapeIndex = once(() => new RectIndex(this.shapes));
  private readonly touchingIn = new Map<number, number[][]>();

  constructor(layer: Layer, clearance: Clearance, boxes: readonly Box[]) {
    [this.layer, this.clearance, this.boxes] = [layer, clearance, boxes];
    this.features = touchingGroups(boxes.map(({ rect }) => rect));
    this.featureOfBox = setIndices(this.features, boxes.length);
    this.features.forEach((members, feature) => {
      const { merged, net } = boxes[members[0]];
      const rects = members.map((i) => boxes[i].rect);
      const isMerged = merged !== undefined && members.every((i) => boxes[i].merged === merged);
      for (const shape of isMerged || rects.length === 1 ? rects : maximalRects(rects)) {
        this.shapes.push(shape);
        this.featureOfShape.push(feature);
      }
      this.firstShape.push(this.shapes.length);
      this.netOfFeature.push(members.every((i) => boxes[i].net === net) ? net : undefined);
    });
  }

  shapesOf(feature: number): Rect[] {
    return this.shapes.slice(this.firstShape[feature], this.firstShape[feature + 1]);
  }

  boxesOf(feature: number): Box[] {
    return this.features[feature].map((i) => this.boxes[i]);
  }

  netOfShape(shape: number): number {
    return this.boxes[this.features[this.featureOfShape[shape]][0]].net;
  }

  /** The indices of the boxes that touch a window. */
  boxesNear(window: Rect): number[] {
    return this.boxIndex().touching(window);
  }

  /** The indices of the shapes that touch a window. */
  shapesNear(window: Rect): number[] {
    return this.shapeIndex().touching(window);
  }

  /** The boxes that touch this one, and itself. All are of its feature. */
  boxesTouching(box: number): Box[] {
    const { rect } = this.boxes[box];
    const members = this.features[this.featureOfBox[box]];
    const candidates = members.length > FEW ? this.boxesNear(rect) : members;
    return candidates.map((i) => this.boxes[i]).filter((other) => touches(other.rect, rect));
  }

  /** The indices of the shapes that touch this one, and its own. All are of its feature. */
  shapesTouching(shape: number): number[] {
    const feature = this.featureOfShape[shape];
    const first = this.firstShape[feature];
    const end = this.firstShape[feature + 1];
    if (end - first > FEW) return remember(this.touchingIn, feature, () => this.touchingLists(feature))[shape - first];
    const touching: number[] = [];
    for (let i = first; i < end; i++) if (touches(this.shapes[i], this.shapes[shape])) touching.push(i);
    return touching;
  }

  /** The indices of the shapes that contain a rectangle. All are of one feature, so `likely` is tried before the index. */
  shapesAround(rect: Rect, likely?: number): number[] {
    const holdsIt = (i: number): boolean => contains(this.shapes[i], rect);
    const around: number[] = [];
    if (likely !== undefined && this.features[likely].length <= FEW)
      for (let i = this.firstShape[likely]; i < this.firstShape[likely + 1]; i++) if (holdsIt(i)) around.push(i);
    return around.length > 0 ? around : this.shapesNear(rect).filter(holdsIt);
  }

  /** By shape, whether another is less than `distance` away without touching it. One sweep spares a query for each. */
  hasNeighbour(distance: number): Uint8Array {
    const { shapes, clearance } = this;
    const flags = new Uint8Array(shapes.length);
    eachNearPair(shapes, Math.max(0, distance - 1), Math.max(0, distance - 1), (a, b) => {
      const apart = clearanceOf(shapes[a], shapes[b], clearance);
      if (apart > 0 && apart < distance) flags[a] = flags[b] = 1;
    });
    return flags;
  }

  hasMetalIn(window: Rect): boolean {
    return this.shapesNear(window).some((i) => overlaps(this.shapes[i], window));
  }

  /** The parts of a window that have no metal. */
  bareIn(window: Rect): Rect[] {
    const near = this.shapesNear(window).map((i) => this.shapes[i]);
    return subtract([window], near);
  }

  /** `message` says what is there and, after a semicolon, what the rule asks. `describe` completes it for a report. */
  violation(rule: string, where: Rect, message: string, boxes: Box[] = []): BoxViolation<Box> {
    return { rule, layer: this.layer.name, where: [where], message, boxes };
  }

  /** `shapesTouching` for each shape of a large feature, such as a rail with its stubs. */
  private touchingLists(feature: number): number[][] {
    const [shapes, first] = [this.shapesOf(feature), this.firstShape[feature]];
    const lists = shapes.map((_, i) => [first + i]);
    eachNearPair(shapes, 0, 0, (a, b) => {
      lists[a].push(first + b);
      lists[b].push(first + a);
    });
    return lists;
  }
}

/** Between the nearest points of two rectangles, as the technology measures it. */
export function clearanceOf(a: Rect, b: Rect, measure: Clearance = 'euclidean'): number {
  const dx = Math.max(0, a[0] - b[2], b[0] - a[2]);
  const dy = Math.max(0, a[1] - b[3], b[1] - a[3]);
  return measure === 'maxxy' || dx === 0 || dy === 0 ? Math.max(dx, dy) : Math.sqrt(dx * dx + dy * dy);
}

/** The least distance between two lists of rectangles, and the gap where it is first found. */
export function closest(a: readonly Rect[], b: readonly Rect[], measure?: Clearance): { distance: number; gap: Rect } {
  let distance = Infinity;
  let gap: Rect = [0, 0, 0, 0];
  for (const p of a) {
    for (const q of b) {
      const apart = clearanceOf(p, q, measure);
      if (apart < distance) [distance, gap] = [apart, between(p, q)];
    }
  }
  return { distance, gap };
}

/** A shape's width is its shorter side. */
export const shapeWidth = (rect: Rect): number => Math.min(rect[2] - rect[0], rect[3] - rect[1]);

// A feature as its maximal rectangles. Widths and run lengths are measured on those, however the feature was drawn.

/** Every rectangle in the union that no other in it contains. `rects` must touch each other, directly or through others. */
function maximalRects(rects: readonly Rect[]): Rect[] {
  const bounds = boundsOf(rects);
  const spans = (axis: 0 | 1): boolean =>
    rects.every((rect) => rect[axis] === bounds[axis] && rect[axis + 2] === bounds[axis + 2]);
  if (spans(0) || spans(1) || rects.some((rect) => contains(rect, bounds))) return [bounds];

  // Each band is as wide as the feature is there, so a maximal rectangle is what a stack of bands has in common.
  const bands = union(rects).sort((a, b) => a[0] - b[0]);
  const [starting, ending] = [1, 3].map((side) => groupBy(bands, (band) => band[side]));
  const found: Rect[] = [];
  const stacks = [...bands];
  for (let stack; (stack = stacks.pop());) {
    const [x0, y0, x1, y1] = stack;
    const covers = (band: Rect): boolean => band[0] <= x0 && x1 <= band[2];
    if (overlapping(ending.get(y0), x0, x1).some(covers)) continue;
    const above = overlapping(starting.get(y1), x0, x1);
    if (!above.some(covers)) found.push(stack);
    for (const band of above) stacks.push([Math.max(x0, band[0]), y0, Math.min(x1, band[2]), band[3]]);
  }
  return found;
}

/** The bands are disjoint and sorted by x. The search is binary, since a rail has thousands of stubs at one level. */
function overlapping(bands: readonly Rect[] = [], x0: number, x1: number): Rect[] {
  let first = 0;
  for (let end = bands.length; first < end;) {
    const middle = (first + end) >> 1;
    if (bands[middle][2] <= x0) first = middle + 1;
    else end = middle;
  }
  let last = first;
  while (last < bands.length && bands[last][0] < x1) last++;
  return bands.slice(first, last);
}
