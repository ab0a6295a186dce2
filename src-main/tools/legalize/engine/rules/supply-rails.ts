// Which instances are connected to power and ground. A rail is fed where it touches the supply's wiring, and continues
// through instances that abut.
import { groupBy, remember } from '../../../../base/collections.ts';
import type { Supply } from '../../../../db/cell.ts';
import { coreRight } from '../../../../db/design.ts';
import type { Legalization } from '../../../../db/legalization.ts';
import { heightOf, mergeIntervals, touches, widthOf } from '../../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../../geometry/rect.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import type { Configuration } from '../state/configuration.ts';
import { firstFrom, Floorplan } from '../state/floorplan.ts';
import type { PlacedInstance } from '../state/instance.ts';
import { DieRules } from './die.ts';
import type { DieContext } from './die.ts';
import { PENALTY } from './penalty.ts';

/** What these rules read of a placement. */
type RailContext = DieContext & { floorplan: Floorplan; die: DieRules };

/** Intervals of x along the rails, by `lineOf`. */
type Lines = Map<string, Interval[]>;

/** Identifies a rail of the die: its layer, its supply and its centre line. */
const lineOf = ({ layer, supply, rect }: CellMetal, y: number): string =>
  `${layer} ${supply} ${2 * y + rect[1] + rect[3]}`;

const railsOf = ({ metal }: Configuration, only?: Supply): CellMetal[] =>
  metal.filter(({ strap, supply }) => strap && supply && (!only || supply === only));

/** Whether any of these sorted intervals touches that from `lo` to `hi`. */
function reaches(intervals: readonly Interval[], lo: number, hi: number): boolean {
  return (intervals[firstFrom(intervals, lo, (interval) => interval[1])]?.[0] ?? Infinity) <= hi;
}

export class SupplyRails {
  private readonly placement: RailContext;
  /** In the input: where the rails are fed, where wiring touches them, and where the instances' straps are. */
  private readonly inputFed: Lines = new Map();
  private readonly inputSources: Lines = new Map();
  private readonly inputStraps: Lines;
  /** The supplies that the die has wiring for. */
  private readonly wired: Supply[];
  /** The rails that reach this far grow with the rows. */
  private readonly right: number;

  /** Must be made before any instance moves. `widening` is the length already added to the rows, if they may grow. */
  constructor(placement: RailContext, widening: number | undefined) {
    this.placement = placement;
    const { routing, rows } = placement.input.design;
    const { supplies } = placement.die.nets;
    this.wired = (['power', 'ground'] as const).filter((supply) =>
      routing?.nets.some(({ wires, vias }, net) => supplies[net] === supply && wires.length + vias.length > 0),
    );
    this.right = widening === undefined ? Infinity : coreRight(rows) - widening;
    this.inputStraps = this.strapsOf(placement.instances.filter((instance) => this.isInRow(instance)));
  }

  /** Whether an instance carries a rail on to others that no wiring reaches, and no filler could replace it. */
  holds(instance: PlacedInstance): boolean {
    if (this.placement.hasFillers || this.wired.length === 0 || !this.isInRow(instance)) return false;
    const { config, x, y } = instance;
    return railsOf(config).some((rail) => {
      const [sources, end] = [this.sourcesInInput(rail, y), x + config.width];
      const fed = this.fedInInput(rail, y).find(([lo, hi]) => lo <= end && x <= hi);
      if (!fed || sources.some(([lo, hi]) => lo <= x && end <= hi)) return false;
      return this.inputStraps
        .get(lineOf(rail, y))!
        .some(([lo, hi]) => reaches([fed], lo, hi) && !reaches(sources, lo, hi));
    });
  }

  /** At any x in a row: a penalty for each supply that the instance had in the input, and would not have there. */
  penaltyAlong(instance: PlacedInstance, config: Configuration, y: number): (x: number) => number {
    const needs = this.wired.flatMap((supply) => {
      const lines = railsOf(config, supply).map((rail) =>
        this.placement.hasFillers ? this.fedInInput(rail, y) : this.sourcesInInput(rail, y),
      );
      // An instance that was in no row must go to where this rail is fed, if it is fed anywhere.
      const isNeeded = this.wasFed(instance, supply) || (!this.isInRow(instance) && lines.some((fed) => fed.length));
      return isNeeded ? [lines] : [];
    });
    return (x) =>
      PENALTY.illegal *
      needs.filter((lines) => !lines.some((intervals) => reaches(intervals, x, x + config.width))).length;
  }

