// What any cell must obey, whatever its masks: the LEF's rules, its nets, and the agreement of its two views.
import type { CellGeometry, Pin, Shape } from '../../db/cell.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { Finding } from '../finding.ts';
import { cellOpens, cellShorts } from './cell-nets.ts';
import { cellStack } from './cell-stack.ts';
import type { CellStack, StackTerms } from './cell-stack.ts';
import { describe } from './layer.ts';
import type { Breach } from './layer.ts';
import { otherMaskBreaches, sameMaskPairs } from './masks.ts';
import { grouped } from './rules.ts';
import { omittedLayers, viewViolations } from './views.ts';

/** What the files say of a cell beyond its model. */
export interface CellExtras {
  /** Its GDSII on the routing and cut layers that the deck does not name. Without it, only the deck's are compared. */
  otherLayout?: readonly Shape[];
  /** Whether the parts of a pin meet under the metal. */
  isJoinedBelow?: (pin: Pin, parts: Rect[][]) => boolean;
}

export interface CellLayoutVerdict {
  findings: Finding[];
  stack: CellStack;
}

export const breachFindings = (breaches: readonly Breach[]): Finding[] =>
  grouped(breaches).map((group) => {
    const [{ rule, layer }] = group;
    return {
      rule,
      layer,
      message: describe(group[0]),
      where: [...new Map(group.map(({ where }) => [where.join(), where])).values()],
    };
  });

/** The deck has the last word on its pin layer, and its own checks say which masks its layers may have. */
function maskBreaches(layout: CellStack['layouts'][number], deckLayers: readonly string[]): Breach[] {
  const { name, sameMaskSpacing } = layout.layer;
  const pairs = name === deckLayers[0] ? [] : [...sameMaskPairs(layout, 'sameMaskSpacing', sameMaskSpacing)];
  return [...pairs.map(([breach]) => breach), ...(deckLayers.includes(name) ? [] : otherMaskBreaches(layout))];
}

/** `deckLayers` are those that `cell.layout` holds, the pin layer first. */
export function checkCellLayout(
  cell: CellGeometry,
  technology: StackTerms['technology'],
  deckLayers: readonly string[],
  { otherLayout, isJoinedBelow = () => false }: CellExtras = {},
): CellLayoutVerdict {
  const terms = { technology, pinLayer: deckLayers[0] };
  const gds = [...(cell.layout ?? []), ...(otherLayout ?? [])];
  const omitted = omittedLayers(cell, terms);
  const stack = cellStack(
    cell,
    terms,
    gds.filter(({ layer }) => !omitted.includes(layer)),
  );
  const views = cell.layout ? viewViolations(cell, gds, terms, deckLayers) : [];
  const findings = [
    ...cellShorts(stack),
    // A slanted shape is left out, and may be the one that joins two parts.
    ...cellOpens(cell, stack, (pin, parts) => stack.slanted.length > 0 || isJoinedBelow(pin, parts)),
    ...breachFindings([...stack.breaches, ...stack.layouts.flatMap((layout) => maskBreaches(layout, deckLayers))]),
    ...views.filter(({ layer }) => otherLayout !== undefined || deckLayers.includes(layer)),
  ];
  return { findings, stack };
}
