// The deck's rules for the coloured wires of the access layer and for the vias under it, across a whole design.
import { minBy, mostCommon, remember, unique } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import { hasMasks, isStandardCell, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell, Pin } from '../../db/cell.ts';
import { isUpright } from '../../db/design.ts';
import type { Design } from '../../db/design.ts';
import type { Tracks } from '../../db/routing.ts';
import type { AccessRules, Rules } from '../../db/rules.ts';
import type { Layer } from '../../db/technology.ts';
import { between, boundsOf, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { accessReach, measure, viaViolation, wireViolation } from '../cell/access-rules.ts';
import { clearanceOf } from '../layout/layer.ts';
import type { BoxViolation } from '../layout/layer.ts';
import { isRouted } from './flat-design.ts';
import type { DesignBox, DesignLayer } from './flat-design.ts';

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
  yield* trackViolations(layout, [...colored.values()], design, cells, rules);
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

/** Where the DEF gives no masks and no cell has a coloured wire, the tracks may begin with either mask. */
function* trackViolations(
  layout: DesignLayer,
  wires: readonly ColoredFeature[],
  design: Design,
  cells: readonly Cell[],
  rules: Rules,
): Generator<BoxViolation<DesignBox>> {
  const { layer, direction } = rules.access;
  const given = new GivenTracks(design, layout.layer, direction === 'horizontal' ? 1 : 0);
  const fromCorner = deckTrackMasks(design, rules);
  const isMirrored = !given.hasMasks && mirrorsWithRows(design, cells, rules);
  const byDeck = isMirrored ? mirroredWithRows(design, fromCorner) : fromCorner;
  const middleOf = ({ rect }: ColoredFeature): number => measure(rect, rules).middle;
  const agrees = wires.flatMap((wire) => (byDeck(middleOf(wire)) ? byDeck(middleOf(wire)) === wire.mask : []));
  const isSwapped = wires.every(({ box }) => isRouted(box)) && mostCommon(agrees) === false;
  for (const wire of wires) {
    const [middle, usual] = [middleOf(wire), byDeck(middleOf(wire))];
    const wanted = given.maskAt(middle) ?? (usual && isSwapped ? 3 - usual : usual);
    const violation = (rule: string, cause: string): BoxViolation<DesignBox> =>
      layout.violation(rule, wire.rect, `A wire on ${layer} ${cause}`, [wire.box]);
    if (!given.has(middle)) yield violation('access.tracks', 'is off the tracks of the die');
    else if (wanted && wanted !== wire.mask)
      yield violation('mask', `is on mask ${wire.mask}; its track is on mask ${wanted}`);
  }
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

// The checker's reading of a die's tracks, and of the masks that they are on.

/** The tracks of one layer that the DEF gives, in the direction of its wires. */
export class GivenTracks {
  private readonly statements: Tracks[];
  private readonly masks: number;

  constructor({ tracks }: Design, { name, masks = 2 }: Layer, across: 0 | 1) {
    this.statements = tracks.filter((track) => track.layer === name && track.across === across);
    this.masks = Math.max(2, masks);
  }

  get hasMasks(): boolean {
    return this.statements.some(({ mask }) => mask);
  }

  /** True too where the DEF gives none. */
  has(position: number): boolean {
    return this.statements.length === 0 || this.statements.some((tracks) => numberIn(tracks, position) >= 0);
  }

  maskAt(position: number): number | undefined {
    const tracks = this.statements.find((each) => each.mask && numberIn(each, position) >= 0);
    return tracks && 1 + ((tracks.mask! - 1 + (tracks.sameMask ? 0 : numberIn(tracks, position))) % this.masks);
  }
}

function numberIn({ start, step, count }: Tracks, position: number): number {
  const number = position === start ? 0 : (position - start) / step;
  return Number.isInteger(number) && number >= 0 && number < count ? number : -1;
}

/**
 * A function that gives the mask of the deck's track at a position, or undefined off the tracks. They repeat from the
 * corner of the core, where the first is on mask 1. A gap wider than the pitch holds one more track, such as a rail.
 */
function deckTrackMasks({ rows }: Design, { access }: AccessRules): TrackMasks {
  const corner = (row: Design['rows'][number]): number => (access.direction === 'horizontal' ? row.y : row.x);
  const origin = rows.length > 0 ? corner(minBy(rows, corner)!) : NaN;
  const { period, offsets } = access.tracks;
  const cycle = [...new Set(offsets.map((offset) => offset % period || period))].sort((a, b) => a - b);
  const swapsUpTo = (end: number): number =>
    cycle.slice(0, end).filter((track, i) => (cycle[i + 1] ?? cycle[0] + period) - track <= access.pitch).length;
  const swapsBefore = new Map(cycle.map((track, i) => [track, swapsUpTo(i)]));
  const swapsInPeriod = swapsUpTo(cycle.length);
  return (position) => {
    const periods = Math.ceil((position - origin) / period) - 1;
    const swaps = swapsBefore.get(position - origin - periods * period);
    return swaps === undefined ? undefined : 1 + Math.abs((swaps + periods * swapsInPeriod) % 2);
  };
}

/**
 * Whether the masters in use have coloured horizontal wires, and one line lies on the border of two rows: a track, the one
 * that a gap holds, or a rail over the nearest tracks. The tracks on its two sides then have the same mask.
 */
function mirrorsWithRows({ instances }: Design, cells: readonly Cell[], { access }: AccessRules): boolean {
  const used = unique(instances.map(({ master }) => cells[master])).filter(isStandardCell);
  if (access.direction !== 'horizontal' || !used.some((cell) => hasMasks(cell, access.layer))) return false;
  const nearest = Math.min(
    ...access.tracks.offsets.map((offset) => offset % access.tracks.period || access.tracks.period),
  );
  const isRail = ({ use, shapes }: Pin): boolean =>
    use !== 'signal' && rectsOf(onLayer(shapes, access.layer)).some((rect) => rect[1] < 0 && nearest < rect[3]);
  return nearest > access.pitch / 2 || used.some(({ pins }) => pins.some(isRail));
}

type TrackMasks = (position: number) => number | undefined;

/** Each row has the masks that the lowest would have, were it upright, and a flipped row has them from its top down. */
function mirroredWithRows({ rows }: Design, fromCorner: TrackMasks): TrackMasks {
  const bottom = minBy(rows, ({ y }) => y)?.y ?? 0;
  const known = new Map<number, number | undefined>();
  return (position) =>
    remember(known, position, () => {
      const around = rows.filter(({ y, height }) => position > y && position - y < height);
      const row = minBy(around, ({ height }) => height);
      if (!row) return fromCorner(position);
      const above = position - row.y;
      return fromCorner(bottom + (isUpright(row.orientation) ? above : row.height - above));
    });
}
