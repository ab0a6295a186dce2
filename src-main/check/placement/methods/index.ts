// The rules and the figures of each routing method but `one-way`, on one patterned layer.
import { compact, once } from '../../../base/collections.ts';
import { plural } from '../../../base/text.ts';
import { toNm } from '../../../base/units.ts';
import type { MethodFigures, Patterning, RoutingMethod } from '../../../db/patterning.ts';
import { totalArea } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { subtract } from '../../../geometry/region.ts';
import { isOfVia } from '../flat-design.ts';
import type { LayerViolation } from '../flat-design.ts';
import { directedViolations } from './directed.ts';
import { bareTrim, centreLineLength, imbalanceOf, leleFigures, planningFigures } from './figures.ts';
import { cutViolations } from './fill.ts';
import { labelViolations, mixedFeatures } from './labels.ts';
import type { MethodLayer } from './layer.ts';
import { jogsOf, panelViolations } from './panels.ts';
import { Runs } from './runs.ts';
import { twoColorViolations } from './two-color.ts';
import {
  notchViolations,
  oddCycleTest,
  rectsOf,
  sameMaskViolations,
  spacerViolations,
  stitchViolations,
  twoMasksOf,
  unmaskedViolations,
} from './two-masks.ts';
import type { TwoMasks } from './two-masks.ts';

export interface MethodVerdict {
  violations: LayerViolation[];
  figures: MethodFigures;
  /** What could not be checked, a sentence each. */
  unchecked: string[];
}

const CHECKS: Record<Exclude<RoutingMethod, 'one-way'>, (layer: MethodLayer) => MethodVerdict> = {
  panels: checkPanels,
  planning: checkPlanning,
  'two-color': checkTwoColor,
  friendly: checkPlanning,
  directed: checkDirected,
  shadows: checkLele,
  'double-vias': checkLele,
  doppler: checkLele,
};

/** Under these the masks of a patterned layer do not go by track. */
export const hasOwnCheck = ({ method }: Patterning): boolean => !!method && method in CHECKS;

export const checkMethod = (layer: MethodLayer): MethodVerdict =>
  CHECKS[layer.patterning.method as keyof typeof CHECKS](layer);

function checkPanels(layer: MethodLayer): MethodVerdict {
  const runs = new Runs(layer);
  return {
    violations: [
      ...labelViolations(layer, false),
      ...runs.violations,
      ...panelViolations(layer, runs),
      ...cutViolations(layer, runs),
    ],
    figures: { jogs: jogsOf(layer, runs) },
    unchecked: broadNote(layer, runs),
  };
}

function checkDirected(layer: MethodLayer): MethodVerdict {
  const runs = new Runs(layer);
  const [primary, secondary, tertiary] = [1, 2, 3].map((mask) =>
    centreLineLength(signalWires(layer, mask), layer.own.width),
  );
  return {
    violations: [
      ...labelViolations(layer, false),
      ...runs.violations,
      ...directedViolations(layer, runs),
      ...cutViolations(layer, runs),
    ],
    figures: { wireByKind: { primary, secondary, tertiary } },
    unchecked: broadNote(layer, runs),
  };
}

function checkTwoColor(layer: MethodLayer): MethodVerdict {
  const [runs, metal] = [new Runs(layer), twoMasksOf(layer)];
  return {
    violations: [
      ...labelViolations(layer, true),
      ...mixedFeatures(layer),
      ...runs.violations,
      ...twoColorViolations(layer, runs),
      ...sameMaskViolations(layer, metal, layer.layout.layer.sameMaskSpacing ?? 0),
      ...unmaskedViolations(layer, metal),
    ],
    figures: {},
    unchecked: [...broadNote(layer, runs), ...unmaskedNote(layer, metal)],
  };
}

function checkPlanning(layer: MethodLayer): MethodVerdict {
  const metal = twoMasksOf(layer);
  const [mandrels, trims] = metal.masks.map(({ shapes }) => shapes);
  const terms = { ...layer.distances, width: layer.own.width };
  const isInOddCycle = once(() => oddCycleTest(layer, metal));
  return {
    violations: [
      ...labelViolations(layer, true),
      ...mixedFeatures(layer),
      ...new Runs(layer).violations,
      ...sameMaskViolations(layer, metal, terms.sameMaskSpacing, (box) =>
        isInOddCycle()(box) ? ', and no choice of masks suits all the wires around' : '',
      ),
      ...notchViolations(layer, metal),
      ...spacerViolations(layer, metal),
      ...unmaskedViolations(layer, metal),
    ],
    figures: {
      ...planningFigures(mandrels, trims, terms),
      ...(layer.patterning.method === 'friendly' && { bareTrim: bareTrim(mandrels, trims, terms) }),
    },
    unchecked: unmaskedNote(layer, metal),
  };
}

function checkLele(layer: MethodLayer): MethodVerdict {
  const metal = twoMasksOf(layer);
  const [first, second] = metal.masks.map(({ shapes }) => shapes);
  return {
    violations: [
      ...labelViolations(layer, true),
      ...sameMaskViolations(layer, metal, layer.distances.sameMaskSpacing),
      ...stitchViolations(layer, metal),
      ...unmaskedViolations(layer, metal),
    ],
    figures: {
      ...leleFigures(first, second, layer.distances),
      uncolorable: uncoloredLength(layer),
      imbalance: imbalanceOf(signalWires(layer, 1), signalWires(layer, 2), layer.own.width),
    },
    unchecked: unmaskedNote(layer, metal),
  };
}

/** Without the pads of their vias. */
const signalWires = ({ layout }: MethodLayer, mask: number): Rect[] =>
  rectsOf(layout.boxes.filter((box) => box.kind === 'wire' && box.mask === mask && !isOfVia(box)));

/** The area of the signal metal that is on neither mask, over the width of a wire. */
function uncoloredLength({ layout, own }: MethodLayer): number {
  let area = 0;
  for (const feature of layout.features.keys()) {
    const boxes = layout.boxesOf(feature);
    const bare = boxes.filter(({ kind, mask }) => kind === 'wire' && !mask);
    if (bare.length > 0) area += totalArea(subtract(rectsOf(bare), rectsOf(boxes.filter(({ mask }) => mask))));
  }
  return toNm(Math.round(area / own.width));
}

const broadNote = ({ own }: MethodLayer, { broad }: Runs): string[] =>
  compact([
    broad.size > 0 &&
      `What pads and nondefault rules add to the sides of ${plural(broad.size, 'wire')} on ${own.layer}, by the rules of the lattice.`,
  ]);

const unmaskedNote = ({ own }: MethodLayer, { unmasked }: TwoMasks): string[] =>
  compact([unmasked.length > 0 && `The masks of the given shapes on ${own.layer} that are no wires on its tracks.`]);
