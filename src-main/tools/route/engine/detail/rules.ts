// The router's reading of the LEF's and the deck's rules, for two shapes at a time.
import { maxOf, remember } from '../../../../base/collections.ts';
import { ceilTo } from '../../../../base/units.ts';
import { contains } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { EVERY_SIDE } from '../../../../solve/clearance/metal.ts';
import type { Metal } from '../../../../solve/clearance/metal.ts';
import { Spacing } from '../../../../solve/clearance/spacing.ts';
import { shareSwitch } from '../lattice.ts';
import type { RoutingLayer } from '../layer.ts';
import { lengthAlong } from '../stack.ts';
import type { Stack } from '../stack.ts';
import type { Shape } from './shape.ts';

/**
 * Between the ends of two wires side by side. Facing ends are at least `space` apart, or overlap by `overlap`. Ends on
 * the same side are at least `offset` apart, or if they `mayAlign`, level.
 */
export interface EndRule {
  space: number;
  overlap: number;
  offset: number;
  mayAlign: boolean;
}

export interface LayerReach {
  /** The least metal about a node that a wire passes or ends on. */
  wirePiece: Rect;
  /** Whether the metal of the via below, and of the via above, is more than that. */
  fatPads: [boolean, boolean];
  /** Of the cuts under it, between edges. */
  cutSpacing: number;
  /** No rule binds shapes of usual width that are farther apart, or cuts. */
  metal: number;
  cut: number;
  /** The most by which a wire's end is moved. */
  extension: number;
}

/** How far around a tile there may be shapes that its wires must keep clear of. */
export function contextMargin(stack: Stack): number {
  const rules = new TileRules(stack);
  const usual = rules.layers.slice(0, 4).map(({ metal, cut, extension }) => Math.max(metal + 2 * extension, 2 * cut));
  return Math.max(...usual, ...stack.layers.map(({ width, spacing }) => 2 * (width + spacing)));
}

export class TileRules {
  readonly layers: LayerReach[];
  readonly lef: Spacing;
  private readonly stack: Stack;
  /** By layer, and by the space between the wires. */
  private readonly endRules: Map<number, EndRule | undefined>[];
  private readonly spacings: Map<number, number>[];

  constructor(stack: Stack) {
    this.stack = stack;
    this.lef = new Spacing({ layers: stack.layers.flatMap(({ cut, lef }) => [cut, lef]), clearance: stack.clearance });
    this.endRules = stack.layers.map(() => new Map<number, EndRule | undefined>());
    this.spacings = stack.layers.map(() => new Map<number, number>());
    this.layers = stack.layers.map((layer, i) => this.reachOf(layer, i));
  }

  private reachOf(
    {
      lef,
      cut,
      along,
      width,
      pitch,
      trackGap,
      minLength,
      pattern,
      obstacleGap,
      crossingGap,
      assistGap,
      distances,
      lattice,
      mayBend,
      via,
    }: RoutingLayer,
    layer: number,
  ): LayerReach {
    const { vias, layers, viaRules } = this.stack;
    const pads = [
      layer > 0 ? vias[via].upper : undefined,
      layer + 1 < layers.length ? vias[layers[layer + 1].via].lower : undefined,
    ];
    const lengths = pads.flatMap((pad) => (pad ? lengthAlong(pad, along) : []));
    const reach = Math.max(width, lengths.length > 0 ? Math.min(...lengths) : 0) / 2;
    const wirePiece: Rect =
      along === 0 ? [-reach, -width / 2, reach, width / 2] : [-width / 2, -reach, width / 2, reach];
    const size = Math.min(...[0, 1].map((axis) => lengthAlong(vias[via].cut, axis)));
    const plain = cut.rules.cutSpacings.filter(
      (rule) => !rule.layer && !rule.sameNet && !rule.adjacentCuts && !rule.area,
    );
    const cutSpacing = maxOf(plain, ({ spacing, centreToCentre }) => spacing - (centreToCentre ? size : 0));
    const rule = this.endRule(layer, pitch - width);
    return {
      wirePiece,
      fatPads: [!!pads[0] && !contains(wirePiece, pads[0]), !!pads[1] && !contains(wirePiece, pads[1])],
      cutSpacing: Math.max(cutSpacing, 1),
      metal: Math.max(
        this.lef.reachOf(lef.name, 2 * width),
        trackGap,
        pattern ? Math.max(obstacleGap, crossingGap, assistGap) + 1 : 0,
        distances?.sameMaskSpacing ?? 0,
        mayBend && lattice?.switches ? (lattice.switches === 'squares' ? 1 : 3) * pitch : 0,
        rule?.space ?? 0,
      ),
      cut: Math.max(this.lef.reachOf(cut.name), layer === 0 ? (viaRules?.sameMaskDistance ?? 0) : 0),
      extension: Math.max(
        minLength,
        ceilTo((lef.minArea ?? 0) / width, this.stack.grid),
        rule ? 1.5 * (rule.space + rule.overlap) + rule.offset : trackGap,
      ),
    };
  }

