// The gaps that two cells need on any layer, whatever their masks: so that nothing shorts, and the LEF's rules hold.
import { groupBy, range, remember } from '../../../base/collections.ts';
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
}

type Standing = CellGeometry & { bottom: Supply };

export function sideGaps(
  cells: readonly Standing[],
  site: Site,
  terms: SpacingTerms,
  pinLayer: string,
  wiring?: AccessRules,
): SideGaps {
  const spacing = new Spacing(terms);
  const fronts = cells.map((cell) => {
    const metal = metalOf(cell, spacing.names, pinLayer);
    return SIDES.map((side) => frontsOf(cell, metal, side, site.height));
  });
  const all = fronts.flat(2);
  // Each layer is worked alone, since far more sides are alike on one layer than on all.
  const groups = groupBy(spacing.names, (layer) => spacing.partnersOf(layer).length > 1 || layer);
  const tables = [...groups.values()].map((layers) => {
    const own = all.map((front) => front.filter(({ layer }) => layers.includes(layer)));
    const reach = spacing.reachAmong(own.flat());
    return layerGaps(own, reach, site, (a, b, dx) => cellsClash(spacing, a, b, [dx, 0], reach));
  });
  if (wiring) tables.push(...[wiring.via, wiring.access].map(({ layer }) => wiringGaps(all, layer, wiring, site)));
  const kinds = [...groupBy(all.keys(), (i) => tables.map(({ classes }) => classes[i]).join()).values()];
  const classOf = new Map(kinds.flatMap((members, kind) => members.map((i) => [all[i], kind])));
  const classed = (rows: CellMetal[][]): number[] => rows.map((front) => classOf.get(front)!);
  return {
    classes: fronts.map(([left, right]) => ({ left: classed(left), right: classed(right) })),
    gaps: kinds.map(([i]) =>
      kinds.map(([j]) => Math.max(0, ...tables.map(({ classes, gaps }) => gaps[classes[i]][classes[j]]))),
    ),
  };
}

interface LayerGaps {
  classes: number[];
  gaps: number[][];
}

/** Promoted cells also keep the deck's rules between their coloured wires, and between their vias. */
function wiringGaps(fronts: readonly CellMetal[][], layer: string, rules: AccessRules, site: Site): LayerGaps {
  const colored = fronts.map((front) => front.filter((metal) => metal.layer === layer && metal.mask && !metal.strap));
  return layerGaps(colored, wiringReach(rules), site, (a, b, dx) =>
    a.some((p) => b.some((q) => wiringClashes(p, { ...q, rect: translate(q.rect, dx, 0) }, rules))),
  );
}

function layerGaps(
  fronts: readonly CellMetal[][],
  reach: number,
  site: Site,
  clash: (a: CellMetal[], b: CellMetal[], dx: number) => boolean,
): LayerGaps {
  const isNear = nearTest(fronts.flat(), reach, site.height);
  const distinct: CellMetal[][] = [];
  const known = new Map<string, number>();
  const indices = fronts.map((front) => {
    const near = front.filter(isNear).map(shortened);
    return remember(known, JSON.stringify(near), () => distinct.push(near) - 1);
  });

  const depths = distinct.map((front) => Math.min(reach, ...front.map(({ rect }) => rect[0])));
  const mirrored = distinct.map((front) => front.map((metal) => placeMetal(metal, ORIENTATIONS.FN)));
  const table = distinct.map(() => distinct.map(() => 0));
  distinct.forEach((front, i) => {
    for (let j = 0; j <= i; j++) {
      let gap = Math.max(0, Math.ceil((reach - depths[i] - depths[j]) / site.width));
      while (gap > 0 && !clash(mirrored[j], front, (gap - 1) * site.width)) gap--;
      table[i][j] = table[j][i] = gap;
    }
  });
  const alike = [...groupBy(table.keys(), (i) => table[i].join()).values()];
  const classOf = new Map(alike.flatMap((members, kind) => members.map((i) => [i, kind])));
  return { classes: indices.map((i) => classOf.get(i)!), gaps: alike.map(([i]) => alike.map(([j]) => table[i][j])) };
}

/** For each row: the cell's shapes with this side at x = 0, the cell toward +x, and the row's ground rail at y = 0. */
function frontsOf(cell: Standing, metal: readonly CellMetal[], side: Side, rowHeight: number): CellMetal[][] {
  const [xx, dx] = side === 'left' ? [1, 0] : [-1, cell.width];
  return range(Math.max(1, Math.ceil(cell.height / rowHeight))).map((row) => {
    const isTurned = (row % 2 === 1) === (cell.bottom === 'ground');
    const [yy, dy] = isTurned ? [-1, (row + 1) * rowHeight] : [1, -row * rowHeight];
    return metal.map((one) => placeMetal(one, [xx, 0, 0, yy, dx, dy]));
  });
}

/** Whether a shape comes near enough to its side for any neighbour to trouble it. */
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

/** How far a wire runs into its cell is nothing to the neighbour, and without that more sides are alike. */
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
