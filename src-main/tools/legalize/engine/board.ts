// The placement as it is being changed. A cell is either anchored, and an obstacle to the others, or stands in a
// segment: a run of free sites in one row.
import { sum } from '../../../base/collections.ts';
import { hasMasks } from '../../../db/cell.ts';
import { isFiller, isMirrored } from '../../../db/design.ts';
import type { Instance, Row } from '../../../db/design.ts';
import type { Interval } from '../../../geometry/rect.ts';
import { Catalog } from './catalog.ts';
import type { LegalizeInput, Look, Master } from './catalog.ts';
import { Die } from './die.ts';
import { firstFrom, Floor } from './floor.ts';
import { Implants } from './implants.ts';
import type { Room } from './implants.ts';
import { FAULT, Interplay } from './interplay.ts';
import { Supplies } from './supply.ts';
import { Wires } from './wires.ts';

export interface Piece {
  /** Its index among the design's instances; -1 for a new filler. */
  index: number;
  home: Instance;
  look: Look;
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
  pieces: Piece[];
  /** Its cells have been worked on. */
  touched: boolean;
}

const xOf = ({ x }: { x: number }): number => x;

export const segmentEnd = ({ x, sites, row }: Segment): number => x + sites * row.step;

/** Whether that is where, and how, the input has it. */
export const isHome = ({ index, home }: Piece, { body }: Look, x: number, y: number): boolean =>
  x === home.x && y === home.y && body.orientation === home.orientation && index >= 0 && !home.unplaced;

export const isUnmoved = (piece: Piece): boolean => isHome(piece, piece.look, piece.x, piece.y);

export const NO_ROOM: Room = () => 0;

export class Board {
  readonly input: LegalizeInput;
  readonly catalog: Catalog;
  readonly interplay: Interplay;
  readonly floor: Floor;
  readonly wires: Wires;
  readonly implants: Implants;
  readonly die: Die;
  readonly supplies: Supplies;
  /** One for each instance. */
  readonly pieces: Piece[];
  /** For each level, from left to right. An anchored cell is on every level that it could trouble. */
  readonly segments: Segment[][];
  readonly anchored: Piece[][];
  readonly hasFillers: boolean;
  private readonly widest: number;

  /** `widening` is what has been added to the rows, if they may grow. */
  constructor(input: LegalizeInput, wired: boolean, widening?: number) {
    const { design, masters } = input;
    this.input = input;
    this.catalog = new Catalog(input);
    this.implants = new Implants(input);
    this.interplay = new Interplay(input, this.catalog, wired, this.implants.reach);
    this.floor = new Floor(
      design,
      masters.map(({ cell }) => cell),
    );
    this.wires = new Wires(design);
    this.pieces = design.instances.map((home, index) => ({
      index,
      home,
      look: this.catalog.plain(home.master, home.orientation),
      x: home.x,
      y: home.y,
    }));
    for (const { index, look, x, y } of this.pieces) this.wires.move(index, look.body, x, y);
    this.segments = this.floor.levels.map(() => []);
    this.anchored = this.floor.levels.map(() => []);
    this.widest = masters
      .filter(({ cell }) => cell.inRows || hasMasks(cell, input.rules.pins.layer))
      .reduce((most, { cell }) => Math.max(most, cell.width, cell.height), 0);
    this.hasFillers = masters.some(({ cell }) => isFiller(cell));
    this.die = new Die(this);
    this.supplies = new Supplies(this, widening);
  }

  masterOf(piece: Piece): Master {
    return this.input.masters[piece.home.master];
  }

  /** Whether to move it is to cut it, or others, off their wiring. That is worse than any conflict. */
  isHeld(piece: Piece): boolean {
    return this.die.nets.holds(piece.index, piece.home) || this.supplies.holds(piece);
  }

  /** The sites that it takes in a row, with its padding. */
  spanOf(piece: Piece, { step }: Row): number {
    const { cell, padding } = this.masterOf(piece);
    return Math.ceil(cell.width / step) + padding[0] + padding[1];
  }

  /** The first of those sites, counted in its segment. */
  siteOf(piece: Piece, { x, row }: Segment): number {
    return (piece.x - x) / row.step - this.masterOf(piece).padding[0];
  }

  xAt(piece: Piece, { x, row }: Segment, site: number): number {
    return x + (site + this.masterOf(piece).padding[0]) * row.step;
  }

  move(piece: Piece, look: Look, x: number, y: number): void {
    piece.look = look;
    piece.x = x;
    piece.y = y;
    this.wires.move(piece.index, look.body, x, y);
  }

  /** The ways in which a piece may face in a row, with the colouring that it has; the way it is mirrored now first. */
  facings(piece: Piece, row: Row): Look[] {
    const { master, orientation, candidate } = piece.look.body;
    const looks = this.floor
      .orientations(this.masterOf(piece).cell, row)
      .map((other) => this.catalog.plain(master, other, candidate));
    return looks.length > 1 && isMirrored(orientation) ? looks.reverse() : looks;
  }

