// Line ends. An end may lie anywhere from its via to some way beyond; where it breaks a rule it moves, or moves the
// ends that are in its way, which may move others in turn.
import type { Rect } from '../../../../geometry/rect.ts';
import { isCut } from '../items.ts';
import type { WireItem } from '../items.ts';
import type { Stack } from '../stack.ts';
import type { TileRules } from './rules.ts';
import type { Shape } from './shape.ts';
import type { ShapeIndex } from './shapes.ts';

/** An end of a wire, by the index of that side in its rectangle. With a `side` of -1, a shape as a whole. */
export interface End {
  shape: Shape;
  side: number;
}

/** How many ends in a row may be moved for one, how many places are tried for each, and how many moves in all. */
const DEPTH = 3;
const BRANCHES = 4;
const MOVES = 60;

export class LineEnds {
  /** The moves so far, each with the place that its end had. */
  private readonly journal: (End & { from: number })[] = [];
  private readonly locked: End[] = [];
  private readonly index: ShapeIndex;
  private readonly stack: Stack;
  private readonly rules: TileRules;
  private readonly die: Rect;
  private moves = 0;

  constructor(index: ShapeIndex, stack: Stack, rules: TileRules, die: Rect) {
    [this.index, this.stack, this.rules, this.die] = [index, stack, rules, die];
  }

  endsOf(shape: Shape): End[] {
    return shape.isWire && !shape.isReserved
      ? [shape.axis, shape.axis + 2].flatMap((side) => (shape.endsAt(side) ? { shape, side } : []))
      : [];
  }

  /** What keeps an end from lying where it does. */
  obstaclesTo(end: End): End[] {
    return this.obstaclesAt(end, end.shape.rect[end.side], this.around(end));
  }

  /** Whether the end is legal afterwards. Nothing has moved if it is not. */
  settle(end: End): boolean {
    this.moves = 0;
    return this.place(end, DEPTH);
  }

  /** Draws an end back as far as it is legal. */
  retract(end: End): void {
    const { shape, side } = end;
    if (!shape.isExtendable || shape.rect[side] === shape.base[side]) return;
    const near = this.around(end);
    const isShorter = (place: number): boolean =>
      Math.abs(place - shape.base[side]) < Math.abs(shape.rect[side] - shape.base[side]);
    const place = this.placesFor(end, near).find(
      (own) => isShorter(own) && this.obstaclesAt(end, own, near).length === 0,
    );
    if (place !== undefined) this.move(end, place);
  }

  get mark(): number {
    return this.journal.length;
  }

  undoTo(mark: number): void {
    while (this.journal.length > mark) {
      const { shape, side, from } = this.journal.pop()!;
      shape.rect[side] = from;
    }
  }

  private move({ shape, side }: End, place: number): void {
    this.journal.push({ shape, side, from: shape.rect[side] });
    shape.rect[side] = place;
  }

  private isFree({ shape, side }: End): boolean {
    return (
      side >= 0 &&
      shape.isExtendable &&
      shape.endsAt(side) &&
      !this.locked.some((own) => own.shape === shape && own.side === side)
    );
  }

  private place(end: End, depth: number): boolean {
    const near = this.around(end);
    const first = this.obstaclesAt(end, end.shape.rect[end.side], near);
    if (first.length === 0) return true;
    const places = this.isFree(end) ? this.placesFor(end, near) : [end.shape.rect[end.side]];
    const options: { place: number; obstacles: End[] }[] = [];
    for (const place of places) {
      const obstacles = this.obstaclesAt(end, place, near);
      if (obstacles.length === 0) {
        this.move(end, place);
        return true;
      }
      if (depth > 0 && obstacles.length <= 3 && obstacles.every((other) => this.isFree(other)))
        options.push({ place, obstacles });
    }
    for (const { place, obstacles } of options
      .sort((a, b) => a.obstacles.length - b.obstacles.length)
      .slice(0, BRANCHES)) {
      if (++this.moves > MOVES) break;
      const [mark, locks] = [this.mark, this.locked.length];
      this.move(end, place);
      this.locked.push(end);
      const isDone =
        obstacles.every((other) => this.place(other, depth - 1)) && this.obstaclesAt(end, place, near).length === 0;
      this.locked.length = locks;
      if (isDone) return true;
      this.undoTo(mark);
    }
    return false;
  }

  /** The shapes that may matter to an end, wherever it or they are moved. */
  private around({ shape, side }: End): Shape[] {
    const along = shape.axis;
    const room = 2 * this.rules.layers[shape.layer].extension;
    const box = [...shape.base];
    box[along] = shape.base[side] - room;
    box[along + 2] = shape.base[side] + room;
    return this.index.near(shape.layer, false, box).filter((other) => other !== shape && !other.isReserved);
  }

