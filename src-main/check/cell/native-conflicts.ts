// Which conflicts no colouring avoids. The minimum comes from a sweep that keeps, for each colouring of the nodes that
// still have edges to come, the fewest conflicts so far.
import { clusters } from '../../base/disjoint-sets.ts';

/** Two nodes that conflict if they are on one mask. */
export type ConflictEdge = readonly [number, number];

const MAX_STATES = 1 << 18;

/**
 * Splits the edges whose ends share a mask into native ones and avoidable ones. `fixed` nodes keep their masks. A
 * component that has more conflicts than it must, or whose minimum is out of reach, has only avoidable ones.
 */
export function classifyConflicts(
  masks: readonly number[],
  fixed: readonly boolean[],
  edges: readonly ConflictEdge[],
): { edge: ConflictEdge; native: boolean }[] {
  const shareFreeNode = (a: ConflictEdge, b: ConflictEdge): boolean =>
    a.some((node) => !fixed[node] && b.includes(node));
  return clusters(edges, shareFreeNode).flatMap((group) => {
    const conflicts = group.filter(([a, b]) => masks[a] === masks[b]);
    const native =
      conflicts.length > 0 &&
      conflicts.length <= (fewestConflicts(group, (node) => (fixed[node] ? masks[node] : undefined)) ?? -1);
    return conflicts.map((edge) => ({ edge, native }));
  });
}

/** Undefined if the sweep grows too wide. It is narrow when nodes are numbered along the cell. */
export function fewestConflicts(
  edges: readonly ConflictEdge[],
  fixedMask: (node: number) => number | undefined,
): number | undefined {
  const nodes = [...new Set(edges.flat())].filter((node) => fixedMask(node) === undefined).sort((a, b) => a - b);
  const neighboursOf = (node: number): number[] =>
    edges.flatMap(([a, b]) => (a === node ? [b] : b === node ? [a] : []));
  const fixedCost = edges.filter(([a, b]) => fixedMask(a) !== undefined && fixedMask(a) === fixedMask(b)).length;
  let frontier: number[] = [];
  // A state is the masks of the frontier's nodes, a digit each.
  let states = new Map([['', fixedCost]]);
  for (const node of nodes) {
    const neighbours = neighboursOf(node);
    const seen = [...frontier, node];
    const staying = seen.map((member) =>
      neighboursOf(member).some((other) => other > node && fixedMask(other) === undefined),
    );
    const next = new Map<string, number>();
    for (const [state, cost] of states) {
      for (const mask of [1, 2]) {
        const total =
          cost +
          neighbours.filter((other) => (fixedMask(other) ?? Number(state[frontier.indexOf(other)])) === mask).length;
        const key = [...`${state}${mask}`].filter((_, i) => staying[i]).join('');
        if (total < (next.get(key) ?? Infinity)) next.set(key, total);
      }
    }
    if (next.size > MAX_STATES) return undefined;
    frontier = seen.filter((_, i) => staying[i]);
    states = next;
  }
  return states.get('');
}
