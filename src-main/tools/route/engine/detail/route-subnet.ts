// One subnet's route among the others, and the prices that steer it.
import { remember } from '../../../../base/collections.ts';
import { boundsOf, grow, holdsPoint, touches } from '../../../../geometry/rect.ts';
import type { Item } from '../items.ts';
import { placeOn } from '../pins.ts';
import type { Policy } from '../policies/policy.ts';
import { isPlanar } from '../stack.ts';
import { Search } from './search.ts';
import type { SearchTerms } from './search.ts';
import type { Violation } from './shape.ts';
import type { Ending, Subnet } from './subnets.ts';
import type { Tile } from './tile.ts';
import type { Tree } from './tree.ts';
import { TreeDrawing } from './wires.ts';

/** In pitches of the access layer. */
const PRESENT = { first: 6, growth: 1.3, most: 40 };
/** On a single layer a crossing shares just one node, and may move away from any history, but the way round is long. */
const PLANAR = { growth: 1.4, most: 60, history: 0.2 };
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

export interface RouteTerms extends Partial<Pick<SearchTerms, 'limit' | 'within'>> {
  round: number;
  /** In pitches of the access layer: what it costs to share a node. */
  present: number;
  /** In the same: how far the route may go beyond its terminals. By default that grows with the round. */
  detour?: number;
  isPolish?: boolean;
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
  penalise(violation: Violation, round: number): void {
    const { rule, a, b, where } = violation;
    const { grid, job, rules } = this.tile;
    const { layer, isCut } = a;
    const { along, width } = job.stack.layers[layer];
    const least = isPlanar(job.stack) ? PLANAR.history * this.presentIn(round) : 0;
    const amount = Math.max(least, this.policy.prices?.history ?? HISTORY) * this.pitch;
    const reach =
      rules.layers[layer].wirePiece[along + 2] + (rule === 'lineEnd' ? job.stack.layers[layer].pitch : width);
    const box = isCut
      ? grow(boundsOf([a.base, b.kind === 'routed' ? b.base : a.base]), 1)
      : along === 0
        ? grow(where, reach, width)
        : grow(where, width, reach);
    const [x0, y0, x1, y1] = box;
    this.policy.penalise?.(violation, amount);
    // A bend may be at fault itself, or bring two parts of its net too near.
    if (
      job.stack.layers[layer].hasOwnMasks &&
      !isCut &&
      (a.net === b.net || [a, b].some(({ isWire, axis }) => isWire && axis !== along))
    )
      grid.eachNode(
        layer,
        ...grow(where, 1.5 * job.stack.layers[layer].pitch),
        (node) => (grid.bendHistory[node] += amount),
      );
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
    for (const subnet of this.tile.subnetsIn(violation)) {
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

  /** What it costs in a round to share a node with another net. */
  presentIn(round: number): number {
    const { growth, most } = isPlanar(this.tile.job.stack) ? PLANAR : PRESENT;
    return Math.min(most, (this.policy.prices?.present ?? PRESENT.first) * growth ** round);
  }

  /** A route for the subnet, whose shapes must be out of the way. */
  routeOf(subnet: Subnet, terms: RouteTerms): Route | undefined {
    const { grid, job } = this.tile;
    const terminals = subnet.terminalsOn(grid, job);
    if (terminals && terminals.length < 2)
      return subnet.items.some(({ kind }) => kind === 'wire') && !terminals.at(0)?.pin ? undefined : { items: [] };
    return this.withoutGiven(subnet, () => {
      const tree = this.treeOf(subnet, terms);
      if (!tree) return undefined;
      return { tree, items: new TreeDrawing(tree, grid, job.stack, subnet.widths, this.policy.masksOf?.(tree)).items };
    });
  }

  /** Of the cheapest tree, for a subnet that is out of the way. */
  costOf(subnet: Subnet, terms: RouteTerms): number {
    return this.withoutGiven(subnet, () => this.treeOf(subnet, terms)?.cost ?? Infinity);
  }

  /** The net's own shapes that stay are not in its way. */
  private withoutGiven<T>({ net }: Subnet, run: () => T): T {
    const { grid, given } = this.tile;
    const own = given.get(net) ?? [];
    for (const shape of own) grid.stamp(shape, -1);
    const result = run();
    for (const shape of own) grid.stamp(shape, 1);
    return result;
  }

  private treeOf(
    subnet: Subnet,
    { round, present: price, limit = Infinity, within, ...terms }: RouteTerms,
  ): Tree | undefined {
    const terminals = subnet.terminalsOn(this.tile.grid, this.tile.job);
    if (!terminals || terminals.length < 2) return undefined;
    const present = price * this.pitch;
    const tolls = new Map<Ending, number>();
    const costOf = (ending: Ending, taken: Tree['endings']): number =>
      ending.hitPoint
        ? remember(tolls, ending, () => this.costAt(ending, subnet.net, present)) + this.costAfter(ending, taken)
        : 0;
    const first = round === 0 ? 0 : Math.floor(this.random() * terminals.length);
    this.policy.begin?.({
      subnet,
      round,
      present,
      isPolish: !!terms.isPolish,
      priceOf: (use) => this.search.priceOf(use),
    });
    const treeWithin = (detour: number): Tree | undefined =>
      this.search.treeFor(subnet, terminals, {
        present,
        detour,
        first,
        limit,
        within,
        costOf,
        isThorough: detour === Infinity || round >= THOROUGH_FROM,
      });
    if (within) return treeWithin(Infinity);
    const usual = treeWithin((terms.detour ?? DETOUR.first + DETOUR.growth * round) * this.pitch);
    return usual ?? (limit < Infinity ? undefined : treeWithin(Infinity));
  }

  /** Of the wire from an ending's node to its place, and of what it draws there. */
  private costAt(ending: Ending, net: number, present: number): number {
    const { grid, index, rules, job } = this.tile;
    const { node, at, hitPoint } = ending;
    const position = job.stack.layers[hitPoint!.layer].along === 0 ? grid.x[node] : grid.y[node];
    let cost = Math.abs(at - position) + (ending.cost + (hitPoint!.via < 0 ? 0 : job.stack.viaCost)) * this.pitch;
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
