// The last resort for an instance that shorts or breaks a rule at every site of its segment: a gap in another segment.
import { sum, unique } from '../../../../base/collections.ts';
import { each } from '../../../../base/steps.ts';
import type { Steps } from '../../../../base/steps.ts';
import { PENALTY } from '../rules/penalty.ts';
import type { Configuration } from '../state/configuration.ts';
import { byX, segmentEnd } from '../state/instance.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';
import { Optimizer } from './optimizer.ts';

/** The search is widened to these numbers of rows in turn. */
const SEARCH_ROWS = [2, 8, 32];
/** How many of the cheapest positions are tried in full, with their effect on the implants of both segments. */
const MAX_TRIES = 16;
/** If this many instances in succession find no position, the cause is taken to be the same all over the die. */
const MAX_FAILURES = 20;

interface Move {
  segment: Segment;
  config: Configuration;
  x: number;
  penalty: number;
}

export function* relocateIllegal(optimizer: Optimizer): Steps {
  const { placement } = optimizer;
  let failures = 0;
  yield* each('Clearing', placement.segments.flat(), (segment) => {
    const illegal = (): PlacedInstance[] => {
      const penalties = placement.penaltiesIn(segment);
      return segment.instances.filter((_, i) => penalties[i] >= PENALTY.illegal);
    };
    for (const instance of illegal()) {
      if (failures >= MAX_FAILURES || !illegal().includes(instance)) continue;
      const target = relocate(optimizer, instance, segment);
      failures = target ? 0 : failures + 1;
      for (const changed of target ? [segment, target] : [])
        if (optimizer.hasViolations(changed)) optimizer.optimize(changed);
    }
  });
}

/** Moves an instance, if that leaves fewer shorts and broken rules. Returns the segment that it has gone to. */
function relocate(optimizer: Optimizer, instance: PlacedInstance, from: Segment): Segment | undefined {
  const { placement } = optimizer;
  const costAt = optimizer.costOf(instance);
  for (const rows of SEARCH_ROWS) {
    const moves = [...legalPositions(placement, instance, from, rows)]
      .map((move) => ({ ...move, cost: costAt(move.config, move.x, move.segment.row.y) }))
      .sort((a, b) => a.penalty - b.penalty || a.cost - b.cost);
    for (const { segment, config, x } of moves.slice(0, MAX_TRIES)) {
      const both = unique([from, segment]);
      const illegalCount = (): number => sum(both.map((one) => placement.illegalCountIn(one)));
      const before = illegalCount();
      const saved = both.map((one) => placement.save(one));
      from.instances = from.instances.filter((other) => other !== instance);
      placement.move(instance, config, x, segment.row.y);
      segment.instances = [...segment.instances, instance].sort(byX);
      from.touched = segment.touched = true;
      if (illegalCount() < before) return segment;
      for (const restore of saved) restore();
    }
  }
  return undefined;
}

function* legalPositions(placement: Placement, instance: PlacedInstance, from: Segment, rows: number): Generator<Move> {
  const reach = rows * from.row.height;
  for (const segment of placement.segmentsAround(from, rows)) {
    const isNear = segment.x <= instance.x + reach && segmentEnd(segment) >= instance.x - reach;
    if (!isNear || !placement.suits(instance, segment)) continue;
    const { row } = segment;
    const span = placement.spanOf(instance, row);
    let site = 0;
    for (const next of [...segment.instances.filter((other) => other !== instance), undefined]) {
      const end = next ? placement.siteOf(next, segment) : segment.sites;
      for (; site + span <= end; site++) {
        const x = placement.xAt(instance, segment, site);
        for (const config of Math.abs(x - instance.x) <= reach ? placement.orientedIn(instance, row) : []) {
          const penalty = placement.penaltyAt(instance, config, x, row.y);
          if (penalty < PENALTY.illegal) yield { segment, config, x, penalty };
        }
      }
      if (next) site = end + placement.spanOf(next, row);
    }
  }
}
