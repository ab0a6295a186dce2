// What the library decides for all its cells, and each cell's best colourings under that.
import { mostCommon, range, sum, unique } from '../../../base/collections.ts';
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
import type { ColorRules } from '../../../db/rules.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { coloringCount, conflictsOf, fewestConflicts } from './conflicts.ts';
import type { PartialMasks } from './conflicts.ts';

/** More ways to colour the features on the edges than this are not all listed, and then no edge is called free. */
const MAX_EDGE_COLORINGS = 1024;
/** The abutment table grows with the square of what is kept. */
const MAX_CANDIDATES = 16;

export const depthFrom = (side: Side, width: number, rect: Rect): number =>
  side === 'left' ? rect[0] : width - rect[2];

export const stubsOf = ({ rects, straps }: Feature): Rect[] =>
  rects.filter((rect) => !straps.some((strap) => strap.join() === rect.join()));

/** A cell's colourings with the fewest conflicts under its library's rail masks, and its Abut types. */
export function analyseCandidates(graph: CellFeatures, { rails, edgeDepth }: LibraryConstraints): CellCandidates {
  const { features, width } = graph;
  const [left, right] = SIDES.map((side) =>
    range(features.length).filter((i) => stubsOf(features[i]).some((rect) => depthFrom(side, width, rect) < edgeDepth)),
  );
  const onEdges = unique([...left, ...right]).filter((i) => !features[i].rail);

  /** One best colouring for each way to colour the features on the edges. */
  const edgeColorings = (given: PartialMasks): number[][] => {
    const best = fewestConflicts(graph, rails, given);
    if (best.conflicts === Infinity)
      throw new UnsupportedCell('the input puts both sides of a stitch on one mask; --recolor replaces the masks');
    const open = onEdges.filter((i) => given[i] === undefined);
    const found: number[][] = [];
    const descend = (depth: number, fixed: PartialMasks, masks: number[]): void => {
      if (depth === open.length) return void found.push(masks);
      const withMask = (mask: number): PartialMasks => features.map((_, i) => (i === open[depth] ? mask : fixed[i]));
      descend(depth + 1, withMask(masks[open[depth]]), masks);
      if (found.length > MAX_EDGE_COLORINGS) return;
      const swapped = withMask(3 - masks[open[depth]]);
      const other = fewestConflicts(graph, rails, swapped);
      if (other.conflicts === best.conflicts) descend(depth + 1, swapped, other.masks);
    };
    descend(0, given, best.masks);
    return found;
  };

  const all = edgeColorings([]);
  const abutType = (own: number[], other: number[]): AbutType => {
    if (own.length === 0) return 'safe';
    if (all.length > MAX_EDGE_COLORINGS || own.some((i) => features[i].rail || other.includes(i))) return 'unknown';
    const otherWays = new Set(all.map((masks) => other.map((i) => masks[i]).join())).size;
    return all.length === otherWays * 2 ** own.length ? 'free' : 'unknown';
  };

  const given = features.map((feature) => feature.given);
  const candidates = evenlyPicked(given.some(Boolean) ? edgeColorings(given) : all, MAX_CANDIDATES);
  return {
    nativeConflicts: fewestConflicts(graph, rails).conflicts,
    colorings: coloringCount(graph, rails),
    left: abutType(left, right),
    right: abutType(right, left),
    candidates,
    conflicts: candidates.map((masks) => conflictsOf(graph, masks, rails)),
  };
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
  const partner = (mask: number): number => (same ? mask : 3 - mask);
  const power = given('power');
  const ground = given('ground') ?? (power ? partner(power) : 1);
  return { ground, power: power ?? partner(ground) };
}
