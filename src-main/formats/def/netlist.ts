// The COMPONENTS, PINS and nets of a DEF.
import type { Cell } from '../../model/cell.ts';
import { remember } from '../../model/collections.ts';
import type { Instance } from '../../model/design.ts';
import type { Interval, Point } from '../../model/geometry.ts';
import { closestWord, count, listOf, plural } from '../../model/text.ts';
import type { Def } from './def.ts';
import { readOrientation, readRegionName } from './floorplan.ts';
import type { Scanner } from './scanner.ts';

/** Tools differ on whether they escape the brackets in a name. */
const plain = (name: string): string => (name.includes('\\') ? name.replaceAll('\\', '') : name);

/** SOFT is what is left of a soft halo. */
const OTHER_OPTIONS = [
  'SOURCE',
  'UNPLACED',
  'WEIGHT',
  'PROPERTY',
  'EEQMASTER',
  'ROUTEHALO',
  'GENERATE',
  'FOREIGN',
  'SOFT',
];

export class NetlistReader {
  private readonly scanner: Scanner;
  private readonly def: Def;
  private readonly cells: readonly Cell[];
  private readonly masters: Map<string, number>;
  private readonly pins: Map<string, number>[];
  private readonly instances = new Map<string, number>();
  private readonly unescaped = new Map<string, number>();
  /** -1 for a port that is not placed. */
  private readonly ports = new Map<string, number>();
  private readonly unplaced: number[] = [];
  private readonly undeclared: string[] = [];
  private readonly terminals = { first: [0], instance: [] as number[], pin: [] as number[] };
  private specialNets = 0;

  constructor(scanner: Scanner, def: Def, cells: readonly Cell[]) {
    this.scanner = scanner;
    this.def = def;
    this.cells = cells;
    this.masters = new Map(cells.map(({ name }, i) => [name, i]));
    this.pins = cells.map((cell) => new Map(cell.pins.map(({ name }, i) => [plain(name), i])));
  }

  instanceNamed(name: string): number | undefined {
    return this.instances.get(name) ?? this.unescaped.get(name) ?? this.instances.get(plain(name));
  }

  component(start: number): void {
    const scanner: Scanner = this.scanner;
    const { instances } = this.def.design;
    const name = scanner.name();
    if (this.instances.has(name))
      scanner.fail(`component ${name} is listed twice.`, 'Rename or remove one of the two.', start);
    const masterAt = scanner.start;
    const masterName = scanner.name();
    const masterEnd = scanner.previousEnd;
    const master = this.masters.get(masterName);
    if (master === undefined) {
      const meant = closestWord(masterName, this.masters.keys());
      const remedy = `Add the LEF that has it to --lef${meant ? `; the nearest name in those given is ${meant}` : ''}.`;
      scanner.fail(`component ${name} is a ${masterName}, which no LEF file defines.`, remedy, start);
    }
    const instance: Instance = {
      name,
      master,
      x: 0,
      y: 0,
      orientation: 'N',
      fixed: false,
      region: undefined,
      halo: undefined,
      shifted: undefined,
      prewired: false,
    };
    let [placeAt, placeEnd] = [0, 0];
    while (!scanner.accept(';')) {
      const optionAt = scanner.previousEnd;
      scanner.expect('+');
      const placed = scanner.accept('PLACED');
      if (placed || scanner.accept('FIXED') || scanner.accept('COVER')) {
        placeAt = scanner.start;
        [instance.x, instance.y] = scanner.point();
        instance.orientation = readOrientation(scanner);
        instance.fixed = !placed;
        placeEnd = scanner.previousEnd;
      } else if (scanner.accept('REGION')) instance.region = readRegionName(scanner, this.def);
      else if (scanner.accept('MASKSHIFT')) this.maskShift(instance, optionAt);
      else if (scanner.accept('HALO') && !scanner.is('SOFT'))
        instance.halo = [scanner.length(), scanner.length(), scanner.length(), scanner.length()];
      else this.otherOption(name);
    }
    if (placeAt === 0) this.unplaced.push(start);
    this.instances.set(name, instances.length);
    if (name.includes('\\')) this.unescaped.set(plain(name), instances.length);
    instances.push(instance);
    this.def.components.push(start, scanner.previousEnd, masterAt, masterEnd, placeAt, placeEnd);
  }

  /** A misspelt option could be a constraint, which must not be lost in silence. */
  private otherOption(component: string): void {
    const { scanner } = this;
    if (!OTHER_OPTIONS.some((option) => scanner.is(option))) {
      const { start } = scanner;
      const word = scanner.keyword();
      const meant = closestWord(word, ['PLACED', 'FIXED', 'COVER', 'REGION', 'HALO', 'MASKSHIFT', ...OTHER_OPTIONS]);
      scanner.fail(
        `component ${component} has "+ ${word}", which is no DEF option.`,
        meant && `Did you mean ${meant}?`,
        start,
      );
    }
    scanner.skipOption();
  }

