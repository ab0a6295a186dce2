// What the masks of every self-aligned process must keep: their width and space, and the masks that shapes were given.
import { nm } from '../../base/text.ts';
import type { MaskShapes, Sheet } from '../../db/masks.ts';
import type { Violation } from '../../db/violation.ts';
import { between, boundsOf, grow, rectOf, squaredDistance, transpose, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { subtract, union } from '../../geometry/region.ts';

export function widthAndSpaceViolations(
  name: string,
  shapes: readonly Rect[],
  width: number,
  space: number,
): Violation[] {
  const mask = union(shapes);
  if (mask.length === 0) return [];
  const turned = union(mask.map(transpose));
  const short = (runs: readonly Rect[], least: number): Rect[] => runs.filter((run) => widthOf(run) < least);
  const gaps = (runs: readonly Rect[]): Rect[] => short(subtract([grow(boundsOf(runs), space)], runs), space);
  const necks = closeCorners(subtract([grow(boundsOf(mask), width)], mask), width);
  return [
    {
      rule: `${name} width`,
      message: `The ${name} mask is narrower than ${nm(width)}`,
      where: [...short(mask, width), ...short(turned, width).map(transpose), ...necks],
    },
    {
      rule: `${name} space`,
      message: `The ${name} mask has a space of less than ${nm(space)}`,
      where: [...gaps(mask), ...gaps(turned).map(transpose), ...closeCorners(mask, space)],
    },
  ];
}

/** The empty boxes between convex corners that face each other. */
function closeCorners(mask: readonly Rect[], space: number): Rect[] {
  const index = new RectIndex(mask);
  const isEmpty = (box: Rect): boolean => index.overlapping(box).length === 0;
  const cornersToward = (dx: number, dy: number): Rect[] =>
    mask.flatMap((rect): Rect[] => {
      const [x, y] = [rect[1 + dx], rect[2 + dy]];
      // Each rectangle is as wide as it can be, so only what lies above or below can hide its corner.
      return isEmpty(rectOf([x, y], [x - dx, y + dy])) ? [[x, y, x, y]] : [];
    });
  return [1, -1].flatMap((dx) => {
    const facing = new RectIndex(cornersToward(-dx, -1));
    return cornersToward(dx, 1).flatMap((corner) =>
      facing
        .touching(rectOf([corner[0], corner[1]], [corner[0] + dx * space, corner[1] + space]))
        .filter((other) => squaredDistance(corner, facing.rects[other]) < space ** 2)
        .map((other) => between(corner, facing.rects[other]))
        .filter(isEmpty),
    );
  });
}

/** For a self-aligned process, which has two kinds of feature. */
export function givenMaskViolation({ rects, masks }: Sheet, { mask1 = [], mask2 = [] }: MaskShapes): Violation {
  const given = (mask: number): Rect[] => rects.filter((_, i) => masks?.[i] === mask);
  const where = [...subtract(given(1), mask1), ...subtract(given(2), mask2), ...given(3), ...given(4)];
  return { rule: 'given mask', message: 'A shape has lost the mask that it was given', where };
}
