// The rules between two instances that are near each other: colouring, LEF spacing, edge types and pin access.
import { maxOf, remember } from '../../../../base/collections.ts';
import { entryOf } from '../../../../db/coloring.ts';
import { isFiller } from '../../../../db/design.ts';
import { acrossAxis } from '../../../../db/wiring.ts';
import { boundsOf, grow, touches, translate } from '../../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../../geometry/rect.ts';
import { cellsClash, liesAlong } from '../../../../solve/clearance/abutment.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import type { Spacing } from '../../../../solve/clearance/spacing.ts';
import { accessViolations, wiringReach } from '../../../../solve/clearance/wiring.ts';
import { rowTrackMasker, trackTest } from '../../../../solve/track-masks.ts';
import { exposedLength } from '../../../coloring/index.ts';
import type { LegalizeInput } from '../input.ts';
import { promotedWiring } from '../state/access-wiring.ts';
import type { Configuration, ConfigurationCache, Feature } from '../state/configuration.ts';
import { PENALTY } from './penalty.ts';
import { colorReach, isIrregular, metalReach } from './reach.ts';
import type { Reach } from './reach.ts';

/** The penalty of two configurations in one row is cached for gaps of fewer sites than this. */
const CACHED_GAPS = 64;

export class AbutmentRules {
  /** Instances whose outlines are at least this far apart have no violation. */
  readonly reach: number;
  /** Whether instances in different rows can have one. */
  readonly acrossRows: boolean;
  /** The same two things, for the LEF's spacing rules alone and for the colouring alone. */
  readonly metal: Reach;
  private readonly colors: Reach;
  readonly trackMask: (wire: Rect) => number | undefined;
  private readonly isOnTrack: (wire: Rect) => boolean;
  private readonly input: LegalizeInput;
  private readonly spacing: Spacing;
  private readonly wiringReach: number;
  /** By the id of the left configuration, and then by that of the right one and the gap. */
  private readonly penalties: Map<number, number>[] = [];
  /** By edge profile, how near to the cell's edge its features come. */
  private readonly depths: number[];
  private readonly savedOverlays = new Map<number, number>();

  constructor(input: LegalizeInput, configurations: ConfigurationCache, hasAccess: boolean, implantReach: number) {
    const { rules, masters, design, technology, abutment } = input;
    this.input = input;
    this.spacing = configurations.spacing;
    const inUse = new Set(design.instances.map(({ master }) => master));
    const used = masters.filter(({ cell }, i) => cell.inRows && (inUse.has(i) || isFiller(cell)));
    const drawn = used.map((master) => ({ ...master.cell, metal: configurations.metalOf(masters.indexOf(master)) }));
    const hasWiring = hasAccess || used.some(({ cell }) => promotedWiring(cell, rules));
    this.metal = metalReach(drawn, this.spacing);
    this.colors = colorReach(used, rules.pins.sameMaskSpacing);
    if (isIrregular(input)) this.metal.crossesRows = this.colors.crossesRows = true;
    this.acrossRows = this.colors.crossesRows || this.metal.crossesRows || hasWiring;
    this.wiringReach = wiringReach(rules);
    this.reach = Math.max(
      this.colors.reach + 2 * this.colors.overhang,
      this.metal.reach + 2 * this.metal.overhang,
      implantReach,
      hasWiring ? this.wiringReach + 1 : 0,
      maxOf(technology.edgeSpacing, ({ spacing }) => spacing + 1),
    );
    this.depths = abutment.profiles.map((profile) =>
      Math.min(...profile.map(({ strap, depth }) => (strap ? Infinity : depth))),
    );
    const maskCount = this.spacing.layers.get(rules.access.layer)?.masks;
    const placed = masters.flatMap(({ cell }, i) => (cell.inRows && inUse.has(i) ? cell : []));
    this.trackMask = hasWiring ? rowTrackMasker(design, placed, rules, maskCount) : () => undefined;
    this.isOnTrack = trackTest(design, rules);
  }

  /** With `b` at (dx, dy) from `a`. */
  penalty(a: Configuration, b: Configuration, dx: number, dy: number): number {
    const shapes = dx >= 0 ? this.shapePenalty(a, b, dx, dy) : this.shapePenalty(b, a, -dx, -dy);
    return shapes + PENALTY.access * this.accessViolations(a, b, dx, dy);
  }

