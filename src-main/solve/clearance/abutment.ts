// Whether the shapes of two cells short, or break a rule of the LEF.
import { between, hasArea, touches, translate } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { covers } from '../../geometry/region.ts';
import type { CellMetal } from './metal.ts';
import type { Spacing } from './spacing.ts';

/** Whether the rectangle's y range is within the strap's. It then comes no nearer to anything than the strap does. */
export const liesAlong = (rect: Rect, strap: Rect, dy = 0): boolean =>
  strap[1] <= rect[1] + dy && rect[3] + dy <= strap[3];

/** Whether this is a supply strap that a strap of the other cell continues. */
const isContinued = ({ strap, layer, supply, rect }: CellMetal, other: readonly CellMetal[], dy: number): boolean =>
  strap &&
  supply !== undefined &&
  other.some((own) => own.strap && own.supply === supply && own.layer === layer && liesAlong(rect, own.rect, dy));

/** `b` is placed at (dx, dy) from `a`. Shapes that are `reach` apart break no rule. */
export function cellsClash(
  spacing: Spacing,
  a: readonly CellMetal[],
  b: readonly CellMetal[],
  [dx, dy]: Point,
  reach: number,
): boolean {
  const isExcused = (p: CellMetal, q: CellMetal): boolean => {
    // The legaliser follows the implants that run from side to side along the whole row.
    if (spacing.layers.get(p.layer)!.purpose === 'implant') return (p.strap && q.strap) || touches(p.rect, q.rect);
    if (p.supply === undefined || p.supply !== q.supply) return false;
    const gap = between(p.rect, q.rect);
    const around = [...rectsOn(a, p.layer), ...rectsOn(b, p.layer).map((rect) => translate(rect, dx, dy))];
    return touches(p.rect, q.rect) || (hasArea(gap) && covers(around, gap));
  };
  for (const p of a) {
    if (isContinued(p, b, -dy)) continue;
    const r = p.rect;
    for (const q of b) {
      const s = q.rect;
      if (Math.max(s[0] + dx - r[2], r[0] - s[2] - dx, s[1] + dy - r[3], r[1] - s[3] - dy) >= reach) continue;
      const isOneRail = p.supply !== undefined && p.supply === q.supply && (p.strap || q.strap);
      if (isOneRail || !spacing.partnersOf(p.layer).includes(q.layer) || isContinued(q, a, dy)) continue;
      const moved = { ...q, rect: translate(s, dx, dy) };
      if (spacing.clash(p, moved) && !isExcused(p, moved)) return true;
    }
  }
  return false;
}

const rectsOn = (metal: readonly CellMetal[], layer: string): Rect[] =>
  metal.flatMap((one) => (one.layer === layer ? [one.rect] : []));
