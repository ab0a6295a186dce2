// The placement that the engine works on. An instance is either preplaced, and then an obstacle to the others, or in a
// segment: a run of free sites in one row.
import { maxOf, sum, unique } from '../../../../base/collections.ts';
import { hasMasks } from '../../../../db/cell.ts';
import { isFiller, isMirrored } from '../../../../db/design.ts';
import type { Row } from '../../../../db/design.ts';
import type { Interval } from '../../../../geometry/rect.ts';
import { cellsOf } from '../input.ts';
import type { LegalizeInput, Master } from '../input.ts';
import { AbutmentRules } from '../rules/abutment.ts';
import { DieRules } from '../rules/die.ts';
import { FillableGaps } from '../rules/fillable-gaps.ts';
import { Implants } from '../rules/implants.ts';
import type { FillableLength } from '../rules/implants.ts';
import { PENALTY } from '../rules/penalty.ts';
import { SupplyRails } from '../rules/supply-rails.ts';
import { ConfigurationCache } from './configuration.ts';
import type { Configuration } from './configuration.ts';
import { firstFrom, Floorplan } from './floorplan.ts';
import { Hpwl } from './hpwl.ts';
import { byX, isOriginalPlace, segmentEnd, xOf } from './instance.ts';
import type { PlacedInstance, Segment } from './instance.ts';

export class Placement {
  readonly input: LegalizeInput;
  readonly configurations: ConfigurationCache;
  readonly abutment: AbutmentRules;
  readonly floorplan: Floorplan;
  readonly hpwl: Hpwl;
  readonly implants: Implants;
  readonly gaps: FillableGaps;
  readonly die: DieRules;
  readonly supplies: SupplyRails;
  /** In the design's order. */
  readonly instances: PlacedInstance[];
  /** By level, from left to right. A preplaced instance is listed on every level within reach of it. */
  readonly segments: Segment[][];
  readonly preplaced: PlacedInstance[][];
  readonly hasFillers: boolean;
  private readonly widest: number;

  /** `widening` is the length already added to the rows, if they may grow. */
  constructor(input: LegalizeInput, hasAccess: boolean, widening?: number) {
    const { design, masters } = input;
    this.input = input;
    this.configurations = new ConfigurationCache(input);
    this.implants = new Implants(input);
    this.abutment = new AbutmentRules(input, this.configurations, hasAccess, this.implants.reach);
    this.floorplan = new Floorplan(design, cellsOf(input));
    this.gaps = new FillableGaps(input);
    this.hpwl = new Hpwl(design);
    this.instances = design.instances.map((original, index) => ({
      index,
      original,
      config: this.configurations.of(original),
      x: original.x,
      y: original.y,
    }));
    for (const { index, config, x, y } of this.instances) this.hpwl.move(index, config, x, y);
    this.segments = this.floorplan.levels.map(() => []);
    this.preplaced = this.floorplan.levels.map(() => []);
    const neighbours = cellsOf(input).filter((cell) => cell.inRows || hasMasks(cell, input.rules.pins.layer));
    this.widest = maxOf(neighbours, ({ width, height }) => Math.max(width, height));
    this.hasFillers = masters.some(({ cell }) => isFiller(cell));
    this.die = new DieRules(this);
    this.supplies = new SupplyRails(this, widening);
  }

  masterOf(instance: PlacedInstance): Master {
    return this.input.masters[instance.original.master];
  }

  /** Whether a move would disconnect an instance, or others, from wiring that stays: worse than any conflict. */
  isHeld(instance: PlacedInstance): boolean {
    return this.die.nets.holds(instance) || this.supplies.holds(instance);
  }

  /** The number of sites that an instance takes in a row, with its padding. */
  spanOf(instance: PlacedInstance, { step }: Row): number {
    const { cell, padding } = this.masterOf(instance);
    return Math.ceil(cell.width / step) + padding[0] + padding[1];
  }

  totalSpan(instances: readonly PlacedInstance[], row: Row): number {
    return sum(instances.map((instance) => this.spanOf(instance, row)));
  }

  /** The first of an instance's sites, counted in its segment. */
  siteOf(instance: PlacedInstance, { x, row }: Segment): number {
    return (instance.x - x) / row.step - this.masterOf(instance).padding[0];
  }

  xAt(instance: PlacedInstance, { x, row }: Segment, site: number): number {
    return x + (site + this.masterOf(instance).padding[0]) * row.step;
  }

  move(instance: PlacedInstance, config: Configuration, x: number, y: number): void {
    instance.config = config;
    instance.x = x;
    instance.y = y;
    this.hpwl.move(instance.index, config, x, y);
  }

  /** An instance in each orientation that a row allows, in its present colouring. Its present mirroring is first. */
  orientedIn(instance: PlacedInstance, row: Row): Configuration[] {
    const { master, orientation, candidate } = instance.config;
    const configs = this.floorplan
      .orientations(this.masterOf(instance).cell, row)
      .map((other) => this.configurations.get(master, other, candidate));
    return configs.length > 1 && isMirrored(orientation) ? configs.reverse() : configs;
  }

