// The violations that an edit brings into a cell. Those that the imported cell has already are not the edit's.
import { once } from '../../base/collections.ts';
import { at } from '../../base/text.ts';
import type { CellGeometry } from '../../db/cell.ts';
import { applyEdit, boxesOf, editableLayers, editBoxes, editedLayers, isEmptyEdit, isMark } from '../../db/edit.ts';
import type { CellEdit } from '../../db/edit.ts';
import { ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import type { Technology } from '../../db/technology.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, centreOf, contains } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { subtract, union } from '../../geometry/region.ts';
import { checkWiring } from '../cell/deck.ts';
import { mergedViolations } from '../cell/layout.ts';
import { cellStack } from '../cell/stack.ts';
import { tipViolations } from '../cell/tips.ts';
import { cutViolations } from '../cell/trim-cuts.ts';
import { netViolations, rectsOn } from './nets.ts';

export interface DrawingOptions {
  rules: Rules;
  technology: Technology;
  /** Under the pin layer. */
  contacts: readonly Rect[];
}

export function checkDrawing(
  imported: CellGeometry,
  edit: CellEdit,
  { rules, technology, contacts }: DrawingOptions,
): Violation[] {
  if (isEmptyEdit(edit)) return [];
  const [layers, edited] = [ruleLayers(rules), applyEdit(imported, edit)];
  const before = boxesOf(imported, editableLayers(imported, layers)).filter((box) => !isMark(box));
  const after = editBoxes(before, edit).filter((box) => !isMark(box));
  const deckViolationsOf = (cell: CellGeometry): Violation[] => [
    ...checkWiring(cell, rules).violations,
    ...cutViolations(cell, rules.pins),
  ];
  const layerViolationsOf = (cell: CellGeometry): Violation[] => {
    const stack = cellStack(cell, { technology, pinLayer: layers[0] });
    return [...stack.violations, ...tipViolations(stack, rules.pins)];
  };
  const givenByDeck = once(() => deckViolationsOf(imported));
  const givenOnLayers = once(() => layerViolationsOf(imported));
  const nets = netViolations(before, after, { layers, contacts });
  // A via that is reported as uncovered lacks its enclosure too.
  const isUncovered = ({ rule, where }: Violation): boolean =>
    rule === 'enclosure' &&
    nets.some((other) => other.rule === 'uncovered' && contains(other.where[0], boundsOf(where)));
  const isGiven = ({ message, where }: Violation): boolean =>
    givenOnLayers().some((given) => given.message === message && contains(boundsOf(given.where), boundsOf(where)));
  return [
    ...nets,
    ...mergedViolations(layerViolationsOf(edited).filter((found) => !isUncovered(found) && !isGiven(found))),
    ...editedLayers(edit).flatMap((layer) => overhangs(imported, rectsOn(before, layer), rectsOn(after, layer), layer)),
    ...deckViolationsOf(edited).filter(({ message }) => !givenByDeck().some((given) => given.message === message)),
  ];
}

function overhangs({ width, height }: CellGeometry, old: Rect[], now: Rect[], layer: string): Violation[] {
  const where = subtract(union(now), [[0, 0, width, height], ...union(old)]);
  if (where.length === 0) return [];
  return [
    { rule: 'outside', layer, message: `${layer} runs out of the cell at ${at(centreOf(boundsOf(where)))}.`, where },
  ];
}
