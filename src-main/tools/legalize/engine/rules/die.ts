// The rules between an instance and the shapes that are on the die already: wiring, ports, fill, blockages and macros.
import { remember, unique } from '../../../../base/collections.ts';
import { outlineOf } from '../../../../db/design.ts';
import { acrossAxis } from '../../../../db/wiring.ts';
import { boundsOf, centreOf, contains, grow, overlaps, touches, translate } from '../../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../../geometry/rect.ts';
import { liesAlong } from '../../../../solve/clearance/abutment.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import type { Spacing } from '../../../../solve/clearance/spacing.ts';
import type { LegalizeInput } from '../input.ts';
import { ConfigurationCache } from '../state/configuration.ts';
import type { Configuration } from '../state/configuration.ts';
import { dieLayers } from '../state/die-shapes.ts';
import type { DieLayer, DieShape } from '../state/die-shapes.ts';
import { Hpwl } from '../state/hpwl.ts';
import { isOriginalPlace, isUnmoved } from '../state/instance.ts';
import type { PlacedInstance } from '../state/instance.ts';
import { PinNets } from '../state/pin-nets.ts';
import { AbutmentRules } from './abutment.ts';
import { PENALTY } from './penalty.ts';

/** What these rules read of a placement. */
export interface DieContext {
  input: LegalizeInput;
  configurations: ConfigurationCache;
  abutment: AbutmentRules;
  hpwl: Hpwl;
  instances: readonly PlacedInstance[];
  hasFillers: boolean;
}

export type PenaltyAt = (config: Configuration, x: number) => number;

/** An instance at a position that is being tried, and the net of each of its pins. */
interface Trial {
  instance: PlacedInstance;
  nets: readonly (number | undefined)[];
  config: Configuration;
  x: number;
  y: number;
  /** The die's rail wires that run under its whole width. A strap that lies within one adds no new metal. */
  rails: readonly DieShape[];
}

type Surroundings = Pick<Trial, 'nets' | 'rails'> & { shapes: DieShape[] };

/** For a net with more instances, it is quicker to test a wire than to search them for one that covers it. */
const LARGE_NET = 64;

export class DieRules {
  readonly nets: PinNets;
  readonly on: (layer: string) => DieLayer;
  /** The nets that lose their wiring because an instance lies on it, though none of their pins has moved. */
  readonly crossed = new Set<number>();
  private readonly placement: DieContext;
  private readonly spacing: Spacing;
  /** The die has no such shapes at all. */
  private readonly isEmpty: boolean;
  private readonly originalPenalties = new Map<PlacedInstance, number>();
  /** By net, the instance last found to have moved. Testing it first spares the search of a large net. */
  private readonly movers = new Map<number, number>();
  private readonly covering = new Map<DieShape, boolean>();

  constructor(placement: DieContext) {
    const { design, masters } = placement.input;
    this.placement = placement;
    this.spacing = placement.configurations.spacing;
    this.nets = new PinNets(placement.input, placement.hpwl);
    this.on = dieLayers(placement.input, this.spacing, this.nets);
    const { nets = [], blockages = [], fills } = design.routing ?? {};
    this.isEmpty =
      blockages.length === 0 &&
      [...nets, ...nets.flatMap(({ ports }) => ports), fills].every((one) => !one?.wires.length && !one?.vias.length) &&
      design.instances.every(({ master }) => masters[master].cell.inRows);
  }

  /** Whether a net loses its routed wiring, as the instances are placed now. */
  isStripped(net: number): boolean {
    if (!this.nets.isRemovable(net)) return false;
    if (this.crossed.has(net)) return true;
    const hasMoved = (index: number | undefined): boolean =>
      index !== undefined && !isUnmoved(this.placement.instances[index]);
    if (hasMoved(this.movers.get(net))) return true;
    const mover = this.nets.instancesOn(net).find(hasMoved);
    if (mover !== undefined) this.movers.set(net, mover);
    return mover !== undefined;
  }