  anchor(piece: Piece): void {
    const { reach } = this.interplay;
    for (const list of this.anchored.slice(
      ...this.floor.levelsIn(piece.y - reach, piece.y + piece.look.body.height + reach),
    )) {
      list.splice(firstFrom(list, piece.x, xOf), 0, piece);
    }
  }

  /** The pieces that could have a fault with something in this box, but for those of one segment. */
  near(x0: number, y0: number, x1: number, y1: number, except?: Segment): Piece[] {
    const { reach, acrossRows } = this.interplay;
    const margin = acrossRows ? reach : 0;
    const found: Piece[] = [];
    const collect = (pieces: readonly Piece[], from: number, mayRepeat: boolean): void => {
      for (let i = Math.max(0, from); i < pieces.length && pieces[i].x < x1 + reach; i++) {
        const { x, y, look } = pieces[i];
        const isNear = x + look.body.width > x0 - reach && y < y1 + margin && y + look.body.height > y0 - margin;
        if (isNear && !(mayRepeat && found.includes(pieces[i]))) found.push(pieces[i]);
      }
    };
    const [first, end] = this.floor.levelsIn(y0 - margin, y1 + margin);
    for (let level = first; level < end; level++) {
      collect(this.anchored[level], firstFrom(this.anchored[level], x0 - reach - this.widest, xOf), true);
      const segments = this.segments[level];
      for (
        let i = Math.max(0, firstFrom(segments, x0 - reach, xOf) - 1);
        i < segments.length && segments[i].x < x1 + reach;
        i++
      ) {
        if (segments[i] !== except)
          collect(segments[i].pieces, firstFrom(segments[i].pieces, x0 - reach, xOf) - 1, false);
      }
    }
    return found;
  }

  faultsAmong(others: readonly Piece[], look: Look, x: number, y: number): number {
    let faults = this.interplay.trackFaults(look, x, y);
    for (const other of others) faults += this.interplay.faults(look, other.look, other.x - x, other.y - y);
    return faults;
  }

  /** What a piece would have at this place, against everything else. */
  faultsAt(piece: Piece, look = piece.look, x = piece.x, y = piece.y): number {
    const others = this.near(x, y, x + look.body.width, y + look.body.height).filter((other) => other !== piece);
    const supply = isHome(piece, look, x, y) || piece.index < 0 ? 0 : this.supplies.along(piece, look.body, y)(x);
    return this.faultsAmong(others, look, x, y) + this.die.faultsAt(piece, look, x, y) + supply;
  }

  /** For each of its pieces: the same where it stands, and what is wrong with its implants that no filler can mend. */
  faultsIn(segment: Segment): number[] {
    const { implants } = this;
    const { pieces, row, level } = segment;
    const faults = pieces.map((piece) => this.faultsAt(piece));
    if (implants.reach === 0) return faults;
    const span = this.implantSpan(segment.x, segmentEnd(segment));
    const places = implants.faultsIn(this.inRow(span, row.y, row.y + row.height), span, this.roomOn(level));
    return pieces.map(
      (piece, i) => faults[i] + FAULT.illegal * places.filter((x) => this.isByImplantFault(piece, x)).length,
    );
  }

  illegalitiesIn(segment: Segment): number {
    return sum(this.faultsIn(segment).map((faults) => Math.floor(faults / FAULT.illegal)));
  }

  /** The stretch of row whose implants bear on those from `x0` to `x1`. */
  implantSpan(x0: number, x1: number): Interval {
    return [x0 - this.implants.reach, x1 + this.implants.reach];
  }

  isByImplantFault({ x, look }: Piece, place: number): boolean {
    return x < place + this.implants.reach && x + look.body.width > place - this.implants.reach;
  }

  /** The cells of a row that reach into a stretch of it, from left to right. */
  inRow([x0, x1]: Interval, bottom: number, top: number, except?: Segment): Piece[] {
    const isThere = ({ x, y, look: { body } }: Piece): boolean =>
      x < x1 && x + body.width > x0 && y < top && y + body.height > bottom;
    return this.near(x0, bottom, x1, top, except)
      .filter(isThere)
      .sort((a, b) => a.x - b.x);
  }

  /** Fillers can stand wherever a segment is. */
  roomOn(level: number): Room {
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
    const saved = segments.map(({ pieces, touched }) => ({
      touched,
      places: pieces.map((piece) => ({ piece, ...piece })),
    }));
    return () =>
      saved.forEach(({ touched, places }, i) => {
        Object.assign(segments[i], { touched, pieces: places.map(({ piece }) => piece) });
        for (const { piece, look, x, y } of places) this.move(piece, look, x, y);
      });
  }
}
