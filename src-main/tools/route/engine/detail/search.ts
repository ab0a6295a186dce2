// The cheapest tree for one subnet: A* from the tree so far to the nearest terminal, again and again. A label is a node
// in one of the policy's states. Nothing is allocated while the search runs.
import { boundsOf, grow, manhattanTo, translate } from '../../../../geometry/rect.ts';
import { Heap, MAX_KEY } from '../heap.ts';
import type { Item } from '../items.ts';
import type { Policy } from '../policies/policy.ts';
import { lengthAlong } from '../stack.ts';
import type { Stack } from '../stack.ts';
import { FIXED_USE } from './grid.ts';
import type { TileGrid } from './grid.ts';
import type { TileRules } from './rules.ts';
import type { Ending, Subnet, TileTerminal } from './subnets.ts';
import type { Tree } from './tree.ts';

/** In pitches of the access layer. */
const FIXED_COST = 200;
const KEYS_PER_PITCH = 64;
/** What a length of wire costs on a layer that is to be avoided, and where it was. */
const AVOIDED = 8;
const ON_GUIDE = 0.25;
/** The estimate is a little too high, which spares the search most of the paths that are equally short. */
const GREED = 1.1;

export interface SearchTerms {
  /** Of a node that another net is in the way of. */
  present: number;
  /** How far the route may go beyond its terminals. */
  detour: number;
  /** The terminal at which it starts. */
  first: number;
  /** A tree that costs more is of no use. */
  limit: number;
  /** A node has a second label for paths that are still too near their last via to go back. That is slower, but hides no path. */
  isThorough: boolean;
  /** The tree may use only the nodes of this wiring, and so shows what that costs now. */
  within?: readonly Item[];
  costOf: (ending: Ending, taken: Tree['endings']) => number;
}

export class Search {
  private readonly grid: TileGrid;
  private readonly stack: Stack;
  private readonly policy: Policy;
  private readonly states: number;
  private readonly viaCost: number;
  /** By label. */
  private readonly distance: Float32Array;
  private readonly parent: Int32Array;
  /** The number of the search that has reached it; negative once it is settled. */
  private readonly reached: Int32Array;
  /** The wire since the last via: positive if that came from below, and negative if from above. */
  private readonly run: Float32Array;
  /** By node: the number of the search that may end there, and of the tree whose guide it is on. */
  private readonly targeted: Int32Array;
  private readonly guided: Int32Array;
  /** By layer: the least distance between two vias under it. */
  readonly viaPitch: number[];
  private readonly exitCost: Float32Array;
  private readonly queue = new Heap();
  /** Keys of the queue for each unit of cost. */
  private readonly scale: number;
  private readonly fixedCost: number;
  private present = 0;
  /** The cheapest path to the target so far. */
  private bestLabel = -1;
  private bestCost = Infinity;
  /** The target's box, and its lowest and highest layer. */
  private readonly goal = new Float64Array(6);
  private searches = 0;
  private trees = 0;
  private terms!: SearchTerms;
  private target!: TileTerminal;
  private greed = GREED;
  private readonly window = new Float64Array(4);
  /** By layer: how many tracks to each side a wide wire covers too. */
  private spread: number[] | undefined;

  constructor(grid: TileGrid, stack: Stack, rules: TileRules, policy: Policy) {
    [this.grid, this.stack, this.policy, this.states] = [grid, stack, policy, policy.states ?? 1];
    const labels = 2 * grid.size * this.states;
    this.viaCost = stack.viaCost * stack.layers[0].pitch;
    [this.distance, this.run] = [new Float32Array(labels), new Float32Array(labels)];
    [this.parent, this.reached] = [new Int32Array(labels), new Int32Array(labels)];
    [this.targeted, this.guided] = [new Int32Array(grid.size), new Int32Array(grid.size)];
    this.exitCost = new Float32Array(grid.size * this.states);
    this.fixedCost = FIXED_COST * stack.layers[0].pitch;
    this.scale = KEYS_PER_PITCH / stack.layers[0].pitch;
    this.viaPitch = stack.layers.map(
      ({ via }, layer) =>
        Math.max(lengthAlong(stack.vias[via].cut, 0), lengthAlong(stack.vias[via].cut, 1)) +
        rules.layers[layer].cutSpacing,
    );
  }

