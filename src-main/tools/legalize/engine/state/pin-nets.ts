// Which net each pin of an instance is on, and whether that net's wiring may be removed.
import { remember } from '../../../../base/collections.ts';
import type { Supply } from '../../../../db/cell.ts';
import { hasSignalWiring } from '../../../../db/routing.ts';
import type { LegalizeInput } from '../input.ts';
import type { Hpwl } from './hpwl.ts';
import type { PlacedInstance } from './instance.ts';

export class PinNets {
  /** By net: as its USE says, or else as the pins that it connects do. */
  readonly supplies: (Supply | undefined)[];
  private readonly input: LegalizeInput;
  private readonly hpwl: Hpwl;
  /** By net: whether it has FIXED or special wiring, which a router would not put back. */
  private readonly held: boolean[];
  private readonly routed: boolean[];
  private readonly members: Int32Array[] = [];
  /** The nets that SPECIALNETS connects, by instance name and then by pin name. The key undefined stands for "*". */
  private readonly special = new Map<string | undefined, Map<string, number>>();

  constructor(input: LegalizeInput, hpwl: Hpwl) {
    this.input = input;
    this.hpwl = hpwl;
    const nets = input.design.routing?.nets ?? [];
    const pins = input.masters.flatMap(({ cell }) => cell.pins);
    const uses = new Map(pins.flatMap(({ name, use }) => (use === 'signal' ? [] : [[name, use]])));
    this.supplies = nets.map(({ supply, specialPins, name }) => supply ?? uses.get(specialPins.at(0)?.pin ?? name));
    this.held = nets.map((net) => net.fixed || [net.wires, net.vias].some((all) => all.some((one) => one.special)));
    this.routed = nets.map(hasSignalWiring);
    nets.forEach(({ specialPins }, net) => {
      for (const { instance, pin } of specialPins) remember(this.special, instance, () => new Map()).set(pin, net);
    });
  }

  /** The net of each pin. */
  of({ index, original }: Pick<PlacedInstance, 'index' | 'original'>): (number | undefined)[] {
    const [own, every] = [this.special.get(original.name), this.special.get(undefined)];
    const nets = this.input.masters[original.master].cell.pins.map((pin) => own?.get(pin.name) ?? every?.get(pin.name));
    for (const [pin, net] of this.hpwl.terminalsOf(index)) nets[pin] = net;
    return nets;
  }

  /** The instances on a net of NETS. */
  instancesOn(net: number): Int32Array {
    const { first, instance } = this.input.design.nets;
    return (this.members[net] ??= instance.subarray(first[net] ?? 0, first[net + 1] ?? 0).filter((i) => i >= 0));
  }

  isRouted(net: number): boolean {
    return this.routed[net] ?? false;
  }

  isRemovable(net: number): boolean {
    return !this.held[net];
  }

  /** Whether a signal pin of an instance is on wiring that must stay, so that a move would disconnect it. */
  holds(instance: PlacedInstance): boolean {
    const { master, unplaced, prewired } = instance.original;
    const { pins } = this.input.masters[master].cell;
    const isHeld = (net: number | undefined, pin: number): boolean =>
      net !== undefined && this.held[net] && pins[pin].use === 'signal' && (this.routed[net] || !this.supplies[net]);
    return !unplaced && (!!prewired || this.of(instance).some(isHeld));
  }
}
