import { allShapes, isOnRail } from '../model/cell.ts';
import type { CellGeometry } from '../model/cell.ts';
import { boundsOf, centreOf, grow, heightOf, widthOf } from '../model/geometry.ts';
import type { Rect } from '../model/geometry.ts';
import { ruleLayers } from '../model/rules.ts';
import type { AccessRules, Rules } from '../model/rules.ts';
import { at } from '../model/text.ts';
import { checkColoring } from './coloring.ts';
import { featuresOn, maskFaults, rectsOf } from './features.ts';
import type { Feature } from './features.ts';
import type { Finding } from './finding.ts';
import { bareParts, boxesOn, gapSquared } from './shapes.ts';
import type { Box } from './shapes.ts';
import { cutFaults } from './trim-cuts.ts';
import { checkVias, checkWires, isWire, measure, trackNumber } from './wiring.ts';

export interface CellVerdict {
  findings: Finding[];
  /** Those of the pin layer. */
  features: Feature[];
  stitches: number;
  /** It has access-layer shapes without masks, whose line ends are the router's to finish and are not judged. */
  openWiring: boolean;
  /** The mask that its wires imply for its first track. */
  firstTrackMask?: number;
}

/** The pin layer must be coloured. The via and access layers are judged in full once any of their shapes is. */
export function checkCell(cell: CellGeometry, rules: Rules, allowStitches = false): CellVerdict {
  const slanted = allShapes(cell).find(
    (shape) =>
      shape.slanted && (shape.layer === rules.pins.layer || (shape.mask && ruleLayers(rules).includes(shape.layer))),
  );
  if (slanted) {
    const message = `A slanted shape on ${slanted.layer} at ${at(centreOf(slanted.rects[0]))} keeps the cell from being checked.`;
    return {
      findings: [{ rule: 'unchecked', layer: slanted.layer, message, where: slanted.rects }],
      features: [],
      stitches: 0,
      openWiring: false,
    };
  }
  const { findings, features, stitches } = checkColoring(cell, rules.pins, allowStitches);
  const wiring = checkWiring(cell, rules);
  return {
    ...wiring,
    findings: [
      ...findings,
      ...cutFaults(cell, rules.pins),
      ...unprintedPins(cell, rules.pins.layer),
      ...wiring.findings,
    ],
    features,
    stitches,
  };
}

/** The two views may differ, but a pin that the GDSII lacks altogether is not printed. */
function unprintedPins(cell: CellGeometry, layer: string): Finding[] {
  const boxes = boxesOn(cell, layer);
  const printed = boxes.filter(({ view }) => view === 'gds');
  return cell.pins.flatMap((pin) => {
    const where = boxes.filter((box) => box.pin === pin).map(({ rect }) => rect);
    const isPrinted =
      !cell.layout ||
      where.length === 0 ||
      where.some((rect) => printed.some((box) => gapSquared(rect, box.rect) === 0));
    return isPrinted ? [] : [{ rule: 'views', layer, message: `The GDSII has no ${layer} at pin ${pin.name}.`, where }];
  });
}

