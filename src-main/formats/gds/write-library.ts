// Writes a library's GDSII with its masks. The drawn shapes stay as they are; masks go on further datatypes.
import { remember } from '../../base/collections.ts';
import { ceilTo, floorTo } from '../../base/units.ts';
import { marksOf } from '../../db/cell.ts';
import type { Cell, Shape } from '../../db/cell.ts';
import type { Rect } from '../../geometry/rect.ts';
import { applyToRect, invert } from '../../geometry/transform.ts';
import { coloredLayers, resultNumbers, shapeFigures } from '../layer-map.ts';
import { isFigure, isReference } from './element.ts';
import type { Element } from './element.ts';
import { layerCode, layerKey, rectFigure, transformFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import type { CellLayout, Layouts } from './layouts.ts';
import type { Structure } from './read.ts';
import { unusedName, writeGds } from './write.ts';
import type { Rewrite } from './write.ts';

/** A cell whose masks are to be written, and where it has conflicts. */
interface MaskedCell {
  /** Its layout has the drawn shapes that were read, any that were added, and a mask shape for each that is coloured. */
  cell: Cell;
  markers: { layer: string; rect: Rect }[];
}

export function writeLibraryGds(layouts: Layouts, masked: readonly MaskedCell[]): Uint8Array {
  const { gds, map } = layouts;
  const results = new Set(coloredLayers(map).flatMap(resultNumbers).map(layerKey));
  const isResult = (element: Element): boolean => isFigure(element) && results.has(layerKey(element));
  const additions = new Map(
    masked.flatMap((cell) => {
      const layout = layouts.cells.get(cell.cell.name);
      return layout ? [[layout.structure, newFigures(cell, layout, layouts)] as const] : [];
    }),
  );

  // A cell that places another would inherit masks chosen for that one alone, so it places a copy without them.
  const copies: Rewrite[] = [];
  const bareNames = new Map<string, string>();
  const retarget = (name: string): string =>
    remember(bareNames, name, () => {
      const structure = gds.structures.get(name)!;
      const inherits = (element: Element): boolean =>
        isReference(element) && retarget(element.target) !== element.target;
      if (!additions.has(structure) && !structure.elements.some((element) => isResult(element) || inherits(element)))
        return name;
      const bare = unusedName(`${name}_DRAWN`, (other) => gds.structures.has(other));
      copies.push({ structure, name: bare, drop: isResult, retarget });
      structure.elements.forEach(inherits);
      return bare;
    });
  const rewriteOf = (structure: Structure): Rewrite => {
    if (!additions.has(structure)) return { structure };
    for (const element of structure.elements.filter(isReference)) retarget(element.target);
    return { structure, drop: isResult, retarget, add: additions.get(structure) };
  };
  const originals = [...gds.structures.values()].map(rewriteOf);
  const variants = masked.flatMap((variant) => {
    const { name, variantOf } = variant.cell;
    const layout = variantOf === undefined ? undefined : layouts.cells.get(variantOf);
    return layout ? [{ ...rewriteOf(layout.structure), name, add: newFigures(variant, layout, layouts) }] : [];
  });
  return writeGds(gds, [...originals, ...variants, ...copies]);
}

/** Added drawn shapes, then masks and cuts, then markers. A mask is a copy of its drawn figure, so the two agree exactly. */
function newFigures({ cell, markers }: MaskedCell, layout: CellLayout, { map }: Layouts): GdsFigure[] {
  const keyOf = (shape: Shape): string => `${shape.layer} ${shape.rects.join()}`;
  const read = new Map(layout.figures.map((figure, i) => [keyOf(layout.shapes[i]), figure]));
  const drawn = new Set(layout.shapes.filter((shape) => !shape.mask).map(keyOf));
  const figuresOf = (shape: Shape): GdsFigure[] => shapeFigures(map, shape, read.get(keyOf(shape)));
  const shapes = cell.layout ?? [];
  const added = shapes.filter((shape) => !shape.mask && !drawn.has(keyOf(shape))).flatMap(figuresOf);
  const masks = shapes
    .filter((shape) => shape.mask)
    .flatMap(figuresOf)
    .sort((a, b) => layerCode(a) - layerCode(b));
  const cuts = map.flatMap(({ cuts: on }) => (on ? marksOf(cell, 'cut').map((rect) => rectFigure(on, rect)) : []));
  const toStructure = invert(layout.toCell);
  return [
    ...[...added, ...masks, ...cuts].map((figure) => transformFigure(figure, toStructure)),
    ...markers.map(({ layer, rect }) => {
      const { conflicts } = map.find(({ name }) => name === layer)!;
      return rectFigure(conflicts!, visible(applyToRect(toStructure, rect), layout.structure.file.unit));
    }),
  ];
}

/** A marker grows to the file's grid, and to have an area: the gap between two corners may have none. */
export function visible([x0, y0, x1, y1]: Rect, unit: number): Rect {
  const [dx, dy] = [x0 === x1 ? unit : 0, y0 === y1 ? unit : 0];
  return [floorTo(x0 - dx, unit), floorTo(y0 - dy, unit), ceilTo(x1 + dx, unit), ceilTo(y1 + dy, unit)];
}
