// The engines' reading of the LEF's spacing rules, for two rectangles at a time. A condition that depends on a third
// shape is taken to hold, so the reading errs only toward more room.
import { groupBy, maxOf, unique } from '../../base/collections.ts';
import type { CutSpacingRule, SpacingRule } from '../../db/layer-rules.ts';
import type { Layer, Technology } from '../../db/technology.ts';
import { around, centreOf, heightOf, overlaps, widthOf } from '../../geometry/rect.ts';
import type { Interval, Rect } from '../../geometry/rect.ts';
import type { Metal } from './metal.ts';

export type SpacingTerms = Pick<Technology, 'layers' | 'clearance'>;

const breadthOf = (rect: Rect): number => Math.min(widthOf(rect), heightOf(rect));

const isIn = (value: number, interval: Interval | undefined): boolean =>
  !interval || (interval[0] <= value && value <= interval[1]);

export const isRuledImplant = ({ purpose, width, spacing }: Layer): boolean =>
  purpose === 'implant' && !!(width ?? spacing);

export class Spacing {
  /** The routing and cut layers, and the implant layers that have a rule. */
  readonly layers: Map<string, Layer>;
  readonly names: ReadonlySet<string>;
  private readonly isMaxXY: boolean;
  private readonly partners: Map<string, string[]>;

  constructor({ layers, clearance }: SpacingTerms) {
    const ruled = layers.filter((layer) => layer.type !== 'other' || isRuledImplant(layer));
    this.layers = new Map(ruled.map((layer) => [layer.name, layer]));
    this.names = new Set(this.layers.keys());
    this.isMaxXY = clearance === 'maxxy';
    const binds = (a: Layer, b: Layer): boolean => a.rules.cutSpacings.some(({ layer }) => layer === b.name);
    const partnersOf = (a: Layer): Layer[] => unique([a, ...ruled.filter((b) => binds(a, b) || binds(b, a))]);
    this.partners = new Map(ruled.map((layer) => [layer.name, partnersOf(layer).map(({ name }) => name)]));
  }

  /** The layers that a shape on this one must keep clear of, itself first. */
  partnersOf(layer: string): readonly string[] {
    return this.partners.get(layer) ?? [];
  }

  /** Shapes no broader than `breadth` that are this far apart in x or in y break no rule. */
  reachOf(layer: string, breadth = Infinity): number {
    const distances = this.partnersOf(layer).flatMap((name) => {
      const { rules, spacing = 0, sameMaskSpacing = 0 } = this.layers.get(name)!;
      return [
        spacing,
        sameMaskSpacing,
        rules.sameNetSpacing ?? 0,
        ...rules.spacings.flatMap((rule) => ((rule.widths?.[0] ?? 0) <= breadth ? rule.spacing : [])),
        ...rules.lineEnds.flatMap((rule) => [rule.spacing, rule.endToEnd ?? 0, rule.within]),
        ...rules.keepOuts.flatMap((rule) => [rule.forward, rule.side, rule.backward]),
        ...rules.cutSpacings.map((rule) => rule.spacing),
      ];
    });
    return Math.max(1, ...distances);
  }

  /** The distance beyond which these shapes break no rule among themselves. */
  reachAmong(shapes: readonly Metal[]): number {
    const broadest = (all: readonly Metal[]): number => maxOf(all, ({ rect }) => breadthOf(rect));
    return maxOf([...groupBy(shapes, ({ layer }) => layer)], ([layer, all]) => this.reachOf(layer, broadest(all)));
  }

  /** Whether they touch, or are nearer than `spacing` by the LEF's measure. */
  isWithin(p: Rect, q: Rect, spacing: number): boolean {
    const dx = Math.max(0, p[0] - q[2], q[0] - p[2]);
    const dy = Math.max(0, p[1] - q[3], q[1] - p[3]);
    return dx + dy === 0 || (dx < spacing && dy < spacing && (this.isMaxXY || dx * dx + dy * dy < spacing * spacing));
  }

  /** Whether they touch or break the layer's plain spacing, which holds whatever lies around them. */
  surelyClash(a: Metal, b: Metal): boolean {
    const { spacing = 0, centreToCentre } = this.layers.get(a.layer)!;
    return a.layer === b.layer && this.isWithin(a.rect, b.rect, centreToCentre ? 0 : spacing);
  }

