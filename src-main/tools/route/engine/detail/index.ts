// Negotiated rip-up and reroute in one tile. In each round the subnets that break a rule are routed again, at a higher
// price for each node that they share, and for each place where a rule was broken.
import { groupBy, minBy, sum, unique } from '../../../../base/collections.ts';
import { clusters } from '../../../../base/disjoint-sets.ts';
import { boundsOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { seededRandom } from '../../../../solve/random.ts';
import { isPending } from '../items.ts';
import type { Item } from '../items.ts';
import { policyOf } from '../policies/index.ts';
import type { Policy } from '../policies/policy.ts';
import type { Marker, TileJob, TileResult } from './job.ts';
import { SubnetRouter } from './route-subnet.ts';
import type { Route } from './route-subnet.ts';
import type { Violation } from './shape.ts';
import type { Subnet } from './subnets.ts';
import { Tile } from './tile.ts';

/** From this round on, nets that merely lie near a violation are routed again too: so many at a time, on average. */
const BYSTANDERS_FROM = 4;
const BYSTANDERS = 2;

const INDEPENDENT = { passes: 3, present: 0.05 };
/** In pitches, for sharing a node while a legal route is bettered. No method's own costs come near it. */
const PROHIBITIVE = 2000;

/** A tile that has more wiring than room would otherwise take every round. */
const REROUTES = { least: 300, perSubnet: 4 };

export const routeTile = (job: TileJob): TileResult => new Negotiation(job).run();

export class Negotiation {
  private readonly tile: Tile;
  private readonly policy: Policy;
  private readonly router: SubnetRouter;
  private readonly pitch: number;
  private readonly random: () => number;
  private round = 0;
  private reroutes = 0;

  constructor(job: TileJob, policyFor: (tile: Tile) => Policy = policyOf) {
    this.tile = new Tile(job);
    this.policy = policyFor(this.tile);
    this.pitch = job.stack.layers[0].pitch;
    this.random = seededRandom(job.effort.seed);
    this.router = new SubnetRouter(this.tile, this.policy, this.random);
  }

  run(): TileResult {
    const { subnets, job } = this.tile;
    this.policy.beforeRound?.();
    const size = ({ items }: Subnet): number =>
      boundsOf(items.map(({ line }) => line)).reduce((total, side, i) => total + (i < 2 ? -side : side), 0);
    const sizes = subnets.map(size);
    const ordered = this.policy.order?.(subnets) ?? subnets.toSorted((a, b) => sizes[a.index] - sizes[b.index]);
    const pending = ordered.filter(({ items }) => items.some(isPending));
    if (this.policy.startsIndependently) this.routeIndependently(pending);
    else for (const subnet of pending) this.reroute(subnet);
    if (job.effort.refines && !this.policy.polishes) for (const subnet of ordered) this.refine(subnet);

    let violations = this.violationsAmong(subnets);
    const most = this.reroutes + REROUTES.least + REROUTES.perSubnet * subnets.length;
    while (violations.length > 0 && ++this.round <= job.effort.rounds && this.reroutes < most) {
      this.policy.beforeRound?.();
      for (const violation of violations) this.router.penalise(violation);
      if (this.round < BYSTANDERS_FROM) violations = this.negotiate(violations, []);
      else
        violations = this.violationsAmong(
          unique(this.clustersOf(violations).flatMap((cluster) => this.rework(cluster))),
        );
    }
    for (let i = 0; job.effort.refines && i < (this.policy.polishes ?? 0); i++) {
      this.tile.grid.forget();
      this.policy.beforeRound?.();
      if (ordered.filter((subnet) => this.polish(subnet)).length === 0) break;
    }
    for (const { shapes } of subnets)
      for (const shape of shapes) for (const end of this.tile.ends.endsOf(shape)) this.tile.ends.retract(end);
    // Two subnets of a net may overlap, and where one has gone, the other has a new end.
    const siblings = [...groupBy(subnets, ({ net }) => net).values()].filter(
      (own) => own.length > 1 && own.some(({ isChanged }) => isChanged),
    );
    return this.result(
      this.violationsAmong(
        unique([...violations.flatMap((violation) => this.tile.subnetsIn(violation)), ...siblings.flat()]),
      ),
    );
  }

  /** Routes the nets of these violations again, while the bystanders are out of the way. It gives what is wrong then. */
  private negotiate(violations: readonly Violation[], bystanders: readonly Subnet[]): Violation[] {
    const suspects = unique(violations.flatMap((violation) => this.ripUpFor(violation)));
    const held = bystanders.map(({ shapes }) => shapes);
    for (const subnet of bystanders) this.tile.setShapes(subnet, []);
    const shuffled = suspects.map((subnet) => ({ subnet, key: this.random() })).sort((a, b) => a.key - b.key);
    for (const { subnet } of shuffled) if (this.violationsOf(subnet).length > 0) this.reroute(subnet);
    bystanders.forEach((subnet, i) => this.reroute(subnet, held[i]));
    return this.violationsAmong(
      unique([...suspects, ...bystanders, ...violations.flatMap((violation) => this.tile.subnetsIn(violation))]),
    );
  }

  /** Until the bystanders come in, a method may route only the net that gains most by it. */
  private ripUpFor(violation: Violation): Subnet[] {
    const subnets = unique(this.tile.subnetsIn(violation));
    if (!this.policy.ripsUpBySaving || subnets.length < 2 || this.round >= BYSTANDERS_FROM) return subnets;
    const terms = { round: 0, present: this.router.presentIn(this.round) };
    const lossOf = (subnet: Subnet): number => {
      const { shapes, items } = subnet;
      this.tile.setShapes(subnet, []);
      const loss = this.router.costOf(subnet, terms) - this.router.costOf(subnet, { ...terms, within: items });
      this.tile.setShapes(subnet, shapes);
      return loss || 0;
    };
    return [minBy(subnets, lossOf)!];
  }

  /** Other nets only break ties, and history parts those that meet, for as long as that leaves fewer violations. */
  private routeIndependently(subnets: readonly Subnet[]): void {
    let [crowded, fewest] = [subnets, Infinity];
    for (let pass = 0; pass < INDEPENDENT.passes && crowded.length > 0; pass++) {
      for (const subnet of crowded) this.reroute(subnet, subnet.shapes, INDEPENDENT.present);
      const violations = this.violationsAmong(crowded);
      if (violations.length >= fewest) break;
      fewest = violations.length;
      for (const violation of violations) this.router.penalise(violation);
      crowded = unique(violations.flatMap(({ a }) => this.tile.subnets[a.subnet]));
    }
    this.tile.grid.forget();
  }

  /** The nets of violations that share a net. */
  private clustersOf(violations: readonly Violation[]): Subnet[][] {
    const pairs = violations.map((violation) => this.tile.subnetsIn(violation));
    return clusters(pairs, (a, b) => a.some((subnet) => b.includes(subnet))).map((own) => unique(own.flat()));
  }

  /**
   * An odd cycle, or an end that cannot be extended, is forced by more nets than the two that meet. So some that lie near
   * are routed again too, unless that leaves more violations than before. It gives the nets that are to be looked at again.
   */
  private rework(cluster: readonly Subnet[]): Subnet[] {
    const violations = this.violationsAmong(cluster);
    const near = violations.flatMap(({ a, where }) => this.tile.index.near(a.layer, a.isCut, where, this.pitch));
    const others = unique(near.flatMap(({ subnet }) => this.tile.subnets[subnet] ?? [])).filter(
      (subnet) => !cluster.includes(subnet),
    );
    const bystanders = others.filter(() => this.random() * Math.max(2 * BYSTANDERS, others.length) < BYSTANDERS);
    const involved = unique([
      ...cluster,
      ...bystanders,
      ...violations.flatMap((violation) => this.tile.subnetsIn(violation)),
    ]);
    const before = this.violationsAmong(involved).length;
    const undo = this.saved(involved);
    const after = this.negotiate(violations, bystanders);
    if (after.length <= before) return after.flatMap((violation) => this.tile.subnetsIn(violation));
    undo();
    return involved;
  }

  /** A function that puts these subnets, and all line ends, back as they are now. */
  private saved(subnets: readonly Subnet[]): () => void {
    const { tile } = this;
    const { mark } = tile.ends;
    const kept = subnets.map(({ items, shapes, isChanged }) => ({ items, shapes, isChanged }));
    return () => {
      tile.ends.undoTo(mark);
      for (const subnet of subnets) tile.setShapes(subnet, []);
      subnets.forEach((subnet, i) => {
        tile.setShapes(subnet, kept[i].shapes);
        Object.assign(subnet, kept[i]);
        this.policy.commit?.(subnet);
      });
    };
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

  private commit(subnet: Subnet, { items }: Route): void {
    this.tile.draw(subnet, items);
    this.policy.commit?.(subnet);
  }

  /** It gets back its `shapes` if no route is found. */
  private reroute(subnet: Subnet, shapes = subnet.shapes, present = this.router.presentIn(this.round)): void {
    this.tile.setShapes(subnet, []);
    const found = this.router.routeOf(subnet, { round: this.round, present });
    if (!found) return this.tile.setShapes(subnet, shapes);
    this.reroutes++;
    subnet.isChanged = true;
    this.commit(subnet, found);
    if (this.round > 0) this.tile.violationsOf(subnet);
  }

  /** A legal subnet takes another route only if that is legal too, and cheaper. */
  private refine(subnet: Subnet): void {
    const { tile } = this;
    const { items } = subnet;
    if (subnet.guide.length > 0 || subnet.isChanged || isStraight(items)) return;
    const priceOf = (own: readonly Item[]): number =>
      sum(
        own.map(({ kind, line }) =>
          kind === 'via' ? tile.job.stack.viaCost * this.pitch : line[2] - line[0] + line[3] - line[1],
        ),
      );
    const undo = this.saved([subnet]);
    tile.setShapes(subnet, []);
    // The search also pays for its hit points.
    const limit = priceOf(items) + 2 * this.pitch * items.filter(({ kind }) => kind === 'pin').length;
    const found = this.router.routeOf(subnet, { round: 0, present: this.router.presentIn(Infinity), limit });
    if (found && priceOf(found.items) < priceOf(items)) {
      this.reroutes++;
      this.commit(subnet, found);
      subnet.isChanged = this.violationsOf(subnet).length === 0;
      if (subnet.isChanged) return;
    }
    undo();
  }

  /** The same by the method's own costs, among all the others as they now lie. True if it has changed. */
  private polish(subnet: Subnet): boolean {
    const { items, guide } = subnet;
    if (guide.length > 0 || items.some(isPending) || this.policy.isSettled?.(subnet)) return false;
    const undo = this.saved([subnet]);
    const terms = { round: 0, present: PROHIBITIVE };
    const before = this.policy.flawsOf?.(subnet);
    this.tile.setShapes(subnet, []);
    const now = Math.min(PROHIBITIVE * this.pitch, this.router.costOf(subnet, { ...terms, within: items }));
    // The search may colour the same nodes better than they are, so a route that costs as much is tried too.
    const found = this.router.routeOf(subnet, { ...terms, limit: now + (before ? 1 : -0.1) * this.pitch });
    if (found?.tree) {
      this.reroutes++;
      this.commit(subnet, found);
      const after = this.policy.flawsOf?.(subnet);
      const isBetter = after === before ? found.tree.cost < now : after! < before!;
      if (isBetter && this.violationsOf(subnet).length === 0) return (subnet.isChanged = true);
    }
    undo();
    return false;
  }

  private result(violations: readonly Violation[]): TileResult {
    const { tile } = this;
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

/** A wire through the tile, or from its border to one pin, cannot be shortened. */
const isStraight = (items: readonly Item[]): boolean => items.filter(({ kind }) => kind === 'wire').length < 2;
