// A cell's circuit, with its pins named by both of its views.
import { unique } from '../../base/collections.ts';
import { listOf } from '../../base/text.ts';
import type { Pin } from '../../db/cell.ts';
import type { DeviceStack, Drawing, NetLabel } from '../../db/circuit.ts';
import type { Violation } from '../../db/violation.ts';
import { centreOf } from '../../geometry/rect.ts';
import { extractCircuit } from './extract.ts';
import type { Extraction } from './extract.ts';

/**
 * A router goes by the LEF, so what that calls a pin must be on the pin's net. Where each view is sound on its own and
 * only their names disagree, nothing is shorted: the circuit then has the LEF's names, and the labels are wrong.
 */
export function extractCell(drawing: Drawing, stack: DeviceStack, pins: Pin[], metals: readonly string[]): Extraction {
  const fromLef = pins.flatMap(({ name, shapes }) =>
    shapes
      .filter(({ layer }) => metals.includes(layer))
      .flatMap(({ layer, rects }) => rects.map((rect): NetLabel => ({ text: name, layer, at: centreOf(rect) }))),
  );
  const extract = (labels: NetLabel[]): Extraction => extractCircuit({ ...drawing, labels }, stack, pins);
  const both = extract([...drawing.labels, ...fromLef]);
  if (!both.violations.some(({ rule }) => rule === 'short')) return both;
  const byLef = extract(fromLef);
  if (byLef.violations.length > 0) return both;
  const violations = pins.flatMap(({ name, shapes }): Violation[] => {
    const strays = drawing.labels.filter(({ text, layer, at }) => text !== name && byLef.netAt(layer, at) === name);
    if (strays.length === 0) return [];
    const message = `Pin ${name} of the LEF lies on the net that the GDSII labels ${listOf(unique(strays.map(({ text }) => text)))}: the names are swapped or misplaced.`;
    return [{ rule: 'label', layer: strays[0].layer, message, where: shapes.flatMap(({ rects }) => rects) }];
  });
  return { ...byLef, violations };
}
