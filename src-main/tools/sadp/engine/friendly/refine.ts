// Fiduccia-Mattheyses passes over a labelling. A move flips a set of features.
import FlatQueue from 'flatqueue';
import { sum } from '../../../../base/collections.ts';
import { setIndices } from '../../../../base/disjoint-sets.ts';
import { MAIN } from '../../model.ts';

/** What two features cost, as one of them sees it. */
export interface Link {
  other: number;
  /** If they are alike. Only a conflict costs anything. */
  alike: number;
  /** If they differ, by the label of this one. */
  unlike: [asMain: number, asSecondary: number];
}

export interface Partition {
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