  /** The most that any shape of usual width must keep from one this broad. */
  spacingFor(layer: number, breadth: number): number {
    const { lef, width, spacing } = this.stack.layers[layer];
    const isIn = (value: number, range?: readonly number[]): boolean =>
      !range || (range[0] <= value && value <= range[1]);
    const binds = (a?: readonly number[], b?: readonly number[]): boolean => isIn(breadth, a) && isIn(width, b);
    return remember(this.spacings[layer], breadth, () =>
      Math.max(
        spacing,
        maxOf(lef.rules.spacings, (rule) =>
          binds(rule.widths, rule.otherWidths) || binds(rule.otherWidths, rule.widths) ? rule.spacing : 0,
        ),
      ),
    );
  }

  /** For two wires with this space between them. */
  endRule(layer: number, beside: number): EndRule | undefined {
    const known = this.endRules[layer];
    if (known.has(beside)) return known.get(beside);
    const { lef, width, pattern, hasEndRules } = this.stack.layers[layer];
    const rules: EndRule[] = [
      ...lef.rules.lineEnds
        .filter((rule) => width < rule.width && beside < rule.within)
        .map((rule) => ({
          space: Math.max(rule.spacing, rule.endToEnd ?? 0),
          overlap: this.stack.grid,
          offset: 0,
          mayAlign: true,
        })),
      ...lef.rules.keepOuts
        .filter((rule) => width < rule.width && beside < rule.side)
        .map(({ forward, backward }) => ({
          space: forward,
          overlap: backward,
          offset: Math.max(forward, backward),
          mayAlign: backward === 0,
        })),
      ...(pattern && hasEndRules && beside + width <= pattern.pitch
        ? [
            {
              space: pattern.offTrackSpace,
              overlap: pattern.offTrackOverlap,
              offset: pattern.offTrackOffset,
              mayAlign: true,
            },
          ]
        : []),
    ];
    const most = (key: 'space' | 'overlap' | 'offset'): number =>
      ceilTo(
        maxOf(rules, (rule) => rule[key]),
        this.stack.grid,
      );
    const rule = {
      space: most('space'),
      overlap: most('overlap'),
      offset: most('offset'),
      mayAlign: rules.every(({ mayAlign }) => mayAlign),
    };
    known.set(beside, rules.length > 0 ? rule : undefined);
    return known.get(beside);
  }

  /** The rule that two shapes of one layer break, whatever becomes of their ends. `rect` is where `a` lies. */
  clash(a: Shape, b: Shape, rect: readonly number[] = a.base): string | undefined {
    return b.isReserved || (a.isTrusted && (b.isTrusted || b.isFixed)) ? undefined : this.breach(a, b, rect);
  }

