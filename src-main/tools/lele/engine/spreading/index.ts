// Decomposition into two masks with wire spreading.
import { sum } from '../../../../base/collections.ts';
import type { Steps } from '../../../../base/steps.ts';
import { nm } from '../../../../base/text.ts';
import { toNm } from '../../../../base/units.ts';
import type { Sheet } from '../../../../db/masks.ts';
import type { Violation } from '../../../../db/violation.ts';
import { boundsOf, touches, translate } from '../../../../geometry/rect.ts';
import { conflictGraph, featuresOfSheet } from '../../../../solve/graph/conflict-graph.ts';
import { STITCH_COST } from '../../model.ts';
import type { Decomposition } from '../../model.ts';
import { candidatesFor } from './candidates.ts';
import type { SpreadingRules } from './candidates.ts';
import { choose } from './choose.ts';
import { lengthOf } from './moves.ts';
import type { Move } from './moves.ts';

const PERCENT = 100;

export function* decomposeBySpreading(sheet: Omit<Sheet, 'name'>, rules: SpreadingRules): Steps<Decomposition> {
  yield { stage: 'Finding moves', done: 0, total: 1 };
  const graph = conflictGraph(featuresOfSheet(sheet), rules);
  const steps = choose(candidatesFor(graph, sheet, rules), rules);
  let step = steps.next();
  for (; !step.done; step = steps.next())
    yield { stage: 'Decomposing', done: Math.floor(PERCENT * step.value), total: PERCENT };
  const { shapes, moves, cost, bound } = step.value;

  const givenStitches = graph.conflicts.filter(({ rects }) => rects.some((pair) => touches(...pair))).length;
  const withGiven = (value: number): number => Number((value + STITCH_COST * givenStitches).toFixed(7));
  return {
    shapes,
    ...(moves.length > 0 && {
      target: featuresOfSheet({ rects: shapes.flatMap((shape) => shape.rects) }).flatMap(({ rects }) => rects),
    }),
    optimal: bound === cost,
    figures: {
      cost: withGiven(cost),
      lowerBound: withGiven(bound),
      moves: moves.length,
      moveLength: toNm(sum(moves.map(lengthOf))),
      polygons: graph.features.length,
    },
    remarks: moves.map(remarkOn),
  };
}

function remarkOn(move: Move): Violation {
  const { segment, shift } = move;
  const way = shift[0] === 0 ? (shift[1] > 0 ? 'up' : 'down') : shift[0] > 0 ? 'right' : 'left';
  const where = boundsOf([segment, translate(segment, ...shift)]);
  return { rule: 'move', where: [where], message: `A wire has moved ${way} by ${nm(lengthOf(move))}.` };
}
