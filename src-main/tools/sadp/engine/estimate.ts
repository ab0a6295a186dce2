// The mask errors that labels promise. Most errors can be told from a cut across a wire and its two neighbours: the trim
// mask must leave a least width there, of which the spacer gives a part only on the sides where it bounds the wire.
import { range, remember, sum, unique } from '../../../base/collections.ts';
import {
  between,
  boundsOf,
  cornersOf,
  grow,
  rectOf,
  squaredDistance,
  transpose,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingItems } from '../../../geometry/rect-index.ts';
import { subtract, union } from '../../../geometry/region.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import type { Factor } from '../../../solve/network/network.ts';
import { MAIN } from '../model.ts';
import type { SadpRules } from '../model.ts';
import { mandrelSizes } from './core.ts';
import type { Layout } from './masks.ts';

/** Against an error of the trim mask. An assist has its price only on a crowded layer, where it seldom fits. */
const PRICES = { lostMetal: 1e6, conflict: 1e4, core: 150, trim: 100, slit: 150, corners: 150, link: 50, assist: 80 };
/** Pairs that are off the pitch, for each feature. */
const CROWDED = 0.25;

/** A cost that depends on the labels of a few features, which it is given in their order. */
interface Term {
  features: number[];
  cost: (labels: number[]) => number;
}

/** A feature's rectangle that is as wide as it can be. */
interface Run {
  rect: Rect;
  feature: number;
  /** Its share of an error, which it has with the narrow runs that it is joined to. */
  share: number;
}

interface Neighbour {
  feature: number;
  gap: number;
  width: number;
}

/** What lies to the left and to the right of a run. */
type Section = (Neighbour | undefined)[];

export interface Estimate {
  /** One for each set of features that have no given mask. */
  factors: Factor[];
  isClean: (labels: ArrayLike<number>) => boolean;
}

export function estimateOf(layout: Layout, given: readonly number[], crowded: boolean, rules: SadpRules): Estimate {
  const { features } = layout.graph;
  const isFree = (i: number): boolean => !features[i].mask;
  const assist = crowded ? PRICES.assist : 0;
  const merges = mergeTerms(layout);
  const errors = runsOf(features, rules).flatMap((runs) => [
    ...crossSections(runs, assist, rules),
    ...innerCorners(runs, rules),
  ]);
  const tables = new Map<string, { scope: number[]; table: number[] }>();
  for (const term of [...merges, ...errors]) {
    const scope = unique(term.features.filter(isFree)).sort((a, b) => a - b);
    if (scope.length === 0) continue;
    const { table } = remember(tables, String(scope), () => ({ scope, table: range(2 ** scope.length).fill(0) }));
    for (let bits = 0; bits < table.length; bits++)
      table[bits] += term.cost(term.features.map((i) => (isFree(i) ? (bits >> scope.indexOf(i)) & 1 : given[i])));
  }
  const factors = [...tables.values()].map(({ scope, table }): Factor => ({
    scope,
    cost: (values) => table[scope.reduce((bits, i, k) => bits | (values[i] << k), 0)],
  }));
  const isClean = (labels: ArrayLike<number>): boolean => {
    const costOf = (term: Term): number => term.cost(term.features.map((i) => labels[i]));
    return merges.every((term) => costOf(term) < PRICES.trim) && errors.every((term) => costOf(term) === 0);
  };
  return { factors, isClean };
}

/** Whether many wires run side by side too far apart for a spacer and too near for two, which leaves assists no room. */
export function isCrowded({ graph: { features }, cuts }: Layout, { spacer, trimSpace }: SadpRules): boolean {
  const offPitch = cuts.filter(
    ({ length, nearest }) => length > 2 * trimSpace && squaredDistance(...nearest) > spacer ** 2,
  );
  return offPitch.length > CROWDED * features.length;
}

function mergeTerms({ graph: { conflicts }, cuts }: Layout): Term[] {
  const isDiagonal = ([p, q]: readonly Rect[]): boolean =>
    [0, 1].every((axis) => p[axis] >= q[axis + 2] || q[axis] >= p[axis + 2]);
  return cuts.map(({ a, b, tight, narrow }, i): Term => {
    const links = touchingItems(conflicts[i].rects.map((pair) => ({ pair, rect: between(...pair) })));
    // A link between the corners of two mandrels lies against the sides of both.
    const price = sum(links.map((link) => (link.every(({ pair }) => isDiagonal(pair)) ? PRICES.corners : PRICES.link)));
    // Of equal labellings, the one with fewer merges is taken.
    const alike = (label: number): number => (narrow ? PRICES.conflict : 1 + (label === MAIN ? price : 0));
    return { features: [a, b], cost: ([p, q]) => (p === q ? alike(p) : tight ? PRICES.lostMetal : 0) };
  });
}

/** The horizontal runs, and the vertical ones transposed. */
function runsOf(features: readonly Feature[], { trimSpace }: SadpRules): Run[][] {
  const turns = [(rect: Rect): Rect => rect, transpose];
  const runs = turns.map((turn) =>
    features.flatMap(({ rects }, feature) => union(rects.map(turn)).map((rect) => ({ rect, feature, share: 1 }))),
  );
  const narrow = runs.flatMap((own, axis) =>
    own.filter(({ rect }) => widthOf(rect) < trimSpace).map((run) => ({ run, rect: turns[axis](run.rect) })),
  );
  for (const wire of touchingItems(narrow)) for (const { run } of wire) run.share = 1 / wire.length;
  return runs;
}

