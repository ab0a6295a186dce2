// Variant masters: a cell in another of its candidate colourings, or with its wires' masks swapped, under a name of its own.
import { mapShapes } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import type { Legalization } from '../../db/legalization.ts';
import { paintCandidate } from '../../db/paint.ts';
import type { Preparation, PreparedCell } from '../../db/preparation.ts';
import { isOwnEdgeType } from '../../db/technology.ts';
import { classifyEdges } from '../coloring/index.ts';

/** A LEF name may be in quotes. */
const suffixed = (name: string, suffix: string): string => name.replace(/"?$/, `${suffix}$&`);

const withSwappedMasks = (cell: Cell, layer: string): Cell =>
  mapShapes(cell, (shapes) =>
    shapes.map((shape) => (shape.layer === layer && shape.mask ? { ...shape, mask: 3 - shape.mask } : shape)),
  );

/** The preparation with the variants after the library's cells, and edge types that cover them all. */
export function withVariants(preparation: Preparation, variants: Legalization['variants']): Preparation {
  if (variants.length === 0) return preparation;
  const names = new Set(preparation.cells.map(({ imported }) => imported.name));
  const added = variants.map(({ master, candidate, swapsWires }): PreparedCell => {
    const { imported, exported, coloring } = preparation.cells[master];
    const { rules } = preparation.deck;
    const value = candidate < 0 ? coloring.value! : { ...coloring.value!, chosen: candidate };
    const wired = (cell: Cell): Cell => (swapsWires ? withSwappedMasks(cell, rules.access.layer) : cell);
    let name = suffixed(imported.name, `_V${value.chosen + 1}${swapsWires ? 'W' : ''}`);
    while (names.has(name)) name = suffixed(name, '_');
    const variant = { ...paintCandidate(wired(exported), value, rules), name, variantOf: imported.name };
    const unedited = { geometryChanged: false, viewsDiffer: [] };
    return { imported: { ...imported, name }, exported: variant, coloring: { value }, ...unedited };
  });
  const cells = [...preparation.cells, ...added];
  const colored = cells.filter(({ coloring }) => coloring.value);
  const edges = colored.map(({ coloring: { value } }) => value!.edges[value!.chosen]);
  const { edgeTypes, edgeSpacing } = classifyEdges(edges, preparation.abutment, preparation.site);
  const retyped = (cell: PreparedCell): PreparedCell => {
    const own = edgeTypes[colored.indexOf(cell)] ?? [];
    const users = cell.exported.edgeTypes.filter(({ name }) => !isOwnEdgeType(name));
    return { ...cell, exported: { ...cell.exported, edgeTypes: [...users, ...own] } };
  };
  return { ...preparation, edgeSpacing, cells: cells.map(retyped) };
}
