// What a DEF itself draws on some layers: its wiring, pins and fills. It is a second pass, after `parseDef`.
import { once, remember } from '../../base/collections.ts';
import { count, listOf, plural } from '../../base/text.ts';
import { onLayer, rectsOf } from '../../db/cell.ts';
import type { Shape } from '../../db/cell.ts';
import type { Technology } from '../../db/technology.ts';
import { overlapFinder } from '../../geometry/rect-index.ts';
import { subtract } from '../../geometry/region.ts';
import { compose, IDENTITY, ORIENTATIONS, shift } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';
import { copiesIn, ONCE } from '../repetition.ts';
import { acceptArea, readCorners } from './area.ts';
import type { DefFile } from './def.ts';
import { passOption, PLACEMENT_STATES, PROPERTIES, readShapeOptions, shapeMask } from './options.ts';
import type { Carried } from './options.ts';
import { errorAt, Scanner } from './scanner.ts';
import { readViaDefinition, readWireRule, ShapeReader, styleOf } from './shape-reader.ts';
import type { PlacedShapes, WiringCollector } from './shape-reader.ts';
import { readNetWiring, readSpecialWiring, readViasAtPoints } from './wiring.ts';

const MAX_RECTS = 10_000_000;
const ANTENNA_VALUES = [
  ...['PARTIALMETALAREA', 'PARTIALMETALSIDEAREA', 'PARTIALCUTAREA', 'DIFFAREA', 'GATEAREA'],
  ...['MAXAREACAR', 'MAXSIDEAREACAR', 'MAXCUTCAR'],
];
const CARRIED_IN_PINS: Carried = {
  ...PROPERTIES,
  ...{ NET: 1, SPECIAL: 0, DIRECTION: 'words', USE: 1, NETEXPR: 1, SUPPLYSENSITIVITY: 1, GROUNDSENSITIVITY: 1 },
  ...Object.fromEntries(ANTENNA_VALUES.map((value) => [`ANTENNAPIN${value}`, 'words'])),
  ANTENNAMODEL: 1,
  UNPLACED: 'points',
};

/** The item of a section that draws something. Only a pin has its name here. */
export interface SectionItem {
  section: string;
  index: number;
  name: string;
}

/** Hands all that is on the chosen layers to `take`. Gives notes on what the file has on them that is left out. */
export function readShapes(
  def: DefFile,
  technology: Technology,
  layers: readonly string[],
  take: (placed: PlacedShapes, item: SectionItem) => void,
  stated?: WiringCollector,
): string[] {
  const scanner: Scanner = new Scanner(def);
  let item: SectionItem;
  const reader = new ShapeReader(scanner, technology, layers, (placed) =>
    item.section === 'SLOTS' ? slots.push(...placed.shapes) : take(slotted(placed), item),
  );
  reader.stated = stated;
  const ownVias = new Map<string, string>();
  const unplaced: string[] = [];
  const slots: Shape[] = [];
  const slotted = slotCutter(slots);
  // Definitions come first, wherever the file has them.
  const readers: Record<string, (start: number) => void> = {
    VIAS: (start) => {
      const name = scanner.name();
      const refuse = (cause: string, remedy?: string): never => scanner.fail(`via ${name} ${cause}.`, remedy, start);
      const via = readViaDefinition(reader, refuse);
      if (remember(ownVias, name, () => JSON.stringify(via)) !== JSON.stringify(via))
        refuse('is defined twice, and the two differ', 'Rename or remove one of them.');
      reader.viaDefinitions.set(name, via);
    },
    STYLES: () => {
      scanner.expect('STYLE');
      reader.styles.set(scanner.count(), styleOf(readCorners(scanner, 2)));
      scanner.expect(';');
    },
    NONDEFAULTRULES: () => reader.rules.set(scanner.name(), readWireRule(reader)),
    SLOTS: () => readFill(reader),
    PINS: (start) => {
      item.name = scanner.name();
      if (!readPin(reader, start)) unplaced.push(item.name);
    },
    FILLS: () => readFill(reader),
    SPECIALNETS: () => readSpecialWiring(reader),
    NETS: () => readNetWiring(reader),
  };
  for (const [section, readItem] of Object.entries(readers)) {
    let index = 0;
    for (const statement of def.statements.filter(({ keyword }) => keyword === section)) {
      scanner.seek(statement.start);
      scanner.inside = scanner.keyword();
      scanner.section((start) => {
        item = { section, index: index++, name: '' };
        readItem(start);
      });
    }
  }
  stated?.finish(reader, [...ownVias.keys()]);
  return unplaced.length > 0
    ? [`Left out, since they are not placed: the shapes of ${plural(unplaced.length, 'pin')}, ${listOf(unplaced)}.`]
    : [];
}

