// A patterned layer under one method, and what its given metal is: a wire with a mask, or a shape to keep clear of.
import { minBy, once } from '../../../base/collections.ts';
import { hasLattice, maskDistances } from '../../../db/patterning.ts';
import type { MaskDistances, Patterning } from '../../../db/patterning.ts';
import type { PatternedLayer, Rules } from '../../../db/rules.ts';
import { between, boundsOf, totalArea, touches } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { touchingItems } from '../../../geometry/rect-index.ts';
import { isCell, isOfVia } from '../flat-design.ts';
import type { DesignBox, DesignLayer, FlatDesign, LayerViolation } from '../flat-design.ts';
import { Lattice, sizeOf } from './lattice.ts';

/** Touching boxes that no router may change. */
export interface GivenShape {
  boxes: DesignBox[];
  isWire: boolean;
}

export class MethodLayer {
  readonly layout: DesignLayer;
  readonly own: PatternedLayer;
  readonly patterning: Patterning;
  readonly flat: FlatDesign;
  readonly distances: MaskDistances;
  readonly lattice: Lattice;
  /** By feature. */
  readonly given: GivenShape[][];
  /** For the boxes of given wires that have no mask: the one that they take, and the wiring that they take it from. */
  private readonly taken = new Map<DesignBox, { mask: number; source?: DesignBox }>();
  private readonly features = once(
    () => new Map(this.layout.boxes.map((box, i) => [box, this.layout.featureOfBox[i]])),
  );

  constructor(layout: DesignLayer, own: PatternedLayer, patterning: Patterning, flat: FlatDesign, rules: Rules) {
    [this.layout, this.own, this.patterning, this.flat] = [layout, own, patterning, flat];
    this.distances = maskDistances(own, rules, layout.layer);
    this.lattice = new Lattice(flat.design, own, hasLattice(patterning));
    this.given = layout.features.map((_, feature) => {
      const boxes = layout.boxesOf(feature);
      return touchingItems(boxes.filter(({ movable }) => !movable)).map((group) => this.givenShape(group, boxes));
    });
  }

  featureOf(box: DesignBox): number {
    return this.features().get(box)!;
  }

  /** Under a method with two masks. */
  maskOf(box: DesignBox): number | undefined {
    return box.mask ?? this.taken.get(box)?.mask;
  }

  /** `cause` is as `LayerLayout.violation` takes it. */
  violation(rule: string, where: Rect, cause: string, boxes: DesignBox[]): LayerViolation {
    return this.layout.violation(rule, where, cause, boxes);
  }

  /** One that depends on the masks of its boxes. Wiring that gives its mask to a given wire answers for that too. */
  maskViolation(rule: string, where: Rect, cause: string, boxes: DesignBox[]): LayerViolation {
    const sources = boxes.flatMap((box) => this.taken.get(box)?.source ?? []);
    const reaching = boundsOf([where, ...sources.map(({ rect }) => between(where, rect))]);
    return this.violation(rule, reaching, cause, [...boxes, ...sources]);
  }

  private givenShape(boxes: DesignBox[], ofFeature: readonly DesignBox[]): GivenShape {
    const { lattice } = this;
    const lines = lattice.linesOf(boxes);
    const isSignal = boxes.some(({ kind }) => kind === 'wire');
    const isOfWidth = ({ rect }: DesignBox): boolean => sizeOf(rect, lattice.across) === lattice.width;
    const runs = boxes.filter((box) => !isOfVia(box));
    const looksLikeWire =
      boxes.some((box) => isCell(box) && box.mask && isOfWidth(box)) ||
      (runs.length > 0 ? runs : boxes).every(isOfWidth);
    const isOnTrack = lines.every((one) => one?.across === lattice.across && one.line === lines[0]!.line);
    if (isOnTrack && (isSignal || looksLikeWire)) {
      const stated = boxes.find(({ mask }) => mask)?.mask;
      const source = stated ? undefined : sourceOf(boxes, ofFeature);
      const mask = stated ?? source?.mask ?? 1 + (lines[0]!.line % 2);
      for (const box of boxes) if (!box.mask) this.taken.set(box, { mask, source });
      return { boxes, isWire: true };
    }
    return { boxes, isWire: isSignal && lines.every(Boolean) };
  }
}

/** Of the coloured wiring that touches a given wire of its net, what lies on the most of it. */
function sourceOf(given: readonly DesignBox[], ofFeature: readonly DesignBox[]): DesignBox | undefined {
  const wire = boundsOf(given.map(({ rect }) => rect));
  const touching = ofFeature.filter(
    ({ movable, mask, rect }) => movable && mask && given.some((box) => touches(box.rect, rect)),
  );
  return minBy(touching, ({ rect }) => -totalArea([between(wire, rect)]));
}
