// The two-colour grid. A cell with two even indices is red (mask 1), one with two odd ones blue, and any other is white.
// Neighbouring cells of one colour are one piece of metal, unless a cut pattern parts them.
import { firstFrom, remember } from '../../../base/collections.ts';
import { eachClosePair } from '../../../geometry/near-pairs.ts';
import { between, boundsOf, grow, overlaps } from '../../../geometry/rect.ts';
import type { Point } from '../../../geometry/rect.ts';
import type { LayerViolation } from '../flat-design.ts';
import { mod, otherAxis } from './lattice.ts';
import type { Lattice } from './lattice.ts';
import type { MethodLayer } from './layer.ts';
import { drawerOf } from './runs.ts';
import type { Run, Runs } from './runs.ts';

const COLORS = ['white', 'red', 'blue'];

/** 0 for white. */
const baseOf = ([x, y]: Point): number => (mod(x + y, 2) === 1 ? 0 : 1 + mod(x, 2));

const pointOn = ({ across, line }: Run, index: number): Point => (across === 1 ? [index, line] : [line, index]);

/** Those that a run has metal on. */
function cellsOf(lattice: Lattice, run: Run): Point[] {
  const [crossing, half] = [lattice.lines[otherAxis(run.across)], lattice.width / 2];
  const cells: Point[] = [];
  for (let i = firstFrom(crossing, run.lo - half + 1); crossing[i] - half < run.hi; i++) cells.push(pointOn(run, i));
  return cells;
}

export function* twoColorViolations(layer: MethodLayer, { wires }: Runs): Generator<LayerViolation> {
  const colored = wires.filter(({ mask }) => mask === 1 || mask === 2);
  for (const run of colored) yield* runViolations(layer, run);
  yield* fusedWires(layer, colored);
}

function* runViolations(layer: MethodLayer, run: Run): Generator<LayerViolation> {
  const { lattice, own } = layer;
  const subject = `A ${COLORS[run.mask!]} wire on ${own.layer}`;
  const foreign = cellsOf(lattice, run).filter((cell) => baseOf(cell) === 3 - run.mask!);
  const isOfPin = (cell: Point): boolean =>
    layer.given[run.feature].some(({ boxes }) => {
      const pin = boundsOf(boxes.map(({ rect }) => rect));
      const isSmall = Math.max(pin[2] - pin[0], pin[3] - pin[1]) <= 2 * own.pitch - own.width;
      return isSmall && overlaps(pin, lattice.square(...cell));
    });
  const wrong = foreign.filter((cell) => !isOfPin(cell)).map((cell) => lattice.square(...cell));
  const square = wrong.find((one) => drawerOf(run, one).movable) ?? wrong.at(0);
  if (square) {
    const cause = `${subject} is on a ${COLORS[3 - run.mask!]} cell that is no pin's`;
    yield layer.maskViolation('mask', square, cause, [drawerOf(run, square)]);
  }
}

/** Two wires of one colour need a cell of the other between them, or a cut pattern if they are on one track. */
function fusedWires(layer: MethodLayer, runs: readonly Run[]): LayerViolation[] {
  const { lattice, own } = layer;
  const found = new Map<string, LayerViolation>();
  eachClosePair(
    runs.map(({ rect }) => rect),
    2 * own.pitch - own.width,
    (i, j) => {
      const [a, b] = [runs[i], runs[j]];
      const isInLine = a.across === lattice.across && b.across === a.across && a.line === b.line;
      const isCut = isInLine && Math.max(a.lo - b.hi, b.lo - a.hi) >= own.onTrackSpace;
      if (a.mask !== b.mask || a.feature === b.feature || isCut) return;
      const gap = between(a.rect, b.rect);
      const boxes = [a, b].map((run) => drawerOf(run, grow(gap, 1)));
      const cause = `Two ${COLORS[a.mask!]} wires on ${own.layer} fuse, since nothing can part them`;
      const violation = layer.maskViolation('access.fused', gap, cause, boxes);
      const isGiven = violation.boxes.every(({ movable }) => !movable);
      remember(found, `${a.feature} ${b.feature} ${isGiven}`, () => violation);
    },
  );
  return [...found.values()];
}
