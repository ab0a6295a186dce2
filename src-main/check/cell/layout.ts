// What any cell must obey, whatever its masks: the LEF's rules, its nets, and the agreement of its two views.
import { uniqueBy } from '../../base/collections.ts';
import type { CellGeometry, Pin, Shape } from '../../db/cell.ts';
import type { Violation } from '../../db/violation.ts';
import type { Rect } from '../../geometry/rect.ts';
import { describe } from '../layout/layer.ts';
import { otherMaskViolations, sameMaskViolations } from '../layout/masks.ts';
import { touchingViolations } from '../layout/stack.ts';
import { cellOpens, cellShorts } from './nets.ts';
import type { Junction } from './nets.ts';
import { cellStack } from './stack.ts';
import type { CellStack, StackOptions } from './stack.ts';
import { omittedLayers, viewViolations } from './views.ts';

/** What the files say of a cell beyond its model. */
export interface CellExtras {
  /** Its GDSII on the routing and cut layers that the deck does not name. Without it, only the deck's are compared. */
  otherLayout?: readonly Shape[];
  junctionOf?: (pin: Pin, islands: Rect[][]) => Junction;
}

export interface CellLayoutVerdict {
  violations: Violation[];
  stack: CellStack;
  /** The pins that are whole only if they are joined below the metal, which is not known. */
  unprovedPins: string[];
}

/** Those that touch become one, with a complete message. */
export const mergedViolations = (violations: readonly Violation[]): Violation[] =>
  touchingViolations(violations).map((group) => {
    const [{ rule, layer }] = group;
    const places = group.flatMap(({ where }) => where);
    return { rule, layer, message: describe(group[0]), where: uniqueBy(places, String) };
  });

/** By the LEF's rules. The deck's take their place for the spacing on the pin layer, and for the masks of its three layers. */
function maskViolations(layout: CellStack['layouts'][number], deckLayers: readonly string[]): Violation[] {
  const { name, sameMaskSpacing } = layout.layer;
  const pairs = name === deckLayers[0] ? [] : [...sameMaskViolations(layout, 'sameMaskSpacing', sameMaskSpacing)];
  return [...pairs, ...(deckLayers.includes(name) ? [] : otherMaskViolations(layout))];
}

/** `deckLayers` are those that `cell.layout` holds, the pin layer first. */
export function checkCellLayout(
  cell: CellGeometry,
  technology: StackOptions['technology'],
  deckLayers: readonly string[],
  { otherLayout, junctionOf = () => 'apart' }: CellExtras = {},
): CellLayoutVerdict {
  const options = { technology, pinLayer: deckLayers[0] };
  const gds = [...(cell.layout ?? []), ...(otherLayout ?? [])];
  const omitted = omittedLayers(cell, options);
  const described = gds.filter(({ layer }) => !omitted.includes(layer));
  const stack = cellStack(cell, options, described);
  const views = cell.layout ? viewViolations(cell, gds, options, deckLayers) : [];
  // A slanted shape is left out, and may be the one that joins two islands.
  const opens = cellOpens(cell, stack, stack.slanted.length > 0 ? () => 'joined' : junctionOf);
  const violations = [
    ...cellShorts(stack),
    ...opens.violations,
    ...mergedViolations([
      ...stack.violations,
      ...stack.layouts.flatMap((layout) => maskViolations(layout, deckLayers)),
    ]),
    ...views.filter(({ layer }) => otherLayout !== undefined || deckLayers.includes(layer!)),
  ];
  return { violations, stack, unprovedPins: opens.unproved };
}
