// Applies the engines' results to a cell, as it is to be exported.
import type { Outcome } from '../../base/errors.ts';
import type { AccessMethod, CellAccess } from '../../db/access.ts';
import { lefShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import { coloredWiringLayers, paintCandidate, withoutMasks } from '../../db/paint.ts';
import type { PreparedCell } from '../../db/preparation.ts';
import { ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import { isOwnEdgeType } from '../../db/technology.ts';
import { sameRegion } from '../../geometry/region.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { findPromotions, paintWiring, promote } from '../promote/index.ts';

/** A cell with its vias and access wires as they are to be exported. The edge spacing table is made for these. */
export interface WiredCell extends Pick<PreparedCell, 'access' | 'promoted'> {
  cell: Cell;
}

/** Recolours the cells' own wiring, and promotes. A promoted access pattern that is none of the stored ones joins them. */
export async function withAccessWiring(
  library: Library,
  accessOf: ReadonlyMap<string, Outcome<CellAccess>>,
  rules: Rules,
  options: { promote: boolean; recolor: boolean; method: AccessMethod },
  jobs: Jobs,
): Promise<WiredCell[]> {
  const wired = library.cells.map((imported): WiredCell => {
    const access = accessOf.get(imported.name);
    const best = access?.value?.patterns.at(0);
    if (!options.recolor) return { cell: imported, access };
    const masked = best ? coloredWiringLayers(imported, rules) : [];
    const bare = withoutMasks(imported, [rules.pins.layer, ...masked]);
    return { cell: best ? paintWiring(bare, best, rules, masked) : bare, access };
  });
  if (!options.promote) return wired;

  const reachable = wired.filter(({ access }) => access?.value?.patterns.length);
  const promotable = reachable.map(({ cell, access }) => ({ cell, patterns: access!.value!.patterns }));
  const promotions = await findPromotions(promotable, library, rules, options.method, jobs);
  return wired.map((one) => {
    const { value: promotion, error } = promotions[reachable.indexOf(one)] ?? {};
    if (!promotion) return error === undefined ? one : { ...one, promoted: { error } };
    const access = one.access!.value!;
    const patterns = promotion.index === undefined ? [...access.patterns, promotion.pattern] : access.patterns;
    return {
      cell: promote(one.cell, promotion, rules),
      access: { value: { ...access, patterns } },
      promoted: { value: promotion.index ?? access.patterns.length },
    };
  });
}

/** The cell with its pin layer coloured and its edge types, or as it came if it has no colouring. */
export function preparedCell(
  results: Pick<PreparedCell, 'imported' | 'coloring' | 'access'>,
  { cell, ...wiring }: WiredCell,
  rules: Rules,
): PreparedCell {
  const { imported, coloring } = results;
  const viewsDiffer = ruleLayers(rules).filter(
    (layer) =>
      imported.layout &&
      !sameRegion(rectsOf(onLayer(lefShapes(imported), layer)), rectsOf(onLayer(imported.layout, layer))),
  );
  const edgeTypes = imported.edgeTypes.filter(({ name }) => !isOwnEdgeType(name));
  const isReshaped = imported.edited === 'geometry';
  if (!coloring.value)
    return { ...results, exported: { ...imported, edgeTypes }, geometryChanged: isReshaped, viewsDiffer };

  // Shifting masks would swap the rails, and void the edge types.
  const exported = {
    ...paintCandidate(cell, coloring.value, rules),
    fixedMask: true,
    edgeTypes: [...edgeTypes, ...coloring.value.edgeTypes],
  };
  return {
    ...results,
    ...(wiring.promoted && wiring),
    exported,
    geometryChanged: isReshaped || lefShapes(exported).length > lefShapes(imported).length,
    viewsDiffer,
  };
}
