// What both kinds of cut mask must do: keep every drawn shape, lengthen wires within bounds, and stay off the metal.
import { minBy } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import { toNm } from '../../../base/units.ts';
import type { MaskShapes, MaskVerdict, ShapeKind, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import {
  boundsOf,
  contains,
  grow,
  hasArea,
  heightOf,
  rectOf,
  squaredDistance,
  transpose,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../../geometry/rect-index.ts';
import { areaOf, sameRegion } from '../../../geometry/region.ts';
import type { LineRules } from '../model.ts';

/** With this share of the straight metal on one lattice, the rest may be left as off its tracks. */
const LATTICE_SHARE = 0.75;

export const trackOf = (rect: Rect): number => (rect[1] + rect[3]) / 2;

/** An end of a written wire. `way` points away from the metal. */
export interface WireEnd {
  at: number;
  drawnAt: number;
  track: number;
  way: 1 | -1;
}

/** One sheet's drawn and written layer, turned so that its tracks run along x. Violations are turned back. */
export class CutLayer {
  readonly marked: Violation[] = [];
  readonly violations: Violation[] = [];
  readonly leftOut: Violation[] = [];
  readonly bounds: Rect;
  readonly metal: RectIndex;
  readonly ends: WireEnd[] = [];
  extension = 0;
  private readonly shapes: MaskShapes;
  private readonly rules: LineRules;
  private readonly markers: RectIndex;
  private readonly usedMarkers = new Set<number>();
  private readonly turn: (rect: Rect) => Rect;

  constructor(sheet: Sheet, shapes: MaskShapes, rules: LineRules, cutKinds: readonly ShapeKind[]) {
    [this.shapes, this.rules] = [shapes, rules];
    this.turn = rules.tracks.direction === 'horizontal' ? (rect) => rect : transpose;
    this.bounds = this.turn(sheet.bounds);
    this.metal = new RectIndex(this.written('target'));
    this.markers = new RectIndex(this.written('markers'));
    const cuts = cutKinds.flatMap((kind) => this.written(kind));
    const features = touchingRects(sheet.rects.filter(hasArea).map(this.turn));
    const wires = this.wiresAmong(features, new Set([...cuts, ...this.markers.rects].map(trackOf)));
    this.compare(features, wires);
    features.forEach((rects, i) => wires[i] ?? this.leaveOut(rects));
    for (const cut of cuts)
      if (this.metal.overlapping(cut).length > 0) this.report('on metal', cut, 'A cut lies on metal that must stay.');
  }

  written(kind: ShapeKind): Rect[] {
    return (this.shapes[kind] ?? []).map(this.turn);
  }

  report(rule: string, where: Rect, message: string): void {
    this.violations.push({ rule, where: [this.turn(where)], message });
  }

  /** The last step. Every marker must be that of an end with no cut. */
  verdict(ownFigures: Record<string, number>): MaskVerdict {
    for (const [i, marker] of this.markers.rects.entries())
      if (!this.usedMarkers.has(i)) this.report('marker', marker, 'A marker marks no wire end without a cut.');
    const { marked, violations, leftOut } = this;
    const figures = { conflicts: marked.length, extension: toNm(this.extension), ...ownFigures };
    return { marked, violations, leftOut, figures };
  }

  /** The indices of the cuts on an end's track that start where it stops. */
  cutsAt({ at, track, way }: WireEnd, cuts: RectIndex): number[] {
    return cuts
      .touching([at, track, at, track])
      .filter((i) => trackOf(cuts.rects[i]) === track && cuts.rects[i][way > 0 ? 0 : 2] === at);
  }

  /** An end with no cut is a conflict if it has its marker, and else a violation. */
  uncut(end: WireEnd): void {
    const over = this.markers.overlapping(rectOf([end.at, end.track], [end.at + end.way, end.track]));
    // In a short gap, the markers of two facing ends cover both.
    const offset = (i: number): number => Math.abs(this.markers.rects[i][end.way > 0 ? 0 : 2] - end.at);
    const unused = over.filter((i) => !this.usedMarkers.has(i));
    const marker = minBy(unused, offset) ?? over.at(0);
    const face = grow([end.at, end.track, end.at, end.track], this.rules.tracks.width / 2);
    if (marker === undefined) return this.report('uncut', face, 'A wire end has neither a cut nor a marker.');
    this.usedMarkers.add(marker);
    const where = [this.turn(this.markers.rects[marker])];
    this.marked.push({ rule: 'conflict', where, message: 'A wire end has no cut.' });
  }

  /** A straight rail from edge to edge has no end to cut. Any other shape that is no wire needs a mask of its own. */
  private leaveOut(rects: readonly Rect[]): void {
    const rail = asOneRect(rects);
    if (rail && rail[0] <= this.bounds[0] && this.bounds[2] <= rail[2]) return;
    const message = 'This shape is no straight wire on a track, so the lines and their cuts do not print it.';
    this.leftOut.push({ rule: 'fixed', where: [this.turn(boundsOf(rects))], message });
  }

  /**
   * A straight feature of the tracks' width must be cut, unless nothing on its track is and there is a reason: the
   * track is within a pitch of one that is printed, or off the lattice that most wires are on.
   */
  private wiresAmong(features: readonly Rect[][], cutTracks: ReadonlySet<number>): (Rect | undefined)[] {
    const { width, pitch } = this.rules.tracks;
    const [left, bottom, right, top] = this.bounds;
    const straight = features
      .map(asOneRect)
      .map((r) => (r && heightOf(r) === width && bottom <= r[1] && r[3] <= top ? r : undefined));
    const phaseOf = (track: number): number => ((track % pitch) + pitch) % pitch;
    const [printed, lengths] = [new Set(cutTracks), new Map<number, number>()];
    let total = 0;
    for (const rect of straight) {
      if (!rect) continue;
      if (rect[0] <= left && right <= rect[2]) printed.add(trackOf(rect));
      const phase = phaseOf(trackOf(rect));
      lengths.set(phase, (lengths.get(phase) ?? 0) + widthOf(rect));
      total += widthOf(rect);
    }
    const lattice = [...lengths].find(([, length]) => length >= LATTICE_SHARE * total)?.[0];
    const lines = new RectIndex([...printed].map((track) => [0, track, 0, track]));
    const isCrowded = (track: number): boolean =>
      lines.touching([0, track - pitch + 1, 0, track + pitch - 1]).length > 0;
    const isDue = (track: number): boolean =>
      cutTracks.has(track) || (!isCrowded(track) && (lattice === undefined || phaseOf(track) === lattice));
    return straight.map((rect) => (rect && isDue(trackOf(rect)) ? rect : undefined));
  }

  /** Drawn and written features must match one to one. */
  private compare(drawn: readonly Rect[][], wires: readonly (Rect | undefined)[]): void {
    const { features, featureOf } = this.metal;
    const fixed = new RectIndex(drawn.filter((_, i) => !wires[i]).flat());
    const claimed = new Uint8Array(features.length);
    drawn.forEach((rects, i) => {
      const [found] = this.metal.overlapping(rects[0]);
      if (found === undefined) return this.report('lost', boundsOf(rects), 'A drawn shape is missing from the target.');
      const [feature, wire] = [featureOf[found], wires[i]];
      if (claimed[feature]) this.report('short', boundsOf(rects), 'Two drawn shapes touch in the target.');
      else if (wire) this.compareWire(wire, asOneRect(features[feature]), fixed);
      else if (!sameRegion(rects, features[feature]))
        this.report('changed', boundsOf(rects), 'A fixed shape was changed.');
      claimed[feature] = 1;
    });
    features.forEach((rects, feature) => {
      if (!claimed[feature]) this.report('stray', boundsOf(rects), 'The target has metal that was not drawn.');
    });
  }

  private compareWire(drawn: Rect, written: Rect | undefined, fixed: RectIndex): void {
    if (!written || !contains(written, drawn) || heightOf(written) !== heightOf(drawn))
      return this.report('changed', drawn, 'A wire was shortened, moved or reshaped.');
    const { maxExtension, tracks } = this.rules;
    const growth = widthOf(written) - widthOf(drawn);
    this.extension += growth;
    if (growth > maxExtension)
      this.report('extension', written, `A wire grew by ${nm(growth)}, but the limit is ${nm(maxExtension)}.`);
    const space = tracks.pitch - tracks.width;
    for (const way of [-1, 1] as const) {
      const side = 1 + way;
      const [at, drawnAt] = [written[side], drawn[side]];
      this.ends.push({ at, drawnAt, track: trackOf(drawn), way });
      if (at === drawnAt) continue;
      const added: Rect = [Math.min(at, drawnAt), drawn[1], Math.max(at, drawnAt), drawn[3]];
      if (way * (at - this.bounds[side]) > 0)
        this.report('extension', added, 'A wire grew past the edge of the layout.');
      if (fixed.touching(grow(added, space)).some((i) => squaredDistance(fixed.rects[i], added) < space ** 2))
        this.report('extension', added, `A wire grew to within ${nm(space)} of a fixed shape.`);
    }
  }
}

function asOneRect(rects: readonly Rect[]): Rect | undefined {
  if (rects.length === 1) return rects[0];
  const box = boundsOf(rects);
  const isFull =
    rects.every((rect) => heightOf(rect) === heightOf(box)) || areaOf(rects) === widthOf(box) * heightOf(box);
  return isFull ? box : undefined;
}