  /** Each place at which some rule is just met, the nearest first. */
  private placesFor({ shape, side }: End, near: readonly Shape[]): number[] {
    const along = shape.axis;
    const { spacing, trackGap } = this.stack.layers[shape.layer];
    const [sign, opposite] = [side < 2 ? -1 : 1, side ^ 2];
    const least = sign * shape.base[side];
    const most = Math.min(least + this.rules.layers[shape.layer].extension, Math.max(least, sign * this.die[side]));
    const { minLength } = shape.item as WireItem;
    const places = [least, sign * shape.rect[side], sign * shape.rect[opposite] + minLength];
    for (const other of near) {
      const beside = gapOn(1 - along, shape.rect, other.rect);
      const [facing, far] = [sign * other.rect[opposite], sign * other.rect[side]];
      if (beside < spacing)
        places.push(
          other.net === shape.net && other.isFixed ? facing : facing - trackGap,
          sign * other.base[opposite] - trackGap,
        );
      if (beside < 0 && other.net === shape.net) places.push(facing + minLength);
      const rule =
        other.isWire && other.axis === along && beside >= spacing ? this.rules.endRule(shape.layer, beside) : undefined;
      if (rule) places.push(facing + rule.overlap, facing - rule.space, far + rule.offset, far - rule.offset, far);
    }
    const usable = places
      .filter((place) => least <= place && place <= most && place % this.stack.grid === 0)
      .sort((a, b) => a - b);
    return usable.filter((place, i) => place !== usable[i - 1]).map((place) => sign * place + 0);
  }

  private obstaclesAt({ shape, side }: End, place: number, near: readonly Shape[]): End[] {
    const along = shape.axis;
    const { spacing, trackGap } = this.stack.layers[shape.layer];
    const sign = side < 2 ? -1 : 1;
    const opposite = side ^ 2;
    const [end, start] = [sign * place, sign * shape.rect[opposite]];
    const obstacles: End[] = [];
    let joinedFrom = start;
    for (const other of near) {
      const comesClose =
        other.mask > 0 &&
        other.net !== shape.net &&
        place !== shape.base[side] &&
        this.rules.areClose(shape, other, shape.rect.with(side, place)) &&
        !this.rules.areClose(shape, other, shape.rect.with(side, shape.base[side]));
      if (comesClose) obstacles.push({ shape: other, side: -1 });
      if (!other.isWire || other.axis !== along) {
        if (
          place !== shape.base[side] &&
          this.rules.clash(shape, other, shape.rect.with(side, place)) &&
          !this.rules.clash(shape, other)
        )
          obstacles.push({ shape: other, side: -1 });
        continue;
      }
      const beside = gapOn(1 - along, shape.rect, other.rect);
      const facing = sign * other.rect[opposite];
      const far = sign * other.rect[side];
      // An extension may join fixed metal of its net, but no other wire, which might later go and leave an end.
      const meets = other.isFixed ? facing <= end : sign * other.base[opposite] <= sign * shape.base[side];
      if (beside < 0 && other.net === shape.net && meets && far >= start) {
        // The net's metal goes on, so this is no end.
        if (far > end) return [];
        joinedFrom = Math.min(joinedFrom, facing);
        continue;
      }
      if (shape.isTrusted && (other.isTrusted || other.isFixed)) continue;
      if (beside < spacing) {
        if (facing - end < trackGap && sign * other.base[opposite] > sign * shape.base[side])
          obstacles.push({ shape: other, side: opposite });
        continue;
      }
      const rule = this.rules.endRule(shape.layer, beside);
      if (!rule) continue;
      const offset = Math.abs(end - far);
      if (end - facing > -rule.space && end - facing < rule.overlap && this.isEnd(other, opposite, near))
        obstacles.push({ shape: other, side: opposite });
      if (offset < rule.offset && (offset > 0 || !rule.mayAlign) && this.isEnd(other, side, near))
        obstacles.push({ shape: other, side });
    }
    // Beyond a cut, a wire that is still to be routed will see to the length.
    if (shape.item?.kind === 'wire' && !isCut(joinedFrom) && end - joinedFrom < shape.item.minLength)
      obstacles.push({ shape, side: opposite });
    return obstacles;
  }

  private isEnd(shape: Shape, side: number, near: readonly Shape[]): boolean {
    const sign = side < 2 ? -1 : 1;
    const end = sign * shape.rect[side];
    const across = 1 - (side & 1);
    const goesOn = ({ net, isWire, axis, rect }: Shape): boolean =>
      net === shape.net &&
      net >= 0 &&
      isWire &&
      axis === shape.axis &&
      rect[across] === shape.rect[across] &&
      sign * rect[side ^ 2] <= end &&
      sign * rect[side] > end;
    return shape.endsAt(side) && !near.some(goesOn);
  }
}

const gapOn = (axis: number, a: readonly number[], b: readonly number[]): number =>
  Math.max(a[axis] - b[axis + 2], b[axis] - a[axis + 2]);
