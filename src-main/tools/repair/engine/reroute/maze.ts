// The cheapest tree for one net: Dijkstra's search from the tree so far to the nearest terminal, again and again.
// A state is a node on a mask of the pin layer, or on the access layer in one direction. The mask changes only by a jumper.
import FlatQueue from 'flatqueue';
import { firstFrom, minBy } from '../../../../base/collections.ts';
import type { Costs } from './costs.ts';
import { JUMPER, METAL } from './model.ts';
import type { Net } from './model.ts';
import type { Prices } from './prices.ts';
import type { NetSpace, RoutingProblem } from './problem.ts';
import type { Site } from './sites.ts';

const BEND = 2;
/** What each length of wire pays for lying in another net's way, as a share of what it pays to get there. */
const PER_LENGTH = 0.05;
const JUMPER_WIRE = 1.5;
const NO_SIDE = 4;

export interface Tree {
  cost: number;
  /** Each as its states, from the new end to the tree. */
  paths: number[][];
  /** By terminal, with the state on which each lies. */
  contacts: Ending[];
  access?: Ending;
}

export interface Ending {
  site: Site;
  state: number;
  cost: number;
}

export interface Search {
  net: Net;
  prices: Prices;
  costs: Costs;
  /** The terminal at which it starts, and the mask there. A rail starts at its straps. */
  first: number;
  mask: number;
  /** Infinite where there may be no jumper. */
  viaCost: number;
  /** A tree that costs more is of no use. */
  limit: number;
}

export class Maze {
  /** States taken from the queue so far. */
  work = 0;
  private readonly problem: RoutingProblem;
  private readonly distance: Float32Array;
  private readonly parent: Int32Array;
  /** The side toward which the wire ran into each state. */
  private readonly heading: Uint8Array;
  private readonly queue = new FlatQueue<number>();
  /** The least distance between the vias of a jumper. */
  private readonly leastJump: number;
  private search!: Search;
  private space!: NetSpace;
  private columns: [first: number, last: number] = [0, 0];
  private starts = new Map<number, Ending>();

  constructor(problem: RoutingProblem) {
    const { grid, rules } = problem;
    const states = (rules.masks + 2) * grid.size;
    this.problem = problem;
    this.distance = new Float32Array(states);
    this.parent = new Int32Array(states);
    this.heading = new Uint8Array(states);
    const pad = Math.max(rules.width, 2 * rules.frame.halfPad[0]);
    this.leastJump = Math.max(rules.deck.via.minDistance, pad + rules.spacing);
  }

  /** Undefined if some terminal cannot be reached within the limit. */
  treeFor(search: Search): Tree | undefined {
    const { net, first, mask, limit } = search;
    const { xs, size } = this.problem.grid;
    const space = this.problem.spaces[net.index]();
    [this.search, this.space] = [search, space];
    this.columns = [firstFrom(xs, space.span[0]), firstFrom(xs, space.span[1]) - 1];
    const tree: Tree = { cost: 0, paths: [], contacts: [] };
    const open = new Set(net.terminals.keys());
    const states = space.onRail.map((node) => mask * size + node);
    const ends: (Ending | undefined)[] = [];
    const access = net.terminals.length;
    this.restart(states, ends);
    if (!net.rail) {
      open.delete(first);
      for (const site of space.sites[first]) this.startAt(site);
    }

    let hasJumper = false;
    while (open.size > 0 || (net.needsAccess && !hasJumper && !tree.access) || tree.paths.length === 0) {
      if (open.size === 0 && !net.needsAccess) return this.lonePad();
      const wanted = open.size > 0 ? [...open] : [access];
      const terminal = this.nearest(wanted, open, ends, limit - tree.cost);
      if (terminal === undefined) return undefined;
      const end = ends[terminal]!;
      const path = [end.state];
      while (this.parent[path.at(-1)!] >= 0) path.push(this.parent[path.at(-1)!]);
      tree.paths.push(path);
      tree.cost += end.cost;
      if (terminal === access) tree.access = end;
      else tree.contacts[terminal] = end;
      open.delete(terminal);
      states.push(...path);
      const start = this.starts.get(path.at(-1)!);
      if (start) tree.contacts[first] = start;
      const jumps = path.some((state) => this.isOnJumper(state));
      hasJumper ||= jumps;
      if (start || jumps) this.restart(states, ends);
      else for (const state of path) this.reach(state, 0, -1, NO_SIDE);
    }
    return tree;
  }