  /** Undefined if some terminal cannot be reached. */
  treeFor(subnet: Subnet, terminals: readonly TileTerminal[], terms: SearchTerms): Tree | undefined {
    const { grid, states } = this;
    this.begin(subnet, terminals, terms);
    const tree: Tree = { paths: [], endings: [], states: new Map(), cost: 0 };
    const open = terminals.filter((_, i) => i !== terms.first);
    const { box } = terminals[terms.first];
    const nearest = open.map(
      (own) =>
        Math.max(0, box[0] - own.box[2], own.box[0] - box[2]) + Math.max(0, box[1] - own.box[3], own.box[1] - box[3]),
    );
    const labels: number[] = [];
    let entered = [terminals[terms.first]];
    while (open.length > 0) {
      const next = nearest.indexOf(Math.min(...nearest));
      [this.target] = open.splice(next, 1);
      this.goal.set([...this.target.box, ...this.target.layers]);
      const [least] = nearest.splice(next, 1);
      const found = this.connect(labels, entered, tree, least);
      if (!found) break;
      const path = found.map((label) => this.nodeOf(label));
      if (tree.paths.length === 0) entered = entered.filter(({ pin }) => pin?.isWhole);
      if (this.target.pin?.isWhole) entered.push(this.target);
      tree.paths.push(path);
      labels.push(...found);
      if (states > 1) found.forEach((label, i) => tree.states.set(path[i], label % states));
      this.stampPath(path, 1);
      open.forEach((own, i) => {
        for (const node of path) nearest[i] = Math.min(nearest[i], manhattanTo(own.box, grid.x[node], grid.y[node]));
      });
    }
    for (const path of tree.paths) this.stampPath(path, -1);
    return tree.paths.length === terminals.length - 1 ? tree : undefined;
  }

  private begin({ items, guide, widths }: Subnet, terminals: readonly TileTerminal[], terms: SearchTerms): void {
    const { grid, stack } = this;
    this.terms = terms;
    this.present = terms.present;
    this.trees++;
    const boxes = [...terminals.map(({ box }) => box), ...(guide.length > 0 ? items : []).map(({ line }) => line)];
    boundsOf(boxes).forEach((side, i) => (this.window[i] = side + (i < 2 ? -terms.detour : terms.detour)));
    for (const { kind, layer, line } of terms.within ?? guide) {
      for (let on = Math.max(0, kind === 'via' ? layer - 1 : layer); on <= layer; on++) {
        // A wire may stop short of the node from which it reaches a pin.
        const further = terms.within && kind !== 'wire' ? 1.5 * stack.layers[on].pitch : 1;
        const [x0, y0, x1, y1] = stack.layers[on].along === 0 ? grow(line, further, 1) : grow(line, 1, further);
        grid.eachNode(on, x0, y0, x1, y1, (node) => (this.guided[node] = this.trees));
      }
    }
    this.greed = guide.length > 0 ? ON_GUIDE : (this.policy.greed ?? GREED);
    this.spread = widths?.map((width, layer) => {
      const own = stack.layers[layer];
      return Math.max(0, Math.ceil((width / 2 + own.spacing + own.width / 2) / own.pitch) - 1);
    });
  }

  /** The tree's own vias are in the way of its further ones. */
  private stampPath(path: readonly number[], sign: number): void {
    const { grid, stack } = this;
    this.policy.stampPath?.(path, sign);
    for (let i = 1; i < path.length; i++) {
      const layer = Math.max(grid.layerOf[path[i]], grid.layerOf[path[i - 1]]);
      if (grid.layerOf[path[i]] === grid.layerOf[path[i - 1]]) continue;
      grid.stampCut(translate(stack.vias[stack.layers[layer].via].cut, grid.x[path[i]], grid.y[path[i]]), layer, sign);
    }
  }

