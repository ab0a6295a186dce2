// The space between cuts, and the metal around them.
import { nm } from '../../base/text.ts';
import type { CutSpacingRule, EnclosureRule } from '../../db/layer-rules.ts';
import type { Violation } from '../../db/violation.ts';
import { between, boundsOf, centreOf, contains, grow, heightOf, overlaps, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { Clearance } from '../../geometry/spacing.ts';
import { clearanceOf, shapeWidth } from './layer.ts';
import type { LayerLayout } from './layer.ts';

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
    const yieldsOnOneNet = !rule.sameNet && cutSpacings.some(({ sameNet, layer }) => sameNet && layer === rule.layer);
    for (let i = 0; others && i < layout.shapes.length; i++) {
      const cut = layout.shapes[i];
      if (widthOf(cut) * heightOf(cut) < (rule.area ?? 0)) continue;
      const distanceTo = (j: number): number => cutDistance(rule, cut, others.shapes[j], layout.clearance);
      const { within = 0, count = 0 } = rule.adjacentCuts ?? {};
      const near = others
        .shapesNear(grow(cut, Math.max(rule.spacing, within) - 1))
        .filter((j) => others !== layout || layout.featureOfShape[j] !== layout.featureOfShape[i]);
      if (count > 0 && near.filter((j) => distanceTo(j) < within).length < count) continue;
      for (const j of near) {
        const [other, isOneNet] = [others.shapes[j], others.netOfShape(j) === layout.netOfShape(i)];
        const isExempt = isOneNet
          ? yieldsOnOneNet || rule.adjacentCuts?.exceptSameSupply || (rule.stack && isStacked(cut, other))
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

/** Without a rule, the metal must still cover the cut. */
export function* enclosureViolations(
  cuts: LayerLayout,
  metal: LayerLayout,
  side: 'above' | 'below',
): Generator<Violation> {
  const [cutName, metalName] = [cuts.layer.name, metal.layer.name];
  const rules = cuts.layer.rules.enclosures.filter((rule) => (rule.side ?? side) === side);
  for (let feature = 0; feature < cuts.features.length; feature++) {
    const cut = boundsOf(cuts.shapesOf(feature));
    const over = metal.shapesNear(cut).map((i) => metal.shapes[i]);
    const covering = over.filter((shape) => contains(shape, cut));
    if (covering.length === 0) {
      const how = over.some((shape) => overlaps(shape, cut)) ? 'is not wholly covered by' : 'has no';
      yield cuts.violation('enclosure', cut, `A cut of ${cutName} ${how} ${metalName} ${side} it`);
      continue;
    }
    const choices = rules.length > 0 ? rulesFor(cut, covering, rules) : rules;
    if (choices.length === 0 || choices.some((rule) => covering.some((shape) => encloses(shape, cut, rule)))) continue;
    const wanted = choices.map(({ overhangs }) => overhangs.map(nm).join(' and ')).join(', or ');
    yield cuts.violation(
      'enclosure',
      cut,
      `${metalName} overhangs a cut of ${cutName} too little; the least enclosure is ${wanted}`,
    );
  }
}

function rulesFor(cut: Rect, covering: readonly Rect[], rules: readonly EnclosureRule[]): EnclosureRule[] {
  const size = [shapeWidth(cut), Math.max(widthOf(cut), heightOf(cut))].join();
  const metalWidth = Math.max(...covering.map(shapeWidth));
  const fitting = rules.filter(({ cutSize, width }) => (cutSize?.join() ?? size) === size && width <= metalWidth);
  const widest = Math.max(...fitting.map(({ width }) => width));
  return fitting.filter(({ width }) => width === widest);
}

function encloses(metal: Rect, cut: Rect, { overhangs: [a, b], length = 0 }: EnclosureRule): boolean {
  const isLong = Math.max(widthOf(metal), heightOf(metal)) >= length;
  return isLong && (contains(metal, grow(cut, a, b)) || contains(metal, grow(cut, b, a)));
}
