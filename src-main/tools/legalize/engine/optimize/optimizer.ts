// The default method: the best placement of each segment that has a fault, for the order that its cells are in.
import { sum } from '../../../../base/collections.ts';
import type { LegalizeOptions } from '../../../../db/legalization.ts';
import { PENALTY } from '../rules/abutment.ts';
import type { FillableGaps } from '../rules/fillable-gaps.ts';
import type { Configuration } from '../state/configuration.ts';
import type { PlacedInstance, Placement, Segment } from '../state/placement.ts';
import { Capacity } from './capacity.ts';
import { solveSegment } from './solve-segment.ts';

/** The window of sites on each side of a cell: at first, and at the most. */
const FIRST_RADIUS = 2;
const LAST_RADIUS = 64;
/** With no more than this many cells times free sites, a segment is searched whole from the start. */
const SMALL_SEGMENT = 256;

/** Prices, in site widths of wire: for changing a cell at all, as a rule and under --minimal, and for a further master. */
const CHANGE = 0.01;
const MINIMAL_CHANGE = 1e4;
const VARIANT = 2;

export class Optimizer {
  readonly placement: Placement;
  /** The wire that a move must save, for each unit of its length. */
  displacementWeight = 2.5;
  /** Whether each piece is to have an access pattern. */
  wired = false;
  private readonly gaps: FillableGaps;
  private readonly options: LegalizeOptions;
  /** The pieces that have had a fault. Only these are offered other colourings. */
  private readonly recolorable = new Set<PlacedInstance>();

  constructor(placement: Placement, gaps: FillableGaps, options: LegalizeOptions) {
    this.placement = placement;
    this.gaps = gaps;
    this.options = options;
  }

  /** The indices of the pieces with a fault of a kind that is being worked on. */
  violating(segment: Segment): number[] {
    const isBeforeAccess = this.options.access && !this.wired;
    const counts = (penalty: number): boolean =>
      isBeforeAccess ? penalty >= PENALTY.conflict || penalty % PENALTY.access > 0 : penalty > 0;
    return this.placement.penaltiesIn(segment).flatMap((penalty, i) => (counts(penalty) ? i : []));
  }

  /** What it costs for a piece to be somewhere, all others staying where they are. */
  priceOf(instance: PlacedInstance): (config: Configuration, x: number, y: number) => number {
    const wire = this.placement.hpwl.costOf(instance.index);
    const { original } = instance;
    const site = this.placement.input.site.width;
    const change = site * (this.options.minimal ? MINIMAL_CHANGE : CHANGE);
    return (config, x, y) => {
      const displacement = Math.abs(x - original.x) + Math.abs(y - original.y);
      const changed = displacement > 0 || config.orientation !== original.orientation;
      // Stored patterns come in the order of their extension.
      return (
        wire(config, x, y) +
        this.displacementWeight * displacement +
        (changed ? change : 0) +
        (config.candidate < 0 ? 0 : VARIANT * site) +
        config.pattern * 1e-3
      );
    };
  }

  /** Solves the segment, in wider and wider windows around the faults that remain. True if none does. */
  optimize(segment: Segment): boolean {
    const { instances } = segment;
    const slack = instances.reduce(
      (free, instance) => free - this.placement.spanOf(instance, segment.row),
      segment.sites,
    );
    // Once the colours are settled, cells move for their access only where a change of pattern does not do.
    const radii = instances.map(() =>
      this.wired ? -1 : instances.length * slack <= SMALL_SEGMENT ? slack : FIRST_RADIUS,
    );
    let violating = this.options.variants ? this.violating(segment) : [];
    for (let radius = this.wired ? 1 : 2 * FIRST_RADIUS; ; radius *= 2) {
      if (this.options.variants) for (const i of violating) this.recolorable.add(instances[i]);
      this.solve(segment, (i) => radii[i]);
      violating = this.violating(segment);

      const isExhausted =
        radii.every((own) => own >= slack) &&
        violating.every((i) => !this.options.variants || this.recolorable.has(instances[i]));
      if (violating.length === 0 || isExhausted || radius > (this.wired ? 4 * FIRST_RADIUS : LAST_RADIUS))
        return violating.length === 0;
      for (const i of violating)
        for (let j = Math.max(0, i - 4 * radius); j <= Math.min(radii.length - 1, i + 4 * radius); j++)
          radii[j] = Math.max(radii[j], radius);
    }
  }

  /** Solves the segment again for its wire, and keeps the result only if that is shorter. Returns by how much. */
  shorten(segment: Segment): number {
    const { placement } = this;
    const indices = segment.instances.map(({ index }) => index);
    const [before, restore] = [placement.hpwl.length(indices), placement.save([segment])];
    this.solve(segment, () => FIRST_RADIUS);
    const saved = before - placement.hpwl.length(indices);
    if (saved <= 0) restore();
    return Math.max(0, saved);
  }

  capacityOf(segment: Segment): Capacity {
    return new Capacity(this.placement, segment, this.gaps, (instance) => this.configsOf(instance, segment));
  }

  /** A search that is cut short may miss the placement that it began with, so that is kept if it was better. */
  private solve(segment: Segment, radiusAt: (index: number) => number): void {
    const { placement } = this;
    const back = placement.save([segment]);
    if (this.search(segment, radiusAt)) return;
    const severity = (): number =>
      sum(placement.penaltiesIn(segment).map((penalty) => Math.floor(penalty / PENALTY.conflict)));
    const [found, forth] = [severity(), placement.save([segment])];
    back();
    if (found <= severity()) forth();
    else if (this.wired) this.search(segment, () => -1);
  }

  /** A radius below 0 holds a cell as it stands. */
  private search(segment: Segment, radiusAt: (index: number) => number): boolean {
    return solveSegment(this.placement, segment, this.gaps, (instance, i) => {
      const price = this.priceOf(instance);
      const configs = radiusAt(i) < 0 ? [instance.config] : this.configsOf(instance, segment);
      return {
        configs: this.wired ? configs.flatMap((config) => this.placement.configurations.withAccess(config)) : configs,
        radius: Math.max(0, radiusAt(i)),
        price: (config, x) => price(config, x, segment.row.y),
      };
    });
  }

  private configsOf(instance: PlacedInstance, { row }: Segment): Configuration[] {
    const { configurations } = this.placement;
    const configs = this.placement.orientedIn(instance, row);
    if (!this.recolorable.has(instance)) return configs;
    return configs.flatMap((config) => [
      configurations.get(config.master, config.orientation),
      ...configurations.variantsOf(config),
    ]);
  }
}
