// One layer of a cell or a design, merged into features.
import { setIndices } from '../../base/disjoint-sets.ts';
import { at } from '../../base/text.ts';
import type { Layer } from '../../db/technology.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, centreOf, overlaps } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex, touchingGroups } from '../../geometry/rect-index.ts';
import { subtract } from '../../geometry/region.ts';
import type { Clearance } from '../../geometry/spacing.ts';
import { maximalRects } from './maximal.ts';

/** A drawn rectangle. Those of one net have the same number. */
export interface NetBox {
  rect: Rect;
  net: number;
  /** Boxes that share it are the maximal rectangles of one feature already, which saves merging them again. */
  merged?: number;
}

/** The message of a layer's violation as a sentence, with its place. `whose` names what it is between. */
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
  /** The maximal rectangles of each feature in turn: those of feature f are from `firstShape[f]` up to the next's. */
  readonly shapes: Rect[] = [];
  readonly firstShape: number[] = [0];
  readonly featureOfShape: number[] = [];
  private readonly boxIndex: RectIndex;
  private readonly shapeIndex: RectIndex;

  constructor(layer: Layer, clearance: Clearance, boxes: readonly Box[]) {
    [this.layer, this.clearance, this.boxes] = [layer, clearance, boxes];
    this.boxIndex = new RectIndex(boxes.map(({ rect }) => rect));
    this.features = touchingGroups(this.boxIndex.rects);
    this.featureOfBox = setIndices(this.features, this.boxIndex.rects.length);
    this.features.forEach((members, feature) => {
      const { merged } = boxes[members[0]];
      const rects = members.map((i) => boxes[i].rect);
      const isMerged = merged !== undefined && members.every((i) => boxes[i].merged === merged);
      for (const shape of isMerged || rects.length === 1 ? rects : maximalRects(rects)) {
        this.shapes.push(shape);
        this.featureOfShape.push(feature);
      }
      this.firstShape.push(this.shapes.length);
    });
    // Where no two boxes touch, as on most cut layers, they are the shapes.
    this.shapeIndex = this.features.length === boxes.length ? this.boxIndex : new RectIndex(this.shapes);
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
    return this.boxIndex.touching(window);
  }

  /** The same, of the shapes. */
  shapesNear(window: Rect): number[] {
    return this.shapeIndex.touching(window);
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
  violation(rule: string, where: Rect, message: string): Violation {
    return { rule, layer: this.layer.name, where: [where], message };
  }
}

/** Between the nearest points of two rectangles, as the technology measures it. */
export function clearanceOf(a: Rect, b: Rect, measure: Clearance = 'euclidean'): number {
  const dx = Math.max(0, a[0] - b[2], b[0] - a[2]);
  const dy = Math.max(0, a[1] - b[3], b[1] - a[3]);
  return measure === 'maxxy' || dx === 0 || dy === 0 ? Math.max(dx, dy) : Math.sqrt(dx * dx + dy * dy);
}

/** A shape's width is its shorter side. */
export const shapeWidth = (rect: Rect): number => Math.min(rect[2] - rect[0], rect[3] - rect[1]);
