// Spacer-is-metal on panels. Panel k lies between the lines k and k + 1, and the mandrels on every second or fourth from 0.
import type { MethodFigures } from '../../../db/patterning.ts';
import type { Point } from '../../../geometry/rect.ts';
import type { LayerViolation } from '../flat-design.ts';
import { edgeDemands, plusOf, switchViolations } from './fill.ts';
import { mod } from './lattice.ts';
import type { MethodLayer } from './layer.ts';
import { isBranch } from './runs.ts';
import type { Junction, Runs } from './runs.ts';

type Jogs = NonNullable<MethodFigures['jogs']>;

/** By x mod 2 and y mod 2: the arms of SADP's preferred turn, and of its feasible one. */
const TURNS = [
  [
    ['SW', 'NE'],
    ['NW', 'SE'],
  ],
  [
    ['SE', 'NW'],
    ['NE', 'SW'],
  ],
];

function kindOf(junction: Junction, isQuadruple: boolean): keyof Jogs {
  const { point, arms } = junction;
  const isInner = point.map((index) => index % 4 < 2);
  if (isBranch(junction) || (isQuadruple && isInner[0] !== isInner[1])) return 'forbidden';
  const place = TURNS[point[0] % 2][point[1] % 2].indexOf(`${arms[1] ? 'S' : 'N'}${arms[0] ? 'W' : 'E'}`);
  return place < 0 ? 'forbidden' : place === Number(isQuadruple) ? 'preferred' : 'feasible';
}

export function jogsOf({ patterning }: MethodLayer, { junctions }: Runs): Jogs {
  const jogs = { preferred: 0, feasible: 0, forbidden: 0 };
  for (const junction of junctions) jogs[kindOf(junction, patterning.process === 'saqp')]++;
  return jogs;
}

export function* panelViolations(layer: MethodLayer, runs: Runs): Generator<LayerViolation> {
  const { own, lattice, patterning } = layer;
  const isQuadruple = patterning.process === 'saqp';
  for (const junction of runs.junctions.filter((one) => kindOf(one, isQuadruple) === 'forbidden')) {
    const cause = isBranch(junction)
      ? `A wire on ${own.layer} branches; a spacer cannot`
      : `A wire on ${own.layer} makes a turn that its panels forbid`;
    yield layer.violation('access.turn', junction.square, cause, junction.boxes);
  }
  // Of the two squares beside an edge, one is on a mandrel's panel in just one direction.
  const squareOf = (edge: number, line: number): Point => [edge, mod(edge + line, 2) === 1 ? line : line - 1];
  const switchOf = isQuadruple ? (edge: number, line: number): Point => plusOf(squareOf(edge, line)) : squareOf;
  const what = 'need the same square both on and off the mandrel';
  yield* switchViolations(layer, runs, (run) => edgeDemands(lattice, run, switchOf), what);
}
