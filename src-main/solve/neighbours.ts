// Who is near whom, among any number of rectangles.
import { squaredDistance } from '../model/geometry.ts';
import type { Rect } from '../model/geometry.ts';
import { indexOf } from '../model/search.ts';

export { indexOf };

/** Each pair once, the lower index first, that is at most `dx` apart across x and `dy` across y. */
export function eachNearPair(
  rects: readonly Rect[],
  dx: number,
  dy: number,
  visit: (a: number, b: number) => void,
): void {
  const search = indexOf(rects);
  rects.forEach(([x0, y0, x1, y1], a) => {
    for (const b of search([x0 - dx, y0 - dy, x1 + dx, y1 + dy])) if (a < b) visit(a, b);
  });
}

/** The pairs that are less than `distance` apart, as the crow flies. */
export function eachClosePair(rects: readonly Rect[], distance: number, visit: (a: number, b: number) => void): void {
  eachNearPair(rects, distance, distance, (a, b) => {
    if (squaredDistance(rects[a], rects[b]) < distance * distance) visit(a, b);
  });
}

/** Sets of numbers that can be joined. Each is known by its least member. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size).map((_, i) => i);
  }

  rootOf(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) {
      parents[member] = parents[parents[member]];
      member = parents[member];
    }
    return member;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.rootOf(a), this.rootOf(b)];
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  /** Each ascending, and in the order of their first members. */
  sets(): number[][] {
    const sets: number[][] = [];
    const places = new Int32Array(this.parents.length);
    for (let member = 0; member < places.length; member++) {
      const root = this.rootOf(member);
      if (root === member) places[root] = sets.push([member]) - 1;
      else sets[places[root]].push(member);
    }
    return sets;
  }
}

/** The indices of each polygon's rectangles. A shared corner is enough to join two. */
export function touchingGroups(rects: readonly Rect[]): number[][] {
  const sets = new DisjointSets(rects.length);
  eachNearPair(rects, 0, 0, (a, b) => sets.join(a, b));
  return sets.sets();
}
