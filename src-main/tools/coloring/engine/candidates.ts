// What the library decides for all its cells, and each cell's best colourings under that.
import { mostCommon, once, range, sum, unique, uniqueBy } from '../../../base/collections.ts';
import { UnsupportedCell } from '../../../base/errors.ts';
import { SIDES } from '../../../db/cell.ts';
import type { Side, Supply } from '../../../db/cell.ts';
import type {
  AbutType,
  CellCandidates,
  CellFeatures,
  Feature,
  LibraryConstraints,
  RailMasks,
  RailPolicy,
} from '../../../db/coloring.ts';
import { rotateMask } from '../../../db/mask-shift.ts';
import { masksUpTo } from '../../../db/rules.ts';
import type { ColorRules } from '../../../db/rules.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { trackParities } from '../../../solve/masks/track-parity.ts';
import { coloringCount, conflictsOf, fewestConflicts } from './conflicts.ts';
import type { FeatureGraph, PartialMasks } from './conflicts.ts';

/** More ways to colour the features on the edges than this are not all listed, and then no edge is called free. */
const MAX_EDGE_COLORINGS = 1024;
/** The abutment table grows with the square of what is kept. */
const MAX_CANDIDATES = 16;

export const depthFrom = (side: Side, width: number, rect: Rect): number =>
  side === 'left' ? rect[0] : width - rect[2];

export const stubsOf = ({ rects, straps }: Feature): Rect[] =>
  rects.filter((rect) => !straps.some((strap) => strap.join() === rect.join()));

/** A cell's colourings with the fewest conflicts under its library's rail masks, and its Abut types. */
export function analyseCandidates(
  graph: CellFeatures,
  { rails, edgeDepth }: LibraryConstraints,
  spacer?: number,
): CellCandidates {
  const { maskCount, features, width } = graph;
  const [left, right] = SIDES.map((side) =>
    range(features.length).filter((i) => stubsOf(features[i]).some((rect) => depthFrom(side, width, rect) < edgeDepth)),
  );
  const onEdges = unique([...left, ...right]).filter((i) => !features[i].rail);
  const given = features.map((feature) => feature.given);
  if (fewestConflicts(graph, rails, given).conflicts === Infinity)
    throw new UnsupportedCell('the input puts both sides of a stitch on one mask; --recolor replaces the masks');

  const nativeConflicts = fewestConflicts(graph, rails).conflicts;
  const all = once(() => edgeColorings(graph, rails, [], onEdges));
  const takesAnyMask = (feature: number): boolean =>
    masksUpTo(maskCount).every(
      (mask) => fewestConflicts(graph, rails, withMask([], feature, mask)).conflicts === nativeConflicts,
    );
  const abutType = (own: number[], other: number[]): AbutType => {
    if (own.length === 0) return 'safe';
    if (own.some((i) => features[i].rail || other.includes(i)) || !own.every(takesAnyMask)) return 'unknown';
    const otherWays = new Set(all().map((masks) => other.map((i) => masks[i]).join())).size;
    return all().length <= MAX_EDGE_COLORINGS && all().length === otherWays * maskCount ** own.length
      ? 'free'
      : 'unknown';
  };

  // Where no neighbour cares, the masks go by track if that costs no conflict.
  const byTrack = spacer && onEdges.length === 0 ? coloringByTrack(graph, rails, spacer) : undefined;
  const candidates = byTrack
    ? [byTrack]
    : maskCount > 2
      ? uniqueBy(opposedColorings(graph, rails, given, { left, right }), (masks) => onEdges.map((i) => masks[i]).join())
      : evenlyPicked(given.some(Boolean) ? edgeColorings(graph, rails, given, onEdges) : all(), MAX_CANDIDATES);
  return {
    nativeConflicts,
    colorings: coloringCount(graph, rails),
    left: abutType(left, right),
    right: abutType(right, left),
    candidates,
    conflicts: candidates.map((masks) => conflictsOf(graph, masks, rails)),
  };
}

/** Two masks that alternate by track, if the wires run one way and that costs no conflict. */
export function coloringByTrack(graph: FeatureGraph, rails: RailMasks, spacer: number): number[] | undefined {
  const { maskCount, features } = graph;
  const parities = maskCount === 2 ? trackParities(features, spacer) : undefined;
  return (parities ? [0, 1] : [])
    .map((swap) => parities!.map((parity) => 1 + (parity ^ swap)))
    .find(
      (masks) =>
        features.every(({ rail, given }, i) => masks[i] === (given ?? (rail ? rails[rail] : masks[i]))) &&
        fewestConflicts(graph, rails, masks).conflicts === fewestConflicts(graph, rails).conflicts,
    );
}

