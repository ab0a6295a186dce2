// A layer whose wires have moved, against the layer as drawn.
import { minBy, pairs, unique } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import type { Violation } from '../../../db/violation.ts';
import {
  between,
  boundsOf,
  grow,
  heightOf,
  squaredDistance,
  touches,
  transpose,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { grown, subtract, union } from '../../../geometry/region.ts';
import type { LeleRules } from '../model.ts';
import { violationsAt } from './merged.ts';
import type { Merged } from './merged.ts';

interface Gap {
  where: Rect;
  size: number;
}

/** For each drawn feature, the target's that it has become, if there is just one. */
export function matchFeatures(
  drawn: Merged,
  target: Merged,
  reach: number,
): { became: (number | undefined)[]; violations: Violation[] } {
  const violations: Violation[] = [];
  const report = (rule: string, where: Rect, message: string): void =>
    void violations.push({ rule, where: [where], message });
  const under = drawn.features.map((rects) =>
    unique(rects.flatMap((rect) => target.overlapping(rect)).map((i) => target.featureOf[i])),
  );
  const overlapped = new Set(under.flat());
  const claimed = new Set<number>();
  const became = drawn.features.map((rects, feature) => {
    const where = boundsOf(rects);
    const near = (): number[] => target.touching(grow(where, reach)).map((i) => target.featureOf[i]);
    const shift = (shape: number): number =>
      boundsOf(target.features[shape]).reduce((total, side, i) => total + Math.abs(side - where[i]), 0);
    // A wire may move clear of where it was.
    const isFree = (shape: number): boolean => !overlapped.has(shape) && !claimed.has(shape);
    const own = under[feature].at(0) ?? minBy(near().filter(isFree), shift);
    if (own === undefined) report('lost', where, 'A drawn shape is missing from the target.');
    else if (under[feature].length > 1) report('open', where, 'A drawn shape is split in the target.');
    else if (claimed.has(own)) report('short', where, 'Two drawn shapes touch in the target.');
    if (own !== undefined) claimed.add(own);
    return own;
  });
  target.features.forEach((rects, shape) => {
    if (!claimed.has(shape) && !overlapped.has(shape))
      report('stray', boundsOf(rects), 'The target has metal that was not drawn.');
  });
  return { became, violations };
}

/** Metal that has come or gone further than `maxMove` from where the other layer has any. */
export function longMoves(drawn: Merged, target: Merged, maxMove: number | undefined): Violation[] {
  if (maxMove === undefined) return [];
  const beyond = (own: Merged, other: Merged): Rect[] =>
    own.outside(other).flatMap((rect) => subtract([rect], grown(other.within(grow(rect, maxMove)), maxMove)));
  const message =
    maxMove > 0
      ? `Metal has moved by more than ${nm(maxMove)}.`
      : 'The target is not the drawn layer, but this method moves no wire.';
  return violationsAt('move', message, [...beyond(target, drawn), ...beyond(drawn, target)]);
}

/** Widths and spaces that a change has taken below the rules. What was drawn as narrow does not count. */
export function narrowedPlaces(drawn: Merged, target: Merged, { width, space }: LeleRules): Violation[] {
  const changes = [...target.outside(drawn), ...drawn.outside(target)];
  const violations = new Map<string, Violation>();
  for (const change of changes) {
    const window = grow(change, 2 * Math.max(width, space));
    const [before, after] = [drawn.within(window), target.within(window)];
    const compare = (rule: string, limit: number, walls: (metal: Rect[]) => Rect[]): void => {
      const old = gapsIn(walls(before), limit);
      for (const { where, size } of gapsIn(walls(after), limit)) {
        if (!touches(where, change) || old.some((gap) => gap.size <= size && touches(gap.where, where))) continue;
        const message = `A move leaves a ${rule} of ${nm(size)}, but the least is ${nm(limit)}.`;
        violations.set(rule + where.join(), { rule, where: [where], message });
      }
    };
    compare('space', space, (metal) => metal);
    compare('width', width, (metal) => subtract([window], metal));
  }
  return [...violations.values()];
}

/** The clear gaps narrower than `limit`. Rectangles as wide as can be show those along x, and as tall, those along y. */
const gapsIn = (region: readonly Rect[], limit: number): Gap[] =>
  [union(region), union(region.map(transpose)).map(transpose)].flatMap((walls) => gapsAmong(walls, limit));

function gapsAmong(walls: readonly Rect[], limit: number): Gap[] {
  return [...pairs(walls)].flatMap(([a, b]) => {
    const [where, size] = [between(a, b), Math.sqrt(squaredDistance(a, b))];
    const inside = grow(where, -Math.sign(widthOf(where)) / 2, -Math.sign(heightOf(where)) / 2);
    const isPinch = widthOf(where) + heightOf(where) === 0 && walls.filter((wall) => touches(wall, where)).length === 2;
    return isPinch || (size < limit && !walls.some((wall) => touches(wall, inside))) ? [{ where, size }] : [];
  });
}