  isOffTrack({ wiring, pattern }: Configuration, x: number, y: number): boolean {
    return pattern >= 0 && !!wiring?.wires.some(({ rect }) => !this.isOnTrack(translate(rect, x, y)));
  }

  /** Whether a promoted master's wires lie on tracks of the other mask. */
  isOnOtherMask({ wiring }: Configuration, x: number, y: number): boolean {
    if (!wiring?.fixedMasks) return false;
    return wiring.wires.some(({ rect, mask }) => (this.trackMask(translate(rect, x, y)) ?? mask) !== mask);
  }

  /** Access wires must lie on the die's tracks, and those of a promoted master on tracks of their own mask. */
  trackPenalty(config: Configuration, x: number, y: number): number {
    if (this.isOffTrack(config, x, y)) return PENALTY.access;
    // No move within a row changes a horizontal track, so a search for one would be wasted.
    const mayChange = acrossAxis(this.input.rules) === 0 || config.height > this.input.site.height;
    return mayChange && this.isOnOtherMask(config, x, y) ? PENALTY.access : 0;
  }

  /** The length of trim-mask edges that lie against the neighbour's spacer, and so are free of overlay error. */
  overlaySaved(a: Configuration, b: Configuration, gap: number): number {
    const { profiles } = this.input.abutment;
    const { pins } = this.input.rules;
    if (gap > 0 || a.profiles?.[1].length !== 1 || b.profiles?.[0].length !== 1) return 0;
    const [right, left] = [a.profiles[1][0], b.profiles[0][0]];
    if (this.depths[right] + this.depths[left] > pins.spacer) return 0;
    return remember(this.savedOverlays, right * profiles.length + left, () => {
      const saved = (own: number, other: number): number =>
        exposedLength(profiles[own], [], 0, pins) - exposedLength(profiles[own], profiles[other], 0, pins);
      return saved(right, left) + saved(left, right);
    });
  }

  private accessViolations(a: Configuration, b: Configuration, dx: number, dy: number): number {
    if (this.hitsCellWithoutPattern(a, b, dx, dy) || this.hitsCellWithoutPattern(b, a, -dx, -dy)) return 1;
    if (!a.wiring || !b.wiring) return 0;
    const p = a.wiring.bounds;
    const q = b.wiring.bounds;
    const reach = this.wiringReach;
    if (q[0] + dx - p[2] > reach || p[0] - q[2] - dx > reach || q[1] + dy - p[3] > reach || p[1] - q[3] - dy > reach)
      return 0;
    const { rules } = this.input;
    // The rule deck need not hold all of the LEF's end-of-line rules, so those are tested too.
    const wiresOf = ({ accessMetal }: Configuration): CellMetal[] =>
      accessMetal.filter(({ layer }) => layer === rules.access.layer);
    return (
      accessViolations(a.wiring, b.wiring, dx, dy, rules) ||
      Number(cellsClash(this.spacing, wiresOf(a), wiresOf(b), [dx, dy], reach))
    );
  }

  /** A neighbour without an access pattern may still have shapes on the access layers. */
  private hitsCellWithoutPattern(a: Configuration, b: Configuration, dx: number, dy: number): boolean {
    if (a.accessMetal.length === 0 || b.pattern >= 0) return false;
    return cellsClash(this.spacing, a.accessMetal, b.metal, [dx, dy], this.reach);
  }

  /** Of the masters' own shapes. `a` is the left one. */
  private shapePenalty(a: Configuration, b: Configuration, dx: number, dy: number): number {
    if (dx - a.width >= this.reach || (!this.colors.crossesRows && !this.metal.crossesRows && isStacked(a, b, dy)))
      return 0;
    const gap = (dx - a.width) / this.input.site.width;
    if (dy !== 0 || gap < 0 || gap >= CACHED_GAPS || !Number.isInteger(gap)) return this.measure(a, b, dx, dy);
    const known = (this.penalties[a.id] ??= new Map());
    let penalty = known.get(b.id * CACHED_GAPS + gap);
    if (penalty === undefined) known.set(b.id * CACHED_GAPS + gap, (penalty = this.measure(a, b, dx, dy)));
    return penalty;
  }

