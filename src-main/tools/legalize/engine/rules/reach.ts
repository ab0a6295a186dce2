// How far the shapes of a design's masters can trouble their neighbours, by the LEF's rules.
import { groupBy, unique } from '../../../../base/collections.ts';
import type { CellGeometry } from '../../../../db/cell.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import type { Spacing } from '../../../../solve/clearance/spacing.ts';

type Drawn = Pick<CellGeometry, 'width' | 'height'> & { metal: CellMetal[] };

interface MetalReach {
  /** Shapes this far apart break no rule. */
  reach: number;
  /** The furthest that any lies outside its cell, the rails' width aside. */
  overhang: number;
  crossesRows: boolean;
}

const isRail = ({ strap, supply }: CellMetal): boolean => strap && supply !== undefined;

export function metalReach(cells: readonly Drawn[], spacing: Spacing): MetalReach {
  // The implants that run from side to side are followed along the row instead.
  const isFollowed = ({ layer, strap }: CellMetal): boolean =>
    strap && spacing.layers.get(layer)!.purpose === 'implant';
  const all = cells.flatMap((cell) => cell.metal.filter((one) => !isFollowed(one)).map((one) => ({ ...one, cell })));
  const marginOf = ({ rect, cell }: (typeof all)[number]): number => Math.min(rect[1], cell.height - rect[3]);
  const overhang = all.reduce(
    (most, one) => Math.max(most, -one.rect[0], one.rect[2] - one.cell.width, isRail(one) ? 0 : -marginOf(one)),
    0,
  );
  const groups = groupBy(all, ({ layer }) => spacing.partnersOf(layer).length > 1 || layer);
  const crossesRows = [...groups.values()].some((shapes) => {
    const rails = shapes.filter((one) => isRail(one) && marginOf(one) <= 0);
    const bands = unique(
      rails.flatMap(({ rect, cell }) =>
        rect[1] <= 0 ? [-rect[1], rect[3]] : [rect[3] - cell.height, cell.height - rect[1]],
      ),
    );
    // Where all cells have the same rail, centred on the border, the next row brings only what lies beyond that.
    if (bands.length > 1 || (rails.length > 0 && new Set(rails.map(({ cell }) => cell)).size < cells.length))
      return true;
    const others = shapes.filter(({ supply }) => !supply || rails.length === 0);
    const margin = others.reduce((least, one) => Math.min(least, marginOf(one)), Infinity);
    return margin + Math.min(margin, bands[0] ?? Infinity) < spacing.reachAmong(shapes);
  });
  return { reach: spacing.reachAmong(all), overhang, crossesRows };
}
