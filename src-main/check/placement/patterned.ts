// The deck's rules on a patterned layer whose signal wiring is coloured. They bind all its wires, with a mask or without.
import { groupBy } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import type { Cell } from '../../db/cell.ts';
import type { PatternedLayer, Rules } from '../../db/rules.ts';
import { eachNearPair } from '../../geometry/near-pairs.ts';
import { between, boundsOf, grow, transpose } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { subtract } from '../../geometry/region.ts';
import { brokenLineEndRules } from '../cell/access-rules.ts';
import { clearanceOf } from '../layout/layer.ts';
import { isCell } from './flat-design.ts';
import type { DesignBox, DesignLayer, FlatDesign, LayerViolation } from './flat-design.ts';
import { LayerWires } from './layer-wires.ts';
import type { LayerWire, Obstacle } from './layer-wires.ts';
import { acrossOf, GivenTracks, trackMasks, trackViolations } from './tracks.ts';
import type { TrackMasks } from './tracks.ts';

export function* patternedViolations(
  layout: DesignLayer,
  own: PatternedLayer,
  flat: FlatDesign,
  cells: readonly Cell[],
  rules: Rules,
): Generator<LayerViolation> {
  const tracks = new GivenTracks(flat.design, layout.layer, acrossOf(own));
  const metal = new LayerWires(layout, own, tracks);
  for (const boxes of metal.bent) {
    const cause = `${own.layer} runs across its tracks; its wires are ${own.direction}`;
    yield layout.violation('access.direction', boundsOf(boxes.map(({ rect }) => rect)), cause, boxes);
  }
  const maskAt = trackMasks(metal.wires, tracks, flat.design, cells, rules);
  // A cell's coloured wire is on the wrong track or mask by where the cell stands, and is never excused.
  for (const violation of trackViolations(layout, metal.wires, tracks, maskAt))
    yield violation.boxes.some(isCell) ? { ...violation, isGiven: false } : violation;
  yield* lengthViolations(layout, metal.wires, own);
  yield* pairViolations(layout, metal.wires, own, maskAt, flat);
  yield* obstacleViolations(layout, metal, own);
}

/** A wire that runs into another shape has no length of its own. */
export function* lengthViolations(
  layout: DesignLayer,
  wires: readonly LayerWire[],
  { layer, minLength }: PatternedLayer,
): Generator<LayerViolation> {
  for (const { lo, hi, rect, ends, boxes } of wires) {
    if (hi - lo >= minLength || !ends.lo || !ends.hi) continue;
    const cause = `A wire on ${layer} is ${nm(hi - lo)} long; the least length is ${nm(minLength)}`;
    yield layout.violation('access.minLength', rect, cause, boxes);
  }
}

function pairViolations(
  layout: DesignLayer,
  wires: readonly LayerWire[],
  own: PatternedLayer,
  maskAt: TrackMasks,
  flat: FlatDesign,
): LayerViolation[] {
  const found: LayerViolation[] = [];
  eachNeighbour(wires, own, (a, b, isOneTrack) => {
    // Two wires into one pin are one feature, with no gap to cut.
    if (isOneTrack && a.feature === b.feature) return;
    const mask = a.mask ?? maskAt(a.middle);
    if (!isOneTrack && mask && mask === (b.mask ?? maskAt(b.middle))) {
      const cause = `${own.layer} wires on adjacent tracks are both on mask ${mask}`;
      found.push(layout.violation('mask', between(a.rect, b.rect), cause, [a.box, b.box]));
    }
    found.push(...endViolations(layout, a, b, own, flat));
  });
  return found;
}

/** Each two parallel wires, on one track or on adjacent ones, that a rule may bind. */
export function eachNeighbour(
  wires: readonly LayerWire[],
  own: PatternedLayer,
  visit: (a: LayerWire, b: LayerWire, isOneTrack: boolean) => void,
): void {
  const centreLines = wires.map(({ lo, hi, middle }): Rect => [lo, middle, hi, middle]);
  const reach = Math.max(own.onTrackSpace, own.offTrackSpace, own.offTrackOffset, own.pitch);
  eachNearPair(centreLines, reach, own.pitch, (i, j) =>
    visit(wires[i], wires[j], Math.abs(wires[i].middle - wires[j].middle) <= own.width),
  );
}

/** The four line-end rules, between two neighbours. */
export function* endViolations(
  layout: DesignLayer,
  a: LayerWire,
  b: LayerWire,
  own: PatternedLayer,
  flat: FlatDesign,
): Generator<LayerViolation> {
  const { layer, width } = own;
  const isOneTrack = Math.abs(a.middle - b.middle) <= width;
  const endOf = ({ middle }: LayerWire, at: number): Rect => {
    const end: Rect = [at, middle - width / 2, at, middle + width / 2];
    return acrossOf(own) === 1 ? end : transpose(end);
  };
  for (const [rule, cause, [ofA, ofB]] of brokenLineEndRules(a, b, isOneTrack, { access: own })) {
    const [p, q] = [a.ends[ofA], b.ends[ofB]];
    if (!p || !q) continue;
    const where = boundsOf([endOf(a, a[ofA]), endOf(b, b[ofB])]);
    const isGiven = !p.movable && !q.movable && !isBetweenCells(p, q, isOneTrack, flat);
    yield { ...layout.violation(rule, where, `${layer} wires ${cause}`, [p, q]), isGiven };
  }
}

/** Whether the ends are of two cells, and either the placement should have parted them or a router can lengthen one. */
function isBetweenCells(p: DesignBox, q: DesignBox, isOneTrack: boolean, { nets }: FlatDesign): boolean {
  if (!isCell(p) || !isCell(q) || p.instance === q.instance) return false;
  const isSignalPin = ({ net }: DesignBox): boolean => nets.nameOf(net) !== undefined && !nets.supplyOf(net);
  return (!!p.mask && !!q.mask) || (!isOneTrack && [p, q].some(isSignalPin));
}

/** One for each wire and feature. It is the router's only where that has added to the wire. */
export function* obstacleViolations(
  layout: DesignLayer,
  { wires, obstacles }: Pick<LayerWires, 'wires' | 'obstacles'>,
  { layer, pitch, width }: PatternedLayer,
): Generator<LayerViolation> {
  const space = pitch - width;
  const index = new RectIndex(obstacles.map(({ box }) => box.rect));
  for (const wire of obstacles.length > 0 ? wires : []) {
    const isNear = (rect: Rect, { box }: Obstacle): boolean => clearanceOf(rect, box.rect) < space;
    const near = index
      .touching(grow(wire.rect, space))
      .map((i) => obstacles[i])
      .filter((obstacle) => obstacle.feature !== wire.feature && isNear(wire.rect, obstacle));
    if (near.length === 0) continue;
    const given = wire.boxes.filter(({ movable }) => !movable);
    const added = subtract(
      [wire.rect],
      given.map(({ rect }) => rect),
    );
    const cause = `A wire on ${layer} is within ${nm(space)} of a shape that is no wire on a track`;
    for (const shapes of groupBy(near, ({ feature }) => feature).values()) {
      const reached = shapes.find((obstacle) => added.some((rect) => isNear(rect, obstacle)));
      const { box } = reached ?? shapes[0];
      const own = (reached && wire.boxes.find(({ movable }) => movable)) ?? given[0];
      yield layout.violation('access.pitch', between(wire.rect, box.rect), cause, [own, box]);
    }
  }
}
