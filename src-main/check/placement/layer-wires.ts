// The metal of a patterned layer as straight wires, and as the other shapes that those must keep clear of.
import type { PatternedLayer } from '../../db/rules.ts';
import { boundsOf, grow, touches } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { touchingItems } from '../../geometry/rect-index.ts';
import { covers } from '../../geometry/region.ts';
import { isCell, isOfVia } from './flat-design.ts';
import type { DesignBox, DesignLayer } from './flat-design.ts';
import { acrossOf } from './tracks.ts';
import type { GivenTracks, TrackWire } from './tracks.ts';

/** Its `rect` is the wire itself, from end to end, without what the pads of its vias add at the sides. */
export interface LayerWire extends TrackWire {
  feature: number;
  lo: number;
  hi: number;
  /** The box that draws each end: one that is not movable, if any reaches it. An end within another shape has none. */
  ends: Record<'lo' | 'hi', DesignBox | undefined>;
  boxes: DesignBox[];
}

export interface Obstacle {
  feature: number;
  box: DesignBox;
}

export class LayerWires {
  readonly wires: LayerWire[] = [];
  readonly obstacles: Obstacle[] = [];
  /** Touching boxes of signal wiring that make no straight wire. */
  readonly bent: DesignBox[][] = [];
  private readonly width: number;
  private readonly across: 0 | 1;
  private readonly tracks: GivenTracks;

  constructor(layout: DesignLayer, rules: PatternedLayer, tracks: GivenTracks) {
    [this.width, this.across, this.tracks] = [rules.width, acrossOf(rules), tracks];
    for (let feature = 0; feature < layout.features.length; feature++) {
      const boxes = layout.boxesOf(feature);
      if (boxes.every(({ movable }) => movable)) this.addWire(feature, boxes, []);
      else this.addWithGiven(feature, boxes);
    }
  }

  /** What is given is a wire if it looks like one. The router's wiring may lie on it and lengthen it. */
  private addWithGiven(feature: number, boxes: readonly DesignBox[]): void {
    const [straight, others]: DesignBox[][][] = [[], []];
    for (const group of touchingItems(boxes.filter(({ movable }) => !movable)))
      (this.isGivenWire(group) ? straight : others).push(group);
    for (const group of others) {
      for (const box of group) this.obstacles.push({ feature, box });
      const fixed = group.filter(({ kind }) => kind === 'wire');
      if (fixed.length > 0 && !this.bandOf(fixed)) this.bent.push(fixed);
    }
    const metal = others.flat().map(({ rect }) => rect);
    const added = boxes.filter(({ rect, movable }) => movable && !covers(metal, rect));
    for (const group of touchingItems([...straight.flat(), ...added])) {
      // A via must land on a pin that is off the tracks, and its pad is then one more shape of that pin.
      const isLanding = group.every(
        (box) => box.movable && isOfVia(box) && metal.some((rect) => touches(rect, box.rect)),
      );
      if (isLanding) for (const box of group) this.obstacles.push({ feature, box });
      else this.addWire(feature, group, metal);
    }
  }

  /** Signal wiring and what has a mask in its master are meant as wires, wherever they lie. */
  private isGivenWire(group: readonly DesignBox[]): boolean {
    const band = this.bandOf(group);
    if (!band) return false;
    const isColoredRun = (box: DesignBox): boolean =>
      isCell(box) && !!box.mask && this.breadthOf(box.rect) === this.width;
    if (group.some((box) => box.kind === 'wire' || isColoredRun(box))) return true;
    const runs = group.filter((box) => !isOfVia(box));
    const isOfWidth = (runs.length > 0 ? runs : group).every(({ rect }) => this.breadthOf(rect) === this.width);
    return isOfWidth && this.tracks.has(this.middleOf(band));
  }

  private addWire(feature: number, boxes: DesignBox[], otherMetal: readonly Rect[]): void {
    const rect = this.bandOf(boxes);
    if (!rect) return void this.bent.push(boxes);
    const along = 1 - this.across;
    const endAt = (side: number): DesignBox | undefined => {
      if (otherMetal.length > 0 && covers(otherMetal, beyond(rect, side))) return undefined;
      const reaching = boxes.filter((box) => box.rect[side] === rect[side]);
      return reaching.find(({ movable }) => !movable) ?? reaching[0];
    };
    const box = boxes.find(({ mask, movable }) => mask && movable) ?? boxes.find(({ mask }) => mask) ?? boxes[0];
    const ends = { lo: endAt(along), hi: endAt(along + 2) };
    const [lo, hi, middle] = [rect[along], rect[along + 2], this.middleOf(rect)];
    this.wires.push({ rect, middle, mask: box.mask, box, feature, lo, hi, ends, boxes });
  }

  /** The straight wire that these touching boxes make, if they make one. A nondefault rule may make it broader. */
  private bandOf(boxes: readonly DesignBox[]): Rect | undefined {
    const { across, width } = this;
    // A master's coloured wire has its pads drawn into it.
    const isPad = (box: DesignBox): boolean =>
      isOfVia(box) || (this.breadthOf(box.rect) > width && (isCell(box) || this.lengthensPad(box.rect, boxes)));
    const runs = boxes.filter((box) => !isPad(box)).map(({ rect }) => rect);
    const middle = this.middleOf(runs[0] ?? boxes[0].rect);
    if (runs.some((rect) => this.middleOf(rect) !== middle)) return undefined;
    const breadth = runs.reduce((most, rect) => Math.max(most, this.breadthOf(rect)), width);
    if (breadth > width) {
      const broad = boundsOf(runs.filter((rect) => this.breadthOf(rect) === breadth));
      if (broad[3 - across] - broad[1 - across] < breadth) return undefined;
    }
    const [from, to] = [middle - width / 2, middle + width / 2];
    const isOnBand = ({ rect }: DesignBox): boolean =>
      this.middleOf(rect) === middle || (rect[across] <= from && to <= rect[across + 2]);
    if (!boxes.every(isOnBand)) return undefined;
    const [x0, y0, x1, y1] = boundsOf(boxes.map(({ rect }) => rect));
    return across === 1
      ? grow([x0, middle, x1, middle], 0, breadth / 2)
      : grow([middle, y0, middle, y1], breadth / 2, 0);
  }

  /** A patch no broader than the pad that it touches, such as one that fills the notch between two pads. */
  private lengthensPad(patch: Rect, boxes: readonly DesignBox[]): boolean {
    const { across } = this;
    const isShort = patch[3 - across] - patch[1 - across] < this.breadthOf(patch);
    const holdsIt = ({ rect }: DesignBox): boolean =>
      touches(rect, patch) && rect[across] <= patch[across] && patch[across + 2] <= rect[across + 2];
    return isShort && boxes.some((box) => isOfVia(box) && holdsIt(box));
  }

  private middleOf(rect: Rect): number {
    return (rect[this.across] + rect[this.across + 2]) / 2;
  }

  private breadthOf(rect: Rect): number {
    return rect[this.across + 2] - rect[this.across];
  }
}

/** A sliver outside one side of a rectangle. */
export function beyond(rect: Rect, side: number): Rect {
  const sliver: [number, number, number, number] = [...rect];
  sliver[(side + 2) % 4] = rect[side];
  sliver[side] += side < 2 ? -1 : 1;
  return sliver;
}
