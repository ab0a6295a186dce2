// What is wrong when a cell stands near the shapes that are on the die already.
import { remember } from '../../../base/collections.ts';
import { outlineOf } from '../../../db/design.ts';
import { acrossAxis } from '../../../db/wiring.ts';
import { boundsOf, centreOf, contains, grow, overlaps, touches, translate } from '../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import type { CellMetal } from '../../../solve/clearance/metal.ts';
import { liesAlong } from '../../../solve/clearance/neighbours.ts';
import type { Spacing } from '../../../solve/clearance/spacing.ts';
import { isHome, isUnmoved } from './board.ts';
import type { Board, Piece } from './board.ts';
import type { Look } from './catalog.ts';
import { DieShapes } from './die-shapes.ts';
import type { DieShape } from './die-shapes.ts';
import { FAULT } from './interplay.ts';
import { PinNets } from './pin-nets.ts';

/** A piece where it might stand, and the net of each of its pins. */
interface Trial {
  piece: Piece;
  nets: readonly (number | undefined)[];
  look: Look;
  x: number;
  y: number;
  /** The die's rails that run the whole way under it. A strap within one brings nothing that is not there already. */
  rails?: readonly DieShape[];
}

/** Its wires are sooner tested than its cells searched. */
const LARGE_NET = 64;

export class Die {
  readonly nets: PinNets;
  readonly shapes: DieShapes;
  /** The nets that lose their wiring though none of their pins has moved. */
  readonly crossed = new Set<number>();
  private readonly board: Board;
  private readonly spacing: Spacing;
  private readonly isBare: boolean;
  private readonly homeFaults = new Map<Piece, number>();
  /** By net, an instance that was last found moved. A large net is asked about again and again. */
  private readonly movers = new Map<number, number>();
  private readonly blankets = new Map<DieShape, boolean>();

  constructor(board: Board) {
    const { design, masters } = board.input;
    this.board = board;
    this.spacing = board.catalog.spacing;
    this.nets = new PinNets(board.input, board.wires);
    this.shapes = new DieShapes(board.input, this.spacing, this.nets);
    const { nets = [], blockages = [], fills } = design.routing ?? {};
    this.isBare =
      blockages.length === 0 &&
      [...nets, ...nets.flatMap(({ ports }) => ports), fills].every((one) => !one?.wires.length && !one?.vias.length) &&
      design.instances.every(({ master }) => masters[master].cell.inRows);
  }

  isStripped(net: number): boolean {
    if (!this.nets.isRemovable(net)) return false;
    if (this.crossed.has(net)) return true;
    const hasMoved = (index: number | undefined): boolean =>
      index !== undefined && !isUnmoved(this.board.pieces[index]);
    if (hasMoved(this.movers.get(net))) return true;
    const mover = this.nets.instancesOn(net).find(hasMoved);
    if (mover !== undefined) this.movers.set(net, mover);
    return mover !== undefined;
  }

  /** A pin needs no access wire while its net keeps its wiring. */
  isWired(net: number | undefined): boolean {
    return net !== undefined && this.nets.isRouted(net) && !this.isStripped(net);
  }

  faultsAt(piece: Piece, look: Look, x: number, y: number): number {
    const measure = (): number => this.along(piece, [look], [x, x], y)(look, x);
    if (this.isBare) return 0;
    return isGiven(piece, look, x, y) ? remember(this.homeFaults, piece, measure) : measure();
  }

  /** The faults of a piece with one of these looks, at any x from `first` to `last` in a row. */
  along(piece: Piece, looks: readonly Look[], [first, last]: Interval, y: number): (look: Look, x: number) => number {
    if (this.isBare) return () => 0;
    const nets = this.nets.of(piece.index, piece.home);
    const { shapes: all, rails } = this.around({ piece, nets, look: looks[0], x: first, y }, looks, last);
    const isAsGiven = first === last && looks.every((look) => isGiven(piece, look, first, y));
    const shapes = all.filter((shape) => !shape.removable || !(isAsGiven || this.goesAnyway(shape, piece, looks)));
    const reach = this.board.input.rules.pins.sameMaskSpacing;
    const zones = shapes.map((shape) => ({
      shape,
      zone: grow(shape.rect, Math.max(reach, this.reachOn(shape.layer))),
    }));
    return (look, x) => {
      let faults = 0;
      const trial = { piece, nets, look, x, y, rails };
      const { bounds } = look.body;
      for (const { shape, zone } of zones)
        if (look.parts.length > 0 || (zone[0] <= x + bounds[2] && x + bounds[0] <= zone[2]))
          faults += this.faultWith(shape, trial);
      return faults;
    };
  }

