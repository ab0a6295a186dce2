// The two-colour grid. A cell with two even indices is red (mask 1), one with two odd ones blue, and any other is white.
// No mask trims it, so cells of one colour that share an edge are one piece of metal, whether a net uses them or not.
import { firstFrom, remember } from '../../../base/collections.ts';
import { boundsOf, overlaps } from '../../../geometry/rect.ts';
import type { Point } from '../../../geometry/rect.ts';
import type { DesignBox, LayerViolation } from '../flat-design.ts';
import { acrossOf } from '../tracks.ts';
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
  yield* fusedNets(layer, colored);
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

const SIDES: Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];
const CORNERS: Point[] = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];

/** Whether a cut pattern has room between two wires on one track. */
const isCutInLine = (a: Run, b: Run, own: MethodLayer['own']): boolean =>
  a.across === acrossOf(own) &&
  b.across === a.across &&
  a.line === b.line &&
  Math.max(a.lo - b.hi, b.lo - a.hi) >= own.onTrackSpace;

/** A run, at one of its cells. */
interface Use {
  run: Run;
  cell: Point;
}

/**
 * An unused white cell can be cut, and an unused red or blue one is dummy metal. So two nets fuse where cells of theirs
 * share an edge or a dummy, and where a recoloured cell meets one of its colour at a corner.
 */
function fusedNets(layer: MethodLayer, runs: readonly Run[]): LayerViolation[] {
  const { lattice, own } = layer;
  const keyOf = ([x, y]: Point, mask: number): number => 2 * ((x + 1) * (lattice.lines[1].length + 2) + y + 1) + mask;
  const found = new Map<string, LayerViolation>();
  const compare = (a: Use, b: Use | undefined): void => {
    if (!b || a.run.feature === b.run.feature || a.run.box.net === b.run.box.net) return;
    if (isCutInLine(a.run, b.run, own)) return;
    const squares = [a, b].map(({ cell }) => lattice.square(...cell));
    const boxes: DesignBox[] = [a, b].map(({ run }, i) => drawerOf(run, squares[i]));
    const cause = `Two ${COLORS[a.run.mask!]} wires on ${own.layer} fuse, since no mask parts them`;
    const violation = layer.maskViolation('access.fused', boundsOf(squares), cause, boxes);
    const features = [a, b].map(({ run }) => run.feature).sort();
    remember(found, `${features.join()} ${violation.boxes.some(({ movable }) => movable)}`, () => violation);
  };

  const uses = runs.flatMap((run) => cellsOf(lattice, run).map((cell): Use => ({ run, cell })));
  const used = new Map<number, Use>();
  for (const use of uses)
    compare(
      use,
      remember(used, keyOf(use.cell, use.run.mask!), () => use),
    );
  const dummies = new Map<number, Use>();
  for (const use of uses) {
    const [[x, y], mask] = [use.cell, use.run.mask!];
    for (const [dx, dy] of SIDES) {
      const next: Point = [x + dx, y + dy];
      const key = keyOf(next, mask);
      const isDummy = !used.has(key) && baseOf(next) === mask && !used.has(keyOf(next, 3 - mask));
      compare(use, isDummy ? remember(dummies, key, () => use) : used.get(key));
    }
    if (baseOf(use.cell) === 3 - mask)
      for (const [dx, dy] of CORNERS) compare(use, used.get(keyOf([x + dx, y + dy], mask)));
  }
  return [...found.values()];
}
