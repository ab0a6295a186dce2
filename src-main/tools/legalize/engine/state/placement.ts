// The placement as it is being changed. A cell is either anchored, and an obstacle to the others, or stands in a
// segment: a run of free sites in one row.
import { sum } from '../../../../base/collections.ts';
import { hasMasks } from '../../../../db/cell.ts';
import { isFiller, isMirrored } from '../../../../db/design.ts';
import type { Instance, Row } from '../../../../db/design.ts';
import type { Interval } from '../../../../geometry/rect.ts';
import { AbutmentRules, PENALTY } from '../rules/abutment.ts';
import { DieRules } from '../rules/die.ts';
import { Implants } from '../rules/implants.ts';
import type { FillableLength } from '../rules/implants.ts';
import { SupplyRails } from '../rules/supply-rails.ts';
import type { Configuration } from './configuration.ts';
import { ConfigurationCache } from './configuration-cache.ts';
import type { LegalizeInput, Master } from './configuration-cache.ts';
import { firstFrom, Floorplan } from './floorplan.ts';
import { Hpwl } from './hpwl.ts';

export interface PlacedInstance {
  /** Its index among the design's instances; -1 for a new filler. */
  index: number;
  original: Instance;
  config: Configuration;
  x: number;
  y: number;
}

export interface Segment {
  level: number;
  row: Row;
  x: number;
  sites: number;
  region?: number;
  /** From left to right. */
  instances: PlacedInstance[];
  /** Its cells have been worked on. */
  touched: boolean;
}

const xOf = ({ x }: { x: number }): number => x;

export const segmentEnd = ({ x, sites, row }: Segment): number => x + sites * row.step;

/** Whether that is where, and how, the input has it. */
export const isOriginalPlace = (
  { index, original }: PlacedInstance,
  config: Configuration,
  x: number,
  y: number,
): boolean =>
  x === original.x &&
  y === original.y &&
  config.orientation === original.orientation &&
  index >= 0 &&
  !original.unplaced;

export const isUnmoved = (instance: PlacedInstance): boolean =>
  isOriginalPlace(instance, instance.config, instance.x, instance.y);

export const NOTHING_FILLABLE: FillableLength = () => 0;

export class Placement {
  readonly input: LegalizeInput;
  readonly configurations: ConfigurationCache;
  readonly abutment: AbutmentRules;
  readonly floorplan: Floorplan;
  readonly hpwl: Hpwl;
  readonly implants: Implants;
  readonly die: DieRules;
  readonly supplies: SupplyRails;
  /** One for each instance. */
  readonly instances: PlacedInstance[];
  /** For each level, from left to right. An anchored cell is on every level that it could trouble. */
  readonly segments: Segment[][];
  readonly preplaced: PlacedInstance[][];
  readonly hasFillers: boolean;
  private readonly widest: number;

  /** `widening` is what has been added to the rows, if they may grow. */
  constructor(input: LegalizeInput, wired: boolean, widening?: number) {
    const { design, masters } = input;
    this.input = input;
    this.configurations = new ConfigurationCache(input);
    this.implants = new Implants(input);
    this.abutment = new AbutmentRules(input, this.configurations, wired, this.implants.reach);
    this.floorplan = new Floorplan(
      design,
      masters.map(({ cell }) => cell),
    );
    this.hpwl = new Hpwl(design);
    this.instances = design.instances.map((original, index) => ({
      index,
      original,
      config: this.configurations.get(original.master, original.orientation),
      x: original.x,
      y: original.y,
    }));
    for (const { index, config, x, y } of this.instances) this.hpwl.move(index, config, x, y);
    this.segments = this.floorplan.levels.map(() => []);
    this.preplaced = this.floorplan.levels.map(() => []);
    this.widest = masters
      .filter(({ cell }) => cell.inRows || hasMasks(cell, input.rules.pins.layer))
      .reduce((most, { cell }) => Math.max(most, cell.width, cell.height), 0);
    this.hasFillers = masters.some(({ cell }) => isFiller(cell));
    this.die = new DieRules(this);
    this.supplies = new SupplyRails(this, widening);
  }

  masterOf(instance: PlacedInstance): Master {
    return this.input.masters[instance.original.master];
  }

  /** Whether to move it is to cut it, or others, off their wiring. That is worse than any conflict. */
  isHeld(instance: PlacedInstance): boolean {
    return this.die.nets.holds(instance.index, instance.original) || this.supplies.holds(instance);
  }