export const rectCount = ({ shapes, repetition = ONCE }: PlacedShapes): number =>
  shapes.reduce((total, { rects }) => total + rects.length, 0) * copiesIn(repetition);

/** A function that adds to a count of rectangles and gives it, or refuses the file. `subject` is what has them. */
export function rectCounter(def: DefFile, subject: string): (rects: number, position: number) => number {
  let total = 0;
  return (rects, position) => {
    if ((total += rects) <= MAX_RECTS) return total;
    const cause = `${subject} has more than ${count(MAX_RECTS)} shapes, which is the limit.`;
    throw errorAt(def, position, cause, 'Give a part of the design.');
  };
}

/** A function that cuts the slots out of a wire. All of them are known by its first call. */
function slotCutter(slots: readonly Shape[]): (placed: PlacedShapes) => PlacedShapes {
  const finder = once(() => overlapFinder(slots));
  return (placed) => {
    if (slots.length === 0 || placed.transform) return placed;
    const shapes = placed.shapes.map((shape): Shape => {
      const own = onLayer(finder()(shape.rects), shape.layer);
      const isSlanted = own.some(({ slanted }) => slanted);
      if (own.length === 0 || shape.slanted) return shape;
      return isSlanted ? { ...shape, slanted: true } : { ...shape, rects: subtract(shape.rects, rectsOf(own)) };
    });
    return { ...placed, shapes };
  };
}

/** Each port has its shapes about its own place. Gives false if some that are wanted have no place. */
function readPin(reader: ShapeReader, position: number): boolean {
  const { scanner } = reader;
  const ports: { figures: { shapes: readonly Shape[]; at: Transform }[]; place?: Transform }[] = [{ figures: [] }];
  while (scanner.accept('+')) {
    const port = ports.at(-1)!;
    const isRect = scanner.accept('LAYER');
    if (isRect || scanner.accept('POLYGON')) port.figures.push({ shapes: [reader.readShape(isRect)], at: IDENTITY });
    else if (scanner.accept('VIA')) {
      const { start } = scanner;
      const { shapes } = reader.via(scanner.name(), readShapeOptions(scanner), start);
      port.figures.push({ shapes, at: shift(...scanner.point()) });
    } else if (scanner.acceptAny(PLACEMENT_STATES)) {
      if (port.place) scanner.fail('a port of this pin is placed twice.', 'Start each port with "+ PORT".');
      port.place = compose(shift(...scanner.point()), ORIENTATIONS[scanner.orientation()]);
    } else if (scanner.accept('PORT')) ports.push({ figures: [] });
    else passOption(scanner, CARRIED_IN_PINS, [...PLACEMENT_STATES, 'PORT', 'LAYER', 'POLYGON', 'VIA']);
  }
  scanner.expect(';');
  for (const { figures, place } of ports)
    if (place) for (const { shapes, at } of figures) reader.add({ shapes, position, transform: compose(place, at) });
  return ports.every(({ figures, place }) => place ?? !figures.some(({ shapes }) => reader.wants(shapes[0]?.layer)));
}

function readFill(reader: ShapeReader): void {
  const { scanner } = reader;
  if (scanner.accept('VIA')) readViasAtPoints(reader);
  else {
    scanner.expect('LAYER');
    const [layer, mask] = [reader.readLayer(), shapeMask(scanner, readShapeOptions(scanner))];
    for (let position = scanner.start, area; (area = acceptArea(scanner)); position = scanner.start)
      reader.add({ shapes: [{ layer, mask, ...area }], position });
  }
  scanner.expect(';');
}
