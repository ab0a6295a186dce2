// Places instances in a given order, without overlap and as near to their targets as possible. This is the clustering
// of Abacus (Spindler, Schlichtmann and Johannes, 2008): instances that collide move as one, to the mean of their
// targets.
import { isUnmoved } from '../state/instance.ts';
import type { Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';

/** The last cluster of a segment, linked to those before it. Positions are in sites. */
export interface Cluster {
  before?: Cluster;
  cells: number;
  /** The sum, over its instances, of where each would have the cluster start. */
  wanted: number;
  span: number;
  start: number;
}

/** Adds an instance to the right. `last` is not changed, so a trial needs no undoing. */
export function append(last: Cluster | undefined, target: number, span: number, sites: number): Cluster {
  const cluster: Cluster = { before: last, cells: 1, wanted: target, span, start: 0 };
  for (;;) {
    cluster.start = Math.max(0, Math.min(sites - cluster.span, Math.round(cluster.wanted / cluster.cells)));
    const { before } = cluster;
    if (!before || before.start + before.span <= cluster.start) return cluster;
    cluster.wanted += before.wanted - cluster.cells * before.span;
    cluster.cells += before.cells;
    cluster.span += before.span;
    cluster.before = before.before;
  }
}

/** Puts a segment's instances on its sites, in order and legally oriented. `gaps` are sites to leave before each. */
export function pack(placement: Placement, segment: Segment, gaps: readonly number[] = []): void {
  const { instances, row } = segment;
  const spanAt = (i: number): number => placement.spanOf(instances[i], row) + (gaps[i] ?? 0);
  const sites = segment.sites - (gaps[instances.length] ?? 0);
  let cluster: Cluster | undefined;
  for (const [i, instance] of instances.entries())
    cluster = append(cluster, placement.siteOf(instance, segment) - (gaps[i] ?? 0), spanAt(i), sites);
  for (let i = instances.length - 1; cluster; cluster = cluster.before) {
    for (let site = cluster.start + cluster.span; site > cluster.start; i--) {
      site -= spanAt(i);
      const configs = placement.orientedIn(instances[i], row);
      const config = configs.some(({ id }) => id === instances[i].config.id) ? instances[i].config : configs[0];
      placement.move(instances[i], config, placement.xAt(instances[i], segment, site + (gaps[i] ?? 0)), row.y);
      segment.touched ||= !isUnmoved(instances[i]);
    }
  }
}
