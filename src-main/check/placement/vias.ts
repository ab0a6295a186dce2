// The deck's rules for Via-1 in a design whose signal wiring is coloured. A master's own via that has no mask may take
// either, and another in each instance.
import { groupBy, mostCommon } from '../../base/collections.ts';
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
  const violation = (rule: 'minDistance' | 'sameMaskDistance', edge: Edge, how: string): LayerViolation => {
    const cause = `${via.layer} vias ${how} ${nm(distanceOf(edge))} apart; the rule is ${nm(via[rule])}`;
    const boxes = edge.map(({ box }) => box);
    const isGiven = edge.every((cut) => cut.isGiven);
    return { ...layout.violation(`via.${rule}`, boundsOf(edge.map(({ rect }) => rect)), cause, boxes), isGiven };
  };

  const edges: Edge[] = [];
  for (const edge of nearCuts(cuts, Math.max(via.minDistance, via.sameMaskDistance))) {
    const distance = distanceOf(edge);
    if (distance < via.minDistance) yield violation('minDistance', edge, 'are');
    if (distance >= via.sameMaskDistance) continue;
    if (!edge.some(({ isOnBoth }) => isOnBoth)) edges.push(edge);
    else if (!edge.every(({ isOnBoth, isGiven }) => isOnBoth && isGiven) && distance >= via.minDistance)
      yield violation('sameMaskDistance', edge, 'of which one is of the power grid and has no mask are');
  }

  // No masks suit the given vias of these components, whatever a router does.
  const uncolorable = new Set<Cut>();
  const isGiven = (edge: Edge): boolean => edge.every((cut) => cut.isGiven);
  for (const { edge, component } of [...conflictsAmong(edges.filter(isGiven), ({ mask }) => mask)]) {
    for (const cut of component) uncolorable.add(cut);
    const isOfPatterns =
      edge.every(({ box, mask }) => mask && isCell(box)) && edge[0].box.instance !== edge[1].box.instance;
    yield { ...violation('sameMaskDistance', edge, howOf(component)), isGiven: !isOfPatterns };
  }
  const isSettled = (edge: Edge): boolean =>
    isGiven(edge) && (edge.every(({ mask }) => mask) || edge.some((cut) => uncolorable.has(cut)));
  const chosen = new Map<Cut, number | undefined>();
  for (const { rect, mask } of cellVias) {
    for (const shape of layout.shapesNear(around(centreOf(rect), 0))) {
      const cut = cuts[layout.featureOfShape[shape]];
      if ((cut.mask ?? chosen.get(cut) ?? mask) !== mask)
        yield {
          ...layout.violation('stitch', cut.rect, `${via.layer} is on two masks at once`, [cut.box]),
          isGiven: false,
        };
      chosen.set(cut, mask);
    }
  }
  const open = edges.filter((edge) => !isSettled(edge));
  for (const { edge, component, others } of conflictsAmong(open, (cut) => cut.mask ?? chosen.get(cut))) {
    const found = violation('sameMaskDistance', edge, howOf(component));
    yield { ...found, boxes: [...found.boxes, ...others.map(({ box }) => box)], isGiven: false };
  }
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
