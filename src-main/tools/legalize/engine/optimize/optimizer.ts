// Finds the best placement of one segment, for the order that its instances are in.
import { sum } from '../../../../base/collections.ts';
import type { LegalizeOptions } from '../../../../db/legalization.ts';
import { PENALTY } from '../rules/penalty.ts';
import type { Configuration } from '../state/configuration.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';
import { Capacity } from './capacity.ts';
import { solveSegment } from './solve-segment.ts';
import type { CostAt } from './solve-segment.ts';

/** How many sites an instance may move to either side: at first, and at the most. */
const FIRST_RADIUS = 2;
const LAST_RADIUS = 64;
/** The radius of an instance that may neither move nor flip. */
const HELD = -1;
/** If its instances times its free sites are no more than this, a segment is searched whole from the start. */
const SMALL_SEGMENT = 256;

/** Costs, in site widths of wire: of changing an instance at all, of that under --minimal, and of a variant. */
const CHANGE = 0.01;
const MINIMAL_CHANGE = 1e4;
const VARIANT = 2;
/** The stored access patterns are sorted by how far their wires are extended, so an earlier one wins a tie. */
const PATTERN_RANK = 1e-3;

export class Optimizer {
  readonly placement: Placement;
  /** The wirelength that a move must save for each unit of displacement. */
  displacementWeight = 2.5;
  /** Whether instances are now being given access patterns. */
  assignsAccess = false;
  private readonly options: LegalizeOptions;
  /** Under --variants, only instances that have had a violation are offered other colourings. */
  private readonly recolorable = new Set<PlacedInstance>();

  constructor(placement: Placement, options: LegalizeOptions) {
    this.placement = placement;
    this.options = options;
  }

  /** The indices of the instances with a violation. Those of pin access do not count before the pass for that. */
  violators(segment: Segment): number[] {
    const isBeforeAccess = this.options.access && !this.assignsAccess;
    const counts = (penalty: number): boolean =>
      isBeforeAccess ? penalty >= PENALTY.conflict || penalty % PENALTY.access > 0 : penalty > 0;
    return this.placement.penaltiesIn(segment).flatMap((penalty, i) => (counts(penalty) ? i : []));
  }

  hasViolations(segment: Segment): boolean {
    return this.violators(segment).length > 0;
  }

  violatingSegments(): Segment[] {
    return this.placement.segments.flat().filter((segment) => this.hasViolations(segment));
  }

  /** The cost of any position of an instance, with all others where they are now. */
  costOf({ index, original }: PlacedInstance): CostAt {
    const wirelengthAt = this.placement.hpwl.lengthsOf(index);
    const site = this.placement.input.site.width;
    const change = site * (this.options.minimal ? MINIMAL_CHANGE : CHANGE);
    return (config, x, y) => {
      const displacement = Math.abs(x - original.x) + Math.abs(y - original.y);
      const isChanged = displacement > 0 || config.orientation !== original.orientation;
      return (
        wirelengthAt(config, x, y) +
        this.displacementWeight * displacement +
        (isChanged ? change : 0) +
        (config.candidate < 0 ? 0 : VARIANT * site) +
        config.pattern * PATTERN_RANK
      );
    };
  }

  /** Solves the segment, with ever wider windows around the violations that remain. Returns whether none remains. */
  optimize(segment: Segment): boolean {
    const { instances, row, sites } = segment;
    const { variants } = this.options;
    const slack = sites - this.placement.totalSpan(instances, row);
    // For pin access, an instance moves only if a change of pattern is not enough.
    const first = this.assignsAccess ? HELD : instances.length * slack <= SMALL_SEGMENT ? slack : FIRST_RADIUS;
    const last = this.assignsAccess ? 4 * FIRST_RADIUS : LAST_RADIUS;
    const radii = instances.map(() => first);
    let violators = variants ? this.violators(segment) : [];
    for (let radius = this.assignsAccess ? 1 : 2 * FIRST_RADIUS; ; radius *= 2) {
      if (variants) for (const i of violators) this.recolorable.add(instances[i]);
      this.solve(segment, (i) => radii[i]);
      violators = this.violators(segment);

      const isExhausted =
        radii.every((own) => own >= slack) && violators.every((i) => !variants || this.recolorable.has(instances[i]));
      if (violators.length === 0 || isExhausted || radius > last) return violators.length === 0;
      for (const i of violators)
        for (let j = Math.max(0, i - 4 * radius); j <= Math.min(radii.length - 1, i + 4 * radius); j++)
          radii[j] = Math.max(radii[j], radius);
    }
  }

  /** Solves the segment again, and keeps the result only if its nets are shorter. Returns by how much. */
  shorten(segment: Segment): number {
    const { hpwl } = this.placement;
    const indices = segment.instances.map(({ index }) => index);
    const before = hpwl.length(indices);
    const restore = this.placement.save(segment);
    this.solve(segment, () => FIRST_RADIUS);
    const saved = before - hpwl.length(indices);
    if (saved <= 0) restore();
    return Math.max(0, saved);
  }

  capacityOf(segment: Segment): Capacity {
    return new Capacity(this.placement, segment, (instance) => this.configsOf(instance, segment));
  }

  /** A search that is not exact may miss the placement that it started from, so that one is kept if it was better. */
  private solve(segment: Segment, radiusAt: (index: number) => number): void {
    const { placement } = this;
    const undo = placement.save(segment);
    if (this.search(segment, radiusAt)) return;
    const severity = (): number =>
      sum(placement.penaltiesIn(segment).map((penalty) => Math.floor(penalty / PENALTY.conflict)));
    const found = severity();
    const redo = placement.save(segment);
    undo();
    if (found <= severity()) redo();
    else if (this.assignsAccess) this.search(segment, () => HELD);
  }

  /** Returns whether the search was exact. */
  private search(segment: Segment, radiusAt: (index: number) => number): boolean {
    const { configurations } = this.placement;
    return solveSegment(this.placement, segment, (instance, i) => {
      const configs = radiusAt(i) < 0 ? [instance.config] : this.configsOf(instance, segment);
      return {
        configs: this.assignsAccess ? configs.flatMap((config) => configurations.withAccess(config)) : configs,
        radius: Math.max(0, radiusAt(i)),
        costAt: this.costOf(instance),
      };
    });
  }

  /** The orientations and colourings that an instance may take in a segment. */
  private configsOf(instance: PlacedInstance, { row }: Segment): Configuration[] {
    const configs = this.placement.orientedIn(instance, row);
    if (!this.recolorable.has(instance)) return configs;
    return configs.flatMap((config) => this.placement.configurations.inEveryColoring(config));
  }
}
