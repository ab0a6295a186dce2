// How far from an instance its shapes can cause a violation. This bounds every search for neighbours.
import { groupBy, maxOf, unique } from '../../../../base/collections.ts';
import { hasMasks } from '../../../../db/cell.ts';
import type { CellGeometry } from '../../../../db/cell.ts';
import { isSideways, isUpright } from '../../../../db/design.ts';
import { boundsOf } from '../../../../geometry/rect.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import type { Spacing } from '../../../../solve/clearance/spacing.ts';
import { stubsOf } from '../../../coloring/index.ts';
import type { LegalizeInput, Master } from '../input.ts';

type Drawn = Pick<CellGeometry, 'width' | 'height'> & { metal: CellMetal[] };

export interface Reach {
  /** Shapes this far apart break no rule. */
  reach: number;
  /** The furthest that a shape lies outside its cell, not counting the half of a rail that does. */
  overhang: number;
  /** Whether instances in different rows can break a rule. */
  crossesRows: boolean;
}

const isRail = ({ strap, supply }: CellMetal): boolean => strap && supply !== undefined;

/** For the spacing rules of the LEF. */
export function metalReach(cells: readonly Drawn[], spacing: Spacing): Reach {
  // Implants that span the cell are left to `Implants`.
  const isImplantBand = ({ layer, strap }: CellMetal): boolean =>
    strap && spacing.layers.get(layer)!.purpose === 'implant';
  const all = cells.flatMap((cell) => cell.metal.filter((one) => !isImplantBand(one)).map((one) => ({ ...one, cell })));
  const marginOf = ({ rect, cell }: (typeof all)[number]): number => Math.min(rect[1], cell.height - rect[3]);
  const overhang = maxOf(all, (one) =>
    Math.max(-one.rect[0], one.rect[2] - one.cell.width, isRail(one) ? 0 : -marginOf(one)),
  );
  const groups = groupBy(all, ({ layer }) => spacing.partnersOf(layer).length > 1 || layer);
  const crossesRows = [...groups.values()].some((shapes) => {
    const rails = shapes.filter((one) => isRail(one) && marginOf(one) <= 0);
    const bands = unique(
      rails.flatMap(({ rect, cell }) =>
        rect[1] <= 0 ? [-rect[1], rect[3]] : [rect[3] - cell.height, cell.height - rect[1]],
      ),
    );
    // If all masters have the same rail, centred on the row's edge, only the shapes beyond the rail can matter.
    if (bands.length > 1 || (rails.length > 0 && new Set(rails.map(({ cell }) => cell)).size < cells.length))
      return true;
    const others = shapes.filter(({ supply }) => !supply || rails.length === 0);
    const margin = others.reduce((least, one) => Math.min(least, marginOf(one)), Infinity);
    return margin + Math.min(margin, bands[0] ?? Infinity) < spacing.reachAmong(shapes);
  });
  return { reach: spacing.reachAmong(all), overhang, crossesRows };
}

/** For conflicts on the pin layer. */
export function colorReach(masters: readonly Master[], sameMaskSpacing: number): Reach {
  let overhang = 0;
  let margin = Infinity;
  const railShapes = new Set<string>();
  for (const { cell, coloring } of masters) {
    const features = coloring?.features ?? [];
    const [x0, , x1] = boundsOf(features.flatMap(({ rects }) => rects));
    overhang = Math.max(overhang, -x0, x1 - cell.width);
    for (const rect of features.flatMap(stubsOf)) margin = Math.min(margin, rect[1], cell.height - rect[3]);
    const [, bottom, , top] = boundsOf(features.flatMap(({ straps }) => straps));
    railShapes.add(`${bottom} ${top - cell.height}`);
  }
  // If all masters have the same rails, those of the next row add nothing to an instance's own.
  return { reach: sameMaskSpacing, overhang, crossesRows: railShapes.size > 1 || 2 * margin < sameMaskSpacing };
}

/** Whether a fixed instance is off the rows or oriented against its row, or a macro has masks. */
export function isIrregular({ design, masters, site, rules }: LegalizeInput): boolean {
  const rowAt = new Map(design.rows.filter(({ height }) => height === site.height).map((row) => [row.y, row]));
  return design.instances.some(({ master, fixed, orientation, y }) => {
    const { cell } = masters[master];
    if (!cell.inRows) return hasMasks(cell, rules.pins.layer);
    const row = rowAt.get(y);
    return fixed && (!row || isSideways(orientation) || isUpright(row.orientation) !== isUpright(orientation));
  });
}
