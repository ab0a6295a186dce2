// Which net each shape of a design belongs to.
import { remember } from '../../base/collections.ts';
import type { Pin, Supply } from '../../db/cell.ts';
import type { Design } from '../../db/design.ts';
import type { MasterLayout } from './masters.ts';

/** A supply pin that no net names is on whichever net of its kind reaches it. Fill is on none. */
const ANY = { power: -1, ground: -2 } as const;
export const NO_NET = -3;

/**
 * Each net of each instance's master is a terminal, and they are numbered through. The design's nets keep their
 * indices, and a terminal on none of them is a net of its own, after those.
 */
export class DesignNets {
  readonly count: number;
  readonly firstTerminal: number[] = [0];
  /** By net, the terminals that it is to reach. */
  readonly terminals: number[][];
  /** What the netlist itself shorts: a pin on two nets, or a net on both supplies. */
  readonly clashes: { instance: number; nets: number[]; cause: string }[] = [];
  private readonly design: Design;
  private readonly masters: readonly MasterLayout[];
  private readonly netOfTerminal: Int32Array;
  private readonly supplies: (Supply | undefined)[];
  private readonly parts = new Map<Pin, number[]>();

  /** `masters` is by instance. */
  constructor(design: Design, masters: readonly MasterLayout[]) {
    const { nets, routing } = design;
    [this.design, this.masters] = [design, masters];
    this.count = routing?.nets.length ?? nets.first.length - 1;
    this.terminals = Array.from({ length: this.count }, () => []);
    this.supplies = routing?.nets.map(({ supply }) => supply) ?? [];
    for (const { stack } of masters) this.firstTerminal.push(this.firstTerminal.at(-1)! + stack.nets.length);
    this.netOfTerminal = new Int32Array(this.firstTerminal.at(-1)!).map((_, terminal) => this.count + terminal);

    const netOfPin = new Map<string, number>();
    for (let net = 0; net + 1 < nets.first.length; net++) {
      // Such an entry of NETS only repeats the LEF's word.
      if (this.nameOf(net) === 'MUSTJOIN') continue;
      for (let i = nets.first[net]; i < nets.first[net + 1]; i++) {
        const instance = nets.instance[i];
        if (instance < 0) continue;
        const pin = masters[instance].cell.pins[nets.pin[i]];
        const earlier = remember(netOfPin, `${instance} ${nets.pin[i]}`, () => net);
        if (earlier !== net)
          this.clashes.push({ instance, nets: [earlier, net], cause: `Pin ${pin.name} is on two nets` });
        this.connect(net, instance, pin);
      }
    }
    this.connectPartners();
    this.connectSpecialPins();
  }

  netOf(terminal: number): number {
    return this.netOfTerminal[terminal];
  }

  terminalsOf(instance: number, pin: Pin): number[] {
    const own = remember(this.parts, pin, () => this.masters[instance].netsOf(pin));
    return own.map((net) => this.firstTerminal[instance] + net);
  }

  supplyOf(net: number): Supply | undefined {
    return net === ANY.power ? 'power' : net === ANY.ground ? 'ground' : this.supplies[net];
  }

  /** A special net that says nothing of its use is taken for the supply whose pins it meets first. */
  mayTouch(a: number, b: number): boolean {
    const [any, other] = a < b ? [a, b] : [b, a];
    if (a === b || any >= 0 || any === NO_NET) return a === b;
    const net = this.design.routing?.nets[other];
    if (net && !net.isSignal && net.wires.some(({ special }) => special)) this.supplies[other] ??= this.supplyOf(any);
    return this.supplyOf(other) === this.supplyOf(any);
  }

  /** Undefined unless it is one of the design's. */
  nameOf(net: number): string | undefined {
    return net >= 0 ? this.design.routing?.nets[net]?.name : undefined;
  }

  isRail(instance: number, terminal: number): boolean {
    return this.masters[instance].stack.nets[terminal - this.firstTerminal[instance]].supply !== undefined;
  }

  /** What a message calls a terminal. */
  describe(instance: number, terminal: number): string {
    const [pin] = this.masters[instance].stack.nets[terminal - this.firstTerminal[instance]].pins;
    return `${pin ? `pin ${pin.name}` : 'an obstruction'} of ${this.design.instances[instance].name}`;
  }

  private connect(net: number, instance: number, pin: Pin): void {
    const terminals = this.terminalsOf(instance, pin);
    if (pin.use !== 'signal' && terminals.length > 0 && (this.supplies[net] ??= pin.use) !== pin.use)
      this.clashes.push({
        instance,
        nets: [net],
        cause: `A ${this.supplies[net]} net has the ${pin.use} pin ${pin.name}`,
      });
    for (const terminal of terminals) {
      if (this.netOfTerminal[terminal] < this.count) continue;
      this.netOfTerminal[terminal] = net;
      this.terminals[net].push(terminal);
    }
  }

  /** A pin that must join another is on that one's net, whichever of the two the netlist names. */
  private connectPartners(): void {
    this.masters.forEach(({ cell: { pins } }, instance) => {
      for (const pin of pins) {
        const pair = pin.mustJoin === undefined ? [] : [pin, ...pins.filter(({ name }) => name === pin.mustJoin)];
        const net = pair
          .flatMap((each) => this.terminalsOf(instance, each).map((terminal) => this.netOf(terminal)))
          .find((own) => own < this.count);
        if (net !== undefined) for (const each of pair) this.connect(net, instance, each);
      }
    });
  }

  /** A net that names an instance goes before one that names all, and that before one with the pin's own name. */
  private connectSpecialPins(): void {
    const nets = this.design.routing?.nets ?? [];
    const byName = new Map(nets.map(({ name }, net) => [name, net]));
    const named = new Map<string, number>();
    nets.forEach(({ specialPins }, net) => {
      for (const { pin, instance = '*' } of specialPins) named.set(`${instance} ${pin}`, net);
    });
    const namesInstances = nets.some(({ specialPins }) => specialPins.some(({ instance }) => instance));
    this.masters.forEach(({ cell, stack }, instance) => {
      for (const pin of cell.pins) {
        const own = namesInstances ? named.get(`${this.design.instances[instance].name} ${pin.name}`) : undefined;
        const net = own ?? named.get(`* ${pin.name}`) ?? (pin.use === 'signal' ? undefined : byName.get(pin.name));
        if (net !== undefined) this.connect(net, instance, pin);
      }
      stack.nets.forEach(({ supply }, net) => {
        const terminal = this.firstTerminal[instance] + net;
        if (supply && this.netOfTerminal[terminal] >= this.count) this.netOfTerminal[terminal] = ANY[supply];
      });
    });
  }
}
