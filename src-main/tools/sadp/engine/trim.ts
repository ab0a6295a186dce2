// The trim mask, the widenings that spare it a sliver, and where it leaves too little room for its overlay error.
import { ceilTo } from '../../../base/units.ts';
import { eachClosePair } from '../../../geometry/near-pairs.ts';
import { boundsOf, grow, translate, transpose, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../../geometry/rect-index.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import { flattened } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import type { SadpRules } from '../model.ts';
import { mended } from '../../../solve/masks/mend.ts';
import { bothWays, narrowGaps, narrowRows, narrowRuns } from '../../../solve/masks/width-and-space.ts';
import { forcedFlaws, trimBounds } from './flaws.ts';

type Region = readonly Rect[];

/**
 * It covers `unwanted`, which would fill with metal, and none of `target`. Its other edges start along the spacer's
 * middle, and move from there until the mask has its width and space.
 */
export function trimOf(field: Rect, unwanted: Region, target: Region, exposed: Region, rules: SadpRules): Rect[] {
  const { trimWidth, trimSpace, grid } = rules;
  const { kept, removed } = trimBounds(unwanted, target, rules);
  const middle = ceilTo(rules.spacer / 2, grid);
  // An exposed edge is cut straight across, from the middle of one spacer to the middle of the next.
  const across = bothWays([target, exposed], (metal, edges) => {
    const index = new RectIndex(metal);
    return edges.flatMap(([x0, y0, x1, y1]): Rect[] => {
      if (x1 - x0 > 1) return [];
      const facesRight = index.overlapping([x0 - 1, y0, x0, y1]).length > 0;
      const x = facesRight ? x0 : x1 - middle;
      return [[x, y0 - middle, x + middle, y1 + middle]];
    });
  });
  const first = union(kept, subtract(grown(target, middle), removed, across));
  const lack = (run: Rect): number => ceilTo(trimSpace - widthOf(run), grid);
  const wider = bothWays([first, kept], (own, least) => {
    const index = new RectIndex(least);
    const needed = narrowRows(own, trimSpace).filter((run) => index.overlapping(run).length > 0);
    return needed.map((run) => grow(run, lack(run), 0));
  });
  let draft = wider.length > 0 ? union(first, subtract(wider, removed)) : first;
  // The search is slow, so slivers that nothing holds in place go first.
  for (let round = 0; round < ROUNDS; round++) {
    const thin = apartFrom(narrowRuns(draft, trimSpace), kept);
    if (thin.length > 0) draft = subtract(draft, thin);
    const slim = apartFrom(narrowGaps(draft, trimWidth), removed);
    if (slim.length > 0) draft = union(draft, slim);
    else break;
  }
  const forced = (): Rect[] => forcedFlaws({ kept, removed }, rules).map(({ rect }) => rect);
  const least = { run: [trimWidth, trimSpace], corner: [trimWidth, trimSpace] } as const;
  return subtract([field], mended(draft, { inside: kept, outside: removed, forced, least, grid }).region);
}

const ROUNDS = 2;

function apartFrom(places: Rect[], region: Region): Rect[] {
  const index = new RectIndex(places.length > 0 ? region : []);
  return places.filter((place) => index.overlapping(place).length === 0);
}

/** The slivers of `unwanted` between a feature and the spacer that are within the cap, and leave the least space. */
export function wideningsOf(
  unwanted: readonly Rect[],
  features: readonly Feature[],
  spacer: readonly Rect[],
  rules: SadpRules,
): Rect[] {
  const { rects: metal, owners } = flattened(features);
  const slivers = (turn: (rect: Rect) => Rect): Rect[] => {
    const [wires, walls] = [metal, spacer].map((region) => region.map(turn));
    const runs = union(unwanted.map(turn)).filter((run) => widthOf(run) <= rules.maxWidening);
    return intersect(intersect(runs, grown(wires, rules.maxWidening, 0)), grown(walls, rules.maxWidening, 0)).map(turn);
  };
  const found = [...slivers((rect) => rect), ...slivers(transpose)];
  const index = new RectIndex(metal);
  const all = [...owners, ...found.map((sliver) => owners[index.touching(sliver)[0]])];
  const crowded = new Set<number>();
  eachClosePair([...metal, ...found], rules.space, (i, j) => {
    if (all[i] !== all[j]) crowded.add(j - metal.length);
  });
  return found.filter((_, i) => all[metal.length + i] !== undefined && !crowded.has(i));
}

interface Trimmed {
  field: Rect;
  trim: readonly Rect[];
  /** What the trim mask removes, and what it leaves. */
  unwanted: readonly Rect[];
  metal: readonly Rect[];
  /** Just outside the edges that it defines. */
  exposed: readonly Rect[];
}

/** With the mask off along either axis: the opens, shorts and islands, and the other edges that move. */
export function overlayViolations({ field, trim, unwanted, metal, exposed }: Trimmed, overlay: number): Rect[] {
  if (overlay === 0) return [];
  const removed = [...trim, ...subtract([grow(field, overlay)], [field])];
  const [mayMove, isShortOrIsland] = [grown(exposed, overlay), notOnOneFeature(metal)];
  return [
    [overlay, 0],
    [-overlay, 0],
    [0, overlay],
    [0, -overlay],
  ].flatMap(([dx, dy]) => {
    const moved = removed.map((rect) => translate(rect, dx, dy));
    const [gained, lost] = [subtract(unwanted, moved), intersect(metal, moved)];
    const opens = touchingRects(lost).filter(notOnOneFeature([...subtract(metal, lost), ...gained]));
    return [
      ...[...touchingRects(gained).filter(isShortOrIsland), ...opens].map(boundsOf),
      ...subtract(union(gained, lost), mayMove),
    ];
  });
}

/** A test of whether a shape touches several features of the region, or none. */
function notOnOneFeature(region: readonly Rect[]): (shape: readonly Rect[]) => boolean {
  const index = new RectIndex(region);
  return (shape) => new Set(shape.flatMap((rect) => index.touching(rect).map((i) => index.featureOf[i]))).size !== 1;
}
