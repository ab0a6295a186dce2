// Whether an access pattern really reaches the pins of its cell, and legally.
import { at } from '../../../base/text.ts';
import { checkVias, checkWires, isWire, measure } from '../../../check/cell/access-rules.ts';
import { checkWiring } from '../../../check/cell/deck.ts';
import { boxesOn, featuresOn } from '../../../check/cell/features.ts';
import type { Feature } from '../../../check/cell/features.ts';
import { checkCellLayout } from '../../../check/cell/layout.ts';
import type { AccessPattern } from '../../../db/access.ts';
import type { CellGeometry } from '../../../db/cell.ts';
import { ruleLayers } from '../../../db/rules.ts';
import type { AccessRules } from '../../../db/rules.ts';
import type { Technology } from '../../../db/technology.ts';
import type { Violation } from '../../../db/violation.ts';
import { boundsOf, centreOf, contains, grow, heightOf, touches, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { covers, subtract } from '../../../geometry/region.ts';

/** Judges the pattern against the cell's LEF view, which is what a router sees. */
export function checkPattern(whole: CellGeometry, pattern: AccessPattern, rules: AccessRules): Violation[] {
  const cell = { ...whole, layout: undefined };
  const { layer } = rules.access;
  const own = featuresOn(cell, layer);
  const ownWires = own.filter((feature) => isWire(feature.rects, feature.bounds, cell, rules));
  const obstacles = own.filter((feature) => !ownWires.includes(feature)).flatMap(({ rects }) => rects);
  const causes = [...ownShapeViolations(cell, ownWires, pattern, rules), ...pinViolations(cell, pattern, rules)];
  for (const { rect } of pattern.wires) {
    const room = boundsOf([
      [0, 0, cell.width, cell.height],
      ...ownWires.map(({ bounds }) => bounds).filter((bounds) => contains(rect, bounds)),
    ]);
    const [wire, limit] = [measure(rect, rules), measure(room, rules)];
    if (!isWire([rect], rect, cell, rules)) causes.push('a wire is off its track');
    if (wire.lo % rules.grid !== 0 || wire.hi % rules.grid !== 0) causes.push('a wire ends off the grid');
    if (wire.lo <= limit.lo - rules.grid || wire.hi >= limit.hi + rules.grid) causes.push('a wire leaves the cell');
  }
  if ([...pattern.wires, ...pattern.vias].some(({ mask }) => mask !== 1 && mask !== 2))
    causes.push('a shape is on neither mask');
  return [
    ...causes.map((cause) => ({ rule: 'pattern', layer, message: `In the pattern, ${cause}.`, where: [] })),
    ...checkWires(pattern.wires, obstacles, cell, rules),
    ...checkVias(pattern.vias, rules),
  ];
}

function* ownShapeViolations(
  cell: CellGeometry,
  ownWires: readonly Feature[],
  { wires, vias }: AccessPattern,
  rules: AccessRules,
): Generator<string> {
  const keepsMask = ({ masks }: Feature, mask: number): boolean => masks.every((given) => given === mask);
  for (const wire of ownWires) {
    if (!wires.some(({ own, rect, mask }) => own && contains(rect, wire.bounds) && keepsMask(wire, mask)))
      yield `the wire of ${wire.name} is lost, shortened or recoloured`;
  }
  if (wires.filter(({ own }) => own).length !== ownWires.length) yield "the cell's own wires are joined or made up";
  for (const via of featuresOn(cell, rules.via.layer)) {
    if (!vias.some(({ own, rect, mask }) => own && rect.join() === via.bounds.join() && keepsMask(via, mask)))
      yield `the via of ${via.name} is lost, moved or recoloured`;
  }
}

function* pinViolations(
  cell: CellGeometry,
  { choices, wires, vias }: AccessPattern,
  rules: AccessRules,
): Generator<string> {
  const extent = measure([0, 0, cell.width, cell.height], rules).hi;
  for (const pin of cell.pins) {
    if (pin.use !== 'signal' || pin.shapes.some(({ layer }) => layer === rules.access.layer)) continue;
    const [via, wire] = [vias, wires].map((shapes) => shapes.find((shape) => !shape.own && shape.pin === pin.name));
    const direction = choices.find((choice) => choice.pin === pin.name)?.direction;
    if (!via || !wire || !direction) {
      yield `${pin.name} is not reached`;
      continue;
    }
    const metal = boxesOn(cell, rules.pins.layer).flatMap((box) => (box.pin === pin ? [box.rect] : []));
    if (widthOf(via.rect) !== rules.via.size[0] || heightOf(via.rect) !== rules.via.size[1])
      yield `the via of ${pin.name} has the wrong size`;
    if (!covers(metal, grow(via.rect, ...rules.via.pinEnclosure)))
      yield `the via of ${pin.name} is not enclosed by the pin`;

    const [cut, run] = [measure(via.rect, rules), measure(wire.rect, rules)];
    const centre = centreOf(via.rect)[rules.access.direction === 'horizontal' ? 0 : 1];
    if (centre % rules.grid !== 0) yield `the via of ${pin.name} is off the grid`;
    if (
      cut.middle !== run.middle ||
      run.lo > cut.lo - rules.via.wireEnclosure ||
      run.hi < cut.hi + rules.via.wireEnclosure
    ) {
      yield `the wire of ${pin.name} does not enclose its via`;
    }
    const escapes =
      direction === 'low'
        ? run.lo <= Math.max(0, centre - rules.access.escape)
        : run.hi >= centre + rules.access.escape || run.hi > extent - rules.grid;
    if (!escapes) yield `the wire of ${pin.name} is too short to escape`;
  }
}

/** The violations that a cell has with a pattern as part of it, and had not without. */
export function checkPromotion(
  cell: CellGeometry,
  promoted: CellGeometry,
  pattern: AccessPattern,
  rules: AccessRules,
  technology: Technology,
): Violation[] {
  const [before, after] = [cell, promoted].map((one) => checkCellLayout(one, technology, ruleLayers(rules)).violations);
  return [
    ...after.filter(({ message }) => !before.some((given) => given.message === message)),
    ...checkAdditions(cell, pattern, rules),
    ...overhangingVias(cell, pattern, rules),
    ...checkWiring(promoted, rules).violations,
  ];
}

/** A new via needs its enclosure in the GDSII too, which is what is printed. */
function overhangingVias({ layout }: CellGeometry, { vias }: AccessPattern, { pins, via }: AccessRules): Violation[] {
  const metal = layout?.flatMap(({ layer, rects }) => (layer === pins.layer ? rects : []));
  return vias
    .filter(({ own, rect }) => !own && metal && !covers(metal, grow(rect, ...via.pinEnclosure)))
    .map(({ pin, rect }) => ({
      rule: 'via.pinEnclosure',
      layer: via.layer,
      message: `The GDSII's ${pins.layer} does not enclose the via of ${pin} at ${at(centreOf(rect))}.`,
      where: [rect],
    }));
}

/** What a pattern adds must not touch metal or vias that either view has already: merged, that would look like one wire. */
function checkAdditions(cell: CellGeometry, { wires, vias }: AccessPattern, rules: AccessRules): Violation[] {
  const existing = [rules.access.layer, rules.via.layer].flatMap((layer) =>
    boxesOn(cell, layer).map(({ rect }) => ({ layer, rect })),
  );
  const additions = [
    ...wires.map(({ own, rect, needed }) => ({ rect, there: own ? [needed] : [] })),
    ...vias.flatMap(({ own, rect }) => (own ? [] : [{ rect, there: [] }])),
  ];
  return additions.flatMap(({ rect, there }) => {
    const added = subtract([rect], there);
    const isForeign = (other: Rect): boolean => !covers(there, other);
    const hit = existing.find((other) => isForeign(other.rect) && added.some((shape) => touches(shape, other.rect)));
    if (!hit) return [];
    const message = `It would touch the ${hit.layer} shape at ${at(centreOf(hit.rect))}.`;
    return [{ rule: 'pattern', layer: hit.layer, message, where: [rect, hit.rect] }];
  });
}
