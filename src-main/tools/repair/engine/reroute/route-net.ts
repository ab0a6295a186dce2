// One net's route among the others: drawn again, or as it came.
import { minBy, range } from '../../../../base/collections.ts';
import { boundsOf, meets } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { touchingRects } from '../../../../geometry/rect-index.ts';
import { areaOf } from '../../../../geometry/region.ts';
import type { Costs } from './costs.ts';
import type { Layout } from './layout.ts';
import { Maze } from './maze.ts';
import type { Tree } from './maze.ts';
import { CONTACT, featureOf, JUMPER, jumpersOf, METAL, VIA } from './model.ts';
import type { Feature, Net, Route } from './model.ts';
import { Obstacles } from './obstacles.ts';
import { accessWire, Prices } from './prices.ts';
import type { RoutingProblem } from './problem.ts';
import { merged, withLeastArea, withNotchesFilled } from './shapes.ts';

export class NetRouter {
  readonly maze: Maze;
  private readonly problem: RoutingProblem;
  private readonly layout: Layout;
  private readonly costs: Costs;
  private readonly random: () => number;

  constructor(problem: RoutingProblem, layout: Layout, costs: Costs, random: () => number) {
    [this.problem, this.layout, this.costs, this.random] = [problem, layout, costs, random];
    this.maze = new Maze(problem);
  }

  private obstaclesFor({ index }: Net): Obstacles {
    const others = this.layout.routes.flatMap((route, net) => (net === index ? [] : route));
    return new Obstacles(index, others, this.problem.rules, this.costs);
  }

  /** With the access that is least in the way. Undefined if it has a shape too small, or needs a hit point and has none. */
  asDrawn(net: Net): Route | undefined {
    const isTooSmall = ({ level, rects }: Feature): boolean =>
      level === METAL && areaOf(rects) < this.problem.rules.minArea;
    if (!net.isFixed && net.drawn.some(isTooSmall)) return undefined;
    if (!net.needsAccess || jumpersOf(net.drawn) > 0) return net.drawn;
    const { grid, spaces } = this.problem;
    const obstacles = this.obstaclesFor(net);
    const costOf = (via: Rect): number => {
      const [node] = grid.nodesIn(via);
      const history = (this.costs.history[VIA][node] ?? 0) + (this.costs.history[JUMPER][node] ?? 0);
      return (
        obstacles.priceOf(VIA, via).cost +
        obstacles.priceOf(JUMPER, accessWire(via, this.problem)).cost +
        history +
        this.random()
      );
    };
    const via = minBy(spaces[net.index]().drawnAccess, costOf);
    return via && [...net.drawn, ...this.accessAt(net, via, obstacles)];
  }

  redrawn(net: Net, viaCost: number): Route | undefined {
    const { problem, costs } = this;
    const prices = new Prices(problem, costs, this.obstaclesFor(net));
    const first = Math.floor(this.random() * net.terminals.length);
    const offset = Math.floor(this.random() * problem.rules.masks);
    const masks = net.rail
      ? [net.rail.mask]
      : range(problem.rules.masks).map((i) => (i + offset) % problem.rules.masks);
    let best: Tree | undefined;
    for (const mask of masks) {
      const limit = best?.cost ?? Infinity;
      best =
        this.maze.treeFor({ net, prices, costs, first, mask, viaCost: net.rail ? Infinity : viaCost, limit }) ?? best;
    }
    return best && this.routeOf(net, best, prices.obstacles);
  }

  private accessAt({ index }: Net, via: Rect, obstacles: Obstacles): Feature[] {
    return [
      featureOf(index, VIA, 'reserved', [via], { mask: obstacles.priceOf(VIA, via).mask }),
      featureOf(index, JUMPER, 'reserved', [accessWire(via, this.problem)]),
    ];
  }

  private routeOf(net: Net, tree: Tree, obstacles: Obstacles): Route {
    const { grid, rules, vias: viaSites } = this.problem;
    const { maze } = this;
    const [nodeOf, maskOf] = [(state: number) => state % grid.size, (state: number) => Math.floor(state / grid.size)];
    const masks = new Map<Rect, number>();
    const [vias, jumpers]: Rect[][] = [[], []];
    for (const { site, state } of [...tree.contacts, ...(tree.access ? [tree.access] : [])])
      masks.set(site.pad, maskOf(state));
    for (const path of tree.paths) {
      path.slice(1).forEach((to, i) => {
        const ends = [path[i], to];
        const below = ends.filter((state) => !maze.isOnJumper(state));
        if (below.length === 2)
          return void masks.set(boundsOf(ends.map((state) => grid.squareAt(nodeOf(state)))), maskOf(to));
        jumpers.push(boundsOf(ends.map((state) => rules.wireOver(viaSites[nodeOf(state)]!.cut, rules.frame.reach))));
        for (const state of below) {
          const { cut, pad } = viaSites[nodeOf(state)]!;
          vias.push(cut);
          masks.set(pad, maskOf(state));
        }
      });
    }
    const { index, rail, kept } = net;
    const metal = touchingRects(merged([...(rail?.straps ?? []), ...masks.keys()])).map((own) => {
      const rects = withLeastArea(withNotchesFilled(own, rules), rules, (rect) => obstacles.priceOf(METAL, rect).cost);
      const mask = [...masks].find(([rect]) => meets([rect], own))![1];
      return featureOf(index, METAL, 'new', rects, { mask, tips: rules.tipsOf(rects), straps: rail?.straps ?? [] });
    });
    return [
      ...kept,
      ...tree.contacts.map(({ site }, i) =>
        featureOf(index, CONTACT, 'new', [site.cut], { layer: net.terminals[i].layer }),
      ),
      ...metal,
      ...merged(vias).map((via) => featureOf(index, VIA, 'new', [via], { mask: obstacles.priceOf(VIA, via).mask })),
      ...merged(jumpers).map((wire) => featureOf(index, JUMPER, 'new', [wire])),
      ...(tree.access ? this.accessAt(net, tree.access.site.cut, obstacles) : []),
    ];
  }
}
