import { allShapes } from '../model/cell.ts';
import type { CellGeometry } from '../model/cell.ts';
import { centreOf, grow } from '../model/geometry.ts';
import { ruleLayers } from '../model/rules.ts';
import type { AccessRules, Rules } from '../model/rules.ts';
import { at } from '../model/text.ts';
import { checkColoring } from './coloring.ts';
import { featuresOn, maskFaults } from './features.ts';
import type { Feature } from './features.ts';
import type { Finding } from './finding.ts';
import { bareParts, boxesOn } from './shapes.ts';
import { checkVias, checkWires, isWire } from './wiring.ts';

export interface CellVerdict {
  findings: Finding[];
  /** Those of the pin layer. */
  features: Feature[];
  /** It has access-layer shapes without masks, whose line ends are the router's to finish and are not judged. */
  openWiring: boolean;
}

/** The pin layer must be coloured. The via and access layers are judged in full once any of their shapes is. */
export function checkCell(cell: CellGeometry, rules: Rules): CellVerdict {
  const slanted = allShapes(cell).find(
    (shape) =>
      shape.slanted && (shape.layer === rules.pins.layer || (shape.mask && ruleLayers(rules).includes(shape.layer))),
  );
  if (slanted) {
    const message = `A slanted shape on ${slanted.layer} at ${at(centreOf(slanted.rects[0]))} keeps the cell from being checked.`;
    return {
      findings: [{ rule: 'unchecked', layer: slanted.layer, message, where: slanted.rects }],
      features: [],
      openWiring: false,
    };
  }
  const features = featuresOn(cell, rules.pins.layer);
  const { findings, openWiring } = checkWiring(cell, rules);
  return { findings: [...checkColoring(features, rules.pins), ...findings], features, openWiring };
}

export function checkWiring(cell: CellGeometry, rules: AccessRules): Omit<CellVerdict, 'features'> {
  const [vias, metal] = [rules.via.layer, rules.access.layer].map((layer) => featuresOn(cell, layer));
  const anyMask = (features: Feature[]): boolean => features.some(({ masks }) => masks.length > 0);
  const placed = (features: Feature[]): Parameters<typeof checkVias>[0] =>
    features.map(({ bounds, masks }) => ({ rect: bounds, mask: masks[0] }));
  const rectsOf = ({ boxes }: Feature): Finding['where'] => boxes.map(({ rect }) => rect);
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
    if (anyMask(vias)) findings.push(...unlanded(cell, vias, rules));
  }
  return { findings, openWiring: metal.some(({ masks }) => masks.length === 0) };
}

function shorts(features: readonly Feature[], { access }: AccessRules): Finding[] {
  return features.flatMap(({ boxes, bounds }) => {
    const pins = [...new Set(boxes.flatMap(({ pin }) => (pin?.use === 'signal' ? [pin.name] : [])))];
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

/** Every cut needs metal above and below. Enclosure is not judged here: the cell's own vias may be drawn with less. */
function unlanded(cell: CellGeometry, vias: readonly Feature[], rules: AccessRules): Finding[] {
  return [rules.pins.layer, rules.access.layer].flatMap((layer) => {
    const metal = boxesOn(cell, layer).map(({ rect }) => rect);
    return vias
      .filter(({ bounds }) => bareParts([grow([...centreOf(bounds), ...centreOf(bounds)], 1)], metal).length > 0)
      .map(({ bounds }) => ({
        rule: 'pattern',
        layer: rules.via.layer,
        message: `The via at ${at(centreOf(bounds))} does not land on ${layer}.`,
        where: [bounds],
      }));
  });
}
