// Betters legal routes. A subnet takes another route only if that is legal too.
import { sum, unique } from '../../../../base/collections.ts';
import { isPending } from '../items.ts';
import type { Item } from '../items.ts';
import type { Routes } from './routes.ts';
import type { Subnet } from './subnets.ts';

/** In pitches, for sharing a node. No method's own costs come near it. */
const PROHIBITIVE = { round: 0, present: 2000, isPolish: true };
/** For a route that may push others aside, and how many it may. */
const PUSHING = { round: 0, present: 0.5, isPolish: true, subnets: 3 };
/** In pitches: what may be spent to remove a flaw, beyond what the search charges for it. */
const FLAW = 20;
/** In pitches: how far such a push may take the others. */
const ASIDE = 24;

/** By its wire and vias alone, which is quick. */
export function shorten(routes: Routes, subnet: Subnet): void {
  const { tile, router } = routes;
  const { layers, viaCost } = tile.job.stack;
  const { items } = subnet;
  // A wire through the tile, or from its border to one pin, cannot be shortened.
  const isStraight = items.filter(({ kind }) => kind === 'wire').length < 2;
  if (subnet.guide.length > 0 || subnet.isChanged || isStraight) return;
  const priceOf = (own: readonly Item[]): number =>
    sum(
      own.map(({ kind, line }) => (kind === 'via' ? viaCost * layers[0].pitch : line[2] - line[0] + line[3] - line[1])),
    );
  const [undo, flaws] = [routes.saved([subnet]), routes.flawsOf([subnet])];
  tile.setShapes(subnet, []);
  // The search also pays for its hit points.
  const limit = priceOf(items) + 2 * layers[0].pitch * items.filter(({ kind }) => kind === 'pin').length;
  const found = router.routeOf(subnet, { round: 0, present: router.presentIn(Infinity), limit });
  if (found && priceOf(found.items) < priceOf(items)) {
    routes.commit(subnet, found);
    if (routes.flawsOf([subnet]) <= flaws && routes.violationsOf(subnet).length === 0) return;
  }
  undo();
}

/** By the method's own costs, among all the others as they now lie, and without history. */
export class Polisher {
  private readonly routes: Routes;
  private readonly pitch: number;

  constructor(routes: Routes) {
    this.routes = routes;
    this.pitch = routes.tile.job.stack.layers[0].pitch;
  }

  run(subnets: readonly Subnet[]): void {
    const { policy, tile } = this.routes;
    for (let round = 0; round < (policy.polishes ?? 0); round++) {
      tile.grid.forget();
      policy.beforeRound?.();
      const changed = subnets.filter((subnet) => mayMove(subnet) && !policy.isSettled?.(subnet) && this.polish(subnet));
      if (changed.length === 0) return;
    }
  }

  private polish(subnet: Subnet): boolean {
    // The search may not see all that a flaw costs.
    const now = this.costOf(subnet) + FLAW * this.pitch * this.routes.flawsOf([subnet]);
    return this.reroute(subnet, now) || (!!this.routes.policy.pushes && this.push(subnet, now));
  }

  private costOf(subnet: Subnet): number {
    const { routes } = this;
    const cost = routes.without(subnet, () => routes.router.costOf(subnet, { ...PROHIBITIVE, within: subnet.items }));
    return Math.min(PROHIBITIVE.present * this.pitch, cost);
  }

  /** Whether it has changed. */
  private reroute(subnet: Subnet, now: number): boolean {
    const { routes, pitch } = this;
    const undo = routes.saved([subnet]);
    const flaws = routes.flawsOf([subnet]);
    routes.tile.setShapes(subnet, []);
    const found = routes.router.routeOf(subnet, { ...PROHIBITIVE, limit: now - 0.1 * pitch });
    if (found?.tree) {
      routes.commit(subnet, found);
      if (routes.flawsOf([subnet]) < Math.max(1, flaws) && routes.violationsOf(subnet).length === 0) return true;
    }
    undo();
    return false;
  }

  /** It takes its best route, and those in its way go round it, if that costs less in all. */
  private push(subnet: Subnet, now: number): boolean {
    const { routes, pitch } = this;
    const { tile, router } = routes;
    const found = routes.without(subnet, () => router.routeOf(subnet, { ...PUSHING, limit: now - pitch }));
    if (!found) return false;
    const putBack = routes.saved([subnet]);
    routes.commit(subnet, found);
    const others = unique(routes.violationsOf(subnet).flatMap((violation) => tile.subnetsIn(violation)));
    putBack();
    const pushed = others.filter((other) => other !== subnet);
    if (pushed.length > PUSHING.subnets || !pushed.every(mayMove)) return false;

    const all = [subnet, ...pushed];
    const [undo, flaws] = [routes.saved(all), routes.flawsOf(all)];
    let left = now + sum(pushed.map((other) => this.costOf(other)));
    for (const own of all) tile.setShapes(own, []);
    const isCheaper = all.every((own) => {
      const route = router.routeOf(own, { ...PROHIBITIVE, limit: left - 0.1 * pitch, detour: ASIDE });
      if (route?.tree) routes.commit(own, route);
      left -= route?.tree?.cost ?? Infinity;
      return left > 0;
    });
    if (isCheaper && routes.flawsOf(all) < Math.max(1, flaws) && routes.violationsAmong(all).length === 0) return true;
    undo();
    return false;
  }
}

/** Wiring that came with the design stays as near to that as it can. */
const mayMove = ({ guide, items }: Subnet): boolean => guide.length === 0 && !items.some(isPending);
