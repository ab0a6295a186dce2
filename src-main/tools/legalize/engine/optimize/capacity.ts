// How many sites a segment's cells need to be free of faults among themselves and with the segment's ends, if they may
// flip and spread at will. Sums from both ends make it cheap to ask what a small change of order would need.
import { PENALTY } from '../rules/abutment.ts';
import type { FillableGaps } from '../rules/fillable-gaps.ts';
import type { Configuration } from '../state/configuration.ts';
import { segmentEnd } from '../state/placement.ts';
import type { PlacedInstance, Placement, Segment } from '../state/placement.ts';

/** For each look of one cell, the sites needed from an end of the segment up to and including it. */
type Front = { config: Configuration; sites: number }[];

export class Capacity {
  readonly segment: Segment;
  private readonly placement: Placement;
  private readonly gaps: FillableGaps;
  private readonly configsOf: (instance: PlacedInstance) => readonly Configuration[];
  private readonly ends: [PlacedInstance[], PlacedInstance[]];
  private readonly fromLeft: Front[] = [];
  private readonly fromRight: Front[] = [];

  constructor(
    placement: Placement,
    segment: Segment,
    gaps: FillableGaps,
    configsOf: (instance: PlacedInstance) => readonly Configuration[],
  ) {
    this.placement = placement;
    this.segment = segment;
    this.gaps = gaps;
    this.configsOf = configsOf;
    const { y, height } = segment.row;
    const beside = (x: number): PlacedInstance[] =>
      placement
        .near(x, y, x, y + height, segment)
        .filter((other) => other.y < y + height && other.y + other.config.height > y);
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

  /** The same, if its pieces from `from` up to `to` were replaced by these. */
  excessWith(from: number, to: number, replacement: readonly PlacedInstance[]): number {
    const left = replacement.reduce<Front | undefined>(
      (front, instance) => this.extend(front, instance, 0),
      this.fromLeft[from - 1],
    );
    const right = this.fromRight[to] as Front | undefined;
    let least = left || right ? Infinity : 0;
    if (left && right)
      for (const a of left)
        for (const b of right) least = Math.min(least, a.sites + this.gapBetween(a.config, b.config) + b.sites);
    else
      for (const { config, sites } of left ?? right ?? [])
        least = Math.min(least, sites + this.gapToEnd(config, left ? 1 : 0));
    return least - this.segment.sites;
  }

  /** The gap that each piece needs before it, as it faces now, and then the one that the last needs after it. */
  neededGaps(): number[] {
    const configs = this.segment.instances.map(({ config }) => config);
    return configs.length === 0
      ? []
      : [
          ...configs.map((config, i) => (i > 0 ? this.gapBetween(configs[i - 1], config) : this.gapToEnd(config, 0))),
          this.gapToEnd(configs.at(-1)!, 1),
        ];
  }

  private extend(front: Front | undefined, instance: PlacedInstance, side: 0 | 1): Front {
    const span = this.placement.spanOf(instance, this.segment.row);
    return this.configsOf(instance).map((config) => {
      let least = front ? Infinity : this.gapToEnd(config, side);
      for (const other of front ?? [])
        least = Math.min(
          least,
          other.sites + (side === 0 ? this.gapBetween(other.config, config) : this.gapBetween(config, other.config)),
        );
      return { config, sites: least + span };
    });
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
    return this.leastGap(this.paddingOf(config, side), (sites) =>
      this.placement.penaltyAmong(this.ends[side], config, xAt(sites), y),
    );
  }

  /** Beyond the padding that is there anyway. Access faults are not this class's concern. */
  private leastGap(padding: number, penaltyAt: (sites: number) => number): number {
    const far = this.placement.abutment.reach / this.segment.row.step;
    let sites = padding;
    while (!this.gaps.isFillable(sites) || (sites < far && penaltyAt(sites) >= PENALTY.conflict)) sites++;
    return sites - padding;
  }
}
