import type { AccessPattern, PatternVia } from '../../../db/access.ts';
import { isOnRail, mapShapes } from '../../../db/cell.ts';
import type { CellGeometry, Shape } from '../../../db/cell.ts';
import { paintLayer } from '../../../db/paint.ts';
import type { AccessRules } from '../../../db/rules.ts';

/** The access pattern that becomes part of a cell. */
export interface Promotion {
  pattern: AccessPattern;
  /** Its place among the cell's stored patterns, if it is one of them. */
  index?: number;
  /** The metal around each new via, where the LEF's via is broader than a wire. */
  pads: PatternVia[];
}

/** The vias and wires of a pattern that the cell lacks, or has shorter. */
export function additionsOf({ vias, wires }: AccessPattern): Pick<AccessPattern, 'vias' | 'wires'> {
  return {
    vias: vias.filter(({ own }) => !own),
    wires: wires.filter(({ own, rect, needed }) => !own || rect.join() !== needed.join()),
  };
}

/** The cell with a pattern's vias and wires as part of its pins, its own wires extended, and all of them on masks. */
export function promote<T extends CellGeometry>(cell: T, { pattern, pads }: Promotion, rules: AccessRules): T {
  const { vias, wires } = additionsOf(pattern);
  const { via, access } = rules;
  const added = [
    ...vias.map((shape) => ({ ...shape, layer: via.layer })),
    ...[...wires, ...pads].map((shape) => ({ ...shape, layer: access.layer })),
  ];
  const shapesOf = (shapes: typeof added): Shape[] => shapes.map(({ layer, rect }) => ({ layer, rects: [rect] }));
  const lef = mapShapes({ ...cell, layout: undefined }, (shapes, pin) => [
    ...shapes,
    ...shapesOf(added.filter((shape) => shape.pin === (pin?.name ?? null))),
  ]);
  const grown = { ...lef, layout: cell.layout && [...cell.layout, ...shapesOf(added)] };
  return paintWiring(grown, pattern, rules, [via.layer, access.layer]);
}

/** The cell with its vias and wires, on those of the two layers that are named, on the pattern's masks. */
export function paintWiring<T extends CellGeometry>(
  cell: T,
  pattern: AccessPattern,
  rules: AccessRules,
  layers: readonly string[],
): T {
  return layers.reduce((painted, layer) => {
    // The next row shares a via on a rail, at any site, so no mask of one cell's choosing suits it.
    const shapes =
      layer === rules.via.layer ? pattern.vias.filter(({ rect }) => !isOnRail(rect, cell.height)) : pattern.wires;
    const paints = shapes.map(({ rect, mask }) => ({ rects: [rect], mask }));
    return paintLayer(painted, layer, paints);
  }, cell);
}
