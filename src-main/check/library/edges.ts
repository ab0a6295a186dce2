// Whether the edge spacing table keeps the masks of every two cells apart, side by side in a row.
import { groupBy, unique } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import type { Cell, Supply } from '../../db/cell.ts';
import type { ColorRules } from '../../db/rules.ts';
import type { Site } from '../../db/technology.ts';
import type { CellViolation } from '../../db/violation.ts';
import { boundsOf, mergeIntervals } from '../../geometry/rect.ts';
import type { Interval, Rect } from '../../geometry/rect.ts';
import { covers, subtract } from '../../geometry/region.ts';
import { applyToRect } from '../../geometry/transform.ts';
import { bandOf, strapsOf } from '../cell/features.ts';
import type { Feature } from '../cell/features.ts';
import { clearanceOf } from '../layout/layer.ts';
import type { EdgeTable } from './edge-table.ts';
import { sidesOf } from './sides.ts';

/** Metal as a neighbour sees it: from its depth behind the side, on into the cell. */
interface EdgeShape {
  rect: Rect;
  mask: number;
  rail?: Supply;
  strap: boolean;
  cell: string;
  side: string;
}

interface Edge {
  cell: string;
  side: string;
  types: string[];
  shapes: EdgeShape[];
}

/**
 * Edges of the same types and straps keep the same distances, so each such group is compared with each other once, by
 * the shapes that lie nearest to the side. The work then grows with the cells and with the table, not with their pairs.
 */
export function checkEdgeSpacing(
  cells: readonly { cell: Cell; features: Feature[] }[],
  table: EdgeTable,
  site: Site,
  rules: ColorRules,
): CellViolation[] {
  const all = cells.flatMap(({ cell, features }) => edgesOf(cell, features, site.height, rules.sameMaskSpacing));
  const strapsKey = ({ shapes }: Edge): string[] =>
    shapes.flatMap(({ strap, rect, mask }) => (strap ? `${rect[1]} ${rect[3]} ${mask}` : []));
  const alike = groupBy(all, (edge) => [table.kindOf(edge.types), strapsKey(edge).sort()].join('\n'));
  const groups = [...alike.values()].map((edges) => {
    return { edges, types: edges[0].types, nearest: nearestShapes(edges.flatMap(({ shapes }) => shapes)) };
  });
  const leastDepth = groups.reduce((least, { nearest }) => Math.min(least, nearest.at(0)?.rect[0] ?? 0), 0);

  return groups.flatMap(({ edges, types, nearest }) => {
    const conflicting = groups
      .map((other) => ({ shapes: other.nearest, distance: table.leastDistance(types, other.types) }))
      .filter(({ distance }) => distance + 2 * leastDepth < rules.sameMaskSpacing)
      .filter(({ shapes, distance }) => firstConflict(nearest, shapes, distance, rules));
    return edges.flatMap(({ cell, side, shapes }) => {
      for (const other of conflicting) {
        const found = firstConflict(shapes, other.shapes, other.distance, rules);
        if (!found) continue;
        const message = `Its ${side} edge conflicts with the ${found.side} edge of ${found.cell} at ${nm(other.distance)}, which the edge spacing table allows.`;
        return [{ cell, other: found.cell, rule: 'edgeSpacing', layer: rules.layer, message, where: [] }];
      }
      return [];
    });
  });
}

/** From the side inwards, without those that lie behind others of their mask and kind. */
function nearestShapes(shapes: readonly EdgeShape[]): EdgeShape[] {
  const covered = new Map<string, Interval[]>();
  return shapes
    .toSorted((a, b) => a.rect[0] - b.rect[0])
    .filter(({ rect, mask, rail, strap }) => {
      const kind = `${mask} ${rail} ${strap}`;
      const spans = covered.get(kind) ?? [];
      if (spans.some(([lo, hi]) => lo <= rect[1] && rect[3] <= hi)) return false;
      covered.set(kind, mergeIntervals([...spans, [rect[1], rect[3]]]));
      return true;
    });
}

function edgesOf(cell: Cell, features: readonly Feature[], rowHeight: number, spacing: number): Edge[] {
  const shapes = features.flatMap(({ boxes, rects, masks: [mask], rail }) => {
    const straps = rail ? strapsOf(cell, boxes).map(bandOf) : [];
    return [
      ...unique(rects)
        .flatMap((rect) => subtract([rect], straps))
        .map((rect) => ({ rect, mask, rail, strap: false })),
      ...straps.map(([, y0, , y1]) => {
        const [x0, , x1] = boundsOf([[0, y0, cell.width, y1], ...rects.filter((rect) => rect[1] < y1 && rect[3] > y0)]);
        return { rect: [x0, y0, x1, y1] as const, mask, rail, strap: true };
      }),
    ];
  });
  return sidesOf(cell, rowHeight)
    .filter(({ kind }) => kind === 'row')
    .map(({ name, turn, types }) => ({
      cell: cell.name,
      side: name,
      types,
      shapes: shapes.flatMap((shape) => {
        const [depth, y0, , y1] = applyToRect(turn, shape.rect);
        const isNear = depth < spacing && y1 > -spacing && y0 < rowHeight + spacing;
        return isNear ? { ...shape, rect: [depth, y0, spacing, y1], cell: cell.name, side: name } : [];
      }),
    }));
}

/** The first shape of `b` that conflicts with one of `a`, or touches it. */
function firstConflict(a: EdgeShape[], b: EdgeShape[], distance: number, rules: ColorRules): EdgeShape | undefined {
  const near = withoutSharedStraps(a, b);
  return withoutSharedStraps(b, a).find(({ rect: [x0, y0, x1, y1], mask, rail, strap }) => {
    const mirrored: Rect = [-distance - x1, y0, -distance - x0, y1];
    return near.some(
      (other) =>
        !(rail && rail === other.rail) &&
        !(strap && other.strap) &&
        clearanceOf(mirrored, other.rect, rules.clearance) < (mask === other.mask ? rules.sameMaskSpacing : 1),
    );
  });
}

/** A strap that the other cell has too, on the same mask, adds no conflict to that cell's own. */
function withoutSharedStraps(own: readonly EdgeShape[], other: readonly EdgeShape[]): EdgeShape[] {
  const bands = (mask: number): Rect[] =>
    other.filter((shape) => shape.strap && shape.mask === mask).map(({ rect }) => bandOf(rect));
  return own.filter(({ strap, rect, mask }) => !strap || !covers(bands(mask), rect));
}