  isOnJumper(state: number): boolean {
    return state >= this.problem.rules.masks * this.problem.grid.size;
  }

  /** A net of one terminal, which no router has to reach. */
  private lonePad(): Tree | undefined {
    const start = minBy(this.starts.values(), ({ cost }) => cost);
    return start && { cost: start.cost, paths: [[start.state]], contacts: [start] };
  }

  private restart(tree: readonly number[], ends: unknown[]): void {
    const { grid, rules } = this.problem;
    this.distance.fill(Infinity);
    this.queue.clear();
    this.starts.clear();
    ends.length = 0;
    for (const state of tree) {
      if (!this.isOnJumper(state)) this.reach(state, 0, -1, NO_SIDE);
      else for (const way of [0, 1]) this.reach((rules.masks + way) * grid.size + (state % grid.size), 0, -1, NO_SIDE);
    }
  }

  private startAt(site: Site): void {
    const { prices, mask } = this.search;
    const state = mask * this.problem.grid.size + site.node;
    const cost = prices.toStart(site.node, mask) + prices.ofPad(site, mask, NO_SIDE) + prices.ofContact(site);
    if (this.reach(state, cost, -1, NO_SIDE)) this.starts.set(state, { site, state, cost });
  }

  private reach(state: number, cost: number, from: number, side: number): boolean {
    if (!(Math.fround(cost) < this.distance[state])) return false;
    this.distance[state] = cost;
    this.parent[state] = from;
    this.heading[state] = side;
    this.queue.push(state, this.distance[state]);
    return true;
  }

  /** Searches until the cheapest of the `wanted` endings is certain. Those of all `open` terminals are noted on the way. */
  private nearest(
    wanted: number[],
    open: Set<number>,
    ends: (Ending | undefined)[],
    limit: number,
  ): number | undefined {
    const { queue, distance, problem, space } = this;
    const { prices, net } = this.search;
    const { size } = problem.grid;
    const costAt = (terminal: number): number => ends[terminal]?.cost ?? Infinity;
    const access = net.terminals.length;
    let least = Math.min(limit, ...wanted.map(costAt));
    const note = (terminal: number, site: Site, state: number, cost: number): void => {
      if (cost >= costAt(terminal)) return;
      ends[terminal] = { site, state, cost };
      if (terminal !== access || open.size === 0) least = Math.min(least, cost);
    };
    while (queue.length > 0 && queue.peekValue()! < least) {
      const cost = queue.peekValue()!;
      const state = queue.pop()!;
      if (cost > distance[state]) continue;
      this.work++;
      const mask = (state / size) | 0;
      const node = state - mask * size;
      if (this.isOnJumper(state)) {
        this.alongJumper(state, node, cost);
        continue;
      }
      const side = this.heading[state];
      const sites = space.sitesAt[node];
      if (sites) {
        for (const [terminal, site] of sites)
          if (open.has(terminal) && cost < costAt(terminal))
            note(terminal, site, state, cost + prices.ofPad(site, mask, side) + prices.ofContact(site));
      }
      const via = problem.vias[node];
      if (via && net.needsAccess && cost < costAt(access))
        note(access, via, state, cost + prices.ofPad(via, mask, side) + prices.ofAccess(via));
      if (via && this.search.viaCost < Infinity) this.up(state, via, mask, cost);
      this.alongMetal(state, node, mask, cost);
    }
    const terminal = minBy(wanted, costAt)!;
    return costAt(terminal) < limit ? terminal : undefined;
  }

