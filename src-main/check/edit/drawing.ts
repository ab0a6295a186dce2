// The violations that an edit brings into a cell. Those that the imported cell has already are not the edit's.
import { once } from '../../base/collections.ts';
import { at } from '../../base/text.ts';
import type { CellGeometry } from '../../db/cell.ts';
import { applyEdit, boxesOf, editableLayers, editBoxes, editedLayers, isEmptyEdit, isMark } from '../../db/edit.ts';
import type { Box, CellEdit } from '../../db/edit.ts';
import { ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import type { Technology } from '../../db/technology.ts';
import { boundsOf, centreOf, contains } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { subtract, union } from '../../geometry/region.ts';
import type { Finding } from '../finding.ts';
import { breachFindings } from '../layout/cell.ts';
import { cellStack } from '../layout/cell-stack.ts';
import type { Breach } from '../layout/layer.ts';
import { tipBreaches } from '../layout/tips.ts';
import { checkWiring } from '../library/cell.ts';
import { cutFaults } from '../library/trim-cuts.ts';
import { netFaults } from './nets.ts';

export interface DrawingTerms {
  rules: Rules;
  technology: Technology;
  /** Under the pin layer. */
  contacts: readonly Rect[];
}

export function checkDrawing(
  imported: CellGeometry,
  edit: CellEdit,
  { rules, technology, contacts }: DrawingTerms,
): Finding[] {
  if (isEmptyEdit(edit)) return [];
  const [layers, edited] = [ruleLayers(rules), applyEdit(imported, edit)];
  const before = boxesOf(imported, editableLayers(imported, layers)).filter((box) => !isMark(box));
  const after = editBoxes(before, edit).filter((box) => !isMark(box));
  const faultsOf = (cell: CellGeometry): Finding[] => [
    ...checkWiring(cell, rules).findings,
    ...cutFaults(cell, rules.pins),
  ];
  const breachesOf = (cell: CellGeometry): Breach[] => {
    const stack = cellStack(cell, { technology, pinLayer: layers[0] });
    return [...stack.breaches, ...tipBreaches(stack, rules.pins)];
  };
  const [givenFaults, givenBreaches] = [once(() => faultsOf(imported)), once(() => breachesOf(imported))];
  const nets = netFaults(before, after, { layers, contacts });
  const isNew = ({ rule, cause, where }: Breach): boolean =>
    !(rule === 'enclosure' && nets.some((fault) => fault.rule === 'uncovered' && contains(fault.where[0], where))) &&
    !givenBreaches().some((given) => given.cause === cause && contains(given.where, where));
  return [
    ...nets,
    ...breachFindings(breachesOf(edited).filter(isNew)),
    ...editedLayers(edit).flatMap((layer) => overhangs(imported, rectsOn(before, layer), rectsOn(after, layer), layer)),
    ...faultsOf(edited).filter(({ message }) => !givenFaults().some((given) => given.message === message)),
  ];
}

const rectsOn = (boxes: readonly Box[], layer: string): Rect[] =>
  union(boxes.flatMap((box) => (box.layer === layer ? [box.rect] : [])));

function overhangs({ width, height }: CellGeometry, old: Rect[], now: Rect[], layer: string): Finding[] {
  const where = subtract(now, [[0, 0, width, height], ...old]);
  if (where.length === 0) return [];
  return [
    { rule: 'outside', layer, message: `${layer} runs out of the cell at ${at(centreOf(boundsOf(where)))}.`, where },
  ];
}