  /** Of all placed instances, those that have lost a supply, or whose rail ends too near to other rail metal. */
  cutOff(instances: readonly PlacedInstance[], added: Legalization['rails']): PlacedInstance[] {
    if (this.wired.length === 0) return [];
    const straps = this.strapsOf(instances);
    const now: Lines = new Map();
    const metal: Lines = new Map();
    return instances.filter((instance) => {
      const { config, x, y } = instance;
      const isFed = (rail: CellMetal): boolean => {
        const intervals = remember(now, lineOf(rail, y), () => this.fed(rail, y, straps, added));
        return reaches(intervals, x + rail.rect[0], x + rail.rect[2]);
      };
      const endsShort = (rail: CellMetal): boolean => {
        const intervals = remember(metal, lineOf(rail, y), () =>
          mergeIntervals([...this.sourcesOf(rail, y, added), ...straps.get(lineOf(rail, y))!]),
        );
        const { spacing = 0 } = this.placement.configurations.spacing.layers.get(rail.layer)!;
        const [from, to] = [x + rail.rect[0], x + rail.rect[2]];
        const at = firstFrom(intervals, to, (interval) => interval[1]);
        const [before, after] = [intervals[at - 1]?.[1] ?? -Infinity, intervals[at + 1]?.[0] ?? Infinity];
        return from - before < spacing || after - to < spacing;
      };
      return this.wired.some((supply) => {
        const rails = railsOf(config, supply);
        if (rails.some(endsShort)) return true;
        if (rails.length === 0 || rails.some(isFed)) return false;
        return instance.index < 0 || !this.isInRow(instance) || this.wasFed(instance, supply);
      });
    });
  }

  /** The wires that continue the supplies' rails along rows that have grown, where nothing is in their way. */
  extensions(growth: number): Legalization['rails'] {
    if (growth <= 0) return [];
    const { input, die, floorplan } = this.placement;
    const { spacing } = this.placement.configurations;
    const rowEdges = new Set(floorplan.levels.flatMap(({ y, top }) => [y, top]));
    const end = this.right + growth;
    return (input.design.routing?.nets ?? []).flatMap(({ name, wires }, net) =>
      wires.flatMap(({ layer, rect, mask, special }) => {
        const [x0, y0, x1, y1] = rect;
        const isRail =
          special && die.nets.supplies[net] && widthOf(rect) > heightOf(rect) && rowEdges.has((y0 + y1) / 2);
        const endsAtCoreEdge = x0 < this.right && this.right <= x1 && x1 < end;
        if (!isRail || !endsAtCoreEdge || !spacing.names.has(layer)) return [];
        const added = { layer, mask, ends: [2], rect: [x1 - heightOf(rect), y0, end, y1] as Rect };
        const { reach, touching } = die.on(layer);
        const others = touching([x1, y0 - reach, end + reach, y1 + reach]);
        const isBlocked = others.some((shape) => shape.net !== net && spacing.clash(added, shape));
        return isBlocked ? [] : [{ net: name, layer, mask, rect: added.rect }];
      }),
    );
  }

  /** Whether the input has it in a row. */
  private isInRow({ original }: PlacedInstance): boolean {
    const { floorplan } = this.placement;
    return !original.unplaced && floorplan.levels[floorplan.levelFrom(original.y)]?.y === original.y;
  }

  private wasFed(instance: PlacedInstance, supply: Supply): boolean {
    const { x, y } = instance.original;
    const config = this.placement.configurations.of(instance.original);
    return railsOf(config, supply).some((rail) => reaches(this.fedInInput(rail, y), x, x + config.width));
  }

  private strapsOf(instances: readonly PlacedInstance[]): Lines {
    const lines = new Map<string, Interval[]>();
    for (const [config, alike] of groupBy(this.wired.length > 0 ? instances : [], ({ config }) => config))
      for (const rail of railsOf(config))
        for (const { x, y } of alike)
          remember(lines, lineOf(rail, y), () => []).push([x + rail.rect[0], x + rail.rect[2]]);
    return lines;
  }

  private fedInInput(rail: CellMetal, y: number): Interval[] {
    return remember(this.inputFed, lineOf(rail, y), () => this.growing(this.fed(rail, y, this.inputStraps, [])));
  }

  private sourcesInInput(rail: CellMetal, y: number): Interval[] {
    return remember(this.inputSources, lineOf(rail, y), () => this.growing(this.sourcesOf(rail, y, [])));
  }

  private growing(intervals: readonly Interval[]): Interval[] {
    return intervals.map(([lo, hi]) => [lo, hi >= this.right ? Infinity : hi]);
  }

  private fed(rail: CellMetal, y: number, straps: Lines, added: Legalization['rails']): Interval[] {
    const sources = this.sourcesOf(rail, y, added);
    return mergeIntervals([...sources, ...(straps.get(lineOf(rail, y)) ?? [])]).filter(([lo, hi]) =>
      reaches(sources, lo, hi),
    );
  }

  /** Where the supply's wiring touches the line of a rail. */
  private sourcesOf(rail: CellMetal, y: number, added: Legalization['rails']): Interval[] {
    const band: Rect = [-Infinity, y + rail.rect[1], Infinity, y + rail.rect[3]];
    const near = this.placement.die.on(rail.layer).touching(band);
    const feeds = [
      ...near.filter(({ supply, net }) => supply === rail.supply && net !== undefined),
      ...added.filter(({ layer, rect }) => layer === rail.layer && touches(rect, band)),
    ];
    return mergeIntervals(feeds.map(({ rect }): Interval => [rect[0], rect[2]]));
  }
}
