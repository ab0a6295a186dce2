// Whether any two cells short or break a rule where they may meet: side by side, or back to back across a rail.
// Libraries have few different shapes near their outlines, so those are paired, and not the cells.
import { groupBy, minBy, range, remember } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import type { Cell, Supply } from '../../db/cell.ts';
import type { Rules } from '../../db/rules.ts';
import type { Layer, Site } from '../../db/technology.ts';
import type { CellViolation, Violation } from '../../db/violation.ts';
import { boundsOf, grow, overlaps, touches } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { applyToRect, compose, IDENTITY, invert } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';
import { accessReach, viaViolation, wireViolation } from '../cell/access-rules.ts';
import type { BrokenRule } from '../cell/access-rules.ts';
import type { CellBox, CellStack } from '../cell/stack.ts';
import { LayerLayout } from '../layout/layer.ts';
import type { NetBox } from '../layout/layer.ts';
import { endZones } from '../layout/line-ends.ts';
import { spacingReach } from '../layout/spacing.ts';
import { layerViolations } from '../layout/stack.ts';
import type { EdgeTable } from './edge-table.ts';
import { sidesOf } from './sides.ts';
import type { CellSide } from './sides.ts';

/** A maximal rectangle near a side of a cell. `rect` and `zone` are turned with that side, so that x is the depth into the cell. */
interface BorderShape {
  cell: Cell;
  side: CellSide;
  layout: LayerLayout<CellBox>;
  feature: number;
  rect: Rect;
  /** The box that its rules may keep clear. */
  zone: Rect;
  supply?: Supply;
  /** By feature, for all of the cell's layer. */
  supplies: ReadonlyMap<number, Supply>;
  /** Only on the via and access layers: the masks of the pin layer have their own check. */
  mask?: number;
}

type PairViolation = Pick<CellViolation, 'rule' | 'message' | 'other'>;

/** The numbers of the nets in the layout of a pair. */
const NETS = { power: 0, ground: 1, own: 2, other: 3 };

/** Rules that one cell cannot break by standing beside another. */
const OF_ONE_FEATURE = ['width', 'area', 'maxWidth', 'enclosedArea'];

export function checkNeighbours(
  cells: readonly { cell: Cell; stack: CellStack }[],
  table: EdgeTable,
  site: Site,
  rules: Rules,
): CellViolation[] {
  const byLayer = groupBy(
    cells.flatMap(({ cell, stack }) => stack.layouts.map((layout) => ({ cell, stack, layout }))),
    ({ layout }) => layout.layer.name,
  );
  return [...byLayer.values()].flatMap((drawn) => {
    const { layer } = drawn[0].layout;
    if (layer.type === 'other') return [];
    const shapes = borderShapesOf(drawn, site, rules);
    const violations = [...groupBy(shapes, ({ side }) => side.kind).values()].flatMap((alike) =>
      violationsAmong(alike, table, site, rules),
    );
    return [...groupBy(violations, ({ cell, side, rule }) => `${cell.name} ${side.name} ${rule}`).values()].map(
      ([{ cell, other, side, rule, message, rect }]) => {
        const where = [applyToRect(invert(side.turn), rect)];
        return { cell: cell.name, other, rule, layer: layer.name, message, where };
      },
    );
  });
}

