// One set of columns, and the ways to route it.
import { range } from '../../../base/collections.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import type { MigrateInput } from '../model.ts';
import { accessGain, Board, weightsOf } from './board.ts';
import type { Columns } from './columns.ts';
import { solveRoutes } from './exact.ts';
import { assignTracks, extendPins } from './fast.ts';
import { Grid } from './grid.ts';
import { Maze } from './maze.ts';
import { partOf, Parts } from './parts.ts';
import type { Part } from './parts.ts';
import { listRoutes } from './routes.ts';
import type { Trunks } from './routes.ts';
import { improve, negotiate } from './search.ts';
import type { Router } from './search.ts';
import { splitTracks } from './split.ts';

/** In columns, at each end. More would only add to a pin's load. */
const MAX_EXTENSION = 3;
/** The searches' work. Rounds are for each net, and moves for each pair of nets. */
const EFFORT = { listedRounds: 30, generalRounds: 12, moves: 3, work: 3_500_000, nodes: 5000 };

export class Routing {
  readonly board: Board;
  readonly roots: Part[];
  private readonly parts: Parts[];
  private readonly trunks: Trunks[];
  private readonly solver: MilpSolver;
  private readonly isWorthExtending: boolean;
  private readonly listed: Router = (net) => this.board.lay(net, this.roots[net]);

  constructor(columns: Columns, { rules, options }: Pick<MigrateInput, 'rules' | 'options'>, solver: MilpSolver) {
    const weights = weightsOf(options.beta, rules);
    const pins = columns.nets.filter(({ isPin }) => isPin).length;
    this.isWorthExtending = weights.access * accessGain(pins, 0) > weights.step;
    const extension = this.isWorthExtending ? MAX_EXTENSION : 1;
    const grid = new Grid(columns, splitTracks(columns, extension, rules));
    this.board = new Board(grid, weights);
    this.parts = columns.nets.map((net) => new Parts(grid, net, extension));
    this.trunks = this.parts.map(listRoutes);
    this.roots = this.trunks.map(({ middle, p, n }) => partOf([...middle, ...p, ...n]));
    this.solver = solver;
  }

  /** The published steps, with a search between the second and the third that repairs and improves what they found. */
  fast(): boolean {
    assignTracks(this.board, this.trunks, this.solver);
    return this.finish(this.listed, EFFORT.listedRounds);
  }

  /** The MILP, which starts from the board if that is legal. Undefined if there is still no legal board. */
  exact(timeLimit: number | undefined): { optimal: boolean } | undefined {
    const status = solveRoutes(this.board, this.roots, this.solver, { maxNodes: EFFORT.nodes, timeLimit });
    return this.board.overuse === 0 ? { optimal: status === 'optimal' } : undefined;
  }

  /** Each net takes the cheaper of its best listed route and one through the maze. */
  general(): boolean {
    const { board, roots } = this;
    const mazes = this.parts.map((parts, net) => new Maze(board, net, parts));
    return this.finish((net) => {
      const free = mazes[net].propose(board.noise.offset);
      board.lay(net, partOf([...roots[net].options, ...(free?.options ?? [])]));
    }, EFFORT.generalRounds);
  }

  /** How much each column has been fought over. */
  contention(): number[] {
    const { grid, history } = this.board;
    const totals = range(grid.columns.last + 3).map(() => 0);
    history.forEach((price, resource) => (totals[grid.columnOf(resource)] += price));
    return totals;
  }

  private finish(route: Router, rounds: number): boolean {
    const { board } = this;
    const nets = board.routes.length;
    if (!negotiate(board, route, rounds * nets)) return false;
    improve(board, route, EFFORT.moves * nets ** 2, EFFORT.work);
    if (this.isWorthExtending) extendPins(board, this.solver);
    return true;
  }
}
