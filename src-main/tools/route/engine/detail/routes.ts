// The routes of a tile's subnets under one policy: drawn, judged, and put back as they were.
import { groupBy, sum } from '../../../../base/collections.ts';
import type { Policy } from '../policies/policy.ts';
import { SubnetRouter } from './route-subnet.ts';
import type { Route } from './route-subnet.ts';
import type { Violation } from './shape.ts';
import type { Subnet } from './subnets.ts';
import type { Tile } from './tile.ts';

export class Routes {
  readonly tile: Tile;
  readonly policy: Policy;
  readonly router: SubnetRouter;
  /** The routes that have been drawn. */
  count = 0;

  constructor(tile: Tile, policy: Policy, random: () => number) {
    [this.tile, this.policy] = [tile, policy];
    this.router = new SubnetRouter(tile, policy, random);
  }

  commit(subnet: Subnet, { items }: Route): void {
    this.count++;
    subnet.isChanged = true;
    this.tile.draw(subnet, items);
    this.policy.commit?.(subnet);
  }

  /** What `run` gives while the subnet is out of the way. */
  without<T>(subnet: Subnet, run: () => T): T {
    const { shapes } = subnet;
    this.tile.setShapes(subnet, []);
    const result = run();
    this.tile.setShapes(subnet, shapes);
    return result;
  }

  /** A function that puts these subnets, and all line ends, back as they are now. */
  saved(subnets: readonly Subnet[]): () => void {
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

  flawsOf(subnets: readonly Subnet[]): number {
    return sum(subnets.map((subnet) => this.policy.flawsOf?.(subnet).length ?? 0));
  }

  violationsOf(subnet: Subnet): Violation[] {
    return [...this.tile.violationsOf(subnet), ...(this.policy.violationsOf?.(subnet) ?? [])];
  }

  /** One between two of them is listed once. */
  violationsAmong(subnets: readonly Subnet[]): Violation[] {
    const all = subnets.flatMap((subnet) => this.violationsOf(subnet));
    const byShape = groupBy(all, ({ a }) => a);
    return all.filter(
      ({ a, b, rule }) =>
        a.subnet <= b.subnet || !byShape.get(b)?.some((other) => other.b === a && other.rule === rule),
    );
  }
}
