// The COMPONENTS of a DEF, and its GROUPS of them.
import { remember } from '../../base/collections.ts';
import type { Instance } from '../../db/design.ts';
import type { Interval } from '../../geometry/rect.ts';
import type { Parsing } from './def.ts';
import { readRegionIndex } from './floorplan.ts';
import { WildcardSearch } from './names.ts';
import { passOption, PLACEMENT_STATES, PROPERTIES } from './options.ts';
import type { Carried } from './options.ts';

const INTERPRETED = [...PLACEMENT_STATES, 'REGION', 'HALO', 'MASKSHIFT'];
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

/** The wildcards of GROUPS may compare this many characters for each byte of the file. */
const MAX_WILDCARD_WORK = 100;

export function readComponent(parsing: Parsing, start: number): void {
  const { scanner, def, masters } = parsing;
  if (parsing.search) scanner.fail('a component comes after GROUPS, whose wildcards would miss it.');
  const name = scanner.name();
  const masterStart = scanner.start;
  const masterName = scanner.name();
  const masterEnd = scanner.previousEnd;
  // All instances get the same fields, which keeps the engines' loops over them quick.
  const instance: Instance = {
    name,
    master: masters.get(masterName) ?? remember(masters, masterName, () => def.masters.push(masterName) - 1),
    x: 0,
    y: 0,
    orientation: 'N',
    fixed: false,
    region: undefined,
    halo: undefined,
    shifts: undefined,
    prewired: false,
  };
  const placement = readComponentOptions(parsing, instance);
  scanner.expect(';');
  if (!parsing.instances.add(name, def.instances.length)) def.repeated ??= def.instances.length;
  def.instances.push(instance);
  def.componentSpans.push(start, scanner.previousEnd, masterStart, masterEnd, placement[0], placement[1]);
}

/** Gives the span of its placement, or the one that a placement would replace. */
function readComponentOptions(parsing: Parsing, instance: Instance): Interval {
  const { scanner } = parsing;
  let placement: Interval | undefined;
  let vacant: Interval | undefined;
  while (!scanner.is(';')) {
    const from = scanner.previousEnd;
    scanner.expect('+');
    const state = scanner.acceptAny(PLACEMENT_STATES);
    if (state) {
      if (placement) scanner.fail(`component ${instance.name} is placed twice.`);
      const { start } = scanner;
      [instance.x, instance.y] = scanner.point();
      instance.orientation = scanner.orientation();
      instance.fixed = state !== 'PLACED';
      placement = [start, scanner.previousEnd];
    } else if (scanner.accept('REGION')) instance.region = readRegionIndex(parsing);
    else if (scanner.accept('MASKSHIFT')) readMaskShift(parsing, instance, from);
    else if (scanner.accept('HALO')) readHalo(parsing, instance);
    else {
      const isUnplaced = scanner.is('UNPLACED');
      passOption(scanner, CARRIED, INTERPRETED);
      if (isUnplaced) vacant = [from, scanner.previousEnd];
    }
  }
  if (!placement) instance.unplaced = true;
  return placement ?? vacant ?? [scanner.previousEnd, scanner.previousEnd];
}

/** A soft halo binds only a global placer. */
function readHalo({ scanner }: Parsing, instance: Instance): void {
  const isSoft = scanner.accept('SOFT');
  const halo = [scanner.size(), scanner.size(), scanner.size(), scanner.size()] as const;
  if (!isSoft) instance.halo = halo;
}

function readMaskShift({ scanner, def }: Parsing, instance: Instance, from: number): void {
  const layers = def.shiftLayers?.layers ?? [];
  const written = scanner.name();
  const digits = written.replace(/^0+(?=.)/, '').padStart(layers.length, '0');
  if (instance.shifts || digits.length > layers.length || !/^[0-9a-f]+$/i.test(digits)) {
    const cause = `${instance.name} may have one MASKSHIFT, with one digit for each layer of COMPONENTMASKSHIFT.`;
    scanner.fail(cause, undefined, scanner.previousEnd);
  }
  instance.shifts = layers.map((layer, i) => ({ layer, digit: parseInt(digits[i], 16) })).filter(({ digit }) => digit);
  def.shifts.push({ instance: def.instances.length, digits, span: [from, scanner.previousEnd] });
}

export function readGroup(parsing: Parsing): void {
  const { scanner, def } = parsing;
  const group = scanner.name();
  const members = new Set<number>();
  while (!scanner.atOptionEnd) {
    if (scanner.is('-')) scanner.skipInside();
    const span: Interval = [scanner.previousEnd, scanner.end];
    const name = scanner.name();
    const instance = parsing.instances.get(name);
    if (instance !== undefined) def.members.push({ instance, span });
    const found = instance === undefined ? instancesMatching(parsing, name) : [instance];
    if (found.length === 0) def.notes.push(`In group ${group}, "${name}" names no component.`);
    for (const member of found) members.add(member);
  }
  let region: number | undefined;
  while (scanner.accept('+')) {
    if (scanner.accept('REGION')) region = readRegionIndex(parsing);
    else passOption(scanner, CARRIED_IN_GROUPS, ['REGION']);
  }
  scanner.expect(';');
  if (region !== undefined) for (const member of members) def.instances[member].region = region;
}

function instancesMatching(parsing: Parsing, wildcard: string): number[] {
  const { scanner, def } = parsing;
  const search = (parsing.search ??= new WildcardSearch(def.instances.map(({ name }) => name)));
  const mostWork = MAX_WILDCARD_WORK * def.bytes.length;
  const found = search.find(wildcard, mostWork);
  if (search.work <= mostWork) return found;
  const cause = `the wildcards of GROUPS need more than ${MAX_WILDCARD_WORK} comparisons for each byte of the file, which is the limit.`;
  return scanner.fail(cause, 'Start each with the letters that its names share.', scanner.previousEnd);
}
