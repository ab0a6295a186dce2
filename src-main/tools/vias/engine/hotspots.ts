// Potential hotspots, and the pass of Badr and Gupta that prevents them: few constraints, chosen by greedy set cover.
import { groupBy, pairs, remember } from '../../../base/collections.ts';
import { centreOf, grow } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import type { ViaRules } from '../model.ts';
import { placementsOf } from './graph.ts';
import type { Link, Placement, ViaGraph } from './graph.ts';
import { Grouping } from './grouping.ts';

export interface Fixes {
  /** To go on different masks. */
  separated: [number, number][];
  /** To share a template. */
  bound: Link[];
  /** Not to share one. */
  banned: Set<Link>;
  unfixed: number;
}

type Fix = { kind: 'separate'; a: number; b: number } | { kind: 'bind' | 'ban'; a: number; b: number; link: Link };

export function chooseFixes(graph: ViaGraph, rules: ViaRules): Fixes {
  const placements = placementsOf(graph);
  const fixes: Fixes = { separated: [], bound: [], banned: new Set(), unfixed: placements.length };
  if (placements.length === 0) return fixes;
  const covers = new Map<string, { fix: Fix; cover: Placement[] }>();
  for (const placement of placements) {
    for (const fix of fixesOf(graph, placement)) {
      remember(covers, `${fix.kind} ${fix.a} ${fix.b}`, () => ({ fix, cover: [] })).cover.push(placement);
    }
  }
  // Of equals, the fix among the fewest neighbours is the least likely to close an odd cycle.
  const crowding = ({ a, b }: Fix): number => graph[a].close.length + graph[b].close.length;
  const sorted = [...covers.values()].sort((first, second) => crowding(first.fix) - crowding(second.fix));
  const buckets = groupBy(sorted, ({ cover }) => cover.length);
  const apply = applier(graph, rules, fixes);
  const open = new Set(placements);
  for (let size = Math.max(0, ...buckets.keys()); size > 0; size--) {
    for (const entry of buckets.get(size) ?? []) {
      const left = entry.cover.filter((placement) => open.has(placement));
      if (left.length < size) remember(buckets, left.length, () => []).push(entry);
      else if (apply(entry.fix)) for (const placement of left) open.delete(placement);
    }
  }
  return { ...fixes, unfixed: open.size };
}

function fixesOf(graph: ViaGraph, { groups, others }: Placement): Fix[] {
  const linksBetween = (from: readonly number[], to: readonly number[]): Link[] =>
    from.flatMap((via) => graph[via].links.filter(({ b }) => to.includes(b)));
  const of = (kind: 'bind' | 'ban', links: Link[]): Fix[] => links.map((link) => ({ kind, ...link, link }));
  const constituents = groups.flat().sort((a, b) => a - b);
  const separable = [...pairs(constituents)].filter(
    ([a, b]) => !graph[a].close.includes(b) && !groups.some((group) => group.includes(a) && group.includes(b)),
  );
  return [
    ...of('bind', [...linksBetween(constituents, others), ...linksBetween(others, constituents)]),
    ...separable.map(([a, b]): Fix => ({ kind: 'separate', a, b })),
    // A pattern of one group has nothing to separate, but that group can be given up.
    ...(groups.length === 1 ? of('ban', linksBetween(constituents, constituents)) : []),
  ];
}

/** A function that adds a fix, unless it contradicts those before it. */
function applier(graph: ViaGraph, rules: ViaRules, fixes: Fixes): (fix: Fix) => boolean {
  const lastMask = graph.map(() => rules.masks - 1);
  const forced = new Grouping(graph, rules, lastMask);
  const apart = graph.map((): number[] => []);
  return (fix) => {
    const { a, b } = fix;
    if (fix.kind === 'bind') {
      const group = fixes.banned.has(fix.link) ? undefined : forced.joined(fix.link);
      if (!group || group.run.vias.some((via) => apart[via].some((v) => group.run.vias.includes(v)))) return false;
      forced.set(group);
      fixes.bound.push(fix.link);
      return true;
    }
    const canDiffer = new Set([...graph[a].masks, ...graph[b].masks]).size > 1;
    if (forced.assigned[a].run === forced.assigned[b].run || (fix.kind === 'separate' && !canDiffer)) return false;
    if (fix.kind === 'ban') fixes.banned.add(fix.link);
    else fixes.separated.push([a, b]);
    apart[a].push(b);
    return true;
  };
}

/**
 * Finds where the layout has a via on every site of a pattern. A window reaches less than half a pitch beyond its outer
 * sites, and holds the vias whose centres are in it.
 */
export function addPlacements(graph: ViaGraph, { hotspots, maxGroup }: ViaRules): void {
  if (!hotspots) return;
  const [dx, dy] = hotspots.grid;
  const centres = graph.map(({ box }) => centreOf(box));
  const rows = new Map<number, Map<number, number>>();
  centres.forEach(([x, y], via) => {
    if (!graph[via].bar) remember(rows, y, () => new Map<number, number>()).set(x, via);
  });
  const index = new RectIndex(centres.map(([x, y]): Rect => [x, y, x, y]));
  const isRun = (vias: readonly number[]): boolean =>
    vias.length <= maxGroup && vias.slice(1).every((via, i) => graph[vias[i]].links.some(({ b }) => b === via));

  for (const { name, columns, rows: height, groups: sites } of hotspots.patterns) {
    const [[[column, row]]] = sites;
    for (const centre of centres) {
      const [x, y] = [centre[0] - column * dx, centre[1] - row * dy];
      const viaAt = (site: Point): number | undefined => rows.get(y + site[1] * dy)?.get(x + site[0] * dx);
      if (sites.some((group) => group.some((site) => viaAt(site) === undefined))) continue;
      const groups = sites.map((group) => group.map((site) => viaAt(site)!).sort((a, b) => a - b));
      if (!groups.every(isRun)) continue;
      const window: Rect = [x - dx / 2, y - dy / 2, x + (columns - 0.5) * dx, y + (height - 0.5) * dy];
      // Centres are multiples of a half.
      const others = index.touching(grow(window, -0.25)).filter((via) => !groups.some((group) => group.includes(via)));
      const first = graph[groups[0][0]];
      first.placements = [...first.placements, { name, groups, others: others.sort((a, b) => a - b) }];
    }
  }
}
