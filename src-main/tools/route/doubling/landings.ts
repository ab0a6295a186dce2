// The metal that a second cut needs on one layer: none if its own wire or pin is there, and otherwise a stub.
import { unique } from '../../../base/collections.ts';
import { ceilTo } from '../../../base/units.ts';
import type { Patch, Segment } from '../../../db/net-wiring.ts';
import { maskDistances } from '../../../db/patterning.ts';
import { around, boundsOf, contains, grow, rectOf, transpose } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { finder } from '../../../geometry/rect-index.ts';
import { covers, spansCovering } from '../../../geometry/region.ts';
import type { Clearance } from './clearance.ts';
import { isDrawn, rectsOf } from './layout.ts';
import type { Layout } from './layout.ts';
import type { Box, DoublingInput, SingleVia, Stub } from './model.ts';

/** The most by which a stub runs on past its pad to keep the line-end rules, in pitches. */
const MAX_OVERRUN = 2;

/** Where a second cut stands: toward which side of the first, and its pad on the layer. */
interface Place {
  side: number;
  at: Point;
  pad: Rect;
}

export interface Landing {
  /** Of the second via's pad. */
  mask?: number;
  isFlipped: boolean;
  stub?: Stub;
  /** Joins the two vias' centres, as a router that keeps the wiring expects. A patch makes it as broad as the pad. */
  segment?: Segment;
  patch?: Patch;
}

const withSide = (rect: Rect, side: number, position: number): Rect => rect.with(side, position) as unknown as Rect;

/** Sides 0 and 1 face toward lower coordinates. */
const signOf = (side: number): number => (side < 2 ? -1 : 1);

export class Landings {
  private readonly input: DoublingInput;
  private readonly layout: Layout;
  private readonly clearance: Clearance;
  private readonly grid: number;
  private readonly segmentsAt: (place: Rect) => Segment[];
  private flips = 0;

  constructor(input: DoublingInput, layout: Layout, clearance: Clearance, grid: number) {
    [this.input, this.layout, this.clearance, this.grid] = [input, layout, clearance, grid];
    const segments = [...input.nets.values()].flatMap((wiring) => wiring.segments);
    this.segmentsAt = finder(segments, ({ from, to }) => rectOf(from, to));
  }

  /** Those that are legal, the one without a stitch first. `first` is the via's own pad. */
  of(single: SingleVia, first: Box, place: Place): Landing[] {
    const { layer, mask } = first;
    const { use, cut } = single;
    const axis = place.side % 2;
    const line = rectOf(use.at, place.at);
    const bandOf = (breadth: number): Rect => (axis === 0 ? grow(line, 0, breadth / 2) : grow(line, breadth / 2, 0));
    const cutBreadth = cut.rect[3 - axis] - cut.rect[1 - axis];
    const near = this.layout.near(layer, boundsOf([first.rect, place.pad])).filter(isDrawn);
    const isOn = (rect: Rect, own?: number): boolean =>
      covers(rectsOf(near.filter((box) => !own || box.mask === own)), rect);
    if (layer === this.input.rules.pins.layer)
      return isOn(bandOf(cutBreadth)) && isOn(place.pad, mask) ? [{ mask, isFlipped: false }] : [];

    const { width = cutBreadth } = this.layout.spacing.layers.get(layer)!;
    const band = bandOf(Math.max(width, cutBreadth));
    if (this.segmentsAt(around(place.at, 0)).some((own) => own.layer === layer) && isOn(band)) {
      const masks = (mask ? [mask, 3 - mask] : [mask]).filter((own) => isOn(place.pad, own));
      if (masks.length > 0) return [{ mask: masks[0], isFlipped: false }];
    }
    const segment: Segment = { layer, from: [line[0], line[1]], to: [line[2], line[3]], width, extensions: [0, 0] };
    if (isOn(band, mask) && isOn(place.pad, mask)) return [{ mask, isFlipped: false, segment: { ...segment, mask } }];

    const anchor = near.find((box) => box.mask === mask && contains(box.rect, cut.rect));
    const rect = boundsOf([band, place.pad]);
    if (!anchor || !this.mayRun(anchor, rect, axis, width)) return [];
    return this.stubsFrom(anchor, rect, place.side, near).map((stub) => {
      const extensions = [line[axis] - stub.rect[axis], stub.rect[axis + 2] - line[axis + 2]] as const;
      const isBroad = stub.rect[3 - axis] - stub.rect[1 - axis] > width;
      return {
        mask: stub.mask,
        isFlipped: stub.mask !== mask,
        stub,
        segment: { ...segment, extensions, mask: stub.mask },
        patch: isBroad ? { layer, at: place.at, rect: stub.rect, mask: stub.mask } : undefined,
      };
    });
  }