  private measure(a: Configuration, b: Configuration, dx: number, dy: number): number {
    const stacked = isStacked(a, b, dy);
    const conflicts = stacked && !this.colors.crossesRows ? 0 : this.conflicts(a, b, dx, dy);
    const isIllegal =
      this.breaksEdgeSpacing(a, b, dx - a.width, dy) ||
      ((!stacked || this.metal.crossesRows) && this.breaksSpacing(a, b, dx, dy));
    const count = conflicts || Number(this.breaksAbutmentTable(a, b, dx - a.width, dy));
    return PENALTY.conflict * count + (isIllegal ? PENALTY.illegal : 0);
  }

  private breaksSpacing(a: Configuration, b: Configuration, dx: number, dy: number): boolean {
    const { reach } = this.metal;
    const facing = ({ metal }: Configuration, other: Rect): CellMetal[] =>
      metal.filter(({ rect, strap }) => strap || touches(rect, other));
    const ofA = facing(a, grow(translate(b.bounds, dx, dy), reach));
    const ofB = facing(b, grow(translate(a.bounds, -dx, -dy), reach));
    return cellsClash(this.spacing, ofA, ofB, [dx, dy], reach);
  }

  private conflicts(a: Configuration, b: Configuration, dx: number, dy: number): number {
    const { spacing } = this;
    const limit = this.input.rules.pins.sameMaskSpacing;
    const outline = boundsOf(a.features.map(({ bounds }) => bounds));
    let conflicts = 0;
    for (const q of b.features) {
      const bounds = translate(q.bounds, dx, dy);
      if (!spacing.isWithin(outline, bounds, limit)) continue;
      for (const p of a.features) {
        // Features on different masks only must not touch.
        const least = p.mask === q.mask ? limit : 0;
        if (!spacing.isWithin(p.bounds, bounds, least) || isOneRail(p, q, dy)) continue;
        const [own, other] = [boundaryShapes(q, b, p, -dy), boundaryShapes(p, a, q, dy)];
        if (other.some((rect) => own.some((near) => spacing.isWithin(near, translate(rect, dx, dy), least))))
          conflicts++;
      }
    }
    return conflicts;
  }

  /** The exported edge types demand these gaps, so they hold even where the shapes would allow less. */
  private breaksAbutmentTable(left: Configuration, right: Configuration, distance: number, dy: number): boolean {
    const { abutment, site } = this.input;
    return (left.profiles?.[1] ?? []).some((profile, row) => {
      const facing = right.profiles?.[0][row - dy / site.height];
      return distance >= 0 && facing !== undefined && distance < entryOf(abutment.gaps, profile, facing) * site.width;
    });
  }

  private breaksEdgeSpacing(left: Configuration, right: Configuration, distance: number, dy: number): boolean {
    const forbids = (p: string, q: string): boolean =>
      this.input.technology.edgeSpacing.some(({ a, b, spacing, exact, exceptAbutted }) => {
        const applies = (a === p && b === q) || (a === q && b === p);
        return applies && (exact ? distance === spacing : distance < spacing && !(exceptAbutted && distance === 0));
      });
    const faces = (p: Interval, q: Interval): boolean => p[0] < q[1] + dy && q[0] + dy < p[1];
    if (distance < 0) return false;
    const [ofLeft, ofRight] = [left.edgeTypes[1], right.edgeTypes[0]];
    return ofLeft.some((p) => ofRight.some((q) => faces(p.span, q.span) && forbids(p.name, q.name)));
  }
}

const isStacked = (a: Configuration, b: Configuration, dy: number): boolean => dy >= a.height || -dy >= b.height;

/** Whether two features are on the same rail, with `q` raised by `dy`. */
const isOneRail = (p: Feature, q: Feature, dy: number): boolean =>
  p.rail !== undefined &&
  p.rail.supply === q.rail?.supply &&
  p.rail.band[1] <= q.rail.band[3] + dy &&
  q.rail.band[1] + dy <= p.rail.band[3];

/**
 * The shapes of a neighbour's feature `q` that can have a boundary conflict with `p`. Its rail strap cannot, if that
 * only continues a rail with which `p` has a native conflict.
 */
function boundaryShapes(p: Feature, { features }: Configuration, q: Feature, dy: number): Rect[] {
  const rails = p.nativeWith.map((rail) => features[rail]);
  return rails.some((own) => isOneRail(own, q, dy) && liesAlong(q.rail!.band, own.rail!.band, dy)) ? q.stubs : q.rects;
}
