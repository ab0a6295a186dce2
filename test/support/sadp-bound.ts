// A lower bound for SADP: how many wires have a mask error on or beside them, under any labels, core and trim.
//
// A wire is thin if it and a spacer, less the overlay, are narrower than the trim space. So where one side of it is bare
// and no metal is near the other, the spacer there must be thicker than it is grown. That takes a mandrel that ends within
// a spacer of the place, and two cannot share this work, as they would be closer than the core space. Without an error:
//
// 1. No thin secondary wire has a bare side for longer than a spacer, nor a thin mandrel for longer than two.
// 2. No core lies against a thin mandrel that is over four spacers long, but within a spacer of its ends. Such core is
//    longer than a spacer, and needs other core across the wire, which needs the same in turn.
// 3. No wire that is narrower than the trim space has both sides bare.
//
// A side is bare where it faces a like feature that leaves no room for the core's space or for an assist. By 2, a
// secondary wire's side is also bare where it faces a thin mandrel, with no room for an assist between them.
import { range } from '../../src-main/base/collections.ts';
import { setIndices } from '../../src-main/base/disjoint-sets.ts';
import { eachNearPair } from '../../src-main/geometry/near-pairs.ts';
import { grow, intersectIntervals, subtractIntervals, transpose, widthOf } from '../../src-main/geometry/rect.ts';
import { RectIndex, touchingGroups } from '../../src-main/geometry/rect-index.ts';
import { featuresOf, union } from '../../src-main/geometry/region.ts';
import { leastAtOnce } from '../../src-main/solve/network/by-components.ts';

/** `least` of the `wires` have an error. Narrow runs that touch are one wire, as errors that touch are one error. */
export function leastSpoiltWires(metal, rules) {
  const { spacer, coreWidth, coreSpace, etchBias, maxWidening, ebeam } = rules;
  if (etchBias || maxWidening || ebeam || coreWidth <= spacer || coreSpace <= 2 * spacer)
    throw new Error('The bound does not hold for these rules.');
  const features = featuresOf(metal);
  const turns = [(rect) => rect, transpose];
  const runs = turns.map((turn) =>
    features.flatMap((rects, feature) => union(rects.map(turn)).map((rect) => ({ rect, feature, turn }))),
  );
  const narrow = runs.flat().filter(({ rect }) => widthOf(rect) < rules.trimSpace);
  const drawn = narrow.map(({ rect, turn }) => turn(rect));
  const groups = touchingGroups(drawn);
  setIndices(groups, narrow.length).forEach((group, i) => (narrow[i].wire = features.length + group));
  const wires = groups.map((group) => group.map((i) => drawn[i]));
  const factors = runs.flatMap((own) => forbidden(own, rules));
  // A variable for each feature is 1 if it is secondary, and one for each wire if it has an error.
  const values = Int32Array.from([...features.map(() => 0), ...wires.map(() => 1)]);
  for (const wire of range(wires.length).map((i) => features.length + i))
    factors.push({ scope: [wire], cost: (own) => own[wire] });
  return { wires, least: leastAtOnce({ sizes: Array.from(values, () => 2), factors }, values) };
}

const never = (...terms) => ({
  scope: [...new Set(terms.map(([variable]) => variable))],
  cost: (values) => (terms.every(([variable, value]) => values[variable] === value) ? Infinity : 0),
});
const shortened = (spans, by) => spans.map(([lo, hi]) => [lo + by, hi - by]).filter(([lo, hi]) => lo < hi);
const exceeds = (spans, length) => spans.some(([lo, hi]) => hi - lo > length);

/** The labels that spoil each upright wire. */
function forbidden(runs, { spacer, overlay, coreWidth, coreSpace, trimSpace }) {
  const rects = runs.map(({ rect }) => rect);
  const index = new RectIndex(rects);
  const spanOf = (rect, more = 0) => [rect[1] - more, rect[3] + more];
  const spansIn = (box, more) => index.overlapping(box).map((i) => spanOf(rects[i], more));
  const isThin = ({ rect }) => widthOf(rect) + spacer - overlay < trimSpace;
  /** Where no metal is near that side. */
  const open = ({ rect }, side) => {
    const [x0, y0, x1, y1] = grow(rect, spacer + overlay + 1, overlay);
    return subtractIntervals([spanOf(rect)], spansIn(side ? [rect[2], y0, x1, y1] : [x0, y0, rect[0], y1], overlay));
  };
  const free = (run) => intersectIntervals(open(run, 0), open(run, 1));

  // On each side of each run, where it is bare under which labels, unless some other wire has an error.
  const bare = runs.map(() => [[], []]);
  eachNearPair(rects, spacer + coreWidth + coreSpace - 1, 0, (...pair) => {
    const [i, j] = pair.sort((a, b) => rects[a][0] - rects[b][0]);
    const box = [rects[i][2], Math.max(rects[i][1], rects[j][1]), rects[j][0], Math.min(rects[i][3], rects[j][3])];
    const gap = widthOf(box);
    if (gap <= 0 || box[1] >= box[3]) return;
    const facing = subtractIntervals([spanOf(box)], spansIn(box));
    for (const [sides, other] of [
      [bare[i][1], runs[j]],
      [bare[j][0], runs[i]],
    ]) {
      if (gap < coreSpace) sides.push({ label: 0, spans: facing, terms: [[other.feature, 0]] });
      if (gap < 2 * spacer + coreWidth) sides.push({ label: 1, spans: facing, terms: [[other.feature, 1]] });
      if (gap <= spacer || !isThin(other)) continue;
      const long = free(other).filter((span) => exceeds([span], 4 * spacer));
      const spans = shortened(intersectIntervals(shortened(long, spacer), facing), spacer);
      sides.push({ label: 1, spans, terms: [other.feature, other.wire].map((variable) => [variable, 0]) });
    }
  });

  return runs.flatMap((run, i) => {
    if (run.wire === undefined) return [];
    const spoilt = (label, terms) => never([run.wire, 0], [run.feature, label], ...terms);
    const oneSide = (isThin(run) ? [0, 1] : []).flatMap((side) =>
      bare[i][side]
        .filter(({ label, spans }) => exceeds(intersectIntervals(spans, open(run, 1 - side)), (2 - label) * spacer))
        .map(({ label, terms }) => spoilt(label, terms)),
    );
    const bothSides = bare[i][0].flatMap((left) =>
      bare[i][1]
        .filter(({ label, spans }) => label === left.label && intersectIntervals(spans, left.spans).length > 0)
        .map(({ label, terms }) => spoilt(label, [...terms, ...left.terms])),
    );
    return [...oneSide, ...bothSides];
  });
}
