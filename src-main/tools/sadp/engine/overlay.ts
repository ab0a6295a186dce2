// Where the trim mask leaves too little room for its overlay error.
import { boundsOf, grow, translate } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingGroups } from '../../../geometry/rect-index.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import { piecesIn } from './violations.ts';

export interface Trimmed {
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
  const [mayMove, isAstray] = [grown(exposed, overlay), astrayFrom(metal)];
  return [
    [overlay, 0],
    [-overlay, 0],
    [0, overlay],
    [0, -overlay],
  ].flatMap(([dx, dy]) => {
    const moved = removed.map((rect) => translate(rect, dx, dy));
    const [gained, lost] = [subtract(unwanted, moved), intersect(metal, moved)];
    const opens = piecesIn(lost).filter(astrayFrom([...subtract(metal, lost), ...gained]));
    return [
      ...[...piecesIn(gained).filter(isAstray), ...opens].map(boundsOf),
      ...subtract(union(gained, lost), mayMove),
    ];
  });
}

/** A test of whether a piece touches several features of the region, or none. */
function astrayFrom(region: readonly Rect[]): (piece: readonly Rect[]) => boolean {
  const [index, owners] = [new RectIndex(region), new Int32Array(region.length)];
  touchingGroups(region).forEach((group, owner) => group.forEach((i) => (owners[i] = owner)));
  return (piece) => new Set(piece.flatMap((rect) => index.touching(rect).map((i) => owners[i]))).size !== 1;
}
