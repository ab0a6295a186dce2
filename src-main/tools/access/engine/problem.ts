// A cell's access problem in the track frame. Positions along the tracks are in grid steps.
import { UnsupportedCell } from '../../../base/errors.ts';
import { at } from '../../../base/text.ts';
import type { AccessDirection } from '../../../db/access.ts';
import { lefShapes, onLayer, rectsOf } from '../../../db/cell.ts';
import type { CellGeometry, Shape } from '../../../db/cell.ts';
import { ruleLayers } from '../../../db/rules.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { around, boundsOf, centreOf, heightOf, mergeIntervals, overlaps } from '../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import { featuresOf } from '../../../geometry/region.ts';
import { frameOf } from '../../../solve/access/frame.ts';
import type { Frame } from '../../../solve/access/frame.ts';
import { hitPoints, pinsToReach } from '../../../solve/access/hit-points.ts';

/** Where a via may be: a hit point, or the fixed place of one of the cell's own. */
export interface ViaPlace {
  lo: number;
  hi: number;
  /** Across the tracks, in model units. */
  v: number;
  /** How far one of the cell's own vias lies beyond `lo`, in model units. */
  offGrid: number;
}

export interface HitPoint extends ViaPlace {
  /** Its index among all of the cell's. */
  id: number;
  pin: number;
  track: number;
}

/** A feature that the cell has already. */
interface OwnFeature {
  pin: string | null;
  /** In the frame, in model units. */
  rect: Rect;
  mask?: number;
}

export interface OwnVia extends ViaPlace, OwnFeature {}

export interface OwnWire extends OwnFeature {
  track: number;
  /** What it must cover, and what it may. */
  cover: Interval;
  room: Interval;
}

/** A pin's hit point and the directions that its wire must leave in. A real combination has exactly one of them. */
export interface Choice {
  hitPoint: HitPoint;
  low: boolean;
  high: boolean;
}

export const DIRECTIONS: readonly AccessDirection[] = ['low', 'high'];

export const choiceOf = (hitPoint: HitPoint, direction: AccessDirection): Choice => ({
  hitPoint,
  low: direction === 'low',
  high: direction === 'high',
});

export const choicesOf = (hitPoints: readonly HitPoint[]): Choice[] =>
  hitPoints.flatMap((hitPoint) => DIRECTIONS.map((direction) => choiceOf(hitPoint, direction)));

/** Numbers the cell's choices that have one direction. */
export const choiceId = ({ hitPoint, high }: Choice): number => 2 * hitPoint.id + Number(high);

interface KeepOut {
  span: Interval;
  obstacle: Rect[];
}

type Length =
  'extent' | 'reach' | 'escape' | 'minLength' | 'step' | 'onTrackSpace' | `offTrack${'Overlap' | 'Space' | 'Offset'}`;

export interface AccessProblem extends Record<Length, number> {
  rules: AccessRules;
  frame: Frame;
  pins: { name: string; hitPoints: HitPoint[] }[];
  hitPoints: HitPoint[];
  /** By pin: each hit point in each direction. */
  choices: Choice[][];
  wires: OwnWire[];
  vias: OwnVia[];
  /** The cell's own shapes off the tracks, and for each track the open intervals that they keep wires out of. */
  obstacles: Rect[][];
  keepOuts: KeepOut[][];
}

/** Every two of the cell's own wires, or vias, have rules between them. */
const MAX_OWN_RECTS = 500;

const ANYWHERE: Rect = [-Infinity, -Infinity, Infinity, Infinity];

/** `centres` is the box, in the frame, in which new vias have their centres. */
export function problemOf(cell: CellGeometry, rules: AccessRules, centres = ANYWHERE): AccessProblem {
  const slanted = lefShapes(cell).find((shape) => shape.slanted && ruleLayers(rules).includes(shape.layer));
  if (slanted)
    throw new UnsupportedCell(`it has a slanted shape on ${slanted.layer} at ${at(centreOf(slanted.rects[0]))}`);

  const { grid, access } = rules;
  if ([access, rules.via].some(({ layer }) => rectsOf(onLayer(lefShapes(cell), layer)).length > MAX_OWN_RECTS))
    throw new UnsupportedCell(`it has more than ${MAX_OWN_RECTS} rectangles on ${access.layer} or ${rules.via.layer}`);
  const frame = frameOf(cell, rules);
  const up = (length: number): number => Math.ceil(length / grid) + 0;
  const down = (length: number): number => Math.floor(length / grid) + 0;
  const extent = down(frame.extent);

  const allowed = (intervals: readonly Interval[], v: number): Interval[] =>
    intervals
      .map(([lo, hi]): Interval => [up(Math.max(lo, centres[0])), down(Math.min(hi, centres[2]))])
      .filter(([lo, hi]) => lo <= hi && centres[1] <= v && v <= centres[3]);

  let id = 0;
  const pins = pinsToReach(cell, rules).map((pin, index) => ({
    name: pin.name,
    hitPoints: hitPoints(pin, frame, rules).flatMap((intervals, track) => {
      const v = frame.tracks[track];
      return allowed(intervals, v).map(([lo, hi]) => ({ id: id++, pin: index, track, lo, hi, v, offGrid: 0 }));
    }),
  }));

  const wires: OwnWire[] = [];
  const obstacles: Rect[][] = [];
  for (const { rects, ...own } of ownFeatures(cell, access.layer, frame)) {
    const track = frame.tracks.indexOf(centreOf(own.rect)[1]);
    const cover: Interval = [down(own.rect[0]), up(own.rect[2])];
    if (rects.length > 1 || track < 0 || heightOf(own.rect) !== access.width) obstacles.push(rects);
    else wires.push({ ...own, track, cover, room: [Math.min(0, cover[0]), Math.max(extent, cover[1])] });
  }
  const vias = ownFeatures(cell, rules.via.layer, frame).map(({ pin, rect, mask }) => {
    const [u, v] = centreOf(rect);
    return { pin, rect, mask, lo: down(u), hi: down(u), v, offGrid: u - down(u) * grid };
  });

  return {
    rules,
    frame,
    pins,
    hitPoints: pins.flatMap((pin) => pin.hitPoints),
    choices: pins.map((pin) => choicesOf(pin.hitPoints)),
    wires,
    vias,
    obstacles,
    keepOuts: frame.tracks.map((track) => keepOutsOn(track, obstacles, rules)),
    extent,
    reach: up(frame.reach),
    escape: up(Math.max(access.escape, frame.reach)),
    step: up(rules.via.step),
    minLength: up(access.minLength),
    onTrackSpace: up(access.onTrackSpace),
    offTrackOverlap: up(access.offTrackOverlap),
    offTrackSpace: up(access.offTrackSpace),
    offTrackOffset: up(access.offTrackOffset),
  };
}