  /** A pin needs no access wire while its net keeps its wiring. */
  isWired(net: number | undefined): boolean {
    return net !== undefined && this.nets.isRouted(net) && !this.isStripped(net);
  }

  penaltyAt(instance: PlacedInstance, config: Configuration, x: number, y: number): number {
    const measure = (): number => this.penaltyAlong(instance, [config], [x, x], y)(config, x);
    if (this.isEmpty) return 0;
    return isAsInInput(instance, config, x, y) ? remember(this.originalPenalties, instance, measure) : measure();
  }

  /** The penalty of an instance in any of these configurations, at any x from `first` to `last` in a row. */
  penaltyAlong(instance: PlacedInstance, configs: Configuration[], [first, last]: Interval, y: number): PenaltyAt {
    if (this.isEmpty) return () => 0;
    const { nets, shapes, rails } = this.around(instance, configs, [first, last], y);
    const isUnchanged = first === last && configs.every((config) => isAsInInput(instance, config, first, y));
    const reach = this.placement.input.rules.pins.sameMaskSpacing;
    const zones = shapes
      .filter((shape) => !shape.removable || !(isUnchanged || this.isStrippedAnyway(shape, instance.index, configs)))
      .map((shape) => ({ shape, zone: grow(shape.rect, Math.max(reach, this.reachOn(shape.layer))) }));
    return (config, x) => {
      let penalty = 0;
      const trial = { instance, nets, config, x, y, rails };
      const { bounds } = config;
      for (const { shape, zone } of zones)
        if (config.accessMetal.length > 0 || (zone[0] <= x + bounds[2] && x + bounds[0] <= zone[2]))
          penalty += this.penaltyWith(shape, trial);
      return penalty;
    };
  }

  /** The shapes that are kept and that a changed instance is too near to, even if it was so in the input. */
  shapesTooNear(instance: PlacedInstance): DieShape[] {
    const { config, x, y } = instance;
    const isMoved = !isUnmoved(instance);
    if (this.isEmpty || (!isMoved && config.pattern < 0 && config.candidate < 0)) return [];
    const { nets, shapes, rails } = this.around(instance, [config], [x, x], y);
    const trial = { instance, nets, config, x, y, rails };
    return shapes.filter(
      (shape) =>
        ((isMoved && !shape.blockage && this.breaksRule(shape, trial)) ||
          this.conflicts(shape, trial) ||
          this.blocksAccess(shape, trial)) &&
        !(shape.removable && this.isStripped(shape.net!)),
    );
  }

  /** The shapes near a range of positions, except supply wiring that is in line with the instance's own rail. */
  private around(instance: PlacedInstance, configs: Configuration[], [first, last]: Interval, y: number): Surroundings {
    const nets = this.nets.of(instance);
    const { rules } = this.placement.input;
    const [{ metal, layers, width }] = configs;
    const access = configs.flatMap(({ accessMetal }) => accessMetal.map(({ rect }) => rect));
    const [x0, y0, x1, y1] = boundsOf([...configs.map(({ bounds }) => bounds), ...access]);
    const swept: Rect = [x0 + first, y0 + y, x1 + last, y1 + y];
    const reach = access.length > 0 ? this.placement.abutment.reach : rules.pins.sameMaskSpacing;
    const searched = access.length > 0 ? unique([...layers, rules.access.layer, rules.via.layer]) : layers;
    const near = searched.flatMap((layer) =>
      this.on(layer).touching(grow(swept, Math.max(reach, this.reachOn(layer)))),
    );
    const straps = metal.filter(({ strap, supply }) => strap && supply);
    const isInLine = (shape: DieShape): boolean =>
      straps.some(
        (own) => own.layer === shape.layer && isSameNet(own, shape, nets) && liesAlong(shape.rect, own.rect, -y),
      );
    const runsUnder = (shape: DieShape): boolean =>
      !shape.removable &&
      shape.rect[0] <= first &&
      shape.rect[2] >= last + width &&
      straps.some((own) => isSameNet(own, shape, nets));
    return { nets, shapes: near.filter((shape) => !isInLine(shape)), rails: near.filter(runsUnder) };
  }

