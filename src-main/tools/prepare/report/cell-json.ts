// One cell in the report.json of `prepare`. Lengths are in nm.
import { sum } from '../../../base/collections.ts';
import { toNm } from '../../../base/units.ts';
import { validHitPoints } from '../../../db/access.ts';
import type { Blocker, CellAccess, HitPointResult } from '../../../db/access.ts';
import { exportedConflicts } from '../../../db/coloring.ts';
import type { CellColoring } from '../../../db/coloring.ts';
import type { PreparedCell } from '../../../db/preparation.ts';
import { boundsOf } from '../../../geometry/rect.ts';
import { inNm } from '../../../report/library/json.ts';
import type { InNm } from '../../../report/library/json.ts';

type HitPointReport = Omit<HitPointResult, 'blockedBy'> & { valid: boolean; blockedBy?: InNm<Blocker>[] };

export interface AccessReport extends Pick<
  CellAccess,
  'combinations' | 'conventional' | 'valid' | 'exact' | 'estimate' | 'undecided' | 'onAccessLayer'
> {
  validHitPoints: number;
  pins: { name: string; hitPoints: HitPointReport[]; blockedBy?: InNm<Blocker>[] }[];
  obstacles: number[][];
  storedPatterns: number;
  blockedBy?: InNm<Blocker>[];
}

export interface ColoringReport extends Pick<
  CellColoring,
  'pgType' | 'conflictsSame' | 'conflictsDiff' | 'nativeConflicts' | 'colorings' | 'left' | 'right' | 'edgeTypes'
> {
  /** The JSON calls features "patterns". */
  patterns: number;
  masks: { pattern: string; mask: number; kept: boolean; bounds: number[] }[];
  conflicts: {
    patterns: string[];
    distance: number;
    where: number[];
    native: boolean;
    oddCycle?: string[];
    /** Above two masks, in place of an odd cycle. */
    uncolorable?: string[];
    throughRails?: boolean;
  }[];
}

export interface CellReport {
  name: string;
  width: number;
  height: number;
  access: AccessReport | null;
  coloring: ColoringReport | null;
  /** What could not be done for the cell, and why. */
  errors: string[];
  promoted?: number;
}

export function cellReport({ imported, access, coloring, promoted }: PreparedCell): CellReport {
  const failures =
    coloring.error === access?.error
      ? { 'Exported as it came': coloring.error, 'Not promoted': promoted?.error }
      : { 'No pin access analysis': access?.error, 'Not coloured': coloring.error, 'Not promoted': promoted?.error };
  return {
    name: imported.name,
    width: toNm(imported.width),
    height: toNm(imported.height),
    access: access?.value ? accessReport(access.value) : null,
    coloring: coloring.value ? coloringReport(coloring.value) : null,
    errors: Object.entries(failures).flatMap(([what, why]) => (why ? [`${what}: ${why}.`] : [])),
    promoted: promoted?.value,
  };
}

function accessReport({ pins, obstacles, patterns, blockedBy, ...counts }: CellAccess): AccessReport {
  return {
    ...counts,
    validHitPoints: sum(pins.map(validHitPoints)),
    pins: pins.map((pin) => ({
      name: pin.name,
      hitPoints: pin.hitPoints.map(({ track, lo, hi, score, directions, blockedBy }) => ({
        track: toNm(track),
        lo: toNm(lo),
        hi: toNm(hi),
        score,
        valid: directions.length === 2,
        directions,
        blockedBy: blockedBy?.map(inNm),
      })),
      blockedBy: pin.blockedBy?.map(inNm),
    })),
    obstacles: obstacles.map((rect) => rect.map(toNm)),
    storedPatterns: patterns.length,
    blockedBy: blockedBy?.map(inNm),
  };
}

function coloringReport(coloring: CellColoring): ColoringReport {
  const { pgType, conflictsSame, conflictsDiff, nativeConflicts, left, right, colorings, features, edgeTypes } =
    coloring;
  const masks = coloring.candidates[coloring.chosen];
  const nameOf = (feature: number): string => features[feature].name;
  return {
    pgType,
    conflictsSame,
    conflictsDiff,
    nativeConflicts,
    left,
    right,
    patterns: features.length,
    colorings,
    masks: features.map(({ name, given, rects }, i) => ({
      pattern: name,
      mask: masks[i],
      kept: given !== undefined,
      bounds: boundsOf(rects).map(toNm),
    })),
    conflicts: exportedConflicts(coloring).map(({ a, b, distance, where, native, cycle, subgraph, throughRails }) => ({
      patterns: [a, b].map(nameOf),
      distance: Number(toNm(distance).toFixed(2)),
      where: where.map(toNm),
      native,
      oddCycle: cycle?.map(nameOf),
      uncolorable: subgraph?.map(nameOf),
      throughRails,
    })),
    edgeTypes,
  };
}
