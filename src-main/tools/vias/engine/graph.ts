// The vias of a layer, and which of them are too close for one exposure or could share a template.
import { range, unique } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import { InputError } from '../../../base/errors.ts';
import { at } from '../../../base/text.ts';
import type { Sheet } from '../../../db/masks.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import { boundsOf, centreOf, heightOf, squaredDistance, touches, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { touchingGroups } from '../../../geometry/rect-index.ts';
import { areaOf, union } from '../../../geometry/region.ts';
import type { ViaRules } from '../model.ts';

/** Drawn rectangles that touch. */
export interface ViaShape {
  rects: Rect[];
  box: Rect;
  /** It fills its box. */
  solid: boolean;
  /** The mask that the input gives it, or 0. */
  given: number;
}

/** A grouping edge. `a` is left of `b` on axis 0, and below it on axis 1. */
export interface Link {
  a: number;
  b: number;
  axis: number;
}

/**
 * A potential hotspot: vias on every site of a hotspot pattern. It becomes a hotspot if they are grouped as drawn on
 * one mask, and none of the `others` in its window is on that mask.
 */
export interface Placement {
  name: string;
  groups: number[][];
  others: number[];
}

export interface Via {
  box: Rect;
  bar: boolean;
  /** Those that it may take, from 0. */
  masks: number[];
  /** Its spacing edges. */
  close: number[];
  /** Those of which it is `a`. */
  links: readonly Link[];
  /** Those of which it is the first via. */
  placements: readonly Placement[];
}

/** From the bottom up, then from left to right. */
export type ViaGraph = readonly Via[];

const NONE: readonly never[] = [];

export const viasOf = ({ groups, others }: Placement): number[] => [...groups.flat(), ...others];
export const linksOf = (graph: ViaGraph): Link[] => graph.flatMap(({ links }) => links);
export const placementsOf = (graph: ViaGraph): Placement[] => graph.flatMap(({ placements }) => placements);
export const boxOf = (graph: ViaGraph, vias: readonly number[]): Rect =>
  vias.length === 1 ? graph[vias[0]].box : boundsOf(vias.map((via) => graph[via].box));

export function closePairsOf(graph: ViaGraph): [number, number][] {
  const pairs: [number, number][] = [];
  graph.forEach(({ close }, a) => {
    for (const b of close) if (a < b) pairs.push([a, b]);
  });
  return pairs;
}

export const sidesOf = (box: Rect): [short: number, long: number] =>
  widthOf(box) < heightOf(box) ? [widthOf(box), heightOf(box)] : [heightOf(box), widthOf(box)];

export function isBar({ box, solid }: ViaShape, hole: ViaRules['hole']): boolean {
  const [short, long] = sidesOf(box);
  return !solid || short !== hole[0] || long !== hole[1];
}

/** In the order of a graph, whatever that of the input. */
export function viaShapesOf(sheet: Sheet): ViaShape[] {
  const shapes = touchingGroups(sheet.rects).map((members): ViaShape => {
    const drawn = members.map((member) => sheet.rects[member]);
    const box = drawn.length === 1 ? drawn[0] : boundsOf(drawn);
    const given = unique(members.map((member) => sheet.masks?.[member] ?? 0)).filter(Boolean);
    if (given.length > 1) {
      const cause = `the via at ${at(centreOf(box))} is drawn on masks ${given.join(' and ')}.`;
      throw new InputError(sheet.name, cause, 'Give each via one mask, or none.');
    }
    const solid = drawn.length === 1 || areaOf(drawn) === widthOf(box) * heightOf(box);
    return { rects: solid ? [box] : union(drawn), box, solid, given: given[0] ?? 0 };
  });
  return shapes.sort(({ box: a }, { box: b }) => a[1] + a[3] - b[1] - b[3] || a[0] + a[2] - b[0] - b[2]);
}

export function graphOf(drawn: readonly ViaShape[], rules: ViaRules): ViaGraph {
  const [all, direct] = [range(rules.masks), range(rules.directMasks)];
  const graph = drawn.map((shape): Via => {
    const bar = isBar(shape, rules.hole);
    const masks = shape.given ? [shape.given - 1] : bar && direct.length > 0 ? direct : all;
    return { box: shape.box, bar, masks, close: [], links: NONE, placements: NONE };
  });
  const space = rules.lithoPitch - rules.hole[0];
  const boxes = graph.map(({ box }) => box);
  eachNearPair(boxes, space, space, (a, b) => {
    const [[ax, ay], [bx, by]] = [centreOf(boxes[a]), centreOf(boxes[b])];
    const close =
      graph[a].bar || graph[b].bar
        ? squaredDistance(boxes[a], boxes[b]) < space ** 2
        : (ax - bx) ** 2 + (ay - by) ** 2 < rules.lithoPitch ** 2;
    if (!close) return;
    graph[a].close.push(b);
    graph[b].close.push(a);
  });
  graph.forEach((via, a) => {
    via.close = via.close.toSorted((first, second) => first - second);
    for (const b of via.close) {
      const link = a < b && linkOf(graph, a, b, rules);
      if (link) via.links = [...via.links, link];
    }
  });
  return graph;
}

function linkOf(graph: ViaGraph, a: number, b: number, rules: ViaRules): Link | undefined {
  const [from, to] = [graph[a], graph[b]];
  if (rules.maxGroup < 2 || from.bar || to.bar) return undefined;
  const axis = [0, 1].find((i) => from.box[1 - i] === to.box[1 - i] && from.box[3 - i] === to.box[3 - i]);
  if (axis === undefined) return undefined;
  const pitch = to.box[axis] - from.box[axis];
  if (pitch < rules.minPitch || pitch > rules.maxPitch) return undefined;
  if (!from.masks.some((mask) => mask >= rules.directMasks && to.masks.includes(mask))) return undefined;
  const box = boxOf(graph, [a, b]);
  const encloses = [...from.close, ...to.close].some((v) => v !== a && v !== b && touches(graph[v].box, box));
  return encloses && !rules.overlap ? undefined : { a, b, axis };
}

/** The graph of these vias, which are in ascending order, with the placements that they hold whole. */
export function subgraph(graph: ViaGraph, vias: readonly number[]): ViaGraph {
  const places = new Map(vias.map((via, place) => [via, place]));
  const isIn = (via: number): boolean => places.has(via);
  const renamed = (some: readonly number[]): number[] => some.filter(isIn).map((via) => places.get(via)!);
  return vias.map((via, a) => {
    const { box, bar, masks, close, links, placements } = graph[via];
    return {
      box,
      bar,
      masks,
      close: renamed(close),
      links: links.filter(({ b }) => isIn(b)).map(({ b, axis }) => ({ a, b: places.get(b)!, axis })),
      placements: placements
        .filter((p) => viasOf(p).every(isIn))
        .map((p) => ({ name: p.name, groups: p.groups.map(renamed), others: renamed(p.others) })),
    };
  });
}

/** The sets of vias that can be solved on their own, once the vias in `without` are gone. */
export function componentsOf(graph: ViaGraph, without: ReadonlySet<number> = new Set()): number[][] {
  const sets = new DisjointSets(graph.length);
  graph.forEach(({ close, placements }, a) => {
    if (without.has(a)) return;
    for (const b of close) if (a < b && !without.has(b)) sets.join(a, b);
    for (const placement of placements) for (const b of viasOf(placement)) sets.join(a, b);
  });
  return sets.sets().filter(([first]) => !without.has(first));
}
