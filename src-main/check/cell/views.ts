// Whether a cell's LEF and its GDSII draw the same.
import { unique } from '../../base/collections.ts';
import { at } from '../../base/text.ts';
import { lefShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { CellGeometry, Shape } from '../../db/cell.ts';
import type { Violation } from '../../db/violation.ts';
import { centreOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { intersect, subtract } from '../../geometry/region.ts';
import type { StackOptions } from './stack.ts';

/** No router goes under the pin layer, so a LEF may omit the layers there. It omits those on which it has no obstruction. */
export function omittedLayers(cell: CellGeometry, { technology, pinLayer }: StackOptions): string[] {
  const names = technology.layers.filter(({ type }) => type !== 'other').map(({ name }) => name);
  const under = names.slice(0, Math.max(0, names.indexOf(pinLayer)));
  return under.filter((layer) => onLayer(cell.obstructions, layer).length === 0);
}

/** The masks of the `deckLayers` have their own checks. */
export function viewViolations(
  cell: CellGeometry,
  gds: readonly Shape[],
  options: StackOptions,
  deckLayers: readonly string[],
): Violation[] {
  const omitted = omittedLayers(cell, options);
  return options.technology.layers.flatMap(({ name: layer, type }) => {
    const [lef, printed] = [lefShapes(cell), gds].map((shapes) => onLayer(shapes, layer));
    if (type === 'other' || [...lef, ...printed].some(({ slanted }) => slanted)) return [];
    const violation = (where: Rect[], cause: string): Violation[] =>
      where.length > 0 ? [{ rule: 'views', layer, message: `${cause}, at ${at(centreOf(where[0]))}.`, where }] : [];
    const lacking = (shapes: readonly Shape[], whose: string): Violation[] =>
      violation(subtract(rectsOf(onLayer(shapes, layer)), rectsOf(printed)), `The GDSII lacks ${layer} of ${whose}`);
    const masks = deckLayers.includes(layer) ? [] : unique(printed.flatMap(({ mask }) => mask ?? []));
    const onOtherMasks = masks.flatMap((mask) =>
      intersect(
        rectsOf(printed.filter((shape) => shape.mask === mask)),
        rectsOf(lef.filter((shape) => (shape.mask ?? mask) !== mask)),
      ),
    );
    return [
      ...violation(onOtherMasks, `The GDSII has ${layer} on another mask than the LEF`),
      ...cell.pins.flatMap(({ name, shapes }) => lacking(shapes, `pin ${name}`)),
      ...lacking(cell.obstructions, "the LEF's obstructions"),
      ...(omitted.includes(layer)
        ? []
        : violation(subtract(rectsOf(printed), rectsOf(lef)), `The GDSII has ${layer} that the LEF lacks`)),
    ];
  });
}
