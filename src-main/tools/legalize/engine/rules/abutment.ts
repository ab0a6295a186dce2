// What is wrong when two cells stand near each other.
import { hasMasks } from '../../../../db/cell.ts';
import { entryOf } from '../../../../db/coloring.ts';
import { isFiller, isSideways, isUpright } from '../../../../db/design.ts';
import type { EdgeSpacing } from '../../../../db/technology.ts';
import { acrossAxis } from '../../../../db/wiring.ts';
import { boundsOf, grow, touches, translate } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { cellsClash, liesAlong } from '../../../../solve/clearance/abutment.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import type { Spacing } from '../../../../solve/clearance/spacing.ts';
import { wiringReach } from '../../../../solve/clearance/wiring.ts';
import { exposedLength, stubsOf } from '../../../coloring/index.ts';
import { promotedWiring } from '../state/access-wiring.ts';
import type { Configuration, Feature } from '../state/configuration.ts';
import type { ConfigurationCache, LegalizeInput } from '../state/configuration-cache.ts';
import { accessViolations } from './access-spacing.ts';
import { metalReach } from './reach.ts';
import { trackMasker, trackTest } from './tracks.ts';

/**
 * Faults add up to one number, in which a graver kind outweighs any count of the lesser ones. A short, an open or a
 * broken rule is `illegal`; a `crossing` is one with routed wiring, which is then stripped.
 */
export const PENALTY = {
  illegal: 2 ** 44,
  unfillable: 2 ** 33,
  conflict: 2 ** 22,
  access: 2 ** 11,
  crossing: 1,
} as const;

/** Room in a cache key for gaps, in sites. */
const GAPS = 64;

export class AbutmentRules {
  /** Outlines at least this far apart have no fault. */
  readonly reach: number;
  /** Whether cells in different rows can have one. */
  readonly acrossRows: boolean;
  readonly trackMask: ReturnType<typeof trackMasker>;
  private readonly input: LegalizeInput;
  private readonly colorsCrossRows: boolean;
  private readonly wiringReach: number;
  private readonly spacing: Spacing;
  readonly metal: ReturnType<typeof metalReach>;
  private readonly isOnTrack: (wire: Rect) => boolean;
  /** By the left body's id. */
  private readonly known: Map<number, number>[] = [];
  /** By profile, how near to the side its patterns come. */
  private readonly depths: number[];
  private readonly savedOverlays = new Map<number, number>();

  constructor(input: LegalizeInput, configurations: ConfigurationCache, wired: boolean, implantReach: number) {
    this.input = input;
    this.spacing = configurations.spacing;
    const { rules, masters, design, edgeSpacing } = input;
    const inUse = new Set(design.instances.map(({ master }) => master));
    const used = masters.filter(({ cell }, i) => cell.inRows && (inUse.has(i) || isFiller(cell)));
    this.metal = metalReach(
      used.map((master) => ({ ...master.cell, metal: configurations.metalOf(masters.indexOf(master)) })),
      this.spacing,
    );
    const hasWiring = wired || used.some(({ cell }) => promotedWiring(cell, rules));

    let [overhang, margin] = [0, Infinity];
    const straps = new Set<string>();
    for (const { cell, coloring: { patterns = [] } = {} } of used) {
      const [x0, , x1] = boundsOf(patterns.flatMap(({ rects }) => rects));
      overhang = Math.max(overhang, -x0, x1 - cell.width);
      for (const rect of patterns.flatMap(stubsOf)) margin = Math.min(margin, rect[1], cell.height - rect[3]);
      const [, bottom, , top] = boundsOf(patterns.flatMap((pattern) => pattern.straps));
      straps.add(`${bottom} ${top - cell.height}`);
    }
    // A fixed cell may face any way and stand anywhere.
    const rowAt = new Map(design.rows.filter(({ height }) => height === input.site.height).map((row) => [row.y, row]));
    const isIrregular = design.instances.some(({ master, fixed, orientation, y }) =>
      masters[master].cell.inRows
        ? fixed &&
          (!rowAt.has(y) || isSideways(orientation) || isUpright(rowAt.get(y)!.orientation) !== isUpright(orientation))
        : hasMasks(masters[master].cell, rules.pins.layer),
    );
    // Where all cells have the same straps, the row next door brings a cell only what it has already.
    this.colorsCrossRows = isIrregular || straps.size > 1 || 2 * margin < rules.pins.sameMaskSpacing;
    this.metal.crossesRows ||= isIrregular;
    this.acrossRows = this.colorsCrossRows || this.metal.crossesRows || hasWiring;
    this.wiringReach = wiringReach(rules);
    this.depths = input.abutment.profiles.map((profile) =>
      Math.min(...profile.map(({ strap, depth }) => (strap ? Infinity : depth))),
    );
    this.reach = Math.max(
      rules.pins.sameMaskSpacing + 2 * overhang,
      this.metal.reach + 2 * this.metal.overhang,
      implantReach,
      hasWiring ? this.wiringReach + 1 : 0,
      edgeSpacing.reduce((most, { spacing }) => Math.max(most, spacing + 1), 0),
    );
    this.trackMask = hasWiring
      ? trackMasker(design, rules, this.spacing.layers.get(rules.access.layer)?.masks)
      : () => undefined;
    this.isOnTrack = trackTest(design, rules);
  }

