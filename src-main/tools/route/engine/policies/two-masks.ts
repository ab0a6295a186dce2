// What the methods share whose wires choose between two masks. Each wire casts a shadow in which its mask is not allowed,
// and a conflict is negotiated like a shared node. The states 0 and 1 are the masks 1 and 2.
import { indexIn } from '../../../../base/collections.ts';
import { between, contains, grow, hasArea, holdsPoint, touches } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { covers } from '../../../../geometry/region.ts';
import type { Shape, Violation } from '../detail/shape.ts';
import type { Ending, Subnet } from '../detail/subnets.ts';
import type { Tile } from '../detail/tile.ts';
import type { Tree } from '../detail/tree.ts';
import { MaskCounts, SHADOW } from './mask-counts.ts';
import type { Attempt, Policy } from './policy.ts';

/**
 * For each length of wire that is not on its track's mask, in each round of negotiation. Masks that alternate by track
 * always suit each other, so where room is short the wires tend to them.
 */
const OFF_TRACK = { first: 0.002, growth: 0.05 };

/** Once all is legal, a stitch is worth so many times its weight of wire to be rid of. */
const POLISHED_STITCH = 5;

export class TwoMasks {
  readonly shadows: MaskCounts;
  /** By layer. */
  readonly isColored: boolean[];
  attempt!: Attempt;
  private readonly tile: Tile;
  private readonly excused: MaskCounts | undefined;
  private readonly mayStitch: boolean;
  private readonly history: [Float32Array, Float32Array];
  /** By node. */
  private readonly trackStates: Uint8Array;
  private offTrack = 0;

  /** The part of the shadows that is `excused` makes no conflict. */
  constructor(tile: Tile, excused?: MaskCounts) {
    const { grid, job } = tile;
    [this.tile, this.excused] = [tile, excused];
    this.mayStitch = job.process === 'lele';
    this.shadows = new MaskCounts(tile, SHADOW);
    this.isColored = job.stack.layers.map(({ distances }) => !!distances);
    this.history = [grid.newHistory(), grid.newHistory()];
    this.trackStates = new Uint8Array(grid.size);
    grid.layers.forEach(({ first, tracks, positions: { length } }, layer) =>
      tracks.forEach((_, t) =>
        this.trackStates.fill((job.firstTracks[layer] + t) % 2, first + t * length, first + (t + 1) * length),
      ),
    );
  }

  /** The hooks that all these methods have. */
  private hooks(): Policy {
    return {
      begin: (attempt) => this.begin(attempt),
      violationsOf: (subnet) => this.violationsOf(subnet),
      penalise: (violation, amount) => this.penalise(violation, amount),
    };
  }

  /** For a search with a label for each mask. `ownCost` is the method's, for a step within a layer that is coloured. */
  searching(ownCost: NonNullable<Policy['stepCost']>, stitchCost = Infinity): Policy {
    const { layerOf } = this.tile.grid;
    const stepCost: Policy['stepCost'] = (before, from, to, state, next) => {
      if (!this.isColored[layerOf[to]]) return next > 0 ? Infinity : 0;
      if (layerOf[from] !== layerOf[to]) return this.costAt(to, next);
      if (state !== next && (stitchCost === Infinity || Math.abs(to - from) > 1 || before === to)) return Infinity;
      const own = ownCost(before, from, to, state, next);
      if (own === Infinity) return own;
      const offTrack = next === this.trackStates[to] ? 0 : this.offTrack * this.lengthOf(from, to);
      return own + offTrack + this.costAt(to, next) + (state === next ? 0 : stitchCost);
    };
    const endCost = (ending: Ending, state: number): number => {
      if (!this.isColored[layerOf[ending.node]]) return state > 0 ? Infinity : 0;
      return (this.givenState(ending) ?? state) === state
        ? this.costAt(ending.node, state) + this.padCost(ending, state)
        : Infinity;
    };
    const masksOf = ({ states }: Tree): Map<number, number> =>
      new Map([...states].flatMap(([node, state]) => (this.isColored[layerOf[node]] ? [[node, state + 1]] : [])));
    return { ...this.hooks(), states: 2, stepCost, endCost, masksOf };
  }

  begin(attempt: Attempt): void {
    this.attempt = attempt;
    this.offTrack = OFF_TRACK.first + OFF_TRACK.growth * attempt.round;
  }

  lengthOf(from: number, to: number): number {
    const { x, y } = this.tile.grid;
    return Math.abs(x[to] - x[from] + y[to] - y[from]);
  }

  /** Of the conflicts that a wire would have there, and has had. */
  costAt(node: number, state: number): number {
    const count = this.shadows.of[state][node] - (this.excused?.of[state][node] ?? 0);
    return this.history[state][node] + (count === 0 ? 0 : this.attempt.priceOf(count));
  }

  /** Of those of a broad pad at a pin, which reaches further than the shadows allow for. */
  padCost(ending: Ending, state: number): number {
    const { grid, rules, index } = this.tile;
    if ((ending.hitPoint?.via ?? -1) < 0 || !rules.layers[grid.layerOf[ending.node]].fatPads.includes(true)) return 0;
    const { subnet, present } = this.attempt;
    const [pad] = this.tile.shapesAt(ending, subnet.net);
    pad.mask = state + 1;
    const isClose = (other: Shape): boolean => other.net !== subnet.net && rules.areClose(pad, other);
    return index.near(pad.layer, false, pad.base).some(isClose) ? present : 0;
  }

  /** Of the conflicts that both masks have had there. */
  historyAt(node: number): number {
    return Math.min(this.history[0][node], this.history[1][node]);
  }

  trackState(node: number): number {
    return this.trackStates[node];
  }

