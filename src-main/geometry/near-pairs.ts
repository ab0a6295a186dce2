// All the pairs of near rectangles at once, which is several times quicker than asking an index about each rectangle.
import { range } from '../base/collections.ts';
import type { Rect } from './rect.ts';
import { inReach } from './spacing.ts';
import type { Reach } from './spacing.ts';

/**
 * Each pair once, the lower index first, that is at most `dx` apart across x and `dy` across y. The plane is cut into
 * horizontal strips, and each is swept from the left; a pair belongs to the strip in which its higher member starts.
 */
export function eachNearPair(
  rects: readonly Rect[],
  dx: number,
  dy: number,
  visit: (a: number, b: number) => void,
): void {
  if (rects.length < 2) return;
  const { lefts, bottoms, rights, tops, bottom, top, meanHeight } = sidesOf(rects);
  const height = Math.max(2 * (meanHeight + dy), (top - bottom) / rects.length, 1);
  const stripOf = (y: number): number => Math.floor((y - bottom) / height);
  const strips = range(stripOf(top + dy) + 1).map((): number[] => []);
  for (let i = 0; i < rects.length; i++)
    for (let strip = stripOf(bottoms[i]); strip <= stripOf(tops[i] + dy); strip++) strips[strip].push(i);

  strips.forEach((members, strip) => {
    members.sort((a, b) => lefts[a] - lefts[b]);
    for (let i = 0; i < members.length; i++) {
      const a = members[i];
      for (let j = i + 1; j < members.length && lefts[members[j]] <= rights[a] + dx; j++) {
        const b = members[j];
        const start = Math.max(bottoms[a], bottoms[b]);
        if (start <= Math.min(tops[a], tops[b]) + dy && stripOf(start) === strip) visit(Math.min(a, b), Math.max(a, b));
      }
    }
  });
}

type Sides = Record<'lefts' | 'bottoms' | 'rights' | 'tops', Float64Array>;

/** In one pass, since the rectangles of a design do not fit the processor's cache. */
function sidesOf(rects: readonly Rect[]): Sides & Record<'bottom' | 'top' | 'meanHeight', number> {
  const [lefts, bottoms, rights, tops] = range(4).map(() => new Float64Array(rects.length));
  let [bottom, top, heights] = [Infinity, -Infinity, 0];
  for (let i = 0; i < rects.length; i++) {
    const rect = rects[i];
    lefts[i] = rect[0];
    bottoms[i] = rect[1];
    rights[i] = rect[2];
    tops[i] = rect[3];
    bottom = Math.min(bottom, bottoms[i]);
    top = Math.max(top, tops[i]);
    heights += tops[i] - bottoms[i];
  }
  return { lefts, bottoms, rights, tops, bottom, top, meanHeight: heights / rects.length };
}

/** The pairs that are less than `within` apart. A plain number is a Euclidean distance. */
export function eachClosePair(
  rects: readonly Rect[],
  within: number | Reach,
  visit: (a: number, b: number) => void,
): void {
  const spacing = typeof within === 'number' ? { distance: within } : within;
  eachNearPair(rects, spacing.distance, spacing.distance, (a, b) => {
    if (inReach(rects[a], rects[b], spacing)) visit(a, b);
  });
}
