// How many sites a segment's instances need to have no violation among themselves or at the segment's ends, if they may
// flip and spread at will. Prefix sums from both ends make it cheap to ask the same of a small change of order.
import { PENALTY } from '../rules/penalty.ts';
import type { Configuration } from '../state/configuration.ts';
import { segmentEnd } from '../state/instance.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';

/** For each configuration of one instance, the sites needed from an end of the segment up to and including it. */
type Prefix = { config: Configuration; sites: number }[];

type ConfigsOf = (instance: PlacedInstance) => readonly Configuration[];

/** The masks of vertical tracks repeat within this many sites. */
const MAX_TRACK_GAP = 8;

export class Capacity {
  private readonly segment: Segment;
  private readonly placement: Placement;
  private readonly configsOf: ConfigsOf;
  /** The instances beside the segment's left and right end. */
  private readonly ends: [PlacedInstance[], PlacedInstance[]];
  private readonly fromLeft: Prefix[] = [];
  private readonly fromRight: Prefix[] = [];

  constructor(placement: Placement, segment: Segment, configsOf: ConfigsOf) {
    this.placement = placement;
    this.segment = segment;
    this.configsOf = configsOf;
    const { y, height } = segment.row;
    const isInRow = (other: PlacedInstance): boolean => other.y < y + height && other.y + other.config.height > y;
    const beside = (x: number): PlacedInstance[] => placement.near(x, y, x, y + height, segment).filter(isInRow);
    this.ends = [beside(segment.x), beside(segmentEnd(segment))];
    const { instances } = segment;
    instances.forEach((instance, i) => this.fromLeft.push(this.extend(this.fromLeft[i - 1], instance, 0)));
    for (let i = instances.length - 1; i >= 0; i--)
      this.fromRight[i] = this.extend(this.fromRight[i + 1], instances[i], 1);
  }

  /** The sites that the segment is short of; negative if it has some to spare. */
  get excess(): number {
    return this.excessWith(0, 0, []);
  }

  /** The same, if its instances from `from` up to `to` were replaced by these. */
  excessWith(from: number, to: number, replacement: readonly PlacedInstance[]): number {
    let left = this.fromLeft[from - 1] as Prefix | undefined;
    for (const instance of replacement) left = this.extend(left, instance, 0);
    const right = this.fromRight[to] as Prefix | undefined;
    let least = left || right ? Infinity : 0;
    if (left && right)
      for (const a of left)
        for (const b of right) least = Math.min(least, a.sites + this.gapBetween(a.config, b.config) + b.sites);
    else
      for (const { config, sites } of left ?? right ?? [])
        least = Math.min(least, sites + this.gapToEnd(config, left ? 1 : 0));
    return least - this.segment.sites;
  }

  /** The gap that each instance needs before it, in its present configuration, and then that after the last. */
  neededGaps(): number[] {
    const configs = this.segment.instances.map(({ config }) => config);
    if (configs.length === 0) return [];
    const between = configs.slice(1).map((config, i) => this.gapBetween(configs[i], config));
    return [this.gapToEnd(configs[0], 0), ...between, this.gapToEnd(configs.at(-1)!, 1)];
  }

  private extend(prefix: Prefix | undefined, instance: PlacedInstance, side: 0 | 1): Prefix {
    const span = this.placement.spanOf(instance, this.segment.row);
    return this.configsOf(instance).map((config) => {
      let least = prefix ? Infinity : this.gapToEnd(config, side);
      for (const other of prefix ?? []) {
        const gap = side === 0 ? this.gapBetween(other.config, config) : this.gapBetween(config, other.config);
        least = Math.min(least, other.sites + gap);
      }
      return { config, sites: least + this.gapToTracks(instance, config, least, side) + span };
    });
  }

  /** The further gap that puts a promoted instance's wires on tracks of their masks, `sites` from an end. 0 if none does. */
  private gapToTracks(instance: PlacedInstance, config: Configuration, sites: number, side: 0 | 1): number {
    const { placement, segment } = this;
    if (!config.wiring?.fixedMasks) return 0;
    const span = placement.spanOf(instance, segment.row);
    for (let gap = 0; gap < MAX_TRACK_GAP; gap++) {
      const site = side === 0 ? sites + gap : segment.sites - sites - gap - span;
      if (placement.abutment.trackPenalty(config, placement.xAt(instance, segment, site), segment.row.y) === 0)
        return gap;
    }
    return 0;
  }

  private paddingOf(config: Configuration, side: 0 | 1): number {
    return this.placement.input.masters[config.master].padding[side];
  }

  private gapBetween(a: Configuration, b: Configuration): number {
    const { step } = this.segment.row;
    const start = Math.ceil(a.width / step);
    return this.leastGap(this.paddingOf(a, 1) + this.paddingOf(b, 0), (sites) =>
      this.placement.abutment.penalty(a, b, (start + sites) * step, 0),
    );
  }

  private gapToEnd(config: Configuration, side: 0 | 1): number {
    const { segment } = this;
    const { step, y } = segment.row;
    const xAt = (sites: number): number =>
      side === 0 ? segment.x + sites * step : segmentEnd(segment) - (sites + Math.ceil(config.width / step)) * step;
    return this.leastGap(
      this.paddingOf(config, side),
      (sites) =>
        this.placement.penaltyAmong(this.ends[side], config, xAt(sites), y) -
        this.placement.abutment.trackPenalty(config, xAt(sites), y),
    );
  }

  /** The least gap that fillers can close and that has no conflict, even of promoted wires, less the padding. */
  private leastGap(padding: number, penaltyAt: (sites: number) => number): number {
    const far = this.placement.abutment.reach / this.segment.row.step;
    let sites = padding;
    while (!this.placement.gaps.isFillable(sites) || (sites < far && penaltyAt(sites) >= PENALTY.access)) sites++;
    return sites - padding;
  }
}
