// The deck's rules for the coloured wires of the access layer and for the vias under it, across a whole design.
import { mostCommon } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import type { Design } from '../../db/design.ts';
import type { Rules } from '../../db/rules.ts';
import { between, boundsOf, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { accessReach, measure, viaViolation, wireViolation } from '../cell/access-rules.ts';
import { clearanceOf } from '../layout/layer.ts';
import type { LayerLayout } from '../layout/layer.ts';
import { isRouted } from './flat-design.ts';
import type { DesignBox } from './flat-design.ts';
import type { Found } from './masks.ts';
import { deckTrackMasks, GivenTracks } from './tracks.ts';

/** A feature that has a mask. */
interface Colored {
  feature: number;
  rect: Rect;
  mask: number;
  /** The box that gives it that mask. */
  box: DesignBox;
  /** The instance that it lies in wholly, or -1. Within one, the master's or the pattern's own check holds. */
  instance: number;
}

function coloredFeatures(layout: LayerLayout<DesignBox>): Map<number, Colored> {
  const found = new Map<number, Colored>();
  layout.boxes.forEach((box, i) => {
    const feature = layout.featureOfBox[i];
    if (!box.mask || box.kind === 'special' || (found.has(feature) && box.kind !== 'access')) return;
    const isWithin = layout.boxesOf(feature).every((other) => other.instance === box.instance);
    const rect = boundsOf(layout.shapesOf(feature));
    found.set(feature, { feature, rect, mask: box.mask, box, instance: isWithin ? box.instance : -1 });
  });
  return found;
}

/** Each two that lie within reach of each other, and not in one instance. */
function* nearPairs(
  layout: LayerLayout<DesignBox>,
  colored: Map<number, Colored>,
  reach: number,
): Generator<[Colored, Colored]> {
  for (const a of colored.values()) {
    for (const feature of new Set(layout.shapesNear(grow(a.rect, reach)).map((i) => layout.featureOfShape[i]))) {
      const b = colored.get(feature);
      if (b && feature > a.feature && (a.instance < 0 || a.instance !== b.instance)) yield [a, b];
    }
  }
}

export function* viaViolations(layout: LayerLayout<DesignBox>, rules: Rules): Generator<Found> {
  for (const [a, b] of nearPairs(layout, coloredFeatures(layout), accessReach(rules))) {
    const broken = viaViolation(a, b, rules);
    if (broken) yield [layout.violation(broken.rule, boundsOf([a.rect, b.rect]), broken.message), [a.box, b.box]];
  }
}

export function* wireViolations(layout: LayerLayout<DesignBox>, design: Design, rules: Rules): Generator<Found> {
  const { layer, pitch, width, direction } = rules.access;
  const colored = coloredFeatures(layout);
  for (const [feature, { rect, box }] of colored) {
    if (measure(rect, rules).breadth <= pitch || !isRouted(box)) continue;
    colored.delete(feature);
    yield [
      layout.violation('access.direction', rect, `${layer} runs across its tracks; its wires are ${direction}`),
      [box],
    ];
  }
  yield* trackViolations(layout, [...colored.values()], design, rules);
  for (const [a, b] of nearPairs(layout, colored, accessReach(rules))) {
    const broken = wireViolation(a, b, rules);
    if (broken) yield [layout.violation(broken.rule, between(a.rect, b.rect), broken.message), [a.box, b.box]];
    const apart = Math.abs(measure(a.rect, rules).middle - measure(b.rect, rules).middle);
    if (a.mask === b.mask && apart > width && apart <= pitch && (isRouted(a.box) || isRouted(b.box)))
      yield [
        layout.violation(
          'mask',
          between(a.rect, b.rect),
          `${layer} wires on adjacent tracks are both on mask ${a.mask}`,
        ),
        [a.box, b.box],
      ];
  }
  for (const { rect, box, instance } of colored.values()) {
    const isObstacle = (i: number): boolean => {
      const other = layout.boxes[i];
      const isForeign = other.kind === 'cell' && other.instance !== instance && !colored.has(layout.featureOfBox[i]);
      return isForeign && clearanceOf(rect, other.rect) < pitch - width;
    };
    const near = layout.boxes[layout.boxesNear(grow(rect, pitch - width)).find(isObstacle) ?? -1] as
      DesignBox | undefined;
    const cause = `A wire on ${layer} is within ${nm(pitch - width)} of a shape without a mask`;
    if (near) yield [layout.violation('access.pitch', between(rect, near.rect), cause), [box, near]];
  }
}

/** Where the DEF gives no masks and no cell has a coloured wire, the tracks may begin with either mask. */
function* trackViolations(
  layout: LayerLayout<DesignBox>,
  wires: readonly Colored[],
  design: Design,
  rules: Rules,
): Generator<Found> {
  const { layer, direction } = rules.access;
  const given = new GivenTracks(design, layout.layer, direction === 'horizontal' ? 1 : 0);
  const byDeck = deckTrackMasks(design, rules);
  const middleOf = ({ rect }: Colored): number => measure(rect, rules).middle;
  const agrees = wires.flatMap((wire) => (byDeck(middleOf(wire)) ? byDeck(middleOf(wire)) === wire.mask : []));
  const isSwapped = wires.every(({ box }) => isRouted(box)) && mostCommon(agrees) === false;
  for (const wire of wires) {
    const [middle, usual] = [middleOf(wire), byDeck(middleOf(wire))];
    const wanted = given.maskAt(middle) ?? (usual && isSwapped ? 3 - usual : usual);
    if (!given.has(middle))
      yield [
        layout.violation('access.tracks', wire.rect, `A wire on ${layer} is off the tracks of the die`),
        [wire.box],
      ];
    else if (wanted && wanted !== wire.mask)
      yield [
        layout.violation(
          'mask',
          wire.rect,
          `A wire on ${layer} is on mask ${wire.mask}; its track is on mask ${wanted}`,
        ),
        [wire.box],
      ];
  }
}

/** On the other layers, only the DEF can give a track a mask. */
export function* givenTrackViolations(layout: LayerLayout<DesignBox>, design: Design): Generator<Found> {
  const { name, direction } = layout.layer;
  const across = direction === 'vertical' ? 0 : 1;
  const given = new GivenTracks(design, layout.layer, across);
  const seen = new Set<number>();
  for (const [i, box] of layout.boxes.entries()) {
    const { rect, mask, kind } = box;
    if (!mask || kind !== 'wire' || rect[across + 2] - rect[across] > rect[3 - across] - rect[1 - across]) continue;
    const wanted = given.maskAt((rect[across] + rect[across + 2]) / 2) ?? mask;
    if (wanted !== mask && seen.size < seen.add(layout.featureOfBox[i]).size)
      yield [
        layout.violation('mask', rect, `A wire on ${name} is on mask ${mask}; its track is on mask ${wanted}`),
        [box],
      ];
  }
}
