// From a layer's shapes to wires on tracks. Whatever is no such wire is held fixed.
import { groupBy, maxOf, minBy, remember, sum } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import type { Sheet } from '../../../db/masks.ts';
import { boundsOf, centreOf, grow, heightOf, transpose, widthOf } from '../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { featuresOfSheet } from '../../../solve/graph/conflict-graph.ts';
import type { FixedShape, LineRules, Lines, Tracks, Wire } from '../model.ts';

/** Of a one-way layer's length, rails aside, that may run the wrong way. */
const MOST_ACROSS = 0.22;
/** Of the wires' length that must be on one lattice for the others to be off their tracks. */
const LATTICE_SHARE = 0.8;
/** A shape over this share of a sheet's length is a rail. */
const RAIL_SHARE = 0.9;

const known = new WeakMap<Sheet, Rect[][]>();

const shapesOf = (sheet: Sheet): Rect[][] =>
  remember(known, sheet, () => featuresOfSheet({ rects: sheet.rects }).map(({ rects }) => rects));

export function onTrack(track: number, breadth: number, lo: number, hi: number): Rect {
  return [lo, track - breadth / 2, hi, track + breadth / 2];
}

const lengthOf = (rect: Rect): number => Math.max(widthOf(rect), heightOf(rect));

/** Into the track frame, and back. */
export const turnFor = ({ direction }: Pick<Tracks, 'direction'>): ((rect: Rect) => Rect) =>
  direction === 'horizontal' ? (rect) => rect : transpose;

/** The key under which the most length lies, and that length. */
function heaviest<Key>(rects: readonly Rect[], keyOf: (rect: Rect) => Key): [Key, number] | undefined {
  return minBy(weigh(rects, keyOf), ([, length]) => -length);
}

function weigh<Key>(rects: readonly Rect[], keyOf: (rect: Rect) => Key): Map<Key, number> {
  const weights = new Map<Key, number>();
  for (const rect of rects) {
    const key = keyOf(rect);
    weights.set(key, (weights.get(key) ?? 0) + lengthOf(rect));
  }
  return weights;
}

/** What is not given is read from the shapes. */
export function findTracks(sheets: readonly Sheet[], given: Partial<Tracks>): Tracks {
  const spans = (rect: Rect, { bounds }: Sheet): boolean =>
    widthOf(rect) >= RAIL_SHARE * widthOf(bounds) || heightOf(rect) >= RAIL_SHARE * heightOf(bounds);
  const straight = sheets.map((sheet) => shapesOf(sheet).flatMap((feature) => (feature.length === 1 ? feature : [])));
  const short = straight.flatMap((rects, i) => rects.filter((rect) => !spans(rect, sheets[i])));
  const bent = sheets.flatMap((sheet) =>
    shapesOf(sheet)
      .filter((feature) => feature.length > 1)
      .flatMap((feature) => feature.filter((rect) => !spans(rect, sheet))),
  );
  // Rails may be broader than the wires, and run across them.
  const sample = 2 * short.length >= straight.flat().length ? short : straight.flat();
  // A wire with a pad or a jog is fixed, but still speaks for the layer's direction and width.
  const runs = [...sample, ...bent];
  const way = (rect: Rect): Tracks['direction'] => (widthOf(rect) >= heightOf(rect) ? 'horizontal' : 'vertical');
  const direction = given.direction ?? heaviest(runs, way)?.[0] ?? 'horizontal';
  const turn = turnFor({ direction });
  const turned = runs.map(turn);
  const width = given.width ?? heaviest(turned, heightOf)?.[0];
  const wires = straight.map((rects) => rects.map(turn).filter((rect) => heightOf(rect) === width));

  const across =
    sum(turned.filter((rect) => heightOf(rect) >= 2 * widthOf(rect)).map(heightOf)) / sum(turned.map(lengthOf));
  if (width === undefined || across > MOST_ACROSS || wires.flat().length === 0) {
    const found =
      across > MOST_ACROSS
        ? `${Math.round(100 * across)}% of its length runs across its ${direction} wires`
        : `it has no straight ${direction} wire of the tracks' width`;
    const remedy = 'Use "sidewall decompose" for a layer that runs both ways.';
    throw new InputError(undefined, `The layer is not one-way: ${found}.`, remedy);
  }
  const pitch = given.pitch ?? pitchOf(wires, width);
  if (pitch <= width) throw new InputError('--pitch', 'it must be above the width of the wires.');
  return { direction, width, pitch };
}

