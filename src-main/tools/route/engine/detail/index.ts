// Negotiated rip-up and reroute in one tile. In each round the subnets that break a rule are routed again, at a higher
// price for each node that they share, and for each place where a rule was broken.
import { groupBy, remember, sum, unique } from '../../../../base/collections.ts';
import { boundsOf, grow, holdsPoint, touches } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { seededRandom } from '../../../../solve/random.ts';
import { isPending } from '../items.ts';
import type { Item } from '../items.ts';
import { placeOn } from '../pins.ts';
import { POLICIES } from '../policies/index.ts';
import type { Policy } from '../policies/policy.ts';
import type { Marker, TileJob, TileResult } from './job.ts';
import { Search, VIA_COST } from './search.ts';
import type { Tree } from './search.ts';
import type { Ending, Subnet } from './subnets.ts';
import { Tile } from './tile.ts';
import type { Violation } from './tile.ts';
import { TreeDrawing } from './wires.ts';

const E = (name: string, value: number): number => Number(process.env[name] ?? value);
/** In pitches of the access layer. */
const PRESENT = { first: E('P0', 4), growth: E('PG', 1.3), most: E('PMAX', 40) };
const HISTORY = E('HIST', 1.5);
const DETOUR = { first: 6, growth: 2 };
/** What it costs beyond its via to leave a pin at a second hit point. */
const THROUGH_PIN = 1;

export const routeTile = (job: TileJob): TileResult => new Negotiation(job).run();

export class Negotiation {
  private readonly tile: Tile;
  private readonly policy: Policy;
  private readonly search: Search;
  private readonly pitch: number;
  private readonly random: () => number;
  private round = 0;
  private reroutes = 0;

  constructor(job: TileJob, policyFor: (tile: Tile) => Policy = POLICIES[job.process]) {
    this.tile = new Tile(job);
    this.policy = policyFor(this.tile);
    this.search = new Search(this.tile.grid, job.stack, this.tile.rules, this.policy);
    this.pitch = job.stack.layers[0].pitch;
    this.random = seededRandom(job.effort.seed);
  }

  run(): TileResult {
    const { subnets, job } = this.tile;
    this.policy.prepare?.();
    const size = ({ items }: Subnet): number =>
      boundsOf(items.map(({ line }) => line)).reduce((total, side, i) => total + (i < 2 ? -side : side), 0);
    const sizes = subnets.map(size);
    const ordered = this.policy.order?.(subnets) ?? subnets.toSorted((a, b) => sizes[a.index] - sizes[b.index]);
    for (const subnet of ordered) if (subnet.items.some(isPending)) this.reroute(subnet);
    if (job.effort.refines) for (const subnet of ordered) this.refine(subnet);

    let violations = this.violationsAmong(subnets);
    while (violations.length > 0 && ++this.round <= job.effort.rounds) {
      for (const violation of violations) this.penalise(violation);
      const suspects = unique(
        violations.flatMap((violation) => this.policy.ripUp?.(violation) ?? this.subnetsIn(violation)),
      );
      const shuffled = suspects.map((subnet) => ({ subnet, key: this.random() })).sort((a, b) => a.key - b.key);
      for (const { subnet } of shuffled) if (this.violationsOf(subnet).length > 0) this.reroute(subnet);
      violations = this.violationsAmong(
        unique([...suspects, ...violations.flatMap((violation) => this.subnetsIn(violation))]),
      );
    }
    this.policy.finish?.();
    return this.result(violations);
  }

  private subnetsIn({ a, b }: Violation): Subnet[] {
    return [a, b].flatMap(({ subnet }) => this.tile.subnets[subnet] ?? []);
  }

  private violationsOf(subnet: Subnet): Violation[] {
    return [...this.tile.violationsOf(subnet), ...(this.policy.violationsOf?.(subnet) ?? [])];
  }

  /** One between two of them is listed once. */
  private violationsAmong(subnets: readonly Subnet[]): Violation[] {
    const all = subnets.flatMap((subnet) => this.violationsOf(subnet));
    const byShape = groupBy(all, ({ a }) => a);
    return all.filter(
      ({ a, b, rule }) =>
        a.subnet <= b.subnet || !byShape.get(b)?.some((other) => other.b === a && other.rule === rule),
    );
  }

