// One subnet's route among the others, and the prices that steer it.
import { remember } from '../../../../base/collections.ts';
import { boundsOf, grow, holdsPoint, touches } from '../../../../geometry/rect.ts';
import type { Item } from '../items.ts';
import { placeOn } from '../pins.ts';
import type { Policy } from '../policies/policy.ts';
import { Search, VIA_COST } from './search.ts';
import type { Tree } from './search.ts';
import type { Violation } from './shape.ts';
import type { Ending, Subnet } from './subnets.ts';
import type { Tile } from './tile.ts';
import { TreeDrawing } from './wires.ts';

/** In pitches of the access layer. */
const PRESENT = { first: 6, growth: 1.3, most: 40 };
const HISTORY = 1.5;
const DETOUR = { first: 6, growth: 2 };
/** The round from which the search is thorough. */
const THOROUGH_FROM = 3;
/** What it costs beyond its via to leave a pin at a second hit point. */
const THROUGH_PIN = 1;

export interface Route {
  items: Item[];
  tree?: Tree;
}

export class SubnetRouter {
  private readonly tile: Tile;
  private readonly policy: Policy;
  private readonly search: Search;
  private readonly pitch: number;
  private readonly random: () => number;

  constructor(tile: Tile, policy: Policy, random: () => number) {
    [this.tile, this.policy, this.random] = [tile, policy, random];
    this.search = new Search(tile.grid, tile.job.stack, tile.rules, policy);
    this.pitch = tile.job.stack.layers[0].pitch;
  }

  /** Makes the place of a violation dearer, and the hit points that are used there. */
  penalise({ rule, a, b, where }: Violation): void {
    const { grid, job, rules } = this.tile;
    const { layer, isCut } = a;
    const { along, width } = job.stack.layers[layer];
    const amount = HISTORY * this.pitch;
    const reach =
      rules.layers[layer].wirePiece[along + 2] + (rule === 'lineEnd' ? job.stack.layers[layer].pitch : width);
    const box = isCut
      ? grow(boundsOf([a.base, b.kind === 'routed' ? b.base : a.base]), 1)
      : along === 0
        ? grow(where, reach, width)
        : grow(where, width, reach);
    const [x0, y0, x1, y1] = box;
    if (isCut) grid.eachNode(layer - 1, x0, y0, x1, y1, (node) => (grid.viaHistory[node] += 2 * amount));
    else {
      grid.eachNode(layer, x0, y0, x1, y1, (node) => {
        // An end is where a via is, and a wire that only passes there does no harm.
        if (rule !== 'lineEnd') grid.wireHistory[node] += amount;
        if (rule === 'short') return;
        grid.viaHistory[node] += amount;
        if (grid.down[node] >= 0) grid.viaHistory[grid.down[node]] += amount;
      });
    }
    for (const subnet of this.tile.subnetsIn({ rule, a, b, where })) {
      const used = subnet.items.filter(({ kind, line }) => kind === 'pin' && touches(line, box));
      if (used.length === 0) continue;
      for (const ending of subnet.terminalsOn(grid, job)?.flatMap(({ endings }) => endings) ?? []) {
        const place = ending.hitPoint && placeOn(ending.hitPoint, ending.at, job.stack);
        if (
          place &&
          ending.hitPoint!.layer === layer &&
          holdsPoint(
            used.map(({ line }) => grow(line, width / 2)),
            place,
          )
        )
          ending.cost += HISTORY;
      }
    }
  }

  /** A tree for the subnet, whose shapes must be out of the way. */
  routeOf(subnet: Subnet, round: number, limit = Infinity): Route | undefined {
    // With a limit, a legal route is to be bettered, and then no node may be shared.
    const present =
      Math.min(PRESENT.most, limit < Infinity ? Infinity : PRESENT.first * PRESENT.growth ** round) * this.pitch;
    const { grid, job, given } = this.tile;
    const terminals = subnet.terminalsOn(grid, job);
    if (!terminals) return undefined;
    if (terminals.length < 2)
      return subnet.items.some(({ kind }) => kind === 'wire') && !terminals.at(0)?.pin ? undefined : { items: [] };
    const own = given.get(subnet.net) ?? [];
    const tolls = new Map<Ending, number>();
    const costOf = (ending: Ending, taken: Tree['endings']): number =>
      ending.hitPoint
        ? remember(tolls, ending, () => this.costAt(ending, subnet.net, present)) + this.costAfter(ending, taken)
        : 0;
    const first = round === 0 ? 0 : Math.floor(this.random() * terminals.length);
    for (const shape of own) grid.stamp(shape, -1);
    let tree: Tree | undefined;
    const usual = (DETOUR.first + DETOUR.growth * round) * this.pitch;
    for (const detour of limit < Infinity ? [usual] : [usual, Infinity])
      tree ??= this.search.treeFor(subnet, terminals, {
        present,
        detour,
        first,
        limit,
        costOf,
        isThorough: detour === Infinity || round >= THOROUGH_FROM,
      });
    for (const shape of own) grid.stamp(shape, 1);
    return tree && { tree, items: new TreeDrawing(tree, grid, job.stack, subnet.widths).items };
  }

  /** Of the wire from an ending's node to its place, and of what it draws there. */
  private costAt(ending: Ending, net: number, present: number): number {
    const { grid, index, rules, job } = this.tile;
    const { node, at, hitPoint } = ending;
    const position = job.stack.layers[hitPoint!.layer].along === 0 ? grid.x[node] : grid.y[node];
    let cost = Math.abs(at - position) + (ending.cost + (hitPoint!.via < 0 ? 0 : VIA_COST)) * this.pitch;
    for (const shape of this.tile.shapesAt(ending, net)) {
      const near = index.near(shape.layer, shape.isCut, shape.base);
      for (const other of near)
        if (rules.breach(shape, other)) cost += other.isFixed ? 10 * PRESENT.most * this.pitch : present;
      cost += present * (this.policy.shapeCost?.(shape, near) ?? 0);
    }
    return cost;
  }

  /** What an ending adds for those that the tree has already, which are not among the shapes yet. */
  private costAfter({ hitPoint, at }: Ending, taken: Tree['endings']): number {
    const { stack } = this.tile.job;
    const { cut } = this.tile.rules.layers[hitPoint!.layer];
    let cost = 0;
    for (const [{ pin }, other] of taken) {
      if (!other.hitPoint || other.hitPoint.layer !== hitPoint!.layer) continue;
      if (pin!.hitPoints.includes(hitPoint!)) cost += THROUGH_PIN * this.pitch;
      const distance = Math.hypot(at - other.at, hitPoint!.track - other.hitPoint.track);
      const least = Math.max(stack.viaRules?.minDistance ?? 0, this.search.viaPitch[hitPoint!.layer]);
      if (hitPoint!.via >= 0 && distance < least) cost += PRESENT.most * this.pitch;
      else if (hitPoint!.via >= 0 && distance < cut) cost += this.pitch;
    }
    return cost;
  }
}
