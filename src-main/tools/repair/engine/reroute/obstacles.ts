// The other nets, as one net's search meets them. Sets of nets are bit masks, so that each is paid for once, on entry.
import { grow, overlaps } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { Costs } from './costs.ts';
import { ahead, CLASH, CLOSE } from './design-rules.ts';
import type { DesignRules } from './design-rules.ts';
import { LEVELS, METAL } from './model.ts';
import type { Feature, Level } from './model.ts';

interface Obstacle {
  rect: Rect;
  /** Nothing outside it is bound by the obstacle. */
  window: Rect;
  bit: number;
  mask: number;
  /** It is the room ahead of a tip. */
  isKeepOut: boolean;
}

/** A shape's encounters: entry 0 has the nets that it clashes with, and entry 1 + m those that are close on mask m. */
export type Encounters = Int32Array;

export const ENCOUNTERS = 5;
export const NO_ENCOUNTERS: Encounters = new Int32Array(ENCOUNTERS);

export class Obstacles {
  private readonly rules: DesignRules;
  /** By level and strip of the cell. */
  private readonly strips: Obstacle[][][] = LEVELS.map(() => []);
  private readonly stripWidth: number;
  /** By level, relation and bit. */
  private readonly weights = new Float32Array(LEVELS.length * 64);
  private readonly net: number;
  private readonly costs: Costs;

  constructor(net: number, features: Iterable<Feature>, rules: DesignRules, costs: Costs) {
    [this.net, this.rules, this.costs, this.stripWidth] = [net, rules, costs, 2 * rules.width];
    for (const feature of features) this.add(feature);
  }

  add({ net, level, rects, mask, tips }: Feature): void {
    const { rules, costs, weights } = this;
    const index = net & 31;
    weights[64 * level + index] = costs.weight(level, CLASH, this.net, net);
    weights[64 * level + 32 + index] = costs.weight(level, CLOSE, this.net, net);
    const insert = (rect: Rect, reach: number, isKeepOut: boolean): void => {
      const obstacle = { rect, window: grow(rect, reach), bit: 1 << index, mask, isKeepOut };
      for (let strip = this.stripOf(obstacle.window[0]); strip <= this.stripOf(obstacle.window[2]); strip++)
        (this.strips[level][strip] ??= []).push(obstacle);
    };
    for (const rect of rects) insert(rect, rules.reach[level], false);
    for (const { rect, side } of tips) insert(ahead(rect, side, rules.tipToSide), 0, true);
  }

  private stripOf(x: number): number {
    return Math.max(0, Math.floor(x / this.stripWidth));
  }

  /** Adds what a shape meets to the encounters that start at `into[at]`. */
  meet(level: Level, shape: Rect, into: Encounters, at = 0): void {
    for (let strip = this.stripOf(shape[0]), last = this.stripOf(shape[2]); strip <= last; strip++) {
      for (const { rect, window, bit, mask, isKeepOut } of this.strips[level][strip] ?? []) {
        if (!overlaps(window, shape)) continue;
        const relation = isKeepOut ? CLASH : this.rules.relation(level, shape, rect);
        if (relation === CLASH) into[at] |= bit;
        if (relation >= CLOSE && !isKeepOut) into[at + 1 + mask] |= bit;
      }
    }
  }

  /** The nets that are too near to a tip on this side of a shape. */
  aheadOf(shape: Rect, side: number): number {
    const { tipToSide, tipToTip } = this.rules;
    if (tipToTip === 0) return 0;
    const [toSide, toKeepOut] = [ahead(shape, side, tipToSide), ahead(shape, side, tipToTip - tipToSide)];
    let bits = 0;
    for (let strip = this.stripOf(toSide[0]), last = this.stripOf(toSide[2]); strip <= last; strip++)
      for (const { rect, bit, isKeepOut } of this.strips[METAL][strip] ?? [])
        if (overlaps(rect, isKeepOut ? toKeepOut : toSide)) bits |= bit;
    return bits;
  }

  /** The nearest metal within `reach` that a side of a shape faces. */
  facing(shape: Rect, side: number, reach: number): { gap: number; mask: number } | undefined {
    const room = ahead(shape, side, reach);
    let nearest: { gap: number; mask: number } | undefined;
    for (let strip = this.stripOf(room[0]), last = this.stripOf(room[2]); strip <= last; strip++) {
      for (const { rect, mask, isKeepOut } of this.strips[METAL][strip] ?? []) {
        if (isKeepOut || !overlaps(rect, room)) continue;
        const gap = side < 2 ? shape[side] - rect[side + 2] : rect[side - 2] - shape[side];
        if (!nearest || gap < nearest.gap) nearest = { gap, mask };
      }
    }
    return nearest;
  }

  /** The weights of clashing with some nets, and of sharing a mask with others. */
  costOf(level: Level, clashing: number, close = 0): number {
    let cost = 0;
    for (let bits = clashing; bits !== 0; bits &= bits - 1)
      cost += this.weights[64 * level + 31 - Math.clz32(bits & -bits)];
    for (let bits = close; bits !== 0; bits &= bits - 1)
      cost += this.weights[64 * level + 63 - Math.clz32(bits & -bits)];
    return cost;
  }

  /** Of a shape that stands alone, on the mask that suits it best. */
  priceOf(level: Level, shape: Rect): { cost: number; mask: number } {
    const met = new Int32Array(ENCOUNTERS);
    this.meet(level, shape, met);
    let best = { cost: Infinity, mask: 0 };
    for (let mask = 0; mask < this.rules.masksOn(level); mask++) {
      const cost = this.costOf(
        level,
        met[0],
        level === METAL || this.rules.masksOn(level) > 1 ? met[1 + mask] & ~met[0] : 0,
      );
      if (cost < best.cost) best = { cost, mask };
    }
    return best;
  }
}
