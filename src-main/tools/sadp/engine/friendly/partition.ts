// The partitioning-based labelling of Mirsaeedi, Torres and Anis (DFM&Y 2011): pairwise costs, refined in passes.
import FlatQueue from 'flatqueue';
import { maxOf, remember, sum } from '../../../../base/collections.ts';
import { setIndices } from '../../../../base/disjoint-sets.ts';
import { squaredDistance, totalArea } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { ConflictGraph } from '../../../../solve/graph/conflict-graph.ts';
import { MAIN, SECONDARY } from '../../model.ts';
import type { Labelling } from '../../model.ts';
import { fragmentsOf } from './fragments.ts';
import type { Fragment, FragmentRules } from './fragments.ts';
import { describeLabels, firstLabels } from './labels.ts';

const BALANCE = [0.45, 0.3] as const;
const MOST_PASSES = 30;
/** The conflicting length of two features that meet only at corners, in wire widths. */
const CORNER = 0.5;

export function labelByPartition(graph: ConflictGraph, rules: FragmentRules): Labelling {
  const fragments = fragmentsOf(graph.features, rules);
  const partition = partitionOf(graph, fragments, rules.width);
  const { labels, components } = firstLabels(graph);
  const wholes = components.filter(({ held }) => !held).map(({ members }) => members);
  // A component without a conflict moves only as a whole, and so never gets one.
  const smallest = components.flatMap(({ members, rigid, held }) => {
    if (rigid) return held ? [] : [members];
    return members.filter((member) => graph.features[member].mask === undefined).map((member) => [member]);
  });
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    if (![wholes, smallest].map((moves) => refine(partition, moves, labels)).includes(true)) break;
  }
  return { ...describeLabels(graph, fragments, labels, rules.width), optimal: false };
}

/** Lengths are in wire widths. */
export function partitionOf(graph: ConflictGraph, fragments: readonly Fragment[], width: number): Partition {
  const { features, conflicts } = graph;
  const links = features.map(() => new Map<number, Link>());
  const link = (own: number, other: number): Link =>
    remember(links[own], other, () => ({ other, alike: 0, unlike: [0, 0] }));

  // For each feature, the length by which it could interfere or be sensitive.
  const soft = features.map(() => 0);
  const charge = (main: number, secondary: number, { feature, length }: Fragment): void => {
    link(main, secondary).unlike[MAIN] += length;
    link(secondary, main).unlike[SECONDARY] += length;
    soft[feature] += length;
  };
  const counted = new Set<number>();
  for (const victim of fragments) {
    for (const i of victim.interferers) {
      const [main, pair] = [fragments[i].feature, i * features.length + victim.feature];
      charge(main, victim.feature, victim);
      if (!counted.has(pair)) charge(main, victim.feature, fragments[i]);
      counted.add(pair);
    }
  }

  const lengths = conflicts.map(({ rects }) => Math.max(CORNER, sum(rects.map((pair) => facing(...pair))) / width));
  const conflicting = features.map(() => 0);
  conflicts.forEach(({ a, b }, i) => [a, b].forEach((end) => (conflicting[end] += lengths[i])));
  const scale = maxOf(conflicting, (length) => length);
  conflicts.forEach(({ a, b, rects }, i) => {
    const gap = Math.sqrt(rects.reduce((least, pair) => Math.min(least, squaredDistance(...pair)), Infinity));
    const each = scale * lengths[i] + width / Math.max(gap, 1) / scale;
    link(a, b).alike = link(b, a).alike = soft[a] + soft[b] + 2 * each;
  });
  const areas = features.map(({ rects }) => totalArea(rects));
  return { links: links.map((own) => [...own.values()]), areas, balance: BALANCE };
}

const facing = (a: Rect, b: Rect): number =>
  Math.max(0, Math.min(a[2], b[2]) - Math.max(a[0], b[0]), Math.min(a[3], b[3]) - Math.max(a[1], b[1]));

// Fiduccia-Mattheyses passes over a labelling. A move flips a set of features.

/** What two features cost, as one of them sees it. */
interface Link {
  other: number;
  /** If they are alike. Only a conflict costs anything. */
  alike: number;
  /** If they differ, by the label of this one. */
  unlike: [asMain: number, asSecondary: number];
}

interface Partition {
  links: readonly (readonly Link[])[];
  areas: readonly number[];
  /** The lighter side's share of the area falls below the first only for a gain, and below the second only to end a conflict. */
  balance: readonly [number, number];
}

const NOISE = 1e-6;

export const linkCost = ({ alike, unlike }: Link, own: number, other: number): number =>
  own === other ? alike : unlike[own];

/** Makes each move at most once, the best first and even at a loss, then goes back to the best state. True if it gained. */
export function refine({ links, areas, balance }: Partition, moves: readonly number[][], labels: number[]): boolean {
  const moveOf = setIndices(moves, labels.length);
  const effectOf = (move: number): { rise: number; conflicts: number } => {
    let [rise, conflicts] = [0, 0];
    for (const member of moves[move]) {
      for (const link of links[member]) {
        const [own, other, both] = [labels[member], labels[link.other], moveOf[link.other] === move];
        // A link within the move is met from both of its ends.
        rise += (linkCost(link, 1 - own, both ? 1 - other : other) - linkCost(link, own, other)) / (both ? 2 : 1);
        if (link.alike > 0 && !both) conflicts += own === other ? -1 : 1;
      }
    }
    return { rise, conflicts };
  };
  const flip = (move: number): void => moves[move].forEach((member) => (labels[member] ^= 1));

  const whole = sum(areas);
  let mainArea = sum(areas.filter((_, i) => labels[i] === MAIN));
  const shareOf = (area: number): number => Math.min(area, whole - area) / whole;

  const heap = new FlatQueue();
  const rises = moves.map((_, move) => effectOf(move).rise);
  rises.forEach((rise, move) => heap.push(move, rise));
  const made = new Set<number>();
  let [total, least, kept] = [0, 0, 0];
  while (heap.length > 0) {
    const [key, move] = [heap.peekValue()!, heap.pop()!];
    if (made.has(move) || key !== rises[move]) continue;
    const { rise, conflicts } = effectOf(move);
    const area = mainArea + sum(moves[move].map((i) => (labels[i] === MAIN ? -areas[i] : areas[i])));
    const falls = (limit: number): boolean => shareOf(area) < Math.min(limit, shareOf(mainArea));
    if ((falls(balance[0]) && rise > -NOISE) || (falls(balance[1]) && conflicts >= 0)) continue;

    flip(move);
    made.add(move);
    [mainArea, total] = [area, total + rise];
    if (total < least - NOISE) [least, kept] = [total, made.size];
    for (const member of moves[move]) {
      for (const link of links[member]) {
        const next = moveOf[link.other];
        if (next < 0 || made.has(next)) continue;
        const [own, other] = [labels[member], labels[link.other]];
        const riseAt = (label: number): number => linkCost(link, label, 1 - other) - linkCost(link, label, other);
        heap.push(next, (rises[next] += riseAt(own) - riseAt(1 - own)));
      }
    }
  }
  [...made].slice(kept).forEach(flip);
  return kept > 0;
}