  /** The shapes that stay and that a piece, as it stands, may be too near to, whether or not it was so in the input. */
  nearMisses(piece: Piece): DieShape[] {
    const { look, x, y } = piece;
    const isMoved = !isUnmoved(piece);
    if (this.isBare || (!isMoved && look.pattern < 0 && look.body.candidate < 0)) return [];
    const place = { piece, nets: this.nets.of(piece.index, piece.home), look, x, y };
    const { shapes, rails } = this.around(place, [look], x);
    const trial = { ...place, rails };
    return shapes.filter(
      (shape) =>
        ((isMoved && !shape.blockage && this.breaksRule(shape, trial)) ||
          this.conflicts(shape, trial) ||
          this.crowdsAccess(shape, trial)) &&
        !(shape.removable && this.isStripped(shape.net!)),
    );
  }

  /** The shapes near it, but for those that lie within the band of one of its own straps. */
  private around(
    { nets, look, x, y }: Trial,
    looks: readonly Look[],
    last: number,
  ): Record<'shapes' | 'rails', DieShape[]> {
    const { rules } = this.board.input;
    const { metal, bounds, layers } = look.body;
    const parts = looks.flatMap((other) => other.parts);
    const box = boundsOf([bounds, ...looks.map(({ body }) => body.bounds), ...parts.map(({ rect }) => rect)]);
    const straps = metal.filter(({ strap, supply }) => strap && supply);
    const isRail = (shape: DieShape): boolean =>
      straps.some(
        (own) => own.layer === shape.layer && isJoined(own, shape, nets) && liesAlong(shape.rect, own.rect, -y),
      );
    const reach = parts.length > 0 ? this.board.interplay.reach : rules.pins.sameMaskSpacing;
    const near = [...(parts.length > 0 ? new Set([...layers, rules.access.layer, rules.via.layer]) : layers)].flatMap(
      (layer) =>
        this.shapes.touching(
          layer,
          grow([box[0] + x, box[1] + y, box[2] + last, box[3] + y], Math.max(reach, this.reachOn(layer))),
        ),
    );
    const runsUnder = (shape: DieShape): boolean =>
      !shape.removable &&
      shape.rect[0] <= x &&
      shape.rect[2] >= last + look.body.width &&
      straps.some((own) => isJoined(own, shape, nets));
    return { shapes: near.filter((shape) => !isRail(shape)), rails: near.filter(runsUnder) };
  }

  /** Its net is stripped already, or would be by any move that brings the piece near it. */
  private goesAnyway({ net, rect, layer }: DieShape, piece: Piece, looks: readonly Look[]): boolean {
    if (this.isStripped(net!)) return true;
    if (this.nets.instancesOn(net!).length > LARGE_NET) return false;
    const zone = grow(rect, this.shapes.reachOn(layer));
    const isWired = looks.some(({ pattern }) => pattern >= 0);
    return !isWired && this.nets.instancesOn(net!).some((i) => i === piece.index || contains(this.homeOf(i), zone));
  }

  private homeOf(index: number): Rect {
    const piece = this.board.pieces[index];
    return outlineOf(piece.home, this.board.masterOf(piece).cell);
  }

  private faultWith(shape: DieShape, trial: Trial): number {
    const { piece, look, x, y } = trial;
    const stays = isHome(piece, look, x, y);
    if (shape.removable) {
      const isRecolored = look.body.candidate >= 0;
      const crosses =
        (!stays && this.breaksRule(shape, trial)) ||
        ((!stays || isRecolored) && this.conflicts(shape, trial)) ||
        this.crowdsAccess(shape, trial);
      // A cell whose place is taken has moved too.
      const outline: Rect = [x, y, x + look.body.width, y + look.body.height];
      const moves = (index: number): boolean =>
        index === piece.index ? !stays : overlaps(outline, this.homeOf(index));
      return crosses && !this.nets.instancesOn(shape.net!).some(moves) ? FAULT.crossing : 0;
    }
    // A blockage is for wiring. A cell's own shapes only keep out of it if they can.
    if (shape.blockage) {
      if (this.crowdsAccess(shape, trial)) return FAULT.access;
      return !stays && piece.index >= 0 && !this.isBlanket(shape) && this.breaksRule(shape, trial) ? FAULT.crossing : 0;
    }
    if (this.breaksRule(shape, trial) && this.isNewOrSure(shape, trial)) return FAULT.illegal;
    return this.conflicts(shape, trial) ? FAULT.conflict : this.crowdsAccess(shape, trial) ? FAULT.access : 0;
  }

  /** What only the cautious reading of the rules finds, and the input has too, is no reason to move a cell, nor to hold it. */
  private isNewOrSure(shape: DieShape, trial: Trial): boolean {
    const { index, home } = trial.piece;
    const given = { ...trial, look: this.board.catalog.plain(home.master, home.orientation), x: home.x, y: home.y };
    if (index < 0 || home.unplaced || !this.breaksRule(shape, given)) return true;
    const seen = seenFrom(shape, trial);
    return trial.look.body.metal.some(
      (own) => !isJoined(own, shape, trial.nets) && this.spacing.surelyClash(own, seen),
    );
  }

