// The cheapest tree for one subnet: A* from the tree so far to the nearest terminal, again and again. A label is a node
// in one of the policy's states. Nothing is allocated while the search runs.
import FlatQueue from 'flatqueue';
import { boundsOf, translate } from '../../../../geometry/rect.ts';
import type { Policy } from '../policies/policy.ts';
import { lengthAlong } from '../stack.ts';
import type { Stack } from '../stack.ts';
import { FIXED_USE } from './grid.ts';
import type { TileGrid } from './grid.ts';
import type { TileRules } from './rules.ts';
import type { Ending, Subnet, TileTerminal } from './subnets.ts';

const E = (name: string, value: number): number => Number(process.env[name] ?? value);
/** In pitches of the access layer. */
export const VIA_COST = E('VIA', 3);
const FIXED_COST = 200;
/** What a length of wire costs against its layer's direction, on a layer that is to be avoided, and where it was. */
const WRONG_WAY = E('WRONG', 2);
const AVOIDED = 8;
const ON_GUIDE = 0.25;
/** The estimate is a little too high, which spares the search most of the paths that are equally short. */
const GREED = E('GREED', 1.1);

export interface Tree {
  /** Each as its nodes, from the new end back to the tree. */
  paths: number[][];
  endings: [TileTerminal, Ending][];
  states: Map<number, number>;
}

export interface SearchTerms {
  /** Of a node that another net is in the way of. */
  present: number;
  /** How far the route may go beyond its terminals. */
  detour: number;
  /** The terminal at which it starts. */
  first: number;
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
  private readonly queue = new FlatQueue<number>();
  private searches = 0;
  private trees = 0;
  private terms!: SearchTerms;
  private target!: TileTerminal;
  private greed = GREED;
  private readonly window = [0, 0, 0, 0];
  /** By layer: how many tracks to each side a wide wire covers too. */
  private spread: number[] | undefined;

