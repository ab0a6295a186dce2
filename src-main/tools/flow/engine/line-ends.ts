// The routed line ends that are to blame for places which a layer's masks cannot print.
import { uniqueBy } from '../../../base/collections.ts';
import { drawnBy } from '../../../db/routing.ts';
import type { Net } from '../../../db/routing.ts';
import type { PatternedLayer } from '../../../db/rules.ts';
import { around, boundsOf, centreOf, grow, squaredDistance } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder, touchingRects } from '../../../geometry/rect-index.ts';

export interface LineEnd {
  net: number;
  layer: string;
  /** The last square of the wire. */
  where: Rect;
}

/** For each place, the nearest end within a pitch. A later `attempt` takes the next nearest, in turn. */
export function lineEndsAt(
  places: readonly Rect[],
  nets: readonly Net[],
  layer: PatternedLayer,
  attempt: number,
): LineEnd[] {
  if (places.length === 0) return [];
  const ends = nets.flatMap((own, net) => endsOf(own, layer).map((where) => ({ net, layer: layer.layer, where })));
  const near = finder(ends, ({ where }) => where);
  const blamed = places.flatMap((place) => {
    const distanceOf = ({ where }: LineEnd): number => squaredDistance(where, around(centreOf(place), 0));
    const candidates = near(grow(place, layer.pitch)).sort((a, b) => distanceOf(a) - distanceOf(b) || a.net - b.net);
    return candidates.length > 0 ? [candidates[attempt % candidates.length]] : [];
  });
  return uniqueBy(blamed, (end) => end);
}

/** The metal that a router has drawn for a net on one layer. */
export function routedOn({ wires, vias }: Net, layer: string): Rect[] {
  const isRouted = ({ special, fixed }: { special?: true; fixed?: true }): boolean => !special && !fixed;
  const drawn = [...drawnBy({ wires: wires.filter(isRouted), vias: vias.filter(isRouted) })];
  return drawn.flatMap((wire) => (wire.layer === layer ? [wire.rect] : []));
}

function endsOf(net: Net, { layer, direction, width }: PatternedLayer): Rect[] {
  return touchingRects(routedOn(net, layer))
    .map(boundsOf)
    .flatMap(([x0, y0, x1, y1]): Rect[] =>
      direction === 'horizontal'
        ? [
            [x0, y0, x0 + width, y1],
            [x1 - width, y0, x1, y1],
          ]
        : [
            [x0, y0, x1, y0 + width],
            [x0, y1 - width, x1, y1],
          ],
    );
}
