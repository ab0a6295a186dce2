// The COMPONENTS of a DEF, and its GROUPS of them.
import { remember } from '../../base/collections.ts';
import { count } from '../../base/text.ts';
import type { Instance } from '../../db/design.ts';
import type { Interval } from '../../geometry/rect.ts';
import type { DefFile } from './def.ts';
import type { RegionReader } from './floorplan.ts';
import { Names, PatternSearch } from './names.ts';
import { passOption, PROPERTIES } from './options.ts';
import type { Carried } from './options.ts';
import type { Scanner } from './scanner.ts';

const INTERPRETED = ['PLACED', 'FIXED', 'COVER', 'REGION', 'HALO', 'MASKSHIFT'];
const CARRIED: Carried = {
  ...PROPERTIES,
  SOURCE: 1,
  WEIGHT: 1,
  EEQMASTER: 1,
  ROUTEHALO: 3,
  GENERATE: 'words',
  FOREIGN: 'points',
  UNPLACED: 'points',
};
const CARRIED_IN_GROUPS: Carried = { ...PROPERTIES, SOFT: 'words' };

/** The patterns of GROUPS may compare this many characters for each byte of the file. */
const MAX_PATTERN_WORK = 100;

export class ComponentReader {
  readonly names = new Names<number>();
  private readonly scanner: Scanner;
  private readonly def: DefFile;
  private readonly regions: RegionReader;
  private readonly masters: Map<string, number>;
  private search: PatternSearch | undefined;

  constructor(scanner: Scanner, def: DefFile, regions: RegionReader) {
    this.scanner = scanner;
    this.def = def;
    this.regions = regions;
    this.masters = new Map(def.masters.map((name, i) => [name, i]));
  }

  component(start: number): void {
    const { scanner, def } = this;
    const index = def.instances.length;
    if (this.search) scanner.fail('a component comes after GROUPS, whose patterns would miss it.');
    const name = scanner.name();
    const masterAt = scanner.start;
    const masterName = scanner.name();
    const masterEnd = scanner.previousEnd;
    const instance: Instance = {
      name,
      master:
        this.masters.get(masterName) ?? remember(this.masters, masterName, () => def.masters.push(masterName) - 1),
      x: 0,
      y: 0,
      orientation: 'N',
      fixed: false,
      region: undefined,
      halo: undefined,
      shifts: undefined,
      prewired: false,
    };
    let [placeAt, placeEnd] = [0, 0];
    let last = masterEnd;
    let vacant: Interval | undefined;
    while (!scanner.accept(';')) {
      const optionAt = scanner.previousEnd;
      scanner.expect('+');
      const isMovable = scanner.accept('PLACED');
      if (isMovable || scanner.accept('FIXED') || scanner.accept('COVER')) {
        if (placeAt > 0) scanner.fail(`component ${name} is placed twice.`);
        placeAt = scanner.start;
        [instance.x, instance.y] = scanner.point();
        instance.orientation = scanner.orientation();
        instance.fixed = !isMovable;
        placeEnd = scanner.previousEnd;
      } else if (scanner.accept('REGION')) instance.region = this.regions.reference();
      else if (scanner.accept('MASKSHIFT')) this.maskShift(instance, optionAt);
      else if (scanner.accept('HALO')) this.halo(instance);
      else {
        const isUnplaced = scanner.is('UNPLACED');
        passOption(scanner, CARRIED, INTERPRETED);
        if (isUnplaced) vacant = [optionAt, scanner.previousEnd];
      }
      last = scanner.previousEnd;
    }
    if (placeAt === 0) [instance.unplaced, [placeAt, placeEnd]] = [true, vacant ?? [last, last]];
    if (!this.names.add(name, index)) def.repeated ??= index;
    def.instances.push(instance);
    def.componentPlaces.push(start, scanner.previousEnd, masterAt, masterEnd, placeAt, placeEnd);
  }

  group(): void {
    const { scanner, def } = this;
    const group = scanner.name();
    const members = new Set<number>();
    while (!scanner.atOptionEnd) {
      if (scanner.is('-')) scanner.skipInside();
      const place: Interval = [scanner.previousEnd, scanner.end];
      const pattern = scanner.name();
      const instance = this.names.get(pattern);
      if (instance !== undefined) def.members.push({ instance, place });
      const found = instance === undefined ? this.matching(pattern, place[1]) : [instance];
      if (found.length === 0) def.notes.push(`In group ${group}, "${pattern}" names no component.`);
      for (const member of found) members.add(member);
    }
    let region: number | undefined;
    while (scanner.accept('+')) {
      if (scanner.accept('REGION')) region = this.regions.reference();
      else passOption(scanner, CARRIED_IN_GROUPS, ['REGION']);
    }
    scanner.expect(';');
    if (region !== undefined) for (const member of members) def.instances[member].region = region;
  }

  private matching(pattern: string, position: number): number[] {
    const { instances, bytes } = this.def;
    this.search ??= new PatternSearch(instances.map(({ name }) => name));
    const mostWork = MAX_PATTERN_WORK * bytes.length;
    const found = this.search.find(pattern, mostWork);
    if (this.search.work > mostWork) {
      const cause = `the patterns of GROUPS need more than ${count(MAX_PATTERN_WORK)} comparisons for each byte of the file, which is the limit.`;
      this.scanner.fail(cause, 'Start each pattern with the letters that its names share.', position);
    }
    return found;
  }

  /** A soft halo binds only a global placer. */
  private halo(instance: Instance): void {
    const { scanner } = this;
    const isSoft = scanner.accept('SOFT');
    const halo = [scanner.size(), scanner.size(), scanner.size(), scanner.size()] as const;
    if (!isSoft) instance.halo = halo;
  }

  private maskShift(instance: Instance, start: number): void {
    const { scanner, def } = this;
    const layers = def.shiftLayers?.layers ?? [];
    const digits = scanner
      .name()
      .replace(/^0+(?=.)/, '')
      .padStart(layers.length, '0');
    if (instance.shifts || digits.length > layers.length || !/^[0-9a-f]+$/i.test(digits)) {
      const cause = `${instance.name} may have one MASKSHIFT, with one digit for each layer of COMPONENTMASKSHIFT.`;
      scanner.fail(cause, undefined, scanner.previousEnd);
    }
    instance.shifts = layers
      .map((layer, i) => ({ layer, digit: parseInt(digits[i], 16) }))
      .filter(({ digit }) => digit > 0);
    def.shifts.push({ instance: def.instances.length, digits, place: [start, scanner.previousEnd] });
  }
}
