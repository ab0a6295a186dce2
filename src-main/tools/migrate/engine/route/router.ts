// Routes one arrangement of columns, by the fast, the exact or the general method.
import { range } from '../../../../base/collections.ts';
import type { MilpSolver } from '../../../../solve/milp/milp.ts';
import type { MigrateInput } from '../../model.ts';
import type { Columns } from '../columns.ts';
import { splitTracks } from '../tracks.ts';
import { choiceOf, Choices } from './choices.ts';
import type { Choice } from './choices.ts';
import { solveRoutes } from './exact.ts';
import { assignTracks, extendPins } from './fast.ts';
import { Grid } from './grid.ts';
import { listRoutes } from './listed-routes.ts';
import type { Trunks } from './listed-routes.ts';
import { Maze } from './maze.ts';
import { improve, negotiate } from './reroute.ts';
import type { NetRouter } from './reroute.ts';
import { accessGain, Solution, weightsOf } from './solution.ts';

/** In columns, at each end. More would only add to a pin's load. */
const MAX_EXTENSION = 3;
/** Bounds on the searches. Rounds are per net, and moves per pair of nets. */
const EFFORT = { listedRounds: 30, generalRounds: 12, moves: 3, work: 3_500_000, nodes: 5000 };

export class CellRouter {
  readonly solution: Solution;
  readonly roots: Choice[];
  private readonly choices: Choices[];
  private readonly trunks: Trunks[];
  private readonly solver: MilpSolver;
  private readonly isWorthExtending: boolean;
  private readonly listed: NetRouter = (net) => this.solution.routeCheapest(net, this.roots[net]);

  constructor(columns: Columns, { rules, options }: Pick<MigrateInput, 'rules' | 'options'>, solver: MilpSolver) {
    const weights = weightsOf(options.beta, rules);
    const pins = columns.nets.filter(({ isPin }) => isPin).length;
    this.isWorthExtending = weights.access * accessGain(pins, 0) > weights.step;
    const extension = this.isWorthExtending ? MAX_EXTENSION : 1;
    const grid = new Grid(columns, splitTracks(columns, extension, rules), rules);
    this.solution = new Solution(grid, weights);
    this.choices = columns.nets.map((net) => new Choices(grid, net, extension));
    this.trunks = this.choices.map(listRoutes);
    this.roots = this.trunks.map(({ middle, p, n }) => choiceOf([...middle, ...p, ...n]));
    this.solver = solver;
  }

  /** The published steps, with a search between the second and the third that repairs and improves what they found. */
  fast(): boolean {
    assignTracks(this.solution, this.trunks, this.solver);
    return this.finish(this.listed, EFFORT.listedRounds);
  }

  /** The MILP, which starts from the present solution if that is legal. Undefined if there is still no legal one. */
  exact(timeLimit: number | undefined): { optimal: boolean } | undefined {
    const status = solveRoutes(this.solution, this.roots, this.solver, { maxNodes: EFFORT.nodes, timeLimit });
    return this.solution.overuse === 0 ? { optimal: status === 'optimal' } : undefined;
  }

  /** Each net takes the cheaper of its best listed route and one through the maze. */
  general(): boolean {
    const { solution, roots } = this;
    const mazes = this.choices.map((choices, net) => new Maze(solution, net, choices));
    return this.finish((net) => {
      const free = mazes[net].propose(solution.noise.offset);
      solution.routeCheapest(net, choiceOf([...roots[net].options, ...(free?.options ?? [])]));
    }, EFFORT.generalRounds);
  }

  /** By column, how much its resources have been overused. */
  congestion(): number[] {
    const { grid, history } = this.solution;
    const totals = range(grid.columns.last + 3).map(() => 0);
    history.forEach((price, resource) => (totals[grid.columnOf(resource)] += price));
    return totals;
  }

  private finish(route: NetRouter, rounds: number): boolean {
    const { solution } = this;
    const nets = solution.routes.length;
    if (!negotiate(solution, route, rounds * nets)) return false;
    improve(solution, route, EFFORT.moves * nets ** 2, EFFORT.work);
    if (this.isWorthExtending) extendPins(solution, this.solver);
    return true;
  }
}
