// The deck's rules for Via-1 in a design whose signal wiring is coloured. A master's own via that has no mask may take
// either, and another in each instance.
import { groupBy, mostCommon, unique, uniqueBy } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import type { Rules } from '../../db/rules.ts';
import { eachNearPair } from '../../geometry/near-pairs.ts';
import { around, boundsOf, centreOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { ColoredRect } from '../cell/access-rules.ts';
import { isCell } from './flat-design.ts';
import type { DesignBox, DesignLayer, LayerViolation } from './flat-design.ts';

interface Cut {
  rect: Rect;
  /** The box that gives it its mask, if it has one. */
  box: DesignBox;
  /** From the LEF or the DEF. */
  mask?: number;
  /** No router has a say in its place. */
  isGiven: boolean;
  /** It is of the power grid and has no mask, so it may be printed on either. */
  isOnBoth: boolean;
}

/** Two cuts that need different masks. */
type Edge = readonly [Cut, Cut];

export function* viaMaskViolations(
  layout: DesignLayer,
  { via }: Rules,
  cellVias: readonly ColoredRect[],
): Generator<LayerViolation> {
  const cuts = layout.features.map((_, feature) => cutOf(layout, feature));
  const near = nearCuts(cuts, Math.max(via.minDistance, via.sameMaskDistance));
  const edges = near.filter((edge) => distanceOf(edge) < via.sameMaskDistance);
  const gridEnds = (edge: Edge): number => Number(edge[0].isOnBoth) + Number(edge[1].isOnBoth);
  const [ofSignals, toGrid, ofGrid] = [0, 1, 2].map((count) => edges.filter((edge) => gridEnds(edge) === count));
  const { chosen, twice } = chosenMasks(layout, cuts, cellVias);
  for (const { rect, box } of twice)
    yield { ...layout.violation('stitch', rect, `${via.layer} is on two masks at once`, [box]), isGiven: false };
  // Once the cells' own vias are given masks, one that has none would not be printed.
  const bare =
    chosen.size > 0 ? cuts.filter((cut) => isCell(cut.box) && !cut.mask && !cut.isOnBoth && !chosen.has(cut)) : [];
  for (const { rect, box } of bare)
    yield { ...layout.violation('uncolored', rect, `${via.layer} has no mask`, [box]), isGiven: false };
  const tooNear = near
    .filter((edge) => distanceOf(edge) < via.minDistance)
    .map((edge): Finding => ({ rule: 'minDistance', edge, how: 'are', isGiven: isGivenEdge(edge) }));
  for (const { rule, edge, how, isGiven, others = [] } of [
    ...tooNear,
    ...gridConflicts(ofGrid, toGrid),
    ...maskConflicts(ofSignals, chosen),
  ]) {
    const least = rule === 'minDistance' ? via.minDistance : via.sameMaskDistance;
    const cause = `${via.layer} vias ${how} ${nm(distanceOf(edge))} apart; the rule is ${nm(least)}`;
    const [where, boxes] = [boundsOf(edge.map(({ rect }) => rect)), [...edge, ...others].map(({ box }) => box)];
    yield { ...layout.violation(`via.${rule}`, where, cause, boxes), isGiven };
  }
}

interface Finding {
  rule: 'minDistance' | 'sameMaskDistance' | 'nearGrid';
  edge: Edge;
  /** The words of its message between "vias" and their distance. */
  how: string;
  isGiven: boolean;
  others?: Cut[];
}

const isGivenEdge = (edge: Edge): boolean => edge.every(({ isGiven }) => isGiven);

/** Where two masks cannot print the grid's own vias, they need a process of their own, and no mask avoids them. */
function* gridConflicts(ofGrid: readonly Edge[], toGrid: readonly Edge[]): Generator<Finding> {
  const odd = uniqueBy([...conflictsAmong(ofGrid, () => undefined)], ({ component }) => component);
  for (const { edge } of odd)
    yield {
      rule: 'sameMaskDistance',
      edge,
      how: 'of the power grid, which two masks cannot print, are',
      isGiven: true,
    };
  const uncolorable = new Set(odd.flatMap(({ component }) => component));
  for (const edge of toGrid) {
    if (edge.some((cut) => uncolorable.has(cut)))
      yield {
        rule: 'nearGrid',
        edge,
        how: 'of which one is of a power grid that two masks cannot print are',
        isGiven: true,
      };
    else
      yield {
        rule: 'sameMaskDistance',
        edge,
        how: 'of which one is of the power grid and has no mask are',
        isGiven: isGivenEdge(edge),
      };
  }
}

/** First those among the given vias, which no router can avoid, and then all others, with the masks that are `chosen`. */
function* maskConflicts(edges: readonly Edge[], chosen: ReadonlyMap<Cut, number>): Generator<Finding> {
  const rule = 'sameMaskDistance';
  const native = [...conflictsAmong(edges.filter(isGivenEdge), ({ mask }) => mask)];
  for (const { edge, component } of native) {
    const [a, b] = edge;
    const isOfPatterns = edge.every(({ box, mask }) => mask && isCell(box)) && a.box.instance !== b.box.instance;
    yield { rule, edge, how: howOf(component), isGiven: !isOfPatterns };
  }
  const uncolorable = new Set(unique(native.map(({ component }) => component)).flat());
  const isSettled = (edge: Edge): boolean =>
    isGivenEdge(edge) && (edge.every(({ mask }) => mask) || edge.some((cut) => uncolorable.has(cut)));
  const open = edges.filter((edge) => !isSettled(edge));
  for (const { edge, component, others } of conflictsAmong(open, (cut) => cut.mask ?? chosen.get(cut)))
    yield { rule, edge, how: howOf(component), isGiven: false, others };
}

/** The mask that these shapes give each cut, and the cuts that then have two. */
function chosenMasks(
  layout: DesignLayer,
  cuts: readonly Cut[],
  shapes: readonly ColoredRect[],
): { chosen: Map<Cut, number>; twice: Set<Cut> } {
  const [chosen, twice] = [new Map<Cut, number>(), new Set<Cut>()];
  for (const { rect, mask } of shapes) {
    for (const shape of mask ? layout.shapesNear(around(centreOf(rect), 0)) : []) {
      const cut = cuts[layout.featureOfShape[shape]];
      if ((cut.mask ?? chosen.get(cut) ?? mask) !== mask) twice.add(cut);
      chosen.set(cut, mask!);
    }
  }
  return { chosen, twice };
}

const howOf = (component: readonly Cut[]): string =>
  component.length > 0 ? 'that no colouring puts on two masks are' : 'on one mask are';

function cutOf(layout: DesignLayer, feature: number): Cut {
  const boxes = layout.boxesOf(feature);
  const box = boxes.find(({ mask }) => mask) ?? boxes.find(({ movable }) => movable) ?? boxes[0];
  const isOnBoth = !box.mask && boxes.some(({ kind }) => kind === 'special');
  // A via on top of a given one still chooses its mask.
  return { rect: boundsOf(layout.shapesOf(feature)), box, mask: box.mask, isGiven: !box.movable, isOnBoth };
}

function distanceOf([a, b]: Edge): number {
  const [[ax, ay], [bx, by]] = [centreOf(a.rect), centreOf(b.rect)];
  return Math.sqrt((ax - bx) ** 2 + (ay - by) ** 2);
}

function nearCuts(cuts: readonly Cut[], reach: number): Edge[] {
  const near: Edge[] = [];
  const centres = cuts.map(({ rect }) => around(centreOf(rect), 0));
  eachNearPair(centres, reach, reach, (a, b) => near.push([cuts[a], cuts[b]]));
  return near;
}

interface Conflict {
  edge: Edge;
  /** The cuts without a mask that it depends on. */
  component: Cut[];
  /** A cut with a mask that asks the opposite of them, if that is the cause. */
  others: Cut[];
}

/** The edges whose ends share a mask, once the cuts that have none are coloured in turn, as most of their neighbours ask. */
function* conflictsAmong(edges: readonly Edge[], maskOf: (cut: Cut) => number | undefined): Generator<Conflict> {
  for (const edge of edges)
    if (maskOf(edge[0]) && maskOf(edge[0]) === maskOf(edge[1])) yield { edge, component: [], others: [] };
  const ways = edges.flatMap(([a, b]): Edge[] => [
    [a, b],
    [b, a],
  ]);
  const leaving = groupBy(
    ways.filter(([from]) => !maskOf(from)),
    ([from]) => from,
  );
  const [colors, done] = [new Map<Cut, number>(), new Set<Cut>()];
  for (const start of leaving.keys()) {
    if (colors.has(start)) continue;
    const [component, toMasked] = [[start], [] as Edge[]];
    colors.set(start, 1);
    for (const cut of component) {
      done.add(cut);
      for (const edge of leaving.get(cut)!) {
        const other = edge[1];
        if (maskOf(other)) toMasked.push(edge);
        else if (!colors.has(other)) {
          colors.set(other, 3 - colors.get(cut)!);
          component.push(other);
        } else if (done.has(other) && colors.get(other) === colors.get(cut)) yield { edge, component, others: [] };
      }
    }
    const clashes = ([cut, masked]: Edge): boolean => colors.get(cut) === maskOf(masked);
    const usual = mostCommon(toMasked.map(clashes));
    const others = toMasked
      .filter((edge) => clashes(edge) === usual)
      .slice(0, 1)
      .map(([, masked]) => masked);
    for (const edge of toMasked) if (clashes(edge) !== usual) yield { edge, component, others };
  }
}
