import { extractCircuit } from '../../../check/circuit/extract.ts';
import { lefShapes, onLayer, rectsOf } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import type { Drawing } from '../../../db/circuit.ts';
import { centreOf } from '../../../geometry/rect.ts';
import { sameRegion } from '../../../geometry/region.ts';
import { MOL_STACK, ROUTED_LAYERS } from '../model.ts';

/** A router sees only the LEF, so that must have all the metal, and each pin on its own net. */
export function lefMismatch(macro: Cell, drawing: Drawing): string | undefined {
  const differing = ROUTED_LAYERS.find(
    (layer) => !sameRegion(rectsOf(onLayer(lefShapes(macro), layer)), drawing.layers[layer] ?? []),
  );
  if (differing) return `Its LEF and GDSII differ on ${differing}.`;
  const { netAt } = extractCircuit(drawing, MOL_STACK, macro.pins);
  const stray = macro.pins.find(
    ({ name, shapes }) => shapes.length === 0 || rectsOf(shapes).some((rect) => netAt('M1', centreOf(rect)) !== name),
  );
  return stray && `Pin ${stray.name} of its LEF does not lie on that net.`;
}