/** The least step between occupied tracks that is common. Where wires are few, that may be several tracks. */
function pitchOf(sheets: readonly Rect[][], width: number): number {
  const steps = new Map<number, number>();
  for (const wires of sheets) {
    const tracks = [...weigh(wires, (rect) => rect[1])].sort(([a], [b]) => a - b);
    tracks.slice(1).forEach(([y, length], i) => {
      const step = y - tracks[i][0];
      if (step > width) steps.set(step, (steps.get(step) ?? 0) + Math.min(length, tracks[i][1]));
    });
  }
  const most = maxOf([...steps.values()], (length) => length);
  const common = [...steps.keys()].filter((step) => steps.get(step)! >= most / 5);
  const least = minBy(common, (step) => step) ?? 2 * width;
  const tracks = Math.round(least / (2 * width));
  return least > 3.5 * width && least % tracks === 0 ? least / tracks : least;
}

/**
 * The positions of the tracks: one lattice if nearly all wires are on it. Else the fullest tracks, and those that leave
 * them a pitch.
 */
function tracksAmong(wires: readonly Rect[], pitch: number): Set<number> {
  const phase = (y: number): number => ((y % pitch) + pitch) % pitch;
  const tracks = [...weigh(wires, (rect) => centreOf(rect)[1])].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  const [lattice, length] = heaviest(wires, (rect) => phase(centreOf(rect)[1])) ?? [0, 0];
  if (length >= LATTICE_SHARE * sum(tracks.map(([, own]) => own)))
    return new Set(tracks.map(([y]) => y).filter((y) => phase(y) === lattice));
  const taken = new Map<number, number>();
  for (const [y] of tracks) {
    const slot = Math.floor(y / pitch);
    if ([-1, 0, 1].every((step) => Math.abs((taken.get(slot + step) ?? Infinity) - y) >= pitch)) taken.set(slot, y);
  }
  return new Set(taken.values());
}

export function linesOf(sheet: Sheet, { tracks, maxExtension }: LineRules): Lines {
  const turn = turnFor(tracks);
  const bounds = turn(sheet.bounds);
  const shapes = shapesOf(sheet).map((feature) => feature.map(turn));
  const isStraight = (feature: Rect[]): boolean => feature.length === 1 && heightOf(feature[0]) === tracks.width;
  // A cell's rail lies on its border, and runs on through its neighbours.
  const isOnBorder = ([[, y0, , y1]]: Rect[]): boolean => y0 < bounds[1] || y1 > bounds[3];
  const candidates = shapes.filter((feature) => isStraight(feature) && !isOnBorder(feature));
  const positions = tracksAmong(candidates.flat(), tracks.pitch);
  const regular = new Set(candidates.filter(([rect]) => positions.has(centreOf(rect)[1])));

  const fixed = shapes
    .filter((feature) => !regular.has(feature))
    .map((rects): FixedShape => {
      const isRail =
        widthOf(boundsOf(rects)) >= RAIL_SHARE * widthOf(bounds) && (!isStraight(rects) || isOnBorder(rects));
      return { kind: isRail ? 'rail' : rects.length > 1 ? 'jog' : 'off track', rects };
    });
  const extensible = sheet.extensible && new RectIndex(sheet.extensible.map(turn));
  const allowanceOf = (rect: Rect): number => (extensible?.overlapping(rect).length === 0 ? 0 : maxExtension);
  const wires = [...regular]
    .map(([rect]): Wire => ({ track: centreOf(rect)[1], lo: rect[0], hi: rect[2], allowance: allowanceOf(rect) }))
    .sort((a, b) => a.track - b.track || a.lo - b.lo);
  addWalls(wires, fixed, tracks);
  return { ...tracks, limits: [bounds[0], bounds[2]], wires, fixed };
}

/** Whether every shape is a wire on a track, or a straight rail. */
export const isOneWay = (sheets: readonly Sheet[], rules: LineRules): boolean =>
  sheets.every((sheet) =>
    linesOf(sheet, rules).fixed.every(({ kind, rects }) => kind === 'rail' && rects.length === 1),
  );

/** Wires and cuts keep the layer's space from fixed shapes. A wire that is closer as drawn cannot grow that way. */
function addWalls(wires: readonly Wire[], fixed: readonly FixedShape[], { width, pitch }: Tracks): void {
  const zones = fixed.flatMap(({ rects }) => rects.map((rect) => grow(rect, pitch - width)));
  const index = new RectIndex(zones);
  for (const [track, own] of groupBy(wires, (wire) => wire.track)) {
    const band = onTrack(track, width, -Infinity, Infinity);
    const blocked = index.overlapping(band).map((i) => zones[i]);
    if (blocked.length === 0) continue;
    const near = new RectIndex(blocked);
    own.forEach((wire, i) => {
      const between = (lo: number, hi: number): Rect[] =>
        near.overlapping(onTrack(track, width, lo, hi)).map((j) => blocked[j]);
      const below = boundsOf(between(own[i - 1]?.hi ?? -Infinity, wire.lo));
      const above = boundsOf(between(wire.hi, own[i + 1]?.lo ?? Infinity));
      const walls: Interval = [Math.min(below[2], wire.lo), Math.max(above[0], wire.hi)];
      if (walls.some(Number.isFinite)) wire.walls = walls;
    });
  }
}