  private alongMetal(state: number, node: number, mask: number, cost: number): void {
    const { grid, rules } = this.problem;
    const { xs, ys } = grid;
    const { prices, costs } = this.search;
    const { encounters, obstacles } = prices;
    const history = costs.history[METAL];
    const i = (node / ys.length) | 0;
    const j = node - i * ys.length;
    const here = prices.at(node);
    const heading = this.heading[state];
    for (let side = 0; side < 4; side++) {
      if (side === (heading ^ 2)) continue;
      if (
        side === 0
          ? i <= this.columns[0]
          : side === 2
            ? i >= this.columns[1]
            : side === 1
              ? j === 0
              : j === ys.length - 1
      )
        continue;
      const step = side < 2 ? -1 : 1;
      const next = node + (side & 1 ? step : step * ys.length);
      const wireCost = this.space.wireCost[next];
      if (wireCost === Infinity || this.distance[state - node + next] <= cost) continue;
      const length = Math.abs(side & 1 ? ys[j + step] - ys[j] : xs[i + step] - xs[i]) / rules.width;
      const there = prices.at(next);
      const clashing = encounters[there];
      const close = encounters[there + 1 + mask];
      let total = cost + length * (wireCost + history[next] + prices.ofSides(next, side & 1, mask));
      if (clashing | close) {
        total += length * PER_LENGTH * obstacles.costOf(METAL, clashing, close);
        total += obstacles.costOf(METAL, clashing & ~encounters[here], close & ~encounters[here + 1 + mask]);
      }
      if (heading !== NO_SIDE) total += heading === side ? 0 : BEND;
      else if (this.distance[state] > 0)
        total += obstacles.costOf(METAL, obstacles.aheadOf(grid.squareAt(node), side ^ 2) & ~encounters[here]);
      this.reach(state - node + next, total, state, side);
    }
  }

  /** The next node along an access track, if a jumper may run there. */
  private beyond(node: number, way: number): number | undefined {
    const { grid, rules, vias } = this.problem;
    const next = node + (2 * way - 1) * (rules.along === 0 ? grid.ys.length : 1);
    const column = Math.floor(next / grid.ys.length);
    const isOnTrack = rules.along === 0 || column === Math.floor(node / grid.ys.length);
    return isOnTrack && column >= this.columns[0] && column <= this.columns[1] && vias[next] ? next : undefined;
  }

  private distanceBetween(a: number, b: number): number {
    const { grid } = this.problem;
    return Math.abs(grid.xOf(a) - grid.xOf(b)) + Math.abs(grid.yOf(a) - grid.yOf(b));
  }

  private jumperStep(node: number, next: number): number {
    const { prices, costs } = this.search;
    const length = this.distanceBetween(node, next) / this.problem.rules.width;
    const clashing = prices.overNode(next);
    const entered = prices.obstacles.costOf(JUMPER, clashing & ~prices.overNode(node));
    return (
      entered +
      length * (JUMPER_WIRE + costs.history[JUMPER][next] + PER_LENGTH * prices.obstacles.costOf(JUMPER, clashing))
    );
  }

  /** Up a via, and along the track at least as far as the next via must be. */
  private up(state: number, via: Site, mask: number, cost: number): void {
    const { prices, viaCost } = this.search;
    const start = prices.obstacles.costOf(JUMPER, prices.overNode(via.node));
    const above = cost + viaCost + start + prices.ofVia(via) + prices.ofPad(via, mask, this.heading[state]);
    for (let way = 0; way < 2; way++) this.jump(state, via.node, way, above);
  }

  private jump(state: number, from: number, way: number, cost: number): void {
    const { grid, rules } = this.problem;
    let node = from;
    while (this.distanceBetween(from, node) < this.leastJump) {
      const next = this.beyond(node, way);
      if (next === undefined) return;
      cost += this.jumperStep(node, next);
      node = next;
    }
    this.reach((rules.masks + way) * grid.size + node, cost, state, NO_SIDE);
  }

  private alongJumper(state: number, node: number, cost: number): void {
    const { grid, rules, vias } = this.problem;
    const { prices, viaCost } = this.search;
    const way = ((state / grid.size) | 0) - rules.masks;
    // The tree's own jumpers end on vias, from which a new one keeps its distance.
    if (cost === 0) return this.jump(state, node, way, cost);
    const next = this.beyond(node, way);
    if (next !== undefined) this.reach(state - node + next, cost + this.jumperStep(node, next), state, NO_SIDE);
    if (this.space.wireCost[node] === Infinity) return;
    const via = vias[node]!;
    for (let mask = 0; mask < rules.masks; mask++) {
      const below = prices.toStart(node, mask) + prices.ofPad(via, mask, NO_SIDE);
      this.reach(mask * grid.size + node, cost + viaCost + prices.ofVia(via) + below, state, NO_SIDE);
    }
  }
}
