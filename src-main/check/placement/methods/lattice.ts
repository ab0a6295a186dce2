// The lines that the wires of a patterned layer lie on: its tracks, and the cross tracks of a method that has them.
import { firstFrom, range, unique } from '../../../base/collections.ts';
import type { Design } from '../../../db/design.ts';
import type { Tracks } from '../../../db/routing.ts';
import type { PatternedLayer } from '../../../db/rules.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { isCell, isOfVia } from '../flat-design.ts';
import type { DesignBox } from '../flat-design.ts';
import { acrossOf } from '../tracks.ts';

export type Axis = 0 | 1;

/** A box that lies along a line. */
export interface BoxOnLine {
  box: DesignBox;
  /** The axis across the line, and the index of the line among those. */
  across: Axis;
  line: number;
}

/** Of one statement. No die has more, and a wire on any further track is reported as off the tracks. */
const MAX_TRACKS = 1_000_000;

export const otherAxis = (axis: Axis): Axis => (axis === 0 ? 1 : 0);
export const sizeOf = (rect: Rect, axis: Axis): number => rect[axis + 2] - rect[axis];
const middleOf = (rect: Rect, axis: Axis): number => (rect[axis] + rect[axis + 2]) / 2;

/** Never negative. */
export const mod = (index: number, period: number): number => ((index % period) + period) % period;

export class Lattice {
  /** The positions of the vertical lines and of the horizontal ones, ascending. */
  readonly lines: [number[], number[]];
  /** The axis across the tracks. */
  readonly across: Axis;
  readonly width: number;

  constructor({ tracks }: Design, own: PatternedLayer, hasCrossTracks: boolean) {
    [this.across, this.width] = [acrossOf(own), own.width];
    const ofLayer = tracks.filter(({ layer }) => layer === own.layer);
    const preferred = positionsOf(ofLayer.filter(({ across }) => across === this.across));
    const crossing = ofLayer.find(({ across, step }) => across !== this.across && step === own.pitch);
    const cross = positionsOf(hasCrossTracks && crossing ? [crossing] : []);
    this.lines = this.across === 0 ? [preferred, cross] : [cross, preferred];
  }

  /** -1 if no line is there. */
  indexOf(axis: Axis, position: number): number {
    const index = firstFrom(this.lines[axis], position);
    return this.lines[axis][index] === position ? index : -1;
  }

  /** The part of a line's wire that is between two positions along it. */
  band(across: Axis, line: number, lo: number, hi: number): Rect {
    const [from, to] = [this.lines[across][line] - this.width / 2, this.lines[across][line] + this.width / 2];
    return across === 1 ? [lo, from, hi, to] : [from, lo, to, hi];
  }

  /** The square of metal at the point with these indices. */
  square(x: number, y: number): Rect {
    return this.band(1, y, this.lines[0][x] - this.width / 2, this.lines[0][x] + this.width / 2);
  }

  /** For each of some touching boxes, the line that it lies along, if there is one. */
  linesOf(boxes: readonly DesignBox[]): (BoxOnLine | undefined)[] {
    const cross = otherAxis(this.across);
    const vias = boxes.filter(isOfVia);
    const isPad = boxes.map((box) => this.isPad(box, vias));
    const wires = boxes.map((box, i) => (isPad[i] ? undefined : this.wireLine(box)));
    const crossWires = wires.filter((wire) => wire?.across === cross) as BoxOnLine[];
    return boxes.map((box, i) => {
      if (!isPad[i]) return wires[i];
      const { rect } = box;
      const holdsIt = ({ box: { rect: wire } }: BoxOnLine): boolean =>
        middleOf(wire, cross) === middleOf(rect, cross) &&
        wire[this.across] <= rect[this.across + 2] &&
        rect[this.across] <= wire[this.across + 2];
      const isCrossing = sizeOf(rect, cross) <= sizeOf(rect, this.across) && crossWires.some(holdsIt);
      return this.padLine(box, isCrossing ? cross : this.across);
    });
  }

  /** It has no direction of its own: a via's metal, a patch between two vias, a square, or a pad that a master draws. */
  private isPad(box: DesignBox, vias: readonly DesignBox[]): boolean {
    const { rect } = box;
    const sizes = [sizeOf(rect, 0), sizeOf(rect, 1)];
    if (isOfVia(box) || sizes[0] === sizes[1]) return true;
    if (isCell(box) && box.mask && sizes[this.across] > this.width) return true;
    const { across } = this;
    const fillsNotch = ({ rect: pad }: DesignBox): boolean =>
      pad[across] <= rect[across] && rect[across + 2] <= pad[across + 2] && sizeOf(pad, across) > this.width;
    return sizes[across] > Math.max(this.width, sizes[1 - across]) && vias.some(fillsNotch);
  }

  private wireLine(box: DesignBox): BoxOnLine | undefined {
    const { rect } = box;
    const [wide, high] = [sizeOf(rect, 0), sizeOf(rect, 1)];
    const across = wide === this.width ? 0 : high === this.width || high < wide ? 1 : 0;
    const line = this.indexOf(across, middleOf(rect, across));
    return line >= 0 && sizeOf(rect, across) >= this.width ? { box, across, line } : undefined;
  }

  /** A pad may stand over to one side, if it covers the wire. */
  private padLine(box: DesignBox, across: Axis): BoxOnLine | undefined {
    const { rect } = box;
    const centred = this.indexOf(across, middleOf(rect, across));
    const line = centred >= 0 ? centred : firstFrom(this.lines[across], rect[across] + this.width / 2);
    return this.lines[across][line] + this.width / 2 <= rect[across + 2] ? { box, across, line } : undefined;
  }
}

const positionsOf = (statements: readonly Tracks[]): number[] =>
  unique(
    statements.flatMap(({ start, step, count }) => range(Math.min(count, MAX_TRACKS)).map((i) => start + i * step)),
  ).sort((a, b) => a - b);
