// Global routing and track assignment, for what each net lacks.
import { componentsOf, isJoint, pointAt } from '../items.ts';
import type { Item } from '../items.ts';
import { pruned } from '../kept.ts';
import type { PlannedRoute } from '../kept.ts';
import { isPlanar, PIN_LAYER } from '../stack.ts';
import { assignTracks } from './assign.ts';
import type { GlobalGrid } from './grid.ts';
import { GlobalRouter } from './route.ts';

/** Joins the pieces of each net by open wires and links. */
export function* connect(routes: readonly PlannedRoute[], grid: GlobalGrid): Generator<number, void> {
  const broken = routes.filter(({ isChanged }) => isChanged);
  if (isPlanar(grid.stack)) return broken.forEach(linkPieces);
  const spots = broken.map(({ items }) => componentsOf(items).map((piece) => spotsOf(piece, grid)));
  const router = new GlobalRouter(grid);
  const trees = yield* router.route(spots.map((pieces) => pieces.map((own) => [...own.keys()])));
  const links = trees.map((tree, i): Item[] => {
    const ends = new Set(tree.flatMap((path) => [path[0], path.at(-1)!]));
    return spots[i].flatMap((own) => [...own].flatMap(([node, link]) => (ends.has(node) ? link : [])));
  });
  const planned = trees.map((tree, i) => ({
    edges: router.edgesOf(tree),
    anchors: links[i].map(({ line }) => [line[0], line[1]] as const),
  }));
  assignTracks(grid, planned).forEach((wires, i) => {
    const hasKept = broken[i].items.some((item) => !isJoint(item));
    const items = [...broken[i].items, ...links[i], ...wires];
    broken[i].items = hasKept ? pruned(items) : items;
  });
}

/** Without a plan, for a die that is routed as one tile. */
function linkPieces({ items }: PlannedRoute): void {
  const pieces = componentsOf(items);
  for (const [{ layer, line }] of pieces.length > 1 ? pieces : [])
    items.push({ kind: 'link', id: 0, layer, line: pointAt(line[0], line[1]), state: 'open' });
}

/** By global node: a link to the piece there. */
function spotsOf(piece: readonly Item[], grid: GlobalGrid): Map<number, Item> {
  const spots = new Map<number, Item>();
  for (const { kind, layer, line } of piece) {
    if (kind === 'patch' || (layer === PIN_LAYER && kind === 'wire')) continue;
    const [first, last] = [0, 2].map((end) => [grid.indexAt(0, line[end]), grid.indexAt(1, line[end + 1])]);
    for (let column = first[0]; column <= last[0]; column++) {
      for (let row = first[1]; row <= last[1]; row++) {
        const [x, y] = [column, row].map((index, axis) =>
          Math.min(line[axis + 2], Math.max(line[axis], grid.middleOf(axis, index))),
        );
        const id = row * grid.counts[0] + column;
        spots.set(Math.max(0, layer) * grid.cells + id, {
          kind: 'link',
          id,
          layer,
          line: pointAt(x, y),
          state: 'open',
        });
      }
    }
  }
  return spots;
}
