// The room that the end of a wire needs: ENDOFLINE spacing, and EOLKEEPOUT.
import { nm } from '../../base/text.ts';
import type { LayerRules, LineEndRule } from '../../db/layer-rules.ts';
import type { Violation } from '../../db/violation.ts';
import { between, boundsOf, contains, cornersOf, overlaps, totalArea, touches } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import type { LayerLayout } from './layer.ts';

/** The left, bottom, right or top edge of a rectangle, as an index into its four numbers. */
type Edge = 0 | 1 | 2 | 3;
const EDGES: readonly Edge[] = [0, 1, 2, 3];

type EndRules = Pick<LayerRules, 'lineEnds' | 'keepOuts'>;

/** The box that one rule keeps clear at a line end. */
interface EndZone {
  shape: Rect;
  edge: Edge;
  box: Rect;
  /** What may not lie in it: edges that face the end, facing line ends shorter than `endWidth`, corners, or any metal. */
  forbids: 'edges' | 'ends' | 'corners' | 'metal';
  endWidth: number;
  /** How far the box reaches ahead of the end. */
  length: number;
  /** The indices of the shapes around the end that do not touch its shape. Any that lie in the box are among them. */
  near: number[];
}

const edgeLength = (rect: Rect, edge: Edge): number => (edge % 2 === 0 ? rect[3] - rect[1] : rect[2] - rect[0]);
const opposite = (edge: Edge): Edge => ((edge + 2) % 4) as Edge;

/** The box from `behind` an edge to `ahead` of it, and from `low` before its one end to `high` past the other. */
function boxAt(rect: Rect, edge: Edge, behind: number, ahead: number, low: number, high = low): Rect {
  const from = rect[edge] - (edge < 2 ? ahead : behind);
  const to = rect[edge] + (edge < 2 ? behind : ahead);
  return edge % 2 === 0 ? [from, rect[1] - low, to, rect[3] + high] : [rect[0] - low, from, rect[2] + high, to];
}

/** An edge is a line end if it is shorter than `width`, and both its corners are convex. */
function isEnd(layout: LayerLayout, index: number, edge: Edge, width: number): boolean {
  const { shapes } = layout;
  const shape = shapes[index];
  if (edgeLength(shape, edge) >= width) return false;
  const probe = boxAt(shape, edge, 1, 1, 1);
  // The other arm of an L lies behind the edge too, and hides neither of its corners.
  const goesOn = (other: Rect): boolean => overlaps(other, probe) && !contains(shape, between(other, probe));
  return !layout.shapesTouching(index).some((other) => other !== index && goesOn(shapes[other]));
}

/** No rule looks farther from a line end. */
const reachOf = ({ lineEnds, keepOuts }: EndRules): number =>
  Math.max(
    ...lineEnds.flatMap(({ spacing, within, endToEnd = 0 }) => [spacing, within, endToEnd]),
    ...lineEnds.flatMap(({ parallelEdge }) => (parallelEdge ? [parallelEdge.spacing, parallelEdge.within] : [])),
    ...keepOuts.flatMap(({ backward, side, forward }) => [backward, side, forward]),
  );

/** Of the shapes at these indices, or of all. */
export function* endZones(
  layout: LayerLayout,
  rules: EndRules = layout.layer.rules,
  indices: Iterable<number> = layout.shapes.keys(),
): Generator<EndZone> {
  const { lineEnds, keepOuts } = rules;
  const widest = Math.max(0, ...[...lineEnds, ...keepOuts].map(({ width }) => width));
  const reach = reachOf(rules);
  for (const index of widest > 0 ? indices : []) {
    const shape = layout.shapes[index];
    for (const edge of EDGES) {
      if (!isEnd(layout, index, edge, widest)) continue;
      const around = layout.shapesNear(boxAt(shape, edge, reach, reach, reach));
      const near = around.filter((i) => !touches(layout.shapes[i], shape));
      const zone = (
        forbids: EndZone['forbids'],
        endWidth: number,
        back: number,
        length: number,
        wide: number,
      ): EndZone => {
        return { shape, edge, forbids, endWidth, length, near, box: boxAt(shape, edge, back, length, wide) };
      };
      const hasMetalIn = (box: Rect): boolean => near.some((i) => overlaps(layout.shapes[i], box));
      for (const rule of lineEnds) {
        const { width, spacing, within, endToEnd = 0 } = rule;
        if (edgeLength(shape, edge) >= width || !meetsParallelEdge(shape, edge, rule, hasMetalIn)) continue;
        yield zone('edges', width, 0, spacing, within);
        if (endToEnd > spacing) yield zone('ends', width, 0, endToEnd, within);
      }
      for (const { width, backward, side, forward, cornerOnly } of keepOuts)
        if (edgeLength(shape, edge) < width)
          yield zone(cornerOnly ? 'corners' : 'metal', width, backward, forward, side);
    }
  }
}

/** Whether the rule's PARALLELEDGE condition holds, or it has none. */
function meetsParallelEdge(
  shape: Rect,
  edge: Edge,
  { within, parallelEdge }: LineEndRule,
  hasMetalIn: (box: Rect) => boolean,
): boolean {
  if (!parallelEdge) return true;
  const own = -edgeLength(shape, edge);
  const beside = [
    boxAt(shape, edge, parallelEdge.within, within, parallelEdge.spacing, own),
    boxAt(shape, edge, parallelEdge.within, within, own, parallelEdge.spacing),
  ];
  return beside.filter(hasMetalIn).length > Number(parallelEdge.twoEdges);
}

/** What the shape at `index` has in a zone against its rule, if anything. */
function intrusion(zone: EndZone, layout: LayerLayout, index: number): Rect | undefined {
  const { shape, edge, box, forbids, endWidth } = zone;
  const other = layout.shapes[index];
  if (!overlaps(other, box)) return undefined;
  const inside = between(other, box);
  if (forbids === 'metal') return inside;
  if (forbids === 'corners') {
    const isInside = ([x, y]: Point): boolean => box[0] < x && x < box[2] && box[1] < y && y < box[3];
    const isConvex = ([x, y]: Point): boolean => totalArea(layout.bareIn([x - 1, y - 1, x + 1, y + 1])) === 3;
    return cornersOf(other).some((corner) => isInside(corner) && isConvex(corner)) ? inside : undefined;
  }
  const facing = opposite(edge);
  const isAhead = edge < 2 ? other[facing] < shape[edge] : other[facing] > shape[edge];
  const isExposed = isAhead && layout.bareIn(boxAt(inside, facing, 0, 1, 0)).length > 0;
  return isExposed && (forbids === 'edges' || isEnd(layout, index, facing, endWidth)) ? inside : undefined;
}

const FORBIDDEN = { edges: 'another edge', ends: 'another line end', corners: 'a corner', metal: 'other metal' };

export function* lineEndViolations(
  layout: LayerLayout,
  rules?: EndRules,
  indices?: Iterable<number>,
): Generator<Violation> {
  for (const zone of endZones(layout, rules, indices)) {
    for (const index of zone.near) {
      const inside = intrusion(zone, layout, index);
      if (!inside) continue;
      const end = boxAt(zone.shape, zone.edge, 0, 0, 0);
      const rule = zone.forbids === 'edges' || zone.forbids === 'ends' ? 'lineEnd' : 'lineEndKeepOut';
      const message = `A line end on ${layout.layer.name} has ${FORBIDDEN[zone.forbids]} within the ${nm(zone.length)} that it keeps clear`;
      yield layout.violation(rule, boundsOf([end, between(end, inside)]), message);
    }
  }
}
