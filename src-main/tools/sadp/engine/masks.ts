// From a labelling to the core, trim and e-beam masks, with all that is wrong with them.
import { minBy, uniqueBy } from '../../../base/collections.ts';
import { at, listOf, nm } from '../../../base/text.ts';
import { ceilTo, toNm } from '../../../base/units.ts';
import type { MaskResult, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import {
  between,
  boundsOf,
  centreOf,
  grow,
  heightOf,
  squaredDistance,
  totalArea,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../../geometry/rect-index.ts';
import { grown, intersect, shrunk, subtract, union } from '../../../geometry/region.ts';
import { conflictGraph, featuresOfSheet, flattened } from '../../../solve/graph/conflict-graph.ts';
import type { ConflictGraph, Feature } from '../../../solve/graph/conflict-graph.ts';
import { fieldOf, MAIN, SECONDARY } from '../model.ts';
import type { Labelling, SadpRules } from '../model.ts';
import { mandrelsOf } from './core.ts';
import type { Drawn } from './core.ts';
import { cutsOf, mergesOf, opticalAmong, shotsOf } from './cuts.ts';
import type { Cut } from './cuts.ts';
import { coreFlaws, exposedOf, trimFlaws, unwantedOf } from './flaws.ts';
import { bestMandrels } from './reshape.ts';
import { overlayViolations, trimOf, wideningsOf } from './trim.ts';
import { narrowNecks, narrowRuns, spaceViolations } from '../../../solve/masks/width-and-space.ts';

export interface Layout {
  field: Rect;
  graph: ConflictGraph;
  /** One for each conflict edge. */
  cuts: Cut[];
}

const violationsAt = (places: readonly Rect[], rule: string, message: string): Violation[] =>
  touchingRects(places).map((shape) => ({ rule, where: [boundsOf(shape)], message }));

/** Each round gives e-beam a wider margin round the errors that are left. */
const SHOT_ROUNDS = 6;

export function drawnOf(
  { field, graph: { features } }: Layout,
  labels: readonly number[],
): Drawn & Record<'main' | 'secondary', Rect[]> {
  const [main, secondary] = [MAIN, SECONDARY].map((label) =>
    features.flatMap(({ rects }, i) => (labels[i] === label ? rects : [])),
  );
  return { field, main, secondary };
}

/** A sliver that a widening will fill is no flaw. */
function finalMandrels(drawn: Drawn, features: readonly Feature[], rules: SadpRules): Rect[] {
  if (rules.maxWidening === 0) return bestMandrels(drawn, rules);
  const first = mandrelsOf(drawn, rules);
  const spacer = subtract(grown(first, rules.spacer), first);
  const widenings = wideningsOf(subtract(unwantedOf(first, drawn, rules), first), features, spacer, rules);
  return bestMandrels({ ...drawn, secondary: [...drawn.secondary, ...widenings] }, rules);
}

export function synthesize(layout: Layout, labelling: Labelling, rules: SadpRules): MaskResult {
  const {
    field,
    graph: { features },
    cuts,
  } = layout;
  const { labels } = labelling;
  const drawn = drawnOf(layout, labels);
  const { main, secondary } = drawn;
  const merges = mergesOf(cuts, labels);
  const optical = opticalAmong(cuts, merges, labelling.optical);
  const others = merges.filter((i) => !optical.has(i)).map((i) => cuts[i]);

  const core = union(grown(finalMandrels(drawn, features, rules), rules.etchBias));
  const mandrels = rules.etchBias > 0 ? shrunk(core, rules.etchBias) : core;
  const spacer = subtract(grown(mandrels, rules.spacer), mandrels);
  const open = subtract([field], spacer, main, secondary);
  // A mandrel's own edge stays, though an assist may lie against it.
  const widenings = rules.maxWidening > 0 ? wideningsOf(subtract(open, mandrels), features, spacer, rules) : [];
  const target = union(main, secondary, widenings);
  const excess = widenings.length > 0 ? subtract(open, widenings) : open;
  const covered = intersect(target, spacer);
  const metal = covered.length > 0 ? subtract(target, covered) : target;

  const trimmed = (shot: readonly Rect[]): { trim: Rect[]; exposed: Rect[]; errors: Violation[] } => {
    const unwanted = shot.length > 0 ? subtract(excess, shot) : excess;
    const bare = exposedOf(unwanted, target);
    const trim = trimOf(field, unwanted, target, bare, rules);
    const exposed = shot.length > 0 ? exposedOf(intersect(excess, trim), target) : bare;
    const underOverlay = overlayViolations({ field, trim, unwanted, metal, exposed }, rules.overlay);
    const errors = [
      ...ruleErrors(trim, 'trim', rules.trimWidth, rules.trimSpace),
      ...violationsAt(underOverlay, 'overlay', `The trim mask has no room here to be ${nm(rules.overlay)} off.`),
    ];
    return { trim, exposed, errors };
  };
  let shot = rules.ebeam ? others.flatMap(({ rects }) => rects) : [];
  let { trim, exposed, errors: trimErrors } = trimmed(shot);
  for (let round = 1; rules.ebeam && trimErrors.length > 0 && round <= SHOT_ROUNDS; round++) {
    const places = trimErrors.flatMap(({ where }) => where);
    shot = union(shot, intersect(excess, grown(places, ceilTo((round * rules.trimSpace) / 2, rules.grid))));
    ({ trim, exposed, errors: trimErrors } = trimmed(shot));
  }
  const ebeam = touchingRects(shot).flatMap((shape) => shotsOf(shape, rules));

  const uncut = rules.ebeam ? [] : others.filter(({ narrow }) => narrow);
  const conflicts = [
    ...uncut.map((cut) => conflictAt(cut, rules)),
    ...violationsAt(
      covered,
      'conflict',
      `The spacer of ${nm(rules.spacer)} covers this metal: a mandrel is too close.`,
    ),
  ];
  const coreErrors = ruleErrors(core, 'core', rules.coreWidth, rules.coreSpace);
  return {
    shapes: { target, mask1: main, mask2: secondary, core, trim, ebeam },
    violations: [...conflicts, ...withCauses([...coreErrors, ...trimErrors], features, labels, rules)],
    remarks: [...(labelling.remarks ?? []), ...widenings.map(wideningAt)],
    figures: {
      conflicts: conflicts.length,
      cuts: merges.length - uncut.length,
      clashes: rules.ebeam ? 0 : others.length - uncut.length,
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

const conflictAt = ({ nearest }: Cut, { trimWidth }: SadpRules): Violation => ({
  rule: 'conflict',
  where: [between(...nearest)],
  message: `These two shapes are merged, but their cut is narrower than ${nm(trimWidth)}.`,
});

const MOST_CAUSES = 3;

/** Each error names the features nearest to it, which leave the mask no room. */
function withCauses(
  errors: readonly Violation[],
  features: readonly Feature[],
  labels: readonly number[],
  { distance }: SadpRules,
): Violation[] {
  if (errors.length === 0) return [];
  const { rects, owners } = flattened(features);
  const index = new RectIndex(rects);
  return errors.map((error) => {
    const [place] = error.where;
    const near = index
      .touching(grow(place, distance))
      .sort((a, b) => squaredDistance(rects[a], place) - squaredDistance(rects[b], place) || a - b);
    const causes = uniqueBy(near, (i) => owners[i])
      .slice(0, MOST_CAUSES)
      .map((i) => {
        const kind = labels[owners[i]] === MAIN ? 'mandrel' : 'secondary feature';
        return `the ${kind} at ${at(centreOf(between(rects[i], grow(place, distance))))}`;
      });
    return causes.length > 0 ? { ...error, message: `${error.message} It is hemmed in by ${listOf(causes)}.` } : error;
  });
}

const wideningAt = (where: Rect): Violation => ({
  rule: 'widening',
  where: [where],
  message: `The wire is widened to meet the spacer, over ${nm(widthOf(where))} by ${nm(heightOf(where))}.`,
});

/** Violations that touch are one error. */
const ruleErrors = (mask: readonly Rect[], name: string, width: number, space: number): Violation[] => [
  ...violationsAt(
    [...narrowRuns(mask, width), ...narrowNecks(mask, width)],
    `${name} width`,
    `The ${name} mask is narrower than ${nm(width)}.`,
  ),
  ...violationsAt(
    spaceViolations(mask, space),
    `${name} space`,
    `The ${name} mask has a gap of less than ${nm(space)}.`,
  ),
];

/** Up to so many features, each colour is tried as the mandrel. */
export const MOST_TO_TRY_BOTH = 100;

export function layoutOf(sheet: Sheet, rules: SadpRules): Layout {
  const graph = conflictGraph(featuresOfSheet(sheet), rules.distance);
  return { field: fieldOf(sheet, rules), graph, cuts: cutsOf(graph, rules) };
}

/** For a method that does not say which colour is the main one: a first drawing's flaws decide, and then its exposed edge. */
export function eitherWayRound(layout: Layout, labelling: Labelling, rules: SadpRules): MaskResult {
  const { features } = layout.graph;
  if (features.length > MOST_TO_TRY_BOTH || features.some(({ mask }) => mask))
    return synthesize(layout, labelling, rules);
  const ways = [labelling.labels, labelling.labels.map((label) => 1 - label)].map((labels) => {
    const drawn = drawnOf(layout, labels);
    const mandrels = mandrelsOf(drawn, rules);
    const unwanted = unwantedOf(mandrels, drawn, rules);
    const flaws = [...coreFlaws(mandrels, rules), ...trimFlaws(unwanted, drawn, rules)];
    const exposed = totalArea(exposedOf(unwanted, [...drawn.main, ...drawn.secondary]));
    return { labels, flaws: touchingRects(flaws.map(({ rect }) => rect)).length, exposed };
  });
  const tied = ways[0].flaws === ways[1].flaws;
  const { labels } = minBy(ways, ({ flaws, exposed }) => (tied ? exposed : flaws))!;
  return synthesize(layout, { ...labelling, labels }, rules);
}
