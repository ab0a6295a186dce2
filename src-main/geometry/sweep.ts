// The boolean engine: a scan line that moves up over two lists of rectangles. The x axis is cut into columns at every
// edge, and each column counts the rectangles of either list that cover it.
import type { Rect } from './rect.ts';

/** `unequal` keeps what the two lists cover a different number of times. */
export type Operation = 'subtract' | 'intersect' | 'unequal';

/** A column's bits: whether the result covers it just below the scan line, and just above. */
const [BELOW, ABOVE] = [1, 2];

/** The working arrays for so many rectangles. */
class Workspace {
  /** The places among the distinct coordinates of rectangle i's two edges, at 2i and 2i + 1. */
  readonly columns: Int32Array;
  readonly levels: Int32Array;
  /** A hash table of the coordinates on one axis. */
  readonly slots: Int32Array;
  /** Three numbers for each horizontal edge: its two columns, and 2 for the second list plus 1 for a top. */
  readonly edges: Int32Array;
  /** Where each level's edges end. */
  readonly ends: Int32Array;
  /** For each column, the two lists in turn: their counts, and the steps in those that a level's edges make. */
  readonly counts: Int32Array;
  readonly steps: Int32Array;
  readonly sides: Uint8Array;
  /** The index in the result of the last rectangle that began in each column. */
  readonly open: Int32Array;
  readonly spare: Int32Array;

  constructor(size: number) {
    const ints = (each: number): Int32Array => new Int32Array(each * size + 2);
    [this.columns, this.levels, this.ends, this.open, this.spare] = [2, 2, 2, 2, 2].map(ints);
    [this.slots, this.edges, this.counts, this.steps] = [8, 6, 4, 4].map(ints);
    this.sides = new Uint8Array(2 * size + 2);
  }
}

/** Most sweeps are small, and would spend longer on making their arrays than on using them. */
const SMALL = 4096;
const shared = new Workspace(SMALL);

/**
 * The result in canonical form: disjoint rectangles, each as wide as it can be and then as tall, from the bottom up and
 * from left to right. The sweep stops once it has more than `most`.
 */
export function sweep(a: readonly Rect[], b: readonly Rect[], operation: Operation, most = Infinity): Rect[] {
  const size = a.length + b.length;
  const space = size <= SMALL ? shared : new Workspace(size);
  const xs = ranked(a, b, 0, space.columns, space);
  const ys = ranked(a, b, 1, space.levels, space);
  sortEdges(a.length, size, xs.length, ys.length, space);
  clear(space.counts, 2 * xs.length);
  for (let column = 0; column < xs.length; column++) space.sides[column] = 0;

  const result: [number, number, number, number][] = [];
  for (let level = 0, first = 0; level < ys.length && result.length <= most; first = space.ends[level++])
    redraw(cross(first, space.ends[level], operation, space), xs, ys[level], result, space);
  return result;
}

function clear(array: Int32Array, length: number): void {
  for (let i = 0; i < length; i++) array[i] = 0;
}

/** Moves the scan line over one level's edges. Where the result changes, `spare` gets the first columns; gives how many. */
function cross(first: number, last: number, operation: Operation, space: Workspace): number {
  const { edges, counts, steps, sides, spare } = space;
  const isUnequal = operation === 'unequal';
  const needsBoth = operation === 'intersect';
  let changes = 0;
  for (let edge = first; edge < last;) {
    const lo = edges[3 * edge];
    let hi = lo;
    for (; edge < last && edges[3 * edge] <= hi; edge++) {
      const list = edges[3 * edge + 2] >> 1;
      const step = 1 - 2 * (edges[3 * edge + 2] & 1);
      steps[2 * edges[3 * edge] + list] += step;
      steps[2 * edges[3 * edge + 1] + list] -= step;
      hi = Math.max(hi, edges[3 * edge + 1]);
    }
    for (let column = lo, moreA = 0, moreB = 0, changed = -2; column <= hi; column++) {
      const a = (counts[2 * column] += moreA += steps[2 * column]);
      const b = (counts[2 * column + 1] += moreB += steps[2 * column + 1]);
      steps[2 * column] = steps[2 * column + 1] = 0;
      if ((isUnequal ? a !== b : a > 0 && b > 0 === needsBoth) === sides[column] > 0) continue;
      sides[column] ^= ABOVE;
      if (changed < column - 1) spare[changes++] = column;
      changed = column;
    }
  }
  return changes;
}