  /** When `b` stands (dx, dy) from `a`. */
  penalty(a: Configuration, b: Configuration, dx: number, dy: number): number {
    const colors = dx >= 0 ? this.shapePenalty(a, b, dx, dy) : this.shapePenalty(b, a, -dx, -dy);
    const bare = this.hitsCellWithoutPattern(a, b, dx, dy) || this.hitsCellWithoutPattern(b, a, -dx, -dy);
    if (bare || !a.wiring || !b.wiring) return colors + (bare ? PENALTY.access : 0);
    const [p, q, reach] = [a.wiring.bounds, b.wiring.bounds, this.wiringReach];
    if (q[0] + dx - p[2] > reach || p[0] - q[2] - dx > reach || q[1] + dy - p[3] > reach || p[1] - q[3] - dy > reach)
      return colors;
    const penalty = accessViolations(a.wiring, b.wiring, dx, dy, this.input.rules);
    // The deck need not hold all of the LEF's rules for line ends.
    const wiresOf = ({ accessMetal }: Configuration): CellMetal[] =>
      accessMetal.filter(({ layer }) => layer === this.input.rules.access.layer);
    return (
      colors + PENALTY.access * (penalty || Number(cellsClash(this.spacing, wiresOf(a), wiresOf(b), [dx, dy], reach)))
    );
  }

  isOffTrack({ wiring, pattern }: Configuration, x: number, y: number): boolean {
    return pattern >= 0 && !!wiring?.wires.some(({ rect }) => !this.isOnTrack(translate(rect, x, y)));
  }

  /** A pattern's wires must lie on the die's tracks, and a promoted cell's on tracks of their own masks. */
  trackPenalty(config: Configuration, x: number, y: number): number {
    const { wiring } = config;
    if (this.isOffTrack(config, x, y)) return PENALTY.access;
    if (!wiring?.fixedMasks || wiring.wires.length === 0) return 0;
    const [{ rect, mask }] = wiring.wires;
    const wanted = this.trackMask(acrossAxis(this.input.rules) ? translate(rect, 0, y) : translate(rect, x, 0));
    return (wanted ?? mask) === mask ? 0 : PENALTY.access;
  }

  /** The length of trim-mask edges that the neighbour's spacer takes out of the overlay. */
  overlaySaved(a: Configuration, b: Configuration, gap: number): number {
    const {
      abutment: { profiles },
      rules,
    } = this.input;
    if (gap > 0 || a.profiles?.[1].length !== 1 || b.profiles?.[0].length !== 1) return 0;
    const [right, left] = [a.profiles[1][0], b.profiles[0][0]];
    if (this.depths[right] + this.depths[left] > rules.pins.spacer) return 0;
    const key = right * profiles.length + left;
    let length = this.savedOverlays.get(key);
    if (length === undefined) {
      const [p, q] = [profiles[right], profiles[left]];
      const saved = (own: typeof p, other: typeof p): number =>
        exposedLength(own, [], 0, rules.pins) - exposedLength(own, other, 0, rules.pins);
      this.savedOverlays.set(key, (length = saved(p, q) + saved(q, p)));
    }
    return length;
  }

  /** A cell without a pattern has no wiring to judge its neighbour's by, but may have shapes on those layers. */
  private hitsCellWithoutPattern(
    { accessMetal }: Configuration,
    other: Configuration,
    dx: number,
    dy: number,
  ): boolean {
    if (accessMetal.length === 0 || other.pattern >= 0) return false;
    return cellsClash(this.spacing, accessMetal, other.metal, [dx, dy], this.reach);
  }

