// The gaps that two cells need on any layer, whatever their masks: so that nothing shorts, and the LEF's rules hold.
import { groupBy, range } from '../../../base/collections.ts';
import { setIndices } from '../../../base/disjoint-sets.ts';
import { SIDES } from '../../../db/cell.ts';
import type { CellGeometry, Side, Supply } from '../../../db/cell.ts';
import type { CellEdges } from '../../../db/coloring.ts';
import type { AccessRules } from '../../../db/rules.ts';
import type { Site } from '../../../db/technology.ts';
import { heightOf, translate } from '../../../geometry/rect.ts';
import { ORIENTATIONS } from '../../../geometry/transform.ts';
import { cellsClash } from '../../../solve/clearance/abutment.ts';
import { metalOf, placeMetal } from '../../../solve/clearance/metal.ts';
import type { CellMetal } from '../../../solve/clearance/metal.ts';
import { Spacing } from '../../../solve/clearance/spacing.ts';
import type { SpacingTerms } from '../../../solve/clearance/spacing.ts';
import { wiringClashes, wiringReach } from '../../../solve/clearance/wiring.ts';

export interface SideGaps {
  /** For each cell, the class of each of its sides in each row. Sides of one class need the same gaps. */
  classes: CellEdges[];
  /** In sites, by class and class. */
  gaps: number[][];
  /** In sites, by class: a neighbour that does not abut must be at least this far away. */
  leastOpenGaps: number[];
}

type CellInRow = CellGeometry & { bottom: Supply };

export function sideGaps(
  cells: readonly CellInRow[],
  site: Site,
  terms: SpacingTerms,
  pinLayer: string,
  wiring?: AccessRules,
): SideGaps {
  const spacing = new Spacing(terms);
  const sides = cells.map((cell) => {
    const metal = metalOf(cell, spacing.names, pinLayer);
    return SIDES.map((side) => seenFromSide(cell, metal, side, site.height));
  });
  const all = sides.flat(2);
  // Each layer is taken alone, since far more sides are alike on one layer than on all.
  const groups = groupBy(spacing.names, (layer) => spacing.partnersOf(layer).length > 1 || layer);
  const tables = [...groups.values()].map((layers) => {
    const own = all.map((shapes) => shapes.filter(({ layer }) => layers.includes(layer)));
    const reach = spacing.reachAmong(own.flat());
    return layerGaps(own, reach, site, (a, b, dx) => cellsClash(spacing, a, b, [dx, 0], reach));
  });
  if (wiring) tables.push(...[wiring.via, wiring.access].map(({ layer }) => wiringGaps(all, layer, wiring, site)));
  const openGaps = all.map((shapes) => leastOpenGap(shapes, spacing, site));
  const { classes, examples } = classify(all.length, (i) =>
    [openGaps[i], ...tables.map((table) => table.classes[i])].join(),
  );
  const classOf = new Map(all.map((shapes, i) => [shapes, classes[i]]));
  const classed = (rows: CellMetal[][]): number[] => rows.map((shapes) => classOf.get(shapes)!);
  const gapOf = (i: number, j: number): number =>
    Math.max(0, ...tables.map((table) => table.gaps[table.classes[i]][table.classes[j]]));
  return {
    classes: sides.map(([left, right]) => ({ left: classed(left), right: classed(right) })),
    gaps: examples.map((i) => examples.map((j) => gapOf(i, j))),
    leastOpenGaps: examples.map((i) => openGaps[i]),
  };
}

/** Across a smaller gap, a supply strap that overhangs this side would leave a notch before one like it. */
function leastOpenGap(metal: readonly CellMetal[], spacing: Spacing, site: Site): number {
  const overhanging = metal.filter(({ strap, supply, rect }) => strap && supply && rect[0] < 0);
  const isTooNear = (strap: CellMetal, gap: number): boolean =>
    spacing.clash(placeMetal(strap, ORIENTATIONS.FN), { ...strap, rect: translate(strap.rect, gap * site.width, 0) });
  let gap = 1;
  while (overhanging.some((strap) => isTooNear(strap, gap))) gap++;
  return gap;
}

/** Of the numbers below `count`, those with equal keys form a class: the class of each, and the first of each class. */
function classify(count: number, keyOf: (index: number) => string): { classes: Int32Array; examples: number[] } {
  const groups = [...groupBy(range(count), keyOf).values()];
  return { classes: setIndices(groups, count), examples: groups.map(([first]) => first) };
}

