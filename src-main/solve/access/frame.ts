// The track frame: u runs along the access tracks and v across them, so one code path serves both directions.
import { trackPositions } from '../../db/rules.ts';
import type { AccessRules } from '../../db/rules.ts';
import { transpose } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';

export interface Frame {
  /** Takes a rectangle from cell coordinates to (u, v), or back. */
  turn: (rect: Rect) => Rect;
  /** The cell's extent along u. */
  extent: number;
  /** Positions along v, ascending. */
  tracks: number[];
  /** Half a via, and half the pin metal that it needs, along u and v. */
  halfCut: Point;
  halfPad: Point;
  /** How far a wire runs past its via's centre at the least. */
  reach: number;
}

export function frameOf(cell: { width: number; height: number }, rules: AccessRules): Frame {
  const { via, access } = rules;
  const horizontal = access.direction === 'horizontal';
  const inFrame = ([x, y]: Point): Point => (horizontal ? [x, y] : [y, x]);
  const [extent, breadth] = inFrame([cell.width, cell.height]);
  const halfCut = inFrame([via.size[0] / 2, via.size[1] / 2]);
  const enclosure = inFrame(via.pinEnclosure);
  return {
    turn: horizontal ? (rect) => rect : transpose,
    extent,
    tracks: trackPositions(rules, breadth),
    halfCut,
    halfPad: [halfCut[0] + enclosure[0], halfCut[1] + enclosure[1]],
    reach: halfCut[0] + via.wireEnclosure,
  };
}