  constructor(grid: TileGrid, stack: Stack, rules: TileRules, policy: Policy) {
    [this.grid, this.stack, this.policy, this.states] = [grid, stack, policy, policy.states ?? 1];
    const labels = grid.size * this.states;
    this.viaCost = VIA_COST * stack.layers[0].pitch;
    [this.distance, this.run] = [new Float32Array(labels), new Float32Array(labels)];
    [this.parent, this.reached] = [new Int32Array(labels), new Int32Array(labels)];
    [this.targeted, this.guided] = [new Int32Array(grid.size), new Int32Array(grid.size)];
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
    const tree: Tree = { paths: [], endings: [], states: new Map() };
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
      const [least] = nearest.splice(next, 1);
      const found = this.connect(labels, entered, tree, least);
      if (!found) break;
      const path = found.map((label) => Math.floor(label / states));
      if (tree.paths.length === 0) entered = entered.filter(({ pin }) => pin?.isWhole);
      if (this.target.pin?.isWhole) entered.push(this.target);
      tree.paths.push(path);
      labels.push(...found);
      if (states > 1) found.forEach((label, i) => tree.states.set(path[i], label % states));
      this.stampVias(path, 1);
      open.forEach((own, i) => {
        for (const node of path) nearest[i] = Math.min(nearest[i], distanceTo(own.box, grid.x[node], grid.y[node]));
      });
    }
    for (const path of tree.paths) this.stampVias(path, -1);
    return tree.paths.length === terminals.length - 1 ? tree : undefined;
  }

  private begin({ guide, widths }: Subnet, terminals: readonly TileTerminal[], terms: SearchTerms): void {
    const { grid, stack } = this;
    this.terms = terms;
    this.trees++;
    const boxes = [...terminals.map(({ box }) => box), ...guide.map(({ line }) => line)];
    boundsOf(boxes).forEach((side, i) => (this.window[i] = side + (i < 2 ? -terms.detour : terms.detour)));
    for (const { kind, layer, line } of guide)
      for (let on = kind === 'via' ? layer - 1 : layer; on <= layer; on++)
        grid.eachNode(
          on,
          line[0] - 1,
          line[1] - 1,
          line[2] + 1,
          line[3] + 1,
          (node) => (this.guided[node] = this.trees),
        );
    this.greed = guide.length > 0 ? ON_GUIDE : GREED;
    this.spread = widths?.map((width, layer) => {
      const own = stack.layers[layer];
      return Math.max(0, Math.ceil((width / 2 + own.spacing + own.width / 2) / own.pitch) - 1);
    });
  }

  /** The tree's own vias are in the way of its further ones. */
  private stampVias(path: readonly number[], sign: number): void {
    const { grid, stack } = this;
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
    const { grid, states, queue, target, terms, distance, parent, reached } = this;
    const search = ++this.searches;
    const isNear = (node: number): boolean =>
      labels.length === 0 || distanceTo(target.box, grid.x[node], grid.y[node]) <= least + 2 * terms.detour;
    queue.clear();
    for (const { node } of target.endings) this.targeted[node] = search;
    for (const label of labels)
      if (isNear(Math.floor(label / states))) this.reach(label, Math.floor(label / states), 0, -1, 0);
    const starts = new Map<number, [TileTerminal, Ending]>();
    for (const terminal of entered) {
      for (const ending of terminal.endings) {
        const { node } = ending;
        if (!isNear(node)) continue;
        const cost = terms.costOf(ending, tree.endings) + this.toll(node);
        for (let label = node * states; label < (node + 1) * states; label++)
          if (this.reach(label, node, cost, -1, 0)) starts.set(label, [terminal, ending]);
      }
    }

    let best: Ending | undefined;
    let [bestLabel, bestCost] = [-1, Infinity];
    while (queue.length > 0 && queue.peekValue()! < bestCost) {
      const label = queue.pop()!;
      if (reached[label] === -search) continue;
      reached[label] = -search;
      const node = states === 1 ? label : Math.floor(label / states);
      if (this.targeted[node] === search) {
        for (const ending of target.endings) {
          const cost = ending.node === node ? distance[label] + terms.costOf(ending, tree.endings) : Infinity;
          if (cost < bestCost) [best, bestLabel, bestCost] = [ending, label, cost];
        }
      }
      this.expand(label, node);
    }
    if (!best) return undefined;
    const path = [bestLabel];
    while (parent[path.at(-1)!] >= 0) path.push(parent[path.at(-1)!]);
    const start = starts.get(path.at(-1)!);
    tree.endings.push([target, best], ...(start ? [start] : []));
    return path;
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
    return use === 0 ? grid.wireHistory[node] : grid.wireHistory[node] + this.priceOf(use);
  }

  private priceOf(use: number): number {
    return (
      (use % FIXED_USE) * this.terms.present +
      (use >= FIXED_USE ? this.terms.present + FIXED_COST * this.stack.layers[0].pitch : 0)
    );
  }

  private expand(label: number, node: number): void {
    const { grid, window, viaCost } = this;
    const layer = grid.layerOf[node];
    const { first, positions, tracks } = grid.layers[layer];
    const { along, isAvoided, mayBend } = this.stack.layers[layer];
    const count = positions.length;
    const t = ((node - first) / count) | 0;
    const p = node - first - t * count;
    const run = this.run[label];
    const wire = isAvoided ? AVOIDED : 1;
    for (let step = -1; step <= 1; step += 2) {
      if (
        p + step >= 0 &&
        p + step < count &&
        positions[p + step] >= window[along] &&
        positions[p + step] <= window[along + 2]
      ) {
        const length = step * (positions[p + step] - positions[p]);
        this.step(label, node, node + step, wire * length, 0, run > 0 ? run + length : run < 0 ? run - length : 0);
      }
      if (
        mayBend &&
        t + step >= 0 &&
        t + step < tracks.length &&
        tracks[t + step] >= window[1 - along] &&
        tracks[t + step] <= window[3 - along]
      ) {
        const length = step * (tracks[t + step] - tracks[t]);
        this.step(
          label,
          node,
          node + step * count,
          wire * WRONG_WAY * length,
          0,
          run > 0 ? run + length : run < 0 ? run - length : 0,
        );
      }
    }
    const up = grid.up[node];
    if (up >= 0 && !(run < 0 && -run <= this.viaPitch[layer + 1]))
      this.step(label, node, up, viaCost, this.viaToll(node), 1);
    const down = grid.down[node];
    if (down >= 0 && !(run > 0 && run <= this.viaPitch[layer]))
      this.step(label, node, down, viaCost, this.viaToll(down), -1);
  }

  private viaToll(node: number): number {
    const use = this.grid.viaUse[node];
    return use === 0 ? this.grid.viaHistory[node] : this.grid.viaHistory[node] + this.priceOf(use);
  }

  private step(label: number, node: number, next: number, base: number, toll: number, run: number): void {
    const { states, policy } = this;
    if (states === 1 && this.reached[next] === -this.searches) return;
    const isGuided = this.guided[next] === this.trees && this.guided[node] === this.trees;
    const cost = this.distance[label] + (isGuided ? ON_GUIDE * base : base) + toll + this.toll(next);
    if (!policy.stepCost) return void this.reach(next, next, cost, label, run);
    const before = this.parent[label] < 0 ? -1 : Math.floor(this.parent[label] / states);
    for (let state = 0; state < states; state++) {
      const extra = policy.stepCost(before, node, next, label % states, state);
      if (extra < Infinity)
        this.reach(next * states + state, next, Math.max(this.distance[label], cost + extra), label, run);
    }
  }

  private reach(label: number, node: number, cost: number, from: number, run: number): boolean {
    const { grid, searches, target } = this;
    const seen = this.reached[label];
    if (seen === -searches || (seen === searches && this.distance[label] <= cost)) return false;
    this.reached[label] = searches;
    this.distance[label] = cost;
    this.parent[label] = from;
    this.run[label] = run;
    const layer = grid.layerOf[node];
    const vias =
      layer < target.layers[0] ? target.layers[0] - layer : layer > target.layers[1] ? layer - target.layers[1] : 0;
    this.queue.push(
      label,
      cost + this.greed * (distanceTo(target.box, grid.x[node], grid.y[node]) + vias * this.viaCost),
    );
    return true;
  }
}

function distanceTo(box: readonly number[], x: number, y: number): number {
  return (
    (x < box[0] ? box[0] - x : x > box[2] ? x - box[2] : 0) + (y < box[1] ? box[1] - y : y > box[3] ? y - box[3] : 0)
  );
}