  private shapePenalty(a: Configuration, b: Configuration, dx: number, dy: number): number {
    if (dx - a.width >= this.reach || (!this.colorsCrossRows && !this.metal.crossesRows && isStacked(a, b, dy)))
      return 0;
    const gap = (dx - a.width) / this.input.site.width;
    if (dy !== 0 || gap < 0 || gap >= GAPS || !Number.isInteger(gap)) return this.measure(a, b, dx, dy);
    const known = (this.known[a.id] ??= new Map());
    let penalty = known.get(b.id * GAPS + gap);
    if (penalty === undefined) known.set(b.id * GAPS + gap, (penalty = this.measure(a, b, dx, dy)));
    return penalty;
  }

  private measure(a: Configuration, b: Configuration, dx: number, dy: number): number {
    const stacked = isStacked(a, b, dy);
    const conflicts = stacked && !this.colorsCrossRows ? 0 : this.conflicts(a, b, dx, dy);
    const isIllegal =
      this.breaksEdgeSpacing(a, b, dx - a.width, dy) ||
      ((!stacked || this.metal.crossesRows) && this.clash(a, b, dx, dy));
    return (
      PENALTY.conflict * (conflicts || Number(this.breaksTable(a, b, dx - a.width, dy))) +
      (isIllegal ? PENALTY.illegal : 0)
    );
  }

  private clash(a: Configuration, b: Configuration, dx: number, dy: number): boolean {
    const { reach } = this.metal;
    const facing = ({ metal }: Configuration, other: Rect): CellMetal[] =>
      metal.filter(({ rect, strap }) => strap || touches(rect, other));
    const [near, far] = [
      facing(a, grow(translate(b.bounds, dx, dy), reach)),
      facing(b, grow(translate(a.bounds, -dx, -dy), reach)),
    ];
    return cellsClash(this.spacing, near, far, [dx, dy], reach);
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
        // On different masks, two patterns must only not touch.
        const least = p.mask === q.mask ? limit : 0;
        if (!spacing.isWithin(p.bounds, bounds, least) || isOneRail(p, q, dy)) continue;
        const [own, other] = [newTo(q, b, p, -dy), newTo(p, a, q, dy)];
        if (other.some((rect) => own.some((near) => spacing.isWithin(near, translate(rect, dx, dy), least))))
          conflicts++;
      }
    }
    return conflicts;
  }

  /** The exported edge types promise these gaps, so they hold even where they ask for more than the shapes do. */
  private breaksTable(left: Configuration, right: Configuration, distance: number, dy: number): boolean {
    const { abutment, site } = this.input;
    return (left.profiles?.[1] ?? []).some((profile, row) => {
      const facing = right.profiles?.[0][row - dy / site.height];
      return distance >= 0 && facing !== undefined && distance < entryOf(abutment.gaps, profile, facing) * site.width;
    });
  }

  private breaksEdgeSpacing(left: Configuration, right: Configuration, distance: number, dy: number): boolean {
    return (
      distance >= 0 &&
      this.input.edgeSpacing.some((entry) =>
        left.edgeTypes[1].some((p) =>
          right.edgeTypes[0].some(
            (q) => p.span[0] < q.span[1] + dy && q.span[0] + dy < p.span[1] && forbids(entry, p.name, q.name, distance),
          ),
        ),
      )
    );
  }
}

const isStacked = (a: Configuration, b: Configuration, dy: number): boolean => dy >= a.height || -dy >= b.height;

/** With `q` higher by `dy`. */
const isOneRail = (p: Feature, q: Feature, dy: number): boolean =>
  p.rail !== undefined &&
  p.rail.supply === q.rail?.supply &&
  p.rail.band[1] <= q.rail.band[3] + dy &&
  q.rail.band[1] + dy <= p.rail.band[3];

/** The shapes of a neighbour's pattern `q` that are new to `p`: all, unless its strap only carries on a native conflict. */
function newTo(p: Feature, { features }: Configuration, q: Feature, dy: number): Rect[] {
  const rails = p.nativeWith.map((rail) => features[rail]);
  return rails.some((own) => isOneRail(own, q, dy) && liesAlong(q.rail!.band, own.rail!.band, dy)) ? q.stubs : q.rects;
}

function forbids(
  { a, b, spacing, exact, exceptAbutted }: EdgeSpacing,
  left: string,
  right: string,
  distance: number,
): boolean {
  const applies = (a === left && b === right) || (a === right && b === left);
  return applies && (exact ? distance === spacing : distance < spacing && !(exceptAbutted && distance === 0));
}