  /** The labels of the cheapest path to the target, from the tree or from a pin that is `entered` already. */
  private connect(
    labels: readonly number[],
    entered: readonly TileTerminal[],
    tree: Tree,
    least: number,
  ): number[] | undefined {
    const { grid, states, queue, target, terms, parent, reached } = this;
    const search = ++this.searches;
    const isNear = (node: number): boolean =>
      labels.length === 0 || manhattanTo(target.box, grid.x[node], grid.y[node]) <= least + terms.detour;
    const exits = new Map<number, Ending>();
    // What any path must pay at its end is left out of the estimates, and so is taken off the bound.
    let tail = Infinity;
    for (const ending of target.endings) {
      const { node } = ending;
      if (this.targeted[node] !== search) this.exitCost.fill(Infinity, node * states, (node + 1) * states);
      this.targeted[node] = search;
      const common = terms.costOf(ending, tree.endings);
      for (let state = 0; state < states; state++) {
        const cost = common + (this.policy.endCost?.(ending, state) ?? 0);
        tail = Math.min(tail, cost + this.toll(node));
        if (this.exitCost[node * states + state] <= cost) continue;
        this.exitCost[node * states + state] = cost;
        exits.set(node * states + state, ending);
      }
    }
    queue.clear();
    this.bestLabel = -1;
    this.bestCost = terms.limit - tree.cost;
    for (const label of labels) if (isNear(this.nodeOf(label))) this.start(label, 0);
    const starts = new Map<number, [TileTerminal, Ending]>();
    for (const terminal of entered) {
      for (const ending of terminal.endings) {
        const { node } = ending;
        if (!isNear(node)) continue;
        const cost = terms.costOf(ending, tree.endings) + this.toll(node);
        for (let state = 0; state < states; state++) {
          const label = node * states + state;
          if (this.start(label, cost + (this.policy.endCost?.(ending, state) ?? 0)))
            starts.set(label, [terminal, ending]);
        }
      }
    }

    while (queue.leastKey < Math.min(MAX_KEY + 1, (this.bestCost - tail) * this.scale - 1)) {
      const label = queue.pop();
      if (reached[label] === -search) continue;
      reached[label] = -search;
      this.expand(label);
    }
    if (this.bestLabel < 0) return undefined;
    const path = [this.bestLabel];
    while (parent[path.at(-1)!] >= 0) path.push(parent[path.at(-1)!]);
    const start = starts.get(path.at(-1)!);
    tree.endings.push([target, exits.get(this.bestLabel % (grid.size * states))!], ...(start ? [start] : []));
    tree.cost += this.bestCost;
    return path;
  }

  private nodeOf(label: number): number {
    const slot = this.states === 1 ? label : Math.floor(label / this.states);
    return slot < this.grid.size ? slot : slot - this.grid.size;
  }

  /** False if the label starts more cheaply already. */
  private start(label: number, cost: number): boolean {
    if (cost >= (this.reached[label] === this.searches ? this.distance[label] : Infinity)) return false;
    this.distance[label] = cost;
    this.run[label] = 0;
    this.enqueue(label, this.nodeOf(label), -1);
    return true;
  }

  /** What others and past violations add to the cost of a node. */
  private toll(node: number): number {
    const { grid, spread } = this;
    let use = grid.wireUse[node];
    if (spread) {
      const layer = grid.layerOf[node];
      const step = grid.layers[layer].positions.length;
      for (let i = -spread[layer]; i <= spread[layer]; i++)
        if (i !== 0 && grid.layerOf[node + i * step] === layer) use += grid.wireUse[node + i * step];
    }
    return grid.wireHistory[node] + this.priceOf(use);
  }

  /** Of a node that so many shapes are in the way of. */
  priceOf(use: number): number {
    return (use & (FIXED_USE - 1)) * this.present + (use >= FIXED_USE ? this.present + this.fixedCost : 0);
  }