export function checkWiring(cell: CellGeometry, rules: AccessRules): Omit<CellVerdict, 'features' | 'stitches'> {
  const [cuts, drawn] = [rules.via.layer, rules.access.layer].map((layer) => featuresOn(cell, layer));
  // A via on a rail is shared with the next row, and is coloured with the design.
  const vias = cuts.filter(({ bounds, masks }) => masks.length > 0 || !isOnRail(bounds, cell.height));
  const metal = drawn.map((feature) => withoutPads(feature, vias, rules));
  const anyMask = (features: Feature[]): boolean => features.some(({ masks }) => masks.length > 0);
  const placed = (features: Feature[]): Parameters<typeof checkVias>[0] =>
    features.map(({ bounds, masks }) => ({ rect: bounds, mask: masks[0] }));
  const wires = metal.filter((feature) => isWire(rectsOf(feature), feature.bounds, cell, rules));
  const obstacles = metal.filter((feature) => !wires.includes(feature));

  const findings = [...(anyMask(vias) ? maskFaults(vias, rules.via.layer) : []), ...checkVias(placed(vias), rules)];
  if (anyMask(metal)) {
    findings.push(
      ...maskFaults(wires, rules.access.layer),
      ...checkWires(placed(wires), obstacles.flatMap(rectsOf), cell, rules),
      ...shorts(metal, rules),
    );
    for (const { name, bounds } of obstacles.filter(({ masks }) => masks.length > 0)) {
      findings.push({
        rule: 'access.tracks',
        layer: rules.access.layer,
        message: `${name} has a mask on ${rules.access.layer}, but is no wire on a track.`,
        where: [bounds],
      });
    }
    findings.push(...overhangs(cell, wires, rules));
    if (anyMask(vias)) findings.push(...vias.flatMap((via) => viaFaults(cell, via, rules)));
  }
  const first = wires.find(({ masks }) => masks.length > 0);
  const firstTrackMask =
    first && 1 + ((first.masks[0] - 1 + trackNumber(measure(first.bounds, rules).middle, cell, rules)) % 2);
  return { findings, openWiring: metal.some(({ masks }) => masks.length === 0), firstTrackMask };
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
  return { ...feature, boxes, bounds: boundsOf(boxes.map(({ rect }) => rect)) };
}

function shorts(features: readonly Feature[], { access }: AccessRules): Finding[] {
  return features.flatMap(({ boxes, bounds }) => {
    const pins = [...new Set(boxes.flatMap(({ pin }) => (pin ? [pin.use === 'signal' ? pin.name : pin.use] : [])))];
    return pins.length > 1
      ? [
          {
            rule: 'access.onTrackSpace',
            layer: access.layer,
            message: `${pins.join(' and ')} touch on ${access.layer}.`,
            where: [bounds],
          },
        ]
      : [];
  });
}

function overhangs(cell: CellGeometry, wires: readonly Feature[], rules: AccessRules): Finding[] {
  return wires
    .filter(({ bounds }) =>
      bareParts([bounds], [[0, 0, cell.width, cell.height]]).some(
        (part) => measure(part, rules).breadth === rules.access.width,
      ),
    )
    .map(({ name, bounds }) => ({
      rule: 'pattern',
      layer: rules.access.layer,
      message: `The wire of ${name} runs out of the cell.`,
      where: [bounds],
    }));
}

/**
 * A cut has the size of the rules, and metal above and below from end to end, of no other pin than its own. Enclosure
 * is not judged here: the cell's own vias may be drawn with less.
 */
function viaFaults(cell: CellGeometry, { boxes, bounds }: Feature, rules: AccessRules): Finding[] {
  const [x, y] = centreOf(bounds);
  const axis: Rect =
    rules.access.direction === 'horizontal'
      ? [bounds[0], y - 1, bounds[2], y + 1]
      : [x - 1, bounds[1], x + 1, bounds[3]];
  const owner = boxes.find(({ pin }) => pin)?.pin;
  const causes = [rules.pins.layer, rules.access.layer].flatMap((layer) => {
    const metal = boxesOn(cell, layer);
    const other = metal.find(({ pin, rect }) => owner && pin && pin !== owner && gapSquared(rect, bounds) === 0)?.pin;
    if (other) return [`joins ${owner!.name} to ${other.name} on ${layer}`];
    return bareParts(
      [axis],
      metal.map(({ rect }) => rect),
    ).length > 0
      ? [`does not land on ${layer}`]
      : [];
  });
  // Real cuts are a little out of size, but a bar or two cuts in one is no via that the rules know.
  if (widthOf(bounds) >= 1.5 * rules.via.size[0] || heightOf(bounds) >= 1.5 * rules.via.size[1])
    causes.push('is much larger than via.size, so its distances cannot be judged');
  return causes.map((cause) => ({
    rule: 'pattern',
    layer: rules.via.layer,
    message: `The via at ${at([x, y])} ${cause}.`,
    where: [bounds],
  }));
}
