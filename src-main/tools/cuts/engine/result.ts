// From a plan in the track frame to the shapes and figures of a sheet.
import { sum } from '../../../base/collections.ts';
import { toNm } from '../../../base/units.ts';
import type { MaskResult } from '../../../db/masks.ts';
import { boundsOf } from '../../../geometry/rect.ts';
import type { CutPlan, DsaPlan, EbeamPlan, FixedShape, Lines } from '../model.ts';
import { onTrack, turnFor } from './lines.ts';

export function dsaResult(plan: DsaPlan, lines: Lines): MaskResult {
  const { templates } = plan;
  const shapes = { holes: templates.flat(), templates: templates.map(boundsOf) };
  const figures = { cuts: 2 * lines.wires.length, templates: templates.length };
  const why = 'This wire end has no hole: there is no room for one, or its template would be too close to another.';
  return resultOf(plan, lines, { shapes, figures }, why);
}

export function ebeamResult(plan: EbeamPlan, lines: Lines): MaskResult {
  const { wires, limits } = lines;
  const cuts = sum(wires.map(({ lo, hi }) => Number(lo > limits[0]) + Number(hi < limits[1])));
  const own = { shapes: { trim: plan.trim, ebeam: plan.shots }, figures: { shots: plan.shots.length, cuts } };
  return resultOf(plan, lines, own, 'This wire end has no cut: there is no room even for a shot.');
}

const HELD: Record<FixedShape['kind'], string> = {
  rail: 'A rail is held fixed, and gets no cuts.',
  jog: 'A shape that is not one straight wire is held fixed, and gets no cuts.',
  'off track': 'A wire off the tracks, or of another width, is held fixed, and gets no cuts.',
};

/** `message` says why an end has no cut. */
function resultOf(
  plan: CutPlan,
  lines: Lines,
  own: Pick<MaskResult, 'shapes' | 'figures'>,
  message: string,
): MaskResult {
  const { wires, fixed, width } = lines;
  const turn = turnFor(lines);
  const extended = plan.ends.map(([lo, hi], i) => onTrack(wires[i].track, width, lo, hi));
  const shapes = { target: extended.concat(fixed.flatMap(({ rects }) => rects)), ...own.shapes };
  return {
    shapes: Object.fromEntries(Object.entries(shapes).map(([kind, rects]) => [kind, rects.map(turn)])),
    violations: plan.conflicts.map((where) => ({ rule: 'conflict', where: [turn(where)], message })),
    remarks: fixed.map(({ kind, rects }) => ({ rule: 'fixed', where: [turn(boundsOf(rects))], message: HELD[kind] })),
    figures: {
      conflicts: plan.conflicts.length,
      ...own.figures,
      extension: toNm(plan.extension),
      cost: toNm(plan.cost),
      lowerBound: toNm(plan.lowerBound),
      fixed: fixed.length,
    },
    optimal: plan.lowerBound >= plan.cost,
  };
}
