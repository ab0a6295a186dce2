// What a DEF itself draws on some layers: its wiring, pins and fills. It is a second pass, after `parseDef`.
import { once } from '../../base/collections.ts';
import { listOf, plural } from '../../base/text.ts';
import { onLayer, rectsOf } from '../../db/cell.ts';
import type { Shape } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import { overlapFinder } from '../../geometry/rect-index.ts';
import { subtract } from '../../geometry/region.ts';
import { compose, IDENTITY, ORIENTATIONS, shift } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';
import { readArea, readCorners } from './area.ts';
import type { DefFile } from './def.ts';
import { Drawing } from './drawing.ts';
import type { Owner, Stamp } from './drawing.ts';
import { readShapeOptions, shapeMask } from './masks.ts';
import { passOption, PROPERTIES } from './options.ts';
import type { Carried } from './options.ts';
import { RoutingReader } from './routing.ts';
import { Scanner } from './scanner.ts';
import { readVia } from './vias.ts';
import { penOf } from './wire.ts';
import { lefWireRules, readWireRule } from './wire-rules.ts';

const PIN_STATES = ['PLACED', 'FIXED', 'COVER'];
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

/** Hands each stamp on the chosen layers to `take`. Gives notes on what the file has on them that is left out. */
export function readShapes(
  def: DefFile,
  { technology }: Pick<Library, 'technology'>,
  layers: readonly string[],
  take: (stamp: Stamp, owner: Owner) => void,
): string[] {
  const scanner: Scanner = new Scanner(def);
  let owner: Owner;
  const drawing = new Drawing(scanner, technology, layers, (stamp) =>
    owner.section === 'SLOTS' ? slots.push(...stamp.shapes) : take(slotted(stamp), owner),
  );
  const rules = lefWireRules(technology);
  const routing = new RoutingReader(scanner, drawing, rules);
  const ownVias = new Map<string, string>();
  const unplaced: string[] = [];
  const slots: Shape[] = [];
  const slotted = slotCutter(slots);
  // Definitions come first, wherever the file has them.
  const readers: Record<string, (start: number) => void> = {
    VIAS: (start) => {
      const name = scanner.name();
      const via = readVia(scanner, drawing, name, start);
      const text = JSON.stringify(via);
      if ((ownVias.get(name) ?? text) !== text)
        scanner.fail(`via ${name} is defined twice, and the two differ.`, 'Rename or remove one of them.', start);
      ownVias.set(name, text);
      drawing.viaDefinitions.set(name, via);
    },
    STYLES: () => {
      scanner.expect('STYLE');
      rules.pens.set(scanner.count(), penOf(readCorners(scanner, 2)));
      scanner.expect(';');
    },
    NONDEFAULTRULES: () => rules.named.set(scanner.name(), readWireRule(scanner, drawing)),
    SLOTS: () => readFill(scanner, drawing, routing),
    PINS: (start) => {
      owner.name = scanner.name();
      if (!readPin(scanner, drawing, start)) unplaced.push(owner.name);
    },
    FILLS: () => readFill(scanner, drawing, routing),
    SPECIALNETS: () => routing.specialNet(),
    NETS: () => routing.net(),
  };
  for (const [keyword, readItem] of Object.entries(readers)) {
    let index = 0;
    for (const statement of def.statements.filter((other) => other.keyword === keyword)) {
      scanner.seek(statement.start);
      scanner.inside = scanner.keyword();
      scanner.count();
      scanner.expect(';');
      for (let { start } = scanner; scanner.nextItem(); { start } = scanner) {
        owner = { section: keyword, index: index++, name: '' };
        readItem(start);
      }
      scanner.expect('END');
      scanner.expect(keyword);
    }
  }
  return unplaced.length > 0
    ? [`Left out, since they are not placed: the shapes of ${plural(unplaced.length, 'pin')}, ${listOf(unplaced)}.`]
    : [];
}

/** A function that cuts the slots out of a wire. All of them are known by its first call. */
function slotCutter(slots: readonly Shape[]): (stamp: Stamp) => Stamp {
  const finder = once(() => overlapFinder(slots));
  return (stamp) => {
    if (slots.length === 0 || stamp.transform) return stamp;
    const shapes = stamp.shapes.map((shape): Shape => {
      const own = onLayer(finder()(shape.rects), shape.layer);
      const isSlanted = own.some(({ slanted }) => slanted);
      if (own.length === 0 || shape.slanted) return shape;
      return isSlanted ? { ...shape, slanted: true } : { ...shape, rects: subtract(shape.rects, rectsOf(own)) };
    });
    return { ...stamp, shapes };
  };
}

/** Each port has its shapes about its own place. Gives false if some that are wanted have no place. */
function readPin(scanner: Scanner, drawing: Drawing, position: number): boolean {
  const ports: { parts: { shapes: readonly Shape[]; at: Transform }[]; place?: Transform }[] = [{ parts: [] }];
  while (scanner.accept('+')) {
    const port = ports.at(-1)!;
    const isRect = scanner.accept('LAYER');
    if (isRect || scanner.accept('POLYGON')) port.parts.push({ shapes: [drawing.readShape(isRect)], at: IDENTITY });
    else if (scanner.accept('VIA')) {
      const { start } = scanner;
      const { shapes } = drawing.via(scanner.name(), readShapeOptions(scanner)?.digits ?? '', start);
      port.parts.push({ shapes, at: shift(...scanner.point()) });
    } else if (PIN_STATES.some((state) => scanner.accept(state))) {
      if (port.place) scanner.fail('a port of this pin is placed twice.', 'Start each port with "+ PORT".');
      port.place = compose(shift(...scanner.point()), ORIENTATIONS[scanner.orientation()]);
    } else if (scanner.accept('PORT')) ports.push({ parts: [] });
    else passOption(scanner, CARRIED_IN_PINS, [...PIN_STATES, 'PORT', 'LAYER', 'POLYGON', 'VIA']);
  }
  scanner.expect(';');
  for (const { parts, place } of ports)
    if (place) for (const { shapes, at } of parts) drawing.add({ shapes, position, transform: compose(place, at) });
  return ports.every(({ parts, place }) => place ?? !parts.some(({ shapes }) => drawing.wants(shapes[0]?.layer)));
}

function readFill(scanner: Scanner, drawing: Drawing, routing: RoutingReader): void {
  if (scanner.accept('VIA')) routing.viasAtPoints();
  else {
    scanner.expect('LAYER');
    const [layer, mask] = [drawing.readLayer(), shapeMask(scanner, readShapeOptions(scanner))];
    while (scanner.is('RECT') || scanner.is('POLYGON')) {
      const [position, isRect] = [scanner.start, scanner.is('RECT')];
      scanner.skip();
      drawing.add({ shapes: [{ layer, mask, ...readArea(scanner, isRect) }], position });
    }
  }
  scanner.expect(';');
}
