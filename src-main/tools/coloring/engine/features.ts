// A cell's features on the pin layer, its rails, and the conflict graph.
import { minBy, unique } from '../../../base/collections.ts';
import { UnsupportedCell } from '../../../base/errors.ts';
import { at } from '../../../base/text.ts';
import { allShapes, lefShapes, marksOf, onLayer, rectsOf } from '../../../db/cell.ts';
import type { CellGeometry, Supply } from '../../../db/cell.ts';
import type { CellFeatures, ClosePair, Feature } from '../../../db/coloring.ts';
import { isLele, maskCount, reachOf } from '../../../db/rules.ts';
import type { ColorRules } from '../../../db/rules.ts';
import { between, boundsOf, centreOf, heightOf, meets, overlaps, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { overlapFinder } from '../../../geometry/rect-index.ts';
import { squaredClearance } from '../../../geometry/spacing.ts';
import type { Reach } from '../../../geometry/spacing.ts';
import { conflictEdges } from '../../../solve/graph/conflict-graph.ts';
import { fewestConflicts } from './conflicts.ts';
import type { FeatureGraph } from './conflicts.ts';
import { areCut, splitAtStitches, staleStitch } from './marks.ts';
import type { StitchedFeature } from './marks.ts';

const MAX_SHAPES = 5000;

/** A cell's features in both views together, which of them are close, and its PG type. */
export function analyseFeatures(cell: CellGeometry, rules: ColorRules): CellFeatures {
  const graph = featureGraph(cell, rules);
  const [conflictsSame, conflictsDiff] = [1, 2].map((power) => fewestConflicts(graph, { ground: 1, power }).conflicts);
  const pgType = conflictsSame === conflictsDiff ? 'free' : conflictsSame < conflictsDiff ? 'same' : 'diff';
  const { width, height } = cell;
  return { width, height, ...graph, conflictsSame, conflictsDiff, pgType, bottom: bottomSupply(cell) };
}

/** Two features are close if they are in reach and no cut separates them, or if a stitch joins them. */
export function featureGraph(cell: CellGeometry, rules: ColorRules): FeatureGraph {
  const [{ layer }, reach] = [rules, reachOf(rules)];
  const stitched = stitchedFeaturesOn(cell, layer);
  const [features, cuts] = [namedFeatures(cell, rules, stitched), isLele(rules) ? [] : marksOf(cell, 'cut')];
  const edges = conflictEdges(features, reach).sort((p, q) => p.b - q.b || p.a - q.a);
  const close = edges.flatMap(({ a, b }): ClosePair[] => {
    const where = stitched[a].stitches.find((stitch) => stitched[b].stitches.includes(stitch));
    if (where) return [{ a, b, distance: 0, where, stitch: true }];
    const pair = closePair(features, a, b, reach);
    return pair && !areCut(features[a].rects, features[b].rects, cuts, reach) ? [pair] : [];
  });
  return { maskCount: maskCount(rules), features, close };
}

function stitchedFeaturesOn(cell: CellGeometry, layer: string): StitchedFeature[] {
  const shapes = onLayer(allShapes(cell), layer);
  const slanted = shapes.find((shape) => shape.slanted);
  if (slanted) throw new UnsupportedCell(`it has a slanted shape on ${layer} at ${at(centreOf(slanted.rects[0]))}`);
  if (shapes.length > MAX_SHAPES) throw new UnsupportedCell(`it has more than ${MAX_SHAPES} shapes on ${layer}`);
  const stitches = marksOf(cell, 'stitch');
  const stitched = splitAtStitches(rectsOf(shapes), stitches);
  // A LEF figure has one mask, so none may run through a stitch.
  const crossed = stitches.find((stitch) => {
    const sides = stitched.filter((feature) => feature.stitches.includes(stitch));
    return onLayer(lefShapes(cell), layer).some((shape) => sides.every(({ core }) => meets(shape.rects, core)));
  });
  if (crossed) throw staleStitch(crossed);
  return stitched;
}

function namedFeatures(cell: CellGeometry, rules: ColorRules, stitched: readonly StitchedFeature[]): Feature[] {
  const { layer } = rules;
  const maskedUnder = overlapFinder(onLayer(allShapes(cell), layer).filter(({ mask }) => mask));
  const pinsUnder = overlapFinder(cell.pins.map((pin) => ({ ...pin, rects: rectsOf(onLayer(pin.shapes, layer)) })));
  const names = new Map<string, number>();
  return stitched.map(({ rects, core }) => {
    const pins = pinsUnder(rects);
    const supplies = unique(pins.flatMap(({ use }) => (use === 'signal' ? [] : [use])));
    if (supplies.length > 1) throw new UnsupportedCell(`its power and ground shapes touch on ${layer}`);
    const straps = strapsAmong(cell, rects, supplies.length > 0);
    const rail = straps.length > 0 ? (supplies[0] ?? supplyOver(cell, straps)) : undefined;

    const stem = pins.map((pin) => pin.name).join('+') || rail || 'obs';
    names.set(stem, (names.get(stem) ?? 0) + 1);
    const name = names.get(stem) === 1 && stem !== 'obs' ? stem : `${stem}#${names.get(stem)}`;
    const masks = unique(maskedUnder(core).map(({ mask }) => mask!));
    if (masks.length > 1 || masks[0] > maskCount(rules)) {
      const cause =
        masks.length > 1
          ? `masks ${masks.sort().join(' and ')} at once, and ${isLele(rules) ? 'marks no stitch there' : 'SADP allows no stitch'}`
          : `mask ${masks[0]}, and ${isLele(rules) ? `the rules have ${maskCount(rules)}` : 'SADP has two'}`;
      throw new UnsupportedCell(`the input gives ${name} ${cause}; --recolor replaces the masks`);
    }
    return { name, rects, rail, straps: rail ? straps : [], given: masks[0] };
  });
}

/** What spans the cell; or failing that, supply metal that runs from one side along the cell's top or bottom. */
function strapsAmong({ width, height }: CellGeometry, rects: readonly Rect[], isSupply: boolean): Rect[] {
  const spanning = rects.filter((rect) => rect[0] <= 0 && rect[2] >= width);
  if (spanning.length > 0 || !isSupply) return spanning;
  const atCorner = rects.filter(([x0, y0, x1, y1]) => (x0 <= 0 || x1 >= width) && (y0 <= 0 || y1 >= height));
  return atCorner.filter((rect) => widthOf(rect) > heightOf(rect));
}

/** Where the rails are on another layer, the straps under them are unnamed, but they too run along the row. */
function supplyOver(cell: CellGeometry, straps: readonly Rect[]): Supply | undefined {
  const over = supplyRects(cell).filter(({ rect }) => straps.some((strap) => overlaps(strap, rect)));
  const middle = centreOf(boundsOf(straps))[1];
  return minBy(over, ({ rect }) => Math.abs(centreOf(rect)[1] - middle))?.use;
}

const bottomSupply = (cell: CellGeometry): Supply =>
  minBy(supplyRects(cell), ({ rect }) => Math.abs(centreOf(rect)[1]))?.use ?? 'ground';

function supplyRects({ pins }: CellGeometry): { use: Supply; rect: Rect }[] {
  return pins.flatMap(({ use, shapes }) => (use === 'signal' ? [] : rectsOf(shapes).map((rect) => ({ use, rect }))));
}

function closePair(features: readonly Feature[], a: number, b: number, reach: Reach): ClosePair | undefined {
  let least = reach.distance ** 2;
  let where: Rect | undefined;
  for (const p of features[a].rects) {
    for (const q of features[b].rects) {
      const squared = squaredClearance(p, q, reach.clearance);
      if (squared < least) [least, where] = [squared, between(p, q)];
    }
  }
  return where && { a, b, distance: Math.sqrt(least), where };
}
