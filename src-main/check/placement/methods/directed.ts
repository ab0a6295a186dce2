// SAQP's three kinds of wire. Mod 4, the point (2, 2) is primary, (0, 0) is secondary, and those with two odd indices are tertiary.
import type { Point } from '../../../geometry/rect.ts';
import type { LayerViolation } from '../flat-design.ts';
import { edgeDemands, plusOf, switchViolations } from './fill.ts';
import type { Demand } from './fill.ts';
import { mod, otherAxis } from './lattice.ts';
import type { Lattice } from './lattice.ts';
import type { MethodLayer } from './layer.ts';
import { isBranch } from './runs.ts';
import type { Junction, Run, Runs } from './runs.ts';

/** By mask. */
export const KINDS = ['primary', 'secondary', 'tertiary'] as const;
const TERTIARY = 3;

/** The mask of the wires on a line. A point may have that of either line through it. */
const maskOn = (line: number): number => [2, TERTIARY, 1, TERTIARY][line % 4];

/** The line that crosses a run that is no more than one point. Otherwise -1. */
const crossingOf = (lattice: Lattice, { across, lo, hi }: Run): number =>
  hi - lo === lattice.width ? lattice.indexOf(otherAxis(across), (lo + hi) / 2) : -1;

export function* directedViolations(layer: MethodLayer, runs: Runs): Generator<LayerViolation> {
  const { own, lattice } = layer;
  for (const run of runs.wires) {
    const crossing = crossingOf(lattice, run);
    const allowed = [maskOn(run.line), crossing >= 0 ? maskOn(crossing) : 0];
    const labelled = run.boxes.filter(({ kind, movable, mask = 4 }) => kind === 'wire' && movable && mask <= TERTIARY);
    const wrong = labelled.find(({ mask }) => !allowed.includes(mask!) || (crossing >= 0 && mask !== labelled[0].mask));
    if (!wrong) continue;
    const cause = `A wire on ${own.layer} is ${KINDS[wrong.mask! - 1]}; its track is ${KINDS[allowed[0] - 1]}`;
    yield layer.violation('mask', wrong.rect, cause, [wrong]);
  }
  for (const junction of runs.junctions) {
    const fault = faultOf(junction);
    if (fault) yield layer.violation('access.turn', junction.square, `On ${own.layer}, ${fault}`, junction.boxes);
  }
  yield* switchViolations(layer, runs, (run) => demandsOf(lattice, run), 'need two kinds at one point of the fill');
}

function faultOf(junction: Junction): string | undefined {
  const { point, arms } = junction;
  const [x, y] = point;
  if (maskOn(x) !== maskOn(y)) return `a ${KINDS[maskOn(x) - 1]} track is joined to a ${KINDS[maskOn(y) - 1]} one`;
  if (maskOn(x) !== TERTIARY) return undefined;
  if (isBranch(junction)) return 'a tertiary wire branches';
  const inside = [x + (arms[0] ? -1 : 1), y + (arms[1] ? -1 : 1)].map((index) => mod(index, 4));
  return inside[0] === inside[1] ? undefined : 'a tertiary wire turns around a point that is not of one fixed kind';
}

/** Of the two points of an edge, one has a single odd index, and so is an arm of a plus. */
const switchOf = (edge: number, line: number): Point => plusOf([mod(edge + line, 2) === 1 ? edge : edge + 1, line]);

function demandsOf(lattice: Lattice, run: Run): Demand[] {
  const crossing = crossingOf(lattice, run);
  if (crossing < 0) return edgeDemands(lattice, run, switchOf);
  if (!run.box.movable || maskOn(crossing) === maskOn(run.line)) return [];
  // A lone point belongs to the line whose kind it has.
  const point: Point = run.across === 1 ? [crossing, run.line] : [run.line, crossing];
  const across = run.mask === maskOn(crossing) ? otherAxis(run.across) : run.across;
  return [{ run, part: run.rect, at: (crossing + run.line) % 2 === 1 ? plusOf(point) : point, across }];
}
