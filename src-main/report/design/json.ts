// What the reports of `legalize` and `check` say of a placement. Lengths are in nm.
import { sum } from '../../base/collections.ts';
import { toNm } from '../../base/units.ts';
import type { Findings, PlacementFinding } from '../../check/placement/finding.ts';
import type { PlacementVerdict } from '../../check/placement/index.ts';
import type { Cell } from '../../db/cell.ts';
import type { RailPolicy } from '../../db/coloring.ts';
import { baseRows, isFiller, isMirrored } from '../../db/design.ts';
import type { Design } from '../../db/design.ts';
import type { Legalization, LegalizeOptions } from '../../db/legalization.ts';
import type { Judgement } from '../../db/verdict.ts';
import { wirelengthOf } from '../../db/wirelength.ts';
import type { Basis, FindingJson } from '../basis.ts';

export interface PlacementFindingJson extends Omit<PlacementFinding, 'where'> {
  where: number[];
  reason?: string;
}

/** A design, and the checker's verdict on it. */
export interface Judged {
  design: Design;
  verdict: PlacementVerdict;
}

export interface State {
  conflicts: number;
  hpwl: number;
  nativeConflicts: number;
  accessConflicts: number;
  violations: number;
}

export interface Movement {
  /** Cells that had a place, and are neither fixed nor fillers. */
  cells: number;
  /** Those that had none, and now have one. */
  placed: number;
  moved: number;
  flipped: number;
  displacement: {
    mean: number;
    max: number;
    meanSites: number;
    /** Cells by whole sites moved; the last entry takes all beyond. */
    histogram: number[];
  };
}

/** The method is "none" for a stored design that is exported as it stands. */
export type RunOptions = Omit<LegalizeOptions, 'method'> & { method: LegalizeOptions['method'] | 'none' };

export interface LegalizeReport extends Judgement, Basis, RunOptions, Movement {
  /** The verdict's, in a few words. */
  grounds: string;
  railPolicy: RailPolicy;
  design: string;
  instances: number;
  before: State;
  after: State;
  areaGrowth: number;
  fillers: { lifted: number; added: number; unfilledSites: number };
  rowsTurned: number;
  /** Those that lost their wiring in this run. */
  netsUnrouted: number;
  variantMasters: { name: string; of: string; instances: number }[];
  /** Instances whose master has no legal pattern, under --access. */
  withoutAccess?: string[];
  /** Those in use that have violations of their own. */
  faultyMasters: string[];
  /** Those violations. */
  masterViolations: FindingJson[];
  /** Each net without wiring, in a design that had some. */
  unrouted: PlacementFindingJson[];
  /** What could not be removed. */
  violations: PlacementFindingJson[];
  conflicts: PlacementFindingJson[];
  accessConflicts: PlacementFindingJson[];
}

const HISTOGRAM_SITES = 10;

export const stateOf = ({ design, verdict }: Judged, cells: readonly Cell[]): State => ({
  conflicts: verdict.conflicts.count,
  hpwl: toNm(wirelengthOf(design, cells)),
  nativeConflicts: verdict.nativeConflicts,
  accessConflicts: verdict.accessConflicts.count,
  violations: verdict.violations.count,
});

/** Those that a placement can remove. */
export const faultsIn = ({ violations, conflicts, accessConflicts }: State): number =>
  violations + conflicts + accessConflicts;

export const wirelengthGrowth = ({ before, after }: Record<'before' | 'after', State>): number =>
  before.hpwl > 0 ? after.hpwl / before.hpwl - 1 : 0;

export const findingsJson = ({ listed }: Pick<Findings, 'listed'>): PlacementFindingJson[] =>
  listed.map((finding) => ({ ...finding, where: finding.where.map(toNm) }));

export function areaGrowth(before: Design, after: Design): number {
  const area = ({ rows }: Design): number =>
    sum(baseRows(rows).map(({ sites, step, height }) => sites * step * height));
  return area(before) > 0 ? area(after) / area(before) - 1 : 0;
}

export function movementOf(
  { instances }: Design,
  result: Legalization,
  cells: readonly Cell[],
  siteWidth: number,
): Movement {
  const fillers = cells.map(isFiller);
  const histogram = new Array<number>(HISTOGRAM_SITES + 1).fill(0);
  let [movable, flipped, total, max] = [0, 0, 0, 0];
  instances.forEach((before, i) => {
    if (before.unplaced || before.fixed || fillers[before.master] || !cells[before.master].inRows) return;
    const after = result.instances[i]!;
    const distance = Math.abs(after.x - before.x) + Math.abs(after.y - before.y);
    histogram[Math.min(HISTOGRAM_SITES, Math.ceil(distance / siteWidth))]++;
    movable++;
    flipped += Number(isMirrored(after.orientation) !== isMirrored(before.orientation));
    total += distance;
    max = Math.max(max, distance);
  });
  const mean = total / Math.max(1, movable);
  return {
    cells: movable,
    placed: instances.filter(({ unplaced }, i) => unplaced && result.instances[i] && !result.instances[i].unplaced)
      .length,
    moved: movable - histogram[0],
    flipped,
    displacement: { mean: toNm(mean), max: toNm(max), meanSites: mean / siteWidth, histogram },
  };
}
