// The routed line ends that are to blame for places which a layer's masks cannot print.
import { uniqueBy } from '../../../base/collections.ts';
import { drawnBy } from '../../../db/routing.ts';
import type { Net } from '../../../db/routing.ts';
import type { PatternedLayer } from '../../../db/rules.ts';
import { around, boundsOf, centreOf, grow, squaredDistance, transpose } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder, touchingRects } from '../../../geometry/rect-index.ts';

export interface LineEnd {
  net: number;
  layer: string;
  /** What of the wire has to go: its last square, or its stretch along the place. */
  where: Rect;
}

/** In pitches: a spacer, an assist and a core space. */
const REACH = 2.5;

/** For each place, the nearest wire whose assist can reach it. A later `attempt` takes the next nearest, in turn. */
export function lineEndsAt(
  places: readonly Rect[],
  nets: readonly Net[],
  { layer, direction, width, pitch }: PatternedLayer,
  attempt: number,
): LineEnd[] {
  if (places.length === 0) return [];
  // From here on the tracks are horizontal.
  const turn = (rect: Rect): Rect => (direction === 'horizontal' ? rect : transpose(rect));
  const wires = nets.flatMap((own, net) =>
    touchingRects(routedOn(own, layer)).map((rects) => ({ net, rect: turn(boundsOf(rects)) })),
  );
  const near = finder(wires, ({ rect }) => rect);
  const blamed = places.map(turn).flatMap((place) => {
    const distanceOf = ({ rect }: { rect: Rect }): number => squaredDistance(rect, around(centreOf(place), 0));
    const candidates = near(grow(place, REACH * pitch)).sort((a, b) => distanceOf(a) - distanceOf(b) || a.net - b.net);
    if (candidates.length === 0) return [];
    const { net, rect } = candidates[attempt % candidates.length];
    const from = Math.max(rect[0], Math.min(place[0], rect[2] - width));
    const to = Math.min(rect[2], Math.max(place[2], from + width));
    return { net, layer, where: turn([from, rect[1], to, rect[3]]) };
  });
  return uniqueBy(blamed, ({ where }) => String(where));
}

/** The metal that a router has drawn for a net on one layer. */
export function routedOn({ wires, vias }: Net, layer: string): Rect[] {
  const isRouted = ({ special, fixed }: { special?: true; fixed?: true }): boolean => !special && !fixed;
  const drawn = [...drawnBy({ wires: wires.filter(isRouted), vias: vias.filter(isRouted) })];
  return drawn.flatMap((wire) => (wire.layer === layer ? [wire.rect] : []));
}
