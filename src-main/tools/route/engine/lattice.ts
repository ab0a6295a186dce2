// The lattice of a spacer process. Its lines are numbered from the lowest, and their numbers fix what may lie on them.
import { firstFrom } from '../../../base/collections.ts';
import type { Patterning, RoutingMethod } from '../../../db/patterning.ts';

export interface Lattice {
  /** The places of the vertical lines, and of the horizontal ones. */
  lines: [xs: number[], ys: number[]];
  /** Each is a part of the fill that runs either horizontally or vertically, so wires may use it only one way. */
  switches?: 'squares' | 'plusesOfSquares' | 'plusesOfPoints';
}

export function switchesOf({ process, method }: Patterning): Lattice['switches'] {
  if (method === 'directed') return 'plusesOfPoints';
  return method === 'panels' ? (process === 'saqp' ? 'plusesOfSquares' : 'squares') : undefined;
}

export const [PRIMARY, SECONDARY, TERTIARY] = [1, 2, 3];

/** The mask of the wires on a line, where a method lets lines decide. */
export function maskOfLine(method: RoutingMethod | undefined, line: number): number {
  if (method === 'panels') return 1;
  if (method === 'directed') return line & 1 ? TERTIARY : line & 2 ? PRIMARY : SECONDARY;
  return 1 + (line & 1);
}

/** The number of the last line at or before a place. */
export const lineAt = (lines: readonly number[], place: number): number => firstFrom(lines, place + 0.25) - 1;

/** How far a switch's number may lie from those of its edges. */
export const SWITCH_REACH = 4;

/** The switch of the edge from the point (x, y) to the next along `axis`, as `x * stride + y` of its middle. */
export function switchOf(kind: Lattice['switches'], axis: number, x: number, y: number, stride: number): number {
  // Of the edge's two points, or of the two squares beside it, one has an odd sum.
  if (((x + y) & 1) === 0) {
    const step = kind === 'plusesOfPoints' ? 1 : -1;
    if ((axis === 0) === step > 0) x += step;
    else y += step;
  }
  if (kind === 'squares') return x * stride + y;
  // It lies between a cell of fixed colour and the middle of its plus, whose sum is 2 modulo 4.
  const toMiddle = ((x + y) & 3) === 1 ? 1 : -1;
  return x & 1 ? (x + toMiddle) * stride + y : x * stride + y + toMiddle;
}

/** Each edge that a wire's metal runs over, beyond the square about a point. */
export function eachEdge(
  { lines }: Lattice,
  rect: readonly number[],
  axis: number,
  visit: (x: number, y: number) => void,
): void {
  const half = (rect[3 - axis] - rect[1 - axis]) / 2;
  const line = lineAt(lines[1 - axis], rect[1 - axis] + half);
  const last = lineAt(lines[axis], rect[axis + 2] - half - 0.75);
  for (let i = lineAt(lines[axis], rect[axis] + half); i <= last; i++)
    if (axis === 0) visit(i, line);
    else visit(line, i);
}

const STRIDE = 2 ** 21;

/** Whether a wire along `axis`, and one across it, would set some switch both ways. */
export function shareSwitch(lattice: Lattice, a: readonly number[], axis: number, b: readonly number[]): boolean {
  const reach = SWITCH_REACH * (lattice.lines[0][1] - lattice.lines[0][0]);
  const switchesNear = (own: readonly number[], along: number, other: readonly number[]): number[] => {
    const part = own
      .with(along, Math.max(own[along], other[along] - reach))
      .with(along + 2, Math.min(own[along + 2], other[along + 2] + reach));
    const found: number[] = [];
    eachEdge(lattice, part, along, (x, y) => found.push(switchOf(lattice.switches, along, x, y, STRIDE)));
    return found;
  };
  const ofB = switchesNear(b, 1 - axis, a);
  return switchesNear(a, axis, b).some((own) => ofB.includes(own));
}
