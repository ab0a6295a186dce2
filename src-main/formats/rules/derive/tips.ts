// The room that a tip on the pin layer needs, where no deck says.
import type { CellGeometry } from '../../../db/cell.ts';
import { TIP_WIDTHS } from '../../../db/rules.ts';
import type { TipRules } from '../../../db/rules.ts';
import type { Layer } from '../../../db/technology.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { metalOf } from '../../../solve/clearance/metal.ts';
import type { Metal } from '../../../solve/clearance/metal.ts';

/** `fromLef` is what the layer's line-end rules ask. They are made for routers, so `rules` is no more than the cells keep. */
export function tipRulesOf(
  layer: Layer,
  cells: readonly CellGeometry[],
): Record<'rules' | 'fromLef', TipRules> | undefined {
  const { lineEnds, keepOuts } = layer.rules;
  if (lineEnds.length + keepOuts.length === 0) return undefined;
  const tipToSide = Math.max(
    layer.spacing ?? 0,
    ...lineEnds.map(({ spacing }) => spacing),
    ...keepOuts.map(({ forward, cornerOnly }) => (cornerOnly ? 0 : forward)),
  );
  const tipToTip = Math.max(
    tipToSide,
    ...lineEnds.map(({ endToEnd = 0 }) => endToEnd),
    ...keepOuts.map(({ forward }) => forward),
  );
  const rules = { tipToSide, tipToTip };
  const isTip = ({ rect, ends }: Metal, side: number): boolean =>
    ends.includes(side) && edgeLength(rect, side) <= TIP_WIDTHS * (layer.width ?? 0);
  for (const cell of cells) {
    const metal = metalOf(cell, new Set([layer.name]), layer.name);
    for (const one of metal) {
      for (const side of one.ends.filter((end) => isTip(one, end))) {
        for (const other of metal) {
          const gap = gapAhead(one.rect, side, other.rect);
          const key = isTip(other, (side + 2) % 4) ? 'tipToTip' : 'tipToSide';
          if (gap > 0) rules[key] = Math.min(rules[key], Math.max(gap, layer.spacing ?? 0));
        }
      }
    }
  }
  return { rules, fromLef: { tipToSide, tipToTip } };
}

export const edgeLength = (rect: Rect, side: number): number => rect[3 - (side % 2)] - rect[1 - (side % 2)];

/** Not above 0 unless the other lies straight ahead of that side. */
function gapAhead(rect: Rect, side: number, other: Rect): number {
  const across = 1 - (side % 2);
  if (other[across] >= rect[across + 2] || rect[across] >= other[across + 2]) return 0;
  return side < 2 ? rect[side] - other[side + 2] : other[side - 2] - rect[side];
}
