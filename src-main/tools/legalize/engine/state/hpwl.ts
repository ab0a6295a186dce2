// Half-perimeter wirelength, kept up to date as cells move.
import { remember } from '../../../../base/collections.ts';
import type { Design } from '../../../../db/design.ts';
import type { Configuration } from './configuration.ts';

/** One instance hardly changes the bounding box of a net with more terminals, so that box is measured only once. */
const LARGE_NET = 64;

export class Hpwl {
  private readonly nets: Design['nets'];
  /** By terminal. */
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly netOf: Int32Array;
  /** A linked list of each instance's terminals, in ascending order. */
  private readonly firstOf: Int32Array;
  private readonly next: Int32Array;
  private readonly largeBoxes = new Map<number, number[]>();

  constructor({ nets, ports, instances }: Design) {
    this.nets = nets;
    const terminals = nets.pin.length;
    this.x = new Float64Array(terminals);
    this.y = new Float64Array(terminals);
    this.netOf = new Int32Array(terminals);
    this.next = new Int32Array(terminals);
    this.firstOf = new Int32Array(instances.length).fill(-1);
    for (let net = 0; net + 1 < nets.first.length; net++) this.netOf.fill(net, nets.first[net], nets.first[net + 1]);
    for (let terminal = terminals - 1; terminal >= 0; terminal--) {
      const instance = nets.instance[terminal];
      if (instance < 0) [this.x[terminal], this.y[terminal]] = ports[nets.pin[terminal]];
      else [this.next[terminal], this.firstOf[instance]] = [this.firstOf[instance], terminal];
    }
  }

  isConnected(instance: number): boolean {
    return this.firstOf[instance] >= 0;
  }

  *terminalsOf(instance: number): Generator<[pin: number, net: number]> {
    for (let t = this.firstOf[instance] ?? -1; t >= 0; t = this.next[t]) yield [this.nets.pin[t], this.netOf[t]];
  }

  move(instance: number, { pins }: Configuration, x: number, y: number): void {
    for (let terminal = this.firstOf[instance] ?? -1; terminal >= 0; terminal = this.next[terminal]) {
      this.x[terminal] = x + pins[this.nets.pin[terminal]][0];
      this.y[terminal] = y + pins[this.nets.pin[terminal]][1];
    }
  }

  /** Of all nets, or of those that touch these instances. */
  length(instances?: readonly number[]): number {
    const nets = new Set<number>();
    for (const instance of instances ?? [])
      for (let t = this.firstOf[instance]; t >= 0; t = this.next[t]) nets.add(this.netOf[t]);
    let total = 0;
    for (const net of instances ? nets : this.nets.first.subarray(1).keys()) {
      const [x0, y0, x1, y1] = this.boxOf(net);
      if (x1 >= x0) total += x1 - x0 + y1 - y0;
    }
    return total;
  }

  /** The length of an instance's nets with it at any position, and all other instances where they are now. */
  lengthsOf(instance: number): (config: Configuration, x: number, y: number) => number {
    // Six numbers for each terminal: its pin, 1 if it is the instance's last on its net, and the box of the net's other
    // terminals.
    const table: number[] = [];
    for (let terminal = this.firstOf[instance] ?? -1; terminal >= 0; terminal = this.next[terminal]) {
      const net = this.netOf[terminal];
      const large = this.nets.first[net + 1] - this.nets.first[net] > LARGE_NET;
      const box = large ? remember(this.largeBoxes, net, () => this.boxOf(net)) : this.boxOf(net, instance);
      const isLast = this.next[terminal] < 0 || this.netOf[this.next[terminal]] !== net;
      table.push(this.nets.pin[terminal], Number(isLast), box[0], box[1], box[2], box[3]);
    }
    return ({ pins }, x, y) => {
      let total = 0;
      for (let i = 0; i < table.length;) {
        let x0 = table[i + 2];
        let y0 = table[i + 3];
        let x1 = table[i + 4];
        let y1 = table[i + 5];
        do {
          const pin = pins[table[i]];
          x0 = Math.min(x0, x + pin[0]);
          x1 = Math.max(x1, x + pin[0]);
          y0 = Math.min(y0, y + pin[1]);
          y1 = Math.max(y1, y + pin[1]);
          i += 6;
        } while (table[i - 5] === 0);
        total += x1 - x0 + y1 - y0;
      }
      return total;
    };
  }

  private boxOf(net: number, without = NaN): number[] {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (let terminal = this.nets.first[net]; terminal < this.nets.first[net + 1]; terminal++) {
      if (this.nets.instance[terminal] === without) continue;
      box[0] = Math.min(box[0], this.x[terminal]);
      box[1] = Math.min(box[1], this.y[terminal]);
      box[2] = Math.max(box[2], this.x[terminal]);
      box[3] = Math.max(box[3], this.y[terminal]);
    }
    return box;
  }
}
