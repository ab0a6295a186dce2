// Which conflicts no colouring avoids. The minimum comes from a sweep that keeps, for each colouring of the nodes that
// still have edges to come, the fewest conflicts so far.
import { groupBy } from '../../base/collections.ts';
import { clusters } from '../../base/disjoint-sets.ts';
import { masksUpTo } from '../../db/rules.ts';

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
  maskCount: number,
): { edge: ConflictEdge; native: boolean }[] {
  const shareFreeNode = (a: ConflictEdge, b: ConflictEdge): boolean =>
    a.some((node) => !fixed[node] && b.includes(node));
  return clusters(edges, shareFreeNode).flatMap((group) => {
    const conflicts = group.filter(([a, b]) => masks[a] === masks[b]);
    const fixedMask = (node: number): number | undefined => (fixed[node] ? masks[node] : undefined);
    const native =
      conflicts.length > 0 && fewestConflicts(group, fixedMask, maskCount, conflicts.length) === conflicts.length;
    return conflicts.map((edge) => ({ edge, native }));
  });
}

/** A free node with fewer edges than there are masks always finds a mask, so its edges decide nothing. */
function withoutLooseNodes(
  edges: readonly ConflictEdge[],
  isFree: (node: number) => boolean,
  maskCount: number,
): readonly ConflictEdge[] {
  const ends = groupBy(edges.flat(), (node) => node);
  const kept = edges.filter((edge) => edge.every((node) => !isFree(node) || ends.get(node)!.length >= maskCount));
  return kept.length < edges.length ? withoutLooseNodes(kept, isFree, maskCount) : edges;
}

/** At most `enough`; undefined if the sweep grows too wide. It is narrow when nodes are numbered along the cell. */
export function fewestConflicts(
  all: readonly ConflictEdge[],
  fixedMask: (node: number) => number | undefined,
  maskCount = 2,
  enough = Infinity,
): number | undefined {
  const edges = withoutLooseNodes(all, (node) => fixedMask(node) === undefined, maskCount);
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
      for (const mask of masksUpTo(maskCount)) {
        const total =
          cost +
          neighbours.filter((other) => (fixedMask(other) ?? Number(state[frontier.indexOf(other)])) === mask).length;
        const key = [...`${state}${mask}`].filter((_, i) => staying[i]).join('');
        if (total < (next.get(key) ?? enough)) next.set(key, total);
      }
    }
    if (next.size > MAX_STATES) return undefined;
    frontier = seen.filter((_, i) => staying[i]);
    states = next;
  }
  return Math.min(enough, states.get('') ?? enough);
}
