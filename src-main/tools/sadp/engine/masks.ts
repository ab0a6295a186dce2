// From a labelling to the core, trim and e-beam masks, with all that is wrong with them.
import { minBy } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import { toNm } from '../../../base/units.ts';
import type { MaskResult, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { between, boundsOf, heightOf, totalArea, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { touchingRects } from '../../../geometry/rect-index.ts';
import { grown, intersect, shrunk, subtract, union } from '../../../geometry/region.ts';
import { conflictGraph, featuresOfSheet } from '../../../solve/graph/conflict-graph.ts';
import type { ConflictGraph } from '../../../solve/graph/conflict-graph.ts';
import { fieldOf, MAIN, SECONDARY } from '../model.ts';
import type { Labelling, SadpRules } from '../model.ts';
import { mandrelsOf } from './core.ts';
import { cutsOf, mergesOf, opticalAmong, shotsOf } from './cuts.ts';
import type { Cut } from './cuts.ts';
import { overlayViolations, trimOf, wideningsOf } from './trim.ts';
import { narrowRuns, spaceViolations } from '../../../solve/masks/width-and-space.ts';

export interface Layout {
  field: Rect;
  graph: ConflictGraph;
  /** One for each conflict edge. */
  cuts: Cut[];
}

const violationsAt = (places: readonly Rect[], rule: string, message: string): Violation[] =>
  touchingRects(places).map((shape) => ({ rule, where: [boundsOf(shape)], message }));

export function synthesize(
  { field, graph: { features }, cuts }: Layout,
  labelling: Labelling,
  rules: SadpRules,
): MaskResult {
  const { labels } = labelling;
  const [main, secondary] = [MAIN, SECONDARY].map((label) =>
    features.flatMap(({ rects }, i) => (labels[i] === label ? rects : [])),
  );
  const merges = mergesOf(cuts, labels);
  const optical = opticalAmong(cuts, merges, labelling.optical);
  const others = merges.filter((i) => !optical.has(i)).map((i) => cuts[i]);
  const ebeam = rules.ebeam
    ? touchingRects(others.flatMap(({ rects }) => rects)).flatMap((shape) => shotsOf(shape, rules))
    : [];

  const links = merges.flatMap((i) => (labels[cuts[i].a] === MAIN ? cuts[i].rects : []));
  const core = union(grown(mandrelsOf(main, links, secondary, rules), rules.etchBias));
  const mandrels = rules.etchBias > 0 ? shrunk(core, rules.etchBias) : core;
  const spacer = subtract(grown(mandrels, rules.spacer), mandrels);
  const open = subtract([field], spacer, main, secondary, ebeam);
  const widenings = wideningsOf(open, features, spacer, rules);
  const unwanted = widenings.length > 0 ? subtract(open, widenings) : open;
  const target = union(main, secondary, widenings);
  const trim = trimOf(unwanted, target, spacer, rules);
  // Strips one unit thick, whose area is their length.
  const exposed = [...intersect(grown(target, 1, 0), unwanted), ...intersect(grown(target, 0, 1), unwanted)];
  const metal = subtract(target, spacer);
  const underOverlay = overlayViolations({ field, trim, unwanted, metal, exposed }, rules.overlay);

  const covered = `The spacer of ${nm(rules.spacer)} covers this metal: a mandrel is too close.`;
  const conflicts = [
    ...(rules.ebeam ? [] : others.map((cut) => conflictAt(cut, rules))),
    ...violationsAt(intersect(target, spacer), 'conflict', covered),
  ];
  const coreErrors = ruleErrors(core, 'core', rules.coreWidth, rules.coreSpace);
  const trimErrors = [
    ...ruleErrors(trim, 'trim', rules.trimWidth, rules.trimSpace),
    ...violationsAt(underOverlay, 'overlay', `The trim mask has no room here to be ${nm(rules.overlay)} off.`),
  ];
  return {
    shapes: { target, mask1: main, mask2: secondary, core, trim, ebeam },
    violations: [...conflicts, ...coreErrors, ...trimErrors],
    remarks: [...(labelling.remarks ?? []), ...widenings.map(wideningAt)],
    figures: {
      conflicts: conflicts.length,
      cuts: rules.ebeam ? merges.length : optical.size,
      shots: ebeam.length,
      exposed: toNm(totalArea(exposed)),
      coreErrors: coreErrors.length,
      trimErrors: trimErrors.length,
      widenings: widenings.length,
      ...labelling.figures,
    },
    optimal: labelling.optimal,
  };
}

const conflictAt = ({ nearest, narrow }: Cut, { trimWidth, trimSpace }: SadpRules): Violation => ({
  rule: 'conflict',
  where: [between(...nearest)],
  message: `These two shapes are merged, but their cut is ${narrow ? `narrower than ${nm(trimWidth)}` : `closer than ${nm(trimSpace)} to another`}.`,
});

const wideningAt = (where: Rect): Violation => ({
  rule: 'widening',
  where: [where],
  message: `The wire is widened to meet the spacer, over ${nm(widthOf(where))} by ${nm(heightOf(where))}.`,
});

/** Violations that touch are one error. */
const ruleErrors = (mask: readonly Rect[], name: string, width: number, space: number): Violation[] => [
  ...violationsAt(narrowRuns(mask, width), `${name} width`, `The ${name} mask is narrower than ${nm(width)}.`),
  ...violationsAt(
    spaceViolations(mask, space),
    `${name} space`,
    `The ${name} mask has a gap of less than ${nm(space)}.`,
  ),
];

/** Up to so many features, the masks are drawn with each colour as the mandrel. */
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