  private penalise({ rule, a, b, where }: Violation): void {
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
    for (const subnet of this.subnetsIn({ rule, a, b, where })) {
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
  private itemsFor(subnet: Subnet, present: number): { items: Item[]; tree?: Tree } | undefined {
    const { grid, job, given } = this.tile;
    const terminals = subnet.terminalsOn(grid, job);
    if (!terminals) return undefined;
    if (terminals.length < 2)
      return subnet.items.some(({ kind }) => kind === 'wire') && !terminals.at(0)?.pin ? undefined : { items: [] };
    const own = given.get(subnet.net) ?? [];
    const tolls = new Map<Ending, number>();
    const costOf = (ending: Ending, taken: Tree['endings']): number =>
      ending.hitPoint
        ? remember(tolls, ending, () => this.costAt(ending, subnet.net, present)) +
          this.costAfter(ending, taken, present)
        : 0;
    const first = this.round === 0 ? 0 : Math.floor(this.random() * terminals.length);
    for (const shape of own) grid.stamp(shape, -1);
    let tree: Tree | undefined;
    for (const detour of [(DETOUR.first + DETOUR.growth * this.round) * this.pitch, Infinity])
      tree ??= this.search.treeFor(subnet, terminals, { present, detour, first, costOf });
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
  private costAfter({ hitPoint, at }: Ending, taken: Tree['endings'], present: number): number {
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

  private commit(subnet: Subnet, { items, tree }: { items: Item[]; tree?: Tree }): void {
    this.tile.draw(subnet, items);
    subnet.states = tree?.states ?? new Map<number, number>();
    this.policy.commit?.(subnet);
  }

  private reroute(subnet: Subnet): void {
    const { shapes } = subnet;
    this.tile.setShapes(subnet, []);
    const found = this.itemsFor(
      subnet,
      Math.min(PRESENT.most, PRESENT.first * PRESENT.growth ** this.round) * this.pitch,
    );
    if (!found) return this.tile.setShapes(subnet, shapes);
    this.reroutes++;
    subnet.isChanged = true;
    this.commit(subnet, found);
    if (this.round > 0) this.tile.violationsOf(subnet);
  }

  /** A legal subnet takes another route only if that is legal too, and cheaper. */
  private refine(subnet: Subnet): void {
    const { tile } = this;
    const { items, shapes, states } = subnet;
    if (subnet.guide.length > 0 || subnet.isChanged || items.length < 2) return;
    const priceOf = (own: readonly Item[]): number =>
      sum(
        own.map(({ kind, line }) => (kind === 'via' ? VIA_COST * this.pitch : line[2] - line[0] + line[3] - line[1])),
      );
    tile.setShapes(subnet, []);
    const found = this.itemsFor(subnet, PRESENT.most * this.pitch);
    const { mark } = tile.ends;
    if (found && priceOf(found.items) < priceOf(items)) {
      this.reroutes++;
      this.commit(subnet, found);
      subnet.isChanged = this.violationsOf(subnet).length === 0;
      if (subnet.isChanged) return;
    }
    tile.ends.undoTo(mark);
    tile.setShapes(subnet, shapes);
    [subnet.items, subnet.states] = [items, states];
    this.policy.commit?.(subnet);
  }

  private result(violations: readonly Violation[]): TileResult {
    const { tile } = this;
    for (const { shapes } of tile.subnets)
      for (const shape of shapes) for (const end of tile.ends.endsOf(shape)) tile.ends.retract(end);
    const nets = [...groupBy(tile.subnets, ({ net }) => net)].flatMap(([net, subnets]) => {
      const items = subnets.map((subnet) => tile.itemsOf(subnet));
      return items.some(Boolean) ? { net, items: items.flatMap((own, i) => own ?? subnets[i].items) } : [];
    });
    const unrouted = tile.subnets.flatMap(({ net, items }): Marker[] => {
      const pending = items.find(isPending);
      return pending
        ? [
            {
              rule: 'unrouted',
              layer: Math.max(0, pending.layer),
              isCut: false,
              nets: [net],
              where: pending.line.map(Math.round) as unknown as Rect,
            },
          ]
        : [];
    });
    const markerOf = ({ rule, a, b, where }: Violation): Marker => ({
      rule,
      layer: a.layer,
      isCut: a.isCut,
      nets: unique([a.net, b.net]).filter((net) => net >= 0),
      where,
    });
    return {
      nets,
      masks: tile.fixed.flatMap(({ mask, fixed }, i): [number, number][] =>
        mask === (fixed!.mask ?? 0) ? [] : [[i, mask]],
      ),
      markers: [...violations.map(markerOf), ...unrouted],
      reroutes: this.reroutes,
    };
  }
}
