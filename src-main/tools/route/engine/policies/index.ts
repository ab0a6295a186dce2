import type { RoutingProcess } from '../../../../db/patterning.ts';
import type { Tile } from '../detail/tile.ts';
import type { Policy } from './policy.ts';
import { viaColoring } from './via-coloring.ts';

/** The masks of SADP's wires are those of their tracks, and its line ends are among the stack's rules. */
export const POLICIES: Record<RoutingProcess, (tile: Tile) => Policy> = {
  sadp: viaColoring,
  saqp: viaColoring,
  lele: viaColoring,
  none: () => ({}),
};
