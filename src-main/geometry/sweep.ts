// The boolean engine: a scan line that moves up over two lists of rectangles.
import type { Rect } from './rect.ts';
import { ScanLine } from './scan-line.ts';
import type { Operation } from './scan-line.ts';

/** The working arrays for so many rectangles. */
class Workspace {
  /** The places among the distinct coordinates of rectangle i's two edges, at 2i and 2i + 1. */
  readonly columns: Int32Array;
  readonly levels: Int32Array;
  /** A hash table of the coordinates on one axis. */
  readonly slots: Int32Array;
  /** Three numbers for each horizontal edge: its two columns, and 2 for the second list plus 1 for a top. */
  readonly edges: Int32Array;
  /** Where each column's rectangles start, and each level's edges end. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly spare: Int32Array;

  constructor(size: number) {
    const ints = (each: number): Int32Array => new Int32Array(each * size + 4);
    [this.columns, this.levels, this.starts, this.ends, this.spare] = [2, 2, 2, 2, 2].map(ints);
    [this.slots, this.edges] = [8, 6].map(ints);
  }
}

/** Most sweeps are small, and would spend longer on making their arrays than on using them. */
const SMALL = 4096;
const [sharedSpace, sharedLine] = [new Workspace(SMALL), new ScanLine(2 * SMALL)];

/**
 * The result in canonical form: disjoint rectangles, each as wide as it can be and then as tall, from the bottom up and
 * from left to right. The sweep stops once it has more than `most`.
 */
export function sweep(a: readonly Rect[], b: readonly Rect[], operation: Operation, most = Infinity): Rect[] {
  const size = a.length + b.length;
  const space = size <= SMALL ? sharedSpace : new Workspace(size);
  const { edges, ends } = space;
  const xs = ranked(a, b, 0, space.columns, space);
  const ys = ranked(a, b, 1, space.levels, space);
  sortEdges(a.length, size, xs.length, ys.length, space);
  const line = xs.length <= 2 * SMALL ? sharedLine : new ScanLine(xs.length);
  line.clear(xs.length);

  const result: [number, number, number, number][] = [];
  for (let level = 0, first = 0; level < ys.length && result.length <= most; first = 3 * ends[level++]) {
    const last = 3 * ends[level];
    for (let at = first; at < last;) {
      const lo = edges[at];
      let hi = lo;
      for (; at < last && edges[at] <= hi; at += 3) {
        line.add(edges[at], edges[at + 1], edges[at + 2] >> 1, 1 - 2 * (edges[at + 2] & 1));
        hi = Math.max(hi, edges[at + 1]);
      }
      line.count(lo, hi, operation);
    }
    line.redraw(xs, ys[level], result);
    for (let at = first; at < last; at += 3) {
      line.join(edges[at]);
      line.join(edges[at + 1]);
    }
  }
  return result;
}

function clear(array: Int32Array, length: number): void {
  for (let i = 0; i < length; i++) array[i] = 0;
}

/** By level, and within one from left to right: two counting sorts. Rectangles without area have no edges. */
function sortEdges(inFirst: number, size: number, width: number, height: number, space: Workspace): void {
  const { columns, levels, edges, ends, starts, spare: byColumn } = space;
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
