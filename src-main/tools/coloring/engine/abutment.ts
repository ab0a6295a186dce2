// The abutment table, the colouring of each cell that abuts best, and the edge types that tell a placer about it.
import { groupBy, minBy, range, remember, sum, unique } from '../../../base/collections.ts';
import { SIDES } from '../../../db/cell.ts';
import type { CellGeometry, EdgeType } from '../../../db/cell.ts';
import { entryOf } from '../../../db/coloring.ts';
import type { Abutment, AbutmentTable, CellEdges, CellFeatures, Profile } from '../../../db/coloring.ts';
import { reachOf } from '../../../db/rules.ts';
import type { AccessRules, ColorRules } from '../../../db/rules.ts';
import type { Site } from '../../../db/technology.ts';
import type { SpacingTerms } from '../../../solve/clearance/spacing.ts';
import { exposedLength, leastDistance, profilesOf } from './profiles.ts';
import { sideGaps } from './sides.ts';

export interface AbuttingCell extends CellFeatures, CellGeometry {
  candidates: number[][];
}

export interface AbutmentInput {
  cells: readonly AbuttingCell[];
  site: Site;
  edgeDepth: number;
  rules: ColorRules;
  technology: SpacingTerms;
  /** Given if some cells have coloured access wires or vias. */
  wiring?: AccessRules;
}

export function analyseAbutment({ cells, site, edgeDepth, rules, technology, wiring }: AbutmentInput): Abutment {
  const scope = { rowHeight: site.height, depth: edgeDepth, spacing: rules.sameMaskSpacing };
  // A strap that is wider than its neighbour's reaches that cell from the very edge.
  const straps = cells.flatMap((cell) =>
    SIDES.flatMap((side) => profilesOf(cell, cell.candidates[0], side, { ...scope, depth: -Infinity })),
  );
  if (new Set(straps.map((profile) => JSON.stringify(profile))).size > 1) {
    scope.depth = straps.flat().reduce((most, { depth }) => Math.max(most, scope.spacing - depth), edgeDepth);
  }

  // Two sides that are alike on the pin layer may differ in what they need on the others.
  const sides = sideGaps(cells, site, technology, rules.layer, wiring);
  const [profiles, classes]: [Profile[], number[]] = [[], []];
  const indices = new Map<string, number>();
  const indexOf = (profile: Profile, kind: number): number =>
    remember(indices, JSON.stringify([profile, kind]), () => (classes.push(kind), profiles.push(profile) - 1));
  const edges = cells.map((cell, i) =>
    cell.candidates.map((masks) => {
      const [left, right] = SIDES.map((side) =>
        profilesOf(cell, masks, side, scope).map((profile, row) => indexOf(profile, sides.classes[i][side][row])),
      );
      return { left, right };
    }),
  );
  const gapOf = (i: number, j: number): number => {
    const forMasks = Math.ceil(leastDistance(profiles[i], profiles[j], reachOf(rules)) / site.width);
    const gap = Math.max(sides.gaps[classes[i]][classes[j]], forMasks);
    return gap > 0 ? Math.max(gap, sides.leastOpenGaps[classes[i]], sides.leastOpenGaps[classes[j]]) : 0;
  };
  const table = tableOf(profiles, gapOf, site, rules);
  const chosen = chooseCandidates(edges, table);
  const chosenEdges = chosen.map((candidate, i) => edges[i][candidate]);
  const { edgeTypes, edgeSpacing } = classifyEdges(chosenEdges, table, site);
  return {
    table,
    edgeSpacing,
    cells: cells.map((_, i) => ({ edges: edges[i], chosen: chosen[i], edgeTypes: edgeTypes[i] })),
  };
}

