// SADP: a method labels the features, and the masks follow from the labels.
import { minBy } from '../../../base/collections.ts';
import type { MaskResult, Sheet } from '../../../db/masks.ts';
import { conflictGraph, featuresOfSheet } from '../../../solve/graph/conflict-graph.ts';
import { fieldOf } from '../model.ts';
import type { Labelling, SadpRules } from '../model.ts';
import { cutsOf } from './cuts.ts';
import { synthesize } from './masks.ts';
import type { Layout } from './masks.ts';

/** Up to so many features, both ways round are drawn. */
const MOST_TO_TRY_BOTH = 100;

export function layoutOf(sheet: Sheet, rules: SadpRules): Layout {
  const graph = conflictGraph(featuresOfSheet(sheet), rules.distance);
  return { field: fieldOf(sheet, rules), graph, cuts: cutsOf(graph, rules) };
}

/** For a method that does not say which colour is the main one: fewer errors decide, and then less exposed edge. */
export function eitherWayRound(layout: Layout, labelling: Labelling, rules: SadpRules): MaskResult {
  const { features } = layout.graph;
  const first = synthesize(layout, labelling, rules);
  if (features.length > MOST_TO_TRY_BOTH || features.some(({ mask }) => mask)) return first;
  const second = synthesize(layout, { ...labelling, labels: labelling.labels.map((label) => 1 - label) }, rules);
  const tied = first.violations.length === second.violations.length;
  return minBy([first, second], ({ violations, figures }) => (tied ? figures.exposed : violations.length))!;
}