function borderShapesOf(
  drawn: readonly { cell: Cell; stack: CellStack; layout: LayerLayout<CellBox> }[],
  site: Site,
  rules: Rules,
): BorderShape[] {
  const all = drawn.flatMap(({ cell, stack, layout }) => {
    const supplies = new Map(
      stack.nets.flatMap(({ features, supply }) =>
        features.flatMap((own) => (supply && own.layout === layout ? [[own.feature, supply] as const] : [])),
      ),
    );
    const isMasked = [rules.via.layer, rules.access.layer].includes(layout.layer.name);
    const ends = groupBy(endZones(layout), ({ shape }) => shape);
    const sides = sidesOf(cell, site.height);
    return layout.shapes.flatMap((shape, i) => {
      const feature = layout.featureOfShape[i];
      const boxes = layout.boxesOf(feature);
      const mask = isMasked ? boxes.find((box) => box.mask)?.mask : undefined;
      const reach = Math.max(1, ownReach(layout.layer, shape), mask ? accessReach(rules) : 0);
      const zone = boundsOf([grow(shape, reach), ...(ends.get(shape) ?? []).map(({ box }) => box)]);
      const supply = supplies.get(feature);
      // In a tall cell, the edge types of one row say nothing of the shapes in another.
      const isBy = ({ kind, turn }: CellSide): boolean =>
        kind !== 'row' || overlaps(applyToRect(turn, zone), [-Infinity, 0, Infinity, site.height]);
      return sides
        .filter(isBy)
        .map((side) => ({ cell, side, layout, feature, supplies, rect: shape, zone, supply, mask }));
    });
  });
  const depthOf = ({ side }: BorderShape, rect: Rect): number => applyToRect(side.turn, rect)[0];
  const leastOf = (key: 'rect' | 'zone'): number =>
    all.reduce((least, border) => Math.min(least, depthOf(border, border[key])), Infinity);
  const [leastDepth, leastZone] = [leastOf('rect'), leastOf('zone')];
  // Only those that can reach a shape of another cell, or be reached by one.
  return all
    .filter((border) => depthOf(border, border.zone) < -leastDepth || depthOf(border, border.rect) < -leastZone)
    .map((border) => ({
      ...border,
      rect: applyToRect(border.side.turn, border.rect),
      zone: applyToRect(border.side.turn, border.zone),
    }));
}

const ownReach = ({ rules }: Layer, shape: Rect): number =>
  rules.cutSpacings.reduce((most, { spacing }) => Math.max(most, spacing), spacingReach(rules, shape));

/** The same for shapes that no neighbour can tell apart. Across a rail cells meet at any site, so only the offset in a site counts. */
function outwardKey({ rect, zone, supply, mask, side }: BorderShape, site: Site): string {
  const long = 4 * site.height;
  const isInRow = side.kind === 'row';
  const [from, length] = [isInRow ? rect[1] : rect[1] % site.width, rect[3] - rect[1]];
  // The length of a rail does not matter.
  const size = supply && isInRow ? [length] : supply && length >= site.width ? [] : [length, rect[2] - rect[0]];
  const clear = [rect[0] - zone[0], rect[1] - zone[1], zone[3] - rect[3]];
  return [rect[0], from, size.map((side) => Math.min(side, long)), clear, supply, mask].join();
}

/** A violation is listed under the cell whose shape reaches further out. Rails must reach the outline, so they rank last. */
const protrusionOf = ({ rect, supply }: BorderShape): number => (supply ? -Infinity : -rect[0]);

function violationsAmong(
  shapes: readonly BorderShape[],
  table: EdgeTable,
  site: Site,
  rules: Rules,
): (BorderShape & PairViolation)[] {
  // Grouped by how they look from outside, and then by their edge types.
  const kinds = [...groupBy(shapes, (border) => outwardKey(border, site)).values()].map((alike) => [
    ...groupBy(alike, ({ side }) => table.kindOf(side.types)).values(),
  ]);
  const isInRow = shapes[0].side.kind === 'row';
  const span = (rect: Rect): Rect => (isInRow ? rect : [rect[0], 0, rect[2], 0]);
  const extents = new RectIndex(kinds.map(([[{ zone }]]) => span(zone)));
  return kinds.flatMap((typed, i) => {
    const [x0, y0, x1, y1] = extents.rects[i];
    const near = extents.touching([-x1, y0, -x0, y1]).sort((a, b) => a - b);
    const known = new Map<string, BrokenRule[]>();
    return typed.flatMap((owners) => {
      const [own] = owners;
      const found = new Map<string, PairViolation>();
      for (const j of near) {
        if (protrusionOf(own) < protrusionOf(kinds[j][0][0])) continue;
        if (own.zone[0] + kinds[j][0][0].rect[0] >= 0 && own.rect[0] + kinds[j][0][0].zone[0] >= 0) continue;
        const distanceTo = ([{ side }]: BorderShape[]): number => table.leastDistance(own.side.types, side.types);
        const others = minBy(kinds[j], distanceTo)!;
        const [other, distance] = [others[0], distanceTo(others)];
        const how = distance > 0 ? `, ${nm(distance)} away as the edge spacing table allows` : '';
        const broken = remember(known, `${j} ${distance}`, () => brokenRules(own, other, distance, site, rules));
        for (const { rule, message: cause } of broken) {
          const message = `the ${other.side.name} edge of ${other.cell.name}${how}: ${cause}.`;
          if (!found.has(rule)) found.set(rule, { rule, message, other: other.cell.name });
        }
      }
      return [...found.values()].flatMap(({ message, ...rest }) =>
        owners.map((owner) => ({ ...owner, ...rest, message: `With its ${owner.side.name} edge at ${message}` })),
      );
    });
  });
}