  /** Whether a wire's net is stripped already, or would be by any move that brings the instance near the wire. */
  private isStrippedAnyway({ net, rect, layer }: DieShape, index: number, configs: Configuration[]): boolean {
    if (this.isStripped(net!)) return true;
    const members = this.nets.instancesOn(net!);
    if (members.length > LARGE_NET || configs.some(({ pattern }) => pattern >= 0)) return false;
    const zone = grow(rect, this.on(layer).reach);
    return members.some((i) => i === index || contains(this.originalOutline(i), zone));
  }

  private originalOutline(index: number): Rect {
    const { original } = this.placement.instances[index];
    return outlineOf(original, this.placement.input.masters[original.master].cell);
  }

  private penaltyWith(shape: DieShape, trial: Trial): number {
    const { instance, config, x, y } = trial;
    const stays = isOriginalPlace(instance, config, x, y);
    if (shape.removable) {
      const isRecolored = config.candidate >= 0;
      const crosses =
        (!stays && this.breaksRule(shape, trial)) ||
        ((!stays || isRecolored) && this.conflicts(shape, trial)) ||
        this.blocksAccess(shape, trial);
      // An instance whose place is taken must have moved too, and then the net is stripped anyway.
      const outline: Rect = [x, y, x + config.width, y + config.height];
      const moves = (index: number): boolean =>
        index === instance.index ? !stays : overlaps(outline, this.originalOutline(index));
      return crosses && !this.nets.instancesOn(shape.net!).some(moves) ? PENALTY.crossing : 0;
    }
    // A routing blockage forbids access wires. An instance's own shapes only avoid it if they can.
    if (shape.blockage) {
      if (this.blocksAccess(shape, trial)) return PENALTY.access;
      const avoids = !stays && instance.index >= 0 && !this.coversInputCells(shape);
      return avoids && this.breaksRule(shape, trial) ? PENALTY.crossing : 0;
    }
    if (this.breaksRule(shape, trial) && this.isNewOrCertain(shape, trial)) return PENALTY.illegal;
    return this.conflicts(shape, trial) ? PENALTY.conflict : this.blocksAccess(shape, trial) ? PENALTY.access : 0;
  }

  /**
   * The engine reads some spacing rules more strictly than the checker. A violation of that reading alone is ignored if
   * the instance had it in the input too.
   */
  private isNewOrCertain(shape: DieShape, trial: Trial): boolean {
    const { index, original } = trial.instance;
    const given = { ...trial, config: this.placement.configurations.of(original), x: original.x, y: original.y };
    if (index < 0 || original.unplaced || !this.breaksRule(shape, given)) return true;
    const seen = relativeTo(shape, trial);
    return trial.config.metal.some((own) => !isSameNet(own, shape, trial.nets) && this.spacing.surelyClash(own, seen));
  }

  /** Whether the input has instances under this blockage already. */
  private coversInputCells(shape: DieShape): boolean {
    const isUnder = ({ index, original }: PlacedInstance): boolean =>
      !original.unplaced && contains(shape.rect, this.originalOutline(index));
    return remember(this.covering, shape, () => this.placement.instances.some(isUnder));
  }

  private breaksRule(shape: DieShape, trial: Trial): boolean {
    const seen = relativeTo(shape, trial);
    const liesIn = (own: CellMetal, rail: DieShape): boolean =>
      rail.layer === own.layer && isSameNet(own, rail, trial.nets) && liesAlong(own.rect, rail.rect, trial.y);
    const isThere = (own: CellMetal): boolean => own.strap && trial.rails.some((rail) => liesIn(own, rail));
    const zone = grow(seen.rect, this.reachOn(shape.layer));
    return trial.config.metal.some(
      (own) => touches(own.rect, zone) && this.violates(own, seen, trial.nets) && !isThere(own),
    );
  }

