// Between the three digits of a placed via's MASK and the masks of its shapes.
import type { Shape } from '../../db/cell.ts';
import type { Layer, Via } from '../../db/technology.ts';
import { withViaMasks } from '../../db/via-masks.ts';
import { boundsOf } from '../../geometry/rect.ts';

type Layers = ReadonlyMap<string, Layer>;

/** The layer of the via that lies just under its cut, or else its lowest. */
function bottomMetalOf({ shapes }: Via, layers: Layers): string {
  const own = new Set(shapes.map(({ layer }) => layer));
  const stack = [...layers.values()].filter(({ name }) => own.has(name));
  const cut = stack.findIndex(({ type }) => type === 'cut');
  return stack.at(Math.max(0, cut - 1))?.name ?? '';
}

export const shapesUnder = (digits: string, via: Via, layers: Layers): Shape[] =>
  withViaMasks(via.shapes, digits, bottomMetalOf(via, layers), layers, via.array);

/** The digits that give the via's shapes these masks: "" if it needs none, and undefined if none can. */
export function digitsFor(masks: readonly (number | undefined)[], via: Via, layers: Layers): string | undefined {
  const bottom = bottomMetalOf(via, layers);
  const fromTopRight = via.shapes
    .map(({ layer, rects }, i) => ({ layer, bounds: boundsOf(rects), mask: masks[i] ?? 0 }))
    .sort((a, b) => b.bounds[1] - a.bounds[1] || b.bounds[0] - a.bounds[0]);
  const places = [0, 0, 0];
  for (const { layer, mask } of fromTopRight)
    places[layers.get(layer)!.type === 'cut' ? 1 : layer === bottom ? 2 : 0] = mask;
  const digits = places.some(Boolean) ? places.map((mask) => mask.toString(16)).join('') : '';
  return shapesUnder(digits, via, layers).every(({ mask }, i) => mask === masks[i]) ? digits : undefined;
}