function keepOutsOn(track: number, obstacles: Rect[][], { grid, access }: AccessRules): KeepOut[] {
  const space = access.pitch - access.width;
  return obstacles.flatMap((obstacle) => {
    const spans = obstacle.flatMap(([u0, v0, u1, v1]): Interval[] => {
      const across = Math.max(0, v0 - track - access.width / 2, track - access.width / 2 - v1);
      const along = Math.sqrt(space ** 2 - across ** 2);
      return across < space ? [[Math.floor((u0 - along) / grid) + 0, Math.ceil((u1 + along) / grid) + 0]] : [];
    });
    return mergeIntervals(spans).map((span) => ({ span, obstacle }));
  });
}

function ownFeatures(cell: CellGeometry, layer: string, frame: Frame): (OwnFeature & { rects: Rect[] })[] {
  const shapes = onLayer(lefShapes(cell), layer);
  return featuresOf(rectsOf(shapes).map(frame.turn)).map((rects) => {
    const inFeature = (shape: Shape): boolean =>
      shape.layer === layer && shape.rects.some((a) => rects.some((b) => overlaps(frame.turn(a), b)));
    const mask = shapes.find((shape) => shape.mask && inFeature(shape))?.mask;
    if (mask !== undefined && mask > 2)
      throw new UnsupportedCell(`it has mask ${mask} on ${layer}, but pin access knows two masks`);
    return {
      rects,
      rect: boundsOf(rects),
      pin: cell.pins.find((pin) => pin.shapes.some(inFeature))?.name ?? null,
      mask,
    };
  });
}

export function areAdjacent({ frame, rules }: AccessProblem, a: number, b: number): boolean {
  return Math.abs(a - b) === 1 && Math.abs(frame.tracks[a] - frame.tracks[b]) <= rules.access.pitch;
}

/** The least steps by which via `a` must lie beyond via `b` to be `distance` from it, if their tracks are too close. */
export function clearance(problem: AccessProblem, a: ViaPlace, b: ViaPlace, distance: number): number | undefined {
  if (Math.abs(a.v - b.v) >= distance) return undefined;
  return Math.ceil((Math.sqrt(distance ** 2 - (a.v - b.v) ** 2) - a.offGrid + b.offGrid) / problem.rules.grid);
}

/** What the wire of a choice must cover when its via is at `x`. */
export function coverOf({ reach, escape, extent }: AccessProblem, { low, high }: Choice, x: number): Interval {
  return [low ? Math.max(0, x - escape) : x - reach, high ? Math.min(extent, x + escape) : x + reach];
}

/** In cell coordinates. */
export function wireRect({ frame, rules }: AccessProblem, track: number, [lo, hi]: Interval): Rect {
  const half = rules.access.width / 2;
  return frame.turn([lo * rules.grid, frame.tracks[track] - half, hi * rules.grid, frame.tracks[track] + half]);
}

export function viaRect({ frame, rules }: AccessProblem, { v }: ViaPlace, x: number): Rect {
  return frame.turn(around([x * rules.grid, v], ...frame.halfCut));
}

export const middleOf = ({ lo, hi }: HitPoint): number => Math.floor((lo + hi) / 2);

export const middleVias = (problem: AccessProblem, choices: readonly Choice[]): Rect[] =>
  choices.map(({ hitPoint }) => viaRect(problem, hitPoint, middleOf(hitPoint)));

/** What the cell's own wires must cover, and then those of the choices, with their vias at `vias`. */
export const coversOf = (problem: AccessProblem, choices: readonly Choice[], vias: readonly number[]): Interval[] => [
  ...problem.wires.map(({ cover }) => cover),
  ...choices.map((choice, i) => coverOf(problem, choice, vias[i])),
];