/** Ends the rectangles that touch a change, and begins those that take their place. */
function redraw(changes: number, xs: number[], y: number, result: number[][], { sides, open, spare }: Workspace): void {
  for (let change = 0, column = 0; change < changes; change++) {
    if (spare[change] < column) continue;
    for (column = spare[change]; column > 0 && sides[column - 1] > 0;) column--;
    for (let before = 0, start = 0; before > 0 || sides[column] > 0; column++) {
      const own = sides[column];
      if (own === before && own === BELOW + ABOVE) continue;
      if (own & ~before & BELOW) result[open[column]][3] = y;
      if (own & ~before & ABOVE) start = column;
      if (before & ~own & ABOVE) open[start] = result.push([xs[start], y, xs[column], y]) - 1;
      sides[column] = own & ABOVE ? BELOW + ABOVE : 0;
      before = own;
      if (own === 0) break;
    }
  }
}

/** By level, and within one from left to right: two counting sorts. Rectangles without area have no edges. */
function sortEdges(inFirst: number, size: number, width: number, height: number, space: Workspace): void {
  const { columns, levels, edges, ends, open: starts, spare: byColumn } = space;
  const hasArea = (i: number): boolean => columns[2 * i] < columns[2 * i + 1] && levels[2 * i] < levels[2 * i + 1];
  clear(starts, width + 1);
  clear(ends, height + 1);
  for (let i = 0; i < size; i++) {
    if (!hasArea(i)) continue;
    starts[columns[2 * i] + 1]++;
    ends[levels[2 * i] + 1]++;
    ends[levels[2 * i + 1] + 1]++;
  }
  for (let column = 0; column < width; column++) starts[column + 1] += starts[column];
  for (let level = 0; level < height; level++) ends[level + 1] += ends[level];
  for (let i = 0; i < size; i++) if (hasArea(i)) byColumn[starts[columns[2 * i]]++] = i;
  for (let place = 0; place < starts[width]; place++)
    for (let top = 0, i = byColumn[place]; top < 2; top++) {
      const at = 3 * ends[levels[2 * i + top]]++;
      edges[at] = columns[2 * i];
      edges[at + 1] = columns[2 * i + 1];
      edges[at + 2] = (i < inFirst ? 0 : 2) + top;
    }
}

/** Up to so many coordinates, sorting by insertion is quicker than the built-in sort. */
const FEW = 48;

/** The distinct coordinates on an axis, ascending. `ranks` gets each edge's place among them. */
function ranked(a: readonly Rect[], b: readonly Rect[], axis: 0 | 1, ranks: Int32Array, space: Workspace): number[] {
  const { slots, spare: rankOf } = space;
  const edges = 2 * (a.length + b.length);
  const shift = Math.clz32(edges | 1) - 1;
  const mask = -1 >>> shift;
  clear(slots, mask + 1);
  // The coordinates are numbered from 1 as they come, so that only the distinct ones are sorted.
  const found: number[] = [];
  const numberOf = (value: number): number => {
    let slot = Math.imul(value, 0x9e3779b1) >>> shift;
    while (slots[slot] > 0 && found[slots[slot] - 1] !== value) slot = (slot + 1) & mask;
    return (slots[slot] ||= found.push(value));
  };
  for (let i = 0; 2 * i < edges; i++) {
    const rect = i < a.length ? a[i] : b[i - a.length];
    ranks[2 * i] = numberOf(rect[axis]);
    ranks[2 * i + 1] = numberOf(rect[axis + 2]);
  }
  const values = found.length > FEW ? found.toSorted((p, q) => p - q) : sortedByInsertion(found);
  for (let rank = 0; rank < values.length; rank++) rankOf[numberOf(values[rank])] = rank;
  for (let edge = 0; edge < edges; edge++) ranks[edge] = rankOf[ranks[edge]];
  return values;
}

function sortedByInsertion(given: readonly number[]): number[] {
  const values = given.slice();
  for (let i = 1; i < values.length; i++) {
    let at = i;
    for (; at > 0 && values[at - 1] > given[i]; at--) values[at] = values[at - 1];
    values[at] = given[i];
  }
  return values;
}