/** The class of each side, and the gaps by class and class. */
interface LayerGaps {
  classes: Int32Array;
  gaps: number[][];
}

/** Promoted cells also keep the deck's rules between their coloured wires, and between their vias. */
function wiringGaps(sides: readonly CellMetal[][], layer: string, rules: AccessRules, site: Site): LayerGaps {
  const colored = sides.map((shapes) => shapes.filter((metal) => metal.layer === layer && metal.mask && !metal.strap));
  return layerGaps(colored, wiringReach(rules), site, (a, b, dx) =>
    a.some((p) => b.some((q) => wiringClashes(p, { ...q, rect: translate(q.rect, dx, 0) }, rules))),
  );
}

function layerGaps(
  sides: readonly CellMetal[][],
  reach: number,
  site: Site,
  clash: (a: CellMetal[], b: CellMetal[], dx: number) => boolean,
): LayerGaps {
  const isNear = nearTest(sides.flat(), reach, site.height);
  const near = sides.map((shapes) => shapes.filter(isNear).map(shortened));
  const byShapes = classify(near.length, (i) => JSON.stringify(near[i]));
  const distinct = byShapes.examples.map((i) => near[i]);

  const depths = distinct.map((shapes) => Math.min(reach, ...shapes.map(({ rect }) => rect[0])));
  const mirrored = distinct.map((shapes) => shapes.map((metal) => placeMetal(metal, ORIENTATIONS.FN)));
  const table = distinct.map(() => distinct.map(() => 0));
  distinct.forEach((shapes, i) => {
    for (let j = 0; j <= i; j++) {
      let gap = Math.max(0, Math.ceil((reach - depths[i] - depths[j]) / site.width));
      while (gap > 0 && !clash(mirrored[j], shapes, (gap - 1) * site.width)) gap--;
      table[i][j] = table[j][i] = gap;
    }
  });
  const { classes, examples } = classify(table.length, (i) => table[i].join());
  return {
    classes: byShapes.classes.map((i) => classes[i]),
    gaps: examples.map((i) => examples.map((j) => table[i][j])),
  };
}

/** For each row: the cell's shapes with this side at x = 0, the cell toward +x, and the row's ground rail at y = 0. */
function seenFromSide(cell: CellInRow, metal: readonly CellMetal[], side: Side, rowHeight: number): CellMetal[][] {
  const [xx, dx] = side === 'left' ? [1, 0] : [-1, cell.width];
  return range(Math.max(1, Math.ceil(cell.height / rowHeight))).map((row) => {
    const isTurned = (row % 2 === 1) === (cell.bottom === 'ground');
    const [yy, dy] = isTurned ? [-1, (row + 1) * rowHeight] : [1, -row * rowHeight];
    return metal.map((one) => placeMetal(one, [xx, 0, 0, yy, dx, dy]));
  });
}

/** Whether a shape comes near enough to its side to clash with some neighbour. */
function nearTest(all: readonly CellMetal[], reach: number, rowHeight: number): (metal: CellMetal) => boolean {
  const isInRow = ({ rect }: CellMetal): boolean => rect[3] > -reach && rect[1] < rowHeight + reach;
  const kinds = groupBy(all.filter(isInRow), ({ strap, supply }) => strap && supply !== undefined);
  const margin = (kinds.get(false) ?? []).reduce((least, { rect }) => Math.min(least, rect[0]), Infinity);
  const rails = [...groupBy(kinds.get(true) ?? [], ({ rect }) => rect.with(2, 0).join()).values()].map(
    ([{ rect }]) => rect,
  );
  return (metal) => {
    const [depth, y0, , y1] = metal.rect;
    const meetsRail = rails.some((rail) => depth + rail[0] < reach && rail[1] - reach < y1 && y0 < rail[3] + reach);
    return isInRow(metal) && (depth + margin < reach || meetsRail);
  };
}

/** How far a wire runs into its cell does not matter to the neighbour, and with it cut short more sides are alike. */
function shortened({ layer, rect, mask, ends, supply, strap }: CellMetal): CellMetal {
  const far = Math.min(rect[2], Math.max(0, rect[0]) + 2 * heightOf(rect));
  return {
    layer,
    rect: [rect[0], rect[1], far, rect[3]],
    mask,
    ends: far < rect[2] ? ends.filter((side) => side === 0) : ends.toSorted(),
    supply,
    strap,
  };
}