  /** The one that an ending needs: to join metal on that mask, or to keep its pad from metal on the other. */
  endState(ending: Ending): number | undefined {
    const [first, second] = [0, 1].map((state) => this.padCost(ending, state));
    return this.givenState(ending) ?? (first === second ? undefined : Number(second < first));
  }

  /** That of the net's own metal that the wire would join there, if it has a mask. */
  private givenState({ node, at, isWrongWay }: Ending): number | undefined {
    const { grid, job, given } = this.tile;
    const layer = grid.layerOf[node];
    const isLevel = (job.stack.layers[layer].along === 0) !== !!isWrongWay;
    const place = isLevel ? ([at, grid.y[node]] as const) : ([grid.x[node], at] as const);
    const joined = given
      .get(this.attempt.subnet.net)
      ?.find((own) => own.layer === layer && !own.isCut && own.mask > 0 && holdsPoint([own.base], place));
    return joined && joined.mask - 1;
  }

  /**
   * For a search with one label, which is to be coloured afterwards. It notes in `given` the state that each ending needs.
   * `nodeCost` is the method's for a node's conflicts.
   */
  unlabelled(given: Map<number, number>, nodeCost: (node: number) => number): Policy {
    return {
      ...this.hooks(),
      ...this.removingStitches(),
      begin: (attempt) => {
        this.begin(attempt);
        given.clear();
      },
      endCost: (ending) => {
        if (!this.isColored[this.tile.grid.layerOf[ending.node]]) return 0;
        const state = this.endState(ending);
        if (state === undefined) return nodeCost(ending.node) + this.padCost(ending, 0);
        given.set(ending.node, state);
        return this.costAt(ending.node, state) + this.padCost(ending, state);
      },
    };
  }

  /** For the methods that colour a path after its search, and so make stitches that they did not foresee. */
  private removingStitches(): Policy {
    return { polishes: 3, pushes: true, flawsOf: stitchesOf, isSettled: (subnet) => stitchesOf(subnet).length === 0 };
  }

  get stitchCost(): number {
    const { weights, stack } = this.tile.job;
    return weights.stitch * stack.layers[0].pitch * (this.attempt.isPolish ? POLISHED_STITCH : 1);
  }

  private violationsOf({ shapes }: Subnet): Violation[] {
    const { index, rules } = this.tile;
    const found: Violation[] = [];
    for (const a of shapes) {
      if (a.isCut || a.isReserved || a.mask === 0) continue;
      const { notch } = this.tile.job.stack.layers[a.layer];
      const near = index.near(a.layer, false, a.rect).filter((b) => b !== a && b.mask > 0 && !b.isReserved);
      for (const b of near) {
        if (a.isTrusted && (b.isTrusted || b.isFixed)) continue;
        const where = between(a.rect, b.rect);
        const isTouching = touches(a.rect, b.rect);
        if (a.mask !== b.mask) {
          const isMeant = this.mayStitch && (a.subnet === b.subnet || hasArea(where));
          if (isTouching && a.net === b.net && !isMeant) found.push({ rule: 'stitch', a, b, where });
        } else if (!isTouching && rules.areClose(a, b) && !(a.net === b.net && isOneFeature(a, b, near, notch)))
          found.push({ rule: 'sameMask', a, b, where });
      }
    }
    return found;
  }

  /** Two wires of one net would otherwise change their masks together. */
  private penalise({ rule, a, b, where }: Violation, amount: number): void {
    if (rule !== 'sameMask' && rule !== 'stitch') return;
    const { grid, job } = this.tile;
    const { pitch } = job.stack.layers[a.layer];
    const isOffTrack = ({ layer, base }: Shape): boolean => {
      const { along, width } = job.stack.layers[layer];
      const track = job.firstTracks[layer] + indexIn(grid.layers[layer].tracks, base[1 - along] + width / 2);
      return track % 2 !== a.mask - 1;
    };
    for (const { layer, rect, mask } of a.net === b.net && rule === 'sameMask' ? [isOffTrack(a) ? a : b] : [a, b]) {
      const [x0, y0, x1, y1] = between(rect, grow(where, 1.5 * pitch));
      grid.eachNode(layer, x0, y0, x1, y1, (node) => (this.history[mask - 1][node] += 2 * amount));
    }
  }
}

/** Whether two shapes of a net are joined on their mask by those near them, with no `notch` between them. */
function isOneFeature(a: Shape, b: Shape, near: readonly Shape[], notch: number): boolean {
  const own = near
    .filter((other) => other !== b && other.net === a.net && other.mask === a.mask)
    .map(({ rect }) => rect);
  const gap = between(a.rect, b.rect);
  // What fills the gap may be cut in two by the tile's border.
  const isFilled = (): boolean => own.some((rect) => contains(rect, gap)) || covers(own, gap);
  const facing = [0, 1].find((axis) => a.rect[axis] < b.rect[axis + 2] && b.rect[axis] < a.rect[axis + 2]);
  if (facing !== undefined && gap[3 - facing] - gap[1 - facing] < notch) return isFilled();
  const joined = new Set([a.rect]);
  for (const rect of joined) for (const other of own) if (touches(rect, other)) joined.add(other);
  return [...joined].some((rect) => touches(rect, b.rect));
}

/** Where a subnet's wires overlap on different masks. */
function stitchesOf({ shapes }: Subnet): Rect[] {
  const [first, second] = [1, 2].map((own) => shapes.filter(({ mask, item }) => mask === own && item?.kind === 'wire'));
  return first.flatMap((a) =>
    second.flatMap((b) => (a.layer === b.layer && touches(a.base, b.base) ? [between(a.base, b.base)] : [])),
  );
}
