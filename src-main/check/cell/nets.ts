// Shorts and opens within a cell.
import { minBy, pairs, unique } from '../../base/collections.ts';
import { at, listOf } from '../../base/text.ts';
import type { CellGeometry, Pin } from '../../db/cell.ts';
import type { Violation } from '../../db/violation.ts';
import { between, boundsOf, centreOf, heightOf, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { closest } from '../layout/layer.ts';
import type { CellFeature, CellNet, CellStack } from './stack.ts';

/** Pins of one name may be joined. So may two of one supply, such as a rail and a well's. */
const netName = ({ name, use }: Pin): string => (use === 'signal' ? name : ` ${use}`);

export function cellShorts({ nets }: CellStack): Violation[] {
  return nets.flatMap(({ features, pins }) => {
    const touching = features.flatMap(shortsIn);
    if (unique(pins.map(netName)).length < 2) return touching;
    const where = touching.length > 0 ? touching.flatMap(({ where }) => where) : cutsOf(features);
    const { layer } = touching.at(0) ?? { layer: features[0].layout.layer.name };
    const names = pins.map(({ name }) => name).sort();
    const message = `Short between ${listOf(names, 6)} at ${at(centreOf(where[0]))}.`;
    return [{ rule: 'short', layer, message, where }];
  });
}

/** Where a pin touches another, or an obstruction: a wire that the LEF does not count as that pin. */
function shortsIn({ layout, feature }: CellFeature): Violation[] {
  const { name: layer, type } = layout.layer;
  const boxes = type === 'other' ? [] : layout.boxesOf(feature);
  if (unique(boxes.flatMap(({ pin, isObstruction }) => (pin ? netName(pin) : isObstruction ? '' : []))).length < 2)
    return [];
  const contacts = boxes.flatMap(({ pin, rect }) =>
    layout
      .boxesNear(rect)
      .map((i) => layout.boxes[i])
      .filter((other) => pin && (other.pin ? netName(other.pin) > netName(pin) : other.isObstruction))
      .map((other) => ({ pin: pin!, where: between(rect, other.rect) })),
  );
  const where = contacts.length > 0 ? contacts.map(({ where }) => where) : [boundsOf(layout.shapesOf(feature))];
  const { name } = contacts.at(0)?.pin ?? boxes.find(({ pin }) => pin)!.pin!;
  const message = `Short between ${name} and an obstruction on ${layer} at ${at(centreOf(where[0]))}.`;
  return [{ rule: 'short', layer, message, where }];
}

const cutsOf = (features: readonly CellFeature[]): Rect[] =>
  features.flatMap(({ layout, feature }) => (layout.layer.type === 'cut' ? layout.shapesOf(feature) : []));

/** Whether the islands of a pin's metal meet below it, as on one gate. */
export type Junction = 'joined' | 'apart' | 'unknown';

/** `unproved` are the pins that may be joined below the metal, and so are no violation. */
export function cellOpens(
  cell: CellGeometry,
  { nets }: CellStack,
  junctionOf: (pin: Pin, islands: Rect[][]) => Junction,
): { violations: Violation[]; unproved: string[] } {
  const unproved: string[] = [];
  const violations = cell.pins.flatMap((pin): Violation[] => {
    if (pin.use === 'signal' && pin.shapes.every(({ rects }) => rects.length === 0))
      return [{ rule: 'open', layer: '', message: `Pin ${pin.name} has no shape.`, where: [] }];
    const islands = nets.filter(({ pins }) => pins.includes(pin)).map((net) => islandOf(net, pin));
    const breaks = [...pairs(islands)].filter(([a, b]) => pin.use === 'signal' || isBreak(a, b, cell));
    const rects = islands.map((island) => island.rects);
    const junction = breaks.length === 0 ? 'joined' : junctionOf(pin, rects);
    if (junction === 'unknown') unproved.push(pin.name);
    if (junction !== 'apart') return [];
    const gaps = breaks.map(([a, b]) => closest(a.rects, b.rects));
    const { gap } = minBy(gaps, ({ distance }) => distance)!;
    const message = `${pin.name} is split into ${islands.length} parts, at ${at(centreOf(gap))}.`;
    return [{ rule: 'split', layer: islands[0].layer, message, where: [gap] }];
  });
  return { violations, unproved };
}

/** Metal of a pin that is joined within the cell's routing layers. */
interface Island {
  layer: string;
  rects: Rect[];
}

function islandOf({ features }: CellNet, pin: Pin): Island {
  const own = features.filter(({ layout, feature }) => layout.boxesOf(feature).some((box) => box.pin === pin));
  return { layer: own[0].layout.layer.name, rects: own.flatMap(({ layout, feature }) => layout.shapesOf(feature)) };
}

/** A supply may have a rail in each row and on several layers, which the grid joins. But no island may be cut off. */
function isBreak(a: Island, b: Island, { width, height }: CellGeometry): boolean {
  const [p, q] = [boundsOf(a.rects), boundsOf(b.rects)];
  const isRail = (rect: Rect): boolean => rect[0] <= 0 && rect[2] >= width;
  const isInside = (rect: Rect): boolean => rect[1] > 0 && rect[3] < height && !isRail(rect);
  const isLevel = a.layer === b.layer && p[1] < q[3] && q[1] < p[3];
  const isStrap = (rect: Rect): boolean => heightOf(rect) >= height && widthOf(rect) < width;
  return isInside(p) || isInside(q) || (isLevel && !(isRail(p) && isRail(q)) && !(isStrap(p) && isStrap(q)));
}
