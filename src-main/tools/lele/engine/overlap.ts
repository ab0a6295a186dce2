// Gives two masks that only abut an overlap at each stitch.
import { minBy } from '../../../base/collections.ts';
import { grow } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { grown, intersect } from '../../../geometry/region.ts';
import { inReach } from '../../../geometry/spacing.ts';
import { conflictEdges, featuresOfSheet } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import type { LeleRules, Printed } from '../model.ts';

/** Of two shapes that meet, the one runs on over the other that so comes too close to fewer shapes of its own mask. */
export function withOverlaps(parts: readonly Printed[], rules: LeleRules): Printed[] {
  const { overlap, distance } = rules;
  const shapes = [1, 2].flatMap((mask) =>
    featuresOfSheet({ rects: parts.flatMap((part) => (part.mask === mask ? part.rects : [])) }).map(
      ({ rects }): Required<Feature> => ({ rects, mask }),
    ),
  );
  const owners = shapes.flatMap(({ rects }, i) => rects.map(() => i));
  const rects = shapes.flatMap((shape) => shape.rects);
  const index = new RectIndex(rects);
  const likeNear = (own: number, metal: readonly Rect[]): Set<number> =>
    new Set(
      metal
        .flatMap((rect) => index.touching(grow(rect, distance)).filter((i) => inReach(rect, rects[i], rules)))
        .map((i) => owners[i])
        .filter((other) => shapes[other].mask === shapes[own].mask),
    );
  const overlaps = conflictEdges(shapes, 1).map(({ a, b }) => {
    const ways = [
      [a, b],
      [b, a],
    ].map(([own, other]) => {
      const added = intersect(grown(shapes[own].rects, overlap), shapes[other].rects);
      const before = likeNear(own, shapes[own].rects);
      return {
        mask: shapes[own].mask,
        rects: added,
        conflicts: [...likeNear(own, added)].filter((i) => !before.has(i)).length,
      };
    });
    return minBy(ways, ({ conflicts }) => conflicts)!;
  });
  return [...parts, ...overlaps];
}
