// The fragments of some features as a network of costs, which counts conflicts as the masks will show them: by merged
// shapes.
import { groupBy, range, unique } from '../../../base/collections.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { breadthFirst, graphOf } from '../../../solve/graph/graph.ts';
import type { Edge } from '../../../solve/graph/graph.ts';
import type { Factor } from '../../../solve/network/network.ts';
import type { LeleRules } from '../model.ts';
import { closePairsAmong } from './fragment-graph.ts';
import { joined } from './stitches.ts';
import type { Split } from './stitches.ts';

/** A conflict outweighs the stitches of any component. */
export const CONFLICT = 2 ** 20;
/** The most colourings of the fragments by which two features meet. Beyond that, they lose stitch candidates. */
const LARGEST_FACTOR = 1100;

export class FragmentNetwork {
  readonly splits: Split[];
  /** Those of all the features. */
  readonly fragments: Rect[][];
  readonly featureOf: number[];
  /** The masks that each may take. */
  readonly allowed: number[][];
  private readonly firsts: number[] = [];
  /** In each feature's tree, toward its first fragment. */
  private readonly parents: number[];
  private readonly depths: number[];
  /** The close pairs of fragments, for each pair of features. */
  readonly closePairs: Edge[][];

  private constructor(features: readonly Feature[], splits: Split[], rules: LeleRules) {
    this.splits = splits;
    this.fragments = splits.flatMap(({ fragments }) => fragments);
    this.featureOf = splits.flatMap(({ fragments }, feature) => fragments.map(() => feature));
    const all = range(rules.masks).map((i) => i + 1);
    this.allowed = this.featureOf.map((feature) => (features[feature].mask ? [features[feature].mask] : all));
    // Without given masks, any colouring has a twin for each order of the masks.
    if (features.every(({ mask }) => !mask)) this.allowed[0] = [1];
    [this.parents, this.depths] = [this.featureOf.map(() => -1), this.featureOf.map(() => 0)];
    let first = 0;
    for (const { fragments, stitches } of splits) {
      const tree = graphOf(fragments.length, stitches);
      for (const [child, parent] of breadthFirst((fragment) => tree[fragment], [0])) {
        if (child === parent) continue;
        this.parents[first + child] = first + parent;
        this.depths[first + child] = this.depths[first + parent] + 1;
      }
      this.firsts.push(first);
      first += fragments.length;
    }
    const close = closePairsAmong(this.fragments, rules);
    this.closePairs = [...groupBy(close, ([a, b]) => this.featureOf[a] * splits.length + this.featureOf[b]).values()];
  }

  static of(features: readonly Feature[], splits: Split[], rules: LeleRules): FragmentNetwork {
    const network = new FragmentNetwork(features, splits, rules);
    const most = Math.floor(Math.log(LARGEST_FACTOR) / Math.log(rules.masks));
    const joins = network.closePairs.flatMap((pairs) => (network.isWithin(pairs) ? [] : network.excess(pairs, most)));
    if (joins.length === 0) return network;
    const byFeature = groupBy(joins, (fragment) => network.featureOf[fragment]);
    const local = (fragment: number): number => fragment - network.firsts[network.featureOf[fragment]];
    const toParent = (fragment: number): Edge => [local(fragment), local(network.parents[fragment])];
    const fewer = splits.map((split, feature) => joined(split, (byFeature.get(feature) ?? []).map(toParent)));
    return FragmentNetwork.of(features, fewer, rules);
  }

  /** Each fragment with its parent. */
  get stitches(): Edge[] {
    return this.parents.flatMap((parent, fragment): Edge[] => (parent < 0 ? [] : [[fragment, parent]]));
  }

  factors(): Factor[] {
    const between = this.closePairs.filter((pairs) => !this.isWithin(pairs));
    return [...this.stitchFactors(), ...between.map((pairs) => this.conflicts(pairs))];
  }

  /** A stitch costs 1, and may not turn a notch into a conflict. */
  stitchFactors(): Factor[] {
    const { same } = this;
    const notches = ([a, b]: Edge): Factor[] =>
      this.hull([a, b])
        .filter((fragment) => fragment !== a && fragment !== b)
        .map((fragment) => ({
          scope: [a, b, fragment],
          cost: (values) => (same(values, a, b) && !same(values, a, fragment) ? Infinity : 0),
        }));
    return [
      ...this.stitches.map(([a, b]): Factor => ({ scope: [a, b], cost: (values) => Number(!same(values, a, b)) })),
      ...this.closePairs.flatMap((pairs) => (this.isWithin(pairs) ? pairs.flatMap(notches) : [])),
    ];
  }

  /** Between two features, which are close in these pairs of fragments. */
  conflicts(pairs: readonly Edge[]): Factor {
    const { parents, same } = this;
    const [[a, b]] = pairs;
    if (pairs.length === 1) return { scope: [a, b], cost: (values) => (same(values, a, b) ? CONFLICT : 0) };
    const scope = [0, 1].flatMap((side) => this.hull(pairs.map((pair) => pair[side])));
    const above = new Map(
      scope.map((fragment) => [fragment, scope.includes(parents[fragment]) ? parents[fragment] : -1]),
    );
    const shapeOf = (values: Int32Array, fragment: number): number => {
      const parent = above.get(fragment)!;
      return parent >= 0 && same(values, fragment, parent) ? shapeOf(values, parent) : fragment;
    };
    const cost = (values: Int32Array): number => {
      const found: number[] = [];
      for (const [i, j] of pairs) {
        const key = same(values, i, j) ? shapeOf(values, i) * parents.length + shapeOf(values, j) : -1;
        if (key >= 0 && !found.includes(key)) found.push(key);
      }
      return CONFLICT * found.length;
    };
    return { scope, cost };
  }

  private readonly same = (values: Int32Array, a: number, b: number): boolean =>
    this.allowed[a][values[a]] === this.allowed[b][values[b]];

  /** Whether the close pairs are of one feature, and so a notch. */
  isWithin([[a, b]]: readonly Edge[]): boolean {
    return this.featureOf[a] === this.featureOf[b];
  }

  /** These fragments of one feature and those between them, the deepest first. */
  private hull(fragments: readonly number[]): number[] {
    const [found, open]: [number[], number[]] = [[], unique(fragments)];
    while (open.length > 1) {
      const deepest = open.sort((a, b) => this.depths[a] - this.depths[b]).pop()!;
      found.push(deepest);
      if (!open.includes(this.parents[deepest])) open.push(this.parents[deepest]);
    }
    return [...found, ...open];
  }

  /** The fragments to join to their parents, evenly spread, for two features to meet in no more than `most`. */
  private excess(pairs: readonly Edge[], most: number): number[] {
    const joinable = [0, 1].flatMap((side) => this.hull(pairs.map((pair) => pair[side])).slice(0, -1));
    const surplus = Math.max(0, joinable.length + 2 - most);
    return range(surplus).map((i) => joinable[Math.floor(((i + 0.5) * joinable.length) / surplus)]);
  }
}
