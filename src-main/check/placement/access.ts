// The deck's rules among the shapes that have masks, on a layer whose signal wiring has none: the access patterns of a
// placement. patterned.ts and vias.ts judge coloured wiring.
import { nm } from '../../base/text.ts';
import type { Cell } from '../../db/cell.ts';
import type { Design } from '../../db/design.ts';
import type { Rules } from '../../db/rules.ts';
import { between, boundsOf, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { accessReach, measure, viaViolation, wireViolation } from '../cell/access-rules.ts';
import { clearanceOf } from '../layout/layer.ts';
import type { BoxViolation } from '../layout/layer.ts';
import { isRouted } from './flat-design.ts';
import type { DesignBox, DesignLayer } from './flat-design.ts';
import { acrossOf, GivenTracks, trackMasks, trackViolations } from './tracks.ts';

interface ColoredFeature {
  feature: number;
  rect: Rect;
  mask: number;
  /** The box that gives it that mask. */
  box: DesignBox;
  /** The instance that holds all of it, or -1. What lies within one is checked with the master or the access pattern. */
  instance: number;
}

function coloredFeatures(layout: DesignLayer): Map<number, ColoredFeature> {
  const found = new Map<number, ColoredFeature>();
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
  layout: DesignLayer,
  colored: Map<number, ColoredFeature>,
  reach: number,
): Generator<[ColoredFeature, ColoredFeature]> {
  for (const a of colored.values()) {
    for (const feature of new Set(layout.shapesNear(grow(a.rect, reach)).map((i) => layout.featureOfShape[i]))) {
      const b = colored.get(feature);
      if (b && feature > a.feature && (a.instance < 0 || a.instance !== b.instance)) yield [a, b];
    }
  }
}

export function deckViolations(
  layout: DesignLayer,
  design: Design,
  cells: readonly Cell[],
  rules: Rules,
): Iterable<BoxViolation<DesignBox>> {
  if (layout.layer.name === rules.via.layer) return viaViolations(layout, rules);
  if (layout.layer.name === rules.access.layer) return wireViolations(layout, design, cells, rules);
  return givenTrackViolations(layout, design);
}

function* viaViolations(layout: DesignLayer, rules: Rules): Generator<BoxViolation<DesignBox>> {
  for (const [a, b] of nearPairs(layout, coloredFeatures(layout), accessReach(rules))) {
    const broken = viaViolation(a, b, rules);
    if (broken) yield layout.violation(broken.rule, boundsOf([a.rect, b.rect]), broken.message, [a.box, b.box]);
  }
}

function* wireViolations(
  layout: DesignLayer,
  design: Design,
  cells: readonly Cell[],
  rules: Rules,
): Generator<BoxViolation<DesignBox>> {
  const { layer, pitch, width, direction } = rules.access;
  const colored = coloredFeatures(layout);
  for (const wire of colored.values()) if (wire.instance >= 0) wire.rect = withoutPads(layout, wire, rules);
  for (const [feature, { rect, box }] of colored) {
    if (measure(rect, rules).breadth <= pitch || !isRouted(box)) continue;
    colored.delete(feature);
    const cause = `${layer} runs across its tracks; its wires are ${direction}`;
    yield layout.violation('access.direction', rect, cause, [box]);
  }
  const wires = [...colored.values()].map((wire) => ({ ...wire, middle: measure(wire.rect, rules).middle }));
  const tracks = new GivenTracks(design, layout.layer, acrossOf(rules.access));
  yield* trackViolations(layout, wires, tracks, trackMasks(wires, tracks, design, cells, rules));
  for (const [a, b] of nearPairs(layout, colored, accessReach(rules))) {
    const broken = wireViolation(a, b, rules);
    const [gap, boxes] = [between(a.rect, b.rect), [a.box, b.box]];
    if (broken) yield layout.violation(broken.rule, gap, broken.message, boxes);
    const apart = Math.abs(measure(a.rect, rules).middle - measure(b.rect, rules).middle);
    if (a.mask === b.mask && apart > width && apart <= pitch && boxes.some(isRouted))
      yield layout.violation('mask', gap, `${layer} wires on adjacent tracks are both on mask ${a.mask}`, boxes);
  }
  for (const { rect, box, instance } of colored.values()) {
    const isObstacle = (i: number): boolean => {
      const other = layout.boxes[i];
      const isForeign = other.kind === 'cell' && other.instance !== instance && !colored.has(layout.featureOfBox[i]);
      return isForeign && clearanceOf(rect, other.rect) < pitch - width;
    };
    const found = layout.boxesNear(grow(rect, pitch - width)).find(isObstacle);
    if (found === undefined) continue;
    const near = layout.boxes[found];
    const cause = `A wire on ${layer} is within ${nm(pitch - width)} of a shape without a mask`;
    yield layout.violation('access.pitch', between(rect, near.rect), cause, [box, near]);
  }
}

/** A cell's wire may be broader where it lands on a via. As in the cell's own check, the deck's rules are for the wire itself. */
function withoutPads(layout: DesignLayer, { feature, rect }: ColoredFeature, rules: Rules): Rect {
  const runs = layout.boxesOf(feature).filter((box) => measure(box.rect, rules).breadth === rules.access.width);
  if (runs.length === 0) return rect;
  const wire = boundsOf(runs.map((box) => box.rect));
  const [bare, whole] = [measure(wire, rules), measure(rect, rules)];
  return bare.lo === whole.lo && bare.hi === whole.hi && bare.middle === whole.middle ? wire : rect;
}

/** On the other layers, only the DEF can give a track a mask. */
function* givenTrackViolations(layout: DesignLayer, design: Design): Generator<BoxViolation<DesignBox>> {
  const { name, direction } = layout.layer;
  const across = direction === 'vertical' ? 0 : 1;
  const given = new GivenTracks(design, layout.layer, across);
  const seen = new Set<number>();
  for (let i = 0; i < layout.boxes.length; i++) {
    const box = layout.boxes[i];
    const { rect, mask, kind } = box;
    if (!mask || kind !== 'wire' || rect[across + 2] - rect[across] > rect[3 - across] - rect[1 - across]) continue;
    const wanted = given.maskAt((rect[across] + rect[across + 2]) / 2) ?? mask;
    if (wanted === mask || seen.has(layout.featureOfBox[i])) continue;
    seen.add(layout.featureOfBox[i]);
    yield layout.violation('mask', rect, `A wire on ${name} is on mask ${mask}; its track is on mask ${wanted}`, [box]);
  }
}