  /** The sites that it takes in a row, with its padding. */
  spanOf(instance: PlacedInstance, { step }: Row): number {
    const { cell, padding } = this.masterOf(instance);
    return Math.ceil(cell.width / step) + padding[0] + padding[1];
  }

  /** The first of those sites, counted in its segment. */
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

  /** The ways in which a piece may face in a row, with the colouring that it has; the way it is mirrored now first. */
  orientedIn(instance: PlacedInstance, row: Row): Configuration[] {
    const { master, orientation, candidate } = instance.config;
    const configs = this.floorplan
      .orientations(this.masterOf(instance).cell, row)
      .map((other) => this.configurations.get(master, other, candidate));
    return configs.length > 1 && isMirrored(orientation) ? configs.reverse() : configs;
  }

  addPreplaced(instance: PlacedInstance): void {
    const { reach } = this.abutment;
    for (const list of this.preplaced.slice(
      ...this.floorplan.levelsIn(instance.y - reach, instance.y + instance.config.height + reach),
    )) {
      list.splice(firstFrom(list, instance.x, xOf), 0, instance);
    }
  }

  /** The pieces that could have a fault with something in this box, but for those of one segment. */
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
      for (
        let i = Math.max(0, firstFrom(segments, x0 - reach, xOf) - 1);
        i < segments.length && segments[i].x < x1 + reach;
        i++
      ) {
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

  /** What a piece would have at this place, against everything else. */
  penaltyAt(instance: PlacedInstance, config = instance.config, x = instance.x, y = instance.y): number {
    const others = this.near(x, y, x + config.width, y + config.height).filter((other) => other !== instance);
    const supply =
      isOriginalPlace(instance, config, x, y) || instance.index < 0 ? 0 : this.supplies.along(instance, config, y)(x);
    return this.penaltyAmong(others, config, x, y) + this.die.penaltyAt(instance, config, x, y) + supply;
  }

  /** For each of its pieces: the same where it stands, and what is wrong with its implants that no filler can mend. */
  penaltiesIn(segment: Segment): number[] {
    const { implants } = this;
    const { instances, row, level } = segment;
    const penalty = instances.map((instance) => this.penaltyAt(instance));
    if (implants.reach === 0) return penalty;
    const span = this.implantSpan(segment.x, segmentEnd(segment));
    const places = implants.violationsIn(this.inRow(span, row.y, row.y + row.height), span, this.fillableOn(level));
    return instances.map(
      (instance, i) =>
        penalty[i] + PENALTY.illegal * places.filter((x) => this.isNearImplantViolation(instance, x)).length,
    );
  }

  illegalCountIn(segment: Segment): number {
    return sum(this.penaltiesIn(segment).map((penalty) => Math.floor(penalty / PENALTY.illegal)));
  }

  /** The stretch of row whose implants bear on those from `x0` to `x1`. */
  implantSpan(x0: number, x1: number): Interval {
    return [x0 - this.implants.reach, x1 + this.implants.reach];
  }

  isNearImplantViolation({ x, config }: PlacedInstance, place: number): boolean {
    return x < place + this.implants.reach && x + config.width > place - this.implants.reach;
  }

  /** The cells of a row that reach into a stretch of it, from left to right. */
  inRow([x0, x1]: Interval, bottom: number, top: number, except?: Segment): PlacedInstance[] {
    const isThere = ({ x, y, config }: PlacedInstance): boolean =>
      x < x1 && x + config.width > x0 && y < top && y + config.height > bottom;
    return this.near(x0, bottom, x1, top, except)
      .filter(isThere)
      .sort((a, b) => a.x - b.x);
  }

  /** Fillers can stand wherever a segment is. */
  fillableOn(level: number): FillableLength {
    const segments = this.segments[level];
    return (from, to) => {
      let room = 0;
      for (let i = Math.max(0, firstFrom(segments, from, xOf) - 1); i < segments.length && segments[i].x < to; i++)
        room += Math.max(0, Math.min(to, segmentEnd(segments[i])) - Math.max(from, segments[i].x));
      return room;
    };
  }

  /** Returns the way back to these segments as they are now. */
  save(segments: readonly Segment[]): () => void {
    const saved = segments.map(({ instances, touched }) => ({
      touched,
      places: instances.map((instance) => ({ instance, ...instance })),
    }));
    return () =>
      saved.forEach(({ touched, places }, i) => {
        Object.assign(segments[i], { touched, instances: places.map(({ instance }) => instance) });
        for (const { instance, config, x, y } of places) this.move(instance, config, x, y);
      });
  }
}