  private maskShift(instance: Instance, start: number): void {
    const layers = this.def.shiftLayers?.layers ?? [];
    const digits = this.scanner.name().padStart(layers.length, '0');
    if (digits.length > layers.length || !/^[0-9a-f]+$/i.test(digits)) {
      this.scanner.fail(
        `the MASKSHIFT of ${instance.name} needs one digit for each layer of COMPONENTMASKSHIFT.`,
        undefined,
        start,
      );
    }
    instance.shifted = layers.filter((_, i) => parseInt(digits[i], 16) % 2 === 1);
    this.def.shifts.push({ digits, place: [start, this.scanner.previousEnd] });
  }

  port(): void {
    const { scanner } = this;
    const name = plain(scanner.name());
    let point: Point | undefined;
    while (scanner.accept('+')) {
      if (!point && (scanner.accept('PLACED') || scanner.accept('FIXED') || scanner.accept('COVER')))
        point = scanner.point();
      scanner.skipOption();
    }
    scanner.expect(';');
    this.ports.set(name, point ? this.def.design.ports.push(point) - 1 : -1);
  }

  net(): void {
    const { scanner, terminals } = this;
    const net = terminals.first.length - 1;
    const name = scanner.name();
    this.def.netNames.push(name);
    this.connections((owner, pin, [start]) => this.connect(name, owner, plain(pin), start));
    terminals.first.push(terminals.pin.length);
    while (!scanner.accept(';')) {
      const start = scanner.previousEnd;
      scanner.expect('+');
      const isFixed = scanner.accept('FIXED') || scanner.accept('COVER');
      if (isFixed)
        for (const instance of terminals.instance.slice(terminals.first[net]))
          if (instance >= 0) this.def.design.instances[instance].prewired = true;
      if (isFixed || scanner.accept('ROUTED') || scanner.accept('NOSHIELD')) {
        this.wires(net);
        this.def.wiring.push(net, start, scanner.previousEnd);
      } else if (scanner.accept('SUBNET')) {
        scanner.skipOption();
        this.def.wiring.push(net, start, scanner.previousEnd);
      } else scanner.skipOption();
    }
  }

  specialNet(): void {
    const net = this.specialNets++;
    this.scanner.skip();
    this.connections((owner, pin, place) => {
      const instance = this.instanceNamed(owner);
      if (instance !== undefined) this.def.supplies.push({ instance, pin, net, place });
    });
    this.scanner.skipStatement();
  }

  private connections(connect: (owner: string, pin: string, place: Interval) => void): void {
    const { scanner } = this;
    for (let start = scanner.previousEnd; scanner.accept('('); start = scanner.previousEnd) {
      const owner = scanner.name();
      const pin = scanner.name();
      if (scanner.accept('+')) scanner.skip();
      scanner.expect(')');
      connect(owner, pin, [start, scanner.previousEnd]);
    }
  }

  private connect(net: string, owner: string, pinName: string, at: number): void {
    const { instances } = this.def.design;
    const add = (instance: number, pin: number | undefined): void => {
      if (pin === undefined || pin < 0) return;
      this.terminals.instance.push(instance);
      this.terminals.pin.push(pin);
    };
    if (owner === '*') return instances.forEach(({ master }, i) => add(i, this.pins[master].get(pinName)));
    const instance = this.instanceNamed(owner);
    if (instance === undefined && owner.toUpperCase() === 'PIN') {
      if (!this.ports.has(pinName)) this.undeclared.push(pinName);
      return add(-1, this.ports.get(pinName));
    }
    const position = this.scanner.bytes.indexOf('(', at);
    if (instance === undefined)
      this.scanner.fail(`net ${net} connects ${owner}, which is not in COMPONENTS.`, undefined, position);
    const { master } = instances[instance];
    const pin = this.pins[master].get(pinName);
    if (pin === undefined) {
      const remedy = 'Give the LEF that the design was made with.';
      this.scanner.fail(
        `net ${net} connects pin ${pinName} of ${owner}, but ${this.cells[master].name} has no such pin.`,
        remedy,
        position,
      );
    }
    add(instance, pin);
  }

  /** Notes the layers that have a wire, which takes two points; one point alone holds a via. */
  private wires(net: number): void {
    const { scanner } = this;
    do {
      const layer = scanner.name();
      let points = 0;
      for (; !scanner.atOptionEnd && !scanner.is('NEW'); scanner.skip()) if (scanner.is('(')) points++;
      if (points > 1) remember(this.def.netsOnLayer, layer, () => new Set()).add(net);
    } while (scanner.accept('NEW'));
  }

  finish(): void {
    const { def, terminals, unplaced, undeclared } = this;
    if (unplaced.length > 0) {
      const cause = `${count(unplaced.length)} of the ${plural(def.design.instances.length, 'component')} ${unplaced.length > 1 ? 'are' : 'is'} unplaced; this is the first.`;
      this.scanner.fail(cause, 'Place the design first: a global placement will do.', unplaced[0]);
    }
    if (undeclared.length > 0)
      def.notes.push(
        `Nets name ${plural(undeclared.length, 'port')} that PINS lacks, left out of the wirelength: ${listOf(undeclared)}.`,
      );
    def.design.nets = {
      first: Int32Array.from(terminals.first),
      instance: Int32Array.from(terminals.instance),
      pin: Int32Array.from(terminals.pin),
    };
  }
}
