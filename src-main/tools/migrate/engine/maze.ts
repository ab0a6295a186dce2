// General routing: a net's tree grows by shortest paths over CA, poly, M1 and M2, with any number of bends.
import FlatQueue from 'flatqueue';
import { minBy, range } from '../../../base/collections.ts';
import { POLARITIES } from '../../../db/circuit.ts';
import type { Board } from './board.ts';
import { mergePieces } from './grid.ts';
import type { End, Piece } from './grid.ts';
import { cut, partOf, upright } from './parts.ts';
import type { Part, Parts } from './parts.ts';

/** A path is on the devices' level, or on a metal and heading one way, so that it can pay for that wire's ends. */
const [DEVICE, M1_UP, M1_DOWN, M2_UP, M2_DOWN, STATES] = [0, 1, 2, 3, 4, 5];
/** In steps of wire. CA is no metal, but should not wander. */
const [VIA_COST, CA_COST] = [0.3, 0.1];

export class Maze {
  private readonly board: Board;
  private readonly net: number;
  private readonly parts: Parts;
  /** Each as the states in which it is reached. */
  private readonly terminals: number[][];
  /** By point of the grid: whether the net may be on the devices' level there, and its parts for M1. */
  private readonly isOpen: boolean[];
  private readonly m1: Record<End | 'pad', Part>[];

  constructor(board: Board, net: number, parts: Parts) {
    [this.board, this.net, this.parts] = [board, net, parts];
    const { grid, net: own } = parts;
    const states = (column: number, tracks: number[]): number[] =>
      tracks.map((track) => (column * grid.tracks + track) * STATES);
    this.terminals = [
      ...own.gates.map((column) => states(column, grid.bands.middle)),
      ...POLARITIES.flatMap((type) => own[type].map((column) => states(column, grid.bands[type]))),
    ];
    const points = range(grid.columns.last * grid.tracks).map((point) => this.placeOf(point * STATES));
    this.isOpen = points.map(([column, track]) => {
      const band = grid.bandOf(track);
      if (column % 2 === 0) return band === 'middle' && own.gates.includes(column);
      return band === 'middle' || own[band].includes(column) || !grid.columns.diffusion[band].has(column);
    });
    this.m1 = points.map(([column, track]) => ({
      lo: parts.end(track, column, 'lo'),
      hi: parts.end(track, column, 'hi'),
      pad: parts.segment(track, column, column),
    }));
  }

  /** A route as one part, or none if the net needs no path. `first` picks the terminal to start from. */
  propose(first: number): Part | undefined {
    if (this.terminals.length < 2) return undefined;
    const open = [...this.terminals];
    const tree = new Set(open.splice(first % open.length, 1)[0]);
    const pieces: Piece[] = [];
    this.board.reprice();
    while (open.length > 0) {
      const path = this.shortestPath(tree, new Set(open.flat()));
      const [reached] = open.splice(
        open.findIndex((states) => states.includes(path[0])),
        1,
      );
      path.slice(1).forEach((state, i) => pieces.push(...this.piecesBetween(state, path[i])));
      for (const state of [...path, ...reached]) tree.add(state);
    }
    return this.partFor(pieces);
  }

  private placeOf(state: number): [column: number, track: number] {
    const [point, { tracks }] = [Math.floor(state / STATES), this.parts.grid];
    return [Math.floor(point / tracks), point % tracks];
  }

  /** From its end back to the tree. */
  private shortestPath(tree: ReadonlySet<number>, targets: ReadonlySet<number>): number[] {
    const size = this.isOpen.length * STATES;
    const [distance, previous] = [new Float64Array(size).fill(Infinity), new Int32Array(size).fill(-1)];
    const heap = new FlatQueue();
    for (const state of tree) heap.push(state, (distance[state] = 0));
    for (;;) {
      const [at, state] = [heap.peekValue()!, heap.pop()!];
      if (at > distance[state]) continue;
      if (targets.has(state)) {
        const path = [state];
        while (previous[path.at(-1)!] >= 0) path.push(previous[path.at(-1)!]);
        return path;
      }
      this.board.work += 4;
      this.eachMove(state, previous[state], (next, price) => {
        if (at + price >= distance[next]) return;
        heap.push(next, (distance[next] = at + price));
        previous[next] = state;
      });
    }
  }