  private reachOn(layer: string): number {
    return Math.max(this.placement.abutment.metal.reach, this.on(layer).reach);
  }

  private violates(own: CellMetal, shape: DieShape, nets: Trial['nets']): boolean {
    const { spacing } = this;
    const { blockage, layer, rect } = shape;
    if (own.layer !== layer && (blockage || !spacing.partnersOf(layer).includes(own.layer))) return false;
    if (blockage?.exceptSupplies && own.supply) return false;
    if (blockage?.spacing !== undefined) return spacing.isWithin(own.rect, rect, blockage.spacing);
    if (!spacing.clash(own, shape)) return false;
    if (spacing.layers.get(layer)!.purpose === 'implant') return !touches(own.rect, rect);
    // A filler will close the gap between the end of a strap and the wiring of its own supply.
    const isClosed = own.strap && this.placement.hasFillers && rect[1] <= own.rect[3] && own.rect[1] <= rect[3];
    return !(isSameNet(own, shape, nets) && (isClosed || touches(own.rect, rect)));
  }

  /** Whether a feature of the instance conflicts with a wire that has a mask on the pin layer. */
  private conflicts(shape: DieShape, trial: Trial): boolean {
    const { layer, sameMaskSpacing } = this.placement.input.rules.pins;
    if (shape.layer !== layer || !shape.mask) return false;
    const { rect } = relativeTo(shape, trial);
    return trial.config.features.some(
      ({ mask, rects }) =>
        mask === shape.mask &&
        rects.some((own) => this.spacing.isWithin(own, rect, sameMaskSpacing)) &&
        !rects.some((own) => touches(own, rect)),
    );
  }

  /** Whether a shape is too near to an access wire or via, by the LEF's rules or by the deck's. */
  private blocksAccess(shape: DieShape, trial: Trial): boolean {
    const { instance, config, nets, x, y } = trial;
    if (config.accessMetal.length === 0) return false;
    const { rules } = this.placement.input;
    const { access, via } = rules;
    const seen = relativeTo(shape, trial);
    const [along, beside] = [access.onTrackSpace, access.pitch - access.width];
    const zone = grow(seen.rect, Math.max(along, beside, via.minDistance, this.reachOn(shape.layer)));
    const breaksDeck = ({ layer, rect }: CellMetal): boolean => {
      if (layer !== shape.layer || shape.blockage) return false;
      const [[px, py], [qx, qy]] = [centreOf(rect), centreOf(seen.rect)];
      if (layer === via.layer) return Math.hypot(px - qx, py - qy) < via.minDistance;
      const ahead = acrossAxis(rules) ? grow(rect, along, 0) : grow(rect, 0, along);
      return overlaps(ahead, seen.rect) || this.spacing.isWithin(rect, seen.rect, beside);
    };
    return config.accessMetal.some(
      (own) =>
        touches(own.rect, zone) &&
        (this.violates(own, seen, nets) || (breaksDeck(own) && !isSameNet(own, shape, nets))) &&
        !(own.pin !== undefined && isOriginalPlace(instance, config, x, y) && this.isWired(nets[own.pin])),
    );
  }
}

const isAsInInput = (instance: PlacedInstance, config: Configuration, x: number, y: number): boolean =>
  isOriginalPlace(instance, config, x, y) && config.pattern < 0 && config.candidate < 0;

const relativeTo = (shape: DieShape, { x, y }: Trial): DieShape => ({ ...shape, rect: translate(shape.rect, -x, -y) });

/** A supply pin that the design does not connect counts as on any net of that supply. */
function isSameNet({ pin, supply }: CellMetal, shape: DieShape, nets: Trial['nets']): boolean {
  const net = pin === undefined ? undefined : nets[pin];
  if (net !== undefined && shape.net !== undefined) return net === shape.net;
  return supply !== undefined && supply === shape.supply;
}