const withMask = (masks: PartialMasks, feature: number, mask: number): PartialMasks =>
  Object.assign([...masks], { [feature]: mask });

/** One best colouring for each way to colour the features `onEdges`. */
function edgeColorings(graph: CellFeatures, rails: RailMasks, given: PartialMasks, onEdges: number[]): number[][] {
  const best = fewestConflicts(graph, rails, given);
  const open = onEdges.filter((i) => given[i] === undefined);
  const found: number[][] = [];
  const descend = (depth: number, fixed: PartialMasks, masks: number[]): void => {
    if (depth === open.length) return void found.push(masks);
    const feature = open[depth];
    descend(depth + 1, withMask(fixed, feature, masks[feature]), masks);
    for (const mask of masksUpTo(graph.maskCount)) {
      if (mask === masks[feature] || found.length > MAX_EDGE_COLORINGS) continue;
      const changed = withMask(fixed, feature, mask);
      const other = fewestConflicts(graph, rails, changed);
      if (other.conflicts === best.conflicts) descend(depth + 1, changed, other.masks);
    }
  };
  descend(0, given, best.masks);
  return found;
}

/**
 * Above two masks the edges have too many colourings to list. So for each two masks this gives the best colouring in
 * which the left edge leans to the first and shuns the second, and the right edge does the opposite. Cells that are
 * coloured for the same two masks then abut, as far as their features let them.
 */
function opposedColorings(
  graph: CellFeatures,
  rails: RailMasks,
  given: PartialMasks,
  edges: Record<Side, number[]>,
): number[][] {
  const masks = masksUpTo(graph.maskCount);
  const coloringFor = (first: number, last: number): number[] => {
    const others = masks.filter((mask) => mask !== first && mask !== last);
    const left = unique([first, ...(first < last ? others : others.toReversed()), last]);
    const orders = { left, right: first === last ? [first, ...others] : left.toReversed() };
    const costOf = (feature: number, mask: number): number =>
      sum(SIDES.map((side) => (edges[side].includes(feature) ? orders[side].indexOf(mask) ** 2 : 0)));
    const costs = [...edges.left, ...edges.right].map((i) => [i, masks.map((mask) => costOf(i, mask))] as const);
    return fewestConflicts(graph, rails, given, new Map(costs)).masks;
  };
  // The rails are on the lowest masks, and their stubs may lie along any edge, so the highest come first.
  return masks
    .toReversed()
    .flatMap((first) => masks.map((step) => coloringFor(first, rotateMask(first, -step, masks.length))));
}

/** At most `most` items, from end to end of the list. */
function evenlyPicked<T>(items: T[], most: number): T[] {
  if (items.length <= most) return items;
  return range(most).map((i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

/** The rail masks and the depth of a cell's edge, which depend on every cell. */
export function libraryConstraints(
  cells: readonly CellFeatures[],
  rules: ColorRules,
  policy?: RailPolicy,
): LibraryConstraints {
  let margin = rules.sameMaskSpacing;
  for (const { features, width } of cells) {
    for (const rect of features.flatMap(stubsOf))
      for (const side of SIDES) margin = Math.min(margin, depthFrom(side, width, rect));
  }
  return { rails: railMasks(cells, policy), edgeDepth: rules.sameMaskSpacing - margin };
}

/** Masks that the input gives its rails stand. Otherwise ground is on mask 1, under the policy with fewer conflicts. */
function railMasks(cells: readonly CellFeatures[], policy: RailPolicy | undefined): RailMasks {
  const given = (supply: Supply): number | undefined =>
    mostCommon(
      cells.flatMap(({ features }) => features.flatMap(({ rail, given }) => (rail === supply && given ? [given] : []))),
    );
  const same = policy ? policy === 'same' : sum(cells.map((cell) => cell.conflictsSame - cell.conflictsDiff)) <= 0;
  const partner = (mask: number): number => (same ? mask : mask === 1 ? 2 : 1);
  const power = given('power');
  const ground = given('ground') ?? (power ? partner(power) : 1);
  return { ground, power: power ?? partner(ground) };
}
