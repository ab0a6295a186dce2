// Which cells have their supply: a rail is fed where it touches the supply's wiring, and runs on through cells that abut.
import { groupBy, remember } from '../../../../base/collections.ts';
import type { Supply } from '../../../../db/cell.ts';
import { coreRight } from '../../../../db/design.ts';
import type { Legalization } from '../../../../db/legalization.ts';
import { heightOf, mergeIntervals, touches, widthOf } from '../../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../../geometry/rect.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import type { Configuration } from '../state/configuration.ts';
import { firstFrom } from '../state/floorplan.ts';
import type { PlacedInstance, Placement } from '../state/placement.ts';
import { PENALTY } from './abutment.ts';

/** By `lineOf`, stretches of a rail. */
type Lines = Map<string, Interval[]>;

const lineOf = ({ layer, supply, rect }: CellMetal, y: number): string =>
  `${layer} ${supply} ${2 * y + rect[1] + rect[3]}`;

const railsOf = ({ metal }: Configuration): CellMetal[] => metal.filter(({ strap, supply }) => strap && supply);

function reaches(stretches: readonly Interval[], lo: number, hi: number): boolean {
  return (stretches[firstFrom(stretches, lo, (stretch) => stretch[1])]?.[0] ?? Infinity) <= hi;
}

export class SupplyRails {
  private readonly placement: Placement;
  /** As the input has them. */
  private readonly given: Lines = new Map();
  private readonly sources: Lines = new Map();
  private readonly standing: Map<string, Interval[]>;
  /** Those that the die has wiring for. */
  private readonly wired: Supply[];
  /** The rails that reach this far grow with the rows. */
  private readonly right: number;

  /** To be made before any piece moves. `widening` is what has been added to the rows, if they may grow. */
  constructor(placement: Placement, widening: number | undefined) {
    this.placement = placement;
    const { routing, rows } = placement.input.design;
    this.wired = (['power', 'ground'] as const).filter((supply) =>
      routing?.nets.some(
        ({ wires, vias }, net) => placement.die.nets.supplies[net] === supply && wires.length + vias.length > 0,
      ),
    );
    this.right = widening === undefined ? Infinity : coreRight(rows) - widening;
    this.standing = this.strapsOf(placement.instances.filter((instance) => this.isInRow(instance)));
  }

  /** Whether it carries a rail on to cells that no wiring reaches, in a library with no filler to take its place. */
  holds(instance: PlacedInstance): boolean {
    if (this.placement.hasFillers || this.wired.length === 0 || !this.isInRow(instance)) return false;
    const { config, x, y } = instance;
    return railsOf(config).some((rail) => {
      const [sources, end] = [this.sourcesInInput(rail, y), x + config.width];
      const stretch = this.fedInInput(rail, y).find(([lo, hi]) => lo <= end && x <= hi);
      if (!stretch || sources.some(([lo, hi]) => lo <= x && end <= hi)) return false;
      return this.standing
        .get(lineOf(rail, y))!
        .some(([lo, hi]) => reaches([stretch], lo, hi) && !reaches(sources, lo, hi));
    });
  }

  /** For a piece at any x in a row: a fault for each supply that it had, and would not have there. */
  along(instance: PlacedInstance, config: Configuration, y: number): (x: number) => number {
    const { original } = instance;
    const given = this.placement.configurations.get(original.master, original.orientation);
    const needs = this.wired.flatMap((supply) => {
      const own = (all: Configuration): CellMetal[] => railsOf(all).filter((rail) => rail.supply === supply);
      const had = own(given).some((rail) =>
        reaches(this.fedInInput(rail, original.y), original.x, original.x + given.width),
      );
      const lines = own(config).map((rail) =>
        this.placement.hasFillers ? this.fedInInput(rail, y) : this.sourcesInInput(rail, y),
      );
      // One that stood in no row goes where the others are fed, if this rail is fed anywhere.
      return had || (!this.isInRow(instance) && lines.some(({ length }) => length > 0)) ? [lines] : [];
    });
    return (x) =>
      PENALTY.illegal *
      needs.filter((lines) => !lines.some((stretches) => reaches(stretches, x, x + config.width))).length;
  }

