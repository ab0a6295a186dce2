// Merge and cut as the published ILP, which is the reference for the search.
import { range } from '../../../base/collections.ts';
import { toNm } from '../../../base/units.ts';
import { Milp, times } from '../../../solve/milp/milp.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import type { Labelling } from '../model.ts';
import { tightPrice } from './cuts.ts';
import { byComponents } from './exact.ts';
import type { Choice, Component } from './exact.ts';
import type { Layout } from './masks.ts';

/** A component with more keeps the matching. */
const MOST_CUTS = 120;
const MOST_NODES = 200;

export const cutsByIlp = (layout: Layout, solver: MilpSolver): Labelling =>
  byComponents(layout, (component, start) =>
    component.cuts.length > MOST_CUTS ? start : solve(component, start, solver),
  );

function solve({ given, cuts }: Component, start: Choice, solver: MilpSolver): Choice {
  const milp = new Milp();
  milp.maxNodes = MOST_NODES;
  const labels = given.map((label) => milp.variable(label ?? 0, label ?? 1, true));
  milp.start = new Map(labels.map((variable, i) => [variable, start.labels[i]]));
  const onTrim = cuts.map(({ narrow }) => milp.variable(0, narrow ? 0 : 1, true));
  cuts.forEach((cut, i) => {
    const [a, b, offTrim] = [labels[cut.a], labels[cut.b], milp.binary()];
    milp.objective.push([toNm(cut.length), onTrim[i]], [toNm(cut.price), offTrim]);
    for (const sign of [1, -1]) milp.atLeast([...times(sign, [a, b]), ...times(1, [onTrim[i], offTrim])], sign);
    for (const j of cut.clashes) if (j > i) milp.atMost(times(1, [onTrim[i], onTrim[j]]), 1);
    if (!cut.tight) return;
    const unlike = milp.binary();
    milp.objective.push([toNm(tightPrice(cut)), unlike]);
    for (const sign of [1, -1]) milp.atLeast([[sign, a], ...times(-sign, [b]), [1, unlike]], 0);
  });
  const result = solver(milp);
  if (!('values' in result)) return start;
  return {
    labels: labels.map((variable) => Math.round(result.values[variable])),
    optical: range(cuts.length).filter((i) => result.values[onTrim[i]] > 0.5),
    optimal: result.status === 'optimal',
  };
}
