// The violations that an edit brings into a cell. Those that the imported cell has already are not the edit's.
import { once } from '../../base/collections.ts';
import { at } from '../../base/text.ts';
import type { CellGeometry } from '../../db/cell.ts';
import type { CellDevices } from '../../db/circuit.ts';
import {
  applyEdit,
  boxesOf,
  editableLayers,
  editBoxes,
  editedLayers,
  isContact,
  isEmptyEdit,
  isMetal,
} from '../../db/edit.ts';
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
import { cellShorts } from '../cell/nets.ts';
import { cellStack } from '../cell/stack.ts';
import type { CellStack } from '../cell/stack.ts';
import { tipViolations } from '../cell/tips.ts';
import { cutViolations } from '../cell/trim-cuts.ts';
import { EditedCircuit } from './circuit.ts';
import { bareCuts, netViolations, rectsOn } from './nets.ts';

export interface DrawingOptions {
  rules: Rules;
  technology: Technology;
  /** Under the pin layer. */
  contacts: readonly Rect[];
  /** Of the imported cell. With them, shorts and opens are judged by extraction, and contacts may move. */
  devices?: CellDevices;
}

export function checkDrawing(
  imported: CellGeometry,
  edit: CellEdit,
  { rules, technology, contacts, devices }: DrawingOptions,
): Violation[] {
  if (isEmptyEdit(edit)) return [];
  const [layers, edited] = [ruleLayers(rules), applyEdit(imported, edit)];
  const before = boxesOf(imported, editableLayers(imported, layers)).filter(isMetal);
  const after = editBoxes(before, edit).filter(isMetal);
  const deckViolationsOf = (cell: CellGeometry): Violation[] => [
    ...checkWiring(cell, rules).violations,
    ...cutViolations(cell, rules.pins),
  ];
  const [oldStack, stack] = [imported, edited].map((cell) =>
    once(() => cellStack(cell, { technology, pinLayer: layers[0] })),
  );
  const layerViolationsOf = (own: CellStack): Violation[] => [...own.violations, ...tipViolations(own, rules.pins)];
  const givenByDeck = once(() => deckViolationsOf(imported));
  const givenOnLayers = once(() => layerViolationsOf(oldStack()));
  const circuit = devices && new EditedCircuit(imported, edit, devices, layers);
  const nets = [
    ...(circuit?.violations() ?? [
      ...unknownContacts(edit, layers[0]),
      ...netViolations(before, after, { layers, contacts }),
    ]),
    ...bareCuts(before, after, layers, circuit?.contacts ?? { kept: contacts, added: [] }),
  ];
  // Extraction cannot see that the LEF calls a part of a pin's metal an obstruction.
  const isNewShort = ({ message }: Violation): boolean =>
    !cellShorts(oldStack()).some((given) => given.message === message);
  if (circuit && !nets.some(({ rule }) => rule === 'short')) nets.push(...cellShorts(stack()).filter(isNewShort));
  // A via that is reported as uncovered lacks its enclosure too.
  const isUncovered = ({ rule, where }: Violation): boolean =>
    rule === 'enclosure' &&
    nets.some((other) => other.rule === 'uncovered' && contains(other.where[0], boundsOf(where)));
  const isGiven = ({ message, where }: Violation): boolean =>
    givenOnLayers().some((given) => given.message === message && contains(boundsOf(given.where), boundsOf(where)));
  return [
    ...nets,
    ...mergedViolations(layerViolationsOf(stack()).filter((found) => !isUncovered(found) && !isGiven(found))),
    ...editedLayers(edit).flatMap((layer) => overhangs(imported, rectsOn(before, layer), rectsOn(after, layer), layer)),
    ...deckViolationsOf(edited).filter(({ message }) => !givenByDeck().some((given) => given.message === message)),
  ];
}

function unknownContacts({ removed, added }: CellEdit, layer: string): Violation[] {
  const where = [...removed, ...added].filter(isContact).map(({ rect }) => rect);
  const message = 'Contacts are moved, but the devices under them are not known, so the circuit cannot be checked.';
  return where.length > 0 ? [{ rule: 'contact', layer, message, where }] : [];
}

function overhangs({ width, height }: CellGeometry, old: Rect[], now: Rect[], layer: string): Violation[] {
  const where = subtract(union(now), [[0, 0, width, height], ...union(old)]);
  if (where.length === 0) return [];
  return [
    { rule: 'outside', layer, message: `${layer} runs out of the cell at ${at(centreOf(boundsOf(where)))}.`, where },
  ];
}
