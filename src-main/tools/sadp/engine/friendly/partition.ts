// The partitioning-based labelling of Mirsaeedi, Torres and Anis (DFM&Y 2011): pairwise costs, refined in passes.
import { remember, sum } from '../../../../base/collections.ts';
import { squaredDistance, totalArea } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { ConflictGraph } from '../../../../solve/graph/conflict-graph.ts';
import { MAIN, SECONDARY } from '../../model.ts';
import type { Labelling } from '../../model.ts';
import { fragmentsOf } from './fragments.ts';
import type { Fragment, FragmentRules } from './fragments.ts';
import { describeLabels, firstLabels } from './labels.ts';
import { refine } from './refine.ts';
import type { Link, Partition } from './refine.ts';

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
  const scale = conflicting.reduce((most, length) => Math.max(most, length), 0);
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