/** The terms of each different cut through a run, and of each gap that is too narrow to trim. */
function crossSections(runs: readonly Run[], assist: number, rules: SadpRules): Term[] {
  const { width: least, space } = mandrelSizes(rules);
  const { spacer, overlay, trimWidth, trimSpace } = rules;
  const sectionsOf = sectionFinder(runs, spacer + least + Math.max(space, spacer));
  const margin = spacer - overlay;

  /** How much of the spacer the trim mask may leave beside a wire: as it is, and with an assist. */
  const roomAt = (label: number, other: number, near?: Neighbour): [plain: number, assisted: number] => {
    if (!near || (label === other && near.gap >= (label === MAIN ? space : 2 * spacer + least)))
      return [label === MAIN ? margin : 0, margin];
    if (label === other) return [0, 0];
    if (near.gap <= spacer) return [trimSpace, trimSpace];
    // There is no room for an assist of its own, so one of the two has an exposed edge.
    return label === MAIN ? [margin, margin] : [0, near.width + margin >= trimSpace ? margin : 0];
  };

  return runs.flatMap((run) => {
    const { rect, feature, share } = run;
    const width = widthOf(rect);
    const sections = sectionsOf(run);
    const priceOf = ([left, right]: Section, own: number, a: number, b: number): number => {
      const [first, second] = [roomAt(own, a, left), roomAt(own, b, right)];
      const lacks = (way: number): boolean => width + first[way] + second[way] < trimSpace;
      return lacks(1) ? (own === MAIN ? PRICES.trim : PRICES.trim * share) : lacks(0) ? assist * share : 0;
    };
    const around = (section: Section): number[] => section.map((near) => near?.feature ?? feature);
    // An error that goes on from the section before is not counted again.
    const errors = (width < trimSpace ? sections : []).map((section, i): Term => ({
      features: [feature, ...around(section), ...around(sections[i - 1] ?? [])],
      cost: ([own, a, b, c, d]) =>
        Math.max(0, priceOf(section, own, a, b) - (i > 0 ? priceOf(sections[i - 1], own, c, d) : 0)),
    }));
    const slits = sections.flatMap(([, near]) =>
      near && near.gap > spacer && near.gap < trimWidth + overlay ? [near.feature] : [],
    );
    return [
      ...errors,
      ...unique(slits).map((other): Term => ({
        features: [feature, other],
        cost: ([a, b]) => (a === b ? 0 : PRICES.slit),
      })),
      ...(width < least ? [{ features: [feature], cost: ([own]: number[]) => (own === MAIN ? PRICES.core : 0) }] : []),
    ];
  });
}

/**
 * A mandrel in the inner corner of a secondary feature, a spacer from one edge and a little more from the other, leaves a
 * sliver. The trim mask cannot be wider where that ends, as it must keep clear of the first edge.
 */
function innerCorners(runs: readonly Run[], { spacer, overlay, trimWidth }: SadpRules): Term[] {
  const index = new RectIndex(runs.map(({ rect }) => rect));
  return runs.flatMap(({ rect, feature }) =>
    cornersOf(rect).flatMap(([x, y]): Term[] => {
      const [dx, dy] = [x === rect[0] ? -1 : 1, y === rect[1] ? -1 : 1];
      const metalAt = (from: number, to: number, up: number): number | undefined =>
        index.overlapping(rectOf([x + dx * from, y + dy * up], [x + dx * to, y + dy * (up + 1)])).at(0);
      const end = metalAt(spacer, spacer + 1, spacer);
      if (end === undefined || (metalAt(-1, 0, 0) ?? metalAt(0, spacer + 1, spacer - 1)) !== undefined) return [];
      if (metalAt(spacer, spacer + trimWidth - overlay, spacer - 1) === undefined) return [];
      const cost = ([own, other]: number[]): number => (own === MAIN && other !== MAIN ? PRICES.trim : 0);
      return [{ features: [feature, runs[end].feature], cost }];
    }),
  );
}

/** A function that gives the sections of a run from the bottom up, with the neighbours that are within reach. */
function sectionFinder(runs: readonly Run[], reach: number): (run: Run) => Section[] {
  const metal = runs.map(({ rect }) => rect);
  const gaps = subtract([grow(boundsOf(metal), reach)], metal).filter((gap) => widthOf(gap) < reach);
  const [runIndex, gapIndex] = [new RectIndex(metal), new RectIndex(gaps)];
  const neighbourAt = (x: number, y: number, side: number): Neighbour | undefined => {
    const gap = gapIndex.touching([x + side / 2, y, x + side / 2, y]).at(0);
    if (gap === undefined) return undefined;
    const far = gaps[gap][1 + side] + side / 2;
    const { rect, feature } = runs[runIndex.touching([far, y, far, y])[0]];
    return { feature, gap: widthOf(gaps[gap]), width: widthOf(rect) };
  };
  return ({ rect }) => {
    const edges = gapIndex.overlapping(grow(rect, 1, 0)).flatMap((i) => [gaps[i][1], gaps[i][3]]);
    const levels = unique([rect[1], ...edges.filter((edge) => edge > rect[1] && edge < rect[3])]).sort((a, b) => a - b);
    return levels.map((y) => [-1, 1].map((side) => neighbourAt(rect[1 + side], y + 0.5, side)));
  };
}
