// What each step of one net's search costs among the other nets. Each is worked out when it is first asked for.
import { remember } from '../../../../base/collections.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { Costs } from './costs.ts';
import { CONTACT, JUMPER, METAL, VIA } from './model.ts';
import { ENCOUNTERS } from './obstacles.ts';
import type { Encounters, Obstacles } from './obstacles.ts';
import type { RoutingProblem } from './problem.ts';
import type { Site } from './sites.ts';

const MOVED_CONTACT = 0.5;
/** For a length of wire under SADP: a side that leaves this wire or its neighbour no spacer, and one that needs an assist. */
const SIDE = { bare: 2, assisted: 0.3 };
const MANDREL = 0;

export class Prices {
  /** By node, for a square of wire there. `at` fills them in. */
  readonly encounters: Encounters;
  readonly obstacles: Obstacles;
  private readonly isKnown: Uint8Array;
  private readonly onTracks: Int32Array;
  /** By node, axis and mask. */
  private readonly sides?: Float32Array;
  private readonly pads = new Map<Site, Encounters>();
  private readonly cuts = new Map<Site, number>();
  private readonly stubs = new Map<Site, number>();
  private readonly problem: RoutingProblem;
  private readonly costs: Costs;

  constructor(problem: RoutingProblem, costs: Costs, obstacles: Obstacles) {
    [this.problem, this.costs, this.obstacles] = [problem, costs, obstacles];
    this.encounters = new Int32Array(ENCOUNTERS * problem.grid.size);
    this.isKnown = new Uint8Array(problem.grid.size);
    this.onTracks = new Int32Array(problem.grid.size);
    if (problem.sadp) this.sides = new Float32Array(4 * problem.grid.size).fill(-1);
  }

  /** The index of a node's encounters. */
  at(node: number): number {
    if (!(this.isKnown[node] & 1)) {
      this.isKnown[node] |= 1;
      this.obstacles.meet(METAL, this.problem.grid.squareAt(node), this.encounters, ENCOUNTERS * node);
    }
    return ENCOUNTERS * node;
  }

  /** The nets that a jumper over this node would clash with. */
  overNode(node: number): number {
    if (!(this.isKnown[node] & 2)) {
      this.isKnown[node] |= 2;
      const { rules, vias } = this.problem;
      const met = new Int32Array(ENCOUNTERS);
      this.obstacles.meet(JUMPER, rules.wireOver(vias[node]!.cut, rules.frame.reach), met);
      this.onTracks[node] = met[0];
    }
    return this.onTracks[node];
  }

  /** Of a length of wire along an axis, for its two sides. It keeps parallel wires at the spacer, or beyond room for an assist. */
  ofSides(node: number, axis: number, mask: number): number {
    const { sides, problem } = this;
    if (!sides) return 0;
    const at = 4 * node + 2 * axis + mask;
    if (sides[at] >= 0) return sides[at];
    const { spacer, coreWidth, coreSpace } = problem.sadp!;
    const priceOf = (side: number): number => {
      const near = this.obstacles.facing(problem.grid.squareAt(node), side, spacer + coreWidth + coreSpace);
      if (!near) return mask === MANDREL ? 0 : SIDE.assisted;
      if (near.mask !== mask) return near.gap <= spacer ? 0 : SIDE.bare;
      if (mask === MANDREL) return near.gap >= coreSpace ? 0 : SIDE.bare;
      return near.gap >= 2 * spacer + coreWidth ? SIDE.assisted : SIDE.bare;
    };
    return (sides[at] = priceOf(1 - axis) + priceOf(3 - axis));
  }

  /** Of a wire that starts at this node. */
  toStart(node: number, mask: number): number {
    const at = this.at(node);
    return this.obstacles.costOf(METAL, this.encounters[at], this.encounters[at + 1 + mask]);
  }

  /** Of a site's pad, beyond that of the wire there. A wire that ends on it, heading for `side`, may make a tip. */
  ofPad(site: Site, mask: number, side: number): number {
    const { obstacles, encounters } = this;
    const met = remember(this.pads, site, () => {
      const own = new Int32Array(ENCOUNTERS);
      obstacles.meet(METAL, site.pad, own);
      if (site.axis !== undefined)
        own[0] |= obstacles.aheadOf(site.pad, site.axis) | obstacles.aheadOf(site.pad, site.axis + 2);
      return own;
    });
    const clashing = side < 4 && side % 2 !== site.axis ? met[0] | obstacles.aheadOf(site.pad, side) : met[0];
    const at = this.at(site.node);
    return obstacles.costOf(METAL, clashing & ~encounters[at], met[1 + mask] & ~encounters[at + 1 + mask]);
  }

  ofContact(site: Site): number {
    const own = remember(this.cuts, site, () => this.obstacles.priceOf(CONTACT, site.cut).cost);
    const { history } = this.costs;
    return own + (site.isDrawn ? 0 : MOVED_CONTACT) + history[CONTACT][site.node] + history[METAL][site.node];
  }

  ofVia(site: Site): number {
    const own = remember(this.cuts, site, () => this.obstacles.priceOf(VIA, site.cut).cost);
    return own + this.costs.history[VIA][site.node] + this.costs.history[METAL][site.node];
  }

  /** Of the via and the wire that a router needs there. */
  ofAccess(site: Site): number {
    const stub = remember(
      this.stubs,
      site,
      () => this.obstacles.priceOf(JUMPER, accessWire(site.cut, this.problem)).cost,
    );
    return stub + this.ofVia(site) + this.costs.history[JUMPER][site.node];
  }

  /** After the net's own vias or contacts have joined the obstacles. */
  forgetCuts(): void {
    this.cuts.clear();
  }
}

/** It escapes both ways, so that the hit point is a valid one. */
export const accessWire = (via: Rect, { rules }: Pick<RoutingProblem, 'rules'>): Rect =>
  rules.wireOver(via, Math.max(rules.deck.access.escape, rules.frame.reach));