  /** Whether the input has cells under this blockage already. */
  private isBlanket(shape: DieShape): boolean {
    const isUnder = ({ index, home }: Piece): boolean => !home.unplaced && contains(shape.rect, this.homeOf(index));
    return remember(this.blankets, shape, () => this.board.pieces.some(isUnder));
  }

  private breaksRule(shape: DieShape, trial: Trial): boolean {
    const seen = seenFrom(shape, trial);
    const isThere = (own: CellMetal): boolean =>
      own.strap &&
      !!trial.rails?.some(
        (rail) =>
          rail.layer === own.layer && isJoined(own, rail, trial.nets) && liesAlong(own.rect, rail.rect, trial.y),
      );
    const zone = grow(seen.rect, this.reachOn(shape.layer));
    return trial.look.body.metal.some(
      (own) => touches(own.rect, zone) && this.offends(own, seen, trial.nets) && !isThere(own),
    );
  }

  private reachOn(layer: string): number {
    return Math.max(this.board.interplay.metal.reach, this.shapes.reachOn(layer));
  }

  private offends(own: CellMetal, shape: DieShape, nets: Trial['nets']): boolean {
    const { spacing } = this;
    const { blockage, layer, rect } = shape;
    if (own.layer !== layer && (blockage || !spacing.partnersOf(layer).includes(own.layer))) return false;
    if (blockage?.exceptSupplies && own.supply) return false;
    if (blockage?.spacing !== undefined) return spacing.isWithin(own.rect, rect, blockage.spacing);
    if (!spacing.clash(own, shape)) return false;
    if (spacing.layers.get(layer)!.purpose === 'implant') return !touches(own.rect, rect);
    // A filler closes the gap between the end of a strap and its own supply.
    const isClosed = own.strap && this.board.hasFillers && rect[1] <= own.rect[3] && own.rect[1] <= rect[3];
    return !(isJoined(own, shape, nets) && (isClosed || touches(own.rect, rect)));
  }

  /** With a wire of the pin layer that has a mask. */
  private conflicts(shape: DieShape, trial: Trial): boolean {
    const { layer, sameMaskSpacing } = this.board.input.rules.pins;
    if (shape.layer !== layer || !shape.mask) return false;
    const { rect } = seenFrom(shape, trial);
    return trial.look.body.patterns.some(
      ({ mask, rects }) =>
        mask === shape.mask &&
        rects.some((own) => this.spacing.isWithin(own, rect, sameMaskSpacing)) &&
        !rects.some((own) => touches(own, rect)),
    );
  }

  /** By the LEF's rules or by the deck's. */
  private crowdsAccess(shape: DieShape, trial: Trial): boolean {
    const { piece, look, nets, x, y } = trial;
    if (look.parts.length === 0) return false;
    const { rules } = this.board.input;
    const { access, via } = rules;
    const seen = seenFrom(shape, trial);
    const [along, beside] = [access.onTrackSpace, access.pitch - access.width];
    const zone = grow(seen.rect, Math.max(along, beside, via.minDistance, this.reachOn(shape.layer)));
    const breaksDeck = ({ layer, rect }: CellMetal): boolean => {
      if (layer !== shape.layer || shape.blockage) return false;
      const [[px, py], [qx, qy]] = [centreOf(rect), centreOf(seen.rect)];
      if (layer === via.layer) return Math.hypot(px - qx, py - qy) < via.minDistance;
      const ahead = acrossAxis(rules) ? grow(rect, along, 0) : grow(rect, 0, along);
      return overlaps(ahead, seen.rect) || this.spacing.isWithin(rect, seen.rect, beside);
    };
    return look.parts.some(
      (part) =>
        touches(part.rect, zone) &&
        (this.offends(part, seen, nets) || (breaksDeck(part) && !isJoined(part, shape, nets))) &&
        !(part.pin !== undefined && isHome(piece, look, x, y) && this.isWired(nets[part.pin])),
    );
  }
}

const isGiven = (piece: Piece, look: Look, x: number, y: number): boolean =>
  isHome(piece, look, x, y) && look.pattern < 0 && look.body.candidate < 0;

const seenFrom = (shape: DieShape, { x, y }: Trial): DieShape => ({ ...shape, rect: translate(shape.rect, -x, -y) });

/** A supply pin that the design does not connect is taken to be on any net of its kind. */
export function isJoined({ pin, supply }: CellMetal, shape: DieShape, nets: Trial['nets']): boolean {
  const net = pin === undefined ? undefined : nets[pin];
  return net !== undefined && shape.net !== undefined
    ? net === shape.net
    : supply !== undefined && supply === shape.supply;
}