  /** The moves are: back and on along the track, down and up a via, and to the track on either side. */
  private expand(label: number): void {
    const { grid, window, states, distance, reached, searches, guided, trees } = this;
    const { x, y, edges } = grid;
    const node = this.nodeOf(label);
    const layer = grid.layerOf[node];
    const { isAvoided, mayBend, wrongWay } = this.stack.layers[layer];
    const run = this.run[label];
    const { isThorough, within } = this.terms;
    for (let move = 0; move < (mayBend ? 6 : 4); move++) {
      if (!(edges[node] & (1 << move))) continue;
      const sign = move & 1 ? 1 : -1;
      const isVia = move >> 1 === 1;
      const next = isVia
        ? sign > 0
          ? grid.up[node]
          : grid.down[node]
        : node + sign * (move < 2 ? 1 : grid.layers[layer].positions.length);
      if (states === 1 && !isThorough && reached[next] === -searches) continue;
      if (within && guided[next] !== trees) continue;
      let cost = this.viaCost;
      let toll = 0;
      let nextRun = sign;
      if (isVia) {
        if (run * sign < 0 && Math.abs(run) <= this.viaPitch[sign > 0 ? layer + 1 : layer]) continue;
        const lower = sign > 0 ? node : next;
        toll = grid.viaHistory[lower] + this.priceOf(grid.viaUse[lower]);
      } else {
        if (x[next] < window[0] || y[next] < window[1] || x[next] > window[2] || y[next] > window[3]) continue;
        const length = sign * (x[next] - x[node] + y[next] - y[node]);
        cost = length * (isAvoided ? AVOIDED : 1) * (move < 2 ? 1 : wrongWay);
        if (move > 1) toll = grid.bendHistory[next];
        nextRun = run + Math.sign(run) * length;
      }
      if (!within && guided[next] === trees && guided[node] === trees) cost *= ON_GUIDE;
      cost += distance[label] + toll + this.toll(next);
      const isNearVia =
        isThorough && nextRun !== 0 && Math.abs(nextRun) <= this.viaPitch[grid.layerOf[next] + (nextRun > 0 ? 0 : 1)];
      if (isThorough && this.parent[label] >= 0 && next === this.nodeOf(this.parent[label])) continue;
      for (let state = 0; state < states; state++) {
        const to = (isNearVia ? grid.size + next : next) * states + state;
        const total = this.policy.stepCost
          ? Math.max(distance[label], cost + this.policyCost(label, next, state))
          : cost;
        if (reached[to] === -searches || total >= (reached[to] === searches ? distance[to] : Infinity)) continue;
        distance[to] = total;
        this.run[to] = nextRun;
        this.enqueue(to, next, label);
      }
    }
  }

  private policyCost(label: number, next: number, state: number): number {
    const { states, parent } = this;
    const before = parent[label] < 0 ? -1 : this.nodeOf(parent[label]);
    return this.policy.stepCost!(before, this.nodeOf(label), next, label % states, state);
  }

  /** A label whose distance has just been set. */
  private enqueue(label: number, node: number, from: number): void {
    const { grid, goal } = this;
    const cost = this.distance[label];
    this.reached[label] = this.searches;
    this.parent[label] = from;
    if (this.targeted[node] === this.searches) {
      const total = cost + this.exitCost[label % (grid.size * this.states)];
      if (total < this.bestCost) [this.bestCost, this.bestLabel] = [total, label];
    }
    const layer = grid.layerOf[node];
    const dx = Math.max(0, goal[0] - grid.x[node], grid.x[node] - goal[2]);
    const dy = Math.max(0, goal[1] - grid.y[node], grid.y[node] - goal[3]);
    let vias = Math.max(0, goal[4] - layer, layer - goal[5]) * this.viaCost;
    // To change its track, a wire leaves its layer and comes back, or bends.
    if (vias === 0 && goal[4] === goal[5]) {
      const { along, mayBend, wrongWay } = this.stack.layers[layer];
      const across = along === 0 ? dy : dx;
      if (across > 0) vias = mayBend ? Math.min(2 * this.viaCost, (wrongWay - 1) * across) : 2 * this.viaCost;
    }
    this.queue.push(label, Math.min(MAX_KEY, (cost + this.greed * (dx + dy + vias)) * this.scale) | 0);
  }
}
