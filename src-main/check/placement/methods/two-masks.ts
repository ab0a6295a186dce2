// A layer as the polygons of its two masks, and the distances between them.
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import { nm } from '../../../base/text.ts';
import { eachClosePair, eachNearPair } from '../../../geometry/near-pairs.ts';
import { between, boundsOf, heightOf, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder, touchingItems } from '../../../geometry/rect-index.ts';
import { covers, union } from '../../../geometry/region.ts';
import { inReach } from '../../../geometry/spacing.ts';
import { clearanceOf, LayerLayout } from '../../layout/layer.ts';
import { openGaps } from '../../layout/spacing.ts';
import type { DesignBox, DesignLayer, LayerViolation } from '../flat-design.ts';
import { contactsOf } from './figures.ts';
import type { MethodLayer } from './layer.ts';

/** The metal that is on each mask, and the given metal that is on neither. */
export interface TwoMasks {
  masks: [DesignLayer, DesignLayer];
  unmasked: DesignBox[];
}

export function twoMasksOf(layer: MethodLayer): TwoMasks {
  const { layout } = layer;
  const byMask: DesignBox[][] = [[], [], []];
  layout.features.forEach((_, feature) => {
    const given = layer.given[feature].flatMap(({ boxes }) => boxes);
    for (const box of layout.boxesOf(feature)) {
      const mask = layer.maskOf(box) ?? 0;
      // Wiring that lies within given metal adds no conflict to that metal's.
      const around = box.movable ? given.filter((other) => (layer.maskOf(other) ?? mask) === mask) : [];
      const isAdded = around.length === 0 || !covers(rectsOf(around), box.rect);
      if (isAdded && (mask || box.kind !== 'wire')) byMask.at(mask)?.push(box);
    }
  });
  const [first, second] = [1, 2].map((mask) => new LayerLayout(layout.layer, 'euclidean', byMask[mask]));
  return { masks: [first, second], unmasked: byMask[0] };
}

export const rectsOf = (boxes: readonly DesignBox[]): Rect[] => boxes.map(({ rect }) => rect);

/** The first of each key. What is given must not hide what a router has done between the same two polygons. */
class OncePerPair {
  readonly found: LayerViolation[] = [];
  private readonly seen = new Set<string>();

