// Decomposition into two masks with wire spreading.
import { groupBy, sum } from '../../../model/collections.ts';
import { STITCH_COST } from '../../../model/decomposition.ts';
import type { ConflictGraph, LeleRules, Polygon, Printing } from '../../../model/decomposition.ts';
import { between, boundsOf, grow, touches, translate } from '../../../model/geometry.ts';
import type { Rect } from '../../../model/geometry.ts';
import type { Sheet, Spot } from '../../../model/masks.ts';
import { nm } from '../../../model/text.ts';
import { toNm } from '../../../model/units.ts';
import { conflictGraph, polygonsOf } from '../graph.ts';
import { Pieces } from '../lele/pieces.ts';
import { splitPolygons } from '../lele/stitches.ts';
import type { Split } from '../lele/stitches.ts';
import { Blocks } from './blocks.ts';
import { choose } from './choose.ts';
import { isWithin, lengthOf, moveFinder } from './moves.ts';
import type { Move, MoveRules } from './moves.ts';

type Rules = LeleRules & MoveRules;
type Layout = Omit<Sheet, 'name'>;

export interface Offer {
  pieces: Pieces;
  blocks: Blocks;
  /** Of pieces. */
  moves: Move[];
}

const MOST_MOVES = 4;
const PERCENT = 100;

export function* decomposeBySpreading(
  sheet: Layout,
  rules: Rules,
): Generator<{ stage: string; done: number; total: number }, Printing> {
  yield { stage: 'Finding moves', done: 0, total: 1 };
  const graph = conflictGraph(polygonsOf(sheet), rules.distance);
  const { pieces, blocks, moves: offered } = offerFor(graph, sheet, rules);
  const steps = choose(pieces, blocks, offered, rules);
  let step = steps.next();
  for (; !step.done; step = steps.next())
    yield { stage: 'Decomposing', done: Math.floor(PERCENT * step.value), total: PERCENT };
  const { masks, moves, cost, bound } = step.value;

  const shapes = pieces.splits.flatMap((split) => split.pieces);
  for (const { polygon, rects } of moves) shapes[polygon] = rects;
  const givenStitches = graph.contacts.filter(({ rects }) => rects.some((pair) => touches(...pair))).length;
  const withGiven = (value: number): number => Number((value + STITCH_COST * givenStitches).toFixed(7));
  return {
    parts: shapes.map((rects, piece) => ({ rects, mask: masks[piece] })),
    ...(moves.length > 0 && { target: polygonsOf({ rects: shapes.flat() }).flatMap(({ rects }) => rects) }),
    optimal: bound === cost,
    figures: {
      cost: withGiven(cost),
      lowerBound: withGiven(bound),
      moves: moves.length,
      moveLength: toNm(sum(moves.map(lengthOf))),
      polygons: graph.polygons.length,
    },
    remarks: moves.map(remarkOn),
  };
}

function remarkOn(move: Move): Spot {
  const { segment, shift } = move;
  const way = shift[0] === 0 ? (shift[1] > 0 ? 'up' : 'down') : shift[0] > 0 ? 'right' : 'left';
  const where = boundsOf([segment, translate(segment, ...shift)]);
  return { kind: 'move', where, message: `A wire has moved ${way} by ${nm(lengthOf(move))}.` };
}

/** The stitch candidates, with those that only a move makes useful, and the moves. */
export function offerFor(graph: ConflictGraph, sheet: Layout, rules: Rules): Offer {
  const { polygons } = graph;
  const first = offerOn(Pieces.of(polygons, splitPolygons(polygons, rules), rules), polygons, sheet, rules);
  const { splits } = first.pieces;
  const opened = rules.stitches ? conditionalSplits(graph, first, rules) : splits;
  const { pieces, blocks, moves } = opened.every((split, i) => split === splits[i])
    ? first
    : offerOn(Pieces.of(polygons, opened, rules), polygons, sheet, rules);
  return { pieces, blocks, moves };
}

/** `tried` has every legal move, by the piece that it leads away from. */
type Findings = Offer & { tried: Map<number, Move[]> };

function offerOn(pieces: Pieces, polygons: readonly Polygon[], sheet: Layout, rules: Rules): Findings {
  const blocks = new Blocks(pieces);
  const shapes = pieces.splits.flatMap((split, i) => split.pieces.map((rects) => ({ ...polygons[i], rects })));
  const graph = conflictGraph(shapes, rules.distance);
  // The wire stays straight through every stitch candidate.
  const sites = pieces.stitches.flatMap(([a, b]): Rect[] =>
    shapes[a].rects.flatMap((own) =>
      shapes[b].rects.filter((other) => touches(own, other)).map((other) => grow(between(own, other), rules.grid)),
    ),
  );
  const find = moveFinder(graph, { bounds: sheet.bounds, pinned: sites.concat(sheet.pinned ?? []) }, rules);
  const hard = groupBy(
    pieces.meetings
      .filter((pairs) => !pieces.isWithin(pairs) && blocks.isOdd(pairs[0]))
      .flat()
      .flatMap(([a, b]) => [
        { piece: a, other: b },
        { piece: b, other: a },
      ]),
    ({ piece }) => piece,
  );
  const tried = new Map([...hard.keys()].map((piece): [number, Move[]] => [piece, []]));
  const moves = [...hard].flatMap(([piece, pairs]) => {
    const own = pairs.flatMap(({ other }) => {
      const away = find(piece, other);
      tried.get(other)!.push(...away);
      return away;
    });
    return worthwhile(
      own,
      pairs.map(({ other }) => shapes[other].rects),
      rules,
    );
  });
  return { pieces, blocks, moves, tried };
}

/** The shortest few of those that clear some neighbour, and that no shorter one outdoes. */
function worthwhile(moves: Move[], neighbours: readonly Rect[][], { distance }: Rules): Move[] {
  const cleared: Rect[][][] = [[]];
  return moves
    .sort((a, b) => lengthOf(a) - lengthOf(b))
    .filter((move) => {
      const own = neighbours.filter((rects) => !isWithin(move.rects, rects, distance));
      const isNew = !cleared.some((others) => own.every((rects) => others.includes(rects)));
      return isNew && cleared.push(own) > 0;
    })
    .slice(0, MOST_MOVES);
}

/** A polygon that can neither be stitched nor move gets the candidates that it would have after a neighbour's move. */
function conditionalSplits({ polygons, neighbours }: ConflictGraph, found: Findings, rules: Rules): Split[] {
  const { polygonOf } = found.pieces;
  const splits = [...found.pieces.splits];
  const shapes = splits.flatMap((split) => split.pieces);
  const moving = new Set(found.moves.map(({ polygon }) => polygon));
  for (const [piece, moves] of found.tried) {
    const polygon = polygonOf[piece];
    if (splits[polygon].stitches.length > 0 || polygons[polygon].mask || moving.has(piece)) continue;
    for (const move of moves) {
      const mover = polygonOf[move.polygon];
      const moved = found.pieces.splits[mover].pieces.flatMap((own) =>
        own === shapes[move.polygon] ? move.rects : own,
      );
      // With a mask, a neighbour is not split itself.
      const around = neighbours[polygon].map((i) => ({ rects: i === mover ? moved : polygons[i].rects, mask: 1 }));
      const [split] = splitPolygons([polygons[polygon], ...around], rules);
      if (split.stitches.length === 0) continue;
      splits[polygon] = split;
      // The neighbour stays whole, and so keeps its move.
      moving.add(move.polygon);
      break;
    }
  }
  return splits;
}
