// The present route of each net, what they cost together, and the price of any further route.
import { range } from '../../../../base/collections.ts';
import { toNm } from '../../../../base/units.ts';
import { seededRandom } from '../../../../solve/random.ts';
import type { MolRules } from '../../model.ts';
import type { Choice, Option, Route } from './choices.ts';
import type { Grid } from './grid.ts';

/** The paper's alpha: how much less an M2 track is worth if it lies over two pins. */
const ALPHA = 0.6;
/** Of two results that are otherwise as good, the one with less wire wins. */
const TIE_BREAK = 1 / 16;

/** In nm of wire: the cost of a step, and the worth of a unit of pin access. */
export interface Weights {
  step: number;
  access: number;
}

export const weightsOf = (beta: number, { columnPitch }: MolRules): Weights => ({
  step: toNm(columnPitch) + TIE_BREAK,
  access: 1000 * beta,
});

/** Pin access is a sum over pairs of pins. This is what it gains when one more pin lies under a free M2 track. */
export const accessGain = (pins: number, pinsUnder: number): number => pins - 1 - ALPHA * pinsUnder;

const random = seededRandom(1);
/** Fixed random numbers, which perturb the prices in the same way on every run. */
const NOISE = Float32Array.from(range(4096), random);

let pricings = 0;

export class Solution {
  readonly grid: Grid;
  readonly weights: Weights;
  readonly pins: number;
  readonly routes: Route[];
  /** By resource, how many options use it. */
  readonly usage: Int16Array;
  /** By resource, a price that grows while it is overused. */
  readonly history: Float32Array;
  /** The price of a resource for each option that uses it already. */
  penalty = Infinity;
  /** Up to `amount` is added to each option's price. */
  noise = { amount: 0, offset: 0 };
  steps = 0;
  overuse = 0;
  /** The number of options priced so far, which bounds the searches. */
  work = 0;
  /** By column: how many of each net's pin shapes lie there, how many pins do, and how many M2 wires. */
  private readonly covered: Int16Array[];
  private readonly pinsUnder: Int16Array;
  private readonly blocked: Int16Array;
  /** For each net, a bound on what its pin's access can earn. */
  private readonly mostGain: number[];

  constructor(grid: Grid, weights: Weights) {
    const { nets, last } = grid.columns;
    this.grid = grid;
    this.weights = weights;
    this.pins = nets.filter(({ isPin }) => isPin).length;
    this.routes = nets.map(() => []);
    this.usage = new Int16Array(grid.size);
    this.history = new Float32Array(grid.size);
    this.covered = nets.map(() => new Int16Array(last));
    this.pinsUnder = new Int16Array(last);
    this.blocked = new Int16Array(last);
    const gain = weights.access * accessGain(this.pins, 0);
    this.mostGain = nets.map(({ isPin }) => (isPin ? last * gain : 0));
  }

  get pinAccess(): number {
    let total = 0;
    for (let column = 0; column < this.blocked.length; column++) total += this.accessAt(column);
    return total;
  }

  get cost(): number {
    return this.weights.step * this.steps - this.weights.access * this.pinAccess;
  }

  isInConflict(net: number): boolean {
    return this.routes[net].some(({ resources }) => resources.some((resource) => this.usage[resource] > 1));
  }

  set(net: number, route: Route): void {
    for (const option of this.routes[net]) this.count(net, option, -1);
    for (const option of route) this.count(net, option, 1);
    this.routes[net] = route;
  }

  /** Gives a net that has no route its cheapest one. Each choice is made with the earlier ones in place. */
  routeCheapest(net: number, choice: Choice): void {
    const route: Route = (this.routes[net] = []);
    for (const open = [choice]; open.length > 0;) {
      const { options } = open.shift()!;
      let best = options[0];
      if (options.length > 1) {
        this.reprice();
        let least = Infinity;
        for (const option of options) {
          const price = this.priceOf(net, option, least);
          if (price < least) [best, least] = [option, price];
        }
      }
      route.push(best);
      this.count(net, best, 1);
      open.push(...best.choices);
    }
  }

  /** The prices of choices are cached until this is called. */
  reprice(): void {
    pricings++;
  }

  price(net: number, choice: Choice): number {
    if (choice.pricing === pricings) return choice.price;
    const { options } = choice;
    let least = Infinity;
    for (let i = 0; i < options.length; i++) {
      const price = this.priceOf(net, options[i], least);
      if (price < least) least = price;
    }
    choice.pricing = pricings;
    return (choice.price = least);
  }

  priceOfResource(resource: number): number {
    const history = this.history[resource];
    const usage = this.usage[resource];
    return usage === 0 ? history : history + usage * (this.penalty + history);
  }

  /** Returns Infinity as soon as the price cannot be below `bound`. */
  private priceOf(net: number, option: Option, bound: number): number {
    const { resources, covers, blocks, choices } = option;
    const { weights, noise } = this;
    this.work++;
    let price = weights.step * option.steps + noise.amount * NOISE[(option.id + noise.offset) & 4095];
    for (let i = 0; i < resources.length; i++) price += this.priceOfResource(resources[i]);
    if (price - this.mostGain[net] >= bound) return Infinity;
    for (let i = 0; i < covers.length; i++) {
      const column = covers[i];
      if (this.blocked[column] === 0 && this.covered[net][column] === 0)
        price -= weights.access * accessGain(this.pins, this.pinsUnder[column]);
    }
    for (let i = 0; i < blocks.length; i++) price += weights.access * this.accessAt(blocks[i]);
    const limit = bound + this.mostGain[net];
    for (let i = 0; i < choices.length; i++) {
      if (price >= limit) return Infinity;
      const choice = choices[i];
      price += choice.pricing === pricings ? choice.price : this.price(net, choice);
    }
    return price;
  }

  private accessAt(column: number): number {
    const under = this.pinsUnder[column];
    return this.blocked[column] > 0 ? 0 : under * accessGain(this.pins, (under - 1) / 2);
  }

  private count(net: number, { resources, covers, blocks, steps }: Option, sign: 1 | -1): void {
    const [covered, first] = [this.covered[net], sign > 0 ? 1 : 0];
    for (const resource of resources) if ((this.usage[resource] += sign) > first) this.overuse += sign;
    for (const column of covers) if ((covered[column] += sign) === first) this.pinsUnder[column] += sign;
    for (const column of blocks) this.blocked[column] += sign;
    this.steps += sign * steps;
  }
}
