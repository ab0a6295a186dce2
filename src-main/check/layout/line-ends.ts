// The room that the end of a wire needs: ENDOFLINE spacing, and EOLKEEPOUT.
import { nm } from '../../base/text.ts';
import type { LayerRules, LineEndRule } from '../../db/layer-rules.ts';
import type { Violation } from '../../db/violation.ts';
import { between, boundsOf, contains, cornersOf, overlaps, totalArea, touches } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import type { LayerLayout } from './layer.ts';

/** A side of a rectangle, by its place among the four numbers. */
type Side = 0 | 1 | 2 | 3;
const SIDES: readonly Side[] = [0, 1, 2, 3];

type EndRules = Pick<LayerRules, 'lineEnds' | 'keepOuts'>;

/** A box beside a line end, and what may not lie in it. */
export interface EndZone {
  shape: Rect;
  side: Side;
  box: Rect;
  /** Edges that face the end; only those that are shorter than `endWidth` and ends too; corners; or any metal. */
  bars: 'edges' | 'ends' | 'corners' | 'metal';
  endWidth: number;
  /** Ahead of the end. */
  length: number;
}

const sideLength = (rect: Rect, side: Side): number => (side % 2 === 0 ? rect[3] - rect[1] : rect[2] - rect[0]);
const opposite = (side: Side): Side => ((side + 2) % 4) as Side;

/** The box from `behind` a side to `ahead` of it, and from `low` before its one end to `high` past the other. */
function boxAt(rect: Rect, side: Side, behind: number, ahead: number, low: number, high = low): Rect {
  const from = rect[side] - (side < 2 ? ahead : behind);
  const to = rect[side] + (side < 2 ? behind : ahead);
  return side % 2 === 0 ? [from, rect[1] - low, to, rect[3] + high] : [rect[0] - low, from, rect[2] + high, to];
}

/** A side is a line end if it is shorter than `width`, and both its corners are convex. */
function isEnd(layout: LayerLayout, index: number, side: Side, width: number): boolean {
  const { shapes, firstShape, featureOfShape } = layout;
  const [shape, feature] = [shapes[index], featureOfShape[index]];
  if (sideLength(shape, side) >= width) return false;
  if (firstShape[feature + 1] - firstShape[feature] === 1) return true;
  const probe = boxAt(shape, side, 1, 1, 1);
  // The other arm of an L lies behind the side too, and hides neither of its corners.
  const goesOn = (other: Rect): boolean => overlaps(other, probe) && !contains(shape, between(other, probe));
  return !layout.shapesNear(probe).some((other) => goesOn(shapes[other]));
}

/** Of the shapes at these indices, or of all. */
export function* endZones(
  layout: LayerLayout,
  rules: EndRules = layout.layer.rules,
  indices: Iterable<number> = layout.shapes.keys(),
): Generator<EndZone> {
  const { lineEnds, keepOuts } = rules;
  const widest = Math.max(0, ...[...lineEnds, ...keepOuts].map(({ width }) => width));
  for (const index of widest > 0 ? indices : []) {
    const shape = layout.shapes[index];
    for (const side of SIDES) {
      if (!isEnd(layout, index, side, widest)) continue;
      const zone = (bars: EndZone['bars'], endWidth: number, back: number, length: number, wide: number): EndZone => {
        return { shape, side, bars, endWidth, length, box: boxAt(shape, side, back, length, wide) };
      };
      for (const rule of lineEnds) {
        const { width, spacing, within, endToEnd = 0 } = rule;
        if (sideLength(shape, side) >= width || !hasParallelEdges(layout, shape, side, rule)) continue;
        yield zone('edges', width, 0, spacing, within);
        if (endToEnd > spacing) yield zone('ends', width, 0, endToEnd, within);
      }
      for (const { width, backward, side: wide, forward, cornerOnly } of keepOuts)
        if (sideLength(shape, side) < width)
          yield zone(cornerOnly ? 'corners' : 'metal', width, backward, forward, wide);
    }
  }
}

function hasParallelEdges(
  layout: LayerLayout,
  shape: Rect,
  side: Side,
  { within, parallelEdge }: LineEndRule,
): boolean {
  if (!parallelEdge) return true;
  const own = -sideLength(shape, side);
  const beside = [
    boxAt(shape, side, parallelEdge.within, within, parallelEdge.spacing, own),
    boxAt(shape, side, parallelEdge.within, within, own, parallelEdge.spacing),
  ].filter((box) =>
    layout.shapesNear(box).some((i) => overlaps(layout.shapes[i], box) && !touches(layout.shapes[i], shape)),
  );
  return beside.length > Number(parallelEdge.twoEdges);
}

/** The part of a shape that lies in a zone against its rule, if any. `layout` has that shape, at `index`. */
function intrusion(zone: EndZone, layout: LayerLayout, index: number): Rect | undefined {
  const { shape, side, box, bars, endWidth } = zone;
  const other = layout.shapes[index];
  if (!overlaps(other, box) || touches(other, shape)) return undefined;
  const inside = between(other, box);
  if (bars === 'metal') return inside;
  if (bars === 'corners') {
    const isInside = ([x, y]: Point): boolean => box[0] < x && x < box[2] && box[1] < y && y < box[3];
    const isConvex = ([x, y]: Point): boolean => totalArea(layout.bareIn([x - 1, y - 1, x + 1, y + 1])) === 3;
    return cornersOf(other).some((corner) => isInside(corner) && isConvex(corner)) ? inside : undefined;
  }
  const facing = opposite(side);
  const isAhead = side < 2 ? other[facing] < shape[side] : other[facing] > shape[side];
  const isExposed = isAhead && layout.bareIn(boxAt(inside, facing, 0, 1, 0)).length > 0;
  return isExposed && (bars === 'edges' || isEnd(layout, index, facing, endWidth)) ? inside : undefined;
}

const BARRED = { edges: 'another edge', ends: 'another line end', corners: 'a corner', metal: 'other metal' };

const endRule = ({ bars }: EndZone): string => (bars === 'edges' || bars === 'ends' ? 'lineEnd' : 'lineEndKeepOut');

const endCause = (layer: string, { bars, length }: EndZone): string =>
  `A line end on ${layer} has ${BARRED[bars]} within the ${nm(length)} that it keeps clear`;

export function* lineEndViolations(
  layout: LayerLayout,
  rules?: EndRules,
  indices?: Iterable<number>,
): Generator<Violation> {
  for (const zone of endZones(layout, rules, indices)) {
    for (const index of layout.shapesNear(zone.box)) {
      const inside = intrusion(zone, layout, index);
      if (!inside) continue;
      const end = boxAt(zone.shape, zone.side, 0, 0, 0);
      yield layout.violation(endRule(zone), boundsOf([end, between(end, inside)]), endCause(layout.layer.name, zone));
    }
  }
}
