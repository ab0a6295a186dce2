// What the negotiation has learnt: which nets keep meeting, and where.
import { grow } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { CLASH, CLOSE } from './design-rules.ts';
import type { Relation } from './design-rules.ts';
import type { Grid } from './grid.ts';
import type { Pair } from './layout.ts';
import { LEVELS } from './model.ts';
import type { Level } from './model.ts';

/** All costs are in lengths of wire, each as long as it is wide. */
const FIRST_WEIGHTS = { [CLOSE]: 6, [CLASH]: 14 };
const WEIGHT_STEP = 2;
const HISTORY_STEP = 0.3;
const DECAY = 0.9;
const FORBIDDEN = 100;

export class Costs {
  /** By level and node: the extra cost of a length of wire there. */
  readonly history: Float32Array[];
  private readonly added: Float32Array;
  private readonly nets: number;
  private readonly grid: Grid;
  private readonly width: number;

  constructor(nets: number, grid: Grid, width: number) {
    [this.nets, this.grid, this.width] = [nets, grid, width];
    this.history = LEVELS.map(() => new Float32Array(grid.size));
    this.added = new Float32Array(2 * LEVELS.length * nets * nets);
  }

  private indexOf(level: Level, relation: Relation, a: number, b: number): number {
    return ((2 * level + relation - CLOSE) * this.nets + Math.min(a, b)) * this.nets + Math.max(a, b);
  }

  weight(level: Level, relation: typeof CLOSE | typeof CLASH, a: number, b: number): number {
    return FIRST_WEIGHTS[relation] + this.added[this.indexOf(level, relation, a, b)];
  }

  readonly weightOf = ({ a, b, relation }: Pair): number =>
    this.weight(a.level, relation === CLASH ? CLASH : CLOSE, a.net, b.net);

  penalise({ a, b, relation, where }: Pair): void {
    this.added[this.indexOf(a.level, relation, a.net, b.net)] += WEIGHT_STEP;
    this.avoid(a.level, where, a.net === b.net ? 3 : 1);
  }

  avoid(level: Level, where: readonly Rect[], times: number): void {
    const nodes = new Set(where.flatMap((rect) => this.grid.nodesIn(grow(rect, this.width))));
    for (const node of nodes) this.history[level][node] += times * HISTORY_STEP;
  }

  /** From now on no violation is worth any length of wire, and no place is worse than another. */
  harden(): void {
    this.added.fill(FORBIDDEN);
    for (const values of this.history) values.fill(0);
  }

  /** What was in the way long ago may have moved. */
  decay(): void {
    for (const values of [this.added, ...this.history]) for (let i = 0; i < values.length; i++) values[i] *= DECAY;
  }
}
