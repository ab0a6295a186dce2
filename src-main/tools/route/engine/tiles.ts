// The passes of the detailed router. Each cuts the die into tiles, and tiles that do not touch are routed side by side.
import { firstFrom, groupBy, range, uniqueBy } from '../../../base/collections.ts';
import { boundsOf, grow, touches } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import type { RouteInput } from '../model.ts';
import { weightsFor } from '../weights.ts';
import type { Effort, Marker, TileJob, TileNet, TileResult } from './detail/job.ts';
import { contextMargin } from './detail/rules.ts';
import { clip, rejoined } from './items.ts';
import type { Item } from './items.ts';
import type { Plan } from './plan.ts';
import type { RoutingStack } from './stack.ts';

/** Tiles touch only those of other batches. */
export const BATCHES = 4;

export interface Pass {
  /** Of a tile, and of the first tile's corner, in global cells. */
  size: number;
  offset: [number, number];
  effort: Effort;
  /** Only tiles near these are routed. By default, all. */
  places?: Rect[];
}

export interface PassResult {
  tiles: number;
  reroutes: number;
  markers: Marker[];
  flaws: Rect[];
}

export class Tiling {
  private readonly plan: Plan;
  private readonly routing: RoutingStack;
  private readonly method: Pick<TileJob, 'process' | 'method' | 'weights'>;
  private readonly fixedIndex: RectIndex;
  private readonly margin: number;
  /** By net: around all that its items have ever been. */
  private readonly bounds: Rect[];

  constructor(plan: Plan, routing: RoutingStack, input: RouteInput) {
    [this.plan, this.routing] = [plan, routing];
    this.method = { process: input.process, method: input.method, weights: weightsFor(input) };
    this.fixedIndex = new RectIndex(plan.fixed.map(({ rect }) => rect));
    this.margin = contextMargin(routing.stack);
    this.bounds = plan.routes.map(({ items }) => boundsOf(items.map(({ line }) => line)));
  }

  /** It yields each batch of tiles, and is given their results. */
  *run(pass: Pass): Generator<TileJob[], PassResult, TileResult[]> {
    const { borders, counts } = this.plan.grid;
    const cuts = [0, 1].map((axis) => {
      const inner = range(counts[axis]).filter((i) => i > 0 && (i + pass.offset[axis]) % pass.size === 0);
      return [0, ...inner, counts[axis]].map((i) => borders[axis][i]);
    });
    const [columns, rows] = cuts.map(({ length }) => length - 1);
    const windowOf = (tile: number): Rect => {
      const [column, row] = [tile % columns, Math.floor(tile / columns)];
      return [cuts[0][column], cuts[1][row], cuts[0][column + 1], cuts[1][row + 1]];
    };
    const eachTile = (rect: Rect, margin: number, visit: (tile: number) => void): void => {
      const column = Math.max(0, firstFrom(cuts[0], rect[0] - margin) - 1);
      for (
        let j = Math.max(0, firstFrom(cuts[1], rect[1] - margin) - 1);
        j < rows && cuts[1][j] < rect[3] + margin;
        j++
      )
        for (let i = column; i < columns && cuts[0][i] < rect[2] + margin; i++) visit(j * columns + i);
    };
    const active = new Set(pass.places ? [] : range(columns * rows));
    for (const where of pass.places ?? [])
      eachTile(where, 2 * this.routing.stack.layers[0].pitch, (tile) => active.add(tile));

    const result: PassResult = { tiles: 0, reroutes: 0, markers: [], flaws: [] };
    const batches = groupBy(
      [...active].sort((a, b) => a - b),
      (tile) => ((tile % columns) % 2) + 2 * (Math.floor(tile / columns) % 2),
    );
    for (const tiles of batches.values()) {
      const near = new Map(tiles.map((tile) => [tile, new Map<number, Item[]>()]));
      this.plan.routes.forEach(({ items }, net) => {
        const met: number[] = [];
        eachTile(this.bounds[net], this.margin, (tile) => near.has(tile) && met.push(tile));
        for (const tile of met) {
          const window = grow(windowOf(tile), this.margin);
          const own = items.filter(({ line }) => touches(line, window));
          if (own.length > 0) near.get(tile)!.set(net, own);
        }
      });
      const jobs = tiles
        .map((tile) => this.jobFor(windowOf(tile), near.get(tile)!, pass.effort))
        .filter(({ nets }) => nets.some(({ items }) => items.length > 0));
      const results = yield jobs;
      results.forEach((own, i) => {
        this.apply(jobs[i], own);
        result.tiles++;
        result.reroutes += own.reroutes;
        result.markers.push(...own.markers);
        result.flaws.push(...own.flaws);
      });
    }
    return {
      ...result,
      markers: uniqueBy(result.markers, ({ rule, layer, where }) => `${rule} ${layer} ${where.join()}`),
    };
  }

  private jobFor(window: Rect, near: ReadonlyMap<number, Item[]>, effort: Effort): TileJob {
    const { routes, fixed, die } = this.plan;
    const { stack, tracks } = this.routing;
    const nets = [...near].map(([net, items]): TileNet => {
      const { terminals, widths, guide = [] } = routes[net];
      const { inside, outside } = clip(items, window);
      const ids = new Set(inside.flatMap((item) => (item.kind === 'pin' ? item.id : [])));
      const pins = [...ids].map((id) => {
        const { hitPoints, chosen, isWhole } = terminals[id];
        return { id, hitPoints, chosen, isWhole };
      });
      return {
        net,
        items: inside,
        context: outside.filter(({ kind, state }) => state !== 'open' && kind !== 'pin'),
        guide: guide.filter(({ line }) => touches(line, window)),
        pins,
        widths,
      };
    });
    const [firstTracks, ends] = [1, 3].map((side) =>
      tracks.map((own, layer) => firstFrom(own, window[side - stack.layers[layer].along])),
    );
    const fixedIds = this.fixedIndex.touching(grow(window, this.margin)).sort((a, b) => a - b);
    return {
      window,
      die,
      stack,
      tracks: tracks.map((own, layer) => own.slice(firstTracks[layer], ends[layer])),
      firstTracks,
      ...this.method,
      effort,
      nets,
      fixed: fixedIds.map((id) => fixed[id]),
    };
  }

  private apply({ window, fixed }: TileJob, { nets, masks }: TileResult): void {
    for (const { net, items } of nets) {
      const route = this.plan.routes[net];
      route.items = rejoined([...clip(route.items, window).outside, ...items]);
      route.isChanged = true;
      this.bounds[net] = boundsOf([this.bounds[net], ...items.map(({ line }) => line)]);
    }
    for (const [index, mask] of masks) fixed[index].mask = mask;
  }
}