function tableOf(
  profiles: Profile[],
  gapOf: (i: number, j: number) => number,
  site: Site,
  rules: ColorRules,
): AbutmentTable {
  const gaps = profiles.map((_, i) => range(i + 1).map((j) => gapOf(i, j)));
  const exposedAlone = profiles.map((profile) => exposedLength(profile, [], 0, rules));
  const nearest = profiles.map((profile) =>
    Math.min(...profile.filter(({ strap }) => !strap).map(({ depth }) => depth)),
  );
  const overlays = gaps.map((row, i) =>
    row.map((gap, j) => {
      const distance = gap * site.width;
      const isFar = Math.min(nearest[i], nearest[j], nearest[i] + nearest[j]) + distance > rules.spacer;
      const exposed = (a: number, b: number): number => exposedLength(profiles[a], profiles[b], distance, rules);
      return isFar ? exposedAlone[i] + exposedAlone[j] : exposed(i, j) + exposed(j, i);
    }),
  );
  return { profiles, gaps, overlays };
}

const sidesOf = ({ left, right }: CellEdges): number[] => [...left, ...right];

/**
 * Each cell in turn takes the candidate with the least gap, and then overlay, summed over every side of every cell,
 * until none changes. That is a local optimum.
 */
function chooseCandidates(edges: readonly CellEdges[][], { gaps, overlays }: AbutmentTable): number[] {
  const chosen = edges.map(() => 0);
  const costs = [gaps, overlays].map((triangle) => ({ triangle, toAll: new Float64Array(gaps.length) }));
  const count = (cell: number, sign: number): void => {
    for (const side of sidesOf(edges[cell][chosen[cell]])) {
      for (const { triangle, toAll } of costs)
        for (let i = 0; i < toAll.length; i++) toAll[i] += sign * entryOf(triangle, i, side);
    }
  };
  edges.forEach((_, cell) => count(cell, 1));
  for (let changed = true; changed;) {
    changed = false;
    for (const [cell, candidates] of edges.entries()) {
      if (candidates.length === 1) continue;
      count(cell, -1);
      const scoreOf = (sides: number[]): number[] =>
        costs.map(({ triangle, toAll }) =>
          sum(sides.map((a) => 2 * toAll[a] + sum(sides.map((b) => entryOf(triangle, a, b))))),
        );
      const scores = candidates.map(sidesOf).map(scoreOf);
      const leastGap = Math.min(...scores.map(([gap]) => gap));
      const tied = [chosen[cell], ...range(candidates.length)].filter((i) => scores[i][0] === leastGap);
      const best = minBy(tied, (i) => scores[i][1])!;
      changed ||= best !== chosen[cell];
      chosen[cell] = best;
      count(cell, 1);
    }
  }
  return chosen;
}

/** Profiles that need the same gaps to all others share an edge type. */
export function classifyEdges(
  cells: readonly CellEdges[],
  { gaps }: AbutmentTable,
  site: Site,
): { edgeTypes: EdgeType[][] } & Pick<Abutment, 'edgeSpacing'> {
  const used = unique(cells.flatMap(sidesOf));
  const classes = [...groupBy(used, (a) => used.map((b) => entryOf(gaps, a, b)).join()).values()];
  const nameOf = new Map(classes.flatMap((members, i) => members.map((profile) => [profile, `SW${i + 1}`] as const)));
  const entries = classes.flatMap(([a], i) =>
    classes
      .slice(i)
      .map(([b]) => ({ a: nameOf.get(a)!, b: nameOf.get(b)!, spacing: entryOf(gaps, a, b) * site.width })),
  );
  const needed = entries.filter(({ spacing }) => spacing > 0);
  return {
    edgeTypes: cells.map((edges) =>
      SIDES.flatMap((side) =>
        edges[side].map((profile, row) => ({
          side,
          name: nameOf.get(profile)!,
          ...(edges[side].length > 1 && { row: row + 1 }),
        })),
      ),
    ),
    // A pair that is left out may abut; a table needs one entry at the least.
    edgeSpacing: needed.length > 0 ? needed : entries.slice(0, 1),
  };
}
