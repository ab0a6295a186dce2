import type { Patterning, RoutingMethod } from '../../../../db/patterning.ts';
import type { Tile } from '../detail/tile.ts';
import type { Plan } from '../plan.ts';
import type { Stack } from '../stack.ts';
import { directed } from './directed.ts';
import { doppler } from './doppler.ts';
import { doubleVias } from './double-vias.ts';
import { assignMasks } from './final-masks.ts';
import { friendly } from './friendly.ts';
import { panels } from './panels.ts';
import { planning } from './planning.ts';
import type { Policy } from './policy.ts';
import { shadows } from './shadows.ts';
import { twoColor } from './two-color.ts';
import { viaColoring } from './via-coloring.ts';
import { endOnCells } from './whole-cells.ts';

/** Under `one-way` the masks of wires are those of their tracks, and its line ends are among the stack's rules. */
const POLICIES: Record<RoutingMethod, (tile: Tile) => Policy> = {
  'one-way': () => ({}),
  panels,
  planning,
  'two-color': twoColor,
  friendly,
  directed,
  shadows,
  'double-vias': doubleVias,
  doppler,
};

/** Every method also gives the via layer two masks. */
export function policyOf(tile: Tile): Policy {
  if (!tile.job.method) return {};
  const [vias, wires] = [viaColoring(tile), POLICIES[tile.job.method](tile)];
  return {
    ...vias,
    ...wires,
    commit: (subnet) => [vias, wires].forEach(({ commit }) => commit?.(subnet)),
    violationsOf: (subnet) => [vias, wires].flatMap(({ violationsOf }) => violationsOf?.(subnet) ?? []),
  };
}

/** What a method does to the whole die, after the last tile. */
export function finish({ method }: Patterning, plan: Plan, stack: Stack): void {
  if (method === 'doppler') assignMasks(plan, stack);
  if (method === 'two-color') endOnCells(plan, stack);
}
