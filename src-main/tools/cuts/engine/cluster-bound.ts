// A bound on what is still to be paid. A cluster costs at least what it did alone, and while the search has made no
// choice about any of its ends, none of that has been counted.

/** Ends that have been solved together, and the clusters that they were before. */
export interface Cluster {
  ends: number[];
  cost: number;
  subclusters: readonly Cluster[];
}

/** What a cluster costs beyond its subclusters, and how many choices concern it. */
interface Share {
  cost: number;
  touches: number;
}

export class ClusterBound {
  cost = 0;
  private readonly sharesOf = new Map<number, Share[]>();

  constructor(clusters: readonly Cluster[]) {
    const visit = ({ ends, cost, subclusters }: Cluster, above: Share[]): void => {
      const own = subclusters.reduce((left, subcluster) => left - subcluster.cost, cost);
      const shares = own > 0 ? [...above, { cost: own, touches: 0 }] : above;
      this.cost += own;
      for (const subcluster of subclusters) visit(subcluster, shares);
      if (subclusters.length === 0) for (const end of ends) this.sharesOf.set(end, shares);
    };
    for (const cluster of clusters) visit(cluster, []);
  }

  touch(end: number, sign: 1 | -1): void {
    for (const share of this.sharesOf.get(end) ?? []) {
      if (share.touches === 0) this.cost -= share.cost;
      share.touches += sign;
      if (share.touches === 0) this.cost += share.cost;
    }
  }
}
