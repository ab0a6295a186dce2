// The insertion problem of a routed design: every legal configuration of its single vias, and which of them clash.
import { groupBy, remember } from '../../../base/collections.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import { grow } from '../../../geometry/rect.ts';
import { Candidates } from './candidates.ts';
import type { Rivals } from './choose.ts';
import { Clearance } from './clearance.ts';
import { Layout } from './layout.ts';
import type { Box, DoublingInput, Insertion, SingleVia } from './model.ts';

export interface InsertionProblem {
  insertions: Insertion[];
  rivals: Rivals<Insertion>;
  /** The single vias that have no configuration without a stitch. */
  dead: SingleVia[];
}

export function insertionProblem(input: DoublingInput): InsertionProblem {
  const layout = new Layout(input);
  const clearance = new Clearance(input, layout);
  const candidates = new Candidates(input, layout, clearance);
  const singles = candidates.singles();
  const insertions = singles.flatMap((single) => candidates.insertionsOf(single));
  const alive = new Set(insertions.flatMap(({ single, stitches }) => (stitches === 0 ? single : [])));
  return { insertions, rivals: rivalsOf(insertions, clearance), dead: singles.filter((single) => !alive.has(single)) };
}

function rivalsOf(insertions: readonly Insertion[], clearance: Clearance): Rivals<Insertion> {
  const users = new Map<Box, Insertion[]>();
  for (const insertion of insertions)
    for (const box of [insertion.cut, ...insertion.stubs]) remember(users, box, () => []).push(insertion);
  const rivals = new Map<Insertion, Set<Insertion>>();
  const add = (a: Insertion, b: Insertion): unknown => remember(rivals, a, () => new Set<Insertion>()).add(b);
  // A rule may bind the cuts of two layers.
  for (const boxes of groupBy(users.keys(), (box) => 'tip' in box && box.layer).values()) {
    const reaches = boxes.map((box) => grow(box.rect, clearance.reachOf(box)));
    eachNearPair(reaches, 0, 0, (i, j) => {
      const [a, b] = [boxes[i], boxes[j]];
      const [ofA, ofB] = [users.get(a)!, users.get(b)!];
      if (ofA[0].single === ofB[0].single || !(clearance.clash(a, b) || clearance.clash(b, a))) return;
      for (const p of ofA) for (const q of ofB) void (add(p, q), add(q, p));
    });
  }
  return rivals;
}
