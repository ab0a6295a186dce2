// What the PINS, NETS and SPECIALNETS of a DEF connect. Their shapes are left to a second pass.
import { remember } from '../../base/collections.ts';
import type { Point } from '../../geometry/rect.ts';
import { OWNERS } from './def.ts';
import type { DefFile } from './def.ts';
import type { Names } from './names.ts';
import { atWiring, passNetOption } from './net-options.ts';
import type { Scanner } from './scanner.ts';

const SUPPLIES = ['power', 'ground'] as const;

/** Reads each "( owner pin )". `from` is the end of the word before it. */
function readConnections(
  scanner: Scanner,
  connect: (owner: string, pin: string, from: number, start: number) => void,
): void {
  while (scanner.is('(')) {
    const { previousEnd, start } = scanner;
    scanner.skip();
    const owner = scanner.name();
    const pin = scanner.name();
    if (scanner.accept('+')) scanner.expect('SYNTHESIZED');
    scanner.expect(')');
    connect(owner, pin, previousEnd, start);
  }
}

export class NetReader {
  private readonly scanner: Scanner;
  private readonly def: DefFile;
  private readonly instances: Names<number>;
  private readonly pins = new Map<string, number>();

  constructor(scanner: Scanner, def: DefFile, instances: Names<number>) {
    this.scanner = scanner;
    this.def = def;
    this.instances = instances;
  }

  /** Of a pin with several ports, the first that is placed counts. */
  port(): void {
    const { scanner } = this;
    const name = scanner.name();
    let point: Point | undefined;
    let net: string | undefined;
    while (scanner.accept('+')) {
      if (scanner.accept('PLACED') || scanner.accept('FIXED') || scanner.accept('COVER')) point ??= scanner.point();
      else if (scanner.accept('NET')) net = scanner.name();
      this.skipOption();
    }
    scanner.expect(';');
    this.def.ports.add(name, { point, net });
  }

  net(): void {
    const { scanner, def } = this;
    const net = def.netNames.push(scanner.name()) - 1;
    readConnections(scanner, this.connect);
    while (!scanner.accept(';')) {
      const from = scanner.previousEnd;
      scanner.expect('+');
      if (atWiring(scanner)) this.wiring(net, from, false);
      else if (scanner.accept('SUBNET')) this.subnet(net);
      else passNetOption(scanner);
    }
    def.connections.first.push(def.connections.pin.length);
  }

  specialNet(): void {
    const { scanner, def } = this;
    const special: DefFile['specialNets'][number] = { name: scanner.name(), pins: [], end: 0 };
    const net = def.specialNets.push(special) - 1;
    readConnections(scanner, (owner, pin, from) => {
      const instance = this.instances.get(owner);
      if (owner === '*') special.pins.push({ pin });
      if (instance === undefined) return;
      special.pins.push({ pin, instance: def.instances[instance].name });
      def.supplies.push({ instance, pin, net, place: [from, scanner.previousEnd] });
    });
    while (scanner.accept('+')) {
      if (scanner.accept('USE')) {
        special.supply = SUPPLIES.find((supply) => scanner.is(supply.toUpperCase()));
        special.isSignal = !special.supply;
      }
      this.skipOption();
    }
    special.end = scanner.previousEnd;
    scanner.expect(';');
  }

  private skipOption(): void {
    if (this.scanner.accept('BEGINEXT')) this.scanner.skipPast('ENDEXT');
    else this.scanner.skipOption();
  }

  private readonly connect = (owner: string, pin: string, _: number, start: number): void => {
    const { connections } = this.def;
    const instance = owner === '*' ? OWNERS.everyInstance : this.instances.get(owner);
    if (instance === undefined && owner.toUpperCase() === 'VPIN') return;
    connections.owner.push(instance ?? (owner.toUpperCase() === 'PIN' ? OWNERS.port : OWNERS.unknown));
    connections.pin.push(this.pins.get(pin) ?? remember(this.pins, pin, () => connections.pinNames.push(pin) - 1));
    connections.start.push(start);
  };

  /** A subnet's pins are its net's, and stay when its wiring is dropped. */
  private subnet(net: number): void {
    const { scanner } = this;
    scanner.name();
    readConnections(scanner, this.connect);
    while (!scanner.atOptionEnd) {
      if (atWiring(scanner)) this.wiring(net, scanner.previousEnd, true);
      else scanner.skipInside();
    }
  }

  /** Notes the layers that have a wire, which takes two points; one point alone holds a via. */
  private wiring(net: number, from: number, inSubnet: boolean): void {
    const { scanner, def } = this;
    if (scanner.is('FIXED') || scanner.is('COVER')) def.fixedNets.add(net);
    scanner.skip();
    do {
      const layer = scanner.name();
      let points = 0;
      for (; !scanner.atOptionEnd && !scanner.is('NEW') && !(inSubnet && atWiring(scanner)); scanner.skipInside())
        if (scanner.is('(')) points++;
      if (points > 1) remember(def.netsOnLayer, layer, () => new Set()).add(net);
    } while (scanner.accept('NEW'));
    def.wiring.push(net, from, scanner.previousEnd);
  }
}
