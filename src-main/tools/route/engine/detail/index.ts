// Negotiated rip-up and reroute in one tile. In each round the subnets that break a rule are routed again, at a higher
// price for each node that they share, and for each place where a rule was broken.
import { groupBy, minBy, unique } from '../../../../base/collections.ts';
import { clusters } from '../../../../base/disjoint-sets.ts';
import { boundsOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { seededRandom } from '../../../../solve/random.ts';
import { isPending } from '../items.ts';
import { policyOf } from '../policies/index.ts';
import type { Policy } from '../policies/policy.ts';
import { isPlanar } from '../stack.ts';
import { Polisher, shorten } from './improve.ts';
import type { Marker, TileJob, TileResult } from './job.ts';
import { Routes } from './routes.ts';
import type { Violation } from './shape.ts';
import type { Subnet } from './subnets.ts';
import { Tile } from './tile.ts';

/** From this round on, nets that merely lie near a violation are routed again too: so many at a time, on average. */
const BYSTANDERS_FROM = 4;
const BYSTANDERS = 2;
/** After so many rounds without gain, one is kept even if it leaves more violations: the way out may lead through them. */
const STUCK = 8;

const INDEPENDENT = { passes: 3, present: 0.05 };

/** A tile that has more wiring than room would otherwise take every round. */
const REROUTES = { least: 300, perSubnet: 4 };

export const routeTile = (job: TileJob): TileResult => new Negotiation(job).run();

export class Negotiation {
  private readonly tile: Tile;
  private readonly policy: Policy;
  private readonly routes: Routes;
  private readonly random: () => number;
  private round = 0;

  constructor(job: TileJob, policyFor: (tile: Tile) => Policy = policyOf) {
    this.tile = new Tile(job);
    this.policy = policyFor(this.tile);
    this.random = seededRandom(job.effort.seed);
    this.routes = new Routes(this.tile, this.policy, this.random);
  }

  run(): TileResult {
    const { tile, policy, routes } = this;
    const { subnets, job } = tile;
    policy.beforeRound?.();
    const size = ({ items }: Subnet): number =>
      boundsOf(items.map(({ line }) => line)).reduce((total, side, i) => total + (i < 2 ? -side : side), 0);
    const sizes = subnets.map(size);
    const small = subnets.toSorted((a, b) => sizes[a.index] - sizes[b.index]);
    const ordered = policy.order?.(small) ?? small;
    const pending = ordered.filter(({ items }) => items.some(isPending));
    if (policy.startsIndependently) this.routeIndependently(pending);
    else for (const subnet of pending) this.reroute(subnet);
    if (job.effort.refines && (!policy.polishes || policy.flawsOf))
      for (const subnet of ordered) shorten(routes, subnet);

    const violations = this.negotiateAll();
    if (job.effort.refines || policy.flawsOf) new Polisher(routes).run(ordered);
    for (const { shapes } of subnets)
      for (const shape of shapes) for (const end of tile.ends.endsOf(shape)) tile.ends.retract(end);
    // Two subnets of a net may overlap, and where one has gone, the other has a new end.
    const siblings = [...groupBy(subnets, ({ net }) => net).values()].filter(
      (own) => own.length > 1 && own.some(({ isChanged }) => isChanged),
    );
    return this.result(routes.violationsAmong(unique([...this.subnetsIn(violations), ...siblings.flat()])));
  }

  private subnetsIn(violations: readonly Violation[]): Subnet[] {
    return violations.flatMap((violation) => this.tile.subnetsIn(violation));
  }

  /** Other nets only break ties, and history parts those that meet, for as long as that leaves fewer violations. */
  private routeIndependently(subnets: readonly Subnet[]): void {
    let [crowded, fewest] = [subnets, Infinity];
    for (let pass = 0; pass < INDEPENDENT.passes && crowded.length > 0; pass++) {
      for (const subnet of crowded) this.reroute(subnet, subnet.shapes, INDEPENDENT.present);
      const violations = this.routes.violationsAmong(crowded);
      if (violations.length >= fewest) break;
      fewest = violations.length;
      for (const violation of violations) this.routes.router.penalise(violation, 0);
      crowded = unique(violations.map(({ a }) => this.tile.subnets[a.subnet]));
    }
    this.tile.grid.forget();
  }

  /** It gives the violations that are left. */
  private negotiateAll(): Violation[] {
    const { routes } = this;
    const { subnets, job } = this.tile;
    // On a single layer the way out of a crossing often leads through more of them, which `rework` would not allow.
    let violations = routes.violationsAmong(subnets);
    const most = routes.count + REROUTES.least + REROUTES.perSubnet * subnets.length;
    let best: { count: number; restore: () => void } | undefined;
    for (let vain = 0; violations.length > 0 && ++this.round <= job.effort.rounds && routes.count < most;) {
      const count = violations.length;
      const isStuck = vain >= STUCK && !isPlanar(job.stack);
      if (isStuck && count <= (best?.count ?? Infinity)) best = { count, restore: routes.saved(subnets) };
      this.policy.beforeRound?.();
      for (const violation of violations) routes.router.penalise(violation, this.round);
      violations =
        this.round < BYSTANDERS_FROM || isStuck || isPlanar(job.stack)
          ? this.negotiate(violations, [])
          : routes.violationsAmong(unique(this.clustersOf(violations).flatMap((cluster) => this.rework(cluster))));
      vain = isStuck || violations.length < count ? 0 : vain + 1;
    }
    if (!best || violations.length <= best.count) return violations;
    best.restore();
    return routes.violationsAmong(subnets);
  }

  /** Routes the nets of these violations again, while the bystanders are out of the way. It gives what is wrong then. */
  private negotiate(violations: readonly Violation[], bystanders: readonly Subnet[]): Violation[] {
    const suspects = unique(violations.flatMap((violation) => this.ripUpFor(violation)));
    const held = bystanders.map(({ shapes }) => shapes);
    for (const subnet of bystanders) this.tile.setShapes(subnet, []);
    const shuffled = suspects.map((subnet) => ({ subnet, key: this.random() })).sort((a, b) => a.key - b.key);
    for (const { subnet } of shuffled) if (this.routes.violationsOf(subnet).length > 0) this.reroute(subnet);
    bystanders.forEach((subnet, i) => this.reroute(subnet, held[i]));
    return this.routes.violationsAmong(unique([...suspects, ...bystanders, ...this.subnetsIn(violations)]));
  }

  /** Until the bystanders come in, a method may route only the net that gains most by it. */
  private ripUpFor(violation: Violation): Subnet[] {
    const { routes } = this;
    const subnets = unique(this.tile.subnetsIn(violation));
    if (!this.policy.ripsUpBySaving || subnets.length < 2 || this.round >= BYSTANDERS_FROM) return subnets;
    const terms = { round: 0, present: routes.router.presentIn(this.round) };
    const lossOf = (subnet: Subnet): number =>
      routes.router.costOf(subnet, terms) - routes.router.costOf(subnet, { ...terms, within: subnet.items }) || 0;
    return [minBy(subnets, (subnet) => routes.without(subnet, () => lossOf(subnet)))!];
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
    const { tile, routes } = this;
    const violations = routes.violationsAmong(cluster);
    const { pitch } = tile.job.stack.layers[0];
    const near = violations.flatMap(({ a, where }) => tile.index.near(a.layer, a.isCut, where, pitch));
    const others = unique(near.flatMap(({ subnet }) => tile.subnets[subnet] ?? [])).filter(
      (subnet) => !cluster.includes(subnet),
    );
    const bystanders = others.filter(() => this.random() * Math.max(2 * BYSTANDERS, others.length) < BYSTANDERS);
    const involved = unique([...cluster, ...bystanders, ...this.subnetsIn(violations)]);
    const before = routes.violationsAmong(involved).length;
    const undo = routes.saved(involved);
    const after = this.negotiate(violations, bystanders);
    if (after.length <= before) return this.subnetsIn(after);
    undo();
    return involved;
  }

  /** It gets back its `shapes` if no route is found. */
  private reroute(subnet: Subnet, shapes = subnet.shapes, present = this.routes.router.presentIn(this.round)): void {
    this.tile.setShapes(subnet, []);
    const found = this.routes.router.routeOf(subnet, { round: this.round, present });
    if (!found) return this.tile.setShapes(subnet, shapes);
    this.routes.commit(subnet, found);
    if (this.round > 0) this.tile.violationsOf(subnet);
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
      flaws: tile.subnets.flatMap((subnet) => (subnet.guide.length > 0 ? [] : (this.policy.flawsOf?.(subnet) ?? []))),
      reroutes: this.routes.count,
    };
  }
}
