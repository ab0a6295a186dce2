// Labels for the fewest mask errors. Most errors can be told from a cut across a wire and its two neighbours: the trim
// mask must leave a least width there, of which the spacer gives a part only on the sides where it bounds the wire.
import { range, unique } from '../../../base/collections.ts';
import { boundsOf, grow, transpose, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { subtract, union } from '../../../geometry/region.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { trackParities } from '../../../solve/masks/track-parity.ts';
import { leastAtOnce } from '../../../solve/network/by-components.ts';
import { costOf } from '../../../solve/network/network.ts';
import type { Factor } from '../../../solve/network/network.ts';
import { MAIN } from '../model.ts';
import type { Labelling, SadpRules } from '../model.ts';
import { mandrelSizes } from './core.ts';
import type { Layout } from './masks.ts';

const PRICES = { lostMetal: 1e6, conflict: 1e4, core: 150, trim: 100, assist: 15, exposed: 5 };

/** A cost that depends on the labels of a few features, which it is given in their order. */
interface Term {
  features: number[];
  cost: (labels: number[]) => number;
}

interface Neighbour {
  feature: number;
  gap: number;
  width: number;
}

/** Features with a given mask keep it. The others change only where that promises fewer errors. */
export function relabelled({ graph: { features }, cuts }: Layout, start: Labelling, rules: SadpRules): Labelling {
  const isFree = (i: number): boolean => !features[i].mask;
  if (!range(features.length).some(isFree)) return start;
  const merges = cuts.map(({ a, b, tight, narrow, nearest: [first, second] }): Term => {
    // A link between corners lies against the sides of both.
    const isDiagonal = [0, 1].every((axis) => first[axis] >= second[axis + 2] || second[axis] >= first[axis + 2]);
    const [alike, unlike] = [
      narrow ? PRICES.conflict : isDiagonal ? PRICES.trim : PRICES.exposed,
      tight ? PRICES.lostMetal : 0,
    ];
    return { features: [a, b], cost: ([p, q]) => (p === q ? alike : unlike) };
  });
  const sections = [(rect: Rect): Rect => rect, transpose].flatMap((turn) => crossSections(features, turn, rules));
  const factors = [...merges, ...sections].flatMap((term): Factor[] => {
    const scope = unique(term.features.filter(isFree));
    if (scope.length === 0) return [];
    const table = range(2 ** scope.length).map((bits) =>
      term.cost(term.features.map((i) => (isFree(i) ? (bits >> scope.indexOf(i)) & 1 : start.labels[i]))),
    );
    return [{ scope, cost: (values) => table[scope.reduce((bits, i, k) => bits | (values[i] << k), 0)] }];
  });
  const values = Int32Array.from(start.labels);
  if (features.every(({ mask }) => !mask)) {
    const isSound = (labels: Int32Array): boolean => factors.every(({ cost }) => cost(labels) < PRICES.trim);
    const byTrack = trackParities(features, rules.spacer);
    if (byTrack && isSound(Int32Array.from(byTrack))) {
      const isSame = byTrack.every((label, i) => label === (start.labels[i] ^ start.labels[0]));
      return isSame ? start : { ...start, labels: byTrack, optimal: false };
    }
    if (isSound(values)) return start;
  }
  const before = costOf(factors, values);
  leastAtOnce({ sizes: features.map(() => 2), factors }, values);
  return costOf(factors, values) < before ? { ...start, labels: [...values], optimal: false } : start;
}

/** One term for each different horizontal cut through a feature, and one for each gap that is too narrow to trim. */
function crossSections(features: readonly Feature[], turn: (rect: Rect) => Rect, rules: SadpRules): Term[] {
  const { width: least, space } = mandrelSizes(rules);
  const { spacer, overlay, trimWidth, trimSpace } = rules;
  const runs = features.flatMap(({ rects }, feature) => union(rects.map(turn)).map((rect) => ({ rect, feature })));
  const metal = runs.map(({ rect }) => rect);
  const reach = spacer + least + Math.max(space, spacer);
  const gaps = subtract([grow(boundsOf(metal), reach)], metal).filter((gap) => widthOf(gap) < reach);
  const [runIndex, gapIndex] = [new RectIndex(metal), new RectIndex(gaps)];
  const neighbourAt = (x: number, y: number, side: number): Neighbour | undefined => {
    const gap = gapIndex.touching([x + side / 2, y, x + side / 2, y]).at(0);
    if (gap === undefined) return undefined;
    const far = gaps[gap][1 + side] + side / 2;
    const { rect, feature } = runs[runIndex.touching([far, y, far, y])[0]];
    return { feature, gap: widthOf(gaps[gap]), width: widthOf(rect) };
  };
  const margin = spacer - overlay;
  // Among given masks, a wire is better off in step with them, whichever kind that makes it.
  const assist = features.some(({ mask }) => mask) ? 0 : PRICES.assist;

  /** How much of the spacer the trim mask may leave beside a wire, and what that side costs. */
  const sideOf = (label: number, other: number, near?: Neighbour): [room: number, cost: number] => {
    const alone = label === MAIN ? 0 : assist;
    if (!near) return [margin, alone];
    if (label === other)
      return near.gap >= (label === MAIN ? space : 2 * spacer + least) ? [margin, alone] : [0, PRICES.exposed];
    if (near.gap <= spacer) return [trimSpace, 0];
    // There is no room for an assist of its own, so one of the two has an exposed edge.
    return [label === MAIN || near.width + margin >= trimSpace ? margin : 0, alone + PRICES.exposed];
  };

  const terms = new Map<string, Term>();
  for (const { rect, feature } of runs) {
    const width = widthOf(rect);
    const edges = gapIndex.overlapping(grow(rect, 1, 0)).flatMap((i) => [gaps[i][1], gaps[i][3]]);
    for (const y of unique([rect[1], ...edges.filter((edge) => edge > rect[1] && edge < rect[3])])) {
      const [left, right] = [neighbourAt(rect[0], y + 0.5, -1), neighbourAt(rect[2], y + 0.5, 1)];
      if (right && right.gap > spacer && right.gap < trimWidth + overlay)
        terms.set(`${feature} ${right.feature}`, {
          features: [feature, right.feature],
          cost: ([a, b]) => (a === b ? 0 : PRICES.trim),
        });
      terms.set([feature, width, left?.feature, left?.gap, right?.feature, right?.gap].join(), {
        features: [feature, left?.feature ?? feature, right?.feature ?? feature],
        cost: ([own, a, b]) => {
          const [first, second] = [sideOf(own, a, left), sideOf(own, b, right)];
          if (own === MAIN && width < least) return PRICES.core;
          return (width + first[0] + second[0] < trimSpace ? PRICES.trim : 0) + first[1] + second[1];
        },
      });
    }
  }
  return [...terms.values()];
}