  add(pair: [number, number], violation: LayerViolation): void {
    const key = `${Math.min(...pair)} ${Math.max(...pair)} ${violation.boxes.some(({ movable }) => movable)}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.found.push(violation);
  }
}

const RULE = 'access.sameMaskSpacing';

/** Between two polygons of one mask, whatever their nets. `remark` may add to the message. */
export function sameMaskViolations(
  layer: MethodLayer,
  { masks }: TwoMasks,
  least: number,
  remark: (box: DesignBox) => string = () => '',
): LayerViolation[] {
  // The LEF measures its own SAMEMASK spacing in its own way.
  const ofLef = { distance: layer.layout.layer.sameMaskSpacing ?? 0, clearance: layer.layout.clearance };
  return masks.flatMap(({ boxes, featureOfBox }, mask) => {
    const pairs = new OncePerPair();
    eachNearPair(rectsOf(boxes), least, least, (i, j) => {
      const [a, b] = [boxes[i], boxes[j]];
      const reach = [{ distance: least, clearance: undefined }, ofLef].find((one) => inReach(a.rect, b.rect, one));
      if (!reach || featureOfBox[i] === featureOfBox[j]) return;
      const apart = nm(clearanceOf(a.rect, b.rect, reach.clearance));
      const cause = `${layer.own.layer} is ${apart} apart on mask ${mask + 1}; the rule is ${nm(reach.distance)}${remark(a)}`;
      pairs.add([featureOfBox[i], featureOfBox[j]], layer.maskViolation(RULE, between(a.rect, b.rect), cause, [a, b]));
    });
    return pairs.found;
  });
}

export function notchViolations(layer: MethodLayer, { masks }: TwoMasks): LayerViolation[] {
  const least = layer.distances.sameMaskSpacing;
  return masks.flatMap((mask) => {
    const pairs = new OncePerPair();
    mask.features.forEach((_, feature) => {
      const shapes = mask.shapesOf(feature);
      eachClosePair(shapes, least, (i, j) => {
        const apart = clearanceOf(shapes[i], shapes[j]);
        for (const gap of apart > 0 ? openGaps(mask, shapes[i], shapes[j]) : []) {
          const cause = `${layer.own.layer} has a notch of ${nm(apart)}; the rule is ${nm(least)}`;
          const boxes = mask.boxesNear(gap).map((box) => mask.boxes[box]);
          pairs.add([feature, feature], layer.violation(RULE, gap, cause, boxes));
        }
      });
    });
    return pairs.found;
  });
}

/**
 * Given metal without a mask is left for mask 1, so the wiring of other nets keeps its distance on that mask, and under
 * SADP a spacer on the other. Under `two-color` no mask prints that metal, and the spacer is enough.
 */
export function unmaskedViolations(layer: MethodLayer, { masks, unmasked }: TwoMasks): LayerViolation[] {
  if (unmasked.length === 0) return [];
  const { sameMaskSpacing, spacer } = layer.distances;
  const wiring = masks.map(({ boxes }) => boxes.filter(({ kind, movable }) => movable || kind === 'wire'));
  // What its own net's wiring touches on mask 2 may have to take that mask.
  const second = finder(wiring[1], ({ rect }) => rect);
  const isJoined = ({ rect, net }: DesignBox): boolean => second(rect).some((other) => other.net === net);
  const joined = touchingItems(unmasked).flatMap((group) => (group.some(isJoined) ? group : []));
  const within = (least: number, some: DesignBox[], shapes: DesignBox[]): LayerViolation[] => {
    const cause = `A wire on ${layer.own.layer} is within ${nm(least)} of a shape that has no mask`;
    const isOfOneNet = (a: DesignBox, b: DesignBox): boolean => a.net === b.net;
    return closeFeatures(layer, some, shapes, least, isOfOneNet, (a, b) =>
      layer.violation(RULE, between(a.rect, b.rect), cause, [a, b]),
    );
  };
  const isWire = ({ rect }: DesignBox): boolean => Math.min(widthOf(rect), heightOf(rect)) <= layer.own.width;
  if (layer.patterning.method === 'two-color') return within(spacer, wiring.flat().filter(isWire), unmasked);
  const free = new Set(unmasked);
  for (const box of joined) free.delete(box);
  return [
    ...within(sameMaskSpacing, wiring[0], unmasked),
    ...within(sameMaskSpacing, wiring[1], joined),
    ...(layer.patterning.process === 'lele' ? [] : within(spacer, wiring[1], [...free])),
  ];
}

/** Where the two masks, or signal wiring and its own net's unmasked metal, leave no room for the spacer. */
export function spacerViolations(layer: MethodLayer, { masks, unmasked }: TwoMasks): LayerViolation[] {
  const least = layer.distances.spacer;
  const violation = (a: DesignBox, b: DesignBox): LayerViolation => {
    const cause = `${layer.own.layer} is ${nm(clearanceOf(a.rect, b.rect))} apart; the spacer is ${nm(least)}`;
    return layer.violation('access.pitch', between(a.rect, b.rect), cause, [a, b]);
  };
  const wiring = unmasked.length > 0 ? masks.flatMap(({ boxes }) => boxes.filter(({ movable }) => movable)) : [];
  return [
    ...closeFeatures(layer, masks[0].boxes, masks[1].boxes, least, () => false, violation),
    ...closeFeatures(layer, wiring, unmasked, least, (a, b) => a.net !== b.net, violation),
  ];
}

/** Once for each two features of the layer, of which one has a box in each list. */
function closeFeatures(
  layer: MethodLayer,
  some: readonly DesignBox[],
  others: readonly DesignBox[],
  within: number,
  isExempt: (a: DesignBox, b: DesignBox) => boolean,
  violation: (a: DesignBox, b: DesignBox) => LayerViolation,
): LayerViolation[] {
  const [boxes, pairs] = [some.concat(others), new OncePerPair()];
  eachClosePair(rectsOf(boxes), within, (i, j) => {
    if (i >= some.length || j < some.length || isExempt(boxes[i], boxes[j])) return;
    const [a, b] = [layer.featureOf(boxes[i]), layer.featureOf(boxes[j])];
    if (a !== b) pairs.add([a, b], violation(boxes[i], boxes[j]));
  });
  return pairs.found;
}

/** A function that tells whether a box's feature is in conflict however the features around it are typed. */
export function oddCycleTest(layer: MethodLayer, { masks }: TwoMasks): (box: DesignBox) => boolean {
  const boxes = masks.flatMap((mask) => mask.boxes);
  // Member 2f says that feature f is a mandrel, and 2f + 1 that it is a trim wire.
  const sets = new DisjointSets(2 * layer.layout.features.length);
  eachClosePair(rectsOf(boxes), layer.distances.sameMaskSpacing, (i, j) => {
    const [a, b] = [2 * layer.featureOf(boxes[i]), 2 * layer.featureOf(boxes[j])];
    if (a === b) return;
    sets.join(a, b + 1);
    sets.join(a + 1, b);
  });
  return (box) => sets.rootOf(2 * layer.featureOf(box)) === sets.rootOf(2 * layer.featureOf(box) + 1);
}

/** At a stitch the masks share a wire's whole width, for at least the overlap. */
export function* stitchViolations(layer: MethodLayer, { masks }: TwoMasks): Generator<LayerViolation> {
  const { width, layer: name } = layer.own;
  const { stitchOverlap } = layer.distances;
  const suffices = (rect: Rect): boolean =>
    Math.min(widthOf(rect), heightOf(rect)) >= Math.min(width, stitchOverlap) &&
    Math.max(widthOf(rect), heightOf(rect)) >= Math.max(width, stitchOverlap);
  for (const contact of contactsOf(rectsOf(masks[0].boxes), rectsOf(masks[1].boxes))) {
    const where = boundsOf(contact);
    if ([...contact, ...union(contact)].some(suffices)) continue;
    const boxes = masks.flatMap((mask) => mask.boxesNear(where).map((i) => mask.boxes[i]));
    const cause = `The masks of ${name} overlap too little; a stitch needs ${nm(stitchOverlap)}`;
    yield layer.maskViolation('access.stitchOverlap', where, cause, boxes);
  }
}
