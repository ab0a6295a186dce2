import { allShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import type { MaskTerms, Sheet } from '../../db/masks.ts';
import type { ColorRules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import { layerSizes } from '../patterning/index.ts';

/** Those that `decompose` has for the library's pin layer. Sizes that the LEF lacks come from all cells together. */
export function maskTermsOf({ technology, cells }: Library, { layer: name, sameMaskSpacing }: ColorRules): MaskTerms {
  const { grid, clearance } = technology;
  const layer = layerNamed(technology, name)!;
  const sheets = cells
    .map((cell): Sheet => {
      const rects = rectsOf(onLayer(allShapes(cell), name));
      return { name: cell.name, bounds: [0, 0, cell.width, cell.height], rects };
    })
    .filter(({ rects }) => rects.length > 0);
  const { width, space } = layerSizes({ name, source: 'cells', layer, sheets, grid, notes: [] });
  return { name, layer: { ...layer, width, spacing: space }, grid, sameMaskSpacing, clearance };
}