const isOneSupply = (a: BorderShape, b: BorderShape): boolean => a.supply !== undefined && a.supply === b.supply;

/** The ways to lay the other side against this one, with the two shapes near each other. */
function abutments(own: BorderShape, other: BorderShape, distance: number, { width }: Site): Transform[] {
  if (own.side.kind === 'row') return [[-1, 0, 0, 1, -distance, 0]];
  // The rail lies between the stubs of two rows.
  if (isOneSupply(own, other) && Math.max(own.rect[0], other.rect[0]) <= 0) return [];
  const reach = Math.max(own.zone[3] - own.rect[3], own.rect[1] - own.zone[1], other.zone[3] - other.rect[3]);
  return [1, -1].flatMap((flip) => {
    const [, lo, , hi] = applyToRect([1, 0, 0, flip, 0, 0], other.rect);
    const first = Math.ceil((own.rect[1] - reach - hi) / width);
    const last = Math.floor((own.rect[3] + reach - lo) / width);
    return range(last - first + 1).map((i): Transform => [-1, 0, 0, flip, 0, (first + i) * width]);
  });
}

function brokenRules(own: BorderShape, other: BorderShape, distance: number, site: Site, rules: Rules): BrokenRule[] {
  return abutments(own, other, distance, site).flatMap((abutment) => {
    const [rect, zone] = [other.rect, other.zone].map((turned) => applyToRect(abutment, turned));
    if (!overlaps(own.zone, rect) && !overlaps(zone, own.rect)) return [];
    if (isOneSupply(own, other) && own.layout.layer.type !== 'cut' && touches(own.rect, rect)) return [];
    return (
      violationBetween(own, other, compose(invert(own.side.turn), compose(abutment, other.side.turn)), rules) ?? []
    );
  });
}

/** `place` takes the other cell into the coordinates of this one. */
function violationBetween(
  own: BorderShape,
  other: BorderShape,
  place: Transform,
  rules: Rules,
): BrokenRule | undefined {
  const { layer, clearance } = own.layout;
  const ours = own.layout.shapesOf(own.feature);
  const theirs = other.layout.shapesOf(other.feature).map((rect) => applyToRect(place, rect));
  const isOneNet = isOneSupply(own, other);
  const isJoined = ours.some((a) => theirs.some((b) => touches(a, b)));
  if (isJoined && !isOneNet) return { rule: 'short', message: `two nets touch on ${layer.name}` };

  // The rails of both are there too, and join what lies on them.
  const rails = ({ layout, supplies }: BorderShape, turn: Transform): NetBox[] =>
    [...supplies].flatMap(([feature, supply]) =>
      layout.shapesOf(feature).map((rect) => ({ rect: applyToRect(turn, rect), net: NETS[supply] })),
    );
  const boxes = [
    ...ours.map((rect) => ({ rect, net: NETS[own.supply ?? 'own'] })),
    ...theirs.map((rect) => ({ rect, net: NETS[other.supply ?? 'other'] })),
  ].concat(rails(own, IDENTITY), rails(other, place));
  const isBetween = ({ where }: Violation): boolean =>
    [ours, theirs].every((rects) => rects.some((rect) => touches(rect, boundsOf(where))));
  const violation = layerViolations(new LayerLayout(layer, clearance, boxes)).find(
    (found) => !OF_ONE_FEATURE.includes(found.rule) && isBetween(found),
  );
  if (violation)
    return { rule: violation.rule, message: violation.message.replace(/^(A|Cuts) /, (word) => word.toLowerCase()) };
  if (!own.mask || !other.mask || (isJoined && layer.type !== 'cut')) return undefined;
  const a = { rect: boundsOf(ours), mask: own.mask };
  const b = { rect: boundsOf(theirs), mask: other.mask };
  return layer.type === 'cut' ? viaViolation(a, b, rules) : wireViolation(a, b, rules);
}