  /** Of all the pieces that are there now, those that lack a supply which they had, or end just short of its wiring. */
  cutOff(instances: readonly PlacedInstance[], added: Legalization['rails']): PlacedInstance[] {
    if (this.wired.length === 0) return [];
    const [straps, now, metal] = [
      this.strapsOf(instances),
      new Map<string, Interval[]>(),
      new Map<string, Interval[]>(),
    ];
    return instances.filter((instance) => {
      const { config, x, y, original } = instance;
      const given = this.placement.configurations.get(original.master, original.orientation);
      const isFed = (rail: CellMetal): boolean => {
        const stretches = remember(now, lineOf(rail, y), () => this.fed(rail, y, straps, added));
        return reaches(stretches, x + rail.rect[0], x + rail.rect[2]);
      };
      const endsShort = (rail: CellMetal): boolean => {
        const stretches = remember(metal, lineOf(rail, y), () =>
          mergeIntervals([...this.sourcesOf(rail, y, added), ...straps.get(lineOf(rail, y))!]),
        );
        const { spacing = 0 } = this.placement.configurations.spacing.layers.get(rail.layer)!;
        const [from, to] = [x + rail.rect[0], x + rail.rect[2]];
        const at = firstFrom(stretches, to, (stretch) => stretch[1]);
        return (
          from - (stretches[at - 1]?.[1] ?? -Infinity) < spacing || (stretches[at + 1]?.[0] ?? Infinity) - to < spacing
        );
      };
      return this.wired.some((supply) => {
        const [rails, old] = [config, given].map((config) => railsOf(config).filter((rail) => rail.supply === supply));
        const had = (rail: CellMetal): boolean =>
          reaches(this.fedInInput(rail, original.y), original.x, original.x + given.width);
        if (rails.some(endsShort)) return true;
        return (
          rails.length > 0 && !rails.some(isFed) && (instance.index < 0 || !this.isInRow(instance) || old.some(had))
        );
      });
    });
  }

  /** The wiring that carries each rail on along rows that are longer by `growth`, where nothing is in its way. */
  extensions(growth: number): Legalization['rails'] {
    const { input, die, configurations, floorplan } = this.placement;
    const borders = new Set(floorplan.levels.flatMap(({ y, top }) => [y, top]));
    const end = this.right + growth;
    return (growth > 0 ? (input.design.routing?.nets ?? []) : []).flatMap(({ name, wires }, net) =>
      wires.flatMap(({ layer, rect, mask, special }) => {
        const isRail =
          special && die.nets.supplies[net] && widthOf(rect) > heightOf(rect) && borders.has((rect[1] + rect[3]) / 2);
        if (
          !isRail ||
          rect[0] >= this.right ||
          rect[2] < this.right ||
          rect[2] >= end ||
          !configurations.spacing.names.has(layer)
        )
          return [];
        const added = { layer, mask, ends: [2], rect: [rect[2] - heightOf(rect), rect[1], end, rect[3]] as Rect };
        const reach = die.shapes.reachOn(layer);
        const others = die.shapes.touching(layer, [rect[2], rect[1] - reach, end + reach, rect[3] + reach]);
        const isBarred = others.some((shape) => shape.net !== net && configurations.spacing.clash(added, shape));
        return isBarred ? [] : [{ net: name, layer, mask, rect: added.rect }];
      }),
    );
  }

  private isInRow({ original }: PlacedInstance): boolean {
    const { levels } = this.placement.floorplan;
    return !original.unplaced && levels[firstFrom(levels, original.y, ({ y }) => y)]?.y === original.y;
  }

  private strapsOf(instances: readonly PlacedInstance[]): Map<string, Interval[]> {
    const lines = new Map<string, Interval[]>();
    for (const [config, alike] of groupBy(this.wired.length > 0 ? instances : [], ({ config }) => config))
      for (const rail of railsOf(config))
        for (const { x, y } of alike)
          remember(lines, lineOf(rail, y), () => []).push([x + rail.rect[0], x + rail.rect[2]]);
    return lines;
  }

  private fedInInput(rail: CellMetal, y: number): Interval[] {
    return remember(this.given, lineOf(rail, y), () => this.growing(this.fed(rail, y, this.standing, [])));
  }

  private sourcesInInput(rail: CellMetal, y: number): Interval[] {
    return remember(this.sources, lineOf(rail, y), () => this.growing(this.sourcesOf(rail, y, [])));
  }

  private growing(stretches: readonly Interval[]): Interval[] {
    return stretches.map(([lo, hi]) => [lo, hi >= this.right ? Infinity : hi]);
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
    const feeds = [
      ...this.placement.die.shapes
        .touching(rail.layer, band)
        .filter(({ supply, net }) => supply === rail.supply && net !== undefined),
      ...added.filter(({ layer, rect }) => layer === rail.layer && touches(rect, band)),
    ];
    return mergeIntervals(feeds.map(({ rect }): Interval => [rect[0], rect[2]]));
  }
}
