// General routing: a net's tree grows by shortest paths over CA, poly, M1 and M2, with any number of bends.
import FlatQueue from 'flatqueue';
import { minBy, range } from '../../../../base/collections.ts';
import { POLARITIES } from '../../../../db/circuit.ts';
import { choiceOf, cut, wireOn } from './choices.ts';
import type { Choice, Choices } from './choices.ts';
import { mergeShapes } from './grid.ts';
import type { End, GridShape } from './grid.ts';
import type { Solution } from './solution.ts';

/**
 * A path is on the device level, or on a metal and heading in one direction, so that it can pay for that wire's ends.
 */
const [DEVICE, M1_UP, M1_DOWN, M2_UP, M2_DOWN, STATES] = [0, 1, 2, 3, 4, 5];
/** In grid steps of wire. CA does not count as wirelength, but a small cost keeps it short. */
const [VIA_COST, CA_COST] = [0.3, 0.1];

export class Maze {
  private readonly solution: Solution;
  private readonly net: number;
  private readonly choices: Choices;
  /** For each terminal, the states in which a path has reached it. */
  private readonly terminals: number[][];
  /** By grid point: whether the net may use the device level there, and its choices for M1. */
  private readonly isOpen: boolean[];
  private readonly m1: Record<End | 'pad', Choice>[];

  constructor(solution: Solution, net: number, choices: Choices) {
    this.solution = solution;
    this.net = net;
    this.choices = choices;
    const { grid, net: own } = choices;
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
      lo: choices.end(track, column, 'lo'),
      hi: choices.end(track, column, 'hi'),
      pad: choices.segment(track, column, column),
    }));
  }

  /**
   * A route, as a choice with one option; undefined if the net needs no path. `first` picks the terminal to start from.
   */
  propose(first: number): Choice | undefined {
    if (this.terminals.length < 2) return undefined;
    const open = [...this.terminals];
    const tree = new Set(open.splice(first % open.length, 1)[0]);
    const shapes: GridShape[] = [];
    this.solution.reprice();
    while (open.length > 0) {
      const path = this.shortestPath(tree, new Set(open.flat()));
      const index = open.findIndex((states) => states.includes(path[0]));
      const [reached] = open.splice(index, 1);
      path.slice(1).forEach((state, i) => shapes.push(...this.shapesBetween(state, path[i])));
      for (const state of [...path, ...reached]) tree.add(state);
    }
    return this.choiceFor(shapes);
  }

  private placeOf(state: number): [column: number, track: number] {
    const [point, { tracks }] = [Math.floor(state / STATES), this.choices.grid];
    return [Math.floor(point / tracks), point % tracks];
  }

  /** Dijkstra's search. The path runs from the target back to the tree. */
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
      this.solution.work += 4;
      this.eachMove(state, previous[state], (next, price) => {
        if (at + price >= distance[next]) return;
        heap.push(next, (distance[next] = at + price));
        previous[next] = state;
      });
    }
  }

  private eachMove(state: number, from: number, visit: (next: number, price: number) => void): void {
    const { solution, net, isOpen } = this;
    const { grid, weights } = solution;
    const [kind, point, [column, track]] = [state % STATES, Math.floor(state / STATES), this.placeOf(state)];
    const here = point * STATES;
    const resourcePrice = (resources: number[]): number =>
      resources.reduce((total, resource) => total + solution.priceOfResource(resource), 0);
    // A pin's M1 can have a negative price, which a shortest path cannot use.
    const choicePrice = (choice: Choice): number => Math.max(0, solution.price(net, choice));
    const via = VIA_COST * weights.step;
    const enterM1 = (price: number): void => {
      const own = price + via + resourcePrice(grid.points('M1', track, column, column));
      visit(here + M1_UP, own + choicePrice(this.m1[point].lo));
      visit(here + M1_DOWN, own + choicePrice(this.m1[point].hi));
    };

    if (kind === DEVICE) {
      for (const next of [track - 1, track + 1]) {
        if (next < 0 || next >= grid.tracks || !isOpen[point + next - track]) continue;
        const lo = Math.min(track, next);
        visit(state + (next - track) * STATES, CA_COST * weights.step + resourcePrice(grid.steps(column, lo, lo + 1)));
      }
      return enterM1(resourcePrice(grid.contact(track, column)));
    }
    // The tree's own wires can be left either way, and have their ends already.
    const ways = from < 0 ? [1, -1] : [kind % 2 === 1 ? 1 : -1];
    const end = ways[0] > 0 ? 'hi' : 'lo';
    if (kind >= M2_UP) {
      for (const way of ways) {
        if (track + way < 0 || track + way >= grid.tracks) continue;
        const next = here + way * STATES + (way > 0 ? M2_UP : M2_DOWN);
        visit(next, grid.rise * weights.step + resourcePrice(grid.points('M2', column, track + way, track + way)));
      }
      if (from < 0 || from % STATES >= M2_UP) enterM1(from < 0 ? 0 : resourcePrice(grid.end('M2', column, track, end)));
      return;
    }
    for (const way of ways) {
      if (!grid.isInside(column + way)) continue;
      const next = here + way * grid.tracks * STATES + (way > 0 ? M1_UP : M1_DOWN);
      visit(next, weights.step + resourcePrice(grid.points('M1', track, column + way, column + way)));
    }
    const isPad = Math.floor(from / STATES) === point;
    const leaving = via + (from < 0 ? 0 : choicePrice(this.m1[point][isPad ? 'pad' : end]));
    if (isOpen[point]) visit(here + DEVICE, leaving + resourcePrice(grid.contact(track, column)));
    if (!grid.hasM2(column)) return;
    const own = leaving + resourcePrice(grid.points('M2', column, track, track));
    visit(here + M2_UP, own + resourcePrice(grid.end('M2', column, track, 'lo')));
    visit(here + M2_DOWN, own + resourcePrice(grid.end('M2', column, track, 'hi')));
  }

  private shapesBetween(a: number, b: number): GridShape[] {
    const [[column, track], [otherColumn, otherTrack]] = [this.placeOf(a), this.placeOf(b)];
    const [level, otherLevel] = [a, b].map((state) => Math.ceil((state % STATES) / 2));
    const m1 = wireOn('M1', track, column, otherColumn);
    if (level !== otherLevel) return [cut(level + otherLevel === 1 ? 'V0' : 'V1', track, column), m1];
    if (level === 1) return [m1];
    return level === 0 && column % 2 === 0 ? [] : [wireOn(level === 0 ? 'CA' : 'M2', column, track, otherTrack)];
  }

  private choiceFor(shapes: readonly GridShape[]): Choice | undefined {
    const { choices } = this;
    const wires = mergeShapes(shapes);
    const m1 = wires.filter(({ layer }) => layer === 'M1');
    const trunk = minBy(m1, ({ lo, hi }) => lo - hi);
    const segments = m1.map((wire) => choices.segment(wire.line, wire.lo, wire.hi, wire === trunk));
    // Two diffusions that CA alone has joined give a pin no metal.
    if (m1.length === 0 && choices.net.isPin) return undefined;
    const others = wires.filter(({ layer }) => layer !== 'M1');
    return choiceOf([choices.option(others, segments)]);
  }
}
