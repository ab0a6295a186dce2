// What a DEF itself draws on some layers: its wiring, pins and fills. It is a second pass, after `readDef`.
import type { Shape } from '../../model/cell.ts';
import type { SheetBuilder } from '../../model/sheet.ts';
import { applyToRect, compose, ORIENTATIONS, shift } from '../../model/transform.ts';
import type { Transform } from '../../model/transform.ts';
import { lengthOf } from '../lef/arguments.ts';
import type { Lef } from '../lef/read.ts';
import { childOf, childrenOf, nameOf } from '../lef/syntax.ts';
import type { Statement } from '../lef/syntax.ts';
import type { Def } from './def.ts';
import { readOrientation } from './floorplan.ts';
import { Painter } from './painter.ts';
import { RoutingReader } from './routing.ts';
import type { WireRule, Wiring } from './routing.ts';
import { Scanner } from './scanner.ts';
import { readArea, readShapeOptions, readVia } from './vias.ts';

export function addDefShapes(def: Def, lef: Lef, layers: readonly (string | undefined)[], sheet: SheetBuilder): void {
  const scanner = new Scanner(def.name, def.bytes, 0);
  scanner.unit = def.design.unit;
  const painter = new Painter(scanner, lef.technology, layers, sheet);
  const wiring = lefWiring(lef);
  const routing = new RoutingReader(scanner, painter, wiring);
  // Definitions come first, wherever the file has them.
  const readers: Record<string, () => void> = {
    VIAS: () => {
      const via = readVia(scanner, () => painter.readLayer());
      painter.vias.set(via.name, via);
    },
    STYLES: () => {
      scanner.expect('STYLE');
      wiring.styles.set(scanner.number(), readArea(scanner, '', 0));
      scanner.expect(';');
    },
    NONDEFAULTRULES: () => wiring.rules.set(scanner.name(), readRule(scanner, painter)),
    PINS: () => readPin(scanner, painter),
    FILLS: () => readFill(scanner, painter, routing),
    SPECIALNETS: () => routing.specialNet(),
    NETS: () => routing.net(),
  };
  for (const [keyword, readItem] of Object.entries(readers))
    for (const { start } of def.statements.filter((statement) => statement.keyword === keyword)) {
      scanner.seek(start);
      scanner.inside = keyword;
      scanner.skipStatement();
      while (!scanner.is('END')) {
        scanner.expect('-');
        readItem();
      }
    }
}

function lefWiring({ statements, technology }: Lef): Wiring {
  const all = (keyword: string): Statement[] => statements.filter((statement) => statement.keyword === keyword);
  const length = (block: Statement, keyword: string): number | undefined =>
    lengthOf(childOf(block, keyword)?.args[0]?.text);
  const ruleOf = (layers: Statement[], width: (layer: Statement) => number | undefined): WireRule =>
    new Map(layers.map((layer) => [nameOf(layer), { width: width(layer), extension: length(layer, 'WIREEXTENSION') }]));
  return {
    standard: ruleOf(all('LAYER'), (layer) => technology.layers.find(({ name }) => name === nameOf(layer))!.width),
    rules: new Map(
      all('NONDEFAULTRULE').map((rule) => [
        nameOf(rule),
        ruleOf(childrenOf(rule, 'LAYER'), (layer) => length(layer, 'WIDTH')),
      ]),
    ),
    styles: new Map(),
  };
}

function readRule(scanner: Scanner, painter: Painter): WireRule {
  const rule: WireRule = new Map();
  while (scanner.accept('+')) {
    if (scanner.accept('LAYER')) {
      const layer = painter.readLayer();
      const values: Record<string, number | undefined> = {};
      while (!scanner.atOptionEnd) values[scanner.keyword()] = scanner.length();
      rule.set(layer, { width: values.WIDTH, extension: values.WIREEXT });
    } else scanner.skipOption();
  }
  scanner.expect(';');
  return rule;
}

/** Each port has its shapes about its own place. One that is not placed has none on the die. */
function readPin(scanner: Scanner, painter: Painter): void {
  const { start } = scanner;
  const ports: { shapes: Shape[]; place?: Transform }[] = [{ shapes: [] }];
  scanner.name();
  while (scanner.accept('+')) {
    const option = scanner.keyword();
    const port = ports.at(-1)!;
    if (option === 'PORT') ports.push({ shapes: [] });
    else if (option === 'LAYER' || option === 'POLYGON')
      port.shapes.push(readArea(scanner, painter.readLayer(), Number(readShapeOptions(scanner))));
    else if (option === 'VIA') {
      const { shapes } = painter.via(scanner.name(), readShapeOptions(scanner), start);
      const to = shift(...scanner.point());
      for (const shape of shapes) port.shapes.push({ ...shape, rects: shape.rects.map((r) => applyToRect(to, r)) });
    } else if (['PLACED', 'FIXED', 'COVER'].includes(option))
      port.place = compose(shift(...scanner.point()), ORIENTATIONS[readOrientation(scanner)]);
    else scanner.skipOption();
  }
  scanner.expect(';');
  for (const { shapes, place } of ports) if (place) for (const shape of shapes) painter.paint(shape, start, place);
}

function readFill(scanner: Scanner, painter: Painter, routing: RoutingReader): void {
  if (scanner.accept('VIA')) routing.viasAtPoints();
  else {
    scanner.expect('LAYER');
    const [layer, mask] = [painter.readLayer(), Number(readShapeOptions(scanner))];
    for (let { start } = scanner; scanner.accept('RECT') || scanner.accept('POLYGON'); { start } = scanner)
      painter.paint(readArea(scanner, layer, mask), start);
  }
  scanner.expect(';');
}