  private eachMove(state: number, from: number, visit: (next: number, price: number) => void): void {
    const { board, net, isOpen } = this;
    const { grid, weights } = board;
    const [kind, point, [column, track]] = [state % STATES, Math.floor(state / STATES), this.placeOf(state)];
    const here = point * STATES;
    const taking = (resources: number[]): number =>
      resources.reduce((total, resource) => total + board.priceOfResource(resource), 0);
    // A pin earns something from its M1, which a shortest path cannot count.
    const doing = (part: Part): number => Math.max(0, board.price(net, part));
    const via = VIA_COST * weights.step;
    const enterM1 = (price: number): void => {
      const own = price + via + taking(grid.points('M1', track, column, column));
      visit(here + M1_UP, own + doing(this.m1[point].lo));
      visit(here + M1_DOWN, own + doing(this.m1[point].hi));
    };

    if (kind === DEVICE) {
      for (const next of [track - 1, track + 1]) {
        if (next < 0 || next >= grid.tracks || !isOpen[point + next - track]) continue;
        const lo = Math.min(track, next);
        visit(state + (next - track) * STATES, CA_COST * weights.step + taking(grid.steps(column, lo, lo + 1)));
      }
      return enterM1(0);
    }
    // The tree's own wires can be left either way, and have their ends already.
    const ways = from < 0 ? [1, -1] : [kind % 2 === 1 ? 1 : -1];
    const end = ways[0] > 0 ? 'hi' : 'lo';
    if (kind >= M2_UP) {
      for (const way of ways) {
        if (track + way < 0 || track + way >= grid.tracks) continue;
        visit(
          here + way * STATES + (way > 0 ? M2_UP : M2_DOWN),
          weights.step + taking(grid.points('M2', column, track + way, track + way)),
        );
      }
      if (from < 0 || from % STATES >= M2_UP) enterM1(from < 0 ? 0 : taking(grid.end('M2', column, track, end)));
      return;
    }
    for (const way of ways) {
      if (!grid.isInside(column + way)) continue;
      const next = here + way * grid.tracks * STATES + (way > 0 ? M1_UP : M1_DOWN);
      visit(next, weights.step + taking(grid.points('M1', track, column + way, column + way)));
    }
    const isPad = Math.floor(from / STATES) === point;
    const leaving = via + (from < 0 ? 0 : doing(this.m1[point][isPad ? 'pad' : end]));
    if (isOpen[point]) visit(here + DEVICE, leaving);
    const own = leaving + taking(grid.points('M2', column, track, track));
    visit(here + M2_UP, own + taking(grid.end('M2', column, track, 'lo')));
    visit(here + M2_DOWN, own + taking(grid.end('M2', column, track, 'hi')));
  }

  private piecesBetween(a: number, b: number): Piece[] {
    const [[column, track], [otherColumn, otherTrack]] = [this.placeOf(a), this.placeOf(b)];
    const [level, otherLevel] = [a, b].map((state) => Math.ceil((state % STATES) / 2));
    const m1: Piece = {
      layer: 'M1',
      line: track,
      lo: Math.min(column, otherColumn),
      hi: Math.max(column, otherColumn),
    };
    if (level !== otherLevel) return [cut(level + otherLevel === 1 ? 'V0' : 'V1', track, column), m1];
    if (level === 1) return [m1];
    return level === 0 && column % 2 === 0 ? [] : [upright(level === 0 ? 'CA' : 'M2', column, track, otherTrack)];
  }

  private partFor(pieces: readonly Piece[]): Part | undefined {
    const { parts } = this;
    const wires = mergePieces(pieces);
    const m1 = wires.filter(({ layer }) => layer === 'M1');
    const trunk = minBy(m1, ({ lo, hi }) => lo - hi);
    const segments = m1.map((wire) => parts.segment(wire.line, wire.lo, wire.hi, wire === trunk));
    // Two diffusions that CA alone has joined give a pin no metal.
    if (m1.length === 0 && parts.net.isPin) return undefined;
    return partOf([
      parts.option(
        wires.filter(({ layer }) => layer !== 'M1'),
        segments,
      ),
    ]);
  }
}