  /** The same, also for shapes that are only reserved, or that the checker has accepted. */
  breach(a: Shape, b: Shape, rect: readonly number[] = a.base): string | undefined {
    if (a.isCut) return this.cutsClash(a, b) ? 'cutSpacing' : undefined;
    const { spacing, trackGap, lef, lattice } = this.stack.layers[a.layer];
    const isParallel = a.isWire && b.isWire && a.axis === b.axis;
    const other = isParallel ? b.base : b.rect;
    const dx = Math.max(rect[0] - other[2], other[0] - rect[2]);
    const dy = Math.max(rect[1] - other[3], other[1] - rect[3]);
    if (dx <= 0 && dy <= 0 && a.net !== b.net) return 'short';
    if (lattice?.switches && a.isWire && b.isWire && !isParallel && shareSwitch(lattice, rect, a.axis, other))
      return 'turn';
    if (dx <= 0 && dy <= 0) return undefined;
    if (isParallel) {
      const [ahead, beside] = a.axis === 0 ? [dx, dy] : [dy, dx];
      return beside < spacing && ahead < trackGap && (a.net !== b.net || beside > 0) ? 'spacing' : undefined;
    }
    const least = a.isWire ? b.wireSpacing : b.kind === 'blockage' ? b.spacing : spacing;
    const isPlain = b.kind === 'blockage' || least > b.spacing || !!lattice;
    if (isPlain && this.lef.isWithin(rect as unknown as Rect, other, least)) return 'spacing';
    if (
      b.kind === 'blockage' ||
      Math.max(dx, dy) >= Math.max(a.spacing, b.spacing, trackGap > spacing ? this.layers[a.layer].metal : 0)
    )
      return undefined;
    return this.lef.clash(this.metalOf(a, lef.name, rect), this.metalOf(b, lef.name, other)) ? 'spacing' : undefined;
  }

  /** Whether two shapes are on one mask, and too near for that unless they are one feature. `rect` is where `a` lies. */
  areClose(a: Shape, b: Shape, rect: readonly number[] = a.rect): boolean {
    const { distances, mayCutInLine, along } = this.stack.layers[a.layer];
    const least = distances?.sameMaskSpacing;
    const isOnTrack = ({ isWire, axis, base }: Shape): boolean =>
      isWire && axis === along && base[1 - along] === a.base[1 - along];
    if (mayCutInLine && isOnTrack(a) && isOnTrack(b)) return false;
    return !!least && a.mask > 0 && a.mask === b.mask && this.lef.isWithin(rect as unknown as Rect, b.rect, least);
  }

  private metalOf(shape: Shape, name: string, rect: readonly number[]): Metal {
    const { isWire, axis } = shape;
    return {
      layer: name,
      rect: rect as unknown as Rect,
      ends: isWire ? [axis, axis + 2].filter((side) => shape.endsAt(side)) : EVERY_SIDE,
    };
  }

  private cutsClash(a: Shape, b: Shape): boolean {
    const { viaRules, layers } = this.stack;
    if (a.net === b.net && a.rect.every((side, i) => side === b.rect[i])) return false;
    if (viaRules && a.layer === 0 && b.layer === 0) {
      const least =
        b.kind === 'supplyCut' && !isDenseRow(b, viaRules.sameMaskDistance)
          ? Math.max(viaRules.sameMaskDistance, viaRules.minDistance)
          : viaRules.minDistance;
      if (squaredCentres(a, b) < least ** 2) return true;
      if (b.kind === 'supplyCut') return false;
    }
    const dx = Math.max(a.rect[0] - b.rect[2], b.rect[0] - a.rect[2]);
    const dy = Math.max(a.rect[1] - b.rect[3], b.rect[1] - a.rect[3]);
    if (
      Math.max(dx, dy) >=
      (layers[a.layer].cut.rules.cutSpacings.length > 1 ? this.layers[a.layer].cut : this.layers[a.layer].cutSpacing)
    )
      return false;
    const [p, q] = [a, b].map(({ layer, rect }): Metal => ({
      layer: layers[layer].cut.name,
      rect: rect,
      ends: [],
    }));
    return this.lef.clash(p, q);
  }
}

/** From the centre of a via to that of another, or to the line through a row of supply vias. */
export function squaredCentres({ rect: a }: Pick<Shape, 'rect'>, { rect: b, kind }: Shape): number {
  const x = (a[0] + a[2]) / 2;
  const y = (a[1] + a[3]) / 2;
  if (kind !== 'supplyCut') return (x - (b[0] + b[2]) / 2) ** 2 + (y - (b[1] + b[3]) / 2) ** 2;
  return Math.max(0, b[0] - x, x - b[2]) ** 2 + Math.max(0, b[1] - y, y - b[3]) ** 2;
}

/** Two masks cannot print such a row of supply vias, so a via beside it is avoided but breaks nothing more. */
export const isDenseRow = ({ kind, rect }: Shape, sameMaskDistance: number): boolean =>
  kind === 'supplyCut' && rect[2] - rect[0] > sameMaskDistance / 2;
