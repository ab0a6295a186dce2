// Which conflicts no colouring avoids. The minimum comes from a sweep that keeps, for each colouring of the nodes that
// still have edges to come, the fewest conflicts so far.
import { clusters } from '../../base/disjoint-sets.ts';

export type ConflictEdge = readonly [number, number];

const MAX_STATES = 1 << 18;

/**
 * Splits the links whose ends share a mask into native ones and avoidable ones. `pinned` nodes keep their masks. A
 * group of nodes that has more conflicts than it must, or whose minimum is out of reach, has only avoidable ones.
 */
export function classifyConflicts(
  masks: readonly number[],
  pinned: readonly boolean[],
  links: readonly ConflictEdge[],
): { link: ConflictEdge; native: boolean }[] {
  const shareFreeNode = (a: ConflictEdge, b: ConflictEdge): boolean =>
    a.some((node) => !pinned[node] && b.includes(node));
  return clusters(links, shareFreeNode).flatMap((group) => {
    const conflicts = group.filter(([a, b]) => masks[a] === masks[b]);
    const native =
      conflicts.length > 0 &&
      conflicts.length <= (fewestConflicts(group, (node) => (pinned[node] ? masks[node] : undefined)) ?? -1);
    return conflicts.map((link) => ({ link, native }));
  });
}

/** Undefined if the sweep grows too wide. It is narrow when nodes are numbered along the cell. */
export function fewestConflicts(
  links: readonly ConflictEdge[],
  pinnedMask: (node: number) => number | undefined,
): number | undefined {
  const nodes = [...new Set(links.flat())].filter((node) => pinnedMask(node) === undefined).sort((a, b) => a - b);
  const neighboursOf = (node: number): number[] =>
    links.flatMap(([a, b]) => (a === node ? [b] : b === node ? [a] : []));
  const fixedCost = links.filter(([a, b]) => pinnedMask(a) !== undefined && pinnedMask(a) === pinnedMask(b)).length;
  let live: number[] = [];
  let states = new Map([['', fixedCost]]);
  for (const node of nodes) {
    const neighbours = neighboursOf(node);
    const seen = [...live, node];
    const staying = seen.map((member) =>
      neighboursOf(member).some((other) => other > node && pinnedMask(other) === undefined),
    );
    const next = new Map<string, number>();
    for (const [state, cost] of states) {
      for (const mask of [1, 2]) {
        const total =
          cost +
          neighbours.filter((other) => (pinnedMask(other) ?? Number(state[live.indexOf(other)])) === mask).length;
        const key = [...`${state}${mask}`].filter((_, i) => staying[i]).join('');
        if (total < (next.get(key) ?? Infinity)) next.set(key, total);
      }
    }
    if (next.size > MAX_STATES) return undefined;
    live = seen.filter((_, i) => staying[i]);
    states = next;
  }
  return states.get('');
}
