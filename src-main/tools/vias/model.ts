// The rules under which a via layer is printed by directed self-assembly (DSA).
import type { Point } from '../../geometry/rect.ts';

export const VIA_METHODS = ['exact', 'matching', 'dropping', 'ilp'] as const;
export type ViaMethod = (typeof VIA_METHODS)[number];

export const SYMMETRIES = ['all', 'mirror', 'none'] as const;
type Symmetry = (typeof SYMMETRIES)[number];

/** What must not appear on one mask. Its sites are (column, row), from the lower left; all others are empty. */
export interface HotspotPattern {
  name: string;
  columns: number;
  rows: number;
  /** A single via is a group of one. */
  groups: Point[][];
}

export interface ViaRules {
  method: ViaMethod;
  masks: number;
  /** So many of the first masks print directly: they take bar vias, and no groups. */
  directMasks: number;
  /** The shorter and the longer side of a via that self-assembles. Any other via is a bar. */
  hole: readonly [number, number];
  /** Between the centres of consecutive vias of a group, both included. */
  minPitch: number;
  maxPitch: number;
  /** The least between the centres of other vias on one mask. Beside a bar, less a hole, between their edges. */
  lithoPitch: number;
  maxGroup: number;
  /** Templates on different masks may cross, and enclose each other's vias. */
  overlap: boolean;
  /** With every mirror image and rotation that counts. */
  hotspots?: { grid: Point; patterns: HotspotPattern[] };
}

/** Each pattern in every position that the symmetry gives it, without duplicates. */
export function expandPatterns(patterns: readonly HotspotPattern[], symmetry: Symmetry): HotspotPattern[] {
  const moved = (pattern: HotspotPattern, move: (site: Point) => Point): HotspotPattern => ({
    ...pattern,
    groups: pattern.groups.map((group) => group.map(move)),
  });
  let all = [...patterns];
  if (symmetry !== 'none') {
    all = all.flatMap((p) => [p, moved(p, ([x, y]) => [p.columns - 1 - x, y])]);
    all = all.flatMap((p) => [p, moved(p, ([x, y]) => [x, p.rows - 1 - y])]);
  }
  if (symmetry === 'all') {
    all = all.flatMap((p) => [p, { ...moved(p, ([x, y]) => [y, x]), columns: p.rows, rows: p.columns }]);
  }
  const keyOf = ({ columns, rows, groups }: HotspotPattern): string =>
    [columns, rows, ...groups.map((group) => group.map(String).sort().join(' ')).sort()].join(';');
  return [...new Map(all.map((pattern) => [keyOf(pattern), pattern])).values()];
}
