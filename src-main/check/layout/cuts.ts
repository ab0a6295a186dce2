// The space between cuts, and the metal around them.
import { nm } from '../../base/text.ts';
import type { CutSpacingRule, EnclosureRule } from '../../db/layer-rules.ts';
import type { Violation } from '../../db/violation.ts';
import { between, boundsOf, centreOf, contains, grow, heightOf, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { Clearance } from '../../geometry/spacing.ts';
import { clearanceOf, shapeWidth } from './layer.ts';
import type { LayerLayout, NetBox } from './layer.ts';

function cutDistance({ centreToCentre }: CutSpacingRule, a: Rect, b: Rect, clearance: Clearance): number {
  if (!centreToCentre) return clearanceOf(a, b, clearance);
  return Math.hypot(a[0] + a[2] - b[0] - b[2], a[1] + a[3] - b[1] - b[3]) / 2;
}

/** `cutLayer` gives the layer that a rule names, if the layout has it. */
export function* cutSpacingViolations(
  layout: LayerLayout,
  cutLayer: (upperCaseName: string) => LayerLayout | undefined,
): Generator<Violation> {
  const { cutSpacings } = layout.layer.rules;
  for (const rule of cutSpacings) {
    const others = rule.layer === undefined ? layout : cutLayer(rule.layer);
    if (!others) continue;
    const hasNeighbour = others === layout ? layout.hasNeighbour(rule.spacing) : undefined;
    const hasSameNetRule = !rule.sameNet && cutSpacings.some(({ sameNet, layer }) => sameNet && layer === rule.layer);
    for (let i = 0; i < layout.shapes.length; i++) {
      const cut = layout.shapes[i];
      if (hasNeighbour?.[i] === 0 || widthOf(cut) * heightOf(cut) < (rule.area ?? 0)) continue;
      const distanceTo = (j: number): number => cutDistance(rule, cut, others.shapes[j], layout.clearance);
      const { within = 0, count = 0 } = rule.adjacentCuts ?? {};
      const near = others
        .shapesNear(grow(cut, Math.max(rule.spacing, within) - 1))
        .filter((j) => others !== layout || layout.featureOfShape[j] !== layout.featureOfShape[i]);
      if (count > 0 && near.filter((j) => distanceTo(j) < within).length < count) continue;
      for (const j of near) {
        const [other, isOneNet] = [others.shapes[j], others.netOfShape(j) === layout.netOfShape(i)];
        const isExempt = isOneNet
          ? hasSameNetRule || rule.adjacentCuts?.exceptSameSupply || (rule.stack && isStacked(cut, other))
          : rule.sameNet;
        if (isExempt || distanceTo(j) >= rule.spacing || (rule.parallelOverlap && !lieSideBySide(cut, other))) continue;
        const names = others === layout ? layout.layer.name : `${layout.layer.name} and ${others.layer.name}`;
        const measured = `${nm(distanceTo(j))} apart${rule.centreToCentre ? ' by their centres' : ''}`;
        const cause = `Cuts of ${names} are ${measured}; the least spacing is ${nm(rule.spacing)}`;
        yield layout.violation('cutSpacing', between(cut, other), cause);
      }
    }
  }
}

/** Cuts may lie exactly on each other. Any others that touch print as one, of a size that no via has. */
export function* mergedCutViolations(layout: LayerLayout): Generator<Violation> {
  const { name, width = 0 } = layout.layer;
  for (const [feature, members] of layout.features.entries()) {
    if (members.length === 1) continue;
    const whole = boundsOf(layout.shapesOf(feature));
    const isOneCut =
      Math.max(widthOf(whole), heightOf(whole)) <= width || members.some((i) => contains(layout.boxes[i].rect, whole));
    if (!isOneCut) yield layout.violation('cutSpacing', whole, `Cuts of ${name} touch, and are not the same cut`);
  }
}

const isStacked = (a: Rect, b: Rect): boolean => centreOf(a).join() === centreOf(b).join();
const lieSideBySide = (a: Rect, b: Rect): boolean => (a[0] < b[2] && b[0] < a[2]) || (a[1] < b[3] && b[1] < a[3]);

/** The routing layer on one side of a cut layer. */
export interface Landing<Box extends NetBox> {
  metal: LayerLayout<Box>;
  /** By feature of the cut layer, the feature of `metal` that has a shape around all of it, or -1. */
  coveringFeature: Int32Array;
  violations: Violation[];
}

/** Without an ENCLOSURE rule, the metal must still cover the cut. */
export function checkLanding<Box extends NetBox>(
  cuts: LayerLayout,
  metal: LayerLayout<Box>,
  side: 'above' | 'below',
): Landing<Box> {
  const [cutName, metalName] = [cuts.layer.name, metal.layer.name];
  const rules = cuts.layer.rules.enclosures.filter((rule) => (rule.side ?? side) === side);
  const likelyFeature = stackedFeatures(metal);
  const coveringFeature = new Int32Array(cuts.features.length).fill(-1);
  const violations: Violation[] = [];
  for (let feature = 0; feature < cuts.features.length; feature++) {
    const cut = boundsOf(cuts.shapesOf(feature));
    const covering = metal.shapesAround(cut, likelyFeature(cuts.boxes[cuts.features[feature][0]]));
    if (covering.length === 0) {
      const how = metal.hasMetalIn(cut) ? 'is not wholly covered by' : 'has no';
      violations.push(cuts.violation('enclosure', cut, `A cut of ${cutName} ${how} ${metalName} ${side} it`));
      continue;
    }
    coveringFeature[feature] = metal.featureOfShape[covering[0]];
    const shapes = covering.map((i) => metal.shapes[i]);
    const choices = rulesFor(cut, shapes, rules);
    if (choices.length === 0 || choices.some((rule) => shapes.some((shape) => encloses(shape, cut, rule)))) continue;
    const wanted = choices.map(({ overhangs }) => overhangs.map(nm).join(' and ')).join(', or ');
    const message = `${metalName} overhangs a cut of ${cutName} too little; the least enclosure is ${wanted}`;
    violations.push(cuts.violation('enclosure', cut, message));
  }
  return { metal, coveringFeature, violations };
}

/** A function that gives a feature of `metal` with the same `stack` as a cut, if there is one. */
function stackedFeatures({ boxes, featureOfBox }: LayerLayout): (cut: NetBox) => number | undefined {
  const features = new Int32Array(boxes.reduce((count, { stack = -1 }) => Math.max(count, stack + 1), 0)).fill(-1);
  boxes.forEach(({ stack }, i) => {
    if (stack !== undefined) features[stack] = featureOfBox[i];
  });
  return ({ stack }) => (stack !== undefined && features[stack] >= 0 ? features[stack] : undefined);
}

/** Of the rules for this cut's class and this width of metal, those for the greatest width. */
function rulesFor(cut: Rect, covering: readonly Rect[], rules: readonly EnclosureRule[]): EnclosureRule[] {
  const isOfClass = ({ cutSize }: EnclosureRule): boolean =>
    !cutSize || (cutSize[0] === shapeWidth(cut) && cutSize[1] === Math.max(widthOf(cut), heightOf(cut)));
  const fitting = rules.filter((rule) => isOfClass(rule) && covering.some((shape) => rule.width <= shapeWidth(shape)));
  return fitting.filter(({ width }) => fitting.every((other) => other.width <= width));
}

function encloses(metal: Rect, cut: Rect, { overhangs: [a, b], length = 0 }: EnclosureRule): boolean {
  const isLong = Math.max(widthOf(metal), heightOf(metal)) >= length;
  return isLong && (contains(metal, grow(cut, a, b)) || contains(metal, grow(cut, b, a)));
}