  /** Whether a segment is of the region, the height and the site that an instance needs. */
  suits(instance: PlacedInstance, { row, region }: Segment): boolean {
    const { cell } = this.masterOf(instance);
    if (region !== instance.original.region || cell.height !== row.height) return false;
    return this.floorplan.orientations(cell, row).length > 0;
  }

  segmentsAround({ level }: Segment, rows: number): Segment[] {
    return this.segments.slice(Math.max(0, level - rows), level + rows + 1).flat();
  }

  addPreplaced(instance: PlacedInstance): void {
    const { reach } = this.abutment;
    const { x, y, config } = instance;
    for (const list of this.preplaced.slice(...this.floorplan.levelsIn(y - reach, y + config.height + reach)))
      list.splice(firstFrom(list, x, xOf), 0, instance);
  }

  allPreplaced(): PlacedInstance[] {
    return unique(this.preplaced.flat());
  }

  /** The instances that could have a violation with one in this box, except those of one segment. */
  near(x0: number, y0: number, x1: number, y1: number, except?: Segment): PlacedInstance[] {
    const { reach, acrossRows } = this.abutment;
    const margin = acrossRows ? reach : 0;
    const found: PlacedInstance[] = [];
    const collect = (instances: readonly PlacedInstance[], from: number, mayRepeat: boolean): void => {
      for (let i = Math.max(0, from); i < instances.length && instances[i].x < x1 + reach; i++) {
        const { x, y, config } = instances[i];
        const isNear = x + config.width > x0 - reach && y < y1 + margin && y + config.height > y0 - margin;
        if (isNear && !(mayRepeat && found.includes(instances[i]))) found.push(instances[i]);
      }
    };
    const [first, end] = this.floorplan.levelsIn(y0 - margin, y1 + margin);
    for (let level = first; level < end; level++) {
      collect(this.preplaced[level], firstFrom(this.preplaced[level], x0 - reach - this.widest, xOf), true);
      const segments = this.segments[level];
      const leftmost = Math.max(0, firstFrom(segments, x0 - reach, xOf) - 1);
      for (let i = leftmost; i < segments.length && segments[i].x < x1 + reach; i++) {
        if (segments[i] !== except)
          collect(segments[i].instances, firstFrom(segments[i].instances, x0 - reach, xOf) - 1, false);
      }
    }
    return found;
  }

  penaltyAmong(others: readonly PlacedInstance[], config: Configuration, x: number, y: number): number {
    let penalty = this.abutment.trackPenalty(config, x, y);
    for (const other of others) penalty += this.abutment.penalty(config, other.config, other.x - x, other.y - y);
    return penalty;
  }

  /** The penalty of an instance at a position, against everything else. */
  penaltyAt(instance: PlacedInstance, config = instance.config, x = instance.x, y = instance.y): number {
    const others = this.near(x, y, x + config.width, y + config.height).filter((other) => other !== instance);
    const mayLoseSupply = instance.index >= 0 && !isOriginalPlace(instance, config, x, y);
    const supply = mayLoseSupply ? this.supplies.penaltyAlong(instance, config, y)(x) : 0;
    return this.penaltyAmong(others, config, x, y) + this.die.penaltyAt(instance, config, x, y) + supply;
  }

  /** The penalty of each of a segment's instances, with the implant violations that no filler can remove. */
  penaltiesIn(segment: Segment): number[] {
    const { implants } = this;
    const { instances, row, level } = segment;
    const penalties = instances.map((instance) => this.penaltyAt(instance));
    if (implants.reach === 0) return penalties;
    const span = implants.spanAround(segment.x, segmentEnd(segment));
    const places = implants.violationsIn(this.inRow(span, row.y, row.y + row.height), span, this.fillableOn(level));
    return instances.map(
      (instance, i) => penalties[i] + PENALTY.illegal * places.filter((x) => implants.isNear(instance, x)).length,
    );
  }

  illegalCountIn(segment: Segment): number {
    return sum(this.penaltiesIn(segment).map((penalty) => Math.floor(penalty / PENALTY.illegal)));
  }

  /** The instances that overlap an interval of a row, from left to right. */
  inRow([x0, x1]: Interval, bottom: number, top: number, except?: Segment): PlacedInstance[] {
    const isThere = ({ x, y, config }: PlacedInstance): boolean =>
      x < x1 && x + config.width > x0 && y < top && y + config.height > bottom;
    return this.near(x0, bottom, x1, top, except).filter(isThere).sort(byX);
  }

  /** Fillers can be placed wherever a segment is. */
  fillableOn(level: number): FillableLength {
    const segments = this.segments[level];
    return (from, to) => {
      let room = 0;
      for (let i = Math.max(0, firstFrom(segments, from, xOf) - 1); i < segments.length && segments[i].x < to; i++)
        room += Math.max(0, Math.min(to, segmentEnd(segments[i])) - Math.max(from, segments[i].x));
      return room;
    };
  }

  /** Returns a function that restores a segment to what it is now. */
  save(segment: Segment): () => void {
    const { touched } = segment;
    const places = segment.instances.map((instance) => ({ instance, ...instance }));
    return () => {
      Object.assign(segment, { touched, instances: places.map(({ instance }) => instance) });
      for (const { instance, config, x, y } of places) this.move(instance, config, x, y);
    };
  }
}