  /** Where wires may not bend, a stub can only lengthen its wire. */
  private mayRun({ layer, wire }: Box, rect: Rect, axis: number, width: number): boolean {
    const { direction, wrongWayWidth = 0, rules } = this.layout.spacing.layers.get(layer)!;
    const pattern = this.layout.patternOf(layer);
    const isAlong = (pattern?.direction ?? direction) !== (axis === 0 ? 'vertical' : 'horizontal');
    const isSlim = rect[3 - axis] - rect[1 - axis] === width;
    if (pattern && this.input.process === 'sadp') return isAlong && isSlim && !!wire;
    return isAlong ? isSlim || !rules.rectOnly : !rules.rectOnly && !rules.onGridOnly && wrongWayWidth <= width;
  }

  private stubsFrom(anchor: Box, rect: Rect, tip: number, near: readonly Box[]): Stub[] {
    const { layer, mask, feature, polygon, wire } = anchor;
    const stubOf = (own: Rect): Stub => {
      const run = runOf(own, tip % 2, rectsOf(near));
      const whole = wire && boundsOf([wire, own]);
      return { layer, rect: own, mask, feature, polygon, anchor: polygon, wire: whole, run, tip };
    };
    const isLegal = (stub: Stub): boolean => this.clearance.isLegal(stub);
    const plain = stubOf(rect);
    if (wire) return [plain, ...this.longer(plain).map(stubOf)].filter(isLegal).slice(0, 1);
    const pattern = this.layout.patternOf(layer);
    if (!pattern || !mask || this.input.process !== 'lele') return [plain].filter(isLegal);

    // It starts at the via's centre, and further back if the wire does not reach far enough beyond that for a stitch.
    const [back, sign] = [(tip + 2) % 4, signOf(tip)];
    const overlap = sign * (anchor.rect[tip] - rect[back]);
    const missing = ceilTo(Math.max(0, maskDistances(pattern, this.input.rules).stitchOverlap - overlap), this.grid);
    const flipped = { ...stubOf(withSide(rect, back, rect[back] - sign * missing)), mask: 3 - mask };
    return [plain, { ...flipped, polygon: -++this.flips }].filter(isLegal);
  }

  /** The stub with its tip at each place where a line-end rule toward a neighbour begins to hold, the nearest first. */
  private longer({ layer, rect, tip }: Stub): Rect[] {
    const { pitch, offTrackOffset, offTrackOverlap } = this.layout.patternOf(layer)!;
    const [axis, sign, most] = [tip % 2, signOf(tip), MAX_OVERRUN * pitch];
    const overruns = this.layout
      .near(layer, grow(rect, most))
      .flatMap(({ wire }) => (wire && Math.abs(wire[1 - axis] - rect[1 - axis]) <= pitch ? [wire] : []))
      .flatMap((wire) => [wire[axis], wire[axis + 2]].map((end) => sign * (end - rect[tip])))
      .flatMap((ahead) => [0, offTrackOffset, offTrackOverlap].map((more) => ceilTo(ahead + more, this.grid)));
    return unique(overruns)
      .filter((overrun) => overrun > 0 && overrun <= most)
      .sort((a, b) => a - b)
      .map((overrun) => withSide(rect, tip, rect[tip] + sign * overrun));
  }
}

/** The rectangle, as far along an axis as there is metal over its whole breadth. */
function runOf(rect: Rect, axis: number, metal: readonly Rect[]): Rect {
  if (axis === 1) return transpose(runOf(transpose(rect), 0, metal.map(transpose)));
  const [x0, x1] = spansCovering([rect, ...metal], [rect[1], rect[3]]).find(([, end]) => end >= rect[2])!;
  return [x0, rect[1], x1, rect[3]];
}
