// Which net each shape of a design belongs to.
import { remember } from '../../base/collections.ts';
import type { Pin, Supply } from '../../db/cell.ts';
import type { Design, Nets } from '../../db/design.ts';
import type { MasterLayout } from './masters.ts';

/** The net of a supply pin that the DEF does not connect: it belongs to whichever net of that supply reaches it. */
const ANY = { power: -1, ground: -2 } as const;
/** That of fill. */
export const NO_NET = -3;

/**
 * A *terminal* is one net of a master in one instance: a pin, an island of one, or an obstruction. Terminals are
 * numbered through all instances. The DEF's nets keep their indices, and a terminal on none gets a number after them.
 */
export class DesignNets {
  private readonly count: number;
  /** By instance, and then the number of all terminals. */
  readonly firstTerminal: number[] = [0];
  /** By net, the terminals that it is to reach. */
  readonly terminals: number[][];
  /** What the netlist itself shorts: a pin on two nets, or a net on both supplies. */
  readonly netlistShorts: { instance: number; nets: number[]; cause: string }[] = [];
  private readonly design: Design;
  private readonly masters: readonly MasterLayout[];
  private readonly netOfTerminal: Int32Array;
  private readonly supplies: (Supply | undefined)[];
  private readonly netsOfPin = new Map<Pin, number[]>();

  /** `masters` is by instance. */
  constructor(design: Design, masters: readonly MasterLayout[]) {
    const { nets, routing } = design;
    [this.design, this.masters] = [design, masters];
    this.count = routing?.nets.length ?? nets.first.length - 1;
    this.terminals = Array.from({ length: this.count }, () => []);
    this.supplies = routing?.nets.map(({ supply }) => supply) ?? [];
    for (const { stack } of masters) this.firstTerminal.push(this.firstTerminal.at(-1)! + stack.nets.length);
    this.netOfTerminal = new Int32Array(this.firstTerminal.at(-1)!).map((_, terminal) => this.count + terminal);
    this.connectNets(nets);
    this.connectMustJoins();
    this.connectSpecialPins();
  }

  netOf(terminal: number): number {
    return this.netOfTerminal[terminal];
  }

  terminalsOf(instance: number, pin: Pin): number[] {
    const own = remember(this.netsOfPin, pin, () =>
      this.masters[instance].stack.nets.flatMap(({ pins }, net) => (pins.includes(pin) ? net : [])),
    );
    return own.map((net) => this.firstTerminal[instance] + net);
  }

  supplyOf(net: number): Supply | undefined {
    return net === ANY.power ? 'power' : net === ANY.ground ? 'ground' : this.supplies[net];
  }

  /** Where two nets touch: a special net without a USE takes the supply of the first unconnected supply pin that it meets. */
  inferSupply(a: number, b: number): void {
    const [any, other] = a < b ? [a, b] : [b, a];
    const net = any < 0 ? this.design.routing?.nets[other] : undefined;
    if (net && !net.isSignal && !this.supplies[other] && net.wires.some(({ special }) => special))
      this.supplies[other] = this.supplyOf(any);
  }

  /** Two nets may touch only if one is an unconnected supply pin, and the other is of the same supply. */
  mayTouch(a: number, b: number): boolean {
    const any = Math.min(a, b);
    return a === b || (any < 0 && any !== NO_NET && this.supplyOf(a) === this.supplyOf(b));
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
      this.netlistShorts.push({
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

  private connectNets(nets: Nets): void {
    const firstPin = [0];
    for (const { cell } of this.masters) firstPin.push(firstPin.at(-1)! + cell.pins.length);
    const netOfPin = new Int32Array(firstPin.at(-1)!).fill(-1);
    for (let net = 0; net + 1 < nets.first.length; net++) {
      // Such an entry of NETS only repeats the LEF's MUSTJOIN.
      if (this.nameOf(net) === 'MUSTJOIN') continue;
      for (let i = nets.first[net]; i < nets.first[net + 1]; i++) {
        const instance = nets.instance[i];
        if (instance < 0) continue;
        const pin = this.masters[instance].cell.pins[nets.pin[i]];
        const slot = firstPin[instance] + nets.pin[i];
        if (netOfPin[slot] < 0) netOfPin[slot] = net;
        if (netOfPin[slot] !== net)
          this.netlistShorts.push({ instance, nets: [netOfPin[slot], net], cause: `Pin ${pin.name} is on two nets` });
        this.connect(net, instance, pin);
      }
    }
  }

  /** A pin that must join another is on that one's net, whichever of the two the netlist names. */
  private connectMustJoins(): void {
    this.masters.forEach(({ cell: { pins } }, instance) => {
      for (const pin of pins) {
        if (pin.mustJoin === undefined) continue;
        const pair = [pin, ...pins.filter(({ name }) => name === pin.mustJoin)];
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
    // By pin name, and then by instance name or "*".
    const named = new Map<string, Map<string, number>>();
    nets.forEach(({ specialPins }, net) => {
      for (const { pin, instance = '*' } of specialPins)
        remember(named, pin, () => new Map<string, number>()).set(instance, net);
    });
    this.masters.forEach(({ cell, stack }, instance) => {
      for (const pin of cell.pins) {
        const byInstance = named.get(pin.name);
        const listed = byInstance?.get(this.design.instances[instance].name) ?? byInstance?.get('*');
        const net = listed ?? (pin.use === 'signal' ? undefined : byName.get(pin.name));
        if (net !== undefined) this.connect(net, instance, pin);
      }
      stack.nets.forEach(({ supply }, net) => {
        const terminal = this.firstTerminal[instance] + net;
        if (supply && this.netOfTerminal[terminal] >= this.count) this.netOfTerminal[terminal] = ANY[supply];
      });
    });
  }
}
