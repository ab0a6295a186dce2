// A lower bound on the cost that a search has yet to meet. A cluster costs at least what it did alone, and while the
// search has made no choice about any of its ends, none of that has been counted.

/** Ends that have been solved together, and the clusters that they were before. */
export interface Cluster {
  ends: number[];
  cost: number;
  subclusters: readonly Cluster[];
}

/** What a cluster costs beyond its subclusters, and how many choices concern it. */
interface Share {
  cost: number;
  choices: number;
}

export class ClusterBound {
  cost = 0;
  private readonly sharesOf = new Map<number, Share[]>();

  constructor(clusters: readonly Cluster[]) {
    const visit = ({ ends, cost, subclusters }: Cluster, above: Share[]): void => {
      const own = subclusters.reduce((left, subcluster) => left - subcluster.cost, cost);
      const shares = own > 0 ? [...above, { cost: own, choices: 0 }] : above;
      this.cost += own;
      for (const subcluster of subclusters) visit(subcluster, shares);
      if (subclusters.length === 0) for (const end of ends) this.sharesOf.set(end, shares);
    };
    for (const cluster of clusters) visit(cluster, []);
  }

  count(end: number, sign: 1 | -1): void {
    for (const share of this.sharesOf.get(end) ?? []) {
      if (share.choices === 0) this.cost -= share.cost;
      share.choices += sign;
      if (share.choices === 0) this.cost += share.cost;
    }
  }
}
