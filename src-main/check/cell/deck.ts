// One cell against the rules of the deck: on its pin layer, its vias and its access layer.
import { at } from '../../base/text.ts';
import { allShapes, isOnRail } from '../../db/cell.ts';
import type { Cell, CellGeometry } from '../../db/cell.ts';
import { ruleLayers } from '../../db/rules.ts';
import type { AccessRules, Rules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, centreOf, grow, heightOf, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { subtract } from '../../geometry/region.ts';
import { checkVias, checkWires, isWire, measure, trackParity } from './access-rules.ts';
import type { ColoredRect } from './access-rules.ts';
import { checkColoring } from './coloring.ts';
import type { ColoringVerdict } from './coloring.ts';
import { featuresOn, maskViolations } from './features.ts';
import type { Box, Feature } from './features.ts';
import type { CellLayoutVerdict } from './layout.ts';
import { cutViolations } from './trim-cuts.ts';

export interface CellVerdict extends ColoringVerdict {
  /** It has access-layer shapes without masks, whose line ends are the router's to finish and are not checked. */
  hasUncoloredWires: boolean;
  /** The mask that its wires imply for its first track. */
  firstTrackMask?: number;
}

export type CheckedCell = CellVerdict & CellLayoutVerdict & { cell: Cell };

/** The pin layer must be coloured. The via and access layers are checked in full once any of their shapes is. */
export function checkCell(cell: CellGeometry, rules: Rules, allowStitches = false): CellVerdict {
  const slanted = allShapes(cell).find(
    (shape) =>
      shape.slanted && (shape.layer === rules.pins.layer || (shape.mask && ruleLayers(rules).includes(shape.layer))),
  );
  if (slanted) {
    const message = `A slanted shape on ${slanted.layer} at ${at(centreOf(slanted.rects[0]))} keeps the cell from being checked.`;
    const violations = [{ rule: 'unchecked', layer: slanted.layer, message, where: slanted.rects }];
    return { violations, features: [], stitches: 0, hasUncoloredWires: false };
  }
  const coloring = checkColoring(cell, rules.pins, allowStitches);
  const wiring = checkWiring(cell, rules);
  const violations = [...coloring.violations, ...cutViolations(cell, rules.pins), ...wiring.violations];
  return { ...coloring, ...wiring, violations };
}

export function checkWiring(cell: CellGeometry, rules: AccessRules): Omit<CellVerdict, 'features' | 'stitches'> {
  const [cuts, drawn] = [rules.via.layer, rules.access.layer].map((layer) => featuresOn(cell, layer));
  // A via on a rail is shared with the next row, and is coloured with the design.
  const vias = cuts.filter(({ bounds, masks }) => masks.length > 0 || !isOnRail(bounds, cell.height));
  const metal = drawn.map((feature) => withoutPads(feature, vias, rules));
  const anyMask = (features: Feature[]): boolean => features.some(({ masks }) => masks.length > 0);
  const placed = (features: Feature[]): ColoredRect[] =>
    features.map(({ bounds, masks }) => ({ rect: bounds, mask: masks[0] }));
  const wires = metal.filter((feature) => isWire(feature.rects, feature.bounds, cell, rules));
  const obstacles = metal.filter((feature) => !wires.includes(feature));

  const violations = [
    ...(anyMask(vias) ? maskViolations(vias, rules.via.layer) : []),
    ...checkVias(placed(vias), rules),
  ];
  if (anyMask(metal)) {
    const { layer } = rules.access;
    const offTrack = obstacles.flatMap(({ rects }) => rects);
    violations.push(...maskViolations(wires, layer), ...checkWires(placed(wires), offTrack, cell, rules));
    const add = (rule: string, message: string, where: Rect): number =>
      violations.push({ rule, layer, message, where: [where] });
    for (const { name, bounds } of obstacles.filter(({ masks }) => masks.length > 0))
      add('access.tracks', `${name} has a mask on ${layer}, but is no wire on a track.`, bounds);
    for (const { name, bounds } of wires.filter((wire) => leavesCell(wire, cell, rules)))
      add('pattern', `The wire of ${name} runs out of the cell.`, bounds);
    if (anyMask(vias)) violations.push(...vias.flatMap((via) => oversize(via, rules)));
  }
  const first = wires.find(({ masks }) => masks.length > 0);
  const firstTrackMask =
    first && 1 + ((first.masks[0] - 1 + trackParity(measure(first.bounds, rules).middle, rules)) % 2);
  return { violations, hasUncoloredWires: metal.some(({ masks }) => masks.length === 0), firstTrackMask };
}

/** A coloured wire may be broader where it lands on a via. The deck's rules are for the wire itself. */
function withoutPads(feature: Feature, vias: readonly Feature[], rules: AccessRules): Feature {
  const isPad = ({ rect }: Box): boolean => {
    const pad = measure(rect, rules);
    const landings = vias.map(({ bounds }) => measure(grow(bounds, rules.via.wireEnclosure), rules));
    return (
      pad.breadth > rules.access.width &&
      landings.some(({ lo, hi, middle }) => middle === pad.middle && lo <= pad.lo && pad.hi <= hi)
    );
  };
  const boxes = feature.boxes.filter((box) => !isPad(box));
  if (feature.masks.length === 0 || boxes.length === 0) return feature;
  const rects = boxes.map(({ rect }) => rect);
  return { ...feature, boxes, rects, bounds: boundsOf(rects) };
}

/** Along its track. A wire may overhang the outline sideways. */
function leavesCell({ bounds }: Feature, { width, height }: CellGeometry, rules: AccessRules): boolean {
  const outside = subtract([bounds], [[0, 0, width, height]]);
  return outside.some((rect) => measure(rect, rules).breadth === rules.access.width);
}

/** Real cuts are a little out of size, but a bar or two cuts in one is no via that the deck knows. */
function oversize({ bounds }: Feature, { via }: AccessRules): Violation[] {
  if (widthOf(bounds) < 1.5 * via.size[0] && heightOf(bounds) < 1.5 * via.size[1]) return [];
  const message = `The via at ${at(centreOf(bounds))} is much larger than via.size, so its distances cannot be checked.`;
  return [{ rule: 'pattern', layer: via.layer, message, where: [bounds] }];
}