  /** Whether they touch, or may break a rule. */
  clash(a: Metal, b: Metal): boolean {
    if (a.layer !== b.layer) return this.breaksFrom(a, b) || this.breaksFrom(b, a);
    const { sameMaskSpacing = 0 } = this.layers.get(a.layer)!;
    return (
      this.surelyClash(a, b) ||
      (a.mask !== undefined && a.mask === b.mask && this.isWithin(a.rect, b.rect, sameMaskSpacing)) ||
      this.breaksFrom(a, b) ||
      this.breaksFrom(b, a)
    );
  }

  /** The rules of `a`'s layer, with `a` as the shape that they start from. */
  private breaksFrom(a: Metal, b: Metal): boolean {
    const { rules } = this.layers.get(a.layer)!;
    if (rules.cutSpacings.some((rule) => (rule.layer ?? a.layer) === b.layer && this.breaksCut(rule, a.rect, b.rect)))
      return true;
    if (a.layer !== b.layer) return false;
    return (
      rules.spacings.some((rule) => this.breaksSpacing(rule, a.rect, b.rect)) ||
      a.ends.some((side) => breaksLineEnd(rules, a.rect, side, b))
    );
  }

  private breaksSpacing({ spacing, widths, otherWidths, runLength }: SpacingRule, p: Rect, q: Rect): boolean {
    return (
      this.isWithin(p, q, spacing) &&
      isIn(breadthOf(p), widths) &&
      isIn(breadthOf(q), otherWidths) &&
      (runLength === undefined || parallelRunLength(p, q) > runLength)
    );
  }

  private breaksCut({ spacing, centreToCentre, parallelOverlap, area = 0 }: CutSpacingRule, p: Rect, q: Rect): boolean {
    if ((parallelOverlap && parallelRunLength(p, q) <= 0) || widthOf(p) * heightOf(p) < area) return false;
    return centreToCentre ? this.isWithin(middleOf(p), middleOf(q), spacing) : this.isWithin(p, q, spacing);
  }
}

const middleOf = (rect: Rect): Rect => around(centreOf(rect), 0);

/** Negative if only their corners are near. */
const parallelRunLength = (p: Rect, q: Rect): number =>
  Math.max(Math.min(p[2], q[2]) - Math.max(p[0], q[0]), Math.min(p[3], q[3]) - Math.max(p[1], q[1]));

function breaksLineEnd({ lineEnds, keepOuts }: Layer['rules'], rect: Rect, side: number, other: Metal): boolean {
  const [along, across, sign] = [side % 2, 1 - (side % 2), side < 2 ? -1 : 1];
  const length = rect[across + 2] - rect[across];
  const isShorter = ({ width }: { width: number }): boolean => length < width;
  if (!lineEnds.some(isShorter) && !keepOuts.some(isShorter)) return false;
  const facing = (side + 2) % 4;
  // The other shape, with the line end at x = 0, from y = 0 to `length`, and facing toward +x.
  const seen: Rect = [
    sign * (other.rect[facing] - rect[side]),
    other.rect[across] - rect[across],
    sign * (other.rect[along + (side < 2 ? 0 : 2)] - rect[side]),
    other.rect[across + 2] - rect[across],
  ];
  return (
    lineEnds.some(({ width, within, spacing, endToEnd = 0 }) => {
      const isEnd = other.ends.includes(facing) && heightOf(seen) < width;
      const zone: Rect = [0, -within, Math.max(spacing, isEnd ? endToEnd : 0), length + within];
      return length < width && seen[0] >= 0 && overlaps(zone, seen);
    }) ||
    keepOuts.some(({ width, backward, side: beside, forward, cornerOnly }) => {
      const zone: Rect = [-backward, -beside, forward, length + beside];
      const hasCorner = (seen[0] > zone[0] || seen[2] < zone[2]) && (seen[1] > zone[1] || seen[3] < zone[3]);
      return length < width && overlaps(zone, seen) && (!cornerOnly || hasCorner);
    })
  );
}
