// Gives wiring its masks: on the pin layer that of the pin that it lands on, and elsewhere what its layer's rule says.
import { once, remember, unique } from '../../../base/collections.ts';
import { onLayer, rectsOf } from '../../../db/cell.ts';
import type { Design } from '../../../db/design.ts';
import type { Library } from '../../../db/library.ts';
import type { NetWiring, Patch, Segment, ViaUse } from '../../../db/net-wiring.ts';
import { pinShapes } from '../../../db/pin-shapes.ts';
import type { Rules } from '../../../db/rules.ts';
import { layersByName } from '../../../db/technology.ts';
import type { Via } from '../../../db/technology.ts';
import { stackOf } from '../../../formats/via.ts';
import { eachClosePair } from '../../../geometry/near-pairs.ts';
import { around, boundsOf, contains, grow, holdsPoint, rectOf, touches, translate } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { covers } from '../../../geometry/region.ts';
import { colorGraph } from '../../../solve/graph/k-coloring.ts';
import type { ColorEdge } from '../../../solve/graph/k-coloring.ts';

/** It gives back the same object if that has the right masks already. Wiring that `isFixed` keeps those that it has. */
export type Painter = (wiring: NetWiring, net: number, isFixed?: boolean) => NetWiring;

/** The mask of some metal of a net on a layer, which belongs to the wiring at a point. 0 is none. */
type MetalMask = (layer: string, at: Point, rect: () => Rect, given: number) => number;

/** The mask of metal at a point of a patterned layer, which has the `given` one so far, or 0. */
export type LayerMasks = (at: Point, given: number) => number;

export function painter(
  design: Design,
  library: Library,
  rules: Rules,
  patterned: ReadonlyMap<string, LayerMasks>,
): Painter {
  const layers = layersByName(library.technology);
  const stacks = new Map<Via, string[]>();
  const layersOf = (via: Via): string[] =>
    remember(stacks, via, () => stackOf(via.shapes, layers).map(({ name }) => name));
  return (wiring, net, isFixed) => {
    const pins = once(() => pinShapes(design, library, rules.pins.layer, net));
    const maskOf: MetalMask = (layer, at, rect, given) => {
      if (isFixed && given) return given;
      if (layer !== rules.pins.layer) return patterned.get(layer)?.(at, given) ?? 0;
      const metal = rect();
      const touched = pins().filter((pin) => touches(pin.rect, metal));
      // On a stitch it lies on both of the pin's masks, and adds metal to neither.
      if (
        unique(touched.map(({ mask }) => mask)).length > 1 &&
        covers(
          touched.map((pin) => pin.rect),
          metal,
        )
      )
        return 0;
      return (
        (
          touched.find((pin) => contains(pin.rect, metal)) ??
          touched.find((pin) => holdsPoint([pin.rect], at)) ??
          touched.at(0)
        )?.mask ?? given
      );
    };
    return repainted(wiring, maskOf, ({ via, at, masks = [0, 0, 0] }) => {
      const stack = layersOf(via);
      const padMask = (layer: string, given: number): number =>
        maskOf(layer, at, () => translate(boundsOf(rectsOf(onLayer(via.shapes, layer))), ...at), given);
      const cut = isFixed || stack.includes(rules.via.layer) ? masks[1] : 0;
      return [padMask(stack[0], masks[0]), cut, padMask(stack.at(-1)!, masks[2])];
    });
  };
}

export const withoutAnyMask: Painter = (wiring, _net, isFixed) =>
  isFixed
    ? wiring
    : repainted(
        wiring,
        () => 0,
        () => [0, 0, 0],
      );

function repainted(
  wiring: NetWiring,
  maskOf: MetalMask,
  masksOf: (use: ViaUse) => NonNullable<ViaUse['masks']>,
): NetWiring {
  let isChanged = false;
  const changed = <T>(item: T): T => ((isChanged = true), item);
  const painted = <T extends Segment | Patch>(item: T, at: Point, rect: () => Rect): T => {
    const mask = maskOf(item.layer, at, rect, item.mask ?? 0) || undefined;
    return mask === (item.mask || undefined) ? item : changed({ ...item, mask });
  };
  const result = {
    segments: wiring.segments.map((one) => painted(one, one.from, () => grow(rectOf(one.from, one.to), one.width / 2))),
    vias: wiring.vias.map((use) => {
      const masks = masksOf(use);
      return masks.every((mask, i) => mask === (use.masks?.[i] ?? 0)) ? use : changed({ ...use, masks });
    }),
    patches: wiring.patches.map((patch) => painted(patch, patch.at, () => patch.rect)),
  };
  return isChanged ? result : wiring;
}

/** The masks for those of the fixed vias that are on the via layer and have none. The router colours its own around them. */
export function fixedCutMasks(fixed: readonly NetWiring[], { via: rules }: Rules): Map<ViaUse, number> {
  const uses = fixed.flatMap(({ vias }) => vias.filter(({ via }) => onLayer(via.shapes, rules.layer).length > 0));
  const edges: ColorEdge[] = [];
  eachClosePair(
    uses.map(({ at }) => around(at, 0)),
    rules.sameMaskDistance,
    (a, b) => edges.push({ a, b, weight: 1 }),
  );
  const allowed = uses.map(({ masks }) => (masks?.[1] ? [(masks[1] - 1) % 2] : [0, 1]));
  const { colors } = colorGraph({ colors: 2, allowed, edges });
  return new Map(uses.flatMap((use, i) => (use.masks?.[1] ? [] : [[use, colors[i] + 1] as const])));
}

export function withCutMasks(wiring: NetWiring, cuts: ReadonlyMap<ViaUse, number>): NetWiring {
  const masksOf = (use: ViaUse): [number, number, number] => {
    const [bottom, cut, top] = use.masks ?? [0, 0, 0];
    return [bottom, cuts.get(use) ?? cut, top];
  };
  return repainted(wiring, (_layer, _at, _rect, given) => given, masksOf);
}
